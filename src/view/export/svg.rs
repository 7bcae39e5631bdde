//! The page's picture of one stop, as a file.

use crate::markup::Text;
use crate::trace::{Stop, Trace};
use crate::view::picture::{CAPTION_HEIGHT, LINE, Painter, Viewport, caption};
use crate::view::xml::{escape_markup, svg_file};

/// A run that failed before its first step has an empty picture.
pub fn svg(trace: &Trace, stop: Option<Stop>) -> Text {
    let Some(stop) = stop else { return svg_file(1.0, 1.0, "", "") };
    let picture = Painter::of(trace).at(trace, stop, Viewport::SLIDE);
    let (caption, width) = caption(trace, stop, picture.width);
    let body = format!(
        "<text x=\"{LINE}\" y=\"{LINE}\">{}</text>\n<g transform=\"translate(0 {CAPTION_HEIGHT})\">\n{}</g>\n",
        escape_markup(&caption),
        picture.markup()
    );
    svg_file(width, picture.height + CAPTION_HEIGHT, Painter::STYLE, &body)
}
