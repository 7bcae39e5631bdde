//! The three views of a typing.

use super::{equations, rules, steps};
use crate::markup::TextBuffer;
use crate::table::table;
use crate::types::{Equations, Typing, TypingContext};

table! {
    #[derive(Default)]
    pub enum TypeView: TypeViewRow(name: &'static str, summary: &'static str) {
        #[default]
        Steps => ("steps", "each call of type-of beside its type environment"),
        Rules => ("rules", "the tree of typing rules"),
        Equations => ("equations", "the type equations, solved one at a time"),
    }
}

impl TypeView {
    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn summary(self) -> &'static str {
        self.row().summary
    }

    /// `typing_context` is the one that the typing was made under.
    pub fn show(self, typing: &Typing, typing_context: &TypingContext, out: &mut TextBuffer) {
        match self {
            Self::Steps => steps::show(typing, out),
            Self::Rules => rules::show(typing, out),
            Self::Equations => equations::show(
                &Equations::of(&typing.program, typing_context).solve(),
                typing.program.language,
                out,
            ),
        }
    }
}
