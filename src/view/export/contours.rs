//! The contour diagram: the source, with a box around each scope and an arrow from each use to its
//! binder. The contours that an arrow crosses are the depth of that use.

use std::collections::HashMap;
use std::ops::Range;

use crate::markup::{Text, shortened};
use crate::scope::{Analysis, analyse};
use crate::stack::deeper;
use crate::syntax::{Lexeme, Program, Token, words};
use crate::view::picture::{CHARACTER, LINE};
use crate::view::xml::{escape_markup, svg_file};

const INKS: [&str; 6] = ["#0a6fd1", "#b3541e", "#1c8048", "#8e44ad", "#b0206b", "#0b7f8a"];
const STYLE: &str = "text { font-family: \"DejaVu Sans Mono\", Menlo, Consolas, monospace; fill: #1d2430; }\n\
    .contour { fill-opacity: 0.05; stroke-width: 1.4; }\n.link { fill: none; stroke-width: 1.4; opacity: 0.8; }\n";
/// Around the text in a contour, and between lines, where the arrows turn.
const PADDING: f32 = 9.0;
const LEADING: f32 = 12.0;
const WIDEST: f32 = 100.0 * CHARACTER;

/// A word, or a contour and all that is in it. Its place is that of its first word's top left corner.
struct Block {
    contents: Contents,
    width: f32,
    /// How far it reaches above its first word, and below the top of that.
    above: f32,
    below: f32,
}

enum Contents {
    Word(usize),
    /// With its ink, if it is drawn, and the blocks inside at their places.
    Contour(Option<usize>, Vec<(f32, f32, Block)>),
}

struct Setter<'p> {
    text: &'p str,
    words: Vec<Lexeme>,
    next_word: usize,
    /// The scopes that are yet to start, first last.
    scopes: Vec<Range<usize>>,
    /// The ink of each scope.
    inks: HashMap<Range<usize>, usize>,
}

pub fn contours(program: &Program) -> Text {
    let (source, analysis) = (program.source(), analyse(&program.root));
    let mut scopes: Vec<_> = analysis.bindings.iter().map(|binding| binding.scope.range.clone()).collect();
    scopes.sort_by_key(|scope| (scope.start, usize::MAX - scope.end));
    scopes.dedup();
    let inks = scopes.iter().cloned().zip(0..).collect();
    scopes.reverse();
    let mut setter =
        Setter { text: &source.text, words: words(source, program.language), next_word: 0, scopes, inks };
    let whole = setter.contour(usize::MAX, None, WIDEST);
    let (mut svg, mut places) = (String::new(), HashMap::new());
    let colours = colours(&analysis, &setter.inks);
    setter.draw(&whole, (LINE, LINE + LEADING + whole.above), &colours, &mut svg, &mut places);
    for binding in &analysis.bindings {
        let ink = INKS[setter.inks[&binding.scope.range] % INKS.len()];
        let Some(&to) = places.get(&binding.span.range.start) else { continue };
        svg.extend(
            binding
                .uses
                .iter()
                .filter_map(|used| places.get(&used.range.start))
                .map(|&from| arrow(from, to, ink)),
        );
    }
    if !analysis.free.is_empty() {
        let y = 2.5 * LINE + LEADING + whole.above + whole.below;
        svg += &format!("<text x=\"{LINE}\" y=\"{y}\" font-size=\"13\">An underlined name is free.</text>\n");
    }
    svg_file(
        whole.width.max(22.0 * CHARACTER) + 2.0 * LINE,
        whole.above + whole.below + 3.0 * LINE + LEADING,
        STYLE,
        &svg,
    )
}

/// The ink of each binder and use, by where it starts. A free use has none.
fn colours(analysis: &Analysis, inks: &HashMap<Range<usize>, usize>) -> HashMap<usize, Option<usize>> {
    let mut colours: HashMap<_, _> = analysis.free.iter().map(|var| (var.span.range.start, None)).collect();
    for binding in &analysis.bindings {
        let spans = binding.uses.iter().chain([&binding.span]);
        colours.extend(spans.map(|span| (span.range.start, Some(inks[&binding.scope.range]))));
    }
    colours
}

impl Setter<'_> {
    fn spelling(&self, word: usize) -> Text {
        Text::plain(shortened(&self.text[self.words[word].range.clone()], 60))
    }

    /// Sets the words up to a byte in lines, which break where the source's do and where they are full.
    fn contour(&mut self, end: usize, ink: Option<usize>, room: f32) -> Block {
        let mut lines: Vec<Vec<(f32, Block)>> = Vec::new();
        let mut right = 0.0;
        while let Some(start) =
            self.words.get(self.next_word).map(|word| word.range.start).filter(|&start| start < end)
        {
            let gap = self
                .next_word
                .checked_sub(1)
                .map_or("", |before| &self.text[self.words[before].range.end..start]);
            let block = self.block(start, room);
            let left = right + if gap.is_empty() { 0.0 } else { CHARACTER };
            match lines.last_mut() {
                Some(line)
                    if !gap.contains(['\n', '\r']) && (left + block.width <= room || gap.is_empty()) =>
                {
                    right = left + block.width;
                    line.push((left, block));
                }
                _ => {
                    right = block.width;
                    lines.push(vec![(0.0, block)]);
                }
            }
        }
        let reach = |line: &[(f32, Block)], side: fn(&Block) -> f32| {
            line.iter().map(|(_, block)| side(block)).fold(0.0, f32::max)
        };
        let above = lines.first().map_or(0.0, |line| reach(line, |block| block.above));
        let padding = if ink.is_some() { PADDING } else { 0.0 };
        let (mut inside, mut bottom, mut width) = (Vec::new(), -above - LEADING, 0.0f32);
        for line in lines {
            let top = bottom + LEADING + reach(&line, |block| block.above);
            bottom = top + reach(&line, |block| block.below);
            for (left, block) in line {
                width = width.max(left + block.width);
                inside.push((left + padding, top, block));
            }
        }
        Block {
            contents: Contents::Contour(ink, inside),
            width: width + 2.0 * padding,
            above: above + padding,
            below: bottom + padding,
        }
    }

    fn block(&mut self, start: usize, room: f32) -> Block {
        if let Some(scope) = self.scopes.pop_if(|scope| scope.start <= start) {
            let ink = self.inks.get(&scope).copied();
            return deeper(|| self.contour(scope.end, ink, (room - 2.0 * PADDING).max(WIDEST / 2.0)));
        }
        self.next_word += 1;
        let width = self.spelling(self.next_word - 1).width() as f32 * CHARACTER;
        Block { contents: Contents::Word(self.next_word - 1), width, above: 0.0, below: LINE }
    }

    /// Notes in `places` the middle of the top of each word.
    fn draw(
        &self,
        block: &Block,
        (x, y): (f32, f32),
        colours: &HashMap<usize, Option<usize>>,
        svg: &mut String,
        places: &mut HashMap<usize, (f32, f32)>,
    ) {
        match &block.contents {
            &Contents::Word(word) => {
                let Lexeme { token, range } = &self.words[word];
                let style = match (colours.get(&range.start), token) {
                    (Some(Some(ink)), _) => {
                        format!(" style=\"fill:{};font-weight:bold\"", INKS[ink % INKS.len()])
                    }
                    (Some(None), _) => " text-decoration=\"underline\"".into(),
                    (_, Token::Keyword(_)) => " style=\"fill:#5f6875\"".into(),
                    _ => String::new(),
                };
                *svg += &format!(
                    "<text x=\"{x:.1}\" y=\"{:.0}\"{style}>{}</text>\n",
                    y + 17.0,
                    escape_markup(self.spelling(word).as_str())
                );
                places.insert(range.start, (x + block.width / 2.0, y));
            }
            Contents::Contour(ink, inside) => {
                if let Some(ink) = ink.map(|ink| INKS[ink % INKS.len()]) {
                    let (top, width, height) =
                        (y - block.above, block.width - 4.0, block.above + block.below);
                    let place = format!(
                        "x=\"{:.0}\" y=\"{top:.0}\" width=\"{width:.0}\" height=\"{height:.0}\"",
                        x + 2.0
                    );
                    *svg += &format!(
                        "<rect class=\"contour\" {place} rx=\"7\" fill=\"{ink}\" stroke=\"{ink}\"/>\n"
                    );
                }
                for (left, top, block) in inside {
                    deeper(|| self.draw(block, (x + left, y + top), colours, svg, places));
                }
            }
        }
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        deeper(|| self.contents = Contents::Word(0));
    }
}

/// On one line an arrow arches over the text. Between lines it joins the sides that face each other.
fn arrow(from: (f32, f32), to: (f32, f32), ink: &str) -> String {
    let side = |(x, y): (f32, f32), is_below: bool| {
        if is_below { (x, y + LINE - 2.0, 1.0) } else { (x, y + 3.0, -1.0) }
    };
    let ((x0, y0, out0), (x1, y1, out1)) = (side(from, to.1 > from.1), side(to, from.1 > to.1));
    let bend = if from.1 == to.1 {
        (14.0 + (x1 - x0).abs() / 12.0).min(40.0)
    } else {
        ((y1 - y0).abs() / 2.0).max(16.0)
    };
    let base = y1 + 7.0 * out1;
    format!(
        "<path class=\"link\" stroke=\"{ink}\" d=\"M{x0:.0} {y0:.0}C{x0:.0} {:.0} {x1:.0} {:.0} {x1:.0} {base:.0}\"/>\
         <path fill=\"{ink}\" d=\"M{x1:.0} {y1:.0}L{:.0} {base:.0}h8z\"/>\n",
        y0 + bend * out0,
        base + bend * out1,
        x1 - 4.0,
    )
}
