//! A quiz on paper, with several topics and the teacher's own programs.

use super::{questions, text};
use crate::exports::{AWKWARD, assert_no_character_is_missing, external};
use crate::support::{Output, rho, rho_in, scratch, write};

const SCOPE: &str = "let a = 200 in let f = proc (z) -(z, a) in let a = 100 in (f 1)";

/// The sheet on one file. `flags` has no value with a space.
fn sheet_on(name: &str, program: &str, flags: &str) -> Output {
    let folder = scratch();
    write(folder.path(), name, program);
    let words = ["practice", "--format", "latex", name].into_iter().chain(flags.split_whitespace());
    rho_in(folder.path(), &Vec::from_iter(words), "")
}

/// Roughly what a reader sees of some LaTeX.
fn seen(latex: &str) -> String {
    let commands = ["\\rhoCode", "\\textbf", "{", "}"];
    commands.iter().fold(latex.replace('~', " "), |text, command| text.replace(command, ""))
}

#[test]
fn several_topics_take_turns() {
    let asked = questions("--seed 3 --count 4 --topic state --topic let");
    let topics = Vec::from_iter(asked.iter().map(|question| text(&question["topic"])));
    assert_eq!(topics, ["state", "let", "state", "let"]);
    assert_eq!(asked, questions("--seed 3 --count 4 --topic state,let,state"));
    assert_eq!(questions("--seed 3 --topic let,scope,state,types,closures,addresses").len(), 6);
    let round = rho("", ":practice state let --seed 3\nquit\n").ok();
    assert!(round.contains("`:practice state,let --seed 3`"), "{round}");
    rho("practice --topic let,closure", "").fails(2, "a similar value exists: 'closures'");

    let partly = rho("practice --format json --seed 3 --count 2 --lang letrec --topic recursion,types", "");
    partly.fails(0, "no questions on types in letrec");
    assert_eq!(partly.json_lines()[0]["lang"], "letrec");
}

#[test]
fn only_the_teacher_learns_the_seed() {
    let quiz = rho("practice --format latex --title Week3", "");
    let seed =
        quiz.err.split_once("The seed is ").and_then(|(_, rest)| rest.split('.').next()).expect("a seed");
    assert!(quiz.out.contains("\\section*{Week3}") && !quiz.out.contains(seed), "{}", quiz.out);
    let again = format!("practice --format latex --title Week3 --seed {seed}");
    assert_eq!(rho(&again, "").ok(), quiz.out);
    assert!(seen(&rho(&format!("{again} --key"), "").ok()).contains(&format!("Week3: key, seed {seed}")));
}

#[test]
fn a_teachers_program_has_its_answer_and_working_only_on_the_key() {
    let (quiz, key) =
        (sheet_on("trap.proc", SCOPE, "").ok(), seen(&sheet_on("trap.proc", SCOPE, "--key").ok()));
    assert_eq!(quiz.matches("In the dialect").count(), 1);
    for secret in ["Answer: -199", "dynamic gives -99", "trap.proc", "Environment"] {
        assert!(key.contains(secret) && !seen(&quiz).contains(secret), "{secret}: {key}");
    }
    for (flags, exercises) in [("--seed 1 --count 2", 3), ("--seed 1 --topic let", 6)] {
        assert_eq!(sheet_on("trap.proc", SCOPE, flags).ok().matches("In the dialect").count(), exercises);
    }
}

#[test]
fn a_sheet_states_what_its_answer_depends_on() {
    let long = "letrec f(n) = if zero?(n) then 7 else (f -(n, 1)) in (f 500)";
    for (name, program, flags, on_the_sheet, on_the_key) in [
        ("q.proc", SCOPE, "--scoping dynamic", "scoping is dynamic: a body runs", "Answer: -99."),
        ("q.let", "-(x, ix)", "--init roman", "viii=8", "Answer: 1."),
        ("q.let", "-(x, y)", "", "[i=1, v=5, x=10]", "an error of the kind unbound"),
        ("q.let", "set x = 1", "--lang implicit-refs", "@2 = 10", "Answer: 27."),
        ("q.inferred", "proc (f : ?) (f 1)", "", "What is its type?", "Answer: ((int -> t1) -> t1)."),
        ("q.checked", "zero?(zero?(1))", "", "What is its type?", "an error of the kind ill-typed"),
        ("q.extended", "print(4)", "", "What does it print", "prints 1 line: 4."),
        ("q.txt", long, "", "dialect letrec", "The working is too long"),
    ] {
        let [quiz, key] =
            ["", "--key"].map(|key| seen(&sheet_on(name, program, &format!("{flags} {key}")).ok()));
        assert!(quiz.contains(on_the_sheet), "{quiz}");
        assert!(key.contains(on_the_key) && !quiz.contains(on_the_key), "{key}");
    }
    assert!(!sheet_on("q.proc", SCOPE, "").ok().contains("starts in"));
}

#[test]
fn a_program_with_no_answer_gets_a_report_and_no_sheet() {
    for (program, flags, mention) in [
        ("let a = in 3", "", "q.letrec:1:9"),
        ("letrec f(n) = (f n) in (f 1)", "", "must come to an end"),
        ("1", "--count 0", "from 1 to 1000 questions"),
        ("1", "--lang lexaddr --scoping dynamic", "cannot use dynamic scoping"),
    ] {
        let refused = sheet_on("q.letrec", program, flags);
        assert!(
            refused.status != 0 && refused.out.is_empty() && refused.err.contains(mention),
            "{refused:?}"
        );
    }
    rho("practice q.proc", "").fails(2, "files go with `--format latex`");
    rho("practice --title Quiz", "").fails(2, "`--title` goes with `--format latex`");
}

#[test]
#[ignore = "needs pdflatex"]
fn a_teachers_text_is_typeset_as_text() {
    const TITLE: &str = "100% $x^2$ \\end{document} & #1_~\n\n}";
    let (folder, mut names) = (scratch(), Vec::new());
    let long = "let a = -(x, 1) in\n".repeat(70) + &"let b = 2 in ".repeat(30) + "a";
    for (dialect, program) in AWKWARD.into_iter().chain([("let", &*long), ("inferred", "proc (f : ?) (f x)")])
    {
        names.push(format!("a_{{#1%$&.{dialect}"));
        write(folder.path(), &names[names.len() - 1], program);
    }
    for key in [None, Some("--key")] {
        let flags = ["practice", "--format", "latex", "--title", TITLE].into_iter().chain(key);
        let words = Vec::from_iter(flags.chain(names.iter().map(String::as_str)));
        write(folder.path(), "sheet.tex", rho_in(folder.path(), &words, "").ok());
        let log = external(
            folder.path(),
            "pdflatex",
            &["-interaction=nonstopmode", "-halt-on-error", "sheet.tex"],
            "",
        );
        assert!(log.status == 0 && !log.out.contains("Overfull"), "{}", log.out);
        assert_no_character_is_missing(folder.path(), "sheet");
    }
}
