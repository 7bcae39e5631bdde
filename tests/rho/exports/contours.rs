//! The contour diagram, measured from its SVG.

use super::figures;
use crate::support::rho;

type Point = (f32, f32);

/// The top left corner and the bottom right one.
#[derive(Clone, Copy, Debug)]
struct Area(Point, Point);

impl Area {
    fn between((x0, y0): Point, (x1, y1): Point) -> Self {
        Self((x0.min(x1), y0.min(y1)), (x0.max(x1), y0.max(y1)))
    }

    fn meets(self, Area(from, to): Area) -> bool {
        self.0.0 < to.0 && from.0 < self.1.0 && self.0.1 < to.1 && from.1 < self.1.1
    }

    fn holds(self, point: Point) -> bool {
        self.meets(Area(point, point))
    }
}

struct Diagram {
    size: Point,
    words: Vec<(String, Area)>,
    contours: Vec<Area>,
    /// The points of each, from its binder to its use. A curve keeps between those that steer it.
    arrows: Vec<Vec<Point>>,
    heads: Vec<Area>,
}

fn attribute<'s>(tag: &'s str, name: &str) -> &'s str {
    tag.split_once(&format!(" {name}=\"")).and_then(|(_, rest)| rest.split('"').next()).expect(name)
}

fn diagram(lang: &str, program: &str) -> Diagram {
    let svg = rho(&format!("scopes --format svg --lang {lang}"), program).ok();
    let tags = |start: &'static str| svg.split('<').filter(move |tag| tag.starts_with(start));
    let pair = |tag: &str, names: [&str; 2]| {
        Point::from(names.map(|name| attribute(tag, name).parse().expect(name)))
    };
    let word = |tag: &str| {
        let ((x, y), text) =
            (pair(tag, ["x", "y"]), tag.split_once('>').expect("text").1.replace("&gt;", ">"));
        // Letters of 16 units reach 13 above their base line and 4 below.
        let area = Area((x, y - 13.0), (x + 9.7 * text.chars().count() as f32, y + 4.0));
        (text, area)
    };
    let contour = |tag: &str| {
        let ((x, y), (width, height)) = (pair(tag, ["x", "y"]), pair(tag, ["width", "height"]));
        Area((x, y), (x + width, y + height))
    };
    let points = |tag: &str| {
        let numbers = attribute(tag, "d").split(|c: char| c == ' ' || c.is_alphabetic()).flat_map(str::parse);
        Vec::from_iter(Vec::<f32>::from_iter(numbers).chunks_exact(2).map(|xy| (xy[0], xy[1])))
    };
    let head = |points: Vec<Point>| Area(points[1], (2.0 * points[0].0 - points[1].0, points[0].1));
    Diagram {
        size: pair(tags("svg").next().expect("a picture"), ["width", "height"]),
        words: tags("text").map(word).collect(),
        contours: tags("rect class=\"contour\"").map(contour).collect(),
        arrows: tags("path class=\"link\"").map(points).collect(),
        heads: tags("path fill").map(points).map(head).collect(),
    }
}

impl Diagram {
    /// The number of the word under the end of an arrow.
    fn word_under(&self, (x, y): Point) -> usize {
        let below = Area((x, y), (x, y + 12.0));
        self.words.iter().position(|(_, area)| area.meets(below)).expect("a word under an arrow")
    }

    /// How many times an arrow crosses a side of a contour.
    fn crossings(&self, arrow: &[Point]) -> usize {
        let through = |contour: &Area, ends: &[Point]| match (contour.holds(ends[0]), contour.holds(ends[1]))
        {
            (false, false) if contour.meets(Area::between(ends[0], ends[1])) => 2,
            (before, after) => usize::from(before != after),
        };
        self.contours.iter().flat_map(|contour| arrow.windows(2).map(|ends| through(contour, ends))).sum()
    }
}

fn programs() -> Vec<(String, String)> {
    let names = |between: &str| Vec::from_iter((0..40).map(|n| format!("a{n}"))).join(between);
    let others = [
        ("proc", "let x = 200 in let f = proc (z) -(z,x) in let x = 100 in (f x)".into()),
        ("proc", "let y = 1 in ((proc (a) proc (b)\n-(a,\ny) proc (c) -(c, y)) y)".into()),
        ("proc", format!("let {} = 1 in -(a0, a39)", names(" = 1 in let "))),
        ("extended", format!("let {} = 1 in list({})", names(" = 1 "), names(", "))),
        ("extended", format!("let {} = 1 in list({})", names(" = 1\nin let "), names(",\n"))),
        ("extended", "let* a = 1 b = -(a, a) c = proc () -(a, b) in unpack p q = c in list(q, a, p)".into()),
        ("multi", "let k = 1 in letrec f() = (odd k) odd(m, n) = (f m n) in (odd f k)".into()),
        ("varlang", "(let ((a 1) (b 2)) (let ((c (let ((d a)) d)) (e b)) (+ a b c e)))".into()),
    ];
    figures().into_iter().chain(others.map(|(lang, program)| (lang.into(), program))).collect()
}

#[test]
fn no_arrow_meets_a_word() {
    let nameless = ("lexaddr".into(), "%let 1 in %letrec (#1 -(#0, #2))\nin (#0 %lexproc #2)".into());
    for (lang, program) in programs().into_iter().chain([nameless]) {
        let Diagram { words, arrows, heads, size, .. } = diagram(&lang, &program);
        assert!(!arrows.is_empty() && heads.len() == arrows.len(), "{program}");
        let strokes = arrows.iter().flat_map(|arrow| arrow.windows(2)).map(|ends| {
            let Area(from, to) = Area::between(ends[0], ends[1]);
            Area((from.0 - 1.0, from.1 - 1.0), (to.0 + 1.0, to.1 + 1.0))
        });
        for stroke in strokes.chain(heads) {
            let met = words.iter().find(|(_, word)| word.meets(stroke));
            assert!(met.is_none(), "{stroke:?} meets {met:?} in {program}");
            assert!(
                [stroke.0, stroke.1].iter().all(|&point| Area((0.0, 0.0), size).holds(point)),
                "{program}"
            );
        }
    }
}

#[test]
fn an_arrow_joins_two_of_a_name_and_crosses_its_own_contour_and_as_many_more_as_its_depth() {
    for (lang, program) in programs() {
        let nameless = rho(&format!("nameless --lang {lang}"), &program).ok();
        let depth =
            |address: &str| address.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok();
        let depths = Vec::from_iter(nameless.split('#').skip(1).filter_map(depth));
        let diagram = diagram(&lang, &program);
        let mut found = Vec::from_iter(diagram.arrows.iter().map(|arrow| {
            let (binder, used) = (diagram.word_under(arrow[0]), diagram.word_under(arrow[arrow.len() - 1]));
            let name = &diagram.words[binder].0;
            assert_eq!(name, &diagram.words[used].0, "{program}");
            // The second name of a `letrec` stands inside its own contour.
            (used, diagram.crossings(arrow) - usize::from(name != "odd"))
        }));
        found.sort();
        assert_eq!(Vec::from_iter(found.into_iter().map(|(_, depth)| depth)), depths, "{program}");
    }
}

#[test]
fn arrows_to_different_binders_never_run_along_each_other() {
    for (lang, program) in programs() {
        let arrows = diagram(&lang, &program).arrows;
        let strokes = arrows
            .iter()
            .flat_map(|arrow| arrow.windows(2).map(|ends| (arrow[0], Area::between(ends[0], ends[1]))));
        let strokes = Vec::from_iter(strokes);
        for (binder, a) in &strokes {
            for (_, b) in strokes.iter().filter(|(other, _)| other != binder) {
                let shared = (a.1.0.min(b.1.0) - a.0.0.max(b.0.0), a.1.1.min(b.1.1) - a.0.1.max(b.0.1));
                assert!(
                    shared.0.min(shared.1) < -3.0 || shared.0.max(shared.1) <= 0.0,
                    "{a:?} {b:?} in {program}"
                );
            }
        }
    }
}

#[test]
fn each_figure_fits_a_projector_at_full_size() {
    for (lang, program) in figures() {
        let (width, height) = diagram(&lang, &program).size;
        assert!(width <= 1280.0 && height <= 720.0, "{width} by {height}: {program}");
    }
}

#[test]
fn an_arrow_across_thousands_of_contours_has_no_more_corners_than_any_other() {
    let names = |between: &str| Vec::from_iter((0..3000).map(|n| format!("a{n}"))).join(between);
    let diagram =
        diagram("extended", &format!("let {} = 1 in list({})", names(" = 1\nin let "), names(", ")));
    assert_eq!((diagram.contours.len(), diagram.arrows.len()), (3000, 3000));
    assert!(diagram.arrows.iter().all(|arrow| arrow.len() <= 14));
}
