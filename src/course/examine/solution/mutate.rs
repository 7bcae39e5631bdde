//! Changes to an example, which keep the shapes that no template has: recursion, say.

use super::evaluation::Kind;
use super::generate::Generator;
use super::grammar::{Piece, Tree};

impl Generator<'_> {
    /// `kinds` has those of the parts that were evaluated.
    pub fn mutant(&mut self, example: &Tree, kinds: &[(&Tree, Kind)]) -> Option<String> {
        let part = self.rng.choice(Vec::from_iter(example.descendants()))?;
        let kind_of = |tree: &Tree| kinds.iter().find(|(own, _)| *own == tree).map(|(_, kind)| kind);
        match self.rng.u8(..4) {
            0 => Some(self.renumbered(example)),
            1 => Some(example.replacing(part, &self.expression(kind_of(part)?, &[], 1)?)),
            2 => {
                let alike =
                    example.descendants().filter(|other| *other != part && kind_of(other) == kind_of(part));
                Some(example.replacing(part, &self.rng.choice(Vec::from_iter(alike))?.to_string()))
            }
            _ => {
                let names = Vec::from_iter(example.descendants().flat_map(Tree::names).map(|(_, name)| name));
                Some(renamed(example, self.rng.choice(&names)?, self.rng.choice(&names)?))
            }
        }
    }

    fn renumbered(&mut self, tree: &Tree) -> String {
        tree.written_with(|_, piece| match piece {
            Piece::Operand(_, operand) => Some(self.renumbered(operand)),
            Piece::Number(_, digits) if self.chance(40) => {
                Some(self.number(&Vec::from_iter(digits.parse().ok())))
            }
            _ => None,
        })
    }
}

fn renamed(tree: &Tree, old: &str, new: &str) -> String {
    tree.written_with(|_, piece| match piece {
        Piece::Operand(_, operand) => Some(renamed(operand, old, new)),
        Piece::Name(_, name) if name == old => Some(new.into()),
        _ => None,
    })
}
