//! Marked-up text and pictures, in the form in which the page shows them.

use serde::Serialize;

use crate::markup::{Style, Text};
use crate::view::picture::Picture;

/// The CSS class of a stretch of text, less its prefix `t-`.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum TextClass {
    #[serde(rename = "")]
    Plain,
    Dim,
    Heading,
    Keyword,
    Number,
    Comment,
    Value,
    Env,
    Focus,
    Code,
    TimeSlice,
    Good,
    Bad,
}

impl From<Style> for TextClass {
    fn from(style: Style) -> Self {
        match style {
            Style::Plain | Style::Name | Style::Path => Self::Plain,
            Style::Dim => Self::Dim,
            Style::Heading => Self::Heading,
            Style::Keyword => Self::Keyword,
            Style::Number => Self::Number,
            Style::Comment => Self::Comment,
            Style::Value | Style::Saved(_) => Self::Value,
            Style::Env | Style::Frame => Self::Env,
            Style::Focus => Self::Focus,
            Style::Code => Self::Code,
            Style::TimeSlice => Self::TimeSlice,
            Style::Good => Self::Good,
            Style::Bad => Self::Bad,
        }
    }
}

/// Each stretch of a text, as its class and its characters.
#[derive(Default, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct StyledText(Vec<(TextClass, String)>);

impl StyledText {
    pub fn of(text: &Text) -> Self {
        Self(text.runs().map(|(style, run)| (style.into(), run.into())).collect())
    }

    /// One stretch with no class.
    pub fn plain(text: &str) -> Self {
        Self(vec![(TextClass::Plain, text.into())])
    }

    /// Drops the backticks around code, since the page has a font for that.
    pub fn prose(text: &Text) -> Self {
        let bare = |style, run: &str| if style == Style::Code { run.replace('`', "") } else { run.into() };
        Self(text.runs().map(|(style, run)| (style.into(), bare(style, run))).collect())
    }

    /// Prose from a string in which `backticks` mark code.
    pub fn sentence(sentence: impl AsRef<str>) -> Self {
        Self::prose(&Text::prose(sentence))
    }
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct SvgPicture {
    markup: String,
    width: f64,
    height: f64,
}

impl SvgPicture {
    pub fn of(picture: &Picture) -> Self {
        Self { markup: picture.markup(), width: picture.width.into(), height: picture.height.into() }
    }
}
