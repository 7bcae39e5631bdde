//! What a user has built up, and running a program in it. It knows no command, and shows nothing.

mod input;
mod kept;
mod last;
mod legend;
mod recall;
mod state;
mod trials;
mod typing;

pub use input::{Input, is_blank};
pub use last::Sequel;
pub use legend::Legend;
pub use state::{Run, Session};
