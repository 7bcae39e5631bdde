//! What a command's handler works with: the session, the screen and the files.

use std::rc::Rc;

use super::entries::KindOfEntry;
use super::legend::Legend;
use super::outcome::{Outcome, check_memory, usage_error};
use super::screen::{PrintMode, Screen};
use super::traits::{Console, Files};
use super::transcript;
use crate::eval::{Chain, LimitPreset, MAX_PRINTED};
use crate::fixes::note_on_skipped_code;
use crate::markup::{RenderOptions, Style, Text, TextBuffer};
use crate::report::Diagnostic;
use crate::session::{FrameNameOrigin, Input, Run, Session};
use crate::syntax::{Feature, Program, Source};
use crate::trace::{Stop, Trace};
use crate::view::run::View;

/// What stands before a program's type at the prompt, and the characters that the type may take there.
const TYPE_LEAD: &str = "type: ";
const MAX_TYPE_CHARS: usize = 300;

pub struct Context<'w> {
    pub session: Session,
    pub screen: Screen<'w>,
    pub files: &'w dyn Files,
    pub kind_of_entry: KindOfEntry,
    pub display: ViewChoice,
    /// The entries so far that were programs or definitions. Reports name them by number.
    pub numbered_entries: usize,
    legend: Legend,
}

/// What an entry shows before its value.
#[derive(Clone, Copy)]
pub struct ViewChoice {
    pub view: View,
    pub is_on: bool,
}

/// One entry, and where in it the command's argument starts.
pub struct Entry<'e> {
    pub text: &'e str,
    pub start: usize,
    pub origin: &'e EntryOrigin,
    /// Where the stepper stands, if the entry was typed there.
    pub stepping: Option<&'e (Rc<Run>, Stop)>,
}

pub enum EntryOrigin {
    Prompt,
    /// A file of entries, which is the `nesting`th being loaded.
    Script {
        name: String,
        lines_before: usize,
        nesting: usize,
    },
}

impl Entry<'_> {
    pub fn argument(&self) -> &str {
        self.text[self.start..].trim()
    }
}

impl<'w> Context<'w> {
    pub fn new(
        session: Session,
        console: &'w mut dyn Console,
        files: &'w dyn Files,
        kind_of_entry: KindOfEntry,
    ) -> Self {
        let display = ViewChoice { view: View::default(), is_on: true };
        let (screen, legend) = (Screen::new(console), Legend::default());
        Self { session, screen, files, kind_of_entry, display, numbered_entries: 0, legend }
    }

    /// The program in an entry, as a source with a name of its own.
    pub fn input(&mut self, entry: &Entry) -> Input {
        let source = match entry.origin {
            EntryOrigin::Prompt => {
                self.numbered_entries += 1;
                Source::part(format!("<entry {}>", self.numbered_entries), entry.text, entry.start, 0)
            }
            EntryOrigin::Script { name, lines_before, .. } => {
                Source::part(name, entry.text, entry.start, *lines_before)
            }
        };
        Input { source, language: self.session.language() }
    }

    /// Parses a program, which becomes the last one.
    pub fn program(&mut self, input: &Input) -> Result<Program, Diagnostic> {
        let program = self.session.program(input)?;
        self.note_skipped_code(input);
        Ok(program)
    }

    /// Says so if a text that parses has a comment that reads as code, as in `5 % 2`.
    pub fn note_skipped_code(&mut self, Input { source, language }: &Input) {
        let is_bound = |name: &str| self.session.kept(*language).start.env.search(&name.into()).is_some();
        if let Some(note) = note_on_skipped_code(&source.text[source.start..], *language, is_bound) {
            self.screen.warn(|out| out.hanging(Text::styled(Style::Dim, "note: "), Text::prose(&note)));
        }
    }

    pub fn record(
        &mut self,
        program: &Program,
        preset: LimitPreset,
        printing: PrintMode,
    ) -> Outcome<Rc<Run>> {
        let run = self.screen.with_host(printing, |host| self.session.record(program, preset, host)).0?;
        self.rely_on(&run);
        Ok(run)
    }

    /// The last run, for a command that looks at it again.
    pub fn last_run(&mut self) -> Outcome<Rc<Run>> {
        let Some(run) = self.session.last_run().cloned() else {
            return usage_error(match self.session.has_a_program() {
                true => "there is no trace, since the last program has not been run",
                false => "there is no trace yet: enter a program first",
            });
        };
        self.rely_on(&run);
        Ok(run)
    }

    /// Notes that this entry's output comes from a run, which a replay may not be able to repeat.
    pub fn rely_on(&mut self, run: &Run) {
        if !run.trace.is_repeatable() {
            self.screen.leave_out_entry();
        }
    }

    /// Notes that a run's frames are being shown under their names.
    pub fn showing(&mut self, run: &Run) {
        self.rely_on(run);
        self.session.note_shown(&FrameNameOrigin::of(&run.trace), run.trace.frames.ids());
    }

    pub fn show_value(&mut self, run: &Run) {
        if let Ok(value) = &run.trace.outcome {
            self.screen.value(&value.show(MAX_PRINTED));
        }
    }

    /// The view to show a run in. The view `threads` is given up once the dialect has none.
    pub fn view_for(&mut self, trace: &Trace) -> View {
        let language = self.session.language();
        if self.display.view == View::Threads && !trace.has_threads() && !language.has(Feature::Threads) {
            self.display.view = View::default();
            let usual = View::default().name();
            self.screen
                .warn(|out| out.note(format!("{language} has no threads, so the view is `{usual}` again.")));
        }
        self.display.view
    }

    /// What is to be said under a view of a run: how to leave a view that cannot show it, and for someone at a
    /// terminal, any lines of the legend that are due.
    pub fn legend_for(&mut self, view: View, trace: &Trace) -> Vec<String> {
        match self.screen.console.height() {
            _ if view.why_not(trace).is_some() => {
                vec![format!("`:trace {}` goes back to the usual view.", View::default().name())]
            }
            Some(_) => self.legend.new_lines(view, trace),
            None => vec![],
        }
    }

    /// What the prompt does with a program: a screen of its view, and then its value.
    pub fn evaluate(&mut self, input: &Input) -> Outcome {
        let program = self.program(input)?;
        let run = self.screen.with_host(PrintMode::Shown, |host| self.session.enter(&program, host)).0?;
        self.rely_on(&run);
        let view = self.display.is_on.then(|| self.view_for(&run.trace));
        let (mut outcome, history) = (run.outcome(), &run.trace.history);
        if let Err(report) = &mut outcome
            && history.writes.iter().any(|write| history.initial.get(write.location).is_some())
        {
            report.facts.push(("undone", Text::plain("the assignments of this entry, since it failed")));
        }
        let ty = run.typing.as_ref().and_then(|typing| typing.outcome.as_ref().ok());
        if let Some(view) = view
            && check_memory(view.cost(), &run.trace).inspect_err(|report| self.screen.report(report)).is_ok()
        {
            let mut legend = self.legend_for(view, &run.trace);
            if let Some(report) = outcome.as_ref().err().filter(|_| self.screen.console.height().is_some()) {
                legend.extend(self.legend.new_line_for(report));
            }
            let write_legend = |out: &mut TextBuffer| legend.iter().for_each(|line| out.note(line));
            // The entry, the legend, the outcome and the next prompt are to stay on the screen too.
            let taken = |options: RenderOptions| {
                let lines = |text: &str, lead: usize| {
                    text.lines()
                        .map(|line| (lead + line.chars().count()).div_ceil(options.width))
                        .sum::<usize>()
                };
                let ending = match (&outcome, &run.trace.outcome) {
                    (Err(report), _) => report.draw(options, false) + "\n:fix",
                    (_, value) => String::from_iter(value.iter().map(|value| value.show(5 * options.width))),
                };
                let prompt = transcript::prompt(self.session.dialect(), self.session.settings()).len();
                let ty = ty.map_or(0, |ty| lines(&ty.show(MAX_TYPE_CHARS), TYPE_LEAD.len()));
                let legend = TextBuffer::new(options).draft(write_legend).len();
                lines(&input.source.text, prompt).min(20) + legend + ty + lines(&ending, 0) + 1
            };
            self.screen.show_on_one_screen(taken, |out| view.show(&run.trace, out));
            self.screen.aside(write_legend);
        }
        if let Some(ty) = ty {
            let ty = Text::styled(Style::Value, ty.show(MAX_TYPE_CHARS));
            self.screen.show(|out| out.hanging(Text::styled(Style::Dim, TYPE_LEAD), ty.clone()));
        }
        self.show_value(&run);
        Ok(outcome?)
    }
}
