//! Types, and the names that they annotate, however they are written.

use super::habit::Habit;
use super::parser::{LenientParser, is_typo_for};
use super::spellings::{ARROWS, TYPES};
use super::tree::LooseKind;
use crate::stack::deeper;
use crate::syntax::{Dialect, Feature, Keyword, Language, Lexeme, Token, lex};

/// Whether a text has a type after a colon or after `letrec`. No other is meant for a dialect with types.
pub fn has_annotations(text: &str) -> bool {
    let mut words = lex(text, Language::from(Dialect::Inferred).with_extras(true));
    words.retain(|word| !matches!(word.token, Token::Comment | Token::Open));
    let starts_a_type = |word: &Lexeme| {
        matches!(word.token, Token::Question | Token::To | Token::Keyword(Keyword::ListOf))
            || matches!(text[word.range.clone()].trim_end_matches('-'), "int" | "bool")
    };
    let is_annotation = |[before, word]: &[Lexeme; 2]| {
        matches!(before.token, Token::Colon | Token::Keyword(Keyword::Letrec)) && starts_a_type(word)
    };
    words.array_windows().any(is_annotation)
}

impl LenientParser<'_> {
    /// A name. In a dialect with types it is `n : int`, or else `int n`, `n int` or just `n`.
    pub fn parameter(&mut self) -> Option<()> {
        if !self.language.has(Feature::Types) {
            return self.declared_name();
        }
        let start = self.mark();
        let is_in_front = self.annotation_in_front();
        self.declared_name()?;
        let has_colon = self.next.sees(&["::", ":"]) == Some(":");
        let habit = if is_in_front {
            Some(Habit::MisplacedAnnotation)
        } else if self.attempt(|parser| parser.annotation_after(&["::", ":", ""])) {
            (!has_colon).then_some(Habit::MisplacedAnnotation)
        } else {
            if has_colon && self.next.closes(1) {
                self.next.take();
            }
            Some(Habit::MissingAnnotation)
        };
        self.finish(start, LooseKind::Parameter, habit)
    }

    /// Reads a type, if one comes next and has a name after it.
    pub fn annotation_in_front(&mut self) -> bool {
        self.attempt(|parser| {
            parser.annotation()?;
            parser.drop_any(&[":"]);
            parser.next.is_name(0).then_some(())
        })
    }

    /// One of some signs, and a type.
    pub fn annotation_after(&mut self, signs: &[&'static str]) -> Option<()> {
        self.next.take_any(signs).then(|| self.annotation())?
    }

    fn annotation(&mut self) -> Option<()> {
        let start = self.mark();
        self.language.has(Feature::Types).then_some(())?;
        if !self.next.take_any(&["?"]) {
            self.any_type()?;
        }
        self.finish(start, LooseKind::Annotation, None)
    }

    /// As in ML, `int -> int -> int` is `(int -> (int -> int))`.
    fn any_type(&mut self) -> Option<()> {
        let start = self.mark();
        self.simple_type()?;
        if self.attempt(|parser| parser.rest_of_procedure_type(&["*"])) {
            self.finish(start, LooseKind::ProcedureType, Some(Habit::ProcedureType))?;
        }
        Some(())
    }

    /// Any more parameters, an arrow, and the result.
    fn rest_of_procedure_type(&mut self, separators: &[&'static str]) -> Option<()> {
        while self.next.take_any(separators) {
            self.simple_type()?;
        }
        self.next.take_any(ARROWS).then(|| deeper(|| self.any_type()))?
    }

    fn simple_type(&mut self) -> Option<()> {
        self.next.spend(10)?;
        let (start, word) = (self.mark(), self.next.word(0));
        if self.next.opens(0) {
            return deeper(|| self.type_in_parentheses());
        }
        if word == "listof" {
            self.next.take();
            deeper(|| self.simple_type())?;
            return self.finish(start, LooseKind::Form, None);
        }
        let is_meant = |&&(spelling, _): &&(&str, _)| word == spelling || is_typo_for(word, spelling);
        let may_be_a_name = self.is_bound(word) || matches!(self.next.word(1), "=" | ":");
        match TYPES.iter().find(is_meant)? {
            (_, own) if *own == word => self.next.take(),
            _ if !self.next.is_name(0) || (may_be_a_name && !self.next.follows(&[":", ">", "->"])) => {
                return None;
            }
            (_, own) => self.replace(own, Habit::TypeName),
        }
        self.finish(start, LooseKind::Constant, None)
    }

    fn type_in_parentheses(&mut self) -> Option<()> {
        let start = self.mark();
        self.open()?;
        if self.next.sees(ARROWS).is_none() {
            self.simple_type()?;
        }
        let is_procedure = self.attempt(|parser| parser.rest_of_procedure_type(&["*", ","]));
        self.close()?;
        if !is_procedure {
            (self.fields_since(start).len() == 1).then_some(())?;
            return self.finish(start, LooseKind::Group, Some(Habit::Grouping));
        }
        // Its parts answer for themselves, so only the signs between them count.
        let parts = self.fields_since(start);
        let signs = parts.windows(2).map(|pair| &self.next.source[pair[0].range.end..pair[1].range.start]);
        let is_right =
            signs.into_iter().all(|sign| !sign.starts_with('-') && !sign.contains([',', '=', '↦']));
        self.finish(start, LooseKind::ProcedureType, (!is_right).then_some(Habit::ProcedureType))
    }
}
