//! The five views that an entry can show.

use super::{calc, rules, steps, subst, table};
use crate::markup::Page;
use crate::table::table;
use crate::trace::Trace;
use crate::view::{Cost, cut_notice};

table! {
    /// The ways to show one run. Each has a name, a summary, a function and a cost.
    #[derive(Default)]
    pub enum View: (&'static str, &'static str, fn(&Trace, &mut Page), Cost) {
        #[default]
        Steps => ("steps", "each step beside its environment", steps::show, Cost::per_step(1200)),
        Table => ("table", "the current expression and the whole environment, in and out", table::show, Cost::per_step(6000)),
        Calc => ("calc", "a chain of value-of equations", calc::show, Cost::per_step(3500).or_if_deep(12_000)),
        Rules => ("rules", "the tree of inference rules", rules::show, Cost::per_step(2200)),
        Subst => ("subst", "the program rewritten by substitution", subst::show, Cost::per_step(0)),
    }
}

impl View {
    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn summary(self) -> &'static str {
        self.row().1
    }

    pub fn cost(self) -> Cost {
        self.row().3
    }

    /// Writes the view, and under it a word on anything that it leaves out.
    pub fn show(self, trace: &Trace, page: &mut Page) {
        let notice = page.draft(|page| {
            if self != Self::Subst && trace.is_cut {
                page.note(cut_notice(trace));
            }
        });
        page.height = page.height.map(|height| height.saturating_sub(notice.len()));
        self.row().2(trace, page);
        notice.into_iter().for_each(|line| page.line(line));
    }
}
