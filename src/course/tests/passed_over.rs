//! Saying what `rho test` did not run. In a whole repository that is most of the files.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use crate::markup::{Style, Text, TextBuffer, count, grouped, listed};

/// More than this many, passed over for one reason, share a line.
const FEW: usize = 3;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum SkipReason {
    /// What follows a file's name in a sentence.
    NoTest(String),
    Form(&'static str),
    Ending,
}

/// The files, and the places of the forms, with those of one reason together.
#[derive(Default)]
pub struct SkippedChecks {
    groups: Vec<(SkipReason, Vec<String>)>,
    indices: HashMap<SkipReason, usize>,
}

impl SkippedChecks {
    pub fn add(&mut self, place: String, reason: SkipReason) {
        let index = *self.indices.entry(reason.clone()).or_insert(self.groups.len());
        if index == self.groups.len() {
            self.groups.push((reason, Vec::new()));
        }
        self.groups[index].1.push(place);
    }

    /// Whether a brief account leaves some of them unnamed.
    pub fn are_many(&self) -> bool {
        self.groups.iter().any(|(_, places)| places.len() > FEW)
    }

    pub fn show(&self, is_brief: bool, out: &mut TextBuffer) {
        const ENDING: &str = "for an ending that is neither Scheme's nor a dialect's";
        let mut say = |path: &str, sentence: String| {
            out.hanging(Text::styled(Style::Number, "passed over "), Text::prose_with_path(path, &sentence))
        };
        for (reason, places) in &self.groups {
            let (files, forms) = (count(places.len(), "file"), count(places.len(), "form"));
            match (reason, is_brief && places.len() > FEW) {
                (SkipReason::NoTest(why), false) => {
                    places.iter().for_each(|file| say(file, format!("{file}, which {why}")))
                }
                (SkipReason::Form(why), false) => {
                    places.iter().for_each(|place| say(place, format!("{place}: {why}")))
                }
                (SkipReason::Ending, false) => say("", format!("{ENDING}: {}", listed(places, "and"))),
                (SkipReason::NoTest(why), true) => {
                    say("", format!("{files}, each of which {why}: {}", commonest_names(places)))
                }
                (SkipReason::Form(why), true) => {
                    say(&places[0], format!("{forms}, starting with {}: {why}", places[0]))
                }
                (SkipReason::Ending, true) => {
                    say("", format!("{files} {ENDING}: {}", commonest_names(places)))
                }
            }
        }
    }
}

/// `interp.scm (20), lang.scm (20), top.scm and 7 more`.
fn commonest_names(paths: &[String]) -> String {
    const SHOWN: usize = 5;
    let mut counts = BTreeMap::<String, usize>::new();
    for path in paths.iter().map(PathBuf::from) {
        *counts.entry(path.file_name().unwrap_or_default().to_string_lossy().into()).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, times)| std::cmp::Reverse(times));
    let others: usize = counts.iter().skip(SHOWN).map(|(_, times)| times).sum();
    let with_count = |(name, times)| if times == 1 { name } else { format!("{name} ({})", grouped(times)) };
    let mut names = Vec::from_iter(counts.into_iter().take(SHOWN).map(with_count));
    if others > 0 {
        names.push(format!("{} more", grouped(others)));
    }
    listed(names, "and")
}
