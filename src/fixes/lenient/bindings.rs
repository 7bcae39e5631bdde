//! `let`, `letrec` and definitions, however they are written.

use super::guesses::IntendedName;
use super::habit::Habit;
use super::parser::{ExprPosition, LenientParser, NodeStart};
use super::spellings::DEFINERS;
use super::tree::{LooseKind, LooseNode};
use crate::stack::deeper;
use crate::syntax::Keyword::{self, Let, LetStar, Lete, Letrec, Lets};
use crate::syntax::{Feature, Token};

impl LenientParser<'_> {
    /// `(define y 5)` or `(define (f a b) e)`
    pub fn lisp_definition(&mut self) -> Option<()> {
        let start = self.mark();
        (self.next.take_any(&["("]) && self.next.take_any(&["define"])).then_some(())?;
        let has_parameters = self.next.take_any(&["("]);
        self.declared_name()?;
        if has_parameters {
            let parameters = self.mark();
            while self.attempt(Self::parameter) {}
            self.finish(parameters, LooseKind::Parameters, None);
            self.close()?;
        }
        self.body(ExprPosition::InRow)?;
        self.close()?;
        self.finish_binding(start)
    }

    /// Where there must be a binding, its `=` may be missing.
    pub fn binding(&mut self, is_needed: bool) -> Option<()> {
        let start = self.mark();
        let is_annotated = self.annotation_in_front();
        self.declared_name()?;
        let first_parameter = self.bound.len();
        // Without parentheses, only the sign after them shows that names are parameters.
        let has_parameters = self.attempt(|parser| {
            let has_parentheses = parser.next.opens(0);
            (has_parentheses || parser.next.is_name(0)).then(|| parser.parameters())??;
            (has_parentheses || parser.next.sees(&["=", ":", "<-", "←", "{"]).is_some()).then_some(())
        });
        if !is_annotated {
            self.attempt(|parser| parser.annotation_after(&["::", ":", "->"]));
        }
        let has_sign = self.accept("=");
        if !has_sign && has_parameters && self.replace_any(&[":"], "=", Habit::ForeignSign) {
            let outer = self.first_local.replace(first_parameter);
            let body = self.statements(ExprPosition::Last, false);
            self.first_local = outer;
            self.bound.truncate(first_parameter);
            return body.and_then(|()| self.finish_binding(start));
        }
        if !has_sign {
            let has_block = has_parameters && self.next.word(0) == "{";
            (has_block || (is_needed && !self.next.stops(0)))
                .then(|| self.supply("=", Some(Habit::Missing)))?;
        }
        if has_parameters { self.body(ExprPosition::Last) } else { self.expression(ExprPosition::Last) }?;
        self.finish_binding(start)
    }

    /// Its keywords are filled in by `settle_keyword`, once all its siblings have been read.
    pub fn finish_binding(&mut self, start: NodeStart) -> Option<()> {
        self.finish(start, LooseKind::Binding { typed: Let, needs: Let }, None)
    }

    /// Notes that the whole text is bindings with no body, if it is.
    pub fn lacks_body(&mut self, start: NodeStart) -> bool {
        self.is_definition = start.token == 0 && self.next.token(0).is_none();
        self.is_definition
    }

    /// The keyword that the bindings since a mark need, and the habit that it was to type another.
    pub fn settle_keyword(&mut self, start: NodeStart, typed: Keyword) -> (Keyword, Habit) {
        let bindings = Vec::from_iter(self.nodes[start.node..].iter().filter(|node| node.is_binding()));
        let spelt = |node: &LooseNode| &self.next.source[node.range.clone()];
        let is_used = |name| {
            bindings
                .iter()
                .any(|binding| binding.parts.last().is_some_and(|value| self.mentions(value, name)))
        };
        let is_used_as = |meant: IntendedName| {
            let mut names = bindings.iter().map(|binding| spelt(binding.fields()[0]));
            names.any(|name| self.guesses.names.get(name) == Some(&meant) && is_used(name))
        };
        let (needs, habit) = match (typed, bindings.iter().all(|binding| binding.procedure().is_some())) {
            (Letrec, false) => (Let, Habit::LetrecWithoutParameters),
            (Letrec, true) => (Letrec, Habit::LetrecWithoutParameters),
            (_, true) if is_used_as(IntendedName::Itself) => (Letrec, Habit::OwnName),
            _ if bindings.len() > 1 && is_used_as(IntendedName::Sibling) => (LetStar, Habit::SiblingName),
            _ => (typed, Habit::LetWithParameters),
        };
        for binding in self.nodes[start.node..].iter_mut().filter(|node| node.is_binding()) {
            binding.kind = LooseKind::Binding { typed, needs };
        }
        (needs, habit)
    }

    /// The rest of a `let`, `let*` or `letrec` with an `in`.
    pub fn let_form(&mut self, mut typed: Keyword, start: NodeStart, place: ExprPosition) -> Option<()> {
        if self.next.is_name(1) && self.next.take_any(&["rec"]) {
            typed = Letrec;
            self.edit(start, "letrec", Some(Habit::ForeignSign));
        }
        // This edit is changed below if the bindings need another keyword.
        self.edit(start, typed.text(), None);
        // ML's `val` and a `;` put bindings in order: each sees those before it.
        let (mut count, mut is_in_order) = (0, false);
        while self.attempt(|parser| {
            let has_semicolon = count > 0 && parser.next.word(0) == ";" && parser.next.is_coming("in", 0);
            if count > 0 {
                parser.drop_any(if has_semicolon { &[";"] } else { &[",", "and"] });
            }
            let has_definer =
                parser.next.is_name(1) && parser.sees_foreign(DEFINERS) && parser.drop_any(DEFINERS);
            parser.binding(count == 0)?;
            is_in_order |= count > 0 && (has_semicolon || has_definer);
            Some(())
        }) {
            count += 1;
        }
        (count > 0 || self.next.word(0) == "in").then_some(())?;
        if self.next.word(1) == "in" {
            self.drop_any(&[","]);
        }
        if is_in_order && typed == Let {
            typed = LetStar;
        }
        let (keyword, habit) = self.settle_keyword(start, typed);
        let is_written_anew = self.is_varlang()
            || (keyword == LetStar && (is_in_order || !self.language.has(Feature::LetStar)));
        if !is_written_anew {
            self.nodes[start.node].kind = LooseKind::Edit(keyword.text().into());
            for binding in &mut self.nodes[start.node..] {
                let is_misshapen = binding.has_parameters_after_name() != (keyword == Letrec);
                if binding.is_binding() && (is_misshapen || keyword != typed) {
                    binding.habit = Some(habit);
                } else if binding.is_binding() && binding.is_misannotated(keyword, self.language) {
                    binding.habit =
                        Some(if keyword == Letrec { Habit::ResultType } else { Habit::AnnotatedLet });
                }
            }
        }
        if self.lacks_body(start) {
            return self.finish(start, LooseKind::Form, None);
        }
        self.expect("in");
        // After `let y = 1;` the body is all the rest of the block.
        if self.next.previous_word().starts_with(';') {
            self.statements(ExprPosition::Alone, false)
        } else {
            self.body(place)
        }?;
        let habit = if keyword == typed { Habit::ForeignForm } else { habit };
        self.finish(start, LooseKind::Let(keyword), is_written_anew.then_some(habit))
    }

    /// `(let ((a 1) (b 2)) body)`, after the first parenthesis.
    pub fn lisp_let(&mut self, start: NodeStart) -> Option<()> {
        let mut typed = match (self.next.token(0)?, self.next.word(0)) {
            (Token::Keyword(keyword @ (Let | LetStar | Letrec)), _) => keyword,
            (_, "lets") if self.is_varlang() => Lets,
            (_, "lete") if self.is_varlang() => Lete,
            (Token::Name, word) if word.eq_ignore_ascii_case("let") => Let,
            _ => return None,
        };
        let mut is_plain = self.next.word(0) == typed.text();
        self.next.take();
        if self.next.is_glued(0) && self.next.take_any(&["*"]) {
            (typed, is_plain) = (LetStar, false);
        }
        if typed == Lete {
            self.expression(ExprPosition::InRow)?;
        }
        self.lisp_bindings(&mut is_plain)?;
        is_plain &= !self.next.take_any(&["in"]);
        self.body(ExprPosition::InRow)?;
        self.close()?;
        let (keyword, habit) = self.settle_keyword(start, typed);
        let habit = match self.is_varlang() {
            false => Some(Habit::ForeignForm),
            true if keyword != typed => Some(habit),
            true => (!is_plain).then_some(Habit::BindingList),
        };
        self.finish(start, LooseKind::Let(keyword), habit)
    }

    /// `((a 1) (b 2))`. It is not plain if it lacks some of those parentheses, or has more signs.
    fn lisp_bindings(&mut self, is_plain: &mut bool) -> Option<()> {
        self.open()?;
        let lacks_parentheses = !self.next.opens(0);
        while !self.next.stops(0) {
            let (start, is_enclosed) = (self.mark(), self.open().is_some());
            self.declared_name()?;
            let has_sign = self.next.take_any(&["=", ":=", ","]);
            self.expression(ExprPosition::InRow)?;
            if is_enclosed {
                self.close()?;
            }
            *is_plain &= !self.next.take_any(&[","]) && is_enclosed && !has_sign;
            self.finish_binding(start);
        }
        self.close()?;
        // In `(let (a 1) (b 2) body)`, the list has no parentheses.
        let is_binding = self.next.opens(0)
            && self.next.is_name(1)
            && !matches!(self.next.word(2), "+" | "-" | "*" | "/" | ")");
        if lacks_parentheses && is_binding && self.is_varlang() {
            self.attempt(|parser| deeper(|| parser.lisp_bindings(is_plain)));
        }
        Some(())
    }
}
