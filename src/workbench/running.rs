//! Parsing and running programs in the session's environment.

use std::rc::Rc;

use super::commands::{Entry, Origin};
use super::outcome::misuse;
use super::screen::Printing;
use super::{Input, Outcome, Workbench};
use crate::eval::{Env, Failure, Fault, Limit, MAX_PRINTED, Purpose, Rules, Value, evaluate};
use crate::report::{Circumstances, Diagnostic, explain_failure, explain_syntax_error};
use crate::syntax::{Dialect, Goal, Program, Source, parse};
use crate::trace::Trace;
use crate::view::Run;

/// An entry shows this much of its view.
const FIRST_ROWS: usize = 40;

impl Input {
    pub fn parse(&self, goal: Goal) -> Result<Program, Diagnostic> {
        parse(&self.source, self.dialect, goal)
            .map_err(|error| explain_syntax_error(&error, &self.source, self.dialect, goal))
    }
}

impl Workbench<'_> {
    /// The program in an entry, as a source with a name of its own.
    pub(super) fn input(&mut self, entry: &Entry) -> Input {
        let source = match entry.origin {
            Origin::Prompt => {
                self.numbered_entries += 1;
                Source::part(format!("<entry {}>", self.numbered_entries), entry.text, entry.start, 0)
            }
            Origin::Script { name, lines_before, .. } => {
                Source::part(name, entry.text, entry.start, *lines_before)
            }
        };
        Input { source, dialect: self.state.dialect }
    }

    /// Parses a program, which becomes the one that tools work on when they are given none.
    pub(super) fn program(&mut self, input: &Input) -> Outcome<Program> {
        let program = input.parse(Goal::Expression)?;
        self.last_program = Some(input.clone());
        Ok(program)
    }

    pub(super) fn rules(&self, dialect: Dialect, purpose: Purpose) -> Outcome<Rules> {
        if let Some(conflict) = self.state.settings.conflict_with(dialect) {
            return misuse(conflict);
        }
        Ok(self.state.kept(dialect.family()).suited(self.state.settings.rules(dialect.family(), purpose)))
    }

    /// The report of a failure. `others` are more programs whose code may have run.
    pub(super) fn explain(&self, failure: &Failure, program: &Program, others: &[&Program]) -> Diagnostic {
        let kept = self.state.kept(program.dialect.family());
        let roots = [program].into_iter().chain(others.iter().copied()).map(|program| &program.root);
        let roots = roots.chain(kept.definitions.iter().rev()).collect();
        explain_failure(
            failure,
            &Circumstances {
                dialect: program.dialect,
                scoping: self.state.settings.scoping,
                env: &kept.env,
                roots,
            },
        )
    }

    /// Runs a program with nobody watching. Also gives the printed lines that were held.
    pub(super) fn value_of(
        &mut self,
        program: &Program,
        env: &Env,
        rules: &Rules,
        printing: Printing,
    ) -> (Result<Value, Box<Failure>>, Vec<String>) {
        self.screen.hosting(printing, |host| evaluate(program, env, rules, host, None))
    }

    /// Runs a program and keeps its trace as the last. The outcome holds the report of a failure.
    pub(super) fn record(
        &mut self,
        program: &Program,
        purpose: Purpose,
        printing: Printing,
    ) -> Outcome<(Rc<Run>, Outcome)> {
        let rules = self.rules(program.dialect, purpose)?;
        self.last_run = None;
        let (kept, settings) = (self.state.kept(program.dialect.family()), self.state.settings.clone());
        let (mut trace, _) = self.screen.hosting(printing, |host| {
            Trace::record(program, &kept.env, rules, kept.frames.clone(), settings.steps_recorded(), host)
        });
        let outcome = trace.outcome.as_mut().map(|_| ()).map_err(|failure| {
            let report = self.explain(failure, program, &[]);
            // The scene holds on to the program's data.
            failure.scene.take_if(|_| matches!(failure.fault, Fault::Limit(Limit::MemoryMib(_))));
            report.into()
        });
        let run = Rc::new(Run { trace, settings });
        self.last_run = Some(run.clone());
        Ok((run, outcome))
    }

    /// The last run, for a command that looks at it again.
    pub(super) fn last_run(&mut self) -> Outcome<Rc<Run>> {
        let Some(run) = self.last_run.clone() else {
            return misuse("there is no trace yet: enter a program first");
        };
        self.rely_on(&run);
        Ok(run)
    }

    /// Notes that this entry's output comes from a run. If that was interrupted, no replay has it.
    pub(super) fn rely_on(&mut self, run: &Run) {
        self.is_repeatable &=
            !run.trace.outcome.as_ref().is_err_and(|failure| matches!(failure.fault, Fault::Interrupted));
    }

    pub(super) fn show_value(&mut self, run: &Run) {
        if let Ok(value) = &run.trace.outcome {
            self.screen.value(&value.show(MAX_PRINTED));
        }
    }

    /// What the prompt does with a program: the start of its view, and then its value.
    pub(super) fn evaluate_entry(&mut self, input: &Input) -> Outcome {
        let program = self.program(input)?;
        let (run, outcome) = self.record(&program, Purpose::Value, Printing::Shown)?;
        if self.state.shows_view {
            let view = self.state.view;
            self.screen.show_rows(FIRST_ROWS, |page| view.show(&run, page));
        }
        self.show_value(&run);
        outcome
    }
}
