//! The views that an entry can show.

use super::{calc, cont, rules, steps, subst, table};
use crate::markup::TextBuffer;
use crate::syntax::Feature;
use crate::table::table;
use crate::trace::Trace;
use crate::view::Cost;
use crate::view::formatter::cut_notice;
use crate::view::threads::timeline;

table! {
    /// The ways to show one run.
    #[derive(Default)]
    pub enum View: ViewRow(
        name: &'static str,
        summary: &'static str,
        show: fn(&Trace, &mut TextBuffer),
        cost: Cost,
    ) {
        #[default]
        Steps => ("steps", "each step beside its environment", steps::show, Cost::per_step(1200)),
        Table => ("table", "the current expression and the whole environment, in and out", table::show, Cost::per_step(6000)),
        Calc => ("calc", "a chain of value-of equations", calc::show, Cost::per_step(3500).or_if_deep(12_000)),
        Rules => ("rules", "the tree of inference rules", rules::show, Cost::per_step(2200)),
        Subst => ("subst", "the program rewritten by substitution", subst::show, Cost::per_step(0)),
        Cont => ("cont", "the calculation with continuations, and their size", cont::show, Cost::per_step(5000)),
        Threads => ("threads", "a timeline with a column for each thread", timeline::show, Cost::per_step(1500)),
    }
}

impl View {
    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn summary(self) -> &'static str {
        self.row().summary
    }

    pub fn cost(self) -> Cost {
        self.row().cost
    }

    pub fn can_show_threads(self) -> bool {
        !matches!(self, Self::Calc | Self::Rules | Self::Subst)
    }

    /// Whether a stepper beside it gives what waits the names of chapter 5. They would puzzle a beginner.
    pub fn names_continuations(self, trace: &Trace) -> bool {
        self == Self::Cont || trace.program.language.has(Feature::Control)
    }

    /// Why it cannot show a run, if it cannot.
    pub fn why_not(self, trace: &Trace) -> Option<String> {
        match self {
            _ if !self.can_show_threads() && trace.threads.len() > 1 => Some(format!(
                "The view `{}` follows one evaluation from start to end, so it cannot show threads. The views \
                `threads`, `steps`, `table` and `cont` can.",
                self.name()
            )),
            Self::Threads if !trace.has_threads() => Some(format!(
                "The view `threads` has nothing to show: {} has no threads.",
                trace.program.language
            )),
            _ => None,
        }
    }

    /// Writes the view, and under it a word on anything that it leaves out.
    pub fn show(self, trace: &Trace, out: &mut TextBuffer) {
        if let Some(obstacle) = self.why_not(trace) {
            return out.paragraph(obstacle);
        }
        let notice = out.draft(|out| {
            if self != Self::Subst && trace.is_cut {
                out.note(cut_notice(trace));
            }
        });
        out.height = out.height.map(|height| height.saturating_sub(notice.len()));
        (self.row().show)(trace, out);
        notice.into_iter().for_each(|line| out.line(line));
    }
}
