//! Arguments, streams, exit statuses and encodings.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::{BINARY, ROOT, command, finish, rho, rho_in, scratch, write};

#[test]
fn a_program_comes_from_a_flag_a_file_or_standard_input() {
    let folder = scratch();
    write(folder.path(), "sum.varlang", "(+ 1 2)");
    assert_eq!(rho("run -e -(x,1)", "").ok(), "9\n");
    assert_eq!(rho("-", "v").ok(), "5\n");
    assert_eq!(rho_in(folder.path(), &["sum.varlang"], "").ok(), "3\n");
    rho_in(folder.path(), &["--lang", "LET", "run", "sum.varlang"], "")
        .fails(1, "The dialect varlang allows this");
}

#[test]
fn wrong_usage_and_missing_files_exit_with_2() {
    rho("run nowhere.let", "").fails(2, "cannot open nowhere.let");
    rho("tokns", "").fails(2, "Did you mean `rho tokens`");
    rho("run --lang lisp -e 1", "").fails(2, "there is no dialect `lisp`");
    rho("run --max-calls many -e 1", "").fails(2, "a whole number");
    rho("run --lang lexaddr --scoping dynamic -e 1", "").fails(2, "depends on the caller");
    rho("diagram --step 9 -e 1", "").fails(2, "the trace has 1 step");
}

#[test]
fn json_is_one_line_with_the_value_or_the_error_and_the_output() {
    assert_eq!(rho("run --format json -e -(4,x)", "").ok(), "{\"value\":\"-6\"}\n");
    let failed = rho("run --format json --lang extended", "-(print(7),\n  nobody)");
    let error = json!({"kind": "unbound", "message": "`nobody` has no binding here", "line": 2, "column": 3});
    assert_eq!(
        (failed.status, failed.json(), &*failed.err),
        (1, json!({"error": error, "output": ["7"]}), "")
    );
}

#[test]
fn a_program_reads_the_same_however_it_was_saved() {
    let text = "let é = 1 % one\nin –(é, 3)";
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    let forms: [Vec<u8>; 6] = [
        format!("\u{feff}{text}\n").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        b"let \xe9 = 1 % one\nin \x96(\xe9,\xa03)".into(),
    ];
    for bytes in forms {
        assert_eq!(rho("run", &bytes).ok(), "-2\n");
        assert!(rho("", &bytes).ok().ends_with("\n-2\n"), "at the prompt: {bytes:?}");
    }
    assert_eq!(rho("run --format json", b"\x7fELF\0\0\0").json()["error"]["kind"], "input");
}

#[test]
fn control_characters_never_reach_the_output() {
    let program = "1 % \x1b]0;title\x07 \u{9b}2J \u{202e}";
    for words in ["scopes", "step -e", "trace --format json", "trace --format html", "trace --format latex"] {
        let arguments: Vec<&str> = words.split(' ').chain(words.ends_with("-e").then_some(program)).collect();
        let shown = rho_in(ROOT.as_ref(), &arguments, if words.ends_with("-e") { "" } else { program }).ok();
        assert!(
            shown.contains("title") && !shown.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
            "{words}: {shown:?}"
        );
    }
}

#[test]
fn colour_is_off_in_a_pipe_unless_asked_for() {
    let coloured = |flags: &[&str]| {
        let shown = finish(
            command(ROOT.as_ref(), &[&["trace", "-e", "-(x, y)"], flags].concat()).env("NO_COLOR", "1"),
            "",
        );
        (shown.out.contains('\x1b'), shown.err.contains('\x1b'))
    };
    assert_eq!((coloured(&[]), coloured(&["--color", "always"])), ((false, false), (true, true)));
}

#[test]
fn a_closed_pipe_ends_an_endless_program_quietly() {
    let endless = ["--lang", "extended", "--max-calls", "0", "-e", "letrec f(n) = (f print(n)) in (f 1)"];
    let mut child =
        Command::new(BINARY).args(endless).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let mut complaint = String::new();
    child.stderr.take().unwrap().read_to_string(&mut complaint).unwrap();
    assert_eq!((&*first, &*complaint, child.wait().unwrap().code()), ("1", "", Some(0)));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_under_the_output_is_reported() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = Command::new(BINARY).args(["-e", "1"]).stdout(full).output().unwrap();
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains("cannot write the output")
    );
}

#[test]
fn it_tells_its_version_and_its_completions() {
    assert_eq!(rho("--version", "").ok(), format!("rho {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        let script = rho(&format!("completions {shell}"), "").ok();
        assert!(script.contains("nameless") && script.contains("max-calls"), "{shell}");
    }
}

#[test]
fn clap_and_rho_make_one_decision_on_colour() {
    for (variables, flags, is_coloured) in [
        (&[("CLICOLOR_FORCE", "1")][..], &[][..], true),
        (&[("CLICOLOR_FORCE", "1")], &["--color", "never"], false),
        (&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")], &[], false),
        (&[("CLICOLOR", "0")], &["--color=always"], true),
    ] {
        for mistake in [&["--bogus"][..], &["-e", "nobody"]] {
            let shown = finish(
                command(ROOT.as_ref(), &[flags, mistake].concat()).envs(variables.iter().copied()),
                "",
            );
            assert_eq!(shown.err.contains('\x1b'), is_coloured, "{variables:?} {flags:?} {mistake:?}");
        }
    }
}
