//! What is said about an error, before it is drawn.

use super::hint::Hint;
use crate::error_kind::ErrorKind;
use crate::markup::{Interface, Text, shortened};
use crate::syntax::{Language, Position, Source, Span, Token, lex};

pub const ENCODING_NOTE: &str = "Some bytes of this text are not UTF-8, and were read as Windows-1252. If a letter looks wrong, save it as UTF-8.";

/// Everything that is said about one error. In its sentences, `backticks` mark code.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub kind: ErrorKind,
    /// What stands before the title, if not the kind of error.
    pub heading: Option<&'static str>,
    pub title: String,
    /// The first is the place of the error, and the others explain it.
    pub labels: Vec<Label>,
    /// What was going on, each under a short heading.
    pub facts: Vec<(&'static str, Text)>,
    pub hints: Vec<Hint>,
    pub fix: Option<Box<Fix>>,
    /// A path in the title, which is not to be broken across lines.
    pub path: Option<Box<str>>,
}

/// What the hints come to, as something to type. It parses.
#[derive(Clone, Debug)]
pub struct Fix {
    pub language: Language,
    /// A language that the entry runs in with no more additions than the student has, if there is one. JSON
    /// names this, since it has no field for additions.
    pub without_additions: Option<Language>,
    pub entry: String,
    /// Whether the entry is a program, and not a command such as `:let`.
    pub is_program: bool,
}

impl Fix {
    /// The first name that it keeps, if it is a definition.
    pub fn defined_name(&self) -> Option<&str> {
        let name = lex(&self.entry, self.language).into_iter().find(|word| word.token == Token::Name)?;
        (!self.is_program).then(|| &self.entry[name.range])
    }
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn new(kind: ErrorKind, title: impl Into<String>) -> Self {
        Self {
            kind,
            heading: None,
            title: title.into(),
            labels: vec![],
            facts: vec![],
            hints: vec![],
            fix: None,
            path: None,
        }
    }

    /// An error in how rho was asked, and not in a program.
    pub fn usage_error(title: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, title)
    }

    /// The same, about a file.
    pub fn about_file(path: &str, title: impl Into<String>) -> Self {
        Self { path: Some(path.into()), ..Self::usage_error(title) }
    }

    pub fn with_label(mut self, span: &Span, message: impl Into<String>) -> Self {
        self.label(span, message);
        self
    }

    pub fn with_heading(self, heading: &'static str) -> Self {
        Self { heading: Some(heading), ..self }
    }

    pub fn with_hint(mut self, hint: impl Into<Hint>) -> Self {
        self.hint(hint);
        self
    }

    pub(super) fn label(&mut self, span: &Span, message: impl Into<String>) {
        if !self.labels.iter().any(|label| label.span == *span) {
            self.labels.push(Label { span: span.clone(), message: message.into() });
        }
    }

    pub fn hint(&mut self, hint: impl Into<Hint>) {
        self.hints.push(hint.into());
    }

    pub fn alternative(&mut self, hint: impl Into<Hint>) {
        self.hints.push(Hint::Alternative(Box::new(hint.into())));
    }

    /// Its kind and its title, on one line.
    pub fn in_short(&self) -> String {
        format!("{} error: {}", self.kind, self.title)
    }

    pub fn to_json(&self) -> serde_json::Value {
        let Position { line, column } = self.position().unwrap_or(Position { line: 1, column: 1 });
        let mut json = self.kind.to_json(&self.title, line, column);
        if let Some(Fix { without_additions: Some(language), entry, is_program: true, .. }) =
            self.fix.as_deref()
        {
            json["fix"] = serde_json::json!({"lang": language.dialect.name(), "source": entry});
            if language.has_extras() {
                json["fix"]["extras"] = "on".into();
            }
        }
        json
    }

    /// Says so if the encoding of its source was a guess.
    pub fn noting_encoding(mut self, source: &Source) -> Self {
        if source.is_guessed {
            self.hints.push(ENCODING_NOTE.into());
        }
        self
    }

    /// The hints, as they are worded in one interface.
    pub fn advice(&self, interface: Interface) -> impl Iterator<Item = &str> {
        self.hints.iter().map(move |hint| hint.text(interface))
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
