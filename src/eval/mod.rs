//! Values, environments, the machine and its limits, and the other models of evaluation.

mod env;
mod failure;
mod heap;
mod limits;
mod machine;
pub mod models;
mod primitives;
mod rules;
mod settings;
mod show;
mod value;

pub use env::Env;
pub use failure::{Failure, Fault, Pending, Scene};
pub use heap::Charge;
pub use limits::{Host, Limit, Limits, Unattended};
pub use machine::{Observer, Unobserved, evaluate};
pub use rules::{Lookup, Rules};
pub use settings::{CALLS_FOR_RUNS, CALLS_FOR_TOOLS, SETTINGS, Scoping, Setting, Settings, Values};
pub use show::{MAX_PRINTED, reads_as};
pub use value::{Closure, Type, Value};
