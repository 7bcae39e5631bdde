//! Pictures of the book's kinds of example, and of awkward runs and sketches, read back from their SVG.

use std::collections::{HashMap, HashSet};

use super::geometry::{Point, Rect};
use super::markup::Picture;
use super::run_index::RunIndex;
use super::{NodeKind, Painter, SketchedBox, Viewport, sketch};
use crate::eval::{LimitPreset, NullHost, Settings, evaluate};
use crate::syntax::{Additions, Dialect, Goal, Language, Source, parse};
use crate::trace::{Frames, Moment, Stop, Trace};

const PANE: Viewport = Viewport { width: 740.0, height: 520.0 };
const PHONE: Viewport = Viewport { width: 366.0, height: 420.0 };
/// Nothing is legible here, so a picture has only what it must.
const STAMP: Viewport = Viewport { width: 50.0, height: 50.0 };

const DOUBLE: &str = include_str!("../../../tests/figures/double.letrec");
const EVEN_ODD: &str = include_str!("../../../tests/figures/even-odd.multi");
const MAKEREC: &str = include_str!("../../../tests/figures/makerec.proc");
const SWAP: &str = include_str!("../../../tests/figures/swap.call-by-reference");
const LOST_UPDATE: &str = include_str!("../../../tests/figures/lost-update.threads");

const TWO_NAMES: &str = "let a = newarray(3, 0) in let b = a in arrayset(b, 1, 7)";
/// The first closure is reachable until both of its cells have been written.
const TANGLED_ARRAYS: &str = "let a = newarray(2, let c = 1 in proc (u) c) in let b = newarray(5, a)
    in begin arrayset(a, 0, a); arrayset(b, 3, proc (w) w); arrayset(a, 1, b); arrayset(b, 3, newarray(1, 0)); 0 end";
const SWAP_OF_CELLS: &str = "let a = newarray(1000000, 0)
    in let swap = proc (p) proc (q) let t = p in begin set p = q; set q = t end
    in begin arrayset(a, 500, 7); ((swap arrayref(a, 500)) arrayref(a, 9000)) end";

/// Each with the least size of type that it has in a pane.
const FIGURES: [(Dialect, &str, f32); 7] = [
    (Dialect::ExplicitRefs, include_str!("../../../tests/figures/counter.explicit-refs"), 14.0),
    (Dialect::Letrec, DOUBLE, 14.0),
    (Dialect::Multi, EVEN_ODD, 14.0),
    (Dialect::Proc, MAKEREC, 12.0),
    (Dialect::CallByReference, SWAP, 12.0),
    (Dialect::ImplicitRefs, SWAP, 12.0),
    (Dialect::Proc, include_str!("../../../tests/figures/two-closures.proc"), 14.0),
];

fn recorded(dialect: Dialect, text: &str, max_steps: usize) -> Trace {
    let with =
        Additions::read(if text.contains("newarray") { "arrays" } else { "none" }).expect("an addition");
    let (language, settings) = (Language::from(dialect).with(with), Settings::default());
    let program = parse(&Source::new("figure", text), language, Goal::Expression).expect("a program");
    let (start, options) =
        (settings.start(language), settings.options(language.family(), LimitPreset::Study));
    Trace::of(&program, &start, &options, Frames::default(), max_steps, |observer| {
        evaluate(&program, &start, &options, &mut NullHost, Some(observer)).map(|(value, _)| value)
    })
}

/// The figures, and runs that are long, lazy, cut short or wrong, or whose store lets things go.
fn runs() -> Vec<Trace> {
    let lets = String::from_iter((1..40).map(|n| format!("let a{n} = -(a{}, x) in ", n - 1)));
    let forgetful = "let r = newref(let a = 1 in proc (u) a) in let s = newref(r)
        in begin setref(r, let b = 2 in proc (u) b); (deref(r) 0); setref(r, s); setref(s, s); 0 end";
    let others = [
        (Dialect::Letrec, DOUBLE.replace("double 6", "double 40"), 1000),
        (Dialect::ImplicitRefs, DOUBLE.into(), 1000),
        (Dialect::Multi, EVEN_ODD.replace("odd 9", "odd 40"), 1000),
        (Dialect::Proc, format!("let a0 = 1 in {lets} (proc (u) a20 x)"), 1000),
        (Dialect::CallByNeed, MAKEREC.into(), 1000),
        (Dialect::CallByName, MAKEREC.into(), 1000),
        (Dialect::ExplicitRefs, forgetful.into(), 1000),
        (Dialect::Letrec, DOUBLE.replace("then 0", "then oops"), 1000),
        (Dialect::ImplicitRefs, TWO_NAMES.into(), 1000),
        (Dialect::ExplicitRefs, TANGLED_ARRAYS.into(), 1000),
        (Dialect::ExplicitRefs, TANGLED_ARRAYS.into(), 8),
        (Dialect::ImplicitRefs, TANGLED_ARRAYS.into(), 1000),
        (Dialect::CallByReference, SWAP_OF_CELLS.into(), 1000),
        (Dialect::Proc, MAKEREC.into(), 50),
        (Dialect::Exceptions, include_str!("../../../tests/figures/three-calls.exceptions").into(), 1000),
        (Dialect::Threads, LOST_UPDATE.into(), 1000),
        (Dialect::Threads, LOST_UPDATE.into(), 15),
        (Dialect::Threads, include_str!("../../../tests/figures/deadlock.threads").into(), 1000),
    ];
    let figures = FIGURES.map(|(dialect, text, _)| (dialect, text.into(), 1000));
    figures.into_iter().chain(others).map(|(dialect, text, most)| recorded(dialect, &text, most)).collect()
}

fn pictures(trace: &Trace, viewport: Viewport) -> Vec<(Stop, Picture)> {
    let mut painter = Painter::of(trace);
    trace.stops().into_iter().map(|stop| (stop, painter.at(trace, stop, viewport))).collect()
}

/// What stands between each `start` in some SVG and the next `end`.
fn all<'s>(svg: &'s str, start: &'s str, end: &'s str) -> impl Iterator<Item = &'s str> {
    svg.split(start).skip(1).filter_map(move |rest| Some(rest.split_once(end)?.0))
}

fn texts<'s>(svg: &'s str, class: &'s str) -> impl Iterator<Item = &'s str> {
    all(svg, class, "</text>").filter_map(|element| Some(element.split_once('>')?.1))
}

fn numbers(text: &str) -> Vec<f32> {
    text.split(|c: char| !c.is_ascii_digit() && c != '-').filter_map(|word| word.parse().ok()).collect()
}

/// The pieces that have a class at a stop.
fn standing(picture: &Picture, class: &str) -> String {
    picture.pieces.iter().filter(|(_, classes)| classes.contains(class)).map(|(svg, _)| &**svg).collect()
}

/// All is inside the picture, no boxes overlap, and no arrow runs through one.
fn assert_tidy(picture: &Picture) {
    let svg = picture.markup();
    assert!(!svg.contains("NaN"), "{svg}");
    let rect = |sides: Vec<f32>| Rect { x: sides[0], y: sides[1], width: sides[2], height: sides[3] };
    let boxes = Vec::from_iter(all(&svg, "class=\"box\"", "/>").map(numbers).map(rect));
    let is_inside = |(x, y): Point| (0.0..=picture.width).contains(&x) && (0.0..=picture.height).contains(&y);
    let meets = |place: &Rect, a: Point, b: Point| {
        let crosses = |a: f32, b: f32, low: f32, high: f32| a.min(b) < high - 1.5 && low + 1.5 < a.max(b);
        crosses(a.0, b.0, place.x, place.right()) && crosses(a.1, b.1, place.y, place.bottom())
    };
    for (index, place) in boxes.iter().enumerate() {
        let (a, b) = ((place.x, place.y), (place.right(), place.bottom()));
        assert!(
            is_inside(a) && is_inside(b) && !boxes[..index].iter().any(|other| meets(other, a, b)),
            "{svg}"
        );
    }
    for arrow in all(&svg, "class=\"arrow ", "/>") {
        let path = numbers(arrow.rsplit_once(" d=").expect("a path").1);
        let mut points = Vec::from_iter(path.chunks(2).map(|point| (point[0], point[1])));
        // A pointer starts at a dot just inside its box, and goes to the right, or down from a cell of an array.
        if arrow.starts_with("pointer") {
            let (x, y) = points[0];
            points[0] = if points[1].1 == y { (x + 12.0, y) } else { (x, y + 12.0) };
        }
        let is_clear =
            |line: &[Point]| is_inside(line[1]) && !boxes.iter().any(|place| meets(place, line[0], line[1]));
        assert!(points.windows(2).all(is_clear), "{arrow} in {svg}");
    }
}

#[test]
fn every_stop_of_every_figure_is_legible_in_a_pane_and_on_a_phone() {
    for (dialect, text, in_a_pane) in FIGURES {
        let trace = recorded(dialect, text, 1000);
        for (viewport, least) in [(PANE, in_a_pane), (Viewport::SLIDE, 12.0), (PHONE, 9.0)] {
            let size =
                |(_, picture): &(Stop, Picture)| 16.0 * viewport.scale_for(picture.width, picture.height);
            let smallest = pictures(&trace, viewport).iter().map(size).fold(f32::MAX, f32::min);
            assert!(smallest >= least, "type of {smallest} in {viewport:?} for {text}");
        }
    }
}

#[test]
fn every_picture_is_tidy_and_has_what_its_stop_is_about() {
    for trace in runs() {
        let graph = RunIndex::of(&trace).graph;
        for (stop, picture) in
            [PANE, PHONE, STAMP].into_iter().flat_map(|viewport| pictures(&trace, viewport))
        {
            assert_tidy(&picture);
            let has = |class: &str, title: String| {
                texts(&standing(&picture, class), "\"title\"").any(|t| t == title)
            };
            assert!(trace.is_over_at(stop) || has("current", trace.frame_at(stop).to_string()));
            assert_eq!(graph.callee_at(&trace, stop).is_some(), !standing(&picture, "applied").is_empty());
            for write in trace.writes_at(stop) {
                let title = match graph.block_at(write.location).filter(|block| block.is_array) {
                    Some(array) => (write.location - array.locations.start).to_string(),
                    None => format!("@{}", write.location),
                };
                assert!(has("written", title) || has("written", "@…".into()));
            }
            let is_passed = |&frame: &_| trace.found_at(stop).is_some_and(|found| frame >= found);
            let path = Vec::from_iter(trace.frames.chain(trace[stop.step].frame).take_while(is_passed));
            assert!(path.last().is_none_or(|found| has("searched", found.to_string())));
            assert_eq!(frames_in(&standing(&picture, "searched")), path.len());
        }
    }
}

/// The frames that some boxes are or stand for.
fn frames_in(svg: &str) -> usize {
    let in_fold = |fold| {
        let mut lines = texts(fold, "<text").filter(|line| !line.starts_with('ρ'));
        lines.next().map_or(0, |line| numbers(line)[0] as usize)
    };
    svg.matches("<g class=\"frame\"").count()
        + all(svg, "<g class=\"fold\"", "</g>").map(in_fold).sum::<usize>()
}

#[test]
fn every_frame_is_drawn_or_counted_and_only_the_unreachable_are_dimmed() {
    for trace in runs() {
        let graph = RunIndex::of(&trace).graph;
        for (stop, picture) in [PANE, STAMP].into_iter().flat_map(|viewport| pictures(&trace, viewport)) {
            let (svg, live) = (picture.markup(), graph.live_at(&trace, stop));
            let note = Vec::from_iter(texts(&svg, "\"note\"")).join(" ");
            let noted = |what: &str| {
                note.split_once(what).map_or(0, |(before, _)| *numbers(before).last().unwrap() as usize)
            };
            let made = trace.frames.ids().filter(|&id| trace.frames.first_step(id) <= Some(stop.now)).count();
            assert_eq!(frames_in(&svg) + noted(" reachable") + noted(" unreachable"), made, "{svg}");
            for id in all(&standing(&picture, "dead"), " data-frame=\"", "\"") {
                assert!(!live.contains(&id.parse().unwrap()), "ρ{id} at {stop:?}");
            }
            // Only under a call that returns is an unreachable frame drawn at a stop of its own, or folded.
            if !note.is_empty() && standing(&picture, "returning").is_empty() {
                let reachable = live.iter().filter(|&&id| id < graph.cells.start).count();
                assert_eq!(frames_in(&svg) + noted(" reachable"), reachable, "{svg}");
            }
        }
    }
}

#[test]
fn the_lives_of_frames_and_cells_agree_with_a_search_at_each_stop() {
    for trace in runs() {
        let run_index = RunIndex::of(&trace);
        for (tick, &stop) in run_index.clock.stops.iter().enumerate() {
            let live = HashSet::<usize>::from_iter(run_index.graph.live_at(&trace, stop));
            for id in 0..run_index.graph.cells.end {
                let text = &trace.program.source().text;
                assert_eq!(
                    run_index.lives[id].contains(&tick),
                    live.contains(&id),
                    "{id} at {stop:?} of {text}"
                );
            }
        }
    }
}

#[test]
fn nothing_moves_in_a_series_and_each_of_its_frames_is_drawn_or_counted() {
    for trace in runs() {
        let (painter, stops) = (Painter::of(&trace), trace.stops());
        for (stops, viewport) in stops.chunks(23).flat_map(|stops| [(stops, PHONE), (stops, STAMP)]) {
            let (drawings, mut places) = (painter.series(&trace, stops, viewport), HashMap::new());
            assert_eq!(drawings.len(), stops.len());
            for (&stop, picture) in stops.iter().zip(drawings.into_iter().map(Picture::of)) {
                assert_tidy(&picture);
                let svg = picture.markup();
                for frame in all(&svg, "<g class=\"frame\"", "/>").map(numbers) {
                    assert_eq!(*places.entry(frame[0] as usize).or_insert(frame.clone()), frame);
                }
                assert!(trace.is_over_at(stop) || !standing(&picture, "current").is_empty());
                let note = Vec::from_iter(texts(&svg, "\"note\"")).join(" ");
                let noted =
                    |what| note.split_once(what).map_or(0.0, |(before, _)| *numbers(before).last().unwrap());
                let made =
                    trace.frames.ids().filter(|&id| trace.frames.first_step(id) <= Some(stop.now)).count();
                assert_eq!(
                    frames_in(&svg) + (noted(" reachable") + noted(" unreachable")) as usize,
                    made,
                    "{svg}"
                );
            }
        }
    }
}

#[test]
fn an_array_is_one_node_and_one_row_of_cells_that_hold_what_the_store_does() {
    for (dialect, text, nodes, indices, contents) in [
        (Dialect::ImplicitRefs, TWO_NAMES, 6, "0 1 2", "0 7 0"),
        (Dialect::CallByReference, SWAP_OF_CELLS, 7, "0 1 2 … 500 … 9000 … 999999", "0 0 0 … 0 … 7 … 0"),
    ] {
        let trace = recorded(dialect, text, 1000);
        assert_eq!(RunIndex::of(&trace).graph.cells.len(), nodes);
        let wide = Viewport { width: 3000.0, height: 2000.0 };
        let svg = Painter::of(&trace).at(&trace, trace.last_stop().unwrap(), wide).markup();
        let cells = String::from_iter(all(&svg, "<g class=\"cell\">", "</g>"));
        assert_eq!(Vec::from_iter(texts(&cells, "\"title\"")).join(" "), indices);
        assert_eq!(Vec::from_iter(texts(&cells, "\"contents\"")).join(" "), contents);
        let tops = all(&cells, "class=\"box\"", "/>").map(|sides| numbers(sides)[1] as i32);
        assert_eq!(HashSet::<i32>::from_iter(tops).len(), 1);
        // Two names lead to the first. One name, and a parameter for each of two cells, lead to the second.
        let array = all(&svg, "data-array=\"", "\"").next().expect("an array");
        assert_eq!(svg.matches(&format!("data-to=\"{array}\"")).count(), nodes - 4);
    }
}

#[test]
fn what_an_array_was_made_with_is_reachable_until_its_last_cell_is_written() {
    let trace = recorded(Dialect::ExplicitRefs, TANGLED_ARRAYS, 1000);
    let (RunIndex { lives, clock, .. }, writes) = (RunIndex::of(&trace), &trace.history.writes);
    let last = writes.iter().position(|write| write.location == 1).expect("a write");
    // ρ1 binds `c`, and only the closure saved it.
    assert_eq!(lives[1].end, clock.first_with(last + 1));
}

/// The stops at which calls return, each with the values that their frames show.
fn returns(trace: &Trace, viewport: Viewport) -> Vec<(Moment, String)> {
    let (mut returns, mut returned) = (Vec::new(), HashSet::new());
    let frames = |svg: &str| Vec::from_iter(all(svg, "<g class=\"frame\"", "</g>").map(String::from));
    let id = |frame: &str| numbers(frame)[0] as usize;
    for (stop, picture) in pictures(trace, viewport) {
        let returning = standing(&picture, "returning");
        returned.extend(frames(&returning).iter().map(|frame| id(frame)));
        for frame in frames(&picture.markup()) {
            assert_eq!(frame.contains("\"result\""), returned.contains(&id(&frame)), "{frame} at {stop:?}");
        }
        let values = Vec::from_iter(texts(&returning, "\"result\"")).join(",").replace("returned ", "");
        returns.extend((!values.is_empty()).then_some((stop.moment, values)));
    }
    returns
}

#[test]
fn a_frame_shows_its_value_from_the_stop_at_which_its_call_returns() {
    let doubles = Vec::from_iter(
        (0..=6).map(|n| (if n < 6 { Moment::Return } else { Moment::End }, (2 * n).to_string())),
    );
    for viewport in [PANE, STAMP] {
        assert_eq!(returns(&recorded(Dialect::Letrec, DOUBLE, 1000), viewport), doubles);
        // Tail calls return together, and not when the last of them has only computed its value.
        let tail = "let g = proc (b) -(b, 1) in let f = proc (a) (g a) in -((f 8), 2)";
        assert_eq!(returns(&recorded(Dialect::Proc, tail, 1000), viewport), [(Moment::Return, "7,7".into())]);
        let failing = "let g = proc (b) b in let f = proc (a) -((g a), oops) in (f 8)";
        assert_eq!(
            returns(&recorded(Dialect::Proc, failing, 1000), viewport),
            [(Moment::Return, "8".into())]
        );
        let raising = "let g = proc (b) raise b in let f = proc (a) -((g a), 1) in try (f 8) catch (e) e";
        let thrown = [(Moment::Raise, "thrown away,thrown away".into())];
        assert_eq!(returns(&recorded(Dialect::Exceptions, raising, 1000), viewport), thrown);
        // A thread's call has the value of its body, and not that of the `spawn`.
        let spawning = "begin spawn(proc (d) -(d, 1)); spawn(proc (d) oops) end";
        assert_eq!(
            returns(&recorded(Dialect::Threads, spawning, 1000), viewport),
            [(Moment::Return, "27".into())]
        );
        assert_eq!(returns(&recorded(Dialect::Letrec, DOUBLE, 40), viewport), []);
        assert_eq!(returns(&recorded(Dialect::Letrec, DOUBLE, 63), viewport), doubles[..2]);
    }
}

#[test]
fn a_picture_does_not_depend_on_the_stops_or_the_rooms_before_it() {
    for trace in runs() {
        let mut painter = Painter::of(&trace);
        for (index, (stop, picture)) in pictures(&trace, PHONE).into_iter().enumerate().rev() {
            if index % 7 == 0 {
                painter.at(&trace, stop, PANE);
            }
            assert_eq!(painter.at(&trace, stop, PHONE).markup(), picture.markup());
        }
    }
}

#[test]
fn a_sketch_draws_every_box_and_arrow_however_they_are_tangled() {
    let sketched = |kind, up, pointers: &[usize]| SketchedBox {
        kind,
        title: "<b>\u{1b}".into(),
        rows: if pointers.is_empty() { vec![] } else { vec![("x".into(), pointers.into())] },
        up,
    };
    let (frame, cell) =
        (|up| sketched(NodeKind::Frame, up, &[]), |to: &[usize]| sketched(NodeKind::Cell, None, to));
    let chain = (0..200).map(|id| sketched(NodeKind::Frame, Some((id + 1) % 200), &[200 + id / 2]));
    let mut cases = vec![
        (vec![], 0),
        (vec![frame(Some(0))], 1),
        (vec![frame(Some(2)), frame(None), frame(Some(3)), frame(None)], 2),
        (vec![frame(Some(1)), frame(Some(2)), frame(Some(0)), frame(Some(1))], 4),
        (vec![sketched(NodeKind::Frame, Some(9), &[0, 9]), sketched(NodeKind::Closure, Some(1), &[])], 0),
        (vec![cell(&[0]), cell(&[2]), cell(&[1]), cell(&[]), sketched(NodeKind::Closure, None, &[])], 3),
        (chain.chain((0..200).map(|_| cell(&[]))).collect(), 400),
        (
            (0..200).map(|_| frame(None)).chain((0..200).map(|id| cell(&[200 + (id + 1) % 200]))).collect(),
            200,
        ),
    ];
    // Frames, closures and cells in turn, which point wherever some strides take them.
    for stride in 1..60 {
        let pick = |id: usize, kind: usize| (id * id * stride + id / 2 + stride / 3) % 23 % 7 * 3 + kind;
        let each = |id: usize| match id % 3 {
            0 => sketched(NodeKind::Frame, Some(pick(id, 0)), &[pick(id + 1, 1), pick(id + 2, 2)]),
            1 => sketched(NodeKind::Closure, Some(pick(id, 0)), &[]),
            _ => cell(&[pick(id, 1 + id % 2)]),
        };
        cases.push(((0..21).map(each).collect(), 35));
    }
    for (boxes, arrows) in cases {
        let picture = sketch(&boxes);
        let svg = picture.markup();
        assert_tidy(&picture);
        assert_eq!((svg.matches("\"box\"").count(), svg.matches("\"link\"").count()), (boxes.len(), arrows));
        assert!(
            !svg.contains("<b>") && !svg.contains('\u{1b}') && picture.width > 0.0 && picture.height > 0.0
        );
    }
}
