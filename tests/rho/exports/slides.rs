//! A LaTeX fragment in a teacher's own talk or article.

use super::{AWKWARD, assert_no_character_is_missing, external, figures};
use crate::support::{CLOSURE, DOUBLE, VIEWS, rho, scratch, write};
use crate::types::{FROM_THE_BOOK, TWO_USES, TYPE_VIEWS};

/// What pdflatex made of a document.
pub struct Typeset {
    pub log: String,
    /// For each page, its stretches of text and the size of each in points, before any shrinking.
    pages: Vec<Vec<(f32, String)>>,
}

impl Typeset {
    #[track_caller]
    pub fn assert_fits(&self) {
        assert_eq!(Vec::from_iter(self.log.lines().filter(|line| line.contains("Overfull"))), [""; 0]);
    }

    /// Only a subscript, or the dots of `…`, may be smaller than 8pt.
    #[track_caller]
    fn assert_is_legible(&self) {
        assert_eq!(Vec::from_iter(self.log.lines().filter(|line| line.starts_with("Shrunk"))), [""; 0]);
        let is_small = |(size, text): &&(f32, String)| *size < 7.9 && text.contains(char::is_alphabetic);
        assert_eq!(self.pages.iter().flatten().find(is_small), None);
    }

    pub fn texts(&self) -> Vec<String> {
        self.pages.iter().map(|page| page.iter().map(|(_, text)| text.as_str()).collect()).collect()
    }
}

fn fragment(view: &str, lang: &str, program: &str) -> String {
    rho(&format!("trace --format latex --fragment --view {view} --lang {lang}"), program).out
}

/// Each piece in the place of `PIECE` in `around`, with only the packages that the first names.
pub fn typeset(class: &str, around: &str, pieces: &[String]) -> Typeset {
    const WATCH: &str = r"\pdfcompresslevel0 \pdfobjcompresslevel0 \makeatletter
        \let\scaled\Gscale@box \def\Gscale@box#1{\typeout{Shrunk to #1}\scaled{#1}} \makeatother";
    let (folder, mut body) = (scratch(), String::new());
    for (number, piece) in pieces.iter().enumerate() {
        write(folder.path(), &format!("piece{number}.tex"), piece);
        body += &around.replace("PIECE", &format!("\\input{{piece{number}}}"));
    }
    let packages = pieces[0].lines().find(|line| line.starts_with("% \\usepackage")).expect("the packages");
    let packages = packages.trim_start_matches('%');
    let document = format!("{class}\n{packages}\n{WATCH}\n\\begin{{document}}\n{body}\n\\end{{document}}\n");
    write(folder.path(), "talk.tex", document);
    let run =
        external(folder.path(), "pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "talk.tex"], "");
    assert_eq!(run.status, 0, "{}", run.out);
    assert_no_character_is_missing(folder.path(), "talk");
    let pdf = std::fs::read(folder.path().join("talk.pdf")).expect("a PDF");
    let pdf = String::from_utf8_lossy(&pdf);
    let streams = pdf.split("\nstream\n").filter_map(|rest| Some(rest.split_once("endstream")?.0));
    let pages = Vec::from_iter(streams.filter(|stream| stream.contains(" Tf ")).map(stretches));
    assert_eq!(pages.len(), pdf.matches("/Type /Page\n").count(), "each page has text");
    Typeset { log: run.out, pages }
}

/// In a PDF, `/F8 7.97 Tf` chooses a size, and `[(te)28(xt)]TJ` sets text.
fn stretches(stream: &str) -> Vec<(f32, String)> {
    let stretch = |after_font: &str| {
        let (font, rest) = after_font.split_once(" Tf")?;
        let strings = rest.split('(').skip(1).filter_map(|string| Some(string.split_once(')')?.0));
        Some((font.rsplit(' ').next()?.parse().ok()?, strings.collect()))
    };
    stream.split("/F").filter_map(stretch).collect()
}

const BREAKING: &str = "\\begin{frame}[allowframebreaks]{Title}PIECE\\end{frame}\n";
/// The symbols take most of Beamer's time, and no room.
pub const TALK: &str = "\\documentclass{beamer}\\beamertemplatenavigationsymbolsempty";

fn every_view_of_every_figure_is_legible(class: &str) {
    let views = |(lang, program): &(String, String)| VIEWS.map(|view| fragment(view, lang, program));
    let pieces = Vec::from_iter(figures().iter().flat_map(views));
    let talk = typeset(class, BREAKING, &pieces);
    talk.assert_fits();
    talk.assert_is_legible();
    assert!(talk.pages.len() > 2 * pieces.len());
    for text in talk.texts() {
        let under_title =
            text.strip_prefix("Title").expect("a title").trim_start_matches(['I', 'V', 'X', 'L']);
        let under_headings = ["Environment", "Store", "underlined"].iter().any(|last| text.ends_with(last));
        assert!(!under_title.is_empty() && !under_headings, "an empty slide: {text}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn every_view_of_every_figure_is_legible_on_narrow_slides() {
    every_view_of_every_figure_is_legible(TALK);
}

#[test]
#[ignore = "needs pdflatex"]
fn every_view_of_a_type_is_legible_on_slides_and_each_table_has_its_headings() {
    let piece = |view, program| {
        rho(&format!("type --format latex --fragment --view {view} --lang inferred"), program).out
    };
    let pieces =
        [FROM_THE_BOOK, TWO_USES].map(|program| TYPE_VIEWS.map(|view| piece(view, program))).concat();
    let talk = typeset(TALK, BREAKING, &pieces);
    talk.assert_fits();
    talk.assert_is_legible();
    for (class, around) in
        [(TALK, BREAKING), (TALK, "\\begin{frame}PIECE\\end{frame}"), ("\\documentclass{article}", "PIECE")]
    {
        let text = typeset(class, around, &pieces[2..3]).texts().concat();
        assert!(
            ["ariable", "Equation", "Substitution"].iter().all(|heading| text.contains(heading)),
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn every_view_of_every_figure_is_legible_on_wide_slides() {
    every_view_of_every_figure_is_legible(&TALK.replace("{beamer}", "[aspectratio=169]{beamer}"));
}

#[test]
#[ignore = "needs pdflatex"]
fn a_table_longer_than_tex_can_measure_has_its_headings_on_each_slide_and_loses_no_row() {
    let piece = fragment("steps", "letrec", "letrec f(n) = if zero?(n) then 777 else (f -(n, 1)) in (f 280)");
    let talk = typeset(
        &format!("{TALK}\\usetheme{{Warsaw}}"),
        &BREAKING.replace("{Title}", "{Title}{Subtitle}"),
        &[piece],
    );
    talk.assert_fits();
    talk.assert_is_legible();
    let slides = talk.texts();
    assert!(slides.len() > 100 && slides.iter().all(|text| text.contains("StepExpressionEnvironment")));
    assert_eq!(slides.concat().matches("found").count(), 280);
}

#[test]
#[ignore = "needs pdflatex"]
fn a_short_run_fits_a_frame_that_does_not_break() {
    let views = |program| VIEWS.map(|view| fragment(view, "letrec", program));
    let pieces = [views("let f = proc (y) -(y, 1) in (f 3)"), views(CLOSURE)].concat();
    let talk =
        typeset(TALK, "\\begin{frame}PIECE\\end{frame}\\begin{frame}{Title}PIECE\\end{frame}", &pieces);
    talk.assert_fits();
    assert_eq!(talk.pages.len(), 2 * pieces.len());
}

#[test]
#[ignore = "needs pdflatex"]
fn a_frame_that_does_not_break_says_that_it_leaves_out_the_rest_of_a_long_run() {
    let long = DOUBLE.replace("(double 3)", "(double 2000)");
    let pieces = ["steps", "rules"].map(|view| fragment(view, "letrec", &long));
    let talk = typeset(TALK, "\\begin{frame}{Title}PIECE\\end{frame}", &pieces);
    talk.assert_fits();
    assert_eq!(
        Vec::from_iter(talk.texts().iter().map(|text| text.ends_with("allowframebreaks."))),
        [true; 2]
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn a_fragment_breaks_between_the_pages_of_an_article_and_leaves_nothing_defined() {
    let wide = format!("list({})", ["proc (a) -(a, 1)"; 20].join(", "));
    let programs = AWKWARD.into_iter().chain([("letrec", DOUBLE), ("extended", &wide)]);
    let pieces = programs.flat_map(|(lang, program)| VIEWS.map(|view| fragment(view, lang, program)));
    let around = r"\setbox4\hbox{mine} Before. PIECE After, \box4. \ifdefined\rhoCode\leaked\fi\par ";
    let article = typeset("\\documentclass{article}", around, &Vec::from_iter(pieces));
    article.assert_fits();
    assert_eq!(article.texts().concat().matches("After,mine.").count(), 5 * VIEWS.len());
}

#[test]
fn a_fragment_says_how_to_put_it_on_slides() {
    let piece = fragment("calc", "proc", CLOSURE);
    let comment = String::from_iter(piece.lines().take_while(|line| line.starts_with('%')));
    assert!(
        comment.contains("\\begin{frame}[allowframebreaks]") && !piece.contains("\\documentclass"),
        "{piece}"
    );
}
