//! What a view of a typing says where the search gave up. A fragment of LaTeX has no report beside it.

use crate::types::{TypeError, Typing};

const LIMIT_REACHED: &str = "The types grow too large to work with, so this stops at the limit on work. \
    That does not show that the program has no type.";

pub fn limit_note(typing: &Typing) -> Option<&'static str> {
    matches!(typing.outcome, Err(TypeError::TooLarge)).then_some(LIMIT_REACHED)
}
