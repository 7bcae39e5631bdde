//! What a worksheet asks about: a program, under some settings.

use std::rc::Rc;
use std::time::Duration;

use super::key::{AnswerKey, KeyValue};
use crate::console::bare_entry;
use crate::error_kind::ErrorKind;
use crate::eval::{Env, Host, LimitPreset, NullHost, Settings, Start};
use crate::markup::count;
use crate::models::{Misreading, trace_under};
use crate::report::Diagnostic;
use crate::session::{PollLimitHost, Session};
use crate::syntax::{Feature, Notation, Printer, Program};
use crate::trace::Trace;

/// The most frames, and the most locations, that anyone will write down.
pub const MOST_LINES: usize = 200;

#[derive(Clone)]
pub struct Task {
    pub program: Program,
    pub settings: Settings,
    /// It has the starting environment, with the definitions of any prelude.
    session: Rc<Session>,
}

impl Task {
    /// It fails if a prelude does. A sheet may be anybody's, so its prelude gets only a moment.
    pub fn new(program: Program, settings: Settings) -> Result<Self, Diagnostic> {
        const MOST_POLLS: usize = 20_000;
        let session = Session::new(program.language, settings.clone()).without_advice();
        session.run_prelude(&mut PollLimitHost::after(MOST_POLLS)).map_err(|report| match report.kind {
            ErrorKind::Interrupted => Diagnostic {
                kind: ErrorKind::Limit,
                title: "this prelude is too slow for a worksheet".into(),
                ..report
            },
            _ => report,
        })?;
        Ok(Self { program, settings, session: session.into() })
    }

    pub fn start(&self) -> &Start {
        &self.session.kept(self.program.language).start
    }

    /// The frames that are there before the run, from `r0` on. Without a prelude there is one.
    pub fn starting_frames(&self) -> Vec<Env> {
        let frames = &self.session.kept(self.program.language).frames;
        frames.ids().map(|id| frames[id].clone()).collect()
    }

    pub fn given_frames(&self) -> usize {
        self.starting_frames().len()
    }

    /// Its dialect and settings, its prelude, and its program less layout and comments.
    pub fn identity(&self) -> (String, String, String) {
        let text = Printer::new(Notation::named(self.program.language), usize::MAX).print(&self.program.root);
        let settings = self.settings.without_prelude().name_for(self.program.language);
        (settings, definitions_of(&self.settings), text.as_str().into())
    }

    /// How it differs from a teacher's, as what follows "this sheet's".
    pub fn difference_from(&self, other: &Task) -> Option<String> {
        let ((settings, _, text), (other_settings, _, other_text)) = (self.identity(), other.identity());
        match () {
            () if self.program.language.dialect != other.program.language.dialect => Some(format!(
                "dialect is {}, and the teacher's is {}",
                self.program.language, other.program.language
            )),
            () if self.settings.choices() != other.settings.choices() => {
                Some(format!("settings are {settings}, and the teacher's are {other_settings}"))
            }
            () => {
                let of_the_program = (text != other_text).then(|| "program is not the teacher's".into());
                self.difference_from_prelude_of(&other.settings).or(of_the_program)
            }
        }
    }

    pub fn difference_from_prelude_of(&self, teachers: &Settings) -> Option<String> {
        (definitions_of(&self.settings) != definitions_of(teachers))
            .then(|| "prelude is not the teacher's".into())
    }

    fn run(&self, misreading: Option<&Misreading>, host: &mut dyn Host) -> Trace {
        let mut options = self.settings.options(self.program.language.family(), LimitPreset::Hint);
        (options.limits.calls, options.limits.memory_mib, options.limits.time) =
            (10 * MOST_LINES, 64, Some(Duration::from_secs(10)));
        trace_under(misreading, &self.program, self.start(), &options, host)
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
        self.session.check(&self.program, &mut NullHost)?;
        let run = self.run(None, host);
        if let Err(ErrorKind::Interrupted) = run.summary() {
            return Err(Diagnostic::new(ErrorKind::Interrupted, "the run was stopped"));
        }
        self.written_down(&run, AnswerKey::of).ok_or_else(|| {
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
            [AnswerKey::of, AnswerKey::with_whole_lets]
                .into_iter()
                .filter_map(|key| self.written_down(&run, key)),
        );
        keys.dedup_by_key(|key| key.frames.len());
        keys
    }

    /// The key of a run, if that ends and is short enough.
    fn written_down(&self, run: &Trace, key: fn(&Trace, &[Env]) -> AnswerKey) -> Option<AnswerKey> {
        let is_short = |key: &AnswerKey| {
            key.frames.len() <= MOST_LINES
                && key.items().count() <= 10 * MOST_LINES
                && key.items().all(|item| item.text.chars().count() <= KeyValue::MAX_CHARS)
        };
        let is_worth_making = run.is_whole() && run.history.size_at(run.history.end()) <= MOST_LINES;
        is_worth_making.then(|| key(run, &self.starting_frames())).filter(is_short)
    }
}

/// The definitions of a prelude, less their layout and comments.
fn definitions_of(settings: &Settings) -> String {
    let definitions = settings.prelude.iter().flat_map(|prelude| &prelude.definitions).map(bare_entry);
    Vec::from_iter(Vec::from_iter(definitions).join(" ").split_whitespace()).join(" ")
}
