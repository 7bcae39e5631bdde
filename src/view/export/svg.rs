//! The page's picture of one stop, as a file.

use crate::markup::{Text, shortened};
use crate::trace::{Stop, Trace};
use crate::view::narration::{headline, when};
use crate::view::picture::{CHARACTER, LINE, Painter, Viewport};
use crate::view::xml::{escape_markup, svg_file};

/// A run that failed before its first step has an empty picture.
pub fn svg(trace: &Trace, stop: Option<Stop>) -> Text {
    let Some(stop) = stop else { return svg_file(1.0, 1.0, "", "") };
    let mut painter = Painter::of(trace);
    let picture = painter.at(trace, stop, Viewport::SLIDE);
    let max_chars = ((picture.width / CHARACTER) as usize).max(48);
    // An expression takes half of a headline that has a value, and this leaves room for the rest.
    let headline = headline(trace, stop, 2 * (max_chars - 24));
    let caption = shortened(&format!("{}: {}", when(trace, stop), headline.as_str()), max_chars);
    let mut body = format!(
        "<text x=\"{LINE}\" y=\"{LINE}\">{}</text>\n<g transform=\"translate(0 {})\">\n",
        escape_markup(&caption),
        1.5 * LINE
    );
    body += &picture.markup();
    let width = picture.width.max(Text::plain(caption).width() as f32 * CHARACTER + 2.0 * LINE);
    svg_file(width, picture.height + 1.5 * LINE, Painter::STYLE, &(body + "</g>\n"))
}
