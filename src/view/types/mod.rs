//! The views of how a program's type was found.

mod by_hand;
mod equations;
mod limit;
mod rules;
pub mod steps;
mod tenvs;
mod views;

pub use by_hand::ByHand;
pub use limit::limit_note;
pub use rules::TypeDerivation;
pub use views::TypeView;
