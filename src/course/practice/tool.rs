//! Starting a round of practice, or printing its questions.

use super::printing::print_questions;
use super::progress::USUAL_COUNT;
use super::quiz::Quiz;
use super::round::Round;
use super::topic::Topic;
use crate::console::flags::{Flag, FlagValue};
use crate::console::{Context, FollowUp, Format, Outcome, Request, usage_error};
use crate::session::LaterEntryKind;
use crate::syntax::Dialect;

pub const TOPIC: Flag = Flag {
    name: "topic",
    value: "TOPIC",
    summary: "what to practise; else from let to recursion",
    takes: FlagValue::OneOf(
        || Topic::ALL.map(Topic::name).into(),
        |request, index| request.topic = Some(Topic::ALL[index].name()),
    ),
};

/// The topic that [`TOPIC`] has put into a request.
pub fn topic_of(request: &Request) -> Option<Topic> {
    Topic::ALL.into_iter().find(|topic| request.topic == Some(topic.name()))
}

pub fn practise(context: &mut Context, request: &Request) -> Outcome<FollowUp> {
    if request.is_key && request.format == Format::Text {
        return usage_error("`--key` goes with `--format latex`");
    }
    let seed = request.seed.unwrap_or_else(|| context.screen.console.random_seed());
    if request.seed.is_none() {
        context.screen.amend_entry(format!(" --seed {seed}"));
    }
    let quiz = Quiz { topic: topic_of(request), dialect: usable_dialect(context, request), seed };
    let count = Some(request.count.unwrap_or(USUAL_COUNT)).filter(|&count| count > 0);
    match request.format {
        Format::Text => {
            context.session.note_later_entry(LaterEntryKind::Practice);
            Ok(FollowUp::Ask(Box::new(Round::start(context, quiz, count)?)))
        }
        format => print_questions(context, quiz, count, format, request.is_key).map(|()| FollowUp::Stay),
    }
}

/// The dialect that was asked for, unless there are no such questions in it. Then it says so.
fn usable_dialect(context: &mut Context, request: &Request) -> Option<Dialect> {
    let dialect = request.dialect?;
    if (Quiz { topic: topic_of(request), dialect: Some(dialect), seed: 0 }).has_questions() {
        return Some(dialect);
    }
    let about = request.topic.map(|topic| format!(" on {topic}")).unwrap_or_default();
    context.screen.warn(|out| {
        out.note(format!("There are no questions{about} in {dialect}, so these are in other dialects."))
    });
    None
}
