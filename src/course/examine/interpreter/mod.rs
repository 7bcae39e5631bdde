//! A student's interpreter, as something that answers programs: in Racket, or behind any command.

mod command;
mod conversation;
mod layout;
mod likeness;
mod observed;
mod racket;
mod reply;
mod steps;
mod traits;

pub use command::start_command;
pub use layout::{Layout, find_layouts, the_one_layout};
pub use observed::{Binding, NOT_EXPRESSED, Observed};
pub use racket::{Guard, Racket, RacketProgram};
pub use reply::{Question, Reply, StartLimit};
pub use steps::{Ending, Place, PlaceKind, Stopped, TheirRun, TheirStep};
pub use traits::Interpreter;
