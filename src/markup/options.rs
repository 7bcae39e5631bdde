//! The width and the characters that a view may use.

use super::text::{Style, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RenderOptions {
    pub width: usize,
    /// Draw with ASCII alone.
    pub ascii: bool,
    /// Someone reads this on a screen, so even a line that is a whole program is folded.
    pub on_screen: bool,
    pub interface: Interface,
}

/// Where a report is read, which decides how its hints say to change the dialect or a setting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Interface {
    Prompt,
    CommandLine,
    /// The browser's editor, which has menus and no commands.
    #[default]
    Editor,
}

impl RenderOptions {
    /// Those of transcripts, which are the same on every terminal.
    pub const STANDARD: RenderOptions =
        RenderOptions { width: 80, ascii: false, on_screen: true, interface: Interface::Prompt };

    /// The text in the characters that these options allow. Measure text only after this.
    pub fn transliterate(self, text: Text) -> Text {
        if !self.ascii || text.as_str().is_ascii() {
            return text;
        }
        let mut plain_text = Text::new();
        for (style, run) in text.runs() {
            let mut string = String::new();
            for c in run.chars() {
                match ascii_for(c) {
                    Some(plain) if !matches!(style, Style::Name | Style::Path) => string.push_str(plain),
                    _ => string.push(c),
                }
            }
            plain_text.push(style, string);
        }
        plain_text
    }

    /// The text transliterated, and cut with an ellipsis if it is wider than `width`.
    pub fn fit(self, text: Text, width: usize) -> Text {
        let text = self.transliterate(text);
        if text.end_of_fit(0, width) == text.as_str().len() {
            return text;
        }
        let dots = self.transliterate(Text::styled(Style::Dim, "…"));
        text.slice(0..text.end_of_fit(0, width.saturating_sub(dots.width()))).append(&dots)
    }
}

fn ascii_for(c: char) -> Option<&'static str> {
    Some(match c {
        'ρ' => "r",
        'σ' => "s",
        'κ' => "k",
        '█' => "#",
        '←' => "<-",
        '…' => "...",
        '⇒' => "=>",
        '↦' | '→' => "->",
        '«' => "<<",
        '»' => ">>",
        '∀' => "forall ",
        '□' => "[]",
        '│' => "|",
        '┊' => ":",
        '─' => "-",
        '╭' | '╮' => ".",
        '╰' | '╯' => "'",
        '┌' | '┐' | '└' | '┘' | '├' | '┤' | '┬' | '┴' | '┼' => "+",
        '▲' => "^",
        '▶' => ">",
        '◀' => "<",
        '●' => "o",
        '\u{2400}'..='\u{241f}' | char::REPLACEMENT_CHARACTER => "?",
        _ => return None,
    })
}
