//! A student's interpreter, as something that answers programs: in Racket, or behind any command.

mod command;
mod conversation;
mod layout;
mod observed;
mod racket;
mod reply;
mod steps;

pub use command::start_command;
pub use layout::{Layout, find_layouts};
pub use observed::{Binding, Observed};
pub use racket::{Racket, RacketProgram};
pub use reply::{Interpreter, Question, Reply, StartLimit};
pub use steps::{Ending, Place, PlaceKind, Stopped, TheirRun, TheirStep};
