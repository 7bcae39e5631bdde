//! What other languages do one after another: definitions, assignments, and blocks of them.

use super::comments::pieces;
use super::guesses::Ambiguity;
use super::habit::Habit;
use super::parser::{ExprPosition, LenientParser, NodeStart};
use super::spellings::{ASSIGNMENTS, DEFINERS, LAMBDAS};
use super::tree::{LooseKind, LooseNode};
use crate::stack::deeper;
use crate::syntax::{Feature, Keyword, Primitive, Token};

impl LenientParser<'_> {
    /// Definitions and expressions. They are `outermost` if only definitions have come before them.
    pub fn statements(&mut self, place: ExprPosition, outermost: bool) -> Option<()> {
        let start = self.mark();
        self.statement(place, outermost)?;
        self.sequence(start, place)
    }

    /// The body of a `let` or a procedure: an expression, and any statements after it.
    pub fn body(&mut self, place: ExprPosition) -> Option<()> {
        if self.next.word(0) == "(" && self.next.word(1) == "define" && !self.is_bound("define") {
            return self.statements(place, false);
        }
        let start = self.mark();
        self.expression(place)?;
        self.sequence(start, place)
    }

    /// `{ a; b }` or `(a; b)`, after the opening bracket.
    pub fn block(&mut self, start: NodeStart) -> Option<()> {
        let has_braces = self.next.previous_word() == "{";
        (has_braces || self.next.is_coming(";", 0)).then_some(())?;
        self.statements(ExprPosition::Alone, false)?;
        let is_sequence = self.nodes.last()?.kind == LooseKind::Sequence;
        self.next.take_any(&[";"]);
        self.close()?;
        self.finish(start, LooseKind::Group, Some(if is_sequence { Habit::Sequence } else { Habit::Block }))
    }

    /// The `print(e)` that ends a Python program, or a branch of its last `if`.
    pub fn final_print(&mut self) -> Option<()> {
        let start = self.mark();
        let is_a_statement =
            self.next.column(start.byte) == 0 || self.next.follows(&["in", "then", "else", ":"]);
        let follows_a_procedure =
            pieces(&self.next.source[..start.byte]).any(|word| word == "proc" || LAMBDAS.contains(&word));
        let is_in_a_procedure =
            self.first_local.is_some() || (follows_a_procedure && self.next.follows(&["then", "else", ":"]));
        self.next.spend(start.byte)?;
        (is_a_statement && !is_in_a_procedure).then(|| self.next.take())?;
        self.next.take_any(&["("]).then(|| deeper(|| self.expression(ExprPosition::Alone)))??;
        (self.next.take_any(&[")"]) && matches!(self.next.word(0), "" | "else" | "elif")).then_some(())?;
        self.finish(start, LooseKind::Group, Some(Habit::Print))
    }

    /// An expression, or a definition together with all that follows it.
    fn statement(&mut self, place: ExprPosition, outermost: bool) -> Option<()> {
        let (start, name) = (self.mark(), self.next.word(0));
        let hides_a_global = self.makes_a_local();
        let is_update = self.attempt(|parser| parser.update(outermost));
        if !is_update
            && !self.attempt(Self::lisp_definition)
            && !self.attempt(|parser| parser.definition(outermost))
        {
            return self.expression(place);
        }
        // Python refuses `x = x - 1` there, so either `x` may be meant.
        if hides_a_global && self.mentions(self.nodes.last()?.parts.last()?, name) {
            return None;
        }
        // A procedure that was defined earlier would see the new value in Scheme and Python, but not here.
        let defined = &self.next.source[self.nodes.last()?.fields()[0].range.clone()];
        let binds_late = !matches!(name, "val" | "letproc");
        let is_held = binds_late && name != "fun" && !hides_a_global && self.is_held(defined, start.node);
        // For the same reason, a procedure's own name means itself there, even if it had a meaning before.
        let is_recursive = binds_late && self.is_free_in_procedure(defined, self.nodes.last()?);
        let keyword = self.settle_keyword(start, if is_recursive { Keyword::Letrec } else { Keyword::Let }).0;
        let habit = Some(match name {
            _ if is_held => Habit::Redefinition,
            _ if is_update => Habit::Update,
            "letproc" => Habit::Letproc,
            "proc" => Habit::NamedProc,
            "def" => Habit::Def,
            _ => Habit::Definition,
        });
        self.next.take_any(&["in", ";;", ";"]);
        if self.lacks_body(start) {
            return self.finish(start, LooseKind::Definition { keyword, has_body: false }, habit);
        }
        if self.is_varlang() {
            deeper(|| self.statements(place, outermost))?;
            return self.finish(start, LooseKind::Let(keyword), habit);
        }
        self.finish(start, LooseKind::Definition { keyword, has_body: true }, habit);
        deeper(|| self.statements(place, outermost))?;
        self.finish(start, LooseKind::Form, None)
    }

    /// `y += 1` in a dialect with no assignment, where a new `y` does just as well.
    fn update(&mut self, outermost: bool) -> Option<()> {
        let (start, name) = (self.mark(), self.next.word(0));
        let is_own = outermost || (self.first_local.is_some() && !self.is_global(name));
        (self.next.is_name(0)
            && is_own
            && self.is_bound(name)
            && (!self.language.has(Feature::State) || self.may_be_an_alias(name)))
        .then_some(())?;
        self.leaf(LooseKind::Name)?;
        // The name is read again, as the first operand.
        self.next.at = start.token;
        let value = self.mark();
        self.leaf(LooseKind::Name)?;
        let &(_, op) = ASSIGNMENTS.iter().find(|(sign, op)| op.is_some() && self.next.take_any(&[sign]))?;
        deeper(|| self.expression(ExprPosition::Last))?;
        self.finish_operation(value, op?, Some(Habit::Update))?;
        self.finish_binding(start)
    }

    /// `y = 5`, `var y = 5` or `def f(n): e`
    fn definition(&mut self, outermost: bool) -> Option<()> {
        if self.next.is_name(1) && self.sees_foreign(DEFINERS) {
            self.next.take();
        } else if self.next.word(0) == "proc" && self.sees_a_named_head(1) {
            self.next.take();
            return self.binding(true);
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
    fn is_reassignment(&mut self, outermost: bool) -> bool {
        let (name, has_a_store) = (self.next.word(0), self.language.has(Feature::State));
        !self.next.opens(1)
            && self.is_bound(name)
            && ((has_a_store && (!outermost || self.next.word(1) != "=") && !self.may_be_an_alias(name))
                || self.is_held(name, self.nodes.len())
                || (has_a_store && self.is_outer(name) && self.guess(Ambiguity::Assignment)))
    }

    /// Whether a name is free in a procedure of the definitions among the first `count` nodes.
    fn is_held(&self, name: &str, count: usize) -> bool {
        let earlier = self.nodes[..count].iter().take_while(|_| self.next.spend(1).is_some());
        earlier
            .filter(|node| !node.parts.is_empty())
            .any(|node| self.holds(node, |it| self.is_free_in_procedure(name, it)))
    }

    fn is_free_in_procedure(&self, name: &str, node: &LooseNode) -> bool {
        let declares = |inner: &LooseNode| {
            inner.is_binding() && self.next.source[inner.fields()[0].range.clone()] == *name
        };
        node.procedure().is_some_and(|(parameters, body)| {
            self.mentions(body, name) && !self.mentions(parameters, name) && !self.holds(body, declares)
        })
    }

    /// Any statements after the first one, which has been read. With it they make a `begin`.
    fn sequence(&mut self, start: NodeStart, place: ExprPosition) -> Option<()> {
        let mut previous = start;
        while self.language.has(Feature::State) && self.separator(previous, place) {
            // A `begin` cannot be left before its last part.
            if self.holds(self.fields_since(previous)[0], |node| node.kind == LooseKind::Return) {
                return None;
            }
            previous = self.mark();
            self.statement_start = Some(previous.token);
            self.statement(place, false)?;
        }
        if previous.token == start.token {
            Some(())
        } else {
            self.finish(start, LooseKind::Sequence, Some(Habit::Sequence))
        }
    }

    /// Reads what parts a statement from the next: `;`, or after a command Python's new line or
    /// Lisp's space. It tells whether there is a next.
    fn separator(&mut self, previous: NodeStart, place: ExprPosition) -> bool {
        let Some(last) =
            self.nodes.last().filter(|_| !matches!(place, ExprPosition::InBegin | ExprPosition::Target))
        else {
            return false;
        };
        if self.next.word(0) == ";" {
            return !self.next.stops(1)
                && (place == ExprPosition::Alone || self.guess(Ambiguity::LongBody))
                && self.next.take_any(&[";"]);
        }
        let is_parted = match place {
            _ if self.next.stops(0) || self.next.word(0) == "," => false,
            ExprPosition::InRow => {
                last.is_command()
                    && matches!(last.habit, Some(Habit::ForeignForm | Habit::PrefixInParentheses))
            }
            _ if !self.next.starts_line()
                || !(last.is_command() || matches!(last.kind, LooseKind::Call { .. })) =>
            {
                false
            }
            ExprPosition::Last => self.next.column(self.next.here()) == self.next.column(previous.byte),
            _ => self.next.column(self.next.here()) <= self.next.column(previous.byte),
        };
        if is_parted {
            self.supply(";", None);
        }
        is_parted
    }

    /// `x := e`, `x += e` and the like, or else just an application. It tells whether it was an assignment.
    pub fn assignment_or_application(&mut self, place: ExprPosition) -> Option<bool> {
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
        let target = &self.next.source[self.nodes.last()?.range.clone()];
        let can_be_assigned = match (&self.nodes.last()?.kind, op) {
            (LooseKind::Name, _) if self.may_be_an_alias(target) => false,
            (LooseKind::Name, _) | (LooseKind::Operation("left" | "right"), None) => true,
            // An update would evaluate any other target twice.
            _ => has_references && op.is_none(),
        };
        (can_be_assigned && self.language.has(Feature::State) && self.next.take_any(&[sign])).then_some(())?;
        deeper(|| self.expression(place.of_last_field()))?;
        let habit = if has_references { Habit::Setref } else { Habit::Assignment };
        self.finish(start, LooseKind::Assignment(op), Some(habit)).map(|()| true)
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
