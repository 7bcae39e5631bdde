//! Operators, operands and calls, however they are written.

use super::guesses::{Ambiguity, IntendedName};
use super::habit::Habit;
use super::parser::ExprPosition::{Alone, InRow};
use super::parser::{ExprPosition, LenientParser, NodeStart, is_typo_for};
use super::spellings::{
    INFIX, Infix, NOT_INFIX, ON_THREADS, OPPOSITES, PRIMITIVES, Precedence, is_foreign_word,
};
use super::tree::{LooseKind, LooseNode};
use crate::markup::nearest;
use crate::stack::deeper;
use crate::syntax::{Feature, Keyword, MINUS_SIGNS, Primitive, Token};

/// The habit that an operator shows wherever it stands, if no dialect has it.
fn lacking(op: &str) -> Option<Habit> {
    match op {
        "not" | "and" | "or" => Some(Habit::Logic),
        _ => OPPOSITES.iter().any(|&(sign, _)| sign == op).then_some(Habit::Comparison),
    }
}

impl LenientParser<'_> {
    pub fn expression(&mut self, place: ExprPosition) -> Option<()> {
        let start = self.mark();
        self.infix(Precedence::Start, place)?;
        if self.next.word(0) == "if"
            && !self.next.starts_line()
            && self.attempt(|parser| parser.rest_of_conditional(place))
        {
            self.finish(start, LooseKind::Conditional, Some(Habit::Conditional))?;
        }
        Some(())
    }

    /// The `if test else b` of Python's `a if test else b`.
    fn rest_of_conditional(&mut self, place: ExprPosition) -> Option<()> {
        (!self.is_varlang() && self.next.take_any(&["if"])).then_some(())?;
        deeper(|| self.infix(Precedence::Start, Alone))?;
        self.next.take_any(&["else"]).then(|| deeper(|| self.expression(place.of_last_field())))?
    }

    /// An operand, and every operator after it that binds more tightly than the one before it.
    pub fn infix(&mut self, before: Precedence, place: ExprPosition) -> Option<()> {
        self.next.spend(10)?;
        let (start, starts_a_body) = (self.mark(), self.next.follows(&["in", "then", "else", ")", "="]));
        if before != Precedence::Start || place == ExprPosition::Target {
            self.application(place)?;
        } else if self.assignment_or_application(place)? {
            return Some(());
        }
        let mut previous = before;
        while let Some(Infix { signs, op, level }) = self.operator(place).filter(|infix| infix.level > before)
        {
            // `a < b < c` means one thing in Python and another in Java.
            if level == Precedence::Comparison && previous == level {
                return None;
            }
            let may_assign = starts_a_body
                && self.next.at == start.token + 1
                && self.next.follows_a_name()
                && self.next.sees(&["==", "="]) == Some("=");
            let habit = match () {
                _ if may_assign => Habit::EqualsSign,
                _ if self.next.is_inside_a_name() => Habit::HyphenatedName,
                _ => Habit::Infix,
            };
            self.next.take_any(signs);
            self.infix(level, place)?;
            self.finish_operation(start, op, Some(habit))?;
            previous = level;
        }
        Some(())
    }

    fn operator(&mut self, place: ExprPosition) -> Option<Infix> {
        let next = &self.next;
        let infix = *INFIX.iter().find(|infix| self.sees_foreign(infix.signs))?;
        if place == ExprPosition::Target && infix.level == Precedence::Comparison {
            return None;
        }
        let is_signed = next.token(0) == Some(Token::Number);
        let is_prefix =
            !is_signed && next.opens(1) && (next.is_glued(1) || place == InRow) && next.is_coming(",", 2);
        // In `let a = 1 and b = 2`, it parts two bindings.
        let parts_bindings = || {
            let name_or_list =
                |ahead: &usize| next.is_name(*ahead) || matches!(next.word(*ahead), "(" | "," | ")");
            let after = 1 + (1..20).take_while(name_or_list).count();
            next.is_name(1) && next.word(after) == "=" && next.word(after + 1) != "="
        };
        if is_prefix
            || next.sees(NOT_INFIX).is_some()
            || (next.word(0) == "and" && place == ExprPosition::Last && parts_bindings())
        {
            return None;
        }
        let is_sign =
            infix.op == "-" && place == InRow && !next.is_glued(0) && (is_signed || next.is_glued(1));
        (!is_sign || self.guess(Ambiguity::Minus)).then_some(infix)
    }

    /// The fields since a mark are the operands, unless their number cannot be right.
    pub fn finish_operation(
        &mut self,
        start: NodeStart,
        op: &'static str,
        habit: Option<Habit>,
    ) -> Option<()> {
        let fits = match (op, self.fields_since(start).len()) {
            // Only numbers can be compared.
            ("==" | "!=", _) if self.fields_since(start).iter().any(|operand| operand.is_test()) => false,
            ("-" | "not", 1) | ("+" | "-" | "*" | "/" | "and" | "or", 2..) => true,
            (_, count) => {
                Primitive::spelt(op).map_or(Some(2), Primitive::arity).is_none_or(|arity| arity == count)
            }
        };
        if fits { self.finish(start, LooseKind::Operation(op), lacking(op).or(habit)) } else { None }
    }

    /// The fields since a mark are an operator and its operands.
    pub fn finish_call(&mut self, start: NodeStart, habit: Option<Habit>) -> Option<()> {
        // `(1, 2)` is no call, whatever it is.
        (habit.is_none() || self.fields_since(start)[0].may_be_a_procedure()).then_some(())?;
        let is_curried = self.fields_since(start).len() > 2 && self.is_curried();
        self.finish(start, LooseKind::Call { is_curried }, habit)
    }

    pub fn is_curried(&mut self) -> bool {
        !self.language.has(Feature::Nary) || self.guess(Ambiguity::Currying)
    }

    /// An operand, and any calls of it that are written `f(a, b)` or `f a b`.
    pub fn application(&mut self, place: ExprPosition) -> Option<()> {
        let (start, has_keyword) = (self.mark(), matches!(self.next.token(0), Some(Token::Keyword(_))));
        deeper(|| self.operand(place))?;
        // The body of a `let` and the like has taken any operands that are meant for it.
        let has_a_body = has_keyword && self.next.previous_word() != "end";
        if self.is_varlang() || !self.nodes.last().is_some_and(LooseNode::may_be_a_procedure) {
            return Some(());
        }
        while self.next.word(0) == "("
            && (self.next.is_glued(0) || (!has_a_body && self.next.is_coming(",", 1)))
            && self.attempt(Self::arguments)
        {
            self.finish_call(start, Some(Habit::CallWithParentheses))?;
        }
        // A line that starts in the margin ends a definition.
        let goes_on = |parser: &Self| {
            parser.starts_operand()
                && !(place == ExprPosition::Last && parser.next.source[..parser.next.here()].ends_with('\n'))
        };
        let is_negative = self.next.token(0) == Some(Token::Number)
            && self.next.word(0).starts_with(MINUS_SIGNS)
            && !self.next.is_glued(0)
            && !self.next.starts_line();
        if place != InRow
            && ((is_negative && self.guess(Ambiguity::NegativeOperand))
                || (goes_on(self) && self.guess(Ambiguity::BareCall)))
        {
            self.application(InRow)?;
            while goes_on(self) {
                self.application(InRow)?;
            }
            self.finish_call(start, Some(Habit::BareCall))?;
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

    pub fn starts_operand(&self) -> bool {
        let next = &self.next;
        match next.token(0) {
            _ if INFIX
                .iter()
                .any(|infix| infix.level <= Precedence::Comparison && self.sees_foreign(infix.signs)) =>
            {
                false
            }
            _ if next.word(0) == "!" => true,
            Some(Token::Name) => {
                (next.word(1) != "=" || next.word(2) == "=")
                    && next.word(0) != "end"
                    && !self.sees_foreign(&["return", "val", "fun"])
            }
            Some(Token::Number) => !next.word(0).starts_with(MINUS_SIGNS),
            Some(Token::Primitive(op)) => op.arity() != Some(2) || (next.opens(1) && next.is_coming(",", 2)),
            token => matches!(token, Some(Token::Open | Token::Keyword(Keyword::Proc))),
        }
    }

    fn operand(&mut self, place: ExprPosition) -> Option<()> {
        let start = self.mark();
        if self.attempt(|parser| parser.foreign_procedure(place))
            || self.attempt(|parser| parser.foreign_operation(place))
            || self.attempt(Self::call_with_no_operand)
        {
            return Some(());
        }
        if self.replace_any(&["#t"], "zero?(0)", Habit::Boolean)
            || self.replace_any(&["#f"], "zero?(1)", Habit::Boolean)
        {
            return self.finish(start, LooseKind::Constant, None);
        }
        match self.next.token(0)? {
            Token::Number => self.leaf(LooseKind::Constant),
            Token::Address => self.leaf(LooseKind::Name),
            Token::Name => self.name(place),
            Token::Primitive(Primitive::Print)
                if self.guess(Ambiguity::Print) && self.attempt(Self::final_print) =>
            {
                Some(())
            }
            _ if self.attempt(Self::list_in_brackets) => Some(()),
            // Where brackets make lists, they are not taken for parentheses.
            Token::OpenList => None,
            _ if self.next.word(0) == "["
                && self.next.token(1) == Some(Token::Number)
                && self.next.word(2) == "]" =>
            {
                None
            }
            _ if self.next.opens(0) => self.parenthesised(),
            reserved => {
                self.next.take();
                self.construct(reserved, start, place)
            }
        }
    }

    /// `[1, 2]` or `[a, b]`, in a dialect with lists. One name in brackets may be a group.
    fn list_in_brackets(&mut self) -> Option<()> {
        let start = self.mark();
        (self.language.has_primitive(Primitive::Car) && self.next.take_any(&["["])).then_some(())?;
        let starts_with_a_number = self.next.token(0) == Some(Token::Number);
        while !self.next.stops(0) {
            if self.next.at > start.token + 1 && !self.next.take_any(&[","]) {
                // In `[f 1]` the brackets are those of a call.
                (self.next.token(0) == Some(Token::Number) && starts_with_a_number).then_some(())?;
                self.supply(",", Some(Habit::Missing));
            }
            deeper(|| self.expression(InRow))?;
        }
        self.next.take_any(&["]"]).then_some(())?;
        let is_number = |node: &&LooseNode| node.kind == LooseKind::Constant && node.parts.is_empty();
        match self.fields_since(start).iter().all(is_number) {
            true if self.language.has(Feature::Threads) => self.finish(start, LooseKind::Constant, None),
            false if self.fields_since(start).len() == 1 => None,
            _ if self.language.has_primitive(Primitive::List) => {
                self.finish(start, LooseKind::Operation("list"), Some(Habit::ListInBrackets))
            }
            _ => None,
        }
    }

    /// `not e`, `!e`, `and(a, b)`, `ref e`, `fst(p)` and the like.
    fn foreign_operation(&mut self, place: ExprPosition) -> Option<()> {
        let start = self.mark();
        if let Some(op) = self.foreign_primitive() {
            return self.primitive(op, start, place);
        }
        let word = self.next.sees(&["not", "!", "and", "or"]).filter(|&word| self.sees_foreign(&[word]))?;
        self.next.take();
        match word {
            // As in Python, `not a == b` denies the comparison. As in Java and ML, `!` binds tightly.
            "not" => self.infix(Precedence::And, place)?,
            "!" => self.application(InRow)?,
            _ => self.arguments()?,
        }
        if word == "!" && self.language.has(Feature::References) && self.has_read_a_reference() {
            return self.finish_operation(start, "deref", Some(Habit::Dereference));
        }
        self.finish_operation(start, if word == "!" { "not" } else { word }, None)
    }

    /// Whether the operand of a `!` is taken for a reference. A name is what its binding shows it to be.
    fn has_read_a_reference(&mut self) -> bool {
        let text = |node: &LooseNode| &self.next.source[node.range.clone()];
        let Some(operand) = self.nodes.last().map(LooseNode::ungrouped) else { return false };
        let binds_it = |node: &&LooseNode| node.is_binding() && text(node.fields()[0]) == text(operand);
        let binding = self.nodes.iter().rev().take_while(|_| self.next.spend(1).is_some()).find(binds_it);
        let value = binding.and_then(|binding| binding.fields().pop()).unwrap_or(operand);
        !value.is_test()
            && (value.ungrouped().kind == LooseKind::Operation("newref") || !self.guess(Ambiguity::Negation))
    }

    /// Reads another language's name for a primitive that the dialect has.
    pub fn foreign_primitive(&mut self) -> Option<Primitive> {
        let is_next = |&&(word, op): &&(_, _)| self.sees_foreign(&[word]) && self.language.has_primitive(op);
        let &(_, op) = PRIMITIVES.iter().chain(ON_THREADS).find(is_next).filter(|_| self.next.is_name(0))?;
        self.replace(op.text(), Habit::ForeignPrimitive);
        Some(op)
    }

    /// The rest of what a keyword or a primitive starts.
    fn construct(&mut self, first: Token, start: NodeStart, place: ExprPosition) -> Option<()> {
        use Keyword::{Let, LetStar, Letrec, Proc};
        match first {
            Token::Primitive(op) => self.primitive(op, start, place),
            Token::Keyword(keyword @ (Let | LetStar | Letrec)) => self.let_form(keyword, start, place),
            Token::Keyword(Proc) => self.procedure(start, place, false),
            Token::Keyword(keyword) => self.form(keyword.text(), start, place, false),
            _ => None,
        }
    }

    fn name(&mut self, place: ExprPosition) -> Option<()> {
        let (start, name) = (self.mark(), self.next.word(0));
        match self.guesses.names.get(name) {
            Some(&IntendedName::Subtraction(first)) => {
                for (hyphen, _) in name.match_indices('-').filter(|&(hyphen, _)| hyphen >= first) {
                    self.next.spend(name.len())?;
                    self.next.cut(start.byte + hyphen);
                    self.next.cut(start.byte + hyphen + 1);
                }
                self.leaf(LooseKind::Name)
            }
            Some(IntendedName::Other(text, habit)) => {
                self.replace(text, *habit);
                self.finish(
                    start,
                    if *habit == Habit::Boolean { LooseKind::Constant } else { LooseKind::Name },
                    None,
                )
            }
            _ if self.sees_foreign(&["return"]) && self.drop_any(&["return"]) => {
                self.expression(place)?;
                self.finish(start, LooseKind::Return, None)
            }
            _ if self.language.has(Feature::Exceptions) && self.sees_foreign(&["throw"]) => {
                self.replace(Keyword::Raise.text(), Habit::ForeignSign);
                self.construct(Token::Keyword(Keyword::Raise), start, place)
            }
            _ if self.sees_foreign(&["print"]) && self.attempt(Self::final_print) => Some(()),
            _ if self.attempt(|parser| parser.misspelt_construct(place)) => Some(()),
            _ => self.leaf(LooseKind::Name),
        }
    }

    fn misspelt_construct(&mut self, place: ExprPosition) -> Option<()> {
        let (start, name, language) = (self.mark(), self.next.word(0), self.language);
        let reserved = || language.reserved().map(|(spelling, _)| spelling);
        let like = |name| {
            nearest(name, reserved())
                .or_else(|| reserved().find(|word| word.len() == 2 && is_typo_for(name, word)))
        };
        // `var` is no slip for `car`, and `x-deref` is none for `deref`.
        let may_subtract = name.contains('-')
            && name.split('-').any(|part| self.is_bound(part) || part.parse::<u64>().is_ok());
        (!is_foreign_word(name) && !may_subtract).then_some(())?;
        let spelling =
            like(name).or_else(|| like(name.strip_prefix("is")?.trim_start_matches(['-', '_'])))?;
        let habit = Habit::of_misspelling(name, spelling);
        let is_meant = if habit == Habit::Capitals {
            !self.guess(Ambiguity::PlainName)
        } else {
            self.guess(Ambiguity::Misspelling)
        };
        let (_, token) = language.reserved().find(|&(other, _)| is_meant && other == spelling)?;
        self.replace(spelling, habit);
        self.construct(token, start, place)
    }

    /// Expressions up to a comma or a closing parenthesis. It gives their number.
    pub fn juxtaposed(&mut self) -> Option<usize> {
        let mut count = 0;
        while !self.next.stops(0) && self.next.word(0) != "," {
            self.expression(InRow)?;
            count += 1;
        }
        Some(count)
    }

    /// The items up to a closing parenthesis. It tells whether there were commas between them.
    pub fn items(&mut self) -> Option<bool> {
        let mut has_commas = false;
        self.juxtaposed()?;
        while self.next.take_any(&[","]) {
            has_commas = true;
            self.juxtaposed()?;
        }
        self.close().map(|()| has_commas)
    }
}
