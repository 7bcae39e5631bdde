//! The `tokens` tool: each token with its class and its place.

use crate::markup::{Style, Text, TextBuffer, shortened};
use crate::syntax::{Lexeme, Source};

pub fn show(source: &Source, words: &[Lexeme], out: &mut TextBuffer) {
    let places: Vec<String> =
        words.iter().map(|word| source.position(word.range.start).to_string()).collect();
    let margin = places.iter().map(String::len).max().unwrap_or(0);
    for (Lexeme { token, range }, place) in words.iter().zip(places) {
        let text = shortened(&source.text[range.clone()], out.options.width).replace('\n', " ");
        out.fitted(
            Text::styled(Style::Dim, format!("{place:margin$}"))
                .append_plain(format!("  {:13}", token.class()))
                .append_styled(token.style(), text),
        );
    }
}
