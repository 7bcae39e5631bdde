//! What a round of practice is asked for with.

use crate::commands::desk::{Desk, Entry, Origin, Sequel};
use crate::commands::outcome::{Outcome, misuse};
use crate::commands::words::choose;
use crate::course::practice::{Quiz, Topic};
use crate::report::{Diagnostic, quoted};

pub const SUMMARY: &str = "answer generated questions, and be corrected";

#[derive(Default)]
pub struct PracticeRequest {
    topic: Option<Topic>,
    seed: Option<u64>,
    count: Option<usize>,
}

impl PracticeRequest {
    /// Each flag, a name for its value, and what it does.
    pub const FLAGS: [(&str, &str, &str); 3] = [
        ("topic", "TOPIC", "what to practise; else from let to recursion"),
        ("seed", "N", "the same seed gives the same questions"),
        ("count", "N", "the number of questions, 5 by default; 0 for no end"),
    ];

    pub fn set(&mut self, flag: &str, value: &str) -> Outcome {
        let not_a_number =
            |_| Diagnostic::misuse(format!("`--{flag}` takes a whole number, and not {}", quoted(value)));
        match choose("flag", flag, Self::FLAGS.map(|(name, ..)| (name, name)))? {
            "topic" => {
                self.topic = Some(choose("topic", value, Topic::ALL.map(|topic| (topic.name(), topic)))?)
            }
            "seed" => self.seed = Some(value.parse().map_err(not_a_number)?),
            _ => self.count = Some(value.parse().map_err(not_a_number)?),
        }
        Ok(())
    }

    /// The questions, and how many to ask unless there is no end.
    pub(in crate::commands) fn settle(&self, desk: &Desk) -> (Quiz, Option<usize>) {
        let quiz =
            Quiz { topic: self.topic, seed: self.seed.unwrap_or_else(|| desk.screen.console.random_seed()) };
        (quiz, Some(self.count.unwrap_or(5)).filter(|&count| count > 0))
    }
}

pub(in crate::commands) fn command(desk: &mut Desk, entry: &Entry) -> Outcome {
    if !matches!(entry.origin, Origin::Prompt) {
        return misuse("`:practice` works only at the prompt");
    }
    let (mut request, mut words) = (
        PracticeRequest::default(),
        entry.argument().split([' ', '\t', '=']).filter(|word| !word.is_empty()),
    );
    while let Some(word) = words.next() {
        match word.strip_prefix("--") {
            Some(flag) => request.set(flag, words.next().unwrap_or_default())?,
            None => request.set("topic", word)?,
        }
    }
    let (quiz, count) = request.settle(desk);
    if request.seed.is_none() {
        desk.screen.record_entry_as(format!("{} --seed {}", entry.text, quiz.seed));
    }
    desk.then(Sequel::Practise(quiz, count))
}
