//! LaTeX, DOT and SVG, in the programs that read them. `.ci/run` installs those.

mod arrays;
mod contours;
mod slides;
mod tikz;

use std::path::Path;

use crate::control::{DEADLOCK, LOST_UPDATE, THREE_CALLS};
use crate::support::{
    CURRIED, DOUBLE, Output, PATIENCE, ROOT, SWAP, VIEWS, finish, read, rho, scratch, write,
};
use crate::types::{FROM_THE_BOOK, TWO_USES, TYPE_VIEWS, doubling};

/// Names and comments with everything that means something to LaTeX, DOT or HTML.
pub const AWKWARD: [(&str, &str); 3] = [
    (
        "letrec",
        "letrec is_é?(ключ) = ключ % 100% $x^2$ \\end{document} & #1 ~ </script><script>alert(1)</script> <!-- @@DATA@@ 変😀\nin (is_é? proc (ρ) ρ)",
    ),
    ("varlang", "(let (($a_b 1) (_ñ 2)) /* \" \\N </script> %{ */ (lets ((c $a_b)) (+ c _ñ)))"),
    (
        "extended",
        "let* a_1 = list(proc () 1, zero?(0)) b? = print(a_1) in cond null?(a_1) ==> 1 zero?(0) ==> nobody_ end",
    ),
];

/// The language and the text of each program that a lecture shows.
fn figures() -> Vec<(String, String)> {
    let folder = Path::new(ROOT).join("tests/figures");
    let files =
        std::fs::read_dir(&folder).expect("the figures").map(|file| file.expect("a figure").file_name());
    let mut names = Vec::from_iter(files.map(|name| name.to_string_lossy().into_owned()));
    names.sort();
    assert!(names.len() >= 6, "{names:?}");
    let figure = |name: &String| (name.split_once('.').expect("an ending").1.into(), read(&folder, name));
    names.iter().map(figure).collect()
}

pub fn external(folder: &Path, program: &str, arguments: &[&str], input: &str) -> Output {
    finish(assert_cmd::Command::new(program).current_dir(folder).args(arguments).timeout(PATIENCE), input)
}

/// pdflatex leaves out a character that its font lacks, and says so only in its log file.
#[track_caller]
pub fn assert_no_character_is_missing(folder: &Path, document: &str) {
    let log = std::fs::read(folder.join(format!("{document}.log"))).expect("a log");
    let log = String::from_utf8_lossy(&log);
    assert_eq!(Vec::from_iter(log.lines().filter(|line| line.contains("Missing character"))), [""; 0]);
}

#[track_caller]
fn assert_set_within_the_margins(command: &str, program: &str) {
    let folder = scratch();
    write(folder.path(), "run.tex", rho(command, program).out);
    let log =
        external(folder.path(), "pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "run.tex"], "");
    assert!(log.status == 0 && !log.out.contains("Overfull"), "{command} of {program}:\n{}", log.out);
    assert_no_character_is_missing(folder.path(), "run");
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_has_every_letter_that_is_not_written_as_its_code() {
    let (folder, letters) = (scratch(), String::from_iter(('À'..='ӿ').filter(|c| c.is_alphabetic())));
    write(folder.path(), "run.tex", rho("trace --format latex", format!("1 % {letters}")).ok());
    external(folder.path(), "pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "run.tex"], "").ok();
    assert_no_character_is_missing(folder.path(), "run");
}

#[test]
fn latex_gives_the_code_of_a_letter_that_it_lacks_and_no_subscript_to_a_users_name() {
    let latex = rho("trace --format latex", "let ĳο = proc (ρ1) 1 in ĳο").ok();
    assert!(
        latex.contains("{\\tiny[U+0133]}{\\tiny[U+03BF]}") && latex.contains("($\\rho$1)~in~$\\rho_{0}$"),
        "{latex}"
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_every_view_within_the_margins() {
    let long = DOUBLE.replace("(double 3)", "(double 2000)");
    let wide = format!(
        "let {} in {}",
        (0..60).map(|n| format!("name{n} = {n} ")).collect::<String>(),
        "9".repeat(400)
    );
    for (lang, program) in AWKWARD.into_iter().chain([
        ("lexaddr", DOUBLE),
        ("letrec", &long),
        ("multi", &wide),
        ("lexaddr", "#9"),
        ("call-by-need", SWAP),
        ("exceptions", THREE_CALLS),
        ("threads --time-slice 3", LOST_UPDATE),
        ("threads", DEADLOCK),
    ]) {
        for view in VIEWS.into_iter().chain(lang.starts_with("threads").then_some("threads")) {
            assert_set_within_the_margins(
                &format!("trace --format latex --view {view} --lang {lang}"),
                program,
            );
        }
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_every_view_of_a_type_within_the_margins() {
    let (awkward, huge) = (AWKWARD.map(|(_, program)| program), doubling(30));
    for (flags, program) in [
        ("--lang inferred", FROM_THE_BOOK),
        ("--lang inferred", TWO_USES),
        ("--lang inferred --polymorphism on", TWO_USES),
        ("", awkward[0]),
        ("--lang extended", awkward[2]),
        ("", &huge),
        ("", "1"),
    ] {
        for view in TYPE_VIEWS {
            assert_set_within_the_margins(&format!("type --format latex --view {view} {flags}"), program);
        }
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_draws_two_arrows_to_a_location_with_two_names() {
    let source = rho("diagram --format dot --step 14 --lang call-by-reference", SWAP).ok();
    let svg = external(scratch().path(), "dot", &["-Tsvg"], &source).ok();
    assert!(svg.contains("@4 = 33") && svg.matches("&#45;&gt;cell4<").count() == 2, "{svg}");
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_draws_the_diagram_with_the_names_intact() {
    for ((lang, program), binding) in
        AWKWARD.into_iter().zip(["is_é? = &lt;proc (ключ) in ρ1&gt;", "$a_b = 1", "b? = 1"])
    {
        let source = rho(&format!("diagram --format dot --lang {lang}"), program).out;
        let svg = external(scratch().path(), "dot", &["-Tsvg"], &source).ok();
        assert!(svg.contains(binding), "{svg}");
    }
}

#[test]
fn an_svg_shows_a_closure_with_its_body_and_a_users_text_as_text() {
    let svg = rho("diagram --format svg --step 11", CURRIED).ok();
    for text in [">call of g<", ">proc (y)<", ">-(x, y)<", ">y = 33<"] {
        assert!(svg.contains(text), "{text}: {svg}");
    }
    for tool in ["diagram", "scopes"] {
        let svg = rho(&format!("{tool} --format svg"), AWKWARD[0].1).ok();
        assert!(svg.contains("ключ") && !svg.contains("<script") && !svg.contains("<!--"), "{svg}");
    }
}
