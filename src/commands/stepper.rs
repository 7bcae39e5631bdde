//! The stepper: a mode of the workbench that walks through a recorded run, in both directions.

use std::rc::Rc;

use super::breakpoint::Breakpoint;
use crate::console::{
    Context, Entry, EntryOrigin, FollowUp, Outcome, PrintMode, check_memory, step_number, step_numbered,
};
use crate::eval::{Chain, Env, MAX_PRINTED, Start, Store, evaluate};
use crate::markup::{Style, Text, TextBuffer, count};
use crate::report::quoted;
use crate::session::{Input, Run, is_blank};
use crate::syntax::Goal;
use crate::trace::{Moment, StepId, Stop, Trace};
use crate::view::run::{diagram, env, stop, store};
use crate::view::stop_description::EnteredFrame;
use crate::view::{Cost, RunFormatter, cut_notice};

pub struct Stepper {
    run: Rc<Run>,
    stops: Vec<Stop>,
    /// The index of the current stop.
    at: usize,
    breakpoints: Vec<Breakpoint>,
}

pub struct StepperCommand {
    pub name: &'static str,
    pub short: &'static str,
    pub usage: &'static str,
    pub summary: &'static str,
    /// The one that has none leaves the stepper.
    action: Option<StepperAction>,
}

type StepperAction = fn(&mut Stepper, &mut Context, &str) -> Outcome;

const fn command(
    name: &'static str,
    short: &'static str,
    usage: &'static str,
    action: StepperAction,
    summary: &'static str,
) -> StepperCommand {
    StepperCommand { name, short, usage, summary, action: Some(action) }
}

pub const MOVES: [StepperCommand; 13] = [
    command("next", "s", "", Stepper::next, "go on to the next stop; so does Enter"),
    command("back", "b", "", Stepper::back, "go back one stop"),
    command("over", "o", "", Stepper::over, "finish this expression"),
    command("out", "u", "", Stepper::out, "finish the evaluation that waits for it"),
    command("goto", "g", "N", Stepper::goto, "go to step N"),
    command("frame", "fr", "", Stepper::frame, "go on to the next new frame"),
    command(
        "break",
        "br",
        "NAME | LINE:COLUMN",
        Stepper::set_breakpoint,
        "stop where a name is bound or called, or at a place",
    ),
    command("clear", "cl", "", Stepper::clear, "remove the breakpoints"),
    command("continue", "c", "", Stepper::proceed, "go on to the next breakpoint, or to the end"),
    command("env", "e", "", Stepper::env, "the whole environment"),
    command("diagram", "d", "", Stepper::diagram, "the environment diagram"),
    command("help", "h", "", Stepper::help, "this list"),
    StepperCommand { name: "quit", short: "q", usage: "", summary: "leave the stepper", action: None },
];

/// These are moves only where there is a store.
const STORE_MOVES: [StepperCommand; 2] = [
    command("store", "st", "", Stepper::store, "the whole store, in a dialect that has one"),
    command("watch", "w", "NAME", Stepper::watch, "stop where a variable's location is written"),
];

impl Stepper {
    pub fn moves(&self) -> impl Iterator<Item = &'static StepperCommand> + use<> {
        MOVES.iter().chain(if self.trace().has_store() { &STORE_MOVES[..] } else { &[] })
    }

    pub fn start(context: &mut Context, run: Rc<Run>) -> Outcome<Self> {
        context.showing(&run);
        step_numbered(&run.trace, 1)?;
        let stepper = Self { stops: run.trace.stops(), at: 0, run, breakpoints: vec![] };
        context
            .screen
            .show(|out| out.note("Enter steps on, `back` steps back, `help` lists the rest, `quit` leaves."));
        stepper.show(context);
        Ok(stepper)
    }

    /// Its run, and the stop that it is at.
    pub fn place(&self) -> (Rc<Run>, Stop) {
        (self.run.clone(), self.stops[self.at])
    }

    /// Does what an entry says, unless it is a command of the prompt.
    pub fn enter(&mut self, context: &mut Context, text: &str) -> Option<Outcome<FollowUp>> {
        let bare = text.strip_prefix(':').unwrap_or(text);
        let (word, argument) = bare.split_once(char::is_whitespace).unwrap_or((bare, ""));
        // A program may well have a variable `b` or `c`, and then it is the variable that is meant.
        let is_variable = self.current_env().search(&text.into()).is_some();
        let is_meant = |known: &&StepperCommand| {
            (known.name == word || known.short == word || (known.name, word) == ("quit", "exit"))
                && (argument.is_empty() || !known.usage.is_empty())
        };
        let (known, hidden) = match self.moves().find(is_meant) {
            Some(known) if is_variable && known.name != word => (None, Some(known.name)),
            known => (known, None),
        };
        if known.is_none() && text.starts_with(':') {
            return None;
        }
        context.showing(&self.run);
        let outcome = match known.map(|known| known.action) {
            _ if text.is_empty() => self.next(context, ""),
            Some(Some(action)) => action(self, context, argument.trim()),
            Some(None) => return Some(Ok(FollowUp::Leave)),
            None => self.evaluate(context, text),
        };
        if let Some(name) = hidden {
            let note =
                format!("Here `{word}` is a variable of the program. For the command, write `{name}`.");
            context.screen.aside(|out| out.note(&note));
        }
        Some(outcome.map(|()| FollowUp::Stay))
    }

    fn trace(&self) -> &Trace {
        &self.run.trace
    }

    /// Where it stands. At the end, what can be looked into is the last step.
    fn stop(&self) -> Stop {
        let stop = self.stops[self.at];
        if stop.moment == Moment::End { Stop::at(stop.step) } else { stop }
    }

    fn env(&mut self, context: &mut Context, _: &str) -> Outcome {
        let frame = self.trace()[self.stop().step].frame;
        context.screen.show(|out| {
            let types = context.session.types_of_names(self.trace().program.language);
            env::show(&RunFormatter::of(self.trace()), frame, None, &self.current_store(), &types, out)
        });
        Ok(())
    }

    fn store(&mut self, context: &mut Context, _: &str) -> Outcome {
        let frame = self.trace()[self.stop().step].frame;
        context
            .screen
            .show(|out| store::show(&RunFormatter::of(self.trace()), &self.current_store(), frame, out));
        Ok(())
    }

    fn current_store(&self) -> Store {
        self.trace().history.at(self.trace().time_at(self.stops[self.at]))
    }

    pub fn current_env(&self) -> &Env {
        &self.trace()[self.stop().step].env
    }

    fn show(&self, context: &mut Context) {
        if self.stops[self.at].moment != Moment::End {
            let names_continuations = context.display.view.names_continuations(self.trace());
            return context
                .screen
                .show(|out| stop::show(self.trace(), self.stop(), names_continuations, out));
        }
        let ending = if self.run.report.is_some() { "It failed:" } else { "Its value:" };
        context.screen.say(match self.trace().is_cut {
            true => format!("{} {ending}", cut_notice(self.trace())),
            false => format!("The run is over, after step {}. {ending}", self.stop().step),
        });
        if let Some(report) = &self.run.report {
            context.screen.report(report);
        }
        context.show_value(&self.run);
    }

    fn go(&mut self, context: &mut Context, stop: usize) -> Outcome {
        self.at = stop.min(self.stops.len() - 1);
        self.show(context);
        Ok(())
    }

    /// Moves to the next stop of some kind, or else to the end.
    fn go_to_next(&mut self, context: &mut Context, is_wanted: impl Fn(&Self, Stop) -> bool) -> Outcome {
        let next = (self.at + 1..self.stops.len()).find(|&index| is_wanted(self, self.stops[index]));
        self.go(context, next.unwrap_or(usize::MAX))
    }

    fn next(&mut self, context: &mut Context, _: &str) -> Outcome {
        self.go(context, self.at + 1)
    }

    fn back(&mut self, context: &mut Context, _: &str) -> Outcome {
        self.go(context, self.at.saturating_sub(1))
    }

    fn goto(&mut self, context: &mut Context, number: &str) -> Outcome {
        let step = step_numbered(self.trace(), step_number(number)?)?;
        self.go(context, self.stops.partition_point(|stop| stop.now < step))
    }

    fn frame(&mut self, context: &mut Context, _: &str) -> Outcome {
        self.go_to_next(context, |stepper, stop| EnteredFrame::at(stepper.trace(), stop).is_some())
    }

    fn over(&mut self, context: &mut Context, _: &str) -> Outcome {
        if self.stops[self.at].moment == Moment::Begin {
            self.finish(context, self.stop().step)
        } else {
            self.next(context, "")
        }
    }

    fn out(&mut self, context: &mut Context, _: &str) -> Outcome {
        match self.trace()[self.stop().step].awaited_as.and_then(|child| self.trace()[child].parent) {
            Some(waiting) if self.stops[self.at].moment != Moment::End => self.finish(context, waiting),
            _ => self.go(context, usize::MAX),
        }
    }

    /// Tells what became of a step, and moves to its thread's first stop after that.
    fn finish(&mut self, context: &mut Context, id: StepId) -> Outcome {
        let (trace, formatter, step) = (self.trace(), RunFormatter::of(self.trace()), &self.trace()[id]);
        let outcome = match (&step.value, step.thrown_by) {
            (Some(value), _) => Some(Text::styled(Style::Dim, " ⇒ ").append(&formatter.brief(value))),
            (_, Some(raise)) => {
                Some(Text::styled(Style::Bad, format!(" is thrown away by the raise of step {raise}")))
            }
            _ => None,
        };
        if let Some(outcome) = outcome {
            context.screen.show(|out| {
                out.hanging(Text::new(), formatter.expr(step, out.options.width / 2).append(&outcome))
            });
        }
        let is_after =
            |&index: &usize| step.last_event.is_some_and(|last| trace.event_at(self.stops[index]) > last);
        let mut later = (self.at + 1..self.stops.len()).filter(is_after);
        let in_its_thread = later.clone().find(|&index| trace[self.stops[index].step].thread == step.thread);
        let next = in_its_thread.filter(|&index| index + 1 < self.stops.len()).or_else(|| later.next());
        self.go(context, next.unwrap_or(usize::MAX))
    }

    fn set_breakpoint(&mut self, context: &mut Context, argument: &str) -> Outcome {
        let breakpoint = Breakpoint::read(argument, &self.trace().program)?;
        let what = quoted(if let Breakpoint::Place(span) = &breakpoint { span.text() } else { argument });
        self.add(context, breakpoint, &what)
    }

    fn watch(&mut self, context: &mut Context, name: &str) -> Outcome {
        let breakpoint = Breakpoint::on_writes(name, self.trace())?;
        self.add(context, breakpoint, &format!("a write to {}", quoted(name)))
    }

    fn add(&mut self, context: &mut Context, breakpoint: Breakpoint, what: &str) -> Outcome {
        let hits = self.stops.iter().filter(|&&stop| breakpoint.is_at(self.trace(), stop)).count();
        let times = count(hits, "time");
        context.screen.say(match (hits, self.trace().is_cut) {
            (0, true) => format!(
                "The recorded steps do not come to {what}. Whether the rest of the run does is not known."
            ),
            (_, true) => format!(
                "A breakpoint at {what}, which the recorded steps come to {times}. `continue` goes there."
            ),
            (0, false) => format!("This run never comes to {what}."),
            (_, false) => {
                format!("A breakpoint at {what}, which the run comes to {times}. `continue` goes there.")
            }
        });
        self.breakpoints.push(breakpoint);
        Ok(())
    }

    fn clear(&mut self, context: &mut Context, _: &str) -> Outcome {
        self.breakpoints.clear();
        context.screen.say("The breakpoints are removed.");
        Ok(())
    }

    fn proceed(&mut self, context: &mut Context, _: &str) -> Outcome {
        self.go_to_next(context, |stepper, stop| {
            stepper.breakpoints.iter().any(|breakpoint| breakpoint.is_at(stepper.trace(), stop))
        })
    }

    fn diagram(&mut self, context: &mut Context, _: &str) -> Outcome {
        check_memory(Cost::PICTURE, self.trace())?;
        context.screen.show(|out| diagram::show(self.trace(), self.stop(), out));
        Ok(())
    }

    fn help(&mut self, context: &mut Context, _: &str) -> Outcome {
        context.screen.show(help);
        Ok(())
    }

    fn evaluate(&self, context: &mut Context, text: &str) -> Outcome {
        let trace = self.trace();
        let language = trace.program.language;
        if is_blank(text, language) {
            return Ok(());
        }
        let input = Input {
            language,
            ..context.input(&Entry { text, start: 0, origin: &EntryOrigin::Prompt, stepping: None })
        };
        let here = Start { env: self.current_env().clone(), store: self.current_store().into() };
        let program = context.session.parse(&input, Goal::Expression, Some(&here))?;
        context.note_skipped_code(&input);
        let (outcome, _) = context
            .screen
            .with_host(PrintMode::Shown, |host| evaluate(&program, &here, &trace.options, host, None));
        let (value, _) = outcome
            .map_err(|failure| context.session.explain(&failure, &program, Some((&trace.program, &here))))?;
        let shown = Text::styled(Style::Good, RunFormatter::of(trace).result(&value, MAX_PRINTED).as_str())
            .append_plain("\n");
        context.screen.write_for(|options| options.transliterate(shown.clone()));
        Ok(())
    }
}

pub fn help(out: &mut TextBuffer) {
    out.two_columns(
        MOVES
            .iter()
            .chain(&STORE_MOVES)
            .map(|known| (format!("{:3}{} {}", known.short, known.name, known.usage), known.summary)),
    );
    out.paragraph("In a terminal, on an empty line, Right and Down go on, and Left and Up go back.");
    out.paragraph("Any other text is evaluated in this step's environment. A variable that is bound there wins over a short form.");
}
