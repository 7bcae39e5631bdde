//! What is said about an error, before it is drawn.

use crate::error_kind::ErrorKind;
use crate::markup::{Text, shortened};
use crate::syntax::{Dialect, Position, Span};

/// Everything that is said about one error. In its sentences, `backticks` mark code.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub kind: ErrorKind,
    pub title: String,
    /// The first is the place of the error, and the others explain it.
    pub labels: Vec<Label>,
    /// What was going on, each under a short heading.
    pub facts: Vec<(&'static str, Text)>,
    pub hints: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn new(kind: ErrorKind, title: impl Into<String>) -> Self {
        Self { kind, title: title.into(), labels: vec![], facts: vec![], hints: vec![] }
    }

    /// An error in how rho was asked, and not in a program.
    pub fn misuse(title: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, title)
    }

    pub fn labelled(mut self, span: &Span, message: impl Into<String>) -> Self {
        self.label(span, message);
        self
    }

    pub fn hinting(mut self, hint: impl Into<String>) -> Self {
        self.hint(hint);
        self
    }

    pub(super) fn label(&mut self, span: &Span, message: impl Into<String>) {
        if !self.labels.iter().any(|label| label.span == *span) {
            self.labels.push(Label { span: span.clone(), message: message.into() });
        }
    }

    pub(super) fn hint(&mut self, hint: impl Into<String>) {
        self.hints.push(hint.into());
    }

    pub fn position(&self) -> Option<Position> {
        self.labels.first().map(|label| label.span.position())
    }
}

/// A user's words as code in a sentence: on one line, and not too long.
pub fn quoted(text: &str) -> String {
    format!("`{}`", one_line(text))
}

pub(super) fn one_line(text: &str) -> String {
    shortened(&text.split_whitespace().take(60).collect::<Vec<_>>().join(" "), 60)
}

/// How to get a setting or a dialect, at the prompt and on the command line.
pub(super) fn how_to(command: &str, name: &str, value: impl std::fmt::Display) -> String {
    format!("`:{command}{name} {value}` at the prompt, or `--{name} {value}`")
}

pub(super) fn how_to_switch(dialect: Dialect) -> String {
    how_to("", "lang", dialect)
}

pub(super) fn how_to_set(name: &str, value: &str) -> String {
    how_to("set ", name, value)
}
