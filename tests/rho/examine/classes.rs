//! `rho examine` on a whole class.

use serde_json::Value as Json;
use tempfile::TempDir;

use super::assignments::{EMPTY_FRONT_FAILS, FRONT_REMOVES, SHARED_QUEUE};
use super::{Edit, copy, files_of};
use crate::support::{Output, in_one_line, read, rho_in, scratch, write, zipped};

pub type Files = Vec<(String, String)>;

/// A student's copy of the queues, each file's name with something before it.
pub fn handed_in(start: &str, edits: &[Edit]) -> Files {
    let own = files_of("queues", edits).into_iter().filter(|(name, _)| name != "tests.scm");
    own.map(|(name, text)| (format!("{start}{name}"), text)).collect()
}

/// A folder with `solution/` and `class.zip`.
pub fn with_class(files: Files) -> TempDir {
    let folder = scratch();
    copy("queues", &[], &folder.path().join("solution"));
    write(folder.path(), "class.zip", zipped(files));
    folder
}

fn examined(folder: &TempDir, words: &str) -> Output {
    let words = format!("examine --reference solution --tests solution/tests.scm {words}");
    rho_in(folder.path(), &Vec::from_iter(words.split(' ')), "")
}

fn note(row: &Json) -> &str {
    row["note"].as_str().expect("a note")
}

#[test]
#[ignore = "needs Racket"]
fn only_the_tests_give_marks_and_each_finding_is_told_once_for_the_class() {
    let folder = with_class(
        [
            handed_in("a_1_91_", &[]),
            handed_in("b_LATE_2_92_", FRONT_REMOVES),
            handed_in("c_3_93_", FRONT_REMOVES),
            handed_in("d_4_94_", EMPTY_FRONT_FAILS),
            handed_in("e_5_95_", &[("(- num1 num2)", "(+ num1 num2)")]),
            vec![("f_6_96_hw.pdf".into(), String::new())],
        ]
        .concat(),
    );
    let output = examined(&folder, "class.zip --format csv");
    let rows =
        Vec::from_iter(csv::Reader::from_reader(output.out.as_bytes()).into_records().map(Result::unwrap));
    let marks = Vec::from_iter(rows.iter().map(|row| format!("{} {} {}", &row[0], &row[1], &row[12])));
    assert_eq!(marks, ["a_1 8 0", "b_2 8 1", "c_3 8 0", "d_4 8 0", "e_5 7 0", "f_6 0 0"]);
    assert!(output.out.starts_with("student,passed,of,difference,") && output.status == 1);
    let notes = [
        "",
        "Fault, first seen in front-exp (queues.rkt:",
        "Fault, first",
        "Question, on `front` when",
        "[difference] It gives 8",
        "hw.pdf",
    ];
    for (row, words) in rows.iter().zip(notes) {
        assert!(row[11].contains(words) && row[11].is_empty() == words.is_empty(), "{row:?}");
    }
    let summary = in_one_line(&output.err);
    for words in [
        "fault, 2 students: `enqueue`, `front` and `newqueue`",
        "(b_2 and c_3)",
        "question, 1 student: `front` when",
    ] {
        assert_eq!(summary.matches(words).count().min(1), 1, "{words} in {summary}");
    }

    write(folder.path(), "kept.scm", examined(&folder, "class.zip --format tests").out);
    assert!(read(folder.path(), "kept.scm").contains("\n    #;(question-"));
    let again = [
        "examine",
        "class.zip",
        "--reference",
        "solution",
        "--tests",
        "kept.scm",
        "--format",
        "json",
        "--count",
        "0",
    ];
    let rows = rho_in(folder.path(), &again, "").json_lines();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row["passed"] == row["of"])),
        [true, false, false, true, false, false]
    );
}

#[test]
#[ignore = "needs Racket"]
fn a_student_who_loops_writes_reads_or_climbs_harms_nothing_and_costs_nobody_a_row() {
    let folder = with_class(vec![]);
    let with = |student: &str, code: &str| {
        let added = format!(
            "(require (only-in racket/base exit directory-list)) (define trouble {code}) (define (items"
        );
        let own = handed_in(&format!("{student}/"), &[]).into_iter();
        Files::from_iter(own.map(|(name, text)| (name, text.replace("(define (items", &added))))
    };
    let path = |name: &str| serde_json::json!(folder.path().join(name).to_string_lossy());
    let students = [
        ("../right/", "has a row of its own", handed_in("../right/", SHARED_QUEUE)),
        ("climbs", "", handed_in("climbs/../../", &[])),
        ("exits", "it called `exit`", with("exits", "(exit 0)")),
        ("loops", "it had not ended after 15 s", with("loops", "(let loop () (loop))")),
        ("peeks", "which is not its own", with("peeks", "(directory-list \"/\")")),
        (
            "reads",
            "which is not its own",
            with("reads", &format!("(open-input-file {})", path("solution/queues.rkt"))),
        ),
        ("right", "", handed_in("right/", &[])),
        (
            "writes",
            "it tries to change the file",
            with("writes", &format!("(open-output-file {})", path("written"))),
        ),
    ];
    write(folder.path(), "class.zip", zipped(students.iter().flat_map(|(.., files)| files.clone())));
    std::fs::create_dir(folder.path().join("temporary")).unwrap();
    let words = [
        "examine",
        "class.zip",
        "--reference",
        "solution",
        "--tests",
        "solution/tests.scm",
        "--format",
        "json",
    ];
    let mut command = crate::support::command(folder.path(), &words);
    let output = crate::support::finish(command.env("TMPDIR", folder.path().join("temporary")), "");
    let rows = output.json_lines();
    assert_eq!(rows.len(), students.len());
    for (row, (student, words, _)) in rows.iter().zip(&students).skip(1) {
        assert!(row["student"] == *student && note(row).contains(words), "{row}");
        assert_eq!((row["passed"] == 8, note(row).is_empty()), (words.is_empty(), words.is_empty()), "{row}");
    }
    assert!(in_one_line(&output.err).contains("a row of its own: ../right/queues.rkt"), "{}", output.err);
    let count = |name: &str| std::fs::read_dir(folder.path().join(name)).unwrap().count();
    assert_eq!((count("."), count("temporary")), (3, 0));
    assert!(!output.out.contains("temporary"), "{}", output.out);
}

#[test]
#[ignore = "needs Racket"]
fn a_class_is_examined_by_the_book_if_there_is_no_solution() {
    const SWAPPED: &[Edit] = &[("(num-val (- num1 num2))", "(num-val (- num2 num1))")];
    let folder = scratch();
    for (student, edits) in [("a", &[][..]), ("b", SWAPPED), ("c", SWAPPED)] {
        copy("explicit-refs.rkt", edits, &folder.path().join("class").join(student));
    }
    write(folder.path(), "class/d/README.md", "Sorry.");
    let output = rho_in(folder.path(), &["examine", "class", "--students"], "");
    let shown = in_one_line(&output.out);
    assert!(
        shown.contains("fault, 2 students: `-`") && shown.contains("d No interpreter in Racket was found."),
        "{shown}"
    );
    let each = rho_in(folder.path(), &["examine", "class"], "");
    assert!(in_one_line(&each.err).contains("there is no interpreter in class/d."), "{}", each.err);
}

#[test]
#[ignore = "needs Racket"]
fn a_guess_at_a_students_files_is_in_the_note() {
    let letrec = |start: &str| {
        Files::from_iter(
            files_of("letrec", &[]).into_iter().map(|(name, text)| (format!("{start}{name}"), text)),
        )
    };
    let renamed = letrec("")
        .into_iter()
        .zip(0..)
        .map(|((name, text), upload)| (format!("a_1_{upload}_{}", name.replace("lang.", "lang-1.")), text));
    let two = [letrec("b_2_assignsubmission_file/bonus/"), handed_in("b_2_assignsubmission_file/hw/", &[])]
        .concat();
    let output = examined(&with_class(renamed.chain(two).collect()), "class.zip --format json --count 5");
    let rows = output.json_lines();
    assert!(
        note(&rows[0]).contains("rho took the number out of lang-1.scm.") && rows[0]["passed"] == 1,
        "{}",
        rows[0]
    );
    assert!(
        note(&rows[1]).contains("rho guessed that hw/queues.rkt is meant.") && rows[1]["passed"] == 8,
        "{}",
        rows[1]
    );
    assert!(in_one_line(&output.err).contains("there are several interpreters in b_2."), "{}", output.err);

    let own = examined(&with_class(letrec("")), "class.zip --format json --count 5").json();
    assert!(own["student"] == "class.zip" && own["interpreter"] == "class.zip/top.scm", "{own}");
}

#[test]
#[ignore = "needs Racket"]
fn gradescope_gets_results_at_the_deadline_and_when_the_solution_is_missing() {
    let folder = with_class(vec![]);
    copy("queues", &[("(vector-set! cells at val)", "(let loop () (loop))")], &folder.path().join("hw"));
    let output = examined(&folder, "hw --format gradescope --deadline 9 --count 5");
    let results = output.json();
    assert!(
        output.status == 0 && results["score"] == 7 && results["tests"][7]["status"] == "failed",
        "{results}"
    );
    assert!(results["output"].as_str().unwrap().contains("The deadline came"), "{results}");
    std::fs::remove_file(folder.path().join("solution/queues.rkt")).unwrap();
    let results = examined(&folder, "hw --format gradescope").json();
    assert!(results["output"].as_str().unwrap().starts_with("Nothing could be marked"), "{results}");
}
