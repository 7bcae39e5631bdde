//! What is said about errors.

use crate::support::{rho, squeezed};

#[test]
fn reports_show_the_place_and_teach() {
    let programs = [
        ("", "let y = 5"),
        ("", "let y = if zero?(x) then 1 in y"),
        ("--lang let", "proc (y) y"),
        ("", "let total = 3\nin let y = 2\n   in -(totl, y)"),
        ("", "% a comment\n\nlet g = proc (y) -(y,n) in let f = proc (n) (g n) in (f 3)"),
        ("", "let b = zero?(0) in -(b, 1)"),
        ("--lang multi", "let f = proc (a, b) a in (f 1)"),
        ("--lang extended", "let d = 0 in /(7, d)"),
        ("--lang extended", "cond zero?(1) ==> 1 end"),
        ("--lang varlang --duplicates reject", "(let ((a 3) (a 4)) a)"),
        ("--shadowing reject", "let x = 1 in x"),
        ("--max-depth 50", "letrec f(n) = -((f -(n,1)), 1) in (f 0)"),
        ("--max-calls 50", "letrec f(n) = (f -(n,1)) in (f 0)"),
        ("--ascii", "let é\t= 1 in\r\n\t−(é, \x1b[2J)"),
    ];
    let report = |(flags, program)| {
        format!("--- rho run {flags}\n{program:?}\n{}\n", rho(&format!("run {flags}"), program).err)
    };
    insta::assert_snapshot!(programs.map(report).concat());
}

#[test]
fn each_kind_of_slip_gets_its_hint() {
    let slips = [
        ("letrec", "x - 1 - 2", "write `-(-(x, 1), 2)`"),
        ("letrec", "1 + 2 * v", "write `+(1, *(2, v))`"),
        ("letrec", "-((x − 1), 2)", "write `-(x, 1)`"),
        ("letrec", "zero?(x) - 1", "write `-(zero?(x), 1)`"),
        ("letrec", "x -1", "write `-(x, 1)`"),
        ("letrec", "if v == 0 then 1 else 2", "write `zero?(v)`"),
        ("letrec", "let a-b = 1 in a-b-1", "write `-(a-b, 1)`"),
        ("letrec", "letrec f(n) = f(n - 1) in 1", "write `(f -(n, 1))`"),
        ("letrec", "f(1, 2)", "write `((f 1) 2)`"),
        ("multi", "f(1, 2)", "write `(f 1 2)`"),
        ("multi", "let f = proc (n) n in (f f(3))", "write `(f 3)`"),
        ("letrec", "(- x 123)", "write `-(x, 123)`"),
        ("letrec", "(zero? x)", "write `zero?(x)`"),
        ("letrec", "- 1", "write `-1`"),
        ("letrec", "-x", "write `-(0, x)`"),
        ("letrec", "(lambda (n) n)", "write `proc (n)"),
        ("letrec", "λn.n", "write `proc (n)"),
        ("letrec", "letrec f = proc (k) k in 1", "write `letrec f(k) = …`"),
        ("letrec", "-((v), 1)", "For `(v)`, write `v`"),
        ("multi", "(7)", "For `(7)`, write `7`"),
        ("letrec", "#f", "write `zero?(1)`"),
        ("letrec", "let y = 1 IN y", "For `IN`, write `in`"),
        ("letrec", "lte y = 1 in y", "For `lte`, write `let`"),
        ("letrec", "let then = 1 in 2", "`then` is a keyword"),
        ("letrec", "(proc (n) n, 2)", "write `(proc (n) n 2)`"),
        ("letrec", "emptylist", "`--lang extended`"),
        ("letrec", "add1(3)", "`--lang multi`"),
        ("letrec", "%let 1 in #0", "`--lang lexaddr`"),
        ("letrec", "let a = 1 b = 2 in", "starts a program of multi"),
        ("letrec", "let x = proc (n) (x n) in (x 1)", "write `letrec x(n) = …`"),
        ("letrec", "-(let y = 1 in -(y, 2), y)", "only in its own body, `-(y, 2)`"),
        ("lexaddr", "let total = 1 in totl", "For `totl`, write `total`"),
        ("varlang", "(1 + 2)", "write `(+ 1 2)`"),
        ("varlang", "(let (a 1) a)", "write `(let ((a 1)) a)`"),
        ("varlang", "(let ((a 1) (b a)) b)", "do not see each other"),
    ];
    for (lang, program, hint) in slips {
        rho(&format!("run --lang {lang}"), program).fails(1, hint);
    }
}

#[test]
fn a_hint_that_would_mislead_is_not_given() {
    for (lang, program, misleading) in [
        ("let", "proc (y) y", "(proc y)"),
        ("letrec", "(1)", "multi"),
        ("letrec", "(let ((a 1)) a)", "group"),
    ] {
        let report = rho(&format!("run --lang {lang}"), program).err;
        assert!(report.contains("help") && !squeezed(&report).contains(&squeezed(misleading)), "{report}");
    }
}

#[test]
fn an_error_in_an_earlier_entry_underlines_that_entry() {
    let report = rho("", ":trace off\n:let f = proc (n) -(n, k)\n1\n(f 1)\n").err;
    assert!(report.contains("<entry 1>:1:24") && report.contains(":let f = proc (n) -(n, k)"), "{report}");
}

#[test]
fn a_megabyte_line_is_cropped_around_its_error() {
    let report = rho("run", format!("-(1,{}$)", " ".repeat(1 << 20))).err;
    assert!(report.contains(":1:1048581") && report.contains("$)"), "{report}");
    assert!(report.lines().all(|line| line.chars().count() <= 80), "{report}");
}

#[test]
fn a_fix_is_the_whole_mended_program_in_the_students_layout() {
    for (lang, program, fixed_lang, fixed) in [
        (
            "letrec",
            "let f = proc (n) % less one\n  n-1*1\nin f(3)",
            "multi",
            "let f = proc (n) % less one\n  -(n, *(1, 1))\nin (f 3)",
        ),
        (
            "letrec",
            "(define (f n) (if (= n 0) 0 (f (- n 1))))\n(f 5)",
            "letrec",
            "letrec f(n) = if zero?(n) then 0 else (f -(n, 1)) in\n(f 5)",
        ),
        ("letrec", "let y 1 in if isZero(y) 2 else (y", "letrec", "let y = 1 in if zero?(y) then 2 else y"),
        (
            "varlang",
            "(let (a 1) (b a) (a + b)) ; sum",
            "varlang",
            "(let ((a 1)) (let ((b a)) (+ a b))) // sum",
        ),
    ] {
        let fix = &rho(&format!("run --format json --lang {lang}"), program).json()["error"]["fix"];
        assert_eq!(fix, &serde_json::json!({"lang": fixed_lang, "source": fixed}));
    }
}

#[test]
fn trying_a_hint_has_no_effect_and_no_endless_run() {
    let shown = rho("run --lang extended", "letrec f(n) = f(print(n) + 1) in f(1)");
    shown.fails(1, "write `(f +(print(n), 1))`");
    assert_eq!(shown.out, "");
}

#[test]
fn fix_changes_the_language_and_mends_a_kept_definition() {
    let shown = rho("", ":trace off\n:let f = proc (n) n-1\n(f 3)\n:fix\n(f 3) * 2\n:fix\n:fix\n");
    assert!(shown.out.ends_with(":let f = proc (n) -(n, 1)\nρ2 = [f=<proc (n) in ρ1>]ρ1\nThe dialect is now letrec, with arithmetic. `:set with none` goes back.\n*((f 3), 2)\n4\n"), "{shown:?}");
    shown.fails(1, "nothing to fix");
}

#[test]
fn no_fix_is_offered_that_would_lose_code_or_change_its_meaning() {
    for (lang, program, said) in [
        ("letrec", "5 // 2", "`//` is neither an operator nor a comment"),
        ("letrec", "x - 7 % 2", "no dialect has an operator `%`"),
        ("letrec", "let y = 7 % 2 in y", "`% 2 in y` was not read"),
        ("letrec", "twice(x)", "But `twice` has no binding"),
        ("letrec", "x(3)", "But `x` is not a procedure"),
        ("letrec", "x mod 2", "expected the end"),
        ("letrec", "let y = 5 on -(y, 3)", "expected `in`"),
        ("letrec", "1 < x < 20", "unexpected character"),
        ("letrec", "if not x then 0 else 1", "expected `then`"),
        ("letrec", "(1, 2)", "found `,`"),
        ("letrec", "y = 1\nif y == 1:\n  y = 2\ny", "expected the end"),
        ("implicit-refs", "begin if zero?(0) then set x = 2; x end", "always has an `else`"),
        ("implicit-refs", "(proc (n) { return 1; 2 } 0)", "unexpected character"),
        ("implicit-refs", "begin x ; totl end end end in", "expected the end"),
        ("implicit-refs", "begin x, v = v, x; x end", "one thing at a time"),
        ("implicit-refs", "begin x = x % 2; x end", "`% 2; x end` was not read"),
        ("implicit-refs", "begin set x = x % two; x end", "expected `end`"),
        ("implicit-refs", "begin x %= 2; x end", "was not read"),
        ("implicit-refs", "x := x % 2", "no dialect has an operator `%`"),
        ("implicit-refs", "begin reset!(x, 5); x end", "No name or keyword has a `!`"),
        ("implicit-refs", "if x => 1 then 1 else 2", "`=>` is not an operator"),
        ("implicit-refs", "if x => x - 1 then 1 else 2", "`=>` is not an operator"),
        ("implicit-refs", "let b = x => 1 in b", "`=>` is not an operator"),
        ("implicit-refs", "def f(n):\n  x = x - n\n  return x\nf(1)", "expected the end"),
        ("explicit-refs", "newref(1) + 1", "it would still fail"),
        ("implicit-refs", "x := x % m", "no dialect has an operator `%`"),
        ("varlang", "(5 % 2)", "After `(` comes"),
    ] {
        rho(&format!("run --lang {lang}"), program).fails(1, said);
        let fix = &rho(&format!("run --format json --lang {lang}"), program).json()["error"]["fix"];
        assert!(fix.is_null(), "{program} became {fix}");
    }
}

#[test]
fn a_comment_inside_what_is_rewritten_is_kept_and_not_quoted() {
    let program = "x - % less\n  2";
    assert_eq!(rho("run --format json", program).json()["error"]["fix"]["source"], "-(x, % less\n  2)");
    rho("run", program).fails(1, "For `x - 2`, write `-(x, 2)`.");
}

#[test]
#[ignore = "slow: searches six long programs for a fix"]
fn deep_and_long_slips_get_a_report() {
    let nested = |open: &str, close: &str| format!("{}x - 1{}", open.repeat(4_000), close.repeat(4_000));
    let long = |piece: &str| format!("{}x", piece.repeat(4_000));
    for program in
        [nested("(", ")"), nested("{x;", "}"), nested("(x;", ")"), long("not "), long("x-1;"), long("y=1\n")]
    {
        rho("run --lang implicit-refs", program).fails(1, "syntax error");
    }
}

#[test]
fn a_statement_that_no_dialect_has_is_not_made_a_comment_or_taken_apart() {
    let statements = [
        "while x do set x = 0; x",
        "while x > 0 do x := x - 1",
        "int y = 4",
        "var y = 1; y",
        "incr x",
        "assert x == 3",
        "try x catch e 0",
        "throw error",
    ];
    for statement in statements {
        let program = format!("begin set x = 3; {statement}\nend");
        let shown = rho("run --lang implicit-refs --format json", &program).json();
        assert!(shown["error"]["kind"] == "syntax" && shown["error"]["fix"].is_null(), "{program}: {shown}");
    }
}
