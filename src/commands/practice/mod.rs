//! `:practice` and `rho practice`.

mod round;
mod sheets;
mod start;

pub(super) use round::Round;
pub(super) use start::practise;
