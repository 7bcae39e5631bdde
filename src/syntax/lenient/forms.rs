//! The constructs that start with a keyword, each read by its pattern in the grammar.

use super::habit::Habit;
use super::parser::{Mark, Parser, Place};
use super::spellings::{ASSIGNS, ELSE_IFS, END_IFS};
use super::tree::Kind;
use crate::stack::deeper;
use crate::syntax::grammar::pattern_after;
use crate::syntax::pattern::{Symbol, symbols};

fn without_spaces(pattern: &'static str) -> Vec<Symbol> {
    symbols(pattern).filter(|symbol| !matches!(symbol, Symbol::Signs(" "))).collect()
}

impl Parser<'_> {
    /// The rest of the construct that a keyword starts.
    pub fn form(&mut self, keyword: &str, start: Mark, place: Place) -> Option<()> {
        let pattern = pattern_after(keyword, self.language)?;
        if keyword.starts_with("set") && self.next.is_glued(0) {
            self.drop_any(&["!"]);
        }
        self.symbols(&without_spaces(pattern), place, false)?;
        if keyword == "if" {
            self.drop_any(END_IFS);
        }
        self.finish(start, Kind::Form, None)
    }

    /// `(cond (a 1) (b 2))`, after the first parenthesis. Lisp has no words between the fields of a
    /// construct, and puts each clause in parentheses.
    pub fn lisp_form(&mut self, start: Mark) -> Option<()> {
        let pattern = pattern_after(self.next.word(0), self.language)?;
        let inside = self.mark();
        self.next.take();
        pattern.starts_with(" {Expression ").then_some(())?;
        self.symbols(&without_spaces(pattern), Place::InRow, true)?;
        self.finish(inside, Kind::Form, None);
        self.close()?;
        self.finish(start, Kind::Group, Some(Habit::ForeignForm))
    }

    /// `place` is that of the last field, which reaches as far as the whole does.
    fn symbols(&mut self, mut pattern: &[Symbol], place: Place, is_lisp: bool) -> Option<()> {
        use Symbol::{Field, Keyword, Repetition, Signs};
        while let [symbol, later @ ..] = pattern {
            pattern = later;
            let keyword =
                later.iter().find_map(|symbol| if let Keyword(word) = symbol { Some(*word) } else { None });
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
                    return deeper(|| self.form("if", self.mark(), place));
                }
                (Keyword(word) | Signs(word), _) => self.expect(word),
                (Field("Identifier"), _) => self.declared_name()?,
                // The `=` must not be taken for a comparison.
                (Field(_), [Signs("="), ..]) => self.application(Place::InRow)?,
                (Field(_), [Signs("==>"), ..])
                    if self.replace_any(&["else"], "zero?(0)", Habit::ForeignSign) => {}
                (Field(_), _) => self.expression(keyword.map_or(place, |word| self.place_before(word)))?,
                (&Repetition { item, between, .. }, _) => {
                    self.repetition(&without_spaces(item), between.trim(), keyword, is_lisp)?
                }
            }
        }
        Some(())
    }

    /// If the keyword after a field is missing, only a space parts that field from the next.
    fn place_before(&self, keyword: &str) -> Place {
        if self.next.is_coming(keyword, 0) { Place::Alone } else { Place::InRow }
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
        let place = match end {
            Some(end) if has_separator || item.len() == 1 => self.place_before(end),
            _ => Place::InRow,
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
                _ => self.next.stops(0),
            };
            if is_over {
                return Some(());
            }
            if self.next.at > first && !between.is_empty() {
                self.expect(between);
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
        self.symbols(item, Place::InRow, true)?;
        let end = self.mark();
        self.close().map(|()| self.edit(end, "", None))
    }

    /// `x := e`, and `x = e` where no test is meant.
    pub fn bare_assignment(&mut self, place: Place) -> Option<()> {
        let (start, name) = (self.mark(), self.next.word(0));
        let is_a_part = matches!(self.next.previous_word(), "begin" | ";");
        self.declared_name()?;
        (self.next.take_any(ASSIGNS) || (is_a_part && self.next.take_any(&["="]))).then_some(())?;
        self.edit(start, &format!("set {name} ="), Some(Habit::Assignment));
        self.expression(place)?;
        self.finish(start, Kind::Form, None)
    }
}
