//! Starting a round of practice, or printing its questions.

use super::sheets::print_questions;
use crate::commands::desk::Desk;
use crate::commands::next::Next;
use crate::commands::outcome::{Outcome, misuse};
use crate::commands::request::{Format, Request};
use crate::course::practice::Quiz;

pub fn practise(desk: &mut Desk, request: &Request) -> Outcome<Next> {
    if request.is_key && request.format == Format::Text {
        return misuse("`--key` goes with `--format latex`");
    }
    let seed = request.seed.unwrap_or_else(|| desk.screen.console.random_seed());
    if request.seed.is_none() {
        desk.screen.amend_entry(format!(" --seed {seed}"));
    }
    let (quiz, count) =
        (Quiz { topic: request.topic, seed }, Some(request.count.unwrap_or(5)).filter(|&count| count > 0));
    match request.format {
        Format::Text => Ok(Next::Practise(quiz, count)),
        format => print_questions(desk, quiz, count, format, request.is_key).map(|()| Next::Stay),
    }
}
