//! Views of a run. Each reads a trace, but for `compare` and `subst`, which show other models.

pub mod calc;
pub mod compare;
pub mod cont;
pub mod diagram;
pub mod env;
pub mod equations;
pub mod rules;
pub mod snapshot;
pub mod steps;
pub mod stop;
pub mod store;
pub mod subst;
pub mod table;
mod views;

pub use views::View;
