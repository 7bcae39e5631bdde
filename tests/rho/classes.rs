//! A class as it is downloaded, for `rho mark` and `rho check`.

use serde_json::Value as Json;

use crate::support::{Output, in_one_line, rho, rho_in, scratch, write, zipped};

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
    const F: &[u8] = b":let f = proc (n) n";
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
             There may be answers in tests.scm: rho reads no documents, and of Scheme only the strings that are run."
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

/// Each row as `student passed`, and the warnings.
fn rows_and_warnings(zip: &[u8]) -> (Vec<String>, String) {
    let output = on_a_zip("mark tests.scm --format json", zip);
    let rows = summary(output.json_lines()).into_iter().map(|row| row.split(": ").next().unwrap().into());
    (rows.collect(), in_one_line(&output.err))
}

#[test]
fn each_course_system_gives_one_row_for_each_student() {
    const WRONG: &[u8] = b":let f = proc (n) 0";
    for (files, rows) in [
        (
            &[
                ("anon_k3Xq9_91_q1.letrec", F),
                ("anon_k3Xq9_92_q2.letrec", G),
                ("LATE_anon_Zt77b_93_q1.letrec", F),
            ][..],
            ["anon_Zt77b 1", "anon_k3Xq9 2"],
        ),
        (
            &[
                ("a1_question_51_91_q.letrec", F),
                ("a1_question_52_92_q.letrec", G),
                ("b2_question_51_93_q.letrec", F),
            ],
            ["a1 2", "b2 1"],
        ),
        (
            &[
                ("HW3_aa11_attempt_2026-03-02-09-15-04.txt", b"Name: A"),
                ("HW3_aa11_attempt_2026-03-02-09-15-04_q1.letrec", F),
                ("HW3_aa11_attempt_2026-03-01-23-15-04_q1.letrec", WRONG),
                ("HW3_bb22_attempt_2026-03-02-10-00-00.txt", b"Name: B"),
            ],
            ["aa11 1", "bb22 0"],
        ),
        (
            &[
                ("index.html", b"<html>"),
                ("12-7 - B - Mar 1, 2026 1100 PM/q1.letrec", F),
                ("12-7 - B - Mar 1, 2026 802 PM/q1.letrec", WRONG),
                ("13-7 - B - Mar 1, 2026 915 AM - q1.letrec", WRONG),
            ],
            ["B_12 1", "B_13 0"],
        ),
        (
            &[("Zo\u{eb}/q1.letrec", F), ("Zoe\u{308}/q2.letrec", G), ("a/q1.letrec", F)],
            ["Zo\u{eb} 2", "a 1"],
        ),
    ] {
        let (own, warnings) = rows_and_warnings(&zipped(files.iter().copied()));
        assert_eq!((own, &*warnings), (rows.map(String::from).into(), ""));
    }
}

#[test]
fn a_moodle_folder_that_starts_with_a_dot_is_a_student_on_disk_too() {
    let folder = scratch();
    write(folder.path(), "tests.scm", TESTS);
    for student in [". B_204_assignsubmission_file", "A_201_assignsubmission_file", ".c"] {
        write(folder.path(), &format!("class/{student}/hw.letrec"), F);
    }
    let output = rho_in(folder.path(), &["mark", "tests.scm", "class", "--students", "--format", "csv"], "");
    assert!(output.out.contains("\n. B_204,1,") && output.out.contains("\nA_201,1,"), "{}", output.out);
    assert!(in_one_line(&output.err).contains("so no row has .c/hw.letrec"), "{}", output.err);
}

/// A zip in which some bytes of the names are changed, as no library would write them.
fn with_names_changed(mut zip: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(at) = zip.windows(old.len()).position(|bytes| bytes == old) {
        zip[at..at + old.len()].copy_from_slice(new);
    }
    zip
}

#[test]
fn no_student_is_dropped_split_or_merged_without_a_warning() {
    let twice =
        with_names_changed(zipped([("a/ONE.let", G), ("a/two.let", F), ("b/x.let", F)]), b"ONE", b"two");
    for (zip, warning) in [
        (twice, "the zip has one name twice in the work of a."),
        (
            zipped([("a-q1.letrec", F), ("a-q2.letrec", G), ("b-q1.letrec", F)]),
            "rho does not know this layout",
        ),
        (
            zipped([("a 0301/q.let", F), ("a 0302/q.let", G), ("b 0301/q.let", F)]),
            "only in digits: a 0301 and a 0302.",
        ),
        (zipped([("a/q.let", F), ("b/q.let", F), ("../b/q.let", G)]), "a row of its own: ../b/q.let."),
        (zipped([("a.letrec", F), ("b.letrec.bak", F)]), "so no row has b.letrec.bak."),
        (zipped([("hw/a/q.let", F), ("hw/b/q.let", F), ("c.pdf", F)]), "so no row has c.pdf."),
        (zipped([("cs_101_2001_hw.let", F), ("cs_101_2002_hw.let", F)]), "rho does not know this layout"),
        (
            zipped([("x/a/q.let", F), ("x/b/q.pdf", F), ("y/c/q.let", F), ("y/d/q.pdf", F)]),
            "may be students: x and y.",
        ),
    ] {
        for words in ["mark tests.scm", "check"] {
            let warnings = in_one_line(&on_a_zip(words, &zip).err);
            assert!(warnings.contains(warning), "{words}: {warnings}");
        }
    }
}

#[test]
fn a_byte_of_a_name_in_shift_jis_is_no_backslash() {
    let zip = zipped([("QQa/q1.letrec", F), ("QQb/q1.letrec", F), ("c\\q1.letrec", F)]);
    let (rows, _) = rows_and_warnings(&with_names_changed(zip, b"QQ", b"\x95\x5c"));
    assert!(rows.len() == 3 && rows.contains(&"c 1".into()), "{rows:?}");
}

#[test]
fn a_zip_that_is_cut_short_after_a_students_own_is_refused() {
    let cut =
        [b"PK\x03\x04 the start of the class".as_slice(), &zipped([("q1.letrec", F), ("q2.letrec", G)])]
            .concat();
    let output = on_a_zip("mark tests.scm", &cut);
    assert!(output.out.is_empty() && in_one_line(&output.err).contains("cut short"), "{}", output.err);
}

#[test]
fn late_work_has_a_column_and_a_field() {
    let zip = zipped([("a_LATE_1_7_q1.letrec", F), ("a_1_6_q2.letrec", G), ("b_2_8_q1.letrec", F)]);
    for words in ["mark tests.scm", "check"] {
        let table = on_a_zip(&format!("{words} --format csv"), &zip).out;
        let ends = Vec::from_iter(table.lines().map(|line| line.rsplit(',').next().unwrap()));
        assert_eq!(ends, ["late", "1", "0"], "{table}");
        let rows = on_a_zip(&format!("{words} --format json"), &zip).json_lines();
        assert!(rows[0]["late"] == true && rows[1].get("late").is_none(), "{rows:?}");
    }
}

#[test]
fn hiding_gets_a_warning_only_if_it_cost_a_mark() {
    let warnings = |second: &str| {
        let homework = format!(":let f = proc (n) n\n:let f = proc (n) {second}\n:let g = proc (n) 0");
        rows_and_warnings(&zipped([("a/hw.letrec", homework.as_bytes()), ("b/hw.letrec", F)])).1
    };
    assert_eq!(warnings("n"), "");
    assert!(warnings("0").contains("a test fails because a later definition hides an earlier one"));
}

#[test]
fn a_loaded_file_counts_where_it_is_loaded() {
    let main: &[u8] = b":let k = 5\n:load z.letrec\n:let f = proc (n) -(n, k)\n:load lost.letrec";
    let rows = marked(&[
        ("a/main.letrec", main),
        ("a/z.letrec", b":let k = 0\n:load main.letrec"),
        ("b/main.letrec", main),
        ("b/z.letrec", b":let k = 0"),
    ]);
    assert!(
        rows[1].starts_with("b 1: ") && rows[1].contains("`:load lost.letrec` has no effect"),
        "{rows:?}"
    );
    assert!(rows[0].starts_with("a "), "{rows:?}");
}
