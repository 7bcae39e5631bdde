//! Reads a few tokens as the student meant them, with infix operators and `f(x)` calls, and writes
//! them in the dialect's own syntax. Each method returns the new text and the next token's index.

use std::ops::Range;

use super::slip::Slip;
use crate::markup::shortened;
use crate::syntax::{Family, Feature, Keyword, MINUS_SIGNS, Token, expression_length};

type Rewritten = Option<(String, usize)>;

/// How far from the error it looks, in tokens.
const REACH: usize = 40;

pub(super) struct Rewriter<'s> {
    slip: &'s Slip<'s>,
    window: Range<usize>,
}

/// An infix operator, and where its right operand starts.
struct Operator {
    sign: char,
    right: usize,
    /// In `n -1` the sign and the operand are one token.
    glued: bool,
}

impl Operator {
    fn precedence(&self) -> u8 {
        match self.sign {
            '*' | '/' => 2,
            '+' | '-' => 1,
            _ => 0,
        }
    }
}

impl<'s> Rewriter<'s> {
    pub fn near(slip: &'s Slip) -> Self {
        Self {
            slip,
            window: slip.at().saturating_sub(REACH)..slip.mismatch.words.len().min(slip.at() + REACH),
        }
    }

    /// The tokens of the infix expression that the parser stumbled on, and its rewriting.
    pub fn infix_around_error(&self) -> Option<(Range<usize>, String)> {
        let at = self.slip.at();
        let after_operand = |start| self.operand(start).map(|(_, end)| end);
        let opens_group = self.slip.is(at, Token::Open) && self.slip.expects_expression();
        let inside_parenthesis = opens_group.then(|| after_operand(at + 1)).flatten();
        let in_varlang_form =
            (self.slip.dialect.family() == Family::Varlang).then(|| after_operand(at)).flatten();
        let candidates = [Some(at), at.checked_sub(1), inside_parenthesis, in_varlang_form];
        candidates.into_iter().flatten().filter(|&sign| self.operator(sign).is_some()).find_map(|sign| {
            let start = self.operand_ending_at(sign)?;
            let (rewritten, end) = self.infix(start, 0).filter(|&(_, end)| end > sign)?;
            let before = |distance| start.checked_sub(distance).and_then(|index| self.slip.token(index));
            if matches!(before(1), Some(Token::Keyword(Keyword::Let | Keyword::LetStar))) {
                return None;
            }
            let grouped = before(1) == Some(Token::Open)
                && self.slip.is(end, Token::Close)
                && !matches!(before(2), Some(Token::Primitive(_)));
            Some((if grouped { start - 1..end + 1 } else { start..end }, rewritten))
        })
    }

    fn operand_ending_at(&self, end: usize) -> Option<usize> {
        let ends_there = |&start: &usize| self.operand(start).is_some_and(|(_, next)| next == end);
        let start = (self.window.start..end).rev().find(ends_there)?;
        // In `zero?(x)`, the `(x)` alone is not the operand.
        Some(
            start
                .checked_sub(1)
                .filter(|_| self.slip.is(start, Token::Open))
                .filter(ends_there)
                .unwrap_or(start),
        )
    }

    fn operator(&self, at: usize) -> Option<Operator> {
        let text = self.slip.text(at).replace(MINUS_SIGNS, "-");
        let sign =
            text.chars().next().filter(|sign| "+-*/<>=".contains(*sign) && self.window.contains(&at))?;
        let is_comparison = "<>=".contains(sign);
        if self.slip.is(at, Token::Arrow) || (is_comparison && self.slip.dialect.family() == Family::Varlang)
        {
            return None;
        }
        let doubled = sign == '=' && self.slip.is(at + 1, Token::Equals);
        Some(Operator { sign, right: at + 1 + usize::from(doubled), glued: text.len() > 1 })
    }

    /// Precedence climbing.
    fn infix(&self, start: usize, loosest: u8) -> Rewritten {
        let (mut left, mut next) = self.operand(start)?;
        while let Some(operator) = self.operator(next).filter(|operator| operator.precedence() >= loosest) {
            let right = if operator.glued {
                Some((
                    shortened(self.slip.text(next).trim_start_matches(|c: char| !c.is_ascii_digit()), 60),
                    next + 1,
                ))
            } else {
                self.infix(operator.right, operator.precedence() + 1)
            };
            let Some((right, end)) = right else { break };
            left = match operator.sign {
                '=' if right == "0" => format!("zero?({left})"),
                '=' if self.slip.dialect.has(Feature::Exercises) => self.applied("equal?", &[left, right]),
                '=' => format!("zero?(-({left}, {right}))"),
                '<' => self.applied("less?", &[left, right]),
                '>' => self.applied("greater?", &[left, right]),
                sign => self.applied(&sign.to_string(), &[left, right]),
            };
            next = end;
        }
        Some((left, next))
    }

    fn applied(&self, op: &str, rands: &[String]) -> String {
        match self.slip.dialect.family() {
            Family::Eopl => format!("{op}({})", rands.join(", ")),
            Family::Varlang => format!("({op} {})", rands.join(" ")),
        }
    }

    /// One operand: a call `f(a, b)`, an expression of the dialect, or something in parentheses.
    pub fn operand(&self, start: usize) -> Rewritten {
        let (slip, words) = (self.slip, &self.slip.mismatch.words);
        if !self.window.contains(&start) {
            return None;
        }
        if slip.is(start, Token::Name)
            && slip.is(start + 1, Token::Open)
            && slip.dialect.family() == Family::Eopl
        {
            let is_meant_as_call =
                words[start].range.end == words[start + 1].range.start || start + 1 == slip.at();
            if is_meant_as_call && let Some(call) = self.call(start) {
                return Some(call);
            }
        }
        if let Some(length) = expression_length(slip.source, &words[start..self.window.end], slip.dialect) {
            return Some((slip.typed(start..start + length), start + length));
        }
        if !slip.is(start, Token::Open) {
            return None;
        }
        if self.operator(start + 1).is_some_and(|operator| !operator.glued)
            && !slip.is(start + 2, Token::Open)
        {
            return self.prefix_form(start);
        }
        self.infix(start + 1, 0)
            .filter(|&(_, end)| slip.is(end, Token::Close))
            .map(|(inside, end)| (inside, end + 1))
    }

    /// `f(a, b)` and `f(a)(b)`. Where procedures take one operand, both are curried calls.
    fn call(&self, name: usize) -> Rewritten {
        let (mut call, mut next) = (self.slip.typed(name..name + 1), name + 1);
        while self.slip.is(next, Token::Open) {
            let (rands, end) = self.list(next + 1, |start| self.infix(start, 0))?;
            call = match self.slip.dialect.has(Feature::Nary) || rands.is_empty() {
                true => format!("({})", [vec![call], rands].concat().join(" ")),
                false => rands.iter().fold(call, |rator, rand| format!("({rator} {rand})")),
            };
            next = end;
        }
        Some((call, next))
    }

    /// `(- a b)`
    pub fn prefix_form(&self, open: usize) -> Rewritten {
        let (rands, end) = self.list(open + 2, |start| self.operand(start))?;
        Some((self.applied(self.slip.text(open + 1), &rands), end))
    }

    /// Items up to a `)`, with or without commas.
    fn list(&self, mut next: usize, item: impl Fn(usize) -> Rewritten) -> Option<(Vec<String>, usize)> {
        let mut items = Vec::new();
        while !self.slip.is(next, Token::Close) {
            let (text, end) = item(next)?;
            items.push(text);
            next = end + usize::from(self.slip.is(end, Token::Comma));
        }
        Some((items, next + 1))
    }
}
