//! The contour diagram: the source, with a box around each scope and an arrow from each use to its
//! binder. The contours that an arrow crosses, other than its binder's own, are the depth of that use.

mod layout;
mod rows;
mod scopes;

use std::collections::HashMap;

use self::layout::{GridPoint, Link, Sides, lay_out};
use self::rows::Word;
use crate::markup::Text;
use crate::scope::analyse;
use crate::syntax::{Program, Span};
use crate::view::picture::{CHARACTER, LINE};
use crate::view::xml::{escape_markup, svg_file};

const INKS: [&str; 8] =
    ["#0a6fd1", "#b3541e", "#1c8048", "#8e44ad", "#b0206b", "#0b7f8a", "#7a6a00", "#3d3db8"];
/// The names of one contour share its ink, so their arrows differ in their dashes.
const DASHES: [&str; 3] = ["none", "7 3", "2 2.5"];
const STYLE: &str = "text { font-family: \"DejaVu Sans Mono\", Menlo, Consolas, monospace; fill: #1d2430; }\n\
    .contour { fill-opacity: 0.04; stroke-width: 1.2; stroke-opacity: 0.65; }\n.link { fill: none; stroke-width: 1.8; }\n";

#[derive(Clone, Copy)]
enum WordRole {
    /// A binder or one of its uses, in the ink of its contour.
    Bound(&'static str),
    Free,
    Other,
}

pub fn contours(program: &Program) -> Text {
    let (analysis, scopes) = (analyse(&program.root), scopes::scopes(program));
    let rows = rows::rows(program, &scopes);
    let inks = || INKS.into_iter().cycle();
    let ink_of: HashMap<_, _> = scopes.iter().map(|scope| &scope.seen_by).zip(inks()).collect();
    let word = |span: &Span| rows.word_at(span.range.start);

    let (mut roles, mut links, mut pens) = (vec![WordRole::Other; rows.words.len()], Vec::new(), Vec::new());
    analysis.free.iter().filter_map(|var| word(&var.span)).for_each(|word| roles[word] = WordRole::Free);
    let mut links_in = HashMap::new();
    for binding in &analysis.bindings {
        let Some(binder) = word(&binding.span) else { continue };
        let (ink, uses) =
            (ink_of[&binding.scope.range], Vec::from_iter(binding.uses.iter().filter_map(word)));
        uses.iter().chain([&binder]).for_each(|&word| roles[word] = WordRole::Bound(ink));
        if !uses.is_empty() {
            links.push(Link { binder, uses });
            let linked: &mut usize = links_in.entry(&binding.scope.range).or_default();
            pens.push((ink, DASHES[*linked % DASHES.len()]));
            *linked += 1;
        }
    }

    let layout = lay_out(&rows, scopes.len(), &links);
    let mut svg =
        String::from_iter(layout.contours.iter().zip(inks()).map(|(sides, ink)| contour(sides, ink)));
    svg.extend(
        rows.words.iter().zip(&layout.words).zip(roles).map(|((word, sides), role)| text(word, sides, role)),
    );
    for (arrows, pen) in layout.arrows.iter().zip(pens) {
        svg.extend(arrows.iter().map(|corners| arrow(corners, pen)));
    }
    let Sides { right: mut width, bottom: mut height, .. } = layout.whole;
    if !analysis.free.is_empty() {
        let y = height + LINE / 2.0;
        svg += &format!("<text x=\"{LINE}\" y=\"{y}\" font-size=\"13\">An underlined name is free.</text>\n");
        (width, height) = (width.max(22.0 * CHARACTER + 2.0 * LINE), height + LINE);
    }
    svg_file(width, height, STYLE, &svg)
}

fn contour(&Sides { left, top, right, bottom }: &Sides, ink: &str) -> String {
    let (width, height) = (right - left, bottom - top);
    let place = format!("x=\"{left:.0}\" y=\"{top:.0}\" width=\"{width:.0}\" height=\"{height:.0}\"");
    format!("<rect class=\"contour\" {place} rx=\"4\" fill=\"{ink}\" stroke=\"{ink}\"/>\n")
}

fn text(word: &Word, sides: &Sides, role: WordRole) -> String {
    let style = match role {
        WordRole::Bound(ink) => format!(" style=\"fill:{ink};font-weight:bold\""),
        WordRole::Free => " text-decoration=\"underline\"".into(),
        WordRole::Other if word.is_keyword => " style=\"fill:#5f6875\"".into(),
        WordRole::Other => String::new(),
    };
    let (x, y) = (sides.left, sides.top + 17.0);
    format!("<text x=\"{x:.1}\" y=\"{y:.0}\"{style}>{}</text>\n", escape_markup(word.spelling.as_str()))
}

/// Its corners are round, so that arrows which join look different from arrows which cross. It is
/// drawn from its head, so that the dashes of arrows in one lane fall together.
fn arrow(corners: &[GridPoint], (ink, dashes): (&str, &str)) -> String {
    const RADIUS: f32 = 5.0;
    const HEAD: f32 = 7.0;
    let near = |(x, y): GridPoint, (to_x, to_y): GridPoint| {
        let step = |length: f32| (length / 2.0).clamp(-RADIUS, RADIUS);
        format!("{:.0} {:.0}", x + step(to_x - x), y + step(to_y - y))
    };
    let bend = |three: &[GridPoint]| {
        let (corner @ (x, y), before, after) = (three[1], three[0], three[2]);
        format!("L{}Q{x:.0} {y:.0} {}", near(corner, before), near(corner, after))
    };
    let ((x, y), (end_x, end_y)) = (corners[0], corners[corners.len() - 1]);
    let (bends, base) = (String::from_iter(corners.windows(3).map(bend)), y - HEAD);
    format!(
        "<path class=\"link\" stroke=\"{ink}\" stroke-dasharray=\"{dashes}\" d=\"M{x:.0} {base:.0}{bends}L{end_x:.0} {end_y:.0}\"/>\
         <path fill=\"{ink}\" d=\"M{x:.0} {y:.0}L{:.0} {base:.0}h8z\"/>\n",
        x - 4.0,
    )
}
