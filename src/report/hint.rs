//! A sentence of advice. It names the way that works where it is read: a command, a flag or a menu.

use crate::markup::Interface::{self, CommandLine, Editor, Prompt};
use crate::syntax::Language;

#[derive(Clone, Debug)]
pub enum Hint {
    Everywhere(String),
    /// Its wording at the prompt, on the command line and in the editor.
    ByInterface([String; 3]),
    /// Another way than the fix, such as a larger dialect. `:fix` does not do what it says.
    Alternative(Box<Hint>),
}

impl Hint {
    pub fn by_interface(wording: impl Fn(Interface) -> String) -> Self {
        Self::ByInterface([Prompt, CommandLine, Editor].map(wording))
    }

    pub fn text(&self, interface: Interface) -> &str {
        match (self, interface) {
            (Self::Everywhere(text), _)
            | (Self::ByInterface([text, _, _]), Prompt)
            | (Self::ByInterface([_, text, _]), CommandLine)
            | (Self::ByInterface([_, _, text]), Editor) => text,
            (Self::Alternative(hint), _) => hint.text(interface),
        }
    }

    pub fn is_alternative(&self) -> bool {
        matches!(self, Self::Alternative(_))
    }

    /// The same, with one more sentence.
    pub fn followed_by(&self, sentence: &str) -> Self {
        Self::by_interface(|interface| format!("{} {sentence}", self.text(interface)))
    }
}

impl From<String> for Hint {
    fn from(text: String) -> Self {
        Self::Everywhere(text)
    }
}

impl From<&str> for Hint {
    fn from(text: &str) -> Self {
        Self::Everywhere(text.into())
    }
}

/// What follows "Switch with".
pub fn how_to_switch(language: Language, interface: Interface) -> String {
    match interface {
        Prompt => format!("`:lang {language}`"),
        CommandLine => format!("`--lang {language}`"),
        Editor => "the list of dialects above the editor".into(),
    }
}

/// What follows "Allow this with".
pub fn how_to_set(name: &str, value: &str, interface: Interface) -> String {
    match interface {
        Prompt => format!("`:set {name} {value}`"),
        CommandLine => format!("`--{name} {value}`"),
        Editor => format!("`{name}` set to `{value}` in Settings"),
    }
}
