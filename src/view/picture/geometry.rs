//! Sizes in a picture, whose type is 16 units high.

use crate::markup::Text;

/// The width of a character of a monospaced font, with a little to spare.
pub const CHARACTER: f32 = 9.7;
pub const LINE: f32 = 24.0;
/// The size of the type of a subtitle or a note, beside the rest.
pub const SMALL: f32 = 0.85;
pub const NOTE_LINE: f32 = 19.0;
pub const PADDING: f32 = 9.0;
/// Between boxes side by side, and between rows of them. Arrows run only there.
pub const GAP: f32 = 30.0;
pub const GUTTER: f32 = 30.0;
pub const MARGIN: f32 = 22.0;
/// Between a stack of boxes and the line that their arrows share.
pub const TRUNK: f32 = 12.0;
pub const DOT_RADIUS: f32 = 4.0;
/// From the dot at which a pointer starts to the right side of its box.
pub const DOT_INSET: f32 = PADDING + 3.0;

pub fn width_of(text: &str) -> f32 {
    let columns = if text.is_ascii() { text.len() } else { Text::plain(text).width() };
    columns as f32 * CHARACTER
}

/// The pane that a picture is shown in, in CSS pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub width: f32,
    pub height: f32,
}

impl Viewport {
    /// A slide of 16 by 9, less a line for a title.
    pub const SLIDE: Self = Self { width: 960.0, height: 500.0 };

    /// The pane in which a picture of some size, larger than a phone's, can just be read.
    pub fn legible_up_to(width: f32, height: f32) -> Self {
        let scale = Self::SLIDE.legible_scale();
        Self { width: width * scale, height: height * scale }
    }

    /// The scale at which a picture of some size just fits.
    pub fn scale_for(self, width: f32, height: f32) -> f32 {
        (self.width / width).min(self.height / height)
    }

    /// The least scale that can be read: type of 12 pixels, or of 10 on a phone, which is held closer.
    pub fn legible_scale(self) -> f32 {
        (self.width / 600.0).clamp(0.625, 0.75)
    }
}

pub type Point = (f32, f32);

#[derive(Clone, Copy, Default)]
pub struct Rect {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Rect {
    pub fn right(self) -> f32 {
        self.x + self.width
    }

    pub fn bottom(self) -> f32 {
        self.y + self.height
    }

    pub fn centre(self) -> f32 {
        self.x + self.width / 2.0
    }

    /// The height of the middle of one of its lines.
    pub fn line(self, line: usize) -> f32 {
        self.y + (line as f32 + 0.5) * LINE
    }
}
