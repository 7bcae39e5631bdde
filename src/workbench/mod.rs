//! The state of a session, and everything that can be asked of it. The prompt and the command line
//! are thin shells around this.

mod commands;
mod completion;
mod entries;
mod examples;
mod export;
mod files;
mod help;
mod kept;
mod outcome;
mod running;
mod screen;
mod session;
mod stepper;
mod testing;
mod tools;
mod transcript;

use std::rc::Rc;

pub use completion::{Completion, Vocabulary};
pub use entries::Entries;
pub use files::{read_program, read_source};
pub use outcome::{Outcome, Status, Stop};
pub use screen::Console;
pub use testing::{SUMMARY as TEST_SUMMARY, run_tests};
pub use tools::{Flag, Input, Request, TOOLS, Tool};
pub use transcript::{continuation_prompt, replay_file};
#[cfg(any(test, fuzzing))]
pub use {testing::cases_in, transcript::replay};

use self::commands::{Command, Entry, Origin};
use self::kept::Kept;
use self::screen::Screen;
use crate::eval::{SETTINGS, Settings};
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Family};
use crate::view::{Run, View};

pub struct Workbench<'c> {
    state: State,
    screen: Screen<'c>,
    mode: Mode,
    last_program: Option<Input>,
    last_run: Option<Rc<Run>>,
    /// The entries so far that were programs or definitions. Reports name them by number.
    numbered_entries: usize,
    /// Whether the current entry could be replayed to the same output.
    is_repeatable: bool,
}

/// What the user has built up, and a failed entry leaves as it was.
#[derive(Clone)]
struct State {
    dialect: Dialect,
    settings: Settings,
    /// What an entry shows before its value.
    view: View,
    shows_view: bool,
    eopl: Kept,
    varlang: Kept,
}

/// What the next entry means.
enum Mode {
    Entries,
    Stepping(stepper::Stepper),
    Confirming(export::Pending),
    Finished,
}

impl State {
    fn kept(&self, family: Family) -> &Kept {
        match family {
            Family::Eopl => &self.eopl,
            Family::Varlang => &self.varlang,
        }
    }

    fn kept_mut(&mut self, family: Family) -> &mut Kept {
        match family {
            Family::Eopl => &mut self.eopl,
            Family::Varlang => &mut self.varlang,
        }
    }
}

impl<'c> Workbench<'c> {
    /// A workbench for one tool, which keeps no transcript.
    pub fn new(console: &'c mut dyn Console, dialect: Dialect, settings: Settings) -> Self {
        let (eopl, varlang) = (Kept::new(&settings, Family::Eopl), Kept::new(&settings, Family::Varlang));
        Self {
            state: State { dialect, settings, view: View::default(), shows_view: true, eopl, varlang },
            screen: Screen::new(console),
            mode: Mode::Entries,
            last_program: None,
            last_run: None,
            numbered_entries: 0,
            is_repeatable: true,
        }
    }

    /// A workbench for the prompt. Its transcript starts with the entries that would set it up.
    pub fn for_session(console: &'c mut dyn Console, dialect: Dialect, settings: Settings) -> Self {
        let opening = transcript::opening(dialect, &settings);
        let mut bench = Self::new(console, dialect, settings);
        bench.screen.start_transcript(opening);
        bench
    }

    pub fn console(&mut self) -> &mut dyn Console {
        self.screen.console
    }

    pub fn dialect(&self) -> Dialect {
        self.state.dialect
    }

    pub fn is_finished(&self) -> bool {
        matches!(self.mode, Mode::Finished) || self.screen.console.is_closed()
    }

    pub fn is_stepping(&self) -> bool {
        matches!(self.mode, Mode::Stepping(_))
    }

    /// Leaves the stepper or a question. Tells whether there was one to leave.
    pub fn leave_mode(&mut self) -> bool {
        let answer = match self.mode {
            Mode::Stepping(_) => "quit",
            Mode::Confirming(_) => "no",
            Mode::Entries | Mode::Finished => return false,
        };
        self.enter(answer);
        true
    }

    /// It names the dialect, and each setting that changes what programs mean.
    pub fn prompt(&self) -> String {
        let State { dialect, settings, .. } = &self.state;
        let changed =
            SETTINGS.iter().filter(|setting| setting.changes_meaning() && setting.is_changed(settings));
        let changed: Vec<_> =
            changed.map(|setting| format!("{}={}", setting.name, setting.get(settings))).collect();
        match &self.mode {
            Mode::Stepping(_) => format!("{}> ", stepper::PROMPT),
            Mode::Confirming(_) => "Replace it? [y/N] ".into(),
            _ if changed.is_empty() => format!("{dialect}> "),
            _ => format!("{dialect}[{}]> ", changed.join(" ")),
        }
    }

    /// Whether the next entry only answers a question or moves the stepper.
    pub fn is_in_dialogue(&self) -> bool {
        !matches!(self.mode, Mode::Entries)
    }

    /// Does what one entry says, and reports it if it fails.
    pub fn enter(&mut self, text: &str) -> Status {
        let text = text.trim_end();
        let (prompt, numbered) = (self.prompt(), self.numbered_entries);
        self.is_repeatable = !matches!(self.mode, Mode::Confirming(_)) && self.is_recorded(text);
        let outcome = match std::mem::replace(&mut self.mode, Mode::Entries) {
            Mode::Stepping(stepper) => stepper.enter(self, text),
            Mode::Confirming(pending) => pending.answer(self, text),
            Mode::Entries | Mode::Finished => self.dispatch(text, &Origin::Prompt),
        };
        let status = self.conclude(outcome);
        if self.is_repeatable && status != Status::Interrupted {
            self.screen.record_entry(&prompt, text);
        } else {
            self.screen.forget_entry();
            self.numbered_entries = numbered;
        }
        status
    }

    /// Whether an entry belongs in a transcript. Those that write files or leave do not.
    fn is_recorded(&self, text: &str) -> bool {
        match Command::parse(text) {
            Some(Ok((command, _))) => command.is_recorded,
            _ => !text.is_empty() || self.is_stepping(),
        }
    }

    fn dispatch(&mut self, text: &str, origin: &Origin) -> Outcome {
        match Command::parse(text).transpose()? {
            Some((command, start)) if command.is_recorded || matches!(origin, Origin::Prompt) => {
                command.run(self, &Entry { text, start, origin })
            }
            Some((command, _)) => {
                Err(Diagnostic::misuse(format!("`:{}` works only at the prompt", command.name)).into())
            }
            None if entries::is_blank(text, self.state.dialect) => Ok(()),
            None => {
                let input = self.input(&Entry { text, start: 0, origin });
                self.evaluate_entry(&input)
            }
        }
    }

    /// Shows the report of a failure, if it has one.
    pub fn conclude(&mut self, outcome: Outcome) -> Status {
        let Err(Stop { status, report }) = outcome else { return Status::Done };
        if let Some(report) = report {
            self.screen.report(&report);
        }
        status
    }
}
