//! `:practice` and `rho practice`.

mod correction;
mod round;
mod sheets;
mod start;
mod word;

pub use correction::{Miss, Slip, run_of};
pub(super) use round::Round;
pub(super) use start::practise;
