//! Sizes in a picture, whose type is 16 units high.

/// The width of a character of a monospaced font, with a little to spare.
pub const CHARACTER: f32 = 9.7;
pub const LINE: f32 = 24.0;
pub const PADDING: f32 = 9.0;
/// Between boxes side by side, and between rows of them. Arrows run only there.
pub const GAP: f32 = 36.0;
pub const GUTTER: f32 = 36.0;
pub const MARGIN: f32 = 24.0;

/// The pane that a picture is shown in, in CSS pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Room {
    pub width: f32,
    pub height: f32,
}

impl Room {
    pub const SLIDE: Self = Self { width: 1280.0, height: 680.0 };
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
