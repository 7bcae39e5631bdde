//! Procedures and their parameters, however they are written.

use super::guesses::{Ambiguity, IntendedName};
use super::habit::Habit;
use super::parser::{ExprPosition, LenientParser, NodeStart};
use super::spellings::{ARROWS, LAMBDAS};
use super::tree::LooseKind;
use crate::syntax::{Feature, Token};

impl LenientParser<'_> {
    /// `lambda (n) e`, `λn.e`, `fun n -> e`, `(a, b) => e` and the like.
    pub fn foreign_procedure(&mut self, place: ExprPosition) -> Option<()> {
        let (start, word) = (self.mark(), self.next.word(0));
        if word.starts_with('λ') && !self.guess(Ambiguity::PlainName) {
            self.next.cut(start.byte + 'λ'.len_utf8());
        }
        if self.sees_foreign(LAMBDAS) && !self.guess(Ambiguity::PlainName) {
            self.next.take();
            return self.procedure(start, place, true);
        }
        let has_arrow =
            if self.next.opens(0) { self.next.is_coming("=", 0) } else { self.next.word(1) == "=" };
        // In a `cond`, an arrow follows a test.
        let may_be_a_test = self.language.has(Feature::Cond)
            && (self.next.previous_word() == "cond" || (has_arrow && self.next.is_coming("end", 0)));
        if !has_arrow || may_be_a_test {
            return None;
        }
        let is_in_use = self.is_bound(word);
        self.parameter_list(false)?;
        self.next.sees(&["=>"])?;
        self.after_parameters(start, place, true)?;
        // If there is an `a` already, `a => 1` may be a slip for `a >= 1`.
        let (_, body) = self.nodes.last()?.procedure()?;
        (!is_in_use || self.mentions(body, word)).then_some(())
    }

    /// The rest of a procedure, after its keyword.
    pub fn procedure(&mut self, start: NodeStart, place: ExprPosition, is_foreign: bool) -> Option<()> {
        let has_parentheses = self.next.opens(0);
        (!self.sees_a_named_head(0)).then(|| self.parameter_list(has_parentheses))??;
        self.after_parameters(start, place, is_foreign || !has_parentheses)
    }

    /// Whether `f(n)` comes with a body after it, so that `f` is the name of a procedure and no parameter.
    pub fn sees_a_named_head(&self, ahead: usize) -> bool {
        let next = &self.next;
        let close = ahead
            + 2
            + (ahead + 2..ahead + 40).take_while(|&it| next.is_name(it) || next.word(it) == ",").count();
        next.is_name(ahead)
            && next.opens(ahead + 1)
            && next.closes(close)
            && !next.stops(close + 1)
            && (close == ahead + 3 || next.word(ahead + 3) == ",")
    }

    fn after_parameters(&mut self, start: NodeStart, place: ExprPosition, is_foreign: bool) -> Option<()> {
        // A `proc` gives no type for its result.
        let has_result = self.attempt(|parser| parser.annotation_after(&[":", "->"]));
        let has_arrow = self.next.take_any(ARROWS) || self.next.take_any(&[".", ":", "="]);
        let habit = (is_foreign || has_arrow || has_result).then_some(Habit::Lambda);
        self.finish(start, LooseKind::Head, habit);
        if habit.is_some() && self.next.is_glued(0) {
            self.supply("", None);
        }
        // In `(proc (n) a b)` the `b` is an operand, but in Lisp's `(lambda (n) a b)` it is a statement.
        if is_foreign || place != ExprPosition::InRow || self.next.is_coming(";", 0) {
            self.body(place)
        } else {
            self.expression(place)
        }?;
        self.finish(start, LooseKind::Procedure, None)
    }

    /// `f()` or `(f)`, for a kept procedure that has a parameter only because the dialect asks for one.
    pub fn call_with_no_operand(&mut self) -> Option<()> {
        let (start, is_lisp) = (self.mark(), self.next.take_any(&["("]));
        let name = self.next.word(0);
        let is_meant = self.guesses.names.get(name) == Some(&IntendedName::ProcedureOfNothing);
        (is_meant && self.is_outer(name) && !self.language.has(Feature::Nary)).then(|| self.next.take())?;
        self.next.take_any(if is_lisp { &[")"] } else { &["()"] }).then_some(())?;
        self.edit(start, &format!("({name} 0)"), Some(Habit::NoOperand));
        self.finish(start, LooseKind::Form, None)
    }

    pub fn parameters(&mut self) -> Option<()> {
        self.parameter_list(true)
    }

    /// Names in parentheses, or without them as far as a sign. With neither, there is one. Missing
    /// parentheses and commas are a slip of their own if they are `to_be_mended`.
    fn parameter_list(&mut self, to_be_mended: bool) -> Option<()> {
        let (start, has_parentheses) = (self.mark(), self.open().is_some());
        let is_listed = |ahead: &usize| matches!(self.next.token(*ahead), Some(Token::Name | Token::Comma));
        let length = (0..).take_while(is_listed).count();
        self.next.spend(length)?;
        let is_closed = has_parentheses
            || matches!(self.next.word(length), "." | ":" | "=" | "→" | "↦" | ">")
            || self.next.word(length + 1) == ">";
        let mut commas = 0;
        let most = if is_closed { length } else { length.min(1) };
        for _ in 0..if has_parentheses { usize::MAX } else { most } {
            if self.next.take_any(&[","]) {
                commas += 1;
            } else if !self.attempt(Self::parameter) {
                break;
            }
        }
        let names = self.fields_since(start).len();
        if has_parentheses {
            self.close()?;
        } else if names == 0 && self.next.word(0) != ":" {
            return None;
        }
        let is_right = has_parentheses && commas == names.saturating_sub(1);
        self.finish(start, LooseKind::Parameters, (to_be_mended && !is_right).then_some(Habit::Parameters))
    }
}
