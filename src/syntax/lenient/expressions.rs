//! Operators, calls and parentheses, however they are written.

use std::ops::Range;

use self::Company::{Alone, InSequence};
use super::draft::{Doubt, Draft, Meant, Read};
use super::habit::Habit;
use crate::markup::nearest;
use crate::stack::deeper;
use crate::syntax::{Feature, Keyword, MINUS_SIGNS, Primitive, Token};

/// Whether an expression stands among others with only spaces between them, as in `(f -1 2)`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Company {
    Alone,
    InSequence,
}

impl Draft<'_> {
    pub(super) fn expression(&mut self, company: Company) -> Read {
        self.infix(0, company)
    }

    /// Precedence climbing.
    fn infix(&mut self, loosest: u8, company: Company) -> Read {
        self.spend(10)?;
        let mut left = deeper(|| self.application(company))?;
        while let Some((sign, precedence)) =
            self.operator(company).filter(|&(_, precedence)| precedence >= loosest)
        {
            if self.token(0) == Some(Token::Number) {
                self.split(self.word(0).chars().next()?.len_utf8());
            }
            let habit = if self.is_inside_a_name() { Habit::HyphenatedName } else { Habit::Infix };
            self.take_any(&["=="]).or_else(|| self.take());
            let right = self.infix(precedence + 1, company)?;
            let text = self.applied(sign, &self.texts(&[left.clone(), right]))?;
            left = self.rewrite(self.since(left.start), text, habit);
        }
        Some(left)
    }

    /// The infix operator that comes next, and its precedence.
    fn operator(&mut self, company: Company) -> Option<(&'static str, u8)> {
        let is_signed = self.token(0) == Some(Token::Number) && self.word(0).starts_with(MINUS_SIGNS);
        let starts_application =
            self.opens(1) && (self.is_glued(1) || company == InSequence) && self.is_coming(",", 2);
        match self.word(0) {
            _ if self.sees(&["=>", "==>", "->"]).is_some() || (starts_application && !is_signed) => None,
            word if is_signed || word == "-" => {
                let is_sign = company == InSequence && !self.is_glued(0) && (is_signed || self.is_glued(1));
                (!is_sign || self.guess(Doubt::Minus)).then_some(("-", 1))
            }
            "+" => Some(("+", 1)),
            "*" | "×" => Some(("*", 2)),
            "/" | "÷" => Some(("/", 2)),
            _ => self.sees(&["=", "<", ">"]).map(|sign| (sign, 0)),
        }
    }

    /// A primitive on some operands in the dialect's own syntax, unless their number cannot be right.
    fn applied(&self, op: &str, rands: &[String]) -> Read<String> {
        let is_arithmetic = matches!(op, "+" | "-" | "*" | "/");
        Some(match (op, rands) {
            ("-", [digits]) if digits.bytes().all(|byte| byte.is_ascii_digit()) => format!("-{digits}"),
            ("-", [rand]) => self.applied(op, &["0".into(), rand.clone()])?,
            (_, [_, _, ..]) if self.is_varlang() => format!("({op} {})", rands.join(" ")),
            (_, [earlier @ .., _, last]) if is_arithmetic && !earlier.is_empty() => {
                let left = deeper(|| self.applied(op, &rands[..rands.len() - 1]))?;
                self.spend(left.len())?;
                format!("{op}({left}, {last})")
            }
            ("=", [rand, zero]) if zero == "0" => format!("zero?({rand})"),
            ("=", _) if self.language.has(Feature::Exercises) => self.applied("equal?", rands)?,
            ("=", [_, _]) => format!("zero?({})", self.applied("-", rands)?),
            ("<", _) => self.applied("less?", rands)?,
            (">", _) => self.applied("greater?", rands)?,
            _ if Primitive::spelt(op)?.arity().is_some_and(|arity| arity != rands.len()) => return None,
            _ => format!("{op}({})", rands.join(", ")),
        })
    }

    /// A call in the dialect's own syntax, given the operator and the operands.
    fn called(&mut self, parts: &[Range<usize>]) -> String {
        let texts = self.texts(parts);
        if texts.len() > 2 && self.is_curried() {
            return format!("{}{} {})", "(".repeat(texts.len() - 1), texts[0], texts[1..].join(") "));
        }
        format!("({})", texts.join(" "))
    }

    fn is_curried(&mut self) -> bool {
        !self.language.has(Feature::Nary) || self.guess(Doubt::Currying)
    }

    /// An operand, and any calls of it that are written `f(a, b)` or `f a b`.
    pub(super) fn application(&mut self, company: Company) -> Read {
        // The body of a `let` and the like has taken any operands that are meant for it.
        let has_a_body = matches!(self.token(0), Some(Token::Keyword(keyword)) if keyword != Keyword::Cond);
        let mut head = self.operand(company)?;
        let may_be_called =
            |draft: &Self, head: &Range<usize>| !draft.is_varlang() && may_be_a_procedure(&draft.text(head));
        while self.word(0) == "("
            && (self.is_glued(0) || (!has_a_body && self.is_coming(",", 1)))
            && may_be_called(self, &head)
        {
            let Some(rands) = self.attempt(Self::arguments) else { break };
            let text = self.called(&[vec![head.clone()], rands].concat());
            head = self.rewrite(self.since(head.start), text, Habit::CallWithParentheses);
        }
        if company == Alone
            && self.starts_operand()
            && may_be_called(self, &head)
            && self.guess(Doubt::BareCall)
        {
            let mut parts = vec![head.clone()];
            while self.starts_operand() {
                parts.push(self.application(InSequence)?);
            }
            let text = self.called(&parts);
            head = self.rewrite(self.since(head.start), text, Habit::BareCall);
        }
        Some(head)
    }

    /// `(a, b)`
    fn arguments(&mut self) -> Read<Vec<Range<usize>>> {
        let start = self.here();
        self.open()?;
        let mut rands = Vec::new();
        while !self.is_at_close() && (rands.is_empty() || self.take_any(&[","]).is_some()) {
            rands.push(self.expression(Alone)?);
        }
        self.close(start).map(|()| rands)
    }

    fn starts_operand(&self) -> bool {
        match self.token(0) {
            Some(Token::Name) => self.word(1) != "=" && !matches!(self.word(0), "end" | "and"),
            Some(Token::Number) => !self.word(0).starts_with(MINUS_SIGNS),
            Some(Token::Primitive(op)) => op.arity() != Some(2) || (self.opens(1) && self.is_coming(",", 2)),
            token => matches!(token, Some(Token::Open | Token::Keyword(Keyword::Proc))),
        }
    }

    fn operand(&mut self, company: Company) -> Read {
        let start = self.here();
        if let Some(procedure) = self.attempt(|draft| draft.foreign_procedure(company)) {
            return Some(procedure);
        }
        if self.language.has(Feature::Assignment)
            && let Some(assignment) = self.attempt(|draft| draft.bare_assignment(company))
        {
            return Some(assignment);
        }
        if let Some(literal) = self.take_any(&["#t", "#f"]) {
            let text = if self.text(&literal).starts_with("#t") { "zero?(0)" } else { "zero?(1)" };
            return Some(self.rewrite(literal, text.into(), Habit::Boolean));
        }
        match self.token(0)? {
            Token::Number | Token::Address => self.take(),
            Token::Name => self.name(company),
            _ if self.opens(0) => self.parenthesised(),
            reserved => {
                self.take();
                self.construct(reserved, start, company)
            }
        }
    }

    /// The rest of what a keyword or a primitive starts.
    fn construct(&mut self, first: Token, start: usize, company: Company) -> Read {
        match first {
            Token::Primitive(op) => self.primitive(op, start, company),
            Token::Keyword(keyword) => self.keyword_form(keyword, start, company),
            _ => None,
        }
    }

    fn name(&mut self, company: Company) -> Read {
        let (start, name) = (self.here(), self.word(0));
        match self.meant(name) {
            Some(&Meant::Subtraction(hyphen)) => {
                self.split_at_hyphens(hyphen);
                return self.take();
            }
            Some(Meant::Other(text, habit)) => {
                return self.take().map(|range| self.rewrite(range, text.clone(), *habit));
            }
            _ if name == "return" && self.drop_any(&["return"]) => {
                let value = self.expression(company)?;
                return Some(start..value.end);
            }
            _ => {}
        }
        let as_keyword = |draft: &mut Self| {
            let (spelling, token) = draft.keyword_for(name)?;
            let habit = if name.eq_ignore_ascii_case(spelling) { Habit::Capitals } else { Habit::Misspelt };
            let range = draft.take()?;
            draft.rewrite(range, spelling.into(), habit);
            draft.construct(token, start, company)
        };
        self.attempt(as_keyword).or_else(|| self.take())
    }

    /// The reserved word that a name is taken for.
    fn keyword_for(&mut self, name: &str) -> Option<(&'static str, Token)> {
        let like = |name| nearest(name, self.language.reserved().map(|(spelling, _)| spelling));
        let spelling =
            like(name).or_else(|| like(name.strip_prefix("is")?.trim_start_matches(['-', '_'])))?;
        let is_meant = if name.eq_ignore_ascii_case(spelling) {
            !self.guess(Doubt::PlainName)
        } else {
            self.guess(Doubt::Misspelling)
        };
        self.language.reserved().find(|&(other, _)| is_meant && other == spelling)
    }

    /// The operands of a primitive that stands in front of them.
    fn primitive(&mut self, op: Primitive, start: usize, company: Company) -> Read {
        if op.arity() == Some(0) {
            if self.is_glued(0) {
                self.drop_any(&["()"]);
            }
            return Some(self.since(start));
        }
        let (rands, habit) = match (self.opens(0), op) {
            (true, _) if !self.is_varlang() || self.is_coming(",", 1) => self.operands_in_parentheses(op)?,
            (_, Primitive::Subtract) if self.is_varlang() && self.token(0) == Some(Token::Number) => {
                return Some(start..self.take()?.end);
            }
            _ if op.arity() == Some(1) => (vec![self.infix(1, InSequence)?], Some(Habit::BareOperands)),
            _ => {
                let mut rands = vec![self.application(InSequence)?];
                if company == Alone && self.starts_operand() {
                    rands.push(self.application(InSequence)?);
                }
                (rands, Some(Habit::BareOperands))
            }
        };
        let text = self.applied(op.text(), &self.texts(&rands))?;
        let habit = match (op, rands.len()) {
            (Primitive::Subtract, 1) => Some(Habit::Negation),
            _ if self.is_varlang() => Some(Habit::PrefixOutsideParentheses),
            (_, count) if op.arity().is_some_and(|arity| arity != count) => Some(Habit::OperandCount),
            _ => habit,
        };
        Some(habit.map_or(self.since(start), |habit| self.rewrite(self.since(start), text, habit)))
    }

    /// Several items with no comma between them are the operands if their number is right, and
    /// otherwise a call.
    fn operands_in_parentheses(&mut self, op: Primitive) -> Read<(Vec<Range<usize>>, Option<Habit>)> {
        let start = self.here();
        self.open()?;
        let mut rands = Vec::new();
        while !self.is_at_close() {
            let items = self.sequence()?;
            let are_operands =
                rands.is_empty() && self.is_at_close() && op.arity().is_none_or(|arity| arity == items.len());
            match &items[..] {
                [item] => rands.push(item.clone()),
                [_, ..] if are_operands && !self.guess(Doubt::BareCall) => {
                    return self.close(start).map(|()| (items, Some(Habit::Commas)));
                }
                [first, ..] => {
                    let text = self.called(&items);
                    rands.push(self.rewrite(self.since(first.start), text, Habit::BareCall));
                }
                [] => return None,
            }
            if self.word(0) == "," && self.closes(1) {
                self.drop_any(&[","]);
            }
            self.take_any(&[","]);
        }
        self.close(start).map(|()| (rands, None))
    }

    /// Expressions up to a comma or a closing parenthesis.
    fn sequence(&mut self) -> Read<Vec<Range<usize>>> {
        let mut items = Vec::new();
        while !self.is_at_close() && self.word(0) != "," {
            items.push(self.expression(InSequence)?);
        }
        Some(items)
    }

    /// The items up to a closing parenthesis, and whether there were commas between them.
    fn items(&mut self, start: usize) -> Read<(Vec<Range<usize>>, bool)> {
        let (mut items, mut has_commas) = (self.sequence()?, false);
        while self.take_any(&[","]).is_some() {
            has_commas = true;
            items.extend(self.sequence()?);
        }
        self.close(start).map(|()| (items, has_commas))
    }

    fn parenthesised(&mut self) -> Read {
        let start = self.here();
        self.open()?;
        if let Some(form) = self.attempt(|draft| draft.lisp_form(start)) {
            return Some(form);
        }
        let has_own_parentheses =
            self.opens(1) && (self.is_glued(1) || self.is_coming(",", 2)) && !self.is_varlang();
        let is_sign = self.word(0) == "-" && self.is_glued(1) && !self.opens(1);
        let (likelier, other): (Reader<Self>, Reader<Self>) = match has_own_parentheses || is_sign {
            true => (Self::call_or_group, Self::prefix_form),
            false => (Self::prefix_form, Self::call_or_group),
        };
        self.attempt(|draft| likelier(draft, start)).or_else(|| other(self, start))
    }

    /// `(- a b)`
    fn prefix_form(&mut self, start: usize) -> Read {
        let op = match self.token(0)? {
            Token::Primitive(op) if op.arity() != Some(0) => op.text(),
            _ if self.is_varlang() => self.sees(&["dec"])?,
            _ => self.sees(&["=", "<", ">"])?,
        };
        self.take();
        let (rands, has_commas) = self.items(start)?;
        let text = self.applied(op, &self.texts(&rands))?;
        let habit = match (self.is_varlang(), rands.len()) {
            (false, _) => Habit::PrefixInParentheses,
            (true, 1) => Habit::Negation,
            _ if has_commas => Habit::Commas,
            _ => return Some(self.since(start)),
        };
        Some(self.rewrite(self.since(start), text, habit))
    }

    fn call_or_group(&mut self, start: usize) -> Read {
        let lisp = match self.word(0) {
            "lambda" | "λ" => Some(Habit::Lambda),
            "if" if !self.is_coming("then", 0) => Some(Habit::ForeignForm),
            _ => None,
        };
        let (items, has_commas) = self.items(start)?;
        let (text, habit) = match &items[..] {
            [] => return None,
            [item] if let Some(habit) = lisp => (self.text(item), habit),
            [item] if self.is_group(&self.text(item)) => (self.text(item), Habit::Grouping),
            _ if self.is_varlang() => return None,
            [_, _, _, ..] if self.is_curried() => (self.called(&items), Habit::SeveralOperands),
            _ if has_commas => (self.called(&items), Habit::Commas),
            _ => return Some(self.since(start)),
        };
        Some(self.rewrite(self.since(start), text, habit))
    }

    /// Whether parentheses around some text alone are not a call.
    fn is_group(&mut self, text: &str) -> bool {
        match text.strip_prefix("proc").map(str::trim_start).and_then(|rest| rest.strip_prefix('(')) {
            _ if !self.language.has(Feature::Nary) || !may_be_a_procedure(text) => true,
            Some(params) => !params.trim_start().starts_with(')') || (self.opens(0) && self.is_glued(0)),
            None => self.guess(Doubt::Grouping),
        }
    }
}

type Reader<D> = fn(&mut D, usize) -> Read;

/// Whether the value of some mended text could be a procedure, by how the text starts.
fn may_be_a_procedure(text: &str) -> bool {
    let head = text.split(['(', ' ']).next().unwrap_or_default();
    match Primitive::spelt(head) {
        Some(op) if text.len() > head.len() => op.may_give_a_procedure(),
        _ => !head.starts_with(|c: char| c.is_ascii_digit() || MINUS_SIGNS.contains(&c)),
    }
}
