//! What a worksheet asks about: a program, under some settings.

use std::time::Duration;

use super::key::{AnswerKey, KeyValue};
use crate::error_kind::ErrorKind;
use crate::eval::{Host, LimitPreset, NullHost, Settings};
use crate::markup::count;
use crate::models::{Misreading, trace_under};
use crate::report::Diagnostic;
use crate::session::Session;
use crate::syntax::{Feature, Notation, Printer, Program};
use crate::trace::Trace;

/// The most frames, and the most locations, that anyone will write down.
pub const MOST_LINES: usize = 200;

pub struct Task {
    pub program: Program,
    pub settings: Settings,
}

impl Task {
    /// Its dialect and settings, and its program less layout and comments.
    pub fn identity(&self) -> (String, String) {
        let text = Printer::new(Notation::named(self.program.language), usize::MAX).print(&self.program.root);
        (self.settings.name_for(self.program.language), text.as_str().into())
    }

    /// How it differs from a teacher's, as what follows "this sheet's".
    pub fn difference_from(&self, other: &Task) -> Option<String> {
        let ((settings, text), (other_settings, other_text)) = (self.identity(), other.identity());
        match () {
            () if self.program.language.dialect != other.program.language.dialect => Some(format!(
                "dialect is {}, and the teacher's is {}",
                self.program.language, other.program.language
            )),
            () if self.settings.choices() != other.settings.choices() => {
                Some(format!("settings are {settings}, and the teacher's are {other_settings}"))
            }
            () => (text != other_text).then(|| "program is not the teacher's".into()),
        }
    }

    fn run(&self, misreading: Option<&Misreading>, host: &mut dyn Host) -> Trace {
        let mut options = self.settings.options(self.program.language.family(), LimitPreset::Hint);
        (options.limits.calls, options.limits.memory_mib, options.limits.time) =
            (10 * MOST_LINES, 64, Some(Duration::from_secs(10)));
        trace_under(misreading, &self.program, &self.settings.start(self.program.language), &options, host)
    }

    /// The true run, unless it is too long to write down.
    pub fn answer_key(&self, host: &mut dyn Host) -> Result<AnswerKey, Diagnostic> {
        if let Some(conflict) = self.settings.conflict_with(self.program.language) {
            return Err(Diagnostic::usage_error(conflict));
        }
        if self.program.language.has(Feature::Threads) {
            return Err(Diagnostic::usage_error("there are no worksheets for threads")
                .with_hint("A sheet lists frames in the order in which they are made, and here that depends on every tick."));
        }
        // A program that is refused has no run to write down.
        Session::new(self.program.language, self.settings.clone())
            .without_advice()
            .check(&self.program, &mut NullHost)?;
        let run = self.run(None, host);
        if let Err(ErrorKind::Interrupted) = run.summary() {
            return Err(Diagnostic::new(ErrorKind::Interrupted, "the run was stopped"));
        }
        written_down(&run, AnswerKey::of).ok_or_else(|| {
            Diagnostic::new(ErrorKind::Limit, "this run is too long for a worksheet")
                .with_label(&self.program.root.span, "this program")
                .with_hint(format!(
                    "A sheet has room for {}, as many locations, and values of a few lines.",
                    count(MOST_LINES, "frame")
                ))
        })
    }

    /// The sheets that a student who holds a misreading may write.
    pub fn keys_under(&self, misreading: &Misreading, host: &mut dyn Host) -> Vec<AnswerKey> {
        let run = self.run(Some(misreading), host);
        let mut keys = Vec::from_iter(
            [AnswerKey::of, AnswerKey::with_whole_lets].into_iter().filter_map(|key| written_down(&run, key)),
        );
        keys.dedup_by_key(|key| key.frames.len());
        keys
    }
}

/// The key of a run, if that ends and is short enough.
fn written_down(run: &Trace, key: fn(&Trace) -> AnswerKey) -> Option<AnswerKey> {
    let is_short = |key: &AnswerKey| {
        key.frames.len().max(key.store.len()) <= MOST_LINES
            && key.items().count() <= 10 * MOST_LINES
            && key.items().all(|item| item.text.chars().count() <= KeyValue::MAX_CHARS)
    };
    run.is_whole().then(|| key(run)).filter(is_short)
}
