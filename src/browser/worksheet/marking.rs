//! The mistakes of a sheet, each at its field.

use serde_json::{Value as Json, json};

use super::form::Field;
use super::writing::Writing;
use crate::browser::shown;
use crate::course::worksheet::{Assessment, MistakeKind};
use crate::markup::count;

/// A `discreet` verdict says where each mistake is, and neither what would be right nor how many frames there are.
pub fn verdict(assessment: &Assessment, writing: &Writing, hides_answers: bool) -> Json {
    let marks = assessment.mistakes.iter().flat_map(|mistake| {
        let places = [(&mistake.span, &mistake.message)].into_iter().chain(mistake.also.iter().map(|(span, message)| (span, message)));
        places.map(|(span, message)| {
            let field = writing.field_at(&span.range);
            let message = if hides_answers && mistake.nature != MistakeKind::Unread { discreetly(field, mistake.nature) } else { message };
            json!({"at": field, "message": shown::sentence(message), "isUnfinished": mistake.nature == MistakeKind::Blank})
        })
    });
    json!({
        "isRight": assessment.mistakes.is_empty(),
        "summary": if hides_answers { count(assessment.mistakes.len(), "mistake") } else { assessment.summary() },
        "marks": Vec::from_iter(marks),
        "misreadings": Vec::from_iter(assessment.misreadings.iter().map(|misreading| misreading.name)),
    })
}

fn discreetly(field: Field, nature: MistakeKind) -> &'static str {
    match (field, nature == MistakeKind::Blank) {
        (Field::Frames | Field::Frame { .. }, true) => {
            "Something is missing here, or more frames come after this."
        }
        (Field::Frames | Field::Frame { .. }, false) => {
            "There is a mistake in this frame, or in its place in the order."
        }
        (Field::Parent { .. }, _) => "This is not the frame that it extends.",
        (Field::Store, _) => "The store does not have the locations that the run makes.",
        (_, true) => "This is not filled in.",
        (_, false) => "This is not right.",
    }
}
