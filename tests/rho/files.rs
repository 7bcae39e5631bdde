//! Loading, saving, exporting and replaying.

use std::fs;

use crate::support::{CLOSURE, ROOT, command, finish, read, rho, rho_in, scratch, write};

#[test]
fn every_lesson_replays_the_same_and_is_built_in() {
    let lessons: Vec<_> =
        fs::read_dir(format!("{ROOT}/history")).unwrap().flatten().map(|lesson| lesson.file_name()).collect();
    assert!(lessons.len() >= 8);
    for name in lessons.iter().filter_map(|name| name.to_str()) {
        assert_eq!(
            rho(&format!("replay --check history/{name}"), "").ok(),
            format!("history/{name} replays the same.\n")
        );
        let played = rho_in(scratch().path(), &[], format!(":example {name}")).ok();
        assert_eq!(format!("rho transcript 1\n{played}"), read(ROOT.as_ref(), &format!("history/{name}")));
    }
}

#[test]
fn a_transcript_saved_on_a_narrow_terminal_replays_at_80_columns() {
    let folder = scratch();
    let entries = format!("{CLOSURE}\nlet y = 1\n\n:step\n\nq\n:export a.txt\n:save t.txt\n");
    let flags = ["--lang", "proc", "--scoping", "dynamic", "--ascii"];
    finish(command(folder.path(), &flags).env("COLUMNS", "30"), entries);
    let saved = read(folder.path(), "t.txt");
    assert!(saved.starts_with(
        "rho transcript 1\nletrec> :lang proc\nproc> :set scoping dynamic\nproc[scoping=dynamic]> let x"
    ));
    assert!(
        saved.contains("ρ4 = [z=1]ρ3") && saved.contains("syntax error") && saved.contains("step>\n"),
        "{saved}"
    );
    write(folder.path(), "windows.txt", saved.replace('\n', "\r\n"));
    write(folder.path(), "pasted.txt", saved.replace("proc> ", "proc>\u{a0}"));
    for name in ["t.txt", "windows.txt", "pasted.txt"] {
        assert_eq!(rho_in(folder.path(), &["replay", name], "").ok(), saved);
    }
}

#[test]
fn replay_shows_a_difference_and_never_writes() {
    let folder = scratch();
    write(
        folder.path(),
        "t.txt",
        "rho transcript 1\nletrec> :trace off\nletrec> v\n6\nletrec> :save new.txt\nletrec> :export new.html\n",
    );
    let checked = rho_in(folder.path(), &["replay", "--check", "t.txt"], "");
    assert!(checked.status == 1 && checked.out.contains("\n-6\n+5\n"), "{checked:?}");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    rho("replay -", "rho transcript 2\n").fails(1, "a newer rho");
    rho("replay -", "let x = 1 in x").fails(1, "not a transcript");
}

#[test]
fn export_writes_the_format_that_the_ending_names() {
    let folder = scratch();
    let starts = [
        ("html", "<!DOCTYPE"),
        ("tex", "\\documentclass"),
        ("json", "{\"format\""),
        ("dot", "digraph"),
        ("txt", " 1  let"),
    ];
    let exports = starts.map(|(ending, _)| format!(":export \"my run.{ending}\"\n")).concat();
    rho_in(folder.path(), &[], format!("{CLOSURE}\n{exports}:export run.pdf\n"))
        .fails(1, "no format with the ending `.pdf`");
    for (ending, start) in starts {
        assert!(read(folder.path(), &format!("my run.{ending}")).starts_with(start), "{ending}");
    }
}

#[test]
fn with_no_terminal_to_ask_on_a_file_is_not_replaced() {
    let folder = scratch();
    write(folder.path(), "old.txt", "precious");
    for command in [":save", ":export"] {
        rho_in(folder.path(), &[], format!("1\n{command} old.txt\ny\n")).fails(1, "exists already");
        rho_in(folder.path(), &[], format!("1\n{command} missing/new.txt\n"))
            .fails(1, "cannot write missing/new.txt");
    }
    assert_eq!(read(folder.path(), "old.txt"), "precious");
}

#[test]
fn a_load_that_fails_says_that_nothing_of_the_file_is_kept() {
    let folder = scratch();
    write(folder.path(), "inner", ":let k = 9\nnobody\n");
    write(folder.path(), "outer", ":let j = 1\n:load inner\n");
    for file in ["inner", "outer"] {
        let shown = rho_in(folder.path(), &[], format!(":load {file}\nk\n"));
        shown.fails(1, &format!("all of {file}, so nothing of it is kept"));
        shown.fails(1, "`k` has no binding");
        assert_eq!(shown.err.matches("undone:").count(), 1, "{shown:?}");
    }
}

#[test]
fn load_runs_a_program_or_a_file_of_entries() {
    let folder = scratch();
    write(folder.path(), "sum.varlang", "(+ 1\n\n2)");
    write(folder.path(), "defs", "% helpers\n:let k = 2\n\n:let f = proc (n)\n\n  -(n, kk)\n");
    write(folder.path(), "broken", ":let k = 9\n:lang let\nnobody\n");
    write(folder.path(), "circle", ":load circle\n");
    let shown = rho_in(
        folder.path(),
        &[],
        ":trace off\n:load sum.varlang\n:load defs\n:load broken\n:load circle\n(f k)\n",
    );
    assert!(shown.out.starts_with("3\n"), "{shown:?}");
    for mention in ["broken:3:1", "more than 8 deep", "defs:6:8", "6 │   -(n, kk)", "(f 2)"] {
        shown.fails(1, mention);
    }
}

#[test]
fn a_files_name_is_taken_as_it_was_typed() {
    let folder = scratch();
    write(folder.path(), "hw #2.let", "% expect: 7\n7");
    let entries = ":trace off\n:load hw #2.let\n:load \"hw #2.let\n:test \"hw #2.let\"\n:test hw #2.let\n:save notes #2.txt\n";
    assert_eq!(
        rho_in(folder.path(), &[], entries).ok(),
        "7\n7\n1 passed, 0 failed\n1 passed, 0 failed\nWrote notes #2.txt.\n"
    );
}

#[cfg(unix)]
#[test]
fn save_refuses_a_folder_and_writes_through_a_link() {
    let folder = scratch();
    std::os::unix::fs::symlink("real.txt", folder.path().join("link.txt")).unwrap();
    finish(command(folder.path(), &[]).env("HOME", folder.path()), ":save link.txt\n:save ~\n")
        .fails(1, "is a folder");
    assert!(folder.path().join("link.txt").is_symlink() && !folder.path().join("~").exists());
    assert_eq!(read(folder.path(), "real.txt"), "rho transcript 1\n");
}

#[test]
fn a_long_path_stays_whole_in_a_message() {
    let path = "a folder with a long name/".repeat(5) + "a.let";
    assert!(rho("", format!(":load {path}")).err.contains(&format!("{path}:\n")));
}

#[test]
fn a_stray_byte_spoils_nothing_else_and_a_report_says_so() {
    let program = |body: &str| [b"% caf\xe9\n", "let größe = 1 in ".as_bytes(), body.as_bytes()].concat();
    assert_eq!(rho("run", program("größe")).ok(), "1\n");
    rho("run", program("nobody")).fails(1, "read as Windows-1252");
    rho("", program("nobody")).fails(1, "read as Windows-1252");
}

#[test]
fn a_transcript_of_version_1_still_replays() {
    let replayed = rho("replay tests/data/transcript-1.txt", "").ok();
    assert!(replayed.contains("\n-199\n") && replayed.contains("(less-k 10)\n9\n"), "{replayed}");
}

#[test]
fn broken_utf_16_is_refused_on_a_pipe_as_it_is_in_a_file() {
    for tool in ["", "run"] {
        rho(tool, b"\xff\xfe1\0\n\0\x00\xd8a\0").fails(1, "stdin is not text: it starts as UTF-16LE");
    }
}

#[test]
fn a_name_below_a_long_definition_is_an_entry_of_its_own() {
    for (dialect, definition) in
        [("varlang", "(+ 1\n  (* 2 3)\n)"), ("multi", "-(9,\n  2\n)"), ("multi", "-(\n9,\n2\n\n)")]
    {
        let folder = scratch();
        write(folder.path(), "defs", format!(":let k = {definition}\nk\n\nk\n"));
        let shown = rho_in(folder.path(), &["--lang", dialect], ":load defs\nk").ok();
        assert!(shown.ends_with("7\n"), "{shown}");
    }
}
