//! What a hint needs to know about a run.

use crate::eval::{Env, Scoping};
use crate::syntax::{Dialect, Exp};

/// Where a run took place.
pub struct Circumstances<'s> {
    pub dialect: Dialect,
    pub scoping: Scoping,
    /// The environment that it started in.
    pub env: &'s Env,
    /// The program, and the definitions kept before it.
    pub roots: Vec<&'s Exp>,
}
