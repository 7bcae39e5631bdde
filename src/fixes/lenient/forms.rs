//! The constructs that start with a keyword, each read by its pattern in the grammar.

use super::guesses::Ambiguity;
use super::habit::Habit;
use super::parser::{ExprPosition, LenientParser, NodeStart, is_typo_for};
use super::spellings::{ELSE_IFS, END_IFS};
use super::tree::LooseKind;
use crate::stack::deeper;
use crate::syntax::grammar::pattern_after;
use crate::syntax::pattern::{Symbol, symbols};
use crate::syntax::{Keyword, Token};

fn without_spaces(pattern: &'static str) -> Vec<Symbol> {
    symbols(pattern).filter(|symbol| !matches!(symbol, Symbol::Signs(" "))).collect()
}

fn first_keyword(pattern: &[Symbol]) -> Option<&'static str> {
    pattern.iter().find_map(|symbol| if let Symbol::Keyword(word) = symbol { Some(*word) } else { None })
}

impl LenientParser<'_> {
    /// The rest of the construct that a keyword starts.
    pub fn form(
        &mut self,
        keyword: &str,
        start: NodeStart,
        place: ExprPosition,
        is_lisp: bool,
    ) -> Option<()> {
        let pattern = without_spaces(pattern_after(keyword, self.language)?);
        // A construct that ends in `= Expression` assigns, and Scheme puts a `!` after its keyword.
        let is_command = matches!(pattern[..], [.., Symbol::Signs("="), Symbol::Field(_)]);
        if is_command && self.next.is_glued(0) {
            self.drop_any(&["!"]);
        }
        self.symbols(&pattern, place, is_lisp)?;
        // A procedure is no test, so `if a => a - 1` means something else.
        if keyword == "if" && self.fields_since(start).first().is_some_and(|test| test.is_foreign_procedure())
        {
            return None;
        }
        if keyword == "if" && !self.is_bound(self.next.word(0)) {
            self.drop_any(END_IFS);
        }
        self.finish(start, if is_command { LooseKind::Command } else { LooseKind::Form }, None)
    }

    /// `(if a b c)` or `(cond (a 1) (b 2))`, after the first parenthesis. Lisp has no words between
    /// the fields of a construct, and puts each clause in parentheses.
    pub fn lisp_form(&mut self, start: NodeStart) -> Option<()> {
        use Keyword::{Let, LetStar, Letrec, Proc};
        let Token::Keyword(keyword) = self.next.token(0)? else { return None };
        let inner = first_keyword(&without_spaces(pattern_after(keyword.text(), self.language)?));
        if matches!(keyword, Let | LetStar | Letrec | Proc)
            || inner.is_some_and(|word| self.next.is_coming(word, 0))
        {
            return None;
        }
        let inside = self.mark();
        self.next.take();
        self.form(keyword.text(), inside, ExprPosition::InRow, true)?;
        self.close()?;
        self.finish(start, LooseKind::Group, Some(Habit::ForeignForm))
    }

    /// `place` is that of the whole construct.
    fn symbols(&mut self, mut pattern: &[Symbol], place: ExprPosition, is_lisp: bool) -> Option<()> {
        use Symbol::{Field, Keyword, Repetition, Signs};
        while let [symbol, later @ ..] = pattern {
            pattern = later;
            let keyword = first_keyword(later);
            match (symbol, later) {
                (
                    Signs("("),
                    [Field("Identifier") | Repetition { item: "Identifier", .. }, Signs(")"), rest @ ..],
                ) => {
                    self.parameters()?;
                    pattern = rest;
                }
                (Signs("("), _) => self.open()?,
                (Signs(")"), _) => self.close()?,
                (Keyword(word) | Signs(word), _) if is_lisp => self.supply(word, None),
                (Keyword("else"), _) if self.replace_any(ELSE_IFS, "else if", Habit::ForeignSign) => {
                    return deeper(|| self.form("if", self.mark(), place, false));
                }
                (Keyword(word) | Signs(word), _) if self.may_be_supplied(word) => {
                    self.expect(word);
                    if *word == ";" {
                        self.statement_start = Some(self.next.at);
                    }
                }
                (Keyword(_) | Signs(_), _) => return None,
                (Field("Identifier"), _) => self.declared_name()?,

                (Field(_), [Signs("==>"), ..])
                    if self.replace_any(&["else"], "zero?(0)", Habit::ForeignSign) => {}
                (Field(_), _) if is_lisp => self.expression(ExprPosition::InRow)?,
                (Field(_), [Signs("="), ..]) => self.expression(ExprPosition::Target)?,
                (Field(_), [Repetition { item, .. }, ..]) if item.starts_with(';') => {
                    self.expression(ExprPosition::InBegin)?
                }
                (Field(_), _) => match keyword {
                    Some(word) if self.next.is_coming(word, 0) => self.body(ExprPosition::Alone)?,
                    // If the keyword after a field is missing, only a space parts that field from the next.
                    Some(_) => self.expression(ExprPosition::InRow)?,
                    None if self.next.previous_word() == "in" => self.body(place)?,
                    None => self.expression(place.of_last_field())?,
                },
                (&Repetition { item, between, .. }, _) => {
                    self.repetition(&without_spaces(item), between.trim(), keyword, is_lisp)?
                }
            }
        }
        Some(())
    }

    /// False if a word is missing, and to add it would change what the student meant.
    fn may_be_supplied(&mut self, word: &str) -> bool {
        let typed = self.next.word(0);
        let is_missing = typed != word && self.next.word(1) != word && !is_typo_for(typed, word);
        match (word, self.nodes.last()) {
            // What follows `if a then set x = 1` is to run either way.
            ("else", Some(branch)) if is_missing => {
                !branch.is_command() || self.holds(branch, |node| node.kind == LooseKind::Return)
            }
            // The commas of `a, b = b, a` and of `a = 1, 2; a` make tuples, and part no statements.
            (";", Some(last)) if typed == "," => {
                let has_effect = last.is_command() || matches!(last.kind, LooseKind::Call { .. });
                (has_effect || !self.next.is_coming("=", 0)) && self.next.word(2) != ";"
            }
            // A name alone is of no use as a statement, so `incr x` is not two of them.
            (";", Some(last)) if is_missing && last.kind == LooseKind::Name && !self.next.starts_line() => {
                false
            }
            // `f 3` is likelier a call than two statements.
            (";", _) if typed != ";" && self.next.follows_a_name() && !self.next.starts_line() => {
                self.guess(Ambiguity::LongBody)
            }
            _ => true,
        }
    }

    /// `end` is the keyword that comes after all the items.
    fn repetition(
        &mut self,
        item: &[Symbol],
        between: &'static str,
        end: Option<&str>,
        is_lisp: bool,
    ) -> Option<()> {
        let has_separator = matches!(item, [Symbol::Signs(_), ..]);
        let place = match (item, end) {
            _ if has_separator => ExprPosition::InBegin,
            ([_], Some(end)) if self.next.is_coming(end, 0) => ExprPosition::Alone,
            _ => ExprPosition::InRow,
        };
        let first = self.next.at;
        loop {
            while has_separator
                && matches!(self.next.word(0), ";" | ",")
                && (self.next.stops(1) || self.next.word(1) == ";")
            {
                self.replace("", Habit::Separator);
            }
            let is_over = match item {
                [Symbol::Field("Identifier"), ..] => !self.next.is_name(0),
                [_, Symbol::Signs("==>"), ..] if self.next.word(0) == "else" => false,
                _ if self.next.stops(0) => true,
                _ => {
                    !self.is_bound(self.next.word(0))
                        && end.is_some_and(|end| is_typo_for(self.next.word(0), end))
                        && self.guess(Ambiguity::Misspelling)
                }
            };
            if is_over || (self.next.at > first && !between.is_empty() && !self.next.take_any(&[between])) {
                return Some(());
            }
            if is_lisp && !has_separator {
                self.lisp_clause(item)?;
            } else {
                self.symbols(item, place, is_lisp)?;
            }
            if !has_separator && between.is_empty() {
                self.drop_any(&[","]);
            }
        }
    }

    fn lisp_clause(&mut self, item: &[Symbol]) -> Option<()> {
        let start = self.mark();
        self.open()?;
        self.edit(start, "", None);
        self.symbols(item, ExprPosition::InRow, true)?;
        let end = self.mark();
        self.close().map(|()| self.edit(end, "", None))
    }
}
