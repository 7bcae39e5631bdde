//! Parsing as SLLGEN does: the next token chooses the production.

use super::fuel::Fuel;
use super::scanner::{Token, scan};
use super::{Grammar, Item, Piece, Tree};

/// Few enough to recurse over.
const DEEPEST: usize = 150;

/// How some items stand to the next token.
#[derive(PartialEq)]
enum Start {
    Fits,
    /// They do not start with it, but may be empty.
    Empty,
    Misfits,
}

struct Parser<'p> {
    grammar: &'p Grammar,
    tokens: &'p [Token<'p>],
    fuel: &'p Fuel,
}

impl Grammar {
    pub fn parse(&self, text: &str) -> Option<Tree> {
        let fuel = Fuel::new(10_000 + 500 * text.len().min(20_000));
        let tokens = scan(text, &self.classes, &self.keywords, &fuel)?;
        let (mut parser, mut pieces) = (Parser { grammar: self, tokens: &tokens, fuel: &fuel }, Vec::new());
        parser.nonterminal(self.expression, &mut pieces, DEEPEST)?;
        parser.tokens.is_empty().then_some(Tree(pieces))
    }
}

impl<'p> Parser<'p> {
    fn is_at(&self, keyword: &str) -> bool {
        self.tokens.first().is_some_and(|token| token.class.is_none() && token.text == keyword)
    }

    fn start(&self, items: &[Item], depth: usize) -> Option<Start> {
        let (depth, fits_if) =
            (depth.checked_sub(1)?, |fits| if fits { Start::Fits } else { Start::Misfits });
        for item in items {
            self.fuel.spend()?;
            let start = match item {
                Item::Keyword(word) => fits_if(self.is_at(word)),
                Item::Token(_, class) => {
                    fits_if(self.tokens.first().is_some_and(|it| it.class == Some(*class)))
                }
                Item::Nonterminal(_, index) => self.choice(*index, depth)?.0,
                Item::Repetition(_, inner, _) if self.start(inner, depth)? == Start::Fits => Start::Fits,
                Item::Repetition(..) => Start::Empty,
            };
            if start != Start::Empty {
                return Some(start);
            }
        }
        Some(Start::Empty)
    }

    /// The production that starts with the next token, or else one that may be empty.
    fn choice(&self, nonterminal: usize, depth: usize) -> Option<(Start, &'p [Item])> {
        let mut best = (Start::Misfits, &[][..]);
        for items in &self.grammar.productions[nonterminal] {
            match self.start(items, depth)? {
                Start::Fits => return Some((Start::Fits, items)),
                Start::Empty => best = (Start::Empty, items),
                Start::Misfits => {}
            }
        }
        Some(best)
    }

    fn nonterminal(&mut self, index: usize, pieces: &mut Vec<Piece>, depth: usize) -> Option<()> {
        let (_, items) = self.choice(index, DEEPEST).filter(|(start, _)| *start != Start::Misfits)?;
        self.items(items, pieces, depth.checked_sub(1)?)
    }

    fn keyword(&mut self, word: &str, pieces: &mut Vec<Piece>) -> Option<()> {
        self.is_at(word).then(|| self.tokens.split_off_first())?;
        pieces.push(Piece::Keyword(word.into()));
        Some(())
    }

    fn items(&mut self, items: &[Item], pieces: &mut Vec<Piece>, depth: usize) -> Option<()> {
        for item in items {
            self.fuel.spend()?;
            match item {
                Item::Keyword(word) => self.keyword(word, pieces)?,
                &Item::Token(slot, class) => {
                    let token = self.tokens.split_off_first().filter(|token| token.class == Some(class))?;
                    pieces.push(self.grammar.piece(slot, class, token.text));
                }
                &Item::Nonterminal(slot, index) if index == self.grammar.expression => {
                    let mut own = Vec::new();
                    self.nonterminal(index, &mut own, depth)?;
                    pieces.push(Piece::Operand(slot, Tree(own)));
                }
                Item::Nonterminal(_, index) => self.nonterminal(*index, pieces, depth)?,
                Item::Repetition(slot, inner, _) if self.start(inner, DEEPEST)? != Start::Fits => {
                    pieces.push(Piece::NoRepetition(*slot))
                }
                Item::Repetition(_, inner, separator) => loop {
                    self.items(inner, pieces, depth.checked_sub(1)?)?;
                    let goes_on = match separator {
                        Some(separator) => self.keyword(separator, pieces).is_some(),
                        None => self.start(inner, DEEPEST)? == Start::Fits,
                    };
                    if !goes_on {
                        break;
                    }
                },
            }
        }
        Some(())
    }
}
