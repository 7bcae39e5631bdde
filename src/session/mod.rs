//! What a user has built up, and running a program in it. It knows no command, and shows nothing.

mod frame_names;
mod frame_numbering;
mod input;
mod kept;
mod last;
mod prelude;
mod recall;
mod state;
mod trials;
mod type_check;

pub use frame_numbering::FrameNameOrigin;
pub use input::{Input, is_blank};
pub use last::LaterEntryKind;
pub use state::{Run, Session, State};
pub use trials::PollLimitHost;
