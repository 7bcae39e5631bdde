//! What other languages do one after another: definitions, assignments, and blocks of them.

use super::guesses::Doubt;
use super::habit::Habit;
use super::parser::{Mark, Parser, Place};
use super::spellings::{ASSIGNMENTS, DEFINERS};
use super::tree::{Kind, Node};
use crate::stack::deeper;
use crate::syntax::{Feature, Keyword, Primitive, Token};

impl Parser<'_> {
    /// Definitions and expressions. They are `outermost` if only definitions have come before them.
    pub fn statements(&mut self, place: Place, outermost: bool) -> Option<()> {
        let start = self.mark();
        self.statement(place, outermost)?;
        self.sequence(start, place)
    }

    /// The body of a `let` or a procedure: an expression, and any statements after it.
    pub fn body(&mut self, place: Place) -> Option<()> {
        if self.next.word(0) == "(" && self.next.word(1) == "define" && !self.is_bound("define") {
            return self.statements(place, false);
        }
        let start = self.mark();
        self.expression(place)?;
        self.sequence(start, place)
    }

    /// `{ a; b }` or `(a; b)`, after the opening bracket.
    pub fn block(&mut self, start: Mark) -> Option<()> {
        let has_braces = self.next.previous_word() == "{";
        (has_braces || self.next.is_coming(";", 0)).then_some(())?;
        self.statements(Place::Alone, false)?;
        let is_sequence = self.nodes.last()?.kind == Kind::Sequence;
        self.next.take_any(&[";"]);
        self.close()?;
        self.finish(start, Kind::Group, Some(if is_sequence { Habit::Sequence } else { Habit::Block }))
    }

    /// An expression, or a definition together with all that follows it.
    fn statement(&mut self, place: Place, outermost: bool) -> Option<()> {
        let (start, name) = (self.mark(), self.next.word(0));
        let hides_a_global = self.makes_a_local();
        if !self.attempt(Self::lisp_definition) && !self.attempt(|parser| parser.definition(outermost)) {
            return self.expression(place);
        }
        // Python refuses `x = x - 1` there, so either `x` may be meant.
        if hides_a_global && self.mentions(self.nodes.last()?.parts.last()?, name) {
            return None;
        }
        let (keyword, habit) = (self.settle_keyword(start, Keyword::Let).0, Some(Habit::Definition));
        self.next.take_any(&["in", ";;", ";"]);
        if self.lacks_body(start) {
            return self.finish(start, Kind::Definition { keyword, has_body: false }, habit);
        }
        if self.is_varlang() {
            deeper(|| self.statements(place, outermost))?;
            return self.finish(start, Kind::Let(keyword), habit);
        }
        self.finish(start, Kind::Definition { keyword, has_body: true }, habit);
        deeper(|| self.statements(place, outermost))?;
        self.finish(start, Kind::Form, None)
    }

    /// `y = 5`, `var y = 5` or `def f(n): e`
    fn definition(&mut self, outermost: bool) -> Option<()> {
        if self.next.is_name(1) && self.sees_foreign(DEFINERS) {
            self.next.take();
        } else if matches!(self.next.token(0), Some(Token::Keyword(Keyword::Int | Keyword::Bool))) {
            // As in Java's `int y = 5`, the type does the work of a definer.
        } else if self.next.is_name(1) || (self.next.word(1) == "=" && matches!(self.next.word(2), "=" | ">"))
        {
            return None;
        } else if !self.makes_a_local() && self.is_reassignment(outermost) {
            self.statement_start = Some(self.next.at);
            return None;
        }
        self.binding(false)
    }

    /// In a Python `def`, `y = 5` makes a new `y` and leaves the one outside alone.
    fn makes_a_local(&self) -> bool {
        self.next.word(1) == "=" && self.is_global(self.next.word(0))
    }

    /// Whether `y = 5` changes a `y` that is already there. In the outermost statements a new `y`
    /// does just as well, unless a procedure has hold of the old one.
    fn is_reassignment(&self, outermost: bool) -> bool {
        let name = self.next.word(0);
        let is_held = |node: &Node| {
            let procedure = node.fields().first().and_then(|binding| binding.procedure());
            procedure.is_some_and(|(_, body)| self.mentions(body, name))
        };
        !self.next.opens(1)
            && self.is_bound(name)
            && ((self.language.has(Feature::State) && (!outermost || self.next.word(1) != "="))
                || self.nodes.iter().take_while(|_| self.next.spend(1).is_some()).any(is_held))
    }

    /// Any statements after the first one, which has been read. With it they make a `begin`.
    fn sequence(&mut self, start: Mark, place: Place) -> Option<()> {
        let mut previous = start;
        while self.language.has(Feature::State) && self.separator(previous, place) {
            // A `begin` cannot be left before its last part.
            if self.holds(self.fields_since(previous)[0], |node| node.kind == Kind::Return) {
                return None;
            }
            previous = self.mark();
            self.statement_start = Some(previous.token);
            self.statement(place, false)?;
        }
        if previous.token == start.token {
            Some(())
        } else {
            self.finish(start, Kind::Sequence, Some(Habit::Sequence))
        }
    }

    /// Reads what parts a statement from the next: `;`, or after a command Python's new line or
    /// Lisp's space. It tells whether there is a next.
    fn separator(&mut self, previous: Mark, place: Place) -> bool {
        let Some(last) = self.nodes.last().filter(|_| !matches!(place, Place::InBegin | Place::Target))
        else {
            return false;
        };
        if self.next.word(0) == ";" {
            return !self.next.stops(1)
                && (place == Place::Alone || self.guess(Doubt::LongBody))
                && self.next.take_any(&[";"]);
        }
        let is_parted = match place {
            _ if self.next.stops(0) || self.next.word(0) == "," => false,
            Place::InRow => {
                last.is_command()
                    && matches!(last.habit, Some(Habit::ForeignForm | Habit::PrefixInParentheses))
            }
            _ if !self.next.starts_line()
                || !(last.is_command() || matches!(last.kind, Kind::Call { .. })) =>
            {
                false
            }
            Place::Last => self.next.column(self.next.here()) == self.next.column(previous.byte),
            _ => self.next.column(self.next.here()) <= self.next.column(previous.byte),
        };
        if is_parted {
            self.supply(";", None);
        }
        is_parted
    }

    /// `x := e`, `x += e` and the like, or else just an application. It tells whether it was an assignment.
    pub fn assignment_or_application(&mut self, place: Place) -> Option<bool> {
        let (start, before) = (self.mark(), self.next.previous_word());
        let has_references = self.language.has(Feature::References);
        // `set` is read by its pattern, unless the dialect lacks it, or it comes with a sign such as `+=`
        // or with a part of a pair.
        let has_update = matches!(self.next.word(2), "+" | "-" | "*") && self.next.word(3) == "=";
        let has_part =
            matches!(self.next.token(1), Some(Token::Primitive(Primitive::Left | Primitive::Right)));
        let has_set = (has_part || (self.next.is_name(1) && (has_references || has_update)))
            && self.sees_foreign(&["set"]);
        let is_statement =
            has_set || self.statement_start == Some(start.token) || matches!(before, "begin" | "{");
        if has_set {
            self.next.take();
        }
        self.application(place)?;
        let has_equals = self.next.sees(&["==", "=>", "="]) == Some("=");
        let (sign, op) = match ASSIGNMENTS.iter().find(|(sign, _)| self.next.sees(&[sign]).is_some()) {
            Some(&row) => row,
            None if has_equals && (is_statement || self.is_before_a_statement(before)?) => ("=", None),
            None => return (!has_set).then_some(false),
        };
        let can_be_assigned = match (&self.nodes.last()?.kind, op) {
            (Kind::Name, _) | (Kind::Operation("left" | "right"), None) => true,
            // An update would evaluate any other target twice.
            _ => has_references && op.is_none(),
        };
        (can_be_assigned && self.language.has(Feature::State) && self.next.take_any(&[sign])).then_some(())?;
        deeper(|| self.expression(place.of_last_field()))?;
        let habit = if has_references { Habit::Setref } else { Habit::Assignment };
        self.finish(start, Kind::Assignment(op), Some(habit)).map(|()| true)
    }

    /// Whether a `;` shows that `a = b` is an assignment, given the word before it. As the whole of a
    /// body or a branch, it may be ML's test just as well, and then there is no answer.
    fn is_before_a_statement(&self, before: &str) -> Option<bool> {
        match before {
            // After Python's colon it assigns, but only the layout tells how far its block goes.
            ":" => None,
            _ if !self.language.has(Feature::State) => Some(false),
            "in" | "then" | "else" if self.next.is_coming(";", 0) => Some(true),
            "in" | "then" | "else" | ")" | ">" | "=" => None,
            _ => Some(false),
        }
    }
}
