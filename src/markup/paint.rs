//! Styles as terminal colours.

use colored::Colorize;

use super::{Style, Text};

impl Text {
    /// The text with colour codes, or bare. The caller decides for its own stream.
    pub fn painted(&self, colour: bool) -> String {
        if !colour {
            return self.as_str().to_owned();
        }
        // Left alone, `colored` would judge every stream by standard output.
        colored::control::set_override(true);
        self.runs().map(|(style, run)| paint(style, run).to_string()).collect()
    }
}

fn paint(style: Style, run: &str) -> colored::ColoredString {
    match style {
        Style::Plain | Style::Name | Style::Path | Style::TimeSlice => run.normal(),
        Style::Dim | Style::Comment => run.dimmed(),
        Style::Heading => run.bold(),
        Style::Keyword => run.magenta(),
        Style::Number => run.yellow(),
        Style::Value | Style::Saved(_) => run.green(),
        Style::Env | Style::Frame | Style::Code => run.cyan(),
        Style::Focus => run.bold().underline(),
        Style::Good => run.green().bold(),
        Style::Bad => run.red().bold(),
    }
}
