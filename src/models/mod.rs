//! Compares ways to evaluate the same tree: the machine, the evaluators of `book/` and substitution,
//! which must agree, and the misreadings and time slices, which may not.

mod answer;
mod compare;
mod divergence;
mod misreadings;
mod overwrites;
mod race;
mod readback;
mod schedules;
mod substitution;
mod term;
mod translation;
mod unguarded;

pub use answer::{Answer, starts_an_arrow};
pub use compare::{Comparison, GuessVerdict, Model, ModelResult, NO_SUBSTITUTION, compare};
pub use divergence::{Divergence, RaiseOutcome};
pub use misreadings::{MISREADINGS, Misreading, trace_under};
pub use race::{Access, Race, RaceLoss};
pub use readback::Stage;
pub use schedules::{EndlessRuns, ScheduleOutcome, Schedules, TIME_SLICES, schedules};
pub use substitution::rewrite;
pub use unguarded::UnguardedUpdate;
