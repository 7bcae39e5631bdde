//! What a hint needs to know about a run.

use crate::eval::Scoping;
use crate::syntax::{Exp, Language};

pub struct RunContext<'s> {
    pub language: Language,
    pub scoping: Scoping,
    /// Whether it failed while it was being typed.
    pub is_typing: bool,
    /// The program, and the definitions kept before it.
    pub roots: Vec<&'s Exp>,
    /// The program that was entered before it.
    pub earlier: Option<&'s Exp>,
}
