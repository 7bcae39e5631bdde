//! Starting a round of practice, or printing its questions.

use super::printing::print_json;
use super::quiz::Quiz;
use super::round::Round;
use super::sheet::print_sheet;
use super::topic::Topic;
use crate::console::flags::{Flag, FlagValue};
use crate::console::{Context, FollowUp, Format, Outcome, Request, usage_error};
use crate::markup::listed;
use crate::session::LaterEntryKind;

pub const TOPIC: Flag = Flag {
    name: "topic",
    value: "TOPIC",
    summary: "what to practise, one or several; else from let to recursion",
    takes: FlagValue::Repeated(&FlagValue::OneOf(
        || Topic::ALL.map(Topic::name).into(),
        |request, index| {
            let name = Topic::ALL[index].name();
            if !request.topics.contains(&name) {
                request.topics.push(name);
            }
        },
    )),
};

/// The topics that [`TOPIC`] has put into a request.
fn topics_of(request: &Request) -> Vec<Topic> {
    request
        .topics
        .iter()
        .filter_map(|&name| Topic::ALL.into_iter().find(|topic| topic.name() == name))
        .collect()
}

pub fn practise(context: &mut Context, request: &Request) -> Outcome<FollowUp> {
    request.check_flags()?;
    if request.is_key && request.format == Format::Text {
        return usage_error("`--key` goes with `--format latex`");
    }
    if !request.paths.is_empty() {
        if request.format != Format::Latex {
            return usage_error("files go with `--format latex`, and a topic goes after `--topic`");
        }
        if request.topics.is_empty() && request.count.is_none() {
            return print_sheet(context, request, None).map(|()| FollowUp::Stay);
        }
    }
    let quiz = quiz_for(context, request);
    let count = request.count.unwrap_or(quiz.usual_count());
    let end = Some(count).filter(|&count| count > 0);
    match request.format {
        Format::Text => {
            context.session.note_later_entry(LaterEntryKind::Practice);
            Ok(FollowUp::Ask(Box::new(Round::start(context, quiz, end)?)))
        }
        Format::Latex => print_sheet(context, request, Some((quiz, count))).map(|()| FollowUp::Stay),
        _ => print_json(context, quiz, end).map(|()| FollowUp::Stay),
    }
}

/// The quiz that was asked for. It says so if some of that cannot be had in the request's dialect.
fn quiz_for(context: &mut Context, request: &Request) -> Quiz {
    let seed = request.seed.unwrap_or_else(|| context.screen.console.random_seed());
    if request.seed.is_none() {
        context.screen.amend_entry(format!(" --seed {seed}"));
    }
    if context.session.settings().prelude.is_some() {
        context.screen.warn(|out| {
            out.note("Generated questions go by the book's rules, and use no name or setting of the prelude.")
        });
    }
    let quiz = Quiz { topics: topics_of(request), dialect: request.dialect, seed };
    let Some(dialect) = quiz.dialect else { return quiz };
    let lacking = quiz.topics.iter().filter(|topic| !topic.is_asked_in(dialect));
    let about = match listed(lacking.map(|topic| topic.name()), "or") {
        none if none.is_empty() && quiz.has_questions() => return quiz,
        none if none.is_empty() => none,
        topics => format!(" on {topics}"),
    };
    context.screen.warn(|out| {
        out.note(format!("There are no questions{about} in {dialect}, so these are in other dialects."))
    });
    Quiz { dialect: quiz.dialect.filter(|_| quiz.has_questions()), ..quiz }
}
