//! One reading of a text: its loose tree, and from that the mended text and the slips.

use std::cell::Cell;

use super::guesses::Guesses;
use super::habit::Slip;
use super::parser::Parser;
use super::tokens::Tokens;
use super::tree::{Kind, Node};
use super::writer::Writer;
use crate::markup::shortened;
use crate::syntax::{Keyword, Language};

/// The most characters that a slip quotes.
const QUOTED: usize = 200;

/// What a text could be in a dialect.
#[derive(Clone)]
pub struct Proposal {
    pub text: String,
    /// An inner slip comes before the one around it.
    pub slips: Vec<Slip>,
    /// Whether it is the head of a `let` or a `letrec`, with no body.
    pub is_definition: bool,
}

/// Reads a text under some guesses. It also gives a bit for each kind of doubt that came up.
pub fn propose(
    source: &str,
    language: Language,
    guesses: &Guesses,
    fuel: &Cell<usize>,
) -> (Option<Proposal>, u8) {
    let next = Tokens::new(source, language, fuel);
    let mut parser = Parser { next, language, guesses, nodes: vec![], doubts_met: 0, is_definition: false };
    let is_read = parser.program().is_some();
    while parser.drop_any(&[")", "end", ".", ";"]) {}
    if !is_read || parser.next.token(0).is_some() {
        return (None, parser.doubts_met);
    }
    let root = Node { kind: Kind::Form, range: 0..source.len(), parts: parser.nodes, habit: None };
    let mut slips = Vec::from_iter(root.descendants().filter_map(|node| slip(node, source, language)));
    slips.reverse();
    fuel.set(fuel.get().saturating_sub(QUOTED * slips.len()));
    let text = Writer::new(source, language, usize::MAX).text_of(&root);
    (Some(Proposal { text, slips, is_definition: parser.is_definition }), parser.doubts_met)
}

fn slip(node: &Node, source: &str, language: Language) -> Option<Slip> {
    let (habit, range) = (node.habit?, node.range.clone());
    let writer = || Writer::new(source, language, QUOTED);
    let (typed, mended) = match node.kind {
        Kind::Binding { typed, needs } => (
            &*writer().start_of(node, typed, node.has_parameters_after_name()),
            writer().start_of(node, needs, needs == Keyword::Letrec),
        ),
        _ if range.is_empty() => (source[range.start..].trim_start(), writer().text_of(node)),
        _ => (&source[range.clone()], writer().text_of(node)),
    };
    Some(Slip { habit, range, typed: shortened(typed, QUOTED), mended: shortened(&mended, QUOTED) })
}
