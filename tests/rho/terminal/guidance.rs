//! What only someone at a terminal gets: the legend, what an entry waits for, and the stepper's arrows.

use super::{CTRL_C, Prompt, UP};
use crate::support::{DOUBLE, read, rho, rho_in, scratch};

const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";

fn waiting_for(what: &str) -> String {
    format!("...> (waiting for {what}; an empty line ends the entry)")
}

#[test]
fn an_unfinished_entry_says_what_it_waits_for_until_something_is_typed() {
    let folder = scratch();
    let mut prompt = Prompt::open(folder.path());
    prompt.types("let a = 5\r").ends_with(&waiting_for("`in`"));
    prompt.types(RIGHT).types("in\r").ends_with(&waiting_for("an expression"));
    prompt.types("-(a, 1\r").ends_with(&waiting_for("`)`"));
    assert!(!prompt.types(")\r").ends_with("\n4\nletrec>").screen().contains("waiting"));
    prompt.types(":let b =\r").ends_with(&waiting_for("an expression")).types(CTRL_C).ends_with("\nletrec>");
    prompt.types(":lang varlang\r1 /* a\r").ends_with(&waiting_for("`*/`"));
}

#[test]
fn lines_that_are_pasted_without_brackets_leave_no_word_of_waiting() {
    let folder = scratch();
    let mut prompt = Prompt::open(folder.path());
    let screen = prompt.types("let a = 5\rin let b = 2\rin -(a, b)\r").ends_with("\n3\nletrec>").screen();
    assert!(!screen.contains("waiting"), "{screen}");
}

#[test]
fn a_dumb_terminal_is_told_once_for_each_entry() {
    let folder = scratch();
    let mut prompt = Prompt::open_with(folder.path(), "TERM=dumb exec \"$RHO\"");
    prompt.types("let a = 5\r").ends_with("...>").types("in\r").ends_with("in\n   ...>");
    let screen = prompt.types("a\r").ends_with("\n5\nletrec>").screen();
    assert_eq!(screen.matches("(waiting for").count(), 1, "{screen}");
}

#[test]
fn the_first_trace_has_a_legend_that_reaches_no_transcript_and_no_pipe() {
    let folder = scratch();
    let mut prompt = Prompt::open(folder.path());
    prompt.types("let a = 5\rin a\r-(x, 1)\r:trace\r:save t.txt\r").ends_with("Wrote t.txt.\nletrec>");
    let (screen, transcript) = (prompt.screen(), read(folder.path(), "t.txt"));
    for line in ["ρ0 is the starting environment, where `i`, `v` and `x` are", "Skipped step numbers"] {
        assert!(screen.matches(line).count() == 1 && !transcript.contains(line), "{screen}");
    }
    rho_in(folder.path(), &["replay", "--check", "t.txt"], "").ok();
    let piped = rho("", "let a = 5\nin a").ok();
    assert!(!piped.contains("starting") && !piped.contains("waiting"));
}

#[test]
fn the_legend_is_true_of_the_dialect_and_the_settings() {
    for (flags, entries, line) in [
        ("--ascii", "1\r-(9, 2)", "\nr0 is the starting environment, where `i`, `v` and `x` are"),
        ("--lang varlang", "(- 9 2)", "\nρ0 is the starting environment, which is empty."),
        ("--init roman", "-(9, 2)", "where `i`, `ii`, `iii` and 7 more are"),
        ("", ":let a = 1\r:set init empty\r-(9, 2)", "\nρ2 is the starting environment, which is empty."),
        ("", ":trace off\r-(9, 2)\r:trace", "\nρ0 is the starting environment"),
    ] {
        let folder = scratch();
        let mut prompt = Prompt::running(folder.path(), &format!("exec \"$RHO\" {flags}"));
        prompt.ends_with(">").types(&format!("{entries}\r"));
        let screen = prompt.wait_until(|screen| screen.contains("explains more.\n7\n")).screen();
        assert!(screen.contains(line), "{screen}");
    }
}

#[test]
fn help_the_dialects_and_a_first_long_trace_each_fit_one_screen() {
    let folder = scratch();
    let mut prompt = Prompt::in_rows(24, folder.path(), "exec \"$RHO\"");
    let long = DOUBLE.replace("(double 3)", "(double 9)");
    for (entry, end) in [(":help", "rho's words."), (":lang", "lete and dec"), (&long, "explains more.\n18")]
    {
        prompt.ends_with("\nletrec>").types(&format!("{entry}\r"));
        let screen = prompt.ends_with(&format!("{end}\nletrec>")).screen();
        assert!(screen.contains(&format!("letrec> {}", &entry[..5])), "{screen}");
    }
}

#[test]
fn arrows_move_the_stepper_while_the_line_is_empty() {
    let folder = scratch();
    let mut prompt = Prompt::open(folder.path());
    prompt.types(":step -(x, -(v, i))\r").ends_with("step>");
    for (key, step) in [(RIGHT, 2), (DOWN, 3), (LEFT, 2), (UP, 1)] {
        let before = prompt.screen().len();
        prompt.types(key).wait_until(|screen| screen.len() > before + 50 && screen.ends_with("step>"));
        assert!(prompt.screen()[before..].contains(&format!("Step {step} of 5")), "{}", prompt.screen());
    }
    prompt.types(&format!("2{LEFT}4\r")).ends_with("\n42\nstep>");
    prompt.types("quit\r:save t.txt\r").ends_with("Wrote t.txt.\nletrec>");
    rho_in(folder.path(), &["replay", "--check", "t.txt"], "").ok();
    assert!(read(folder.path(), "t.txt").contains("\nstep> back\n"));
    prompt.types(UP).ends_with("\nletrec> :save t.txt");
}
