//! A class as it is downloaded, for `rho mark` and `rho check`.

use serde_json::Value as Json;

use crate::support::{Output, rho, rho_in, scratch, write, zipped};

const TESTS: &str = r#"(check-run (f "(f 1)" 1) (g "(g 1)" 2))"#;
const F: &[u8] = b"let f = proc (n) n in 0";
const G: &[u8] = b":let g = proc (n) -((f n), -1)";

fn on_a_zip(words: &str, zip: &[u8]) -> Output {
    let folder = scratch();
    write(folder.path(), "tests.scm", TESTS);
    write(folder.path(), "class.zip", zip);
    let output = rho_in(folder.path(), &Vec::from_iter(words.split(' ').chain(["class.zip"])), "");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2, "something was written to disk");
    output
}

/// Each row as `student passed: note`.
fn summary(rows: Vec<Json>) -> Vec<String> {
    let text = |json: &Json| json.as_str().expect("a string").to_owned();
    rows.iter()
        .map(|row| format!("{} {}: {}", text(&row["student"]), row["passed"], text(&row["note"])))
        .collect()
}

fn marked(files: &[(&str, &[u8])]) -> Vec<String> {
    summary(on_a_zip("mark tests.scm --format json", &zipped(files.iter().copied())).json_lines())
}

#[test]
fn a_students_files_count_together_in_the_order_of_their_names() {
    let own = zipped([("hw/q2.letrec", F), ("hw/q10.letrec", G), ("__MACOSX/hw/._q2.letrec", b"\0\0")]);
    let loading = [b":load ../z.letrec\n", G].concat();
    assert_eq!(
        marked(&[
            ("a_1_5_hw.zip", &own),
            ("b_LATE_2_9_q1.txt", F),
            ("b_2_6_q2.letrec", G),
            ("b_2_7_notes.txt", b"I let the cat in."),
            ("c_3_8_a.letrec", &loading),
            ("c_3_9_z.letrec", F),
            ("d_4_1_a.letrec", F),
            ("d_4_2_b.letrec", b"let f = proc (n) 0 in 0"),
            ("e_5_3_tests.scm", b"(define p \"\nlet f = proc (n) n in 0\n\")"),
        ]),
        [
            "a_1 2: ",
            "b_2 2: ",
            "c_3 2: ",
            "d_4 0: `f` is defined again (b.letrec, line 1), which hides the one before (a.letrec, line 1). \
             [f] Expected 1, got 0. [g] `g` is not defined.",
            "e_5 0: No program was found in tests.scm. \
             There may be answers in tests.scm: rho reads no documents, and no strings of Scheme."
        ]
    );
}

#[test]
fn an_old_copy_does_not_hide_the_final_file() {
    let wrong: &[u8] = b"let f = proc (n) 0 in 0";
    let rows = marked(&[
        ("a/hw.letrec", F),
        ("a/hw_old.letrec", wrong),
        ("b/hw.letrec", wrong),
        ("b/hw-1.letrec", F),
        ("b/starter.letrec", wrong),
    ]);
    assert!(rows[0].starts_with("a 1") && rows[1].starts_with("b 1"), "{rows:?}");
}

#[test]
fn a_teacher_is_told_where_an_answer_may_have_been_missed() {
    let class = zipped([
        ("a/hw.letrec", &b"let f = proc (n) n in 0\n\nlet f = 3 in f"[..]),
        ("b/q1.letrec", F),
        ("b/q2.docx", b""),
    ]);
    let shown = on_a_zip("mark tests.scm --format json", &class);
    assert!(shown.err.contains("Read the") && shown.err.ends_with("note of a.\n"), "{}", shown.err);
    assert!(summary(shown.json_lines())[1].starts_with("b 1: There may be answers in q2.docx"));
}

#[test]
fn a_teacher_is_warned_if_a_row_may_not_be_one_student() {
    let folder = scratch();
    write(folder.path(), "tests.scm", TESTS);
    for name in ["canvas/a_1_5_q1.letrec", "canvas/a_1_6_q2.letrec", "flat/all/a.letrec", "flat/all/b.letrec"]
    {
        write(folder.path(), name, F);
    }
    let warnings = |words: &[&str]| rho_in(folder.path(), &[&["mark", "tests.scm"], words].concat(), "").err;
    assert!(warnings(&["canvas"]).contains("`--students`"));
    assert!(warnings(&["flat", "--students"]).contains("define one name in all."));
    assert_eq!(warnings(&["flat/all", "--students"]), "");
    write(folder.path(), "flat/all/b.letrec", "let f = proc (n) -(n in 0");
    assert!(warnings(&["flat", "--students"]).contains("define one name in all."));
}

#[test]
#[ignore = "slow: zips 70 MiB"]
fn one_students_bad_file_costs_nobody_else_a_row() {
    let nested =
        |depth: usize| (0..depth).fold(zipped([("hw.letrec", F)]), |inner, _| zipped([("in.zip", inner)]));
    let mut in_bzip2 = nested(0);
    let listing = in_bzip2.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    (in_bzip2[8], in_bzip2[listing + 10]) = (12, 12);
    let rows = marked(&[
        ("a/hw.zip", &nested(0)[..40]),
        ("b/hw.zip", &nested(2)),
        ("c/hw.letrec", &vec![b' '; 65 << 20]),
        ("d/hw.letrec", &vec![b' '; 5 << 20]),
        ("e/hw.zip", &zipped((0..2001).map(|n| (format!("{n}.png"), "")))),
        ("f/hw.zip", &nested(1)),
        ("g\\hw.letrec", F),
        ("h/hw.letrec", "x ".repeat(500_001).as_bytes()),
        ("i/hw.zip", &in_bzip2),
    ]);
    let reasons = [
        "a 0|cut short",
        "b 0|only 2 deep",
        "c 0|64 MiB",
        "d 0|more than 4 MiB",
        "e 0|2,000 files",
        "f 1|",
        "g 1|",
        "h 0|500,000 words",
        "i 0|packed in a way that rho does not read",
    ];
    assert_eq!(rows.len(), reasons.len());
    for (row, reason) in rows.iter().zip(reasons) {
        assert!(reason.split('|').all(|part| row.contains(part)), "{row}");
    }
}

#[test]
fn a_damaged_entry_is_never_taken_for_the_students_text() {
    let mut zip = zipped([("a/hw.letrec", F), ("b/hw.letrec", F)]);
    zip[45] ^= 1;
    let rows = summary(on_a_zip("mark tests.scm --format json", &zip).json_lines());
    assert!(rows[0].contains("hw.letrec: it is damaged") && rows[1].starts_with("b 1"), "{rows:?}");
}

#[test]
fn a_class_that_is_broken_or_too_large_is_refused() {
    let whole = zipped([("a/hw.letrec", F)]);
    for tool in ["mark tests.scm", "check"] {
        on_a_zip(tool, &whole[..whole.len() - 30])
            .fails(2, "cannot open class.zip: it is not a zip, or it is damaged");
    }
    on_a_zip("check", &zipped((0..50_001).map(|n| (n, "")))).fails(2, "more than 50,000 entries");

    // Each entry says that it unpacks to 64 MiB.
    let mut vast = zipped((0..33).map(|n| (n, "")));
    for at in Vec::from_iter((0..vast.len()).filter(|&at| vast[at..].starts_with(b"PK\x01\x02"))) {
        vast[at + 24..at + 28].copy_from_slice(&(64u32 << 20).to_le_bytes());
    }
    on_a_zip("check", &vast).fails(2, "more than 2 GiB");
}

#[cfg(unix)]
#[test]
fn a_link_out_of_a_submission_is_not_followed() {
    let folder = scratch();
    write(folder.path(), "tests.scm", TESTS);
    write(folder.path(), "class/a/hw.letrec", F);
    write(folder.path(), "class/b/README", "");
    for (link, target) in [("class/b/hw.letrec", "../a/hw.letrec"), ("class/b/more", "../a")] {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
    }
    let mark =
        |words: &[&str]| rho_in(folder.path(), &[&["mark", "tests.scm", "--format"], words].concat(), "");
    let rows = summary(mark(&["json", "--students", "class"]).json_lines());
    assert!(
        rows[0].starts_with("a 1") && rows[1].starts_with("b 0") && rows[1].contains("it is a link"),
        "{rows:?}"
    );
    assert_eq!(mark(&["gradescope", "class/b"]).json()["score"], 0);
}

#[test]
fn the_sheets_of_a_class_get_a_row_for_each_student() {
    let sheet = |flags: &str, program| rho(&format!("worksheet {flags}"), program).ok();
    let (key, blank, other) =
        (sheet("--key", "let a = 1 in a"), sheet("", "let a = 1 in a"), sheet("--key", "2"));
    let named = format!("name: Student A\n{key}");
    let class = zipped([
        ("a/sheet.txt", &*named),
        ("a/notes.txt", "Hello"),
        ("b/sheet.pdf", "%PDF"),
        ("c/blank.txt", &blank),
        ("c/done.txt", &key.replace("a=1", "a=2")),
        ("c/done-1.txt", &key),
        ("c/empty.txt", &blank),
        ("c/other.txt", &other),
    ]);
    let folder = scratch();
    write(folder.path(), "class.zip", class);
    write(folder.path(), "key.txt", &key);
    let check = |flags: &[&str]| {
        rho_in(folder.path(), &[&["check", "class.zip", "--format", "csv"], flags].concat(), "")
    };
    let lack = "No worksheet was found. Files such as sheet.pdf are not read.";
    assert_eq!(
        Vec::from_iter(check(&["--program", "key.txt", "--bom"]).out.lines()),
        [
            "\u{feff}student,right,frames right,frames,value right,mistakes,misreadings,error,\
             locations right,locations,extra frames,unread lines,name,note",
            "a,1,1,1,1,0,,,0,0,0,0,Student A,",
            &format!("b,0,,,,,,{lack},,,,,,{lack}"),
            "c,1,1,1,1,0,,,0,0,0,0,,This row is for done-1.txt. It counts instead of done.txt."
        ]
    );
    let (a, b) = (format!("name: Student A\n{key}"), format!("name: Student B\n{key}"));
    let merged =
        on_a_zip("check --format json", &zipped([("late/a.txt", &a), ("late/b.txt", &b), ("c.txt", &key)]));
    assert_eq!(merged.json_lines().len(), 3, "two names are two people");
    assert!(check(&[]).out.ends_with("c,1,0,0,1,0,,,0,0,0,0,,This row is for other.txt.\n"));
}

#[test]
fn no_sheet_in_a_shared_folder_is_dropped_without_a_word() {
    let (key, other) = (rho("worksheet --key", "let a = 1 in a").ok(), rho("worksheet --key", "2").ok());
    let folder = scratch();
    write(folder.path(), "key.txt", &key);
    for (file, sheet) in [
        ("a", format!("name: A\n{key}")),
        ("b", format!("name: B\n{other}")),
        ("c", key.replace("a=1", "a=2")),
        ("d", key.replace("rho worksheet 1", "")),
    ] {
        write(folder.path(), &format!("class/late/{file}.txt"), sheet);
    }
    let words = ["check", "class", "--students", "--program", "key.txt", "--format", "json"];
    let rows = rho_in(folder.path(), &words, "").json_lines();
    let said = rows.iter().map(|row| (row["files"][0].as_str().unwrap(), row["right"] == true));
    assert_eq!(Vec::from_iter(said), [("a.txt", true), ("b.txt", false), ("c.txt", false), ("d.txt", false)]);
}
