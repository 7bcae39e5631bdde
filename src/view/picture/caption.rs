//! The line over a picture that stands alone, in a file or on a slide.

use super::geometry::{CHARACTER, LINE, width_of};
use crate::markup::shortened;
use crate::trace::{Stop, Trace};
use crate::view::narration::{headline, when};

/// The room that it takes over the picture.
pub const CAPTION_HEIGHT: f32 = 1.5 * LINE;

/// Says which stop a picture of some width shows. Gives the width of the two together as well.
pub fn caption(trace: &Trace, stop: Stop, width: f32) -> (String, f32) {
    let max_chars = ((width / CHARACTER) as usize).max(48);
    // An expression takes half of a headline that has a value, and this leaves room for the rest.
    let headline = headline(trace, stop, 2 * (max_chars - 24));
    let caption = shortened(&format!("{}: {}", when(trace, stop), headline.as_str()), max_chars);
    let width = width.max(width_of(&caption) + 2.0 * LINE);
    (caption, width)
}
