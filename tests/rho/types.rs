//! The dialects with types, and the tool `type`.

use serde_json::json;

use crate::support::{Output, ROOT, rho, rho_in, squeezed};

pub const TYPE_VIEWS: [&str; 3] = ["steps", "rules", "equations"];
pub const FROM_THE_BOOK: &str = "proc (f : ?) proc (x : ?) -((f 3), (f x))";
pub const TWO_USES: &str = "let id = proc (a : ?) a in if (id zero?(0)) then (id 1) else 2";

fn type_of(flags: &str, program: &str) -> Output {
    rho(&format!("type - {flags}"), program)
}

fn session(entries: &[&str]) -> Output {
    rho("--lang inferred", format!(":trace off\n{}\n", entries.join("\n")))
}

/// Bindings whose types double in size, each time.
pub fn doubling(count: usize) -> String {
    let pairs =
        String::from_iter((0..count).map(|n| format!("let p{} = proc (g) ((g p{n}) p{n}) in ", n + 1)));
    format!("let p0 = 1 in {pairs}p{count}")
}

#[test]
fn each_view_shows_a_search_that_succeeds_and_one_that_fails() {
    let programs = [
        ("", FROM_THE_BOOK),
        ("", "letrec ? f(n : int) = (f f) in 1"),
        ("--polymorphism on", "let id = proc (a : ?) a in (id id)"),
        ("--extras on", "cons(1, list(zero?(y)))"),
    ];
    for view in TYPE_VIEWS {
        let shown = programs.map(|(flags, program)| {
            format!(
                "{flags} {program}\n{}",
                type_of(&format!("--lang inferred --view {view} {flags}"), program).out
            )
        });
        insta::assert_snapshot!(format!("type_{view}"), shown.join("\n"));
    }
}

#[test]
fn a_report_shows_both_sides() {
    let programs = [
        TWO_USES,
        "let b = zero?(0) in let c = b in -(c, 1)",
        "if x then 1 else 2",
        "(x 1)",
        "letrec bool even(n : int) = if zero?(n) then 1 else 0 in even",
        "let ap = proc (g : (int -> int)) (g 1) in (ap proc (b : bool) 1)",
        "let sum = proc (a : int, b : int) +(a, b) in (sum 1)",
        "add1(1, 2)",
        "cons(1, list(zero?(0)))",
        "proc (l : ?) cons(l, l)",
        "proc (a : ?, b : ?) if a then b else if b then 1 else a",
    ];
    let report = |program| format!("{program}\n{}", rho("run - --lang inferred --extras on", program).err);
    insta::assert_snapshot!(programs.map(report).join("\n"));
}

#[test]
fn a_report_proposes_only_what_it_has_tried() {
    let hints = |program| {
        let report = squeezed(&rho("run - --lang inferred", program).err);
        ["polymorphismon", "checkingoff"].map(|hint| report.contains(hint))
    };
    assert_eq!(hints(TWO_USES), [true, true]);
    assert_eq!(hints("if zero?(0) then 1 else zero?(0)"), [false, true]);
    assert_eq!(hints("-(1, zero?(0))"), [false, false]);
    assert_eq!(hints("letrec ? f(n : ?) = (f n) in let id = proc (a : ?) a in (f (id id))"), [true, false]);
}

#[test]
fn the_forms_of_extended_have_types() {
    for (program, ty) in [
        ("proc (a : int, b : bool) if b then a else 0", "(int * bool -> int)"),
        ("proc () emptylist", "(-> listof t1)"),
        ("proc (f : (-> listof bool)) car((f))", "((-> listof bool) -> bool)"),
        ("let* a = list(1) b = list(a, emptylist) in cdr(b)", "listof listof int"),
        ("unpack a b = list(zero?(1), null?(emptylist)) in cond a ==> print(b) b ==> 2 end", "int"),
        ("letrec bool even(n : int) = (odd n) bool odd(n : int) = (even n) in odd", "(int -> bool)"),
    ] {
        assert_eq!(type_of("--lang checked --extras on", program).ok().trim(), ty);
    }
}

#[test]
fn only_what_a_definition_has_to_itself_is_polymorphic() {
    let has_type = |program| type_of("--lang extended --polymorphism on", program).status == 0;
    assert!(has_type("letrec id(a) = a in if (id zero?(0)) then (id 1) else 2"));
    assert!(has_type("let* none = emptylist a = cons(1, none) in cons(zero?(0), none)"));
    assert!(!has_type("letrec id(a) = if (id zero?(0)) then (id 1) else a in 1"));
    assert!(!has_type("proc (f) let g = f in if (g zero?(0)) then (g 1) else 2"));
    assert!(!has_type("let unused = -(1, zero?(0)) in 1"));
}

#[test]
fn an_unbound_name_fails_first_wherever_it_stands() {
    for program in ["if zero?(0) then 1 else nobody", "-(zero?(0), nobody)"] {
        assert_eq!(rho("run - --lang checked --format json", program).json()["error"]["kind"], "unbound");
    }
    assert_eq!(type_of("--unbound zero", "zero?(nobody)").ok(), "bool\n");
    type_of("--init empty", "proc (n) x").fails(1, "needs a type before the run");
}

#[test]
fn the_older_dialects_reserve_no_word_of_types() {
    let program = "let int = 1 in let bool = 2 in let listof = 3 in -(int, -(bool, listof))";
    for flags in ["--lang letrec", "--lang extended --extras on", "--lang call-by-need --extras on"] {
        assert_eq!(rho(&format!("run - {flags}"), program).ok(), "2\n");
    }
    assert_eq!(rho("run - --lang checked", "let listof = 3 in listof").ok(), "3\n");
}

#[test]
fn type_says_where_it_does_not_apply() {
    for lang in ["lexaddr", "varlang", "explicit-refs", "call-by-need"] {
        type_of(&format!("--lang {lang}"), "1").fails(2, &format!("does not apply to {lang}:"));
    }
    type_of("--scoping dynamic", "1").fails(2, "depends on the caller");
    rho("run - --lang checked --scoping dynamic", "1").fails(2, "depends on the caller");
    assert_eq!(rho("run - --lang checked --scoping dynamic --checking off", "1").ok(), "1\n");
}

#[test]
fn no_tool_runs_a_program_that_has_no_type_unless_checking_is_off() {
    let program = "if zero?(0) then print(1) else zero?(0)";
    for tool in ["run", "trace", "step", "diagram", "compare"] {
        let refused = rho_in(ROOT.as_ref(), &[tool, "--lang=checked", "--extras=on", "-e", program], "");
        refused.fails(1, "ill-typed error");
        assert_eq!(refused.out, "");
    }
    assert_eq!(rho("run - --lang checked --extras on --checking off", program).ok(), "1\n1\n");
    let traced = rho::trace(&rho::parse("(1 2)", rho::Dialect::Checked).unwrap());
    assert_eq!((traced.steps().len(), traced.outcome().unwrap_err().kind()), (0, rho::ErrorKind::IllTyped));
    assert!(traced.to_json().contains("ill-typed"));
}

#[test]
fn a_kept_type_has_fresh_variables_in_each_entry_but_not_at_each_use() {
    let uses = "if (id zero?(0)) then (id 1) else 2";
    let shown =
        session(&[":let id = proc (a : ?) a", "(id 1)", ":lang checked", "(id zero?(0))", uses, ":env"]);
    assert!(
        shown.out.contains("id : (t1 -> t1)\ntype: int\n1\ntype: bool\n#t\nρ1  id : (t1 -> t1) = <proc"),
        "{shown:?}"
    );
    shown.fails(1, "`id` is given a `bool` in one call");
    assert!(
        session(&[":let id = proc (a : ?) a", ":set polymorphism on", uses]).ok().ends_with("type: int\n1\n")
    );
}

#[test]
fn a_definition_with_no_type_is_kept_only_unchecked_and_then_spoils_nothing_else() {
    let own = ":let own = proc (f : ?) (f f)";
    session(&[own, "own"]).fails(1, "`own` has no binding");
    let shown = session(&[":set checking off", own, ":let n = 2", ":set checking on", "own", "n"]);
    shown.fails(1, "`own` has a value, but no type");
    assert!(shown.out.contains("own : no type") && shown.out.ends_with("type: int\n2\n"), "{shown:?}");
}

#[test]
fn the_older_dialects_keep_their_own_bindings_and_type_knows_them() {
    let shown = rho("", ":let k = proc (a) proc (b) a\n:ty (k 1)\n:lang inferred\nk\n");
    assert!(shown.out.ends_with("ρ0\n(t1 -> int)\n"), "{shown:?}");
    shown.fails(1, "`k` has no binding");
}

#[test]
fn a_guess_is_judged() {
    for (guess, program, verdict) in [
        ("(b -> a) -> b -> a", "1", None),
        ("(b -> a) -> (b -> a)", "proc (f) proc (n) (f n)", Some("right")),
        ("int -> int", "proc (n) n", Some("instance")),
        ("a -> b", "proc (n) n", Some("too-general")),
        ("error", "proc (n) (n n)", Some("right")),
        ("int", "proc (n) (n n)", Some("wrong")),
    ] {
        let judged =
            rho_in(ROOT.as_ref(), &["type", "--format=json", "--guess", guess, "-e", program], "").json();
        let expected =
            verdict.map(|verdict| json!({"type": guess, "right": verdict == "right", "verdict": verdict}));
        assert_eq!(judged.get("guess"), expected.as_ref());
    }
    assert!(session(&["proc (n : ?) n", ":type --guess (bool -> bool)"]).ok().contains("only an instance"));
}

#[test]
#[ignore = "slow: takes every view of a type to its limit"]
fn a_type_of_exponential_size_is_cut_or_is_a_limit() {
    let cut = type_of("", &doubling(200)).ok();
    assert!(cut.ends_with("…\n") && cut.len() < 10_100);
    let both =
        format!("let a = {} in let b = {} in zero?(if zero?(0) then a else b)", doubling(200), doubling(200));
    type_of("", &both).fails(1, "needs an `int`");
    for view in TYPE_VIEWS {
        assert_eq!(type_of(&format!("--view {view}"), &doubling(200)).status, 0);
        type_of(&format!("--view {view} --polymorphism on"), &doubling(200)).fails(1, "limit error");
    }
}

#[test]
fn a_long_program_and_a_deep_annotation_have_types() {
    let chain =
        String::from_iter((0..9000).map(|n| format!("let f{} = proc (a) (f{n} (f{n} a)) in ", n + 1)));
    for polymorphism in ["off", "on"] {
        let program = format!("let f0 = proc (a) a in {chain}f9000");
        assert_eq!(type_of(&format!("--polymorphism {polymorphism}"), &program).ok(), "(t1 -> t1)\n");
    }
    let deep =
        |depth| format!("let f = proc (g : {}int{}) 1 in 2", "(int -> ".repeat(depth), ")".repeat(depth));
    assert_eq!(rho("run - --lang checked", deep(9000)).ok(), "2\n");
    rho("run - --lang checked", deep(20_000)).fails(1, "nesting");
}

#[test]
fn the_tools_for_syntax_show_annotations() {
    let program = "letrec ? f(g : (int -> bool)) = 1 in f";
    assert_eq!(
        rho("ast - --format sexp --lang inferred", program).ok(),
        "(a-program (letrec-exp (no-type) f g (a-type (proc-type (int-type) (bool-type))) (const-exp 1) (var-exp f)))\n"
    );
    let derived = rho("derive - --lang inferred", program).ok();
    assert!(
        derived.contains("⇒ letrec ? f(g : (Type -> Type)) = Expression in")
            && derived.ends_with(&format!("⇒ {program}\n"))
    );
}

#[test]
fn a_report_says_only_what_is_so() {
    for (flags, program, mention, falsehood) in [
        ("--unbound zero", "if zz then 1 else 2", "counts as 0", "starting environment"),
        (
            "",
            "proc (f : ?) let g = f in let y = (f 1) in let f = proc (a : ?) (g a) in (f zero?(0))",
            "`f` needs",
            "in one call",
        ),
        ("", "proc (f : ?) proc (g : ?) (f proc (h : ?) f)", "`f` is called", "would not mind"),
        ("--polymorphism on", "let f = proc (p : ?) (p zero?(0)) in (f f)", "at another use", "polymorphism"),
        ("", "letrec (int -> int) f(n : int) = -(n, 1) in (f 1)", "that of its result alone", "starting"),
        ("", "if true then 1 else 2", "zero?(0)", "not taken"),
    ] {
        let refused = rho(&format!("type --lang inferred {flags} -"), program);
        refused.fails(1, mention);
        assert!(
            !crate::support::squeezed(&refused.err).contains(&falsehood.replace(' ', "")),
            "{}",
            refused.err
        );
    }
}

#[test]
fn a_slip_in_a_command_about_types_is_explained() {
    for (entries, mention) in [
        (":type equations", "Write `--view equations`."),
        (":type --guess int -> int x", "Put it in parentheses"),
        (":lang checked\n1\n(1 1)\n:trace", "the last program has not been run"),
    ] {
        let shown = rho("", entries);
        assert!(shown.err.contains(mention), "{shown:?}");
    }
    assert!(rho("", ":help polymorphism").ok().contains("checking"));
}
