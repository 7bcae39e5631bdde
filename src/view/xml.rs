//! Text inside HTML, SVG and the labels of DOT.

use crate::markup::Text;

pub fn escape_markup(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// A whole SVG file, on white, in type 16 units high.
pub fn svg_file(width: f32, height: f32, style: &str, body: &str) -> Text {
    let (width, height) = (width.ceil(), height.ceil());
    Text::plain(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-size=\"16\" xml:space=\"preserve\">\n\
         <style>\n{style}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n{body}</svg>\n"
    ))
}
