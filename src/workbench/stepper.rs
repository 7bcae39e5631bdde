//! The stepper: a mode of the workbench that walks through a recorded run, in both directions.

use std::rc::Rc;

use super::commands::{Entry, Origin};
use super::outcome::misuse;
use super::screen::Printing;
use super::session::{step_number, step_numbered};
use super::{Input, Mode, Outcome, Workbench, help};
use crate::eval::{Chain, Env, MAX_PRINTED};
use crate::markup::{Style, Text, count};
use crate::report::quoted;
use crate::syntax::{Exp, Expr, Form, Goal, Kind, Name, Position, Span};
use crate::trace::{StepId, Trace};
use crate::view::{self, Run, Speller};

pub const PROMPT: &str = "step";

pub struct Stepper {
    run: Rc<Run>,
    at: StepId,
    breakpoints: Vec<Breakpoint>,
    is_done: bool,
}

enum Breakpoint {
    Name(Name),
    Place(Span),
}

pub struct Move {
    pub name: &'static str,
    pub short: &'static str,
    pub usage: &'static str,
    pub summary: &'static str,
    action: Action,
}

type Action = fn(&mut Stepper, &mut Workbench, &str) -> Outcome;

const fn entry(
    name: &'static str,
    short: &'static str,
    usage: &'static str,
    action: Action,
    summary: &'static str,
) -> Move {
    Move { name, short, usage, summary, action }
}

pub const MOVES: [Move; 13] = [
    entry("next", "s", "", Stepper::next, "go on one step; so does Enter"),
    entry("back", "b", "", Stepper::back, "go back one step"),
    entry("over", "o", "", Stepper::over, "finish this expression"),
    entry("out", "u", "", Stepper::out, "finish the evaluation that waits for it"),
    entry("goto", "g", "N", Stepper::goto, "go to step N"),
    entry("frame", "fr", "", Stepper::frame, "go on to the next new frame"),
    entry(
        "break",
        "br",
        "NAME | LINE:COLUMN",
        Stepper::set_breakpoint,
        "stop where a name is bound or called, or at a place",
    ),
    entry("clear", "cl", "", Stepper::clear, "remove the breakpoints"),
    entry("continue", "c", "", Stepper::proceed, "go on to the next breakpoint, or to the end"),
    entry("env", "e", "", Stepper::env, "the whole environment"),
    entry("diagram", "d", "", Stepper::diagram, "the environment diagram"),
    entry("help", "h", "", Stepper::help, "this list"),
    entry("quit", "q", "", Stepper::quit, "leave the stepper"),
];

impl Stepper {
    pub fn start(bench: &mut Workbench, run: Rc<Run>) -> Outcome {
        bench.rely_on(&run);
        let stepper = Self { at: step_numbered(&run.trace, 1)?, run, breakpoints: vec![], is_done: false };
        bench.screen.show(|page| {
            page.note("Enter steps on, `back` steps back, `help` lists the rest, `quit` leaves.")
        });
        stepper.show(bench);
        bench.mode = Mode::Stepping(stepper);
        Ok(())
    }

    pub fn enter(mut self, bench: &mut Workbench, text: &str) -> Outcome {
        bench.rely_on(&self.run);
        let outcome = self.dispatch(bench, text.trim());
        match &mut bench.mode {
            Mode::Entries if !self.is_done => bench.mode = Mode::Stepping(self),
            Mode::Confirming(pending) => pending.interrupted = Some(self),
            _ => {}
        }
        outcome
    }

    fn dispatch(&mut self, bench: &mut Workbench, text: &str) -> Outcome {
        // `:env` and the like mean this step's, but `:quit` still leaves rho.
        let bare = text.strip_prefix(':').filter(|_| bench.is_recorded(text)).unwrap_or(text);
        let (word, argument) = bare.split_once(char::is_whitespace).unwrap_or((bare, ""));
        // A program may well have a variable `b` or `c`, and then it is the variable that is meant.
        let is_variable = self.trace()[self.at].env.search(&text.into()).is_some();
        let is_meant = |known: &&Move| {
            (known.name == word || (known.short == word && !is_variable))
                && (argument.is_empty() || !known.usage.is_empty())
        };
        match MOVES.iter().find(is_meant) {
            _ if text.is_empty() => self.next(bench, ""),
            Some(known) => (known.action)(self, bench, argument.trim()),
            None if text.starts_with(':') => bench.dispatch(text, &Origin::Prompt),
            None => self.evaluate(bench, text),
        }
    }

    fn trace(&self) -> &Trace {
        &self.run.trace
    }

    fn env(&mut self, bench: &mut Workbench, _: &str) -> Outcome {
        bench
            .screen
            .show(|page| view::env::show(&Speller::of(self.trace()), self.trace()[self.at].frame, page));
        Ok(())
    }

    pub fn current_env(&self) -> &Env {
        &self.trace()[self.at].env
    }

    fn show(&self, bench: &mut Workbench) {
        bench.screen.show(|page| view::stop::show(self.trace(), self.at, page));
    }

    /// Moves to a step. With none to move to, it moves to the last and tells how the run ended.
    fn go(&mut self, bench: &mut Workbench, step: Option<StepId>) -> Outcome {
        if let Some(step) = step {
            self.at = step;
            self.show(bench);
            return Ok(());
        }
        self.at = self.trace().last_step().unwrap_or(self.at);
        if self.trace().is_cut {
            bench.screen.say(view::cut_notice(self.trace()));
        }
        match &self.trace().outcome {
            Ok(_) => bench.screen.say(format!("The run is over, after step {}. Its value:", self.at)),
            Err(failure) => {
                bench.screen.say(format!("The run is over, after step {}. It failed:", self.at));
                let report = bench.explain(failure, &self.trace().program, &[]);
                bench.screen.report(&report);
            }
        }
        bench.show_value(&self.run);
        Ok(())
    }

    fn later(&self, wanted: impl Fn(StepId) -> bool) -> Option<StepId> {
        self.trace().step_ids().skip(self.at.number()).find(|&step| wanted(step))
    }

    fn next(&mut self, bench: &mut Workbench, _: &str) -> Outcome {
        self.go(bench, self.later(|_| true))
    }

    fn back(&mut self, bench: &mut Workbench, _: &str) -> Outcome {
        self.go(bench, self.trace().step_numbered(self.at.number() - 1).or(Some(self.at)))
    }

    fn goto(&mut self, bench: &mut Workbench, number: &str) -> Outcome {
        self.go(bench, Some(step_numbered(self.trace(), step_number(number)?)?))
    }

    fn frame(&mut self, bench: &mut Workbench, _: &str) -> Outcome {
        self.go(bench, self.later(|step| self.trace().enters_new_frame(step)))
    }

    fn over(&mut self, bench: &mut Workbench, _: &str) -> Outcome {
        self.finish(bench, self.at)
    }

    fn out(&mut self, bench: &mut Workbench, _: &str) -> Outcome {
        match self.trace()[self.at].awaited_as.and_then(|child| self.trace()[child].parent) {
            Some(waiting) => self.finish(bench, waiting),
            None => self.go(bench, None),
        }
    }

    /// Tells a step's value, and moves to the first step that is not inside it.
    fn finish(&mut self, bench: &mut Workbench, step: StepId) -> Outcome {
        let (trace, speller) = (self.trace(), Speller::of(self.trace()));
        if let Some(value) = &trace[step].value {
            let result = |width| {
                speller.expr(&trace[step], width / 2).with(Style::Dim, " ⇒ ").and(&speller.brief(value))
            };
            bench.screen.show(|page| page.hanging(Text::new(), result(page.look.width)));
        }
        let last_inside =
            std::iter::successors(Some(step), |&step| trace[step].children.last().copied()).last();
        self.go(bench, self.later(|later| Some(later) > last_inside))
    }

    fn set_breakpoint(&mut self, bench: &mut Workbench, argument: &str) -> Outcome {
        let program = &self.trace().program;
        let place = argument.split_once(':').and_then(|(line, column)| {
            Some(Position { line: line.parse().ok()?, column: column.parse().ok()? })
        });
        let breakpoint = if let Some(place) = place {
            let source = program.source();
            let character = source
                .offset(place)
                .map(|offset| source.span(offset..source.text.ceil_char_boundary(offset + 1)));
            let innermost = character.and_then(|character| Expr::path_to(&program.root, &character).last());
            let Some(expr) = innermost else { return misuse(format!("there is no expression at {place}")) };
            Breakpoint::Place(expr.span.clone())
        } else if argument.is_empty() || argument.contains([' ', ':']) {
            return misuse("write `break NAME` or `break LINE:COLUMN`");
        } else {
            Breakpoint::Name(argument.into())
        };
        let what = quoted(if let Breakpoint::Place(span) = &breakpoint { span.text() } else { argument });
        let hits = self.trace().step_ids().filter(|&step| breakpoint.is_at(self.trace(), step)).count();
        bench.screen.say(match hits {
            0 => format!("This run never comes to {what}."),
            _ => format!(
                "A breakpoint at {what}, which the run comes to {}. `continue` goes there.",
                count(hits, "time")
            ),
        });
        self.breakpoints.push(breakpoint);
        Ok(())
    }

    fn clear(&mut self, bench: &mut Workbench, _: &str) -> Outcome {
        self.breakpoints.clear();
        bench.screen.say("The breakpoints are removed.");
        Ok(())
    }

    fn proceed(&mut self, bench: &mut Workbench, _: &str) -> Outcome {
        self.go(
            bench,
            self.later(|step| self.breakpoints.iter().any(|breakpoint| breakpoint.is_at(self.trace(), step))),
        )
    }

    fn diagram(&mut self, bench: &mut Workbench, _: &str) -> Outcome {
        bench.screen.show(|page| view::diagram::show(self.trace(), self.at, page));
        Ok(())
    }

    fn help(&mut self, bench: &mut Workbench, _: &str) -> Outcome {
        bench.screen.show(help::stepper);
        Ok(())
    }

    fn quit(&mut self, _: &mut Workbench, _: &str) -> Outcome {
        self.is_done = true;
        Ok(())
    }

    fn evaluate(&self, bench: &mut Workbench, text: &str) -> Outcome {
        let trace = self.trace();
        let dialect = trace.program.dialect;
        if super::entries::is_blank(text, dialect) {
            return Ok(());
        }
        let input = Input { dialect, ..bench.input(&Entry { text, start: 0, origin: &Origin::Prompt }) };
        let program = input.parse(Goal::Expression)?;
        let value = bench.value_of(&program, self.current_env(), &trace.rules, Printing::Shown).0;
        let value = value.map_err(|failure| bench.explain(&failure, &program, &[&trace.program]))?;
        bench.screen.value(Speller::of(trace).value(&value, MAX_PRINTED).as_str());
        Ok(())
    }
}

impl Breakpoint {
    fn is_at(&self, trace: &Trace, id: StepId) -> bool {
        let step = &trace[id];
        let name = match self {
            Self::Place(span) => return step.expr.span == *span,
            Self::Name(name) => name,
        };
        let is_call =
            |expr: &Exp| matches!(&expr.kind, Kind::Call { rator, .. } if rator.name() == Some(name));
        let binder = step.env.binder();
        let is_new = trace.enters_new_frame(id) || (step.is_tail && binder.form == Form::Lets);
        // A procedure that is called under another name is caught as its body starts.
        let is_called_otherwise =
            binder.owner.get() == Some(name) && !step.parent.is_some_and(|call| is_call(&trace[call].expr));
        is_call(&step.expr) || (is_new && (binder.position(name).is_some() || is_called_otherwise))
    }
}
