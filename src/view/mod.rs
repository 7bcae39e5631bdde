//! One file for each view or format: from a trace or a tree to marked-up text.

pub mod ast;
mod calc;
pub mod compare;
pub mod derive;
pub mod diagram;
pub mod dot;
mod drawing;
pub mod env;
pub mod json;
mod latex;
mod page;
mod rules;
pub mod scopes;
mod speller;
mod steps;
pub mod stop;
mod subst;
mod table;
pub mod tokens;

pub use latex::latex;
pub use page::html;
pub use speller::Speller;

use crate::eval::Settings;
use crate::markup::{Page, count};
use crate::trace::Trace;

/// A run, and what it was made under.
pub struct Run {
    pub trace: Trace,
    pub settings: Settings,
}

/// The ways to show one run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Steps,
    Table,
    Calc,
    Rules,
    Subst,
}

impl View {
    pub const ALL: [View; 5] = [Self::Steps, Self::Table, Self::Calc, Self::Rules, Self::Subst];

    fn row(self) -> (&'static str, &'static str, fn(&Run, &mut Page)) {
        match self {
            Self::Steps => ("steps", "each step beside its environment", steps::show),
            Self::Table => {
                ("table", "the current expression and the whole environment, in and out", table::show)
            }
            Self::Calc => ("calc", "a chain of value-of equations", calc::show),
            Self::Rules => ("rules", "the tree of inference rules", rules::show),
            Self::Subst => ("subst", "the program rewritten by substitution", subst::show),
        }
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn summary(self) -> &'static str {
        self.row().1
    }

    /// Writes the view, and under it a word on anything that it leaves out.
    pub fn show(self, run: &Run, page: &mut Page) {
        self.row().2(run, page);
        page.lift_limit();
        if page.overflowed() {
            page.note(format!(
                "… and so on, for {}. `:trace` prints them all.",
                count(run.trace.steps.len(), "step")
            ));
        }
        if self != Self::Subst && run.trace.is_cut {
            page.note(cut_notice(&run.trace));
        }
    }
}

pub fn cut_notice(trace: &Trace) -> String {
    format!(
        "The record ends after {} (the limit max-trace); the run went on.",
        count(trace.steps.len(), "step")
    )
}
