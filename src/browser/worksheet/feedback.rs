//! The mistakes of a sheet, each at its field.

use serde::{Deserialize, Serialize};

use super::form::FormField;
use super::sheet_text::SheetText;
use crate::browser::markup::StyledText;
use crate::course::worksheet::{Assessment, MistakeKind};
use crate::markup::count;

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

impl SheetFeedback {
    pub fn of(assessment: &Assessment, sheet: &SheetText, mode: CheckMode) -> Self {
        let hides_answers = mode == CheckMode::HideAnswers;
        let marks = assessment.mistakes.iter().flat_map(|mistake| {
            let other_places = mistake.also.iter().map(|(span, message)| (span, message));
            [(&mistake.span, &mistake.message)].into_iter().chain(other_places).map(|(span, message)| {
                let (field, kind) = (sheet.field_at(&span.range), mistake.kind);
                let hides_message = hides_answers && kind != MistakeKind::Unread;
                let message = if hides_message { message_without_answer(field, kind) } else { message };
                FieldMistake {
                    at: field,
                    message: StyledText::sentence(message),
                    is_unfinished: kind == MistakeKind::Blank,
                }
            })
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
