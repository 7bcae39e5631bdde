//! An answer as a student or a test file writes it, and whether an outcome is that answer.

use crate::error_kind::ErrorKind;
use crate::stack::deeper;
use crate::syntax::{Family, MINUS_SIGNS};

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// Its words, each in one standard spelling.
    Value(Vec<String>),
    /// With no kind, any error will do but reaching a limit.
    Error(Option<ErrorKind>),
}

impl Answer {
    /// The forms that are read, for a message about one that is not.
    pub const FORMS: &str =
        "Write a value such as `12`, `(num-val 12)`, `#t`, `true` or `(1 2)`; or `error`.";

    /// What some text says, unless that is not certain.
    pub fn read(text: &str, family: Family) -> Option<Self> {
        let text = text.trim().replace(MINUS_SIGNS, "-");
        let lower = text.to_lowercase();
        let kind = lower.strip_suffix("error").unwrap_or(&lower).trim_end();
        match ErrorKind::named(kind) {
            Some(kind) => Some(Self::Error(Some(kind))),
            None if lower == "error" => Some(Self::Error(None)),
            None => words_of(&text, family).map(Self::Value),
        }
    }

    /// Whether this is an outcome: a value as it prints, or a kind of error.
    pub fn is(&self, outcome: Result<&str, ErrorKind>, family: Family) -> bool {
        match (self, outcome) {
            (Self::Value(words), Ok(printed)) => words_of(printed, family).as_ref() == Some(words),
            (Self::Error(None), Err(kind)) => kind != ErrorKind::Limit,
            (Self::Error(Some(wanted)), Err(kind)) => *wanted == kind,
            _ => false,
        }
    }

    /// One procedure has many right descriptions, so two that differ may both be of it.
    pub fn has_procedure(&self) -> bool {
        matches!(self, Self::Value(words) if words.iter().any(|word| word.starts_with("<proc")))
    }
}

/// Whether a `>` after some code would be part of it: the arrow of a `cond` or of a type. It has no other.
pub fn starts_an_arrow(code: &str) -> bool {
    ["==", " -", "(-", ")-"].iter().any(|shaft| code.ends_with(shaft))
}

fn words_of(text: &str, family: Family) -> Option<Vec<String>> {
    let mut parser = AnswerParser { rest: text, family, words: Vec::new() };
    parser.value()?;
    parser.words.retain(|word| !word.is_empty());
    parser.rest.trim().is_empty().then_some(parser.words)
}

struct AnswerParser<'t> {
    rest: &'t str,
    family: Family,
    words: Vec<String>,
}

impl<'t> AnswerParser<'t> {
    fn skip(&mut self, start: &str) -> bool {
        self.rest.trim_start().strip_prefix(start).inspect(|rest| self.rest = rest).is_some()
    }

    fn next_word(&self) -> &'t str {
        self.rest
            .trim_start()
            .split(|c: char| c.is_whitespace() || "()".contains(c))
            .next()
            .unwrap_or_default()
    }

    fn value(&mut self) -> Option<()> {
        self.skip("'");
        if self.skip("(") || self.skip("#(") {
            return deeper(|| self.in_parentheses());
        }
        if self.skip("<proc") {
            let end = self.rest.match_indices('>').find(|&(at, _)| !starts_an_arrow(&self.rest[..at]))?.0;
            self.words.push(format!("<proc{}", self.rest[..end].split_whitespace().collect::<String>()));
            self.rest = &self.rest[end + 1..];
            return Some(());
        }
        if let Some(start) = ["<pair", "<array", "<mutex"].into_iter().find(|start| self.skip(start)) {
            let (locations, rest) = self.rest.split_once('>')?;
            self.words.push(format!("{start}{}", locations.split_whitespace().collect::<String>()));
            self.rest = rest;
            return Some(());
        }
        let word = self.next_word();
        self.skip(word);
        match &*word.to_lowercase() {
            "#t" | "#true" | "true" => self.words.push("#t".into()),
            "#f" | "#false" | "false" => self.words.push("#f".into()),
            "emptylist" => self.words.extend(["(".into(), ")".into()]),
            word if let Some(location) = word.strip_prefix('@') => {
                self.words.push(format!("@{}", location.parse::<usize>().ok()?))
            }
            word => self.words.push(number(word, self.family)?),
        }
        Some(())
    }

    /// A list, or a value under the name of its constructor in the book's interpreter.
    fn in_parentheses(&mut self) -> Option<()> {
        let (head, first) = (self.next_word(), self.words.len());
        let constructor = head.trim_start_matches("struct:");
        if constructor == "ref-val" {
            self.skip(head);
            let location = self.next_word();
            self.words.push(format!("@{}", location.parse::<usize>().ok()?));
            return (self.skip(location) && self.skip(")")).then_some(());
        }
        if let "num-val" | "bool-val" | "list-val" = constructor {
            self.skip(head);
            self.value()?;
            let is_of_its_type = match self.words[first].as_str() {
                "#t" | "#f" => constructor == "bool-val",
                "(" => constructor == "list-val",
                word => constructor == "num-val" && !word.starts_with(['<', '@']),
            };
            return (is_of_its_type && self.skip(")")).then_some(());
        }
        self.words.push("(".into());
        while !self.skip(")") {
            if self.next_word() == "." && self.words.len() > first + 1 {
                self.skip(".");
                return self.after_dot();
            }
            self.value()?;
        }
        self.words.push(")".into());
        Some(())
    }

    /// `(1 . (2))` is `(1 2)`.
    fn after_dot(&mut self) -> Option<()> {
        let first = self.words.len();
        self.value()?;
        if self.words[first] == "(" {
            // It is dropped at the end, since to remove it now would move all that follows.
            self.words[first].clear();
        } else {
            self.words.insert(first, ".".into());
            self.words.push(")".into());
        }
        self.skip(")").then_some(())
    }
}

/// A number in one spelling: for Varlang that of its float, and otherwise its exact digits.
fn number(word: &str, family: Family) -> Option<String> {
    if family == Family::Varlang {
        return word.parse::<f64>().ok().map(|real| (real + 0.0).to_string());
    }
    let (sign, size) =
        word.strip_prefix('-').map_or(("", word.strip_prefix('+').unwrap_or(word)), |size| ("-", size));
    let (whole, fraction) = size.split_once('.').unwrap_or((size, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let digits = format!("{}.{}", whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    (is_digits(whole) && is_digits(fraction))
        .then(|| if digits == "." { digits } else { format!("{sign}{digits}") })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn judged(written: &str, printed: &str, family: Family) -> Option<bool> {
        Some(Answer::read(written, family)?.is(Ok(printed), family))
    }

    #[test]
    fn answers_are_read_as_students_write_them() {
        for (written, printed) in [
            ("(num-val 12)", "12"),
            ("#(struct:num-val −12)", "-12"),
            (" +012.0", "12"),
            ("-0", "0"),
            ("True", "#t"),
            ("(bool-val #f)", "#f"),
            ("'(1 . ((num-val 2) . 3))", "(1 2 . 3)"),
            ("emptylist", "()"),
            ("(ref-val 3)", "@3"),
            ("<pair @3  @4>", "<pair @3 @4>"),
            ("<proc (z) proc (f : (-> int)) z>", "<proc (z) proc (f : (-> int)) z>"),
            ("<proc (z) -(z,x)>", "<proc (z) -(z, x)>"),
        ] {
            assert_eq!(judged(written, printed, Family::Eopl), Some(true), "{written}");
        }
        assert_eq!(judged("1.0E21", "1000000000000000000000", Family::Varlang), Some(true));
        assert_eq!(judged("NaN", "NaN", Family::Varlang), Some(true));
    }

    #[test]
    fn they_are_compared_exactly() {
        assert_eq!(judged("9007199254740992.0", "9007199254740993", Family::Eopl), Some(false));
        assert_eq!(judged("1.2", "12", Family::Eopl), Some(false));
        assert_eq!(judged("0.3", "0.30000000000000004", Family::Varlang), Some(false));
    }

    #[test]
    fn what_is_not_certain_is_not_read() {
        for written in ["", "1_0", "1,000", "0x10", "1e1", "ten", "1 2", "(1", "(num-val #t)", "(. 1)", "inf"]
        {
            assert_eq!(Answer::read(written, Family::Eopl), None, "{written}");
        }
    }
}
