//! Entries and files that are almost right are told the way that works.

use crate::support::{rho, rho_in, scratch, write};

#[test]
fn a_command_as_a_setting_and_a_setting_as_a_command_get_an_entry_that_works() {
    for (entry, meant) in [
        (":set trace off", ":trace off"),
        (":set trace=off", ":trace off"),
        (":set view calc", ":trace calc"),
        (":set lang proc", ":lang proc"),
        (":set dialect proc", ":lang proc"),
        (":scoping dynamic", ":set scoping dynamic"),
        (":max-calls 5", ":set max-calls 5"),
        (":time-slice", ":set time-slice"),
        (":proc", ":lang proc"),
        (":calc", ":trace calc"),
        (":?", ":help"),
        ("set trace off", ":trace off"),
        ("scoping dynamic", ":set scoping dynamic"),
        ("set scoping dynamic", ":set scoping dynamic"),
    ] {
        rho("", entry).fails(1, &format!("rite `{meant}`."));
        rho("", meant).ok();
    }
    rho("", ":set trace 100").fails(1, "Did you mean `max-trace`?");
}

#[test]
fn a_word_of_another_prompt_gets_one_sentence_and_no_trace() {
    for (entry, sentence) in [
        ("clear", "Ctrl-L"),
        ("cls", "Ctrl-L"),
        (":clear", "Ctrl-L"),
        ("help", "`:help`"),
        ("help()", "`:help`"),
        ("help(let)", "`:help let`"),
        ("exit", "`:quit`"),
        ("exit()", "`:quit`"),
        ("quit(0)", "`:quit`"),
        ("env", "`:env`"),
        ("dir()", "`:env`"),
        ("lang proc", "`:lang proc`"),
    ] {
        let shown = rho("", entry);
        shown.fails(1, sentence);
        assert_eq!((&*shown.out, shown.err.lines().count()), ("", 2), "{shown:?}");
    }
    rho("", ":step 1\nreset").fails(1, "write `:reset`");
}

#[test]
fn such_a_word_leaves_the_last_program_and_its_fix_alone() {
    assert!(rho("", ":trace off\n5 - 3\nfix\n:fix").out.ends_with("\n2\n"));
    assert!(rho("", ":trace off\n-(x, 1)\nnameless\n:nameless").out.ends_with("\n-(#2, 1)\n"));
}

#[test]
fn a_program_is_still_a_program() {
    assert!(rho("", ":let clear = 4\n:let help = 5\n:trace off\nclear\nhelp").ok().ends_with("\n4\n5\n"));
    assert!(rho("--unbound zero", "clear").ok().ends_with("\n0\n"));
    assert!(rho("--lang implicit-refs", ":let init = 1\nset init = 2\ninit").ok().ends_with("\n2\n"));
    for entry in ["test(3)", "step = 2", ":let type = 1\ntype 2"] {
        rho("", entry).fails(1, "syntax error");
    }
}

#[test]
fn a_tool_that_is_given_entries_or_a_transcript_says_how_to_run_them() {
    let folder = scratch();
    write(folder.path(), "defs.txt", "% mine\n:let a = 6\n*(a, 7)\n");
    for tool in ["run", "trace"] {
        let shown = rho_in(folder.path(), &[tool, "defs.txt", "--lang", "multi"], "");
        shown.fails(
            1,
            "Enter `:load defs.txt` at the prompt, or run `echo ':load defs.txt' | rho --lang multi`",
        );
    }
    assert!(rho_in(folder.path(), &["--lang", "multi"], ":load defs.txt\n").ok().ends_with("\n42\n"));
    rho("run", ":let a = 1").fails(1, "`rho`, with no program, takes commands");
    rho("run history/01-let.txt", "").fails(1, "`rho replay history/01-let.txt`");
}

#[test]
fn the_view_of_threads_is_given_up_in_a_dialect_without_them() {
    let shown = rho("--lang threads", ":trace threads\n:lang let\n-(x, 1)\n-(x, 2)");
    assert_eq!(shown.err, "let has no threads, so the view is `steps` again.\n");
    assert_eq!(shown.out, rho("--lang let", "-(x, 1)\n-(x, 2)").ok());
    let shown = rho("--lang threads", ":trace calc\nbegin spawn(proc (d) 1); yield() end");
    assert!(shown.out.contains("cannot show") && shown.err.contains("`:trace steps`"), "{shown:?}");
}

#[test]
fn the_stepper_says_why_a_short_form_gave_a_value() {
    let shown = rho("", ":step let b = 7 in b\nb\ngoto 3\nb");
    assert!(shown.out.ends_with("\n7\n"), "{shown:?}");
    assert_eq!(shown.err, "Here `b` is a variable of the program. For the command, write `back`.\n");
}
