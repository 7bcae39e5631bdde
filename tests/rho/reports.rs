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
        ("letrec", "(lambda (n) n)", "write `proc (n) …`"),
        ("letrec", "λn.n", "write `proc (n) …`"),
        ("letrec", "letrec f = proc (k) k in 1", "write `letrec f(k) = …`"),
        ("letrec", "-((v), 1)", "write `v` without them"),
        ("multi", "(7)", "Write `7` without them"),
        ("letrec", "#f", "`zero?(1)` for false"),
        ("letrec", "let y = 1 IN y", "write `in`, not `IN`"),
        ("letrec", "lte y = 1 in y", "write `let`, not `lte`"),
        ("letrec", "let then = 1 in 2", "`then` is a keyword"),
        ("letrec", "(f 1, 2)", "spaces, not commas"),
        ("letrec", "emptylist", "`:lang extended`"),
        ("letrec", "add1(3)", "`:lang multi`"),
        ("letrec", "%let 1 in #0", "`:lang lexaddr`"),
        ("letrec", "let a = 1 b = 2 in", "starts a program of multi"),
        ("letrec", "let x = proc (n) (x n) in (x 1)", "write `letrec x(n) = …`"),
        ("letrec", "-(let y = 1 in -(y, 2), y)", "bound only in `-(y, 2)`"),
        ("lexaddr", "let total = 1 in totl", "Did you mean `total`"),
        ("varlang", "(1 + 2)", "write `(+ 1 2)`"),
        ("varlang", "(let (a 1) a)", "write `((a 1))`"),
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
