//! The environment diagram for pdflatex: on a page, on slides, or as a piece of either.

use super::medium::{HEIGHT, MACROS};
use super::tikz::{TYPE_SIZE, TikzPicture, UNIT};
use super::{PREAMBLE, document_of_run};
use crate::markup::Text;
use crate::trace::{Stop, Trace};
use crate::view::picture::{CAPTION_HEIGHT, Viewport};

/// Smaller type on a slide cannot be read in a lecture room.
pub const LEGIBLE_POINTS: f32 = 6.0;

/// The points that any of Beamer's slides has under a title: the width of 4:3, and the height of 16:9.
const SLIDE: (f32, f32) = (307.0, 201.0);
/// A picture leaves things out before its usual type gets smaller than this on such a slide.
const WANTED_POINTS: f32 = 8.0;
/// TeX's lengths end at 16,383pt.
const MOST_UNITS: f32 = 16_000.0;

const PACKAGES: &str = "\\usepackage[T1]{fontenc} \\usepackage{lmodern,amssymb,graphicx,tikz}";
/// `macros.tex` needs a size of type, although the picture chooses its own.
const SIZE: &str = "\\def\\rhoSize{}\n";

pub struct LatexDiagram {
    pub text: Text,
    /// The size in points of its smallest type on a slide, if it is made for one.
    pub points_on_slide: Option<f32>,
}

impl LatexDiagram {
    /// The picture at one stop. A document has the very layout of the SVG.
    pub fn at(trace: &Trace, stop: Stop, is_fragment: bool) -> Self {
        if is_fragment {
            let picture = TikzPicture::of(trace, &[stop], slide_viewport());
            return Self::on_slide(&picture, fragment("To \\input", &picture.latex(false)));
        }
        let picture = TikzPicture::of(trace, &[stop], Viewport::SLIDE).latex(false);
        let (preamble, body) =
            (format!("{PREAMBLE}\\usepackage{{tikz}}\n"), format!("\\begingroup\n{picture}\\endgroup\n"));
        Self { text: document_of_run(&preamble, trace, ("Environments", &body)), points_on_slide: None }
    }

    /// A Beamer overlay for each of some stops in a row, unless their picture is too large for TeX.
    pub fn overlays(trace: &Trace, stops: &[Stop], is_fragment: bool) -> Option<Self> {
        let picture = TikzPicture::of(trace, stops, slide_viewport());
        let latex = picture.latex(true);
        let text = if is_fragment {
            fragment("To \\input in a frame of Beamer, for its overlays", &latex)
        } else {
            talk(&latex)
        };
        (picture.width.max(picture.height) <= MOST_UNITS).then(|| Self::on_slide(&picture, text))
    }

    fn on_slide(picture: &TikzPicture, text: String) -> Self {
        let scale = (SLIDE.0 / (picture.width * UNIT)).min(SLIDE.1 / (picture.height * UNIT)).min(1.0);
        Self { text: Text::plain(text), points_on_slide: Some(TYPE_SIZE * scale * picture.smallest_type()) }
    }
}

/// The viewport in which the least legible type is that which is wanted on a slide.
fn slide_viewport() -> Viewport {
    let units = |points: f32| points / UNIT * TYPE_SIZE / WANTED_POINTS;
    Viewport::legible_up_to(units(SLIDE.0), units(SLIDE.1) - CAPTION_HEIGHT)
}

/// A picture alone, which defines nothing outside itself.
fn fragment(purpose: &str, picture: &str) -> String {
    format!(
        "% {purpose}. It needs these packages:\n% {PACKAGES}\n\
         % It shrinks to fit a page, or a slide:\n% \\begin{{frame}}{{Title}}\\input{{FILE}}\\end{{frame}}\n\
         \\par\\begingroup\n{SIZE}{MACROS}{HEIGHT}\\centering\n{picture}\\endgroup\n"
    )
}

/// A frame cannot define a macro with parameters, so those come before it.
fn talk(picture: &str) -> String {
    format!(
        "\\documentclass{{beamer}}\n{PACKAGES}\n\\beamertemplatenavigationsymbolsempty\n\\begin{{document}}\n\
         {SIZE}{MACROS}\\begin{{frame}}\n{HEIGHT}\\centering\n{picture}\\end{{frame}}\n\\end{{document}}\n"
    )
}
