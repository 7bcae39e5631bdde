//! A primitive in front of its operands, with or without its parentheses and commas.

use super::guesses::Ambiguity;
use super::habit::Habit;
use super::parser::ExprPosition::InRow;
use super::parser::{ExprPosition, LenientParser, NodeStart};
use super::spellings::Precedence;
use super::tree::LooseKind;
use crate::syntax::{Primitive, Token};

impl LenientParser<'_> {
    /// The operands of a primitive that stands in front of them.
    pub fn primitive(&mut self, op: Primitive, start: NodeStart, place: ExprPosition) -> Option<()> {
        let mut habit = Some(Habit::BareOperands);
        if op.arity() == Some(0) && op.is_a_form() {
            if !self.attempt(|parser| parser.open().and_then(|()| parser.close())) {
                self.edit(self.mark(), "()", Some(Habit::Missing));
            }
            return self.finish(start, LooseKind::Command, None);
        } else if op.arity() == Some(0) {
            if self.next.is_glued(0) {
                self.drop_any(&["()"]);
            }
            return self.finish(start, LooseKind::Constant, None);
        } else if self.next.opens(0) && (!self.is_varlang() || self.next.is_coming(",", 1)) {
            habit = self.operands_in_parentheses(op)?;
        } else if op == Primitive::Subtract && self.is_varlang() && self.next.token(0) == Some(Token::Number)
        {
            self.next.take();
            return self.finish(start, LooseKind::Constant, None);
        } else if op == Primitive::Subtract && self.next.word(0) == "-" && self.next.is_glued(0) {
            // `--n` is Java's decrement, and no double negative.
            return None;
        } else if op.arity() == Some(1) {
            // `zero? n - 1` tests the difference, but `car l - 1` subtracts from the `car`.
            self.infix(
                if op == Primitive::IsZero { Precedence::Comparison } else { Precedence::Product },
                InRow,
            )?;
        } else {
            self.application(InRow)?;
            if place != InRow && self.starts_operand() {
                self.application(InRow)?;
            }
        }
        let habit = match (op, self.fields_since(start).len()) {
            (Primitive::Subtract, 1) => Some(Habit::Negation),
            _ if self.is_varlang() => Some(Habit::PrefixOutsideParentheses),
            (_, count) if op.arity().is_some_and(|arity| arity != count) => Some(Habit::OperandCount),
            _ => habit,
        };
        self.finish_operation(start, op.text(), habit)
    }

    /// Several items with no comma between them are the operands if their number is right, and
    /// otherwise a call. It gives the habit that they show, if they show one.
    fn operands_in_parentheses(&mut self, op: Primitive) -> Option<Option<Habit>> {
        self.open()?;
        let all = self.mark();
        while !self.next.stops(0) {
            let start = self.mark();
            let count = self.juxtaposed().filter(|&count| count > 0)?;
            let are_operands = start.token == all.token
                && self.next.stops(0)
                && op.arity().is_none_or(|arity| arity == count);
            if count > 1 && are_operands && !self.guess(Ambiguity::BareCall) {
                return self.close().map(|()| Some(Habit::Commas));
            } else if count > 1 {
                self.finish_call(start, Some(Habit::BareCall))?;
            }
            if self.next.closes(1) {
                self.drop_any(&[","]);
            }
            self.next.take_any(&[","]);
        }
        // In `-(5,` the second operand is missing, and nothing is negated.
        let lacks_an_operand = op.arity().is_some_and(|arity| self.fields_since(all).len() < arity);
        (!lacks_an_operand || !self.next.follows(&[","])).then(|| self.close())?.map(|()| None)
    }
}
