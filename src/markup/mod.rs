//! Marked-up text: what every view produces, before anyone knows where it will be shown.
//!
//! A `Text` knows which stretch is a keyword, a value or a frame's name, so no exporter has to search for
//! them. It replaces control characters as they are added, and only the console decides on colour.

mod buffer;
mod excerpt;
mod options;
mod paint;
mod spelling;
mod text;
mod words;

pub use buffer::TextBuffer;
pub use options::{Interface, RenderOptions};
pub use spelling::nearest;
pub use text::{Style, Text, is_unsafe, visible, width_of};
pub use words::{abridged, count, grouped, listed, shortened};
