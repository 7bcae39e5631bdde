//! The mistakes of a sheet, each at its field.

use serde::{Deserialize, Serialize};

use super::form::FormField;
use super::sheet_text::{SheetText, UnreadableField};
use crate::browser::markup::StyledText;
use crate::course::worksheet::{Assessment, FrameFault, FramePart, Mistake, MistakeKind};
use crate::markup::count;
use crate::syntax::Span;

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum CheckMode {
    /// Says what would be right.
    ShowAnswers,
    /// Says where each mistake is, and neither what would be right nor how many frames there are.
    HideAnswers,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct SheetFeedback {
    is_right: bool,
    summary: String,
    marks: Vec<FieldMistake>,
    misreadings: Vec<&'static str>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct FieldMistake {
    at: FormField,
    message: StyledText,
    /// Whether something has only not been filled in.
    is_unfinished: bool,
}

impl FieldMistake {
    fn new(at: FormField, message: &str) -> Self {
        Self { at, message: StyledText::sentence(message), is_unfinished: false }
    }
}

impl SheetFeedback {
    pub fn of(assessment: &Assessment, sheet: &SheetText, mode: CheckMode) -> Self {
        let hides_answers = mode == CheckMode::HideAnswers;
        let marks = assessment.mistakes.iter().flat_map(|mistake| {
            let other_places = mistake.also.iter().map(|(span, message)| (span, message));
            let on_whole = |(span, message): (&Span, &String)| {
                let (field, kind) = (sheet.field_at(&span.range), mistake.kind);
                let hides_message = hides_answers && kind != MistakeKind::Unread;
                let message = if hides_message { message_without_answer(field, kind) } else { message };
                FieldMistake {
                    is_unfinished: kind == MistakeKind::Blank,
                    ..FieldMistake::new(field, message)
                }
            };
            let mut marks = marks_within_frame(mistake, sheet, mode);
            if marks.is_empty() {
                marks.push(on_whole((&mistake.span, &mistake.message)));
            }
            marks.extend(other_places.map(on_whole));
            marks
        });
        Self {
            is_right: assessment.mistakes.is_empty(),
            summary: if hides_answers {
                count(assessment.mistakes.len(), "mistake")
            } else {
                assessment.summary()
            },
            marks: marks.collect(),
            misreadings: assessment.misreadings.iter().map(|misreading| misreading.name).collect(),
        }
    }
}

/// The marks for a mistake about a whole frame, if some of its fields are to blame.
fn marks_within_frame(mistake: &Mistake, sheet: &SheetText, mode: CheckMode) -> Vec<FieldMistake> {
    let FormField::Frame { frame } = sheet.field_at(&mistake.span.range) else { return vec![] };
    let unreadable = Vec::from_iter(
        sheet
            .unreadable_fields(frame)
            .map(|unreadable| FieldMistake::new(unreadable.field, why_unreadable(unreadable))),
    );
    let on_names = |bindings: &[Span], message: &str| {
        let on_name = |span: &Span| match sheet.field_at(&span.range) {
            FormField::Binding { frame, binding } => {
                Some(FieldMistake::new(FormField::BindingName { frame, binding }, message))
            }
            _ => None,
        };
        bindings.iter().filter_map(on_name).collect()
    };
    match (&mistake.frame_fault, mode) {
        (Some(FrameFault::NameTaken), _) => {
            vec![FieldMistake::new(FormField::FrameName { frame }, &mistake.message)]
        }
        (Some(_), _) if !unreadable.is_empty() => unreadable,
        (Some(FrameFault::WrongNames(bindings)), CheckMode::ShowAnswers) => {
            on_names(bindings, &mistake.message)
        }
        // These two look alike, or the marks would tell how many frames there are.
        (Some(FrameFault::WrongNames(bindings) | FrameFault::Extra(bindings)), CheckMode::HideAnswers) => {
            on_names(bindings, "The run makes no frame with this name at this place in the order.")
        }
        (None, _) if mistake.kind == MistakeKind::Unread => unreadable,
        _ => vec![],
    }
}

fn why_unreadable(UnreadableField { part, text, .. }: &UnreadableField) -> &'static str {
    match part {
        FramePart::FrameName | FramePart::Parent => {
            "This cannot be read as the name of a frame. Write it like `r1`."
        }
        FramePart::Name => "This cannot be read as a name. Write only the name here, like `a`.",
        FramePart::Value if text.matches('<').count() > text.matches('>').count() => {
            "This cannot be read, since a `<` has no `>` to close it."
        }
        FramePart::Value => {
            "This cannot be read as one value. Write it like `12`, `#t` or `<proc (z) in r1>`."
        }
    }
}

fn message_without_answer(field: FormField, kind: MistakeKind) -> &'static str {
    match (field, kind == MistakeKind::Blank) {
        (FormField::Frames | FormField::Frame { .. }, true) => {
            "Something is missing here, or more frames come after this."
        }
        (FormField::Frames | FormField::Frame { .. }, false) => {
            "There is a mistake in this frame, or in its place in the order."
        }
        (FormField::Parent { .. }, _) => "This is not the frame that it extends.",
        (FormField::Store, _) => "The store does not have the locations that the run makes.",
        (_, true) => "This is not filled in.",
        (_, false) => "This is not right.",
    }
}
