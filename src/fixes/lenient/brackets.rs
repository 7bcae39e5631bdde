//! What an opening bracket may start: a call, a group, a block, or one of Lisp's forms.

use super::guesses::Ambiguity;
use super::habit::Habit;
use super::parser::{LenientParser, NodeStart};
use super::spellings::{INFIX, Precedence};
use super::tree::LooseKind;
use crate::syntax::{Feature, Token};

/// One way to read what stands in brackets.
type BracketReading<P> = fn(&mut P, NodeStart) -> Option<()>;

impl LenientParser<'_> {
    /// Takes the first reading of what follows an opening bracket that fits.
    pub fn parenthesised(&mut self) -> Option<()> {
        let (readings, start) = (self.readings_of_a_bracket(), self.mark());
        let fits = |read: BracketReading<Self>| {
            self.attempt(|parser| parser.open().and_then(|()| read(parser, start)))
        };
        readings.into_iter().any(fits).then_some(())
    }

    /// The likeliest comes first.
    fn readings_of_a_bracket(&self) -> [BracketReading<Self>; 5] {
        let (sooner, later): (BracketReading<Self>, BracketReading<Self>) = match self.looks_like_a_group() {
            true => (Self::call_or_group, Self::prefix_form),
            false => (Self::prefix_form, Self::call_or_group),
        };
        match self.next.word(0) {
            "{" => [Self::block, Self::lisp_let, Self::lisp_form, sooner, later],
            _ => [Self::lisp_let, Self::lisp_form, sooner, later, Self::block],
        }
    }

    /// `(-(a, b))` and `(-a)` are likelier groups than Lisp.
    fn looks_like_a_group(&self) -> bool {
        let next = &self.next;
        let has_own_parentheses =
            next.opens(2) && (next.is_glued(2) || next.is_coming(",", 3)) && !self.is_varlang();
        let is_sign = next.word(1) == "-" && next.is_glued(2) && !next.opens(2);
        has_own_parentheses || is_sign
    }

    /// `(- a b)`
    fn prefix_form(&mut self, start: NodeStart) -> Option<()> {
        let infix = INFIX
            .iter()
            .find(|infix| infix.level <= Precedence::Comparison && self.sees_foreign(infix.signs));
        let op = match (self.next.token(0)?, infix) {
            (Token::Primitive(op), _) if op.arity() != Some(0) => {
                self.next.take();
                op.text()
            }
            _ if self.is_varlang() => self.next.take_any(&["dec"]).then_some("dec")?,
            (_, Some(infix)) => self.next.take_any(infix.signs).then_some(infix.op)?,
            _ => self.foreign_primitive()?.text(),
        };
        let first = self.next.here();
        let has_commas = self.items()?;
        // In `(- a + b)` the first operator applies only to `a`, so this is a group.
        if let [only] = self.fields_since(start)[..]
            && matches!(only.kind, LooseKind::Operation(_) | LooseKind::Assignment(_))
            && only.fields().first().is_some_and(|left| left.range.start == first)
        {
            return None;
        }
        let habit = match (self.is_varlang(), self.fields_since(start).len()) {
            (false, _) => Some(Habit::PrefixInParentheses),
            (true, 1) => Some(Habit::Negation),
            _ => has_commas.then_some(Habit::Commas),
        };
        self.finish_operation(start, op, habit)
    }

    fn call_or_group(&mut self, start: NodeStart) -> Option<()> {
        let lisp = self.sees_foreign(&["lambda", "λ"]).then_some(Habit::Lambda);
        let has_commas = self.items()?;
        match self.fields_since(start).len() {
            0 => None,
            1 if lisp.is_some() || self.is_group(start) => {
                self.finish(start, LooseKind::Group, lisp.or(Some(Habit::Grouping)))
            }
            _ if self.is_varlang() => None,
            3.. if self.is_curried() => self.finish_call(start, Some(Habit::SeveralOperands)),
            _ => self.finish_call(start, has_commas.then_some(Habit::Commas)),
        }
    }

    /// Whether the parentheses around one expression are not a call.
    fn is_group(&mut self, start: NodeStart) -> bool {
        let inside = self.fields_since(start)[0];
        match inside.procedure() {
            _ if !self.language.has(Feature::Nary) || !inside.may_be_a_procedure() => true,
            Some((parameters, _)) => {
                !parameters.fields().is_empty() || (self.next.opens(0) && self.next.is_glued(0))
            }
            None => self.guess(Ambiguity::Grouping),
        }
    }
}
