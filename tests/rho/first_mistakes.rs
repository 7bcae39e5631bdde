//! The mistakes of the first week: advice that stays in the student's dialect, and is true.

use crate::annotations::fix;
use crate::control::{assert_says, session};
use crate::support::{read, rho, rho_in, scratch, squeezed, write};

#[test]
fn a_fix_stays_in_the_dialect_that_can_say_the_same() {
    for (lang, typed, mended) in [
        ("let", "1 + 2", "-(1, -(0, 2))"),
        ("let", "add1(sub1(minus(x)))", "-(-(-(0, x), 1), -1)"),
        ("let", "let a = 5,\n    b = 3 % three\nin a", "let a = 5 in\n    let b = 3 % three\nin a"),
        ("let", "let x = 1 y = x in y", "let x2 = 1 in let y = x in let x = x2 in y"),
        ("let", "let a = 1 a = 2 in a", "let a = 1 in let a2 = 2 in a"),
        ("let", "(cond ((zero? x) 1) (else 2))", "if zero?(x) then 1 else 2"),
        ("let", "(let ((a 1)) a)", "let a = 1 in a"),
        ("let", "print(x)", "x"),
        ("let", "if x == 0: print(1) else: print(2)", "if zero?(x) then 1 else 2"),
        ("implicit-refs", "print(x + 1)", "-(x, -(0, 1))"),
        ("extended", "list(1) == []", "null?(list(1))"),
        ("let", "zero?x", "zero?(x)"),
        ("proc", "proc f(n) -(n, 1) in (f 3)", "let f = proc (n) -(n, 1) in (f 3)"),
        ("proc", "lambda n: n-1", "proc (n) -(n, 1)"),
        ("let", "y = 1\ny -= 3\ny", "let y = 1 in\nlet y = -(y, 3) in\ny"),
        ("proc", "(proc (a, b) b 1 2)", "((proc (a) proc (b) b 1) 2)"),
        ("proc", "let d = 1 in (proc () d)", "let d = 1 in (proc (d2) d 0)"),
        ("proc", "let f = proc (a, b) b in ((f 1) 2)", "let f = proc (a) proc (b) b in ((f 1) 2)"),
        (
            "letrec",
            "letrec f(n) = (g n) g(n) = n in (f 1)",
            "letrec g(n) = n in letrec f(n) = (g n) in (f 1)",
        ),
        ("multi", "let* a = 1 b = a in b", "let a = 1 in let b = a in b"),
        (
            "checked",
            "letrec int f(a : int, b : bool) = a in f",
            "letrec (bool -> int) f(a : int) = proc (b : bool) a in f",
        ),
        ("varlang", "let a = 1 in a", "(let ((a 1)) a)"),
    ] {
        assert_eq!(fix(lang, typed), Some((lang.into(), mended.into())), "{typed}");
    }
}

#[test]
fn a_fix_leaves_the_dialect_only_as_far_as_it_must() {
    let mutual = "letrec e(n) = if zero?(n) then 1 else (o -(n,1)) o(n) = (e n) in (e 1)";
    for (flags, typed, there) in [
        ("let", "(proc (a, b) a + b 1 2)", "proc"),
        ("letrec", "6 * 7", "multi"),
        ("letrec", mutual, "multi"),
        ("letrec", "letrec f(n) = (g n) % about f\n g(n) = 1 in (f 1)", "multi"),
        // Under dynamic scope a curried procedure would have lost its first parameter.
        ("letrec --scoping dynamic", "proc (a, b) a", "multi"),
    ] {
        assert_eq!(fix(flags, typed).map(|(lang, _)| lang).as_deref(), Some(there), "{typed}");
    }
    assert_says(&session("letrec", "6 * 7\n:fix"), "`:set with none` goes back");
}

#[test]
fn fix_keeps_the_dialect_at_the_prompt_and_names_the_larger_one_second() {
    let said = session("letrec", "def add(a, b):\n  return a + b\n\n:fix\nadd(1, 2)\n:fix\nx += 1\n:fix\nx");
    assert!(
        said.contains("((add 1) 2)\n3\n") && said.contains("\n11\n") && !said.contains("is now"),
        "{said}"
    );
    assert_says(
        &session("letrec", "1 + 2"),
        "write `-(1, -(0, 2))`. `:fix` does that for you. help: The setting `with arithmetic` allows `+(1, 2)`. If your course uses it, turn it on with `:set with arithmetic`. The dialect multi has that and more",
    );
}

#[test]
fn a_def_that_names_itself_calls_itself_and_not_an_older_namesake() {
    let def = "def f(n):\n  if n == 0:\n    return 0\n  return n + f(n - 1)\n\n:fix\n(f 4)";
    for before in ["", ":let f = proc (n) 100"] {
        assert!(session("letrec", &format!("{before}\n{def}")).contains("\n10\n"), "{before}");
    }
}

#[test]
fn a_fix_means_among_the_kept_bindings_what_it_means_in_python() {
    let changes_its_parameter = "def f(n):\n  n = 5\n  n += 1\n  return n\n\n:fix\n:let y = 1\n-((f y), y)";
    for (lang, entries, value) in [
        ("implicit-refs", ":let y = 1\n:let f = proc (n) y\ny = 2\n:fix\n(f 0)", "2"),
        ("explicit-refs", ":let r = newref(1)\nr = 5\n:fix\nderef(r)", "5"),
        ("explicit-refs", ":let y = 1\ny = 5\n:fix\ny", "5"),
        ("letrec", ":let g = proc () 3\n:fix\n-((g), 1)\n:fix", "2"),
        ("letrec", "def g(): return 3\n:fix\ng() - 1\n:fix", "2"),
        ("proc", "def f(n):\n  return n - 1\nf(3)\n:fix\n(f 3)", "2"),
        ("call-by-reference", changes_its_parameter, "5"),
    ] {
        let shown = rho(&format!("--lang {lang}"), format!(":trace off\n{entries}\n"));
        assert_eq!(shown.out.lines().last(), Some(value), "{shown:?}");
    }
    assert_says(&session("letrec", ":let y = 1\ny += 2"), "Earlier procedures still see the old one");
    let assignment = session("letrec", ":let y = 1\nbegin y := 2; y end");
    assert!(assignment.contains("implicit-refs") && !assignment.contains("setref"), "{assignment}");
}

#[test]
fn a_second_binding_is_not_taken_for_an_operand_of_the_first() {
    let program = "let g = proc (a) 1 in letrec h(n) = n g(n) = 5 in (g 0)";
    let mended = "let g = proc (a) 1 in letrec h(n) = n in letrec g(n) = 5 in (g 0)";
    assert_eq!(fix("letrec --shadowing reject", program), Some(("letrec".into(), mended.into())));
}

#[test]
fn a_fix_of_a_file_says_that_the_file_stays_as_it_is() {
    let folder = scratch();
    write(folder.path(), "hw.let", "1 + 2");
    let shown = rho_in(folder.path(), &[], ":load hw.let\n:fix\n");
    assert_says(&shown.err, "you must change the file yourself");
    assert!(shown.out.ends_with("\n3\n") && read(folder.path(), "hw.let") == "1 + 2", "{shown:?}");
}

#[test]
fn a_comment_that_reads_as_code_gets_a_note() {
    for (entry, note) in [
        ("5 % 2", "`% 2` was not read"),
        ("let a = 7 in a; -(a, 2)", "`; -(a, 2)` was not read"),
        (":let size = 2\n:let b = 5 % size", "`% size` was not read"),
        ("7 % 2 # parity", "was not read"),
        (":step x\n7 % 2", "`% 2` was not read"),
        (":ast 5 % 2", "`% 2` was not read"),
    ] {
        assert_says(&session("letrec", entry), note);
    }
    for entry in ["5 % five, as a number", "% 2\n5", "5 ; the answer"] {
        assert!(!session("letrec", entry).contains("note"), "{entry}");
    }
    let shown = rho("run --format json", "5 % 2");
    assert_eq!((shown.status, &*shown.out), (0, "{\"value\":\"5\"}\n"));
}

#[test]
fn what_has_no_true_fix_gets_a_sentence_and_no_fix() {
    for (lang, typed, said) in [
        ("letrec", "3.14", "integer"),
        ("letrec", "let y = 1 in y += 2", "A name keeps its value"),
        ("letrec", "let x = 5 in x = 6", "may be an assignment"),
        ("letrec", "let a = 5\nlet b = 6", "Each `let` has an `in`"),
        ("proc", "while x: x", "comes with the dialect letrec"),
        ("letrec", "len([1, 2])", "no built-in `len`"),
        ("letrec", "let l = [1, 2] in len(l)", "has no lists"),
        ("let", "let a = 1\nb = 2", "allows several names in one `let`"),
        ("letrec", "1_000", "digits alone"),
        ("letrec", "let f = proc (n) n in f()", "exactly one operand"),
        ("letrec", "a = b = 3", "may be an assignment"),
        ("let", "-(5,", "takes exactly 2 operands"),
        ("proc", "let g = proc f(n) n in g", "has its parameter in parentheses"),
        ("proc", "let f = proc (n) 1 in n", "`n` is a parameter"),
        ("letrec", "letrec e(n) = (o n) in letrec o(n) = (e n) in (e 4)", "`e` and `o` call each other"),
        ("letrec", "2 ** 3", "powers"),
        ("letrec", "x && v", "must be a boolean"),
        ("letrec", "(define (f n) x) (define x 2) (f 0)", "would not see the new value"),
        ("letrec", "def g(n): return 1\ndef f(n): return g(n)\ndef g(n): return 2\nf(0)", "would not see"),
        ("letrec", "let2 a = 1 b = 2 in a", "exercise 5.3"),
        ("checked --extras on", "null?(emptylist_int)", "exercise 7.9"),
        ("checked", "newpair(1, 2)", "exercise 7.8"),
        ("checked", "let y : bool = 1 in y", "you wrote `bool`, and that is false"),
        ("checked", "letrec f : (int -> int) = proc (n) zero?(n) in f", "you wrote `(int -> int)`"),
        ("inferred", "def f(n: int) -> bool: return n\nf(1)", "you wrote `bool`"),
        ("implicit-refs", "begin { var n = 2 }; x end", "Only `let` makes a name"),
    ] {
        rho(&format!("run --lang {lang}"), typed).fails(1, said);
        assert_eq!(fix(lang, typed), None, "{typed}");
    }
}

#[test]
fn a_written_type_decides_the_annotations_that_are_missing() {
    for (lang, typed, mended) in [
        ("checked", "let f : bool -> bool = proc (a) a in f", "let f = proc (a : bool) a in f"),
        ("inferred", "let f : bool -> bool = proc (a : ?) a in f", "let f = proc (a : bool) a in f"),
        ("checked", "proc (a) : bool a", "proc (a : bool) a"),
    ] {
        assert_eq!(fix(lang, typed), Some((lang.into(), mended.into())), "{typed}");
    }
}

#[test]
fn a_hint_names_the_way_that_works_where_it_is_shown() {
    for (flags, program, command, flag) in [
        ("letrec", "6 * 7", "`:lang multi`", "`--lang multi`"),
        ("threads", "6 * 7", "`:set extras on`", "`--extras on`"),
        ("let --shadowing reject", "let x = 1 in x", "`:set shadowing allow`", "`--shadowing allow`"),
        ("letrec", "y = 5", "`:let y = 5`", "`let y = 5 in …`"),
    ] {
        let prompt = squeezed(&session(flags, program));
        let command_line = squeezed(&rho(&format!("run --lang {flags}"), program).err);
        assert!(prompt.contains(&squeezed(command)) && !prompt.contains("`--"), "{prompt}");
        assert!(command_line.contains(&squeezed(flag)) && !command_line.contains("`:"), "{command_line}");
    }
}

#[test]
fn an_endless_recursion_is_asked_for_a_base_case_only_if_it_has_none() {
    let y = "let y = proc (f) (proc (x) (f (x x)) proc (x) (f (x x))) \
        in (y proc (g) proc (n) if zero?(n) then 0 else (g -(n, 1)))";
    for (program, said) in [
        ("letrec f(n) = (f n) in (f 1)", "Does it have a base case?"),
        ("letrec f(n) = if zero?(n) then 0 else (f n) in (f 1)", "come closer to the case that stops it?"),
        (y, "`proc (n) ((x x) n)`"),
    ] {
        let report = session("letrec --max-calls 100", program);
        assert_says(&report, said);
        assert_eq!(squeezed(&report).contains("basecase"), said.contains("base case"), "{report}");
    }
}

#[test]
fn a_raise_in_the_body_of_a_handlers_letrec_is_still_in_the_handler() {
    rho("run --lang exceptions", "try raise 1 catch (e) letrec f(n) = 1 in raise 3")
        .fails(1, "A handler runs in the place");
}
