//! The course's exercises and worked examples: chapter 3 of Rajan's Varlang text, and Wand's
//! lecture on chapter 3 of EOPL.

use serde_json::json;

use crate::support::{rho, squeezed};

#[test]
fn free_and_bound_variables_of_exercise_3_3_1() {
    for (program, free, bound) in [
        ("(let ((x 1)) x)", json!([]), json!(["x"])),
        ("(let ((x 1) (y 1)) (+ x y z))", json!(["z"]), json!(["x", "y"])),
        ("(let ((c 3) (l p)) (let ((s 2)) (+ c l s)))", json!(["p"]), json!(["c", "l", "s"])),
        ("(let ((x 1)) (let ((x 4)) x))", json!([]), json!(["x"])),
        ("(let ((q 5)) (let ((r q)) s))", json!(["s"]), json!(["q", "r"])),
    ] {
        let scopes = rho("scopes --lang varlang --format json", program).json();
        assert_eq!((&scopes["free"], &scopes["bound"]), (&free, &bound), "{program}");
    }
}

#[test]
fn holes_of_exercise_3_3_2() {
    for (program, holes) in [
        ("(let ((x 1)) x)", json!([])),
        ("(let ((x 1)) (let ((x 4)) x))", json!([{"name": "x", "text": "x"}])),
        ("(let ((x 1) (y 1)) (+ x y z))", json!([])),
        ("(let ((c 3) (l 4)) (let ((c 2)) (+ c l)))", json!([{"name": "c", "text": "(+ c l)"}])),
        ("(let ((q 5)) (let ((r q)) r))", json!([])),
    ] {
        assert_eq!(rho("scopes --lang varlang --format json", program).json()["holes"], holes, "{program}");
    }
}

#[test]
fn derivations_of_exercise_3_4_1() {
    for (program, lines) in
        [("(let ((c 3)) c)", 15), ("(let ((c 3)(d 4)) d)", 21), ("(let ((c 3)(d 4)) (+ c d))", 28)]
    {
        let derivation = rho("derive --lang varlang", program).ok();
        let last = derivation.lines().last().expect("a line").replace(['⇒', '\''], "");
        assert_eq!((squeezed(&last), derivation.lines().count()), (squeezed(program), lines));
    }
    insta::assert_snapshot!(rho("derive --lang varlang", "(let ((c 3)(d 4)) (+ c d))").ok());
}

#[test]
fn the_translation_of_section_3_7() {
    let nameless = rho("nameless", "let x = 37 in proc (y) let z = -(y,x) in -(x,y)").ok();
    assert_eq!(nameless, "%let 37 in %lexproc %let -(#0, #1) in -(#2, #1)\n");
    let tree = "(a-program (nameless-let-exp (const-exp 37) (nameless-proc-exp (nameless-let-exp \
        (diff-exp (nameless-var-exp 0) (nameless-var-exp 1)) (diff-exp (nameless-var-exp 2) (nameless-var-exp 1))))))\n";
    assert_eq!(rho("ast --lang lexaddr --format sexp", nameless).ok(), tree);
}

#[test]
fn the_table_of_figure_3_5() {
    let table = rho("trace --lang varlang --view table", "(let ((x 1)) (let ((y 2)) (let ((x 3)) x)))").ok();
    let rows: Vec<_> = table
        .lines()
        .skip(1)
        .filter_map(|row| row.split_once("  "))
        .map(|(expr, env)| (expr, env.trim()))
        .collect();
    let (one, two, three) = ("x ↦ 1 :: Empty", "y ↦ 2 :: x ↦ 1 :: Empty", "x ↦ 3 :: y ↦ 2 :: x ↦ 1 :: Empty");
    let figure = [
        ("(let ((x 1)) (let ((y 2)) (let ((x 3)) x)))", "Empty"),
        ("(let ((y 2)) (let ((x 3)) x))", one),
        ("(let ((x 3)) x)", two),
        ("x", three),
        ("3", three),
        ("(let ((x 3)) 3)", two),
        ("(let ((y 2)) 3)", one),
        ("(let ((x 1)) 3)", "Empty"),
        ("3", "Empty"),
    ];
    assert_eq!(rows, figure);
}

#[track_caller]
fn passes_through(program: &str, stages: &[&str]) {
    let calculation = rho("trace --view calc", program).ok();
    let mut rest = &*squeezed(&calculation);
    for stage in stages {
        let found = rest.split_once(&format!("={}", squeezed(stage)));
        rest = found.unwrap_or_else(|| panic!("no {stage} in its place in\n{calculation}")).1;
    }
}

#[test]
fn the_calculation_of_section_3_1_5() {
    let stages = [
        "(- (value-of «-(x, 3)» ρ0) (value-of «-(v, i)» ρ0))",
        "(- (- (value-of «x» ρ0) (value-of «3» ρ0)) (value-of «-(v, i)» ρ0))",
        "(- (- 10 (value-of «3» ρ0)) (value-of «-(v, i)» ρ0))",
        "(- (- 10 3) (value-of «-(v, i)» ρ0))",
        "(- 7 (value-of «-(v, i)» ρ0))",
        "(- 7 (- (value-of «v» ρ0) (value-of «i» ρ0)))",
        "(- 7 (- 5 (value-of «i» ρ0)))",
        "(- 7 (- 5 1))",
        "(- 7 4)",
        "3",
    ];
    passes_through("-(-(x,3),-(v,i))", &stages);
}

#[test]
fn the_calculation_of_section_3_1_8() {
    let stages = [
        "(value-of «let y = -(z, 3) in -(-(x, y), z)» [x=5]ρ1)",
        "(value-of «-(-(x, y), z)» [y=(value-of «-(z, 3)» ρ2)]ρ2)",
        "(value-of «-(-(x, y), z)» [y=(- 7 3)]ρ2)",
        "(value-of «-(-(x, y), z)» [y=4]ρ2)",
        "(value-of «-(-(x, y), z)» ρ3)",
        "(- (- (value-of «x» ρ3) (value-of «y» ρ3)) (value-of «z» ρ3))",
        "(- (- 5 4)",
        "(- 1 7)",
        "-6",
    ];
    passes_through("let z = 7 in let x = 5 in let y = -(z,3) in -(-(x,y),z)", &stages);
}

#[test]
fn the_calculation_of_section_3_2_2() {
    let stages = [
        "(value-of «(x 21)» [x=(value-of «proc (z) -(z, x)» ρ0)]ρ0)",
        "(value-of «(x 21)» [x=(procedure z «-(z, x)» ρ0)]ρ0)",
        "(apply-procedure (value-of «x» ρ1) (value-of «21» ρ1))",
        "(apply-procedure (procedure z «-(z, x)» ρ0) 21)",
        "(value-of «-(z, x)» [z=21]ρ0)",
        "(- (value-of «z» ρ2) (value-of «x» ρ2))",
        "(- 21 10)",
        "11",
    ];
    passes_through("let x = proc(z)-(z,x) in (x 21)", &stages);
}

#[test]
fn the_calculation_of_section_3_3() {
    let body = "«if zero?(x) then 0 else -((double -(x, 1)), -2)»";
    let stages = [
        &*format!("(value-of «(double 6)» (extend-env-rec double x {body} ρ0))"),
        "(apply-procedure (value-of «double» ρ1) (value-of «6» ρ1))",
        &format!("(apply-procedure (procedure x {body} ρ1) 6)"),
        &format!("(value-of {body} [x=6]ρ1)"),
        "(- (value-of «(double -(x, 1))» ρ2)",
        "(- (apply-procedure (value-of «double» ρ2) (value-of «-(x, 1)» ρ2))",
        &format!("(- (apply-procedure (procedure x {body} ρ1) 5)"),
        "12",
    ];
    passes_through(
        "letrec double(x) = if zero?(x) then 0 else -((double -(x,1)), -2) in (double 6)",
        &stages,
    );
}
