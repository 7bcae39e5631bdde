//! What can be asked of a tool.

use crate::view::run::View;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Json,
    Latex,
    Html,
    Sexp,
    Dot,
    Svg,
    Csv,
    Gradescope,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flag {
    Format,
    View,
    Step,
    Guess,
    Fragment,
    Key,
}

/// What the flags of a tool ask for.
#[derive(Default)]
pub struct Request {
    pub format: Format,
    pub view: View,
    pub step: Option<usize>,
    pub guess: Option<String>,
    pub is_fragment: bool,
    pub is_key: bool,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Latex => "latex",
            Self::Html => "html",
            Self::Sexp => "sexp",
            Self::Dot => "dot",
            Self::Svg => "svg",
            Self::Csv => "csv",
            Self::Gradescope => "gradescope",
        }
    }
}

impl Flag {
    /// Whether it stands alone, with no value.
    pub fn is_switch(self) -> bool {
        self.describe().1.is_empty()
    }

    /// Its name, a name for its value, and what it does.
    pub fn describe(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Format => ("format", "FORMAT", "the form of the output"),
            Self::View => ("view", "VIEW", "the view, for text and LaTeX"),
            Self::Step => ("step", "N", "the step to draw; the last by default"),
            Self::Guess => ("guess", "VALUE", "an answer to judge"),
            Self::Fragment => ("fragment", "", "for LaTeX: a piece to \\input, not a document"),
            Self::Key => ("key", "", "fill in the answers"),
        }
    }
}
