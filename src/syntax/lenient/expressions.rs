//! Operators, calls and parentheses, however they are written.

use super::guesses::{Doubt, Meant};
use super::habit::Habit;
use super::parser::Place::{Alone, InRow};
use super::parser::{Mark, Parser, Place};
use super::spellings::INFIX;
use super::tree::{Kind, Node};
use crate::markup::nearest;
use crate::stack::deeper;
use crate::syntax::{Feature, Keyword, MINUS_SIGNS, Primitive, Token};

impl Parser<'_> {
    pub fn expression(&mut self, place: Place) -> Option<()> {
        self.infix(0, place)
    }

    /// An operand, and every operator after it that binds at least so tightly.
    fn infix(&mut self, loosest: u8, place: Place) -> Option<()> {
        self.next.spend(10)?;
        let start = self.mark();
        self.application(place)?;
        while let Some((sign, op, precedence)) = self.operator(place).filter(|row| row.2 >= loosest) {
            // The `-` of `x -1` is lexed as part of the number.
            self.next.cut(self.next.source.ceil_char_boundary(self.next.here() + 1));
            let habit = if self.next.is_inside_a_name() { Habit::HyphenatedName } else { Habit::Infix };
            self.next.take_any(&[sign]);
            self.infix(precedence + 1, place)?;
            self.finish_operation(start, op, Some(habit))?;
        }
        Some(())
    }

    /// The row of the infix operator that comes next.
    fn operator(&mut self, place: Place) -> Option<(&'static str, &'static str, u8)> {
        let next = &self.next;
        let is_signed = next.token(0) == Some(Token::Number) && next.word(0).starts_with(MINUS_SIGNS);
        let row =
            *INFIX.iter().find(|row| if is_signed { row.0 == "-" } else { next.sees(&[row.0]).is_some() })?;
        let is_prefix =
            !is_signed && next.opens(1) && (next.is_glued(1) || place == InRow) && next.is_coming(",", 2);
        if is_prefix || next.sees(&["=>", "==>", "->"]).is_some() {
            return None;
        }
        let is_sign = row.0 == "-" && place == InRow && !next.is_glued(0) && (is_signed || next.is_glued(1));
        (!is_sign || self.guess(Doubt::Minus)).then_some(row)
    }

    /// The fields since a mark are the operands, unless their number cannot be right.
    fn finish_operation(&mut self, start: Mark, op: &'static str, habit: Option<Habit>) -> Option<()> {
        let fits = match (op, self.fields_since(start).len()) {
            ("-", 1) | ("+" | "-" | "*" | "/", 2..) => true,
            (_, count) => {
                Primitive::spelt(op).map_or(Some(2), Primitive::arity).is_none_or(|arity| arity == count)
            }
        };
        if fits { self.finish(start, Kind::Operation(op), habit) } else { None }
    }

    /// The fields since a mark are an operator and its operands.
    fn finish_call(&mut self, start: Mark, habit: Option<Habit>) -> Option<()> {
        let is_curried = self.fields_since(start).len() > 2 && self.is_curried();
        self.finish(start, Kind::Call { is_curried }, habit)
    }

    fn is_curried(&mut self) -> bool {
        !self.language.has(Feature::Nary) || self.guess(Doubt::Currying)
    }

    /// An operand, and any calls of it that are written `f(a, b)` or `f a b`.
    pub fn application(&mut self, place: Place) -> Option<()> {
        let (start, has_keyword) = (self.mark(), matches!(self.next.token(0), Some(Token::Keyword(_))));
        deeper(|| self.operand(place))?;
        // The body of a `let` and the like has taken any operands that are meant for it.
        let has_a_body = has_keyword && self.next.previous_word() != "end";
        if self.is_varlang() || !self.nodes.last().is_some_and(Node::may_be_a_procedure) {
            return Some(());
        }
        while self.next.word(0) == "("
            && (self.next.is_glued(0) || (!has_a_body && self.next.is_coming(",", 1)))
            && self.attempt(Self::arguments)
        {
            self.finish_call(start, Some(Habit::CallWithParentheses));
        }
        if place == Alone && self.starts_operand() && self.guess(Doubt::BareCall) {
            while self.starts_operand() {
                self.application(InRow)?;
            }
            self.finish_call(start, Some(Habit::BareCall));
        }
        Some(())
    }

    /// `(a, b)`
    fn arguments(&mut self) -> Option<()> {
        self.open()?;
        let first = self.next.at;
        while !self.next.stops(0) && (self.next.at == first || self.next.take_any(&[","])) {
            deeper(|| self.expression(Alone))?;
        }
        self.close()
    }

    fn starts_operand(&self) -> bool {
        let next = &self.next;
        match next.token(0) {
            Some(Token::Name) => next.word(1) != "=" && !matches!(next.word(0), "end" | "and"),
            Some(Token::Number) => !next.word(0).starts_with(MINUS_SIGNS),
            Some(Token::Primitive(op)) => op.arity() != Some(2) || (next.opens(1) && next.is_coming(",", 2)),
            token => matches!(token, Some(Token::Open | Token::Keyword(Keyword::Proc))),
        }
    }

    fn operand(&mut self, place: Place) -> Option<()> {
        let start = self.mark();
        if self.attempt(|parser| parser.foreign_procedure(place))
            || (self.language.has(Feature::Assignment)
                && self.attempt(|parser| parser.bare_assignment(place)))
        {
            return Some(());
        }
        if self.replace_any(&["#t"], "zero?(0)", Habit::Boolean)
            || self.replace_any(&["#f"], "zero?(1)", Habit::Boolean)
        {
            return self.finish(start, Kind::Constant, None);
        }
        match self.next.token(0)? {
            Token::Number => self.leaf(Kind::Constant),
            Token::Address => self.leaf(Kind::Name),
            Token::Name => self.name(place),
            _ if self.next.opens(0) => self.parenthesised(),
            reserved => {
                self.next.take();
                self.construct(reserved, start, place)
            }
        }
    }

    /// The rest of what a keyword or a primitive starts.
    fn construct(&mut self, first: Token, start: Mark, place: Place) -> Option<()> {
        use Keyword::{Let, LetStar, Letrec, Proc};
        match first {
            Token::Primitive(op) => self.primitive(op, start, place),
            Token::Keyword(keyword @ (Let | LetStar | Letrec)) => self.let_form(keyword, start, place),
            Token::Keyword(Proc) => self.procedure(start, place, false),
            Token::Keyword(keyword) => self.form(keyword.text(), start, place),
            _ => None,
        }
    }

    fn name(&mut self, place: Place) -> Option<()> {
        let (start, name) = (self.mark(), self.next.word(0));
        match self.guesses.names.get(name) {
            Some(&Meant::Subtraction(first)) => {
                for (hyphen, _) in name.match_indices('-').filter(|&(hyphen, _)| hyphen >= first) {
                    self.next.spend(name.len())?;
                    self.next.cut(start.byte + hyphen);
                    self.next.cut(start.byte + hyphen + 1);
                }
                self.leaf(Kind::Name)
            }
            Some(Meant::Other(text, habit)) => {
                self.replace(text, *habit);
                self.finish(start, if *habit == Habit::Boolean { Kind::Constant } else { Kind::Name }, None)
            }
            _ if self.drop_any(&["return"]) => {
                self.expression(place)?;
                self.finish(start, Kind::Group, None)
            }
            _ if self.attempt(|parser| parser.misspelt_construct(place)) => Some(()),
            _ => self.leaf(Kind::Name),
        }
    }

    fn misspelt_construct(&mut self, place: Place) -> Option<()> {
        let (start, name, language) = (self.mark(), self.next.word(0), self.language);
        let like = |name| nearest(name, language.reserved().map(|(spelling, _)| spelling));
        let spelling =
            like(name).or_else(|| like(name.strip_prefix("is")?.trim_start_matches(['-', '_'])))?;
        let habit = Habit::of_misspelling(name, spelling);
        let is_meant = if habit == Habit::Capitals {
            !self.guess(Doubt::PlainName)
        } else {
            self.guess(Doubt::Misspelling)
        };
        let (_, token) = language.reserved().find(|&(other, _)| is_meant && other == spelling)?;
        self.replace(spelling, habit);
        self.construct(token, start, place)
    }

    /// The operands of a primitive that stands in front of them.
    fn primitive(&mut self, op: Primitive, start: Mark, place: Place) -> Option<()> {
        let mut habit = Some(Habit::BareOperands);
        if op.arity() == Some(0) {
            if self.next.is_glued(0) {
                self.drop_any(&["()"]);
            }
            return self.finish(start, Kind::Constant, None);
        } else if self.next.opens(0) && (!self.is_varlang() || self.next.is_coming(",", 1)) {
            habit = self.operands_in_parentheses(op)?;
        } else if op == Primitive::Subtract && self.is_varlang() && self.next.token(0) == Some(Token::Number)
        {
            self.next.take();
            return self.finish(start, Kind::Constant, None);
        } else if op.arity() == Some(1) {
            self.infix(1, InRow)?;
        } else {
            self.application(InRow)?;
            if place == Alone && self.starts_operand() {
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
        let first = self.next.at;
        while !self.next.stops(0) {
            let start = self.mark();
            let count = self.row().filter(|&count| count > 0)?;
            let are_operands =
                start.token == first && self.next.stops(0) && op.arity().is_none_or(|arity| arity == count);
            if count > 1 && are_operands && !self.guess(Doubt::BareCall) {
                return self.close().map(|()| Some(Habit::Commas));
            } else if count > 1 {
                self.finish_call(start, Some(Habit::BareCall));
            }
            if self.next.closes(1) {
                self.drop_any(&[","]);
            }
            self.next.take_any(&[","]);
        }
        self.close().map(|()| None)
    }

    /// Expressions up to a comma or a closing parenthesis. It gives their number.
    fn row(&mut self) -> Option<usize> {
        let mut count = 0;
        while !self.next.stops(0) && self.next.word(0) != "," {
            self.expression(InRow)?;
            count += 1;
        }
        Some(count)
    }

    /// The items up to a closing parenthesis. It tells whether there were commas between them.
    fn items(&mut self) -> Option<bool> {
        let mut has_commas = false;
        self.row()?;
        while self.next.take_any(&[","]) {
            has_commas = true;
            self.row()?;
        }
        self.close().map(|()| has_commas)
    }

    fn parenthesised(&mut self) -> Option<()> {
        let next = &self.next;
        let has_own_parentheses =
            next.opens(2) && (next.is_glued(2) || next.is_coming(",", 3)) && !self.is_varlang();
        let is_sign = next.word(1) == "-" && next.is_glued(2) && !next.opens(2);
        let mut readings = [Self::lisp_let, Self::lisp_form, Self::prefix_form, Self::call_or_group];
        // `(-(a, b))` and `(-a)` are likelier groups than Lisp.
        if has_own_parentheses || is_sign {
            readings.swap(2, 3);
        }
        let start = self.mark();
        let fits = |read: fn(&mut Self, Mark) -> Option<()>| {
            self.attempt(|parser| parser.open().and_then(|()| read(parser, start)))
        };
        readings.into_iter().any(fits).then_some(())
    }

    /// `(- a b)`
    fn prefix_form(&mut self, start: Mark) -> Option<()> {
        let op = match self.next.token(0)? {
            Token::Primitive(op) if op.arity() != Some(0) => op.text(),
            _ if self.is_varlang() => self.next.sees(&["dec"])?,
            _ => self.next.sees(&["=", "<", ">"])?,
        };
        self.next.take();
        let has_commas = self.items()?;
        let habit = match (self.is_varlang(), self.fields_since(start).len()) {
            (false, _) => Some(Habit::PrefixInParentheses),
            (true, 1) => Some(Habit::Negation),
            _ => has_commas.then_some(Habit::Commas),
        };
        self.finish_operation(start, op, habit)
    }

    fn call_or_group(&mut self, start: Mark) -> Option<()> {
        let lisp = match self.next.word(0) {
            "lambda" | "λ" => Some(Habit::Lambda),
            "if" if !self.next.is_coming("then", 0) => Some(Habit::ForeignForm),
            _ => None,
        };
        let has_commas = self.items()?;
        match self.fields_since(start).len() {
            0 => None,
            1 if lisp.is_some() || self.is_group(start) => {
                self.finish(start, Kind::Group, lisp.or(Some(Habit::Grouping)))
            }
            _ if self.is_varlang() => None,
            3.. if self.is_curried() => self.finish_call(start, Some(Habit::SeveralOperands)),
            _ => self.finish_call(start, has_commas.then_some(Habit::Commas)),
        }
    }

    /// Whether the parentheses around one expression are not a call.
    fn is_group(&mut self, start: Mark) -> bool {
        let inside = self.fields_since(start)[0];
        match inside.procedure() {
            _ if !self.language.has(Feature::Nary) || !inside.may_be_a_procedure() => true,
            Some((parameters, _)) => {
                !parameters.fields().is_empty() || (self.next.opens(0) && self.next.is_glued(0))
            }
            None => self.guess(Doubt::Grouping),
        }
    }
}
