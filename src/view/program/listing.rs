//! A program with its line numbers, and one place in it marked.

use crate::markup::TextBuffer;
use crate::syntax::{Language, Source, Span};
use crate::view::drawing::Listing;

/// Shows up to `most` rows of a source, around the marked place.
pub fn show(source: &Source, language: Language, marked: Option<&Span>, most: usize, out: &mut TextBuffer) {
    let (listing, marked) =
        (Listing::new(source, language, out.options, 0), marked.map_or(0..0, |span| span.range.clone()));
    let first = listing.row_of(marked.start).saturating_sub(3).min(listing.row_count().saturating_sub(most));
    for row in (first..listing.row_count()).take(most) {
        let text = listing.text(row, &marked);
        out.line(listing.gutter(Some(row)).append(&text));
        if let Some(marks) = text.underline() {
            out.line(listing.gutter(None).append(&marks));
        }
    }
}
