//! The environment diagram in TikZ.

use std::collections::BTreeSet;
use std::path::Path;

use super::arrays::{NESTED, TWO_NAMES, WITH_ARRAYS};
use super::slides::{TALK, Typeset, typeset};
use super::{AWKWARD, assert_set_within_the_margins, figures};
use crate::support::{CLOSURE, CURRIED, DOUBLE, Output, ROOT, SWAP, in_one_line, read, rho};

fn tikz(flags: &str, program: &str) -> Output {
    rho(&format!("diagram --format latex {flags}"), program)
}

/// What stands between each `start` in a text and the next `end`.
fn all<'t>(text: &'t str, start: &str, end: &str) -> Vec<&'t str> {
    text.split(start).skip(1).filter_map(|rest| Some(rest.split_once(end)?.0)).collect()
}

#[test]
fn a_document_has_its_boxes_where_the_svg_has_them() {
    for (lang, program) in figures() {
        let flags = format!("--step 12 --lang {lang}");
        let (latex, svg) =
            (tikz(&flags, &program).out, rho(&format!("diagram --format svg {flags}"), &program).out);
        let in_svg =
            all(&svg, "class=\"box\" x=\"", "\" width").into_iter().map(|xy| xy.replace("\" y=\"", ","));
        let in_tikz =
            all(&latex, "\\path[rho box,", " rectangle").into_iter().map(|path| all(path, "(", ")")[0]);
        let in_tikz = Vec::from_iter(in_tikz);
        assert!(!in_tikz.is_empty() && latex.starts_with("\\documentclass"), "{latex}");
        assert_eq!(in_tikz, Vec::from_iter(in_svg));
    }
}

#[test]
fn the_styles_have_the_classes_and_the_colours_of_the_svg() {
    let css = read(Path::new(ROOT), "src/view/picture/picture.css");
    let latex = tikz("--fragment", CLOSURE).ok().to_lowercase();
    let classes = css.split_whitespace().filter_map(|word| word.strip_prefix('.'));
    let styles = classes.map(|class| format!("rho {}/.style", class.trim_end_matches(',')));
    let colours = all(&css, "#", ";").into_iter().map(|colour| colour.replace("ffffff", "white"));
    let wanted = Vec::from_iter(styles.chain(colours));
    assert!(wanted.len() > 40);
    assert_eq!(wanted.iter().find(|it| !latex.contains(*it)), None);
}

#[test]
fn each_stop_of_the_steps_is_an_overlay_and_no_frame_moves() {
    let latex = tikz("--fragment --steps 400-420", &DOUBLE.replace("double 3", "double 90")).ok();
    let captions =
        all(&latex, "rho caption]", ":").into_iter().map(|start| start.rsplit('{').next().unwrap());
    let captions = Vec::from_iter(captions);
    assert_eq!(all(&latex, "\\only<", "|"), Vec::from_iter((1..=captions.len()).map(|n| n.to_string())));
    let steps = captions.iter().filter_map(|caption| caption.strip_prefix("Step~")?.parse::<u32>().ok());
    assert_eq!(Vec::from_iter(steps), Vec::from_iter(400..=420));
    assert!(captions.iter().any(|caption| caption.starts_with("After~step")), "{captions:?}");

    let placed = BTreeSet::from_iter(all(&latex, "rho title] at ", ";"));
    let titles = BTreeSet::from_iter(placed.iter().map(|title| title.split_once(' ').unwrap().1));
    assert!(titles.len() > 3 && titles.len() == placed.len(), "{placed:?}");
}

#[test]
fn bad_steps_are_refused() {
    for steps in ["x", "3-", "1-2-3", "3..5", "1-99999999999999999999"] {
        tikz(&format!("--steps {steps}"), DOUBLE).fails(2, "as in `--steps 3-9`");
    }
    tikz("--steps 9-3", DOUBLE).fails(2, "the earlier step first: `3-9`");
    tikz("--steps 0-3", DOUBLE).fails(2, "there is no step 0");
    tikz("--steps 3-999", DOUBLE).fails(2, "there is no step 999");
    tikz("--steps 3-5 --step 4", DOUBLE).fails(2, "but not both");
    rho("diagram --steps 3-5", DOUBLE).fails(2, "`--steps` goes with `--format latex`");
    rho("diagram --fragment --format svg", DOUBLE).fails(2, "`--fragment` goes with `--format latex`");

    let long = DOUBLE.replace("double 3", "double 200");
    let refusal = tikz("--steps 1-500", &long);
    refusal.fails(2, "the most is 100: try `--steps 1-");
    assert_eq!(tikz(all(&in_one_line(&refusal.err), "try `", "`")[0], &long).status, 0);
}

/// Twelve frames, each under the last.
fn tall() -> String {
    "let a = 1 in ".repeat(12) + "a"
}

#[test]
fn a_picture_too_small_for_a_slide_comes_with_a_warning() {
    let crowded = tikz("--fragment --steps 1-25", &tall());
    crowded.fails(0, "which is below 6pt. Overlays share one layout");
    assert!(crowded.out.ends_with("\\endgroup\n"));
    tikz("--fragment --steps 20-25", &tall()).ok();
}

#[test]
fn the_prompt_gives_the_same_fragment() {
    let session = rho("", format!("{CURRIED}\n:diagram --format latex --fragment --steps 2-4\n")).ok();
    assert!(session.ends_with(&tikz("--fragment --steps 2-4", CURRIED).ok()), "{session}");
}

const SLIDE: &str = "\\begin{frame}{Title}\\typeout{Slide}PIECE\\end{frame}\n";

/// The size of the usual type on each slide. It is 12pt before it shrinks.
fn type_sizes(talk: &Typeset) -> Vec<f32> {
    let scale =
        |slide| all(slide, "Shrunk to ", "\n").iter().map(|by| by.parse::<f32>().unwrap()).product::<f32>();
    talk.log.split("\nSlide").skip(1).map(|slide| 12.0 * scale(slide)).collect()
}

fn wide_talk() -> String {
    TALK.replace("{beamer}", "[aspectratio=169]{beamer}")
}

#[test]
#[ignore = "needs pdflatex"]
fn every_figure_is_legible_on_a_slide_of_either_shape() {
    let lectures = figures().into_iter().filter(|(lang, _)| lang != "threads");
    let arrays = [TWO_NAMES, NESTED].map(|program| (WITH_ARRAYS.into(), program.into()));
    let piece = |(lang, program): (String, String)| tikz(&format!("--fragment --lang {lang}"), &program).ok();
    let pieces = Vec::from_iter(lectures.chain(arrays).map(piece));
    for class in [TALK, &wide_talk()] {
        let talk = typeset(class, SLIDE, &pieces);
        talk.assert_fits();
        let sizes = type_sizes(&talk);
        assert!(sizes.len() == pieces.len() && sizes.iter().all(|&size| size >= 7.95), "{sizes:?}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn the_warning_gives_the_size_that_the_slide_has() {
    let crowded = tikz("--fragment --steps 3-25", &tall());
    let said: f32 = all(&in_one_line(&crowded.err), "shrink to ", "pt")[0].parse().expect("a size");
    let smallest = 0.85 * type_sizes(&typeset(&wide_talk(), SLIDE, &[crowded.out]))[0];
    assert!((said..said + 0.15).contains(&smallest), "{said} {smallest}");
}

#[test]
#[ignore = "needs pdflatex"]
fn overlays_make_a_slide_for_each_stop_and_one_in_a_handout() {
    let pieces = [tikz("--fragment --steps 12-17 --lang call-by-reference", SWAP).ok()];
    let talk = typeset(TALK, SLIDE, &pieces);
    talk.assert_fits();
    let slides = talk.texts();
    assert_eq!(slides.len(), pieces[0].matches("\\only<").count());
    assert!(slides[0].starts_with("TitleStep12:"), "{slides:?}");
    let handout = typeset(&TALK.replace("{beamer}", "[handout]{beamer}"), SLIDE, &pieces);
    assert_eq!(handout.texts(), slides[slides.len() - 1..]);
}

#[test]
#[ignore = "needs pdflatex"]
fn a_users_text_stays_text_and_a_fragment_leaves_nothing_defined() {
    for (lang, program) in AWKWARD {
        for flags in ["", "--steps 2-5"] {
            assert_set_within_the_margins(&format!("diagram --format latex {flags} --lang {lang}"), program);
        }
    }
    let pieces = AWKWARD.map(|(lang, program)| tikz(&format!("--fragment --lang {lang}"), program).out);
    let around = r"\setbox4\hbox{mine} PIECE After, \box4. \ifdefined\rhoCode\leaked\fi
        \pgfkeysifdefined{/tikz/rho box/.@cmd}{\leaked}{}\par ";
    let article = typeset("\\documentclass{article}", around, &pieces);
    article.assert_fits();
    let text = article.texts().concat();
    assert!(text.matches("After,mine.").count() == 3 && text.contains("$a_b=1"), "{text}");
}
