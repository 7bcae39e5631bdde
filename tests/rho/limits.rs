//! Programs that are too big, too deep or endless, through every tool.

use crate::support::{VIEWS, rho};

fn tools_that_run() -> Vec<String> {
    let others =
        ["run", "trace --format json", "trace --format html", "trace --format latex --view rules", "diagram"];
    VIEWS.map(|view| format!("trace --view {view}")).into_iter().chain(others.map(String::from)).collect()
}

fn every_tool() -> Vec<String> {
    let others = [
        "tokens",
        "ast",
        "ast --format sexp",
        "derive",
        "scopes",
        "scopes --format json",
        "nameless",
        "compare",
        "step",
    ];
    [tools_that_run(), others.map(String::from).into()].concat()
}

#[test]
#[ignore = "slow: takes five programs to a limit in every tool that runs them"]
fn an_endless_program_stops_at_a_limit_that_is_named() {
    for (program, mention) in [
        ("letrec f(n) = (f add1(n)) in (f 1)", "(f 499998), (f 499999), (f 500000), (f 500001)"),
        ("letrec f(n) = add1((f add1(n))) in (f 1)", "--max-depth"),
        ("letrec f(g) = (f proc (y) (g y)) in (f f)", "--max-memory"),
        ("letrec f(l) = (f cons(1, l)) in (f 0)", "--max-memory"),
        ("letrec f(n) = (f *(n, n)) in (f 2)", "1,000,000 digits"),
    ] {
        let flags = "--lang extended --max-calls 500000 --max-depth 20000 --max-memory 8 --max-trace 300";
        for tool in tools_that_run().iter().filter(|tool| !tool.ends_with("json")) {
            let stopped = rho(&format!("{tool} {flags}"), program);
            stopped.fails(1, mention);
            stopped.fails(1, "limit error");
        }
        let rows = rho(&format!("compare --format json {flags}"), program).json();
        let rows = rows["rows"].as_array().expect("rows");
        for model in ["environment", "procedural", "nameless", "substitution", "continuations"] {
            let row = rows.iter().find(|row| row["model"] == model);
            assert!(row.is_some_and(|row| row["error"]["kind"] == "limit"), "{model}: {row:?}");
        }
        // A sheet has limits of its own, which may come first.
        rho(&format!("worksheet {flags}"), program).fails(1, "limit error");
    }
}

/// The limits are low, since each program runs under a hundred time slices.
#[test]
fn schedules_names_the_limit_that_stops_an_endless_program() {
    for (program, limit, mention) in [
        ("letrec f(n) = (f -(n, 1)) in (f 1)", "--max-calls 300", "300 procedure calls"),
        ("letrec f(n) = -((f n), 1) in (f 1)", "--max-depth 200", "200 evaluations"),
    ] {
        let shown = rho(&format!("schedules --lang threads {limit}"), program).ok();
        assert!(
            shown.starts_with("1 outcome") && shown.contains("not known") && shown.contains(mention),
            "{shown}"
        );
    }
}

#[test]
fn a_tail_loop_needs_no_memory_even_while_it_is_traced() {
    let program = "letrec f(n) = if zero?(n) then 0 else let m = -(n, 1) in (f m) in (f 2000000)";
    assert!(rho("trace --max-memory 1 --max-depth 1", program).ok().ends_with("\n0\n"));
}

#[test]
fn a_deep_recursion_under_dynamic_scope_finds_its_names() {
    let program = "letrec f(n) = if zero?(n) then 0 else -((f -(n, i)), v) in (f 300000)";
    assert_eq!(rho("run --scoping dynamic", program).ok(), "-1500000\n");
}

#[test]
#[ignore = "slow: builds four chains of a million"]
fn a_chain_of_a_million_is_printed_and_dropped() {
    let chain = |link| {
        format!("letrec f(n, c) = if zero?(n) then c else (f sub1(n) {link}) in (f 1000000 emptylist)")
    };
    assert_eq!(rho("run --lang extended", chain("proc () c")).ok(), "<proc () c>\n");
    for link in ["cons(1, c)", "cons(c, 1)", "cons(c, c)"] {
        let printed = rho("run --lang extended", chain(link)).ok();
        assert_eq!((printed.chars().count(), printed.ends_with("…\n")), (2_000_002, true), "{link}");
    }
}

#[test]
#[ignore = "slow: recurses 200,000 deep in every model"]
fn the_other_models_never_run_out_of_stack() {
    let rows = rho(
        "compare --format json",
        "letrec f(n) = if zero?(n) then 0 else -((f -(n, 1)), -1) in (f 200000)",
    )
    .json();
    assert!((0..5).all(|row| rows["rows"][row]["value"] == "200000"), "{rows}");
}

/// Nine thousand `let`s, nested in their bodies, and in their right-hand sides.
fn nested_lets() -> [String; 2] {
    [
        format!("{}x", "let x = -(x, v) in ".repeat(9000)),
        format!("{}1{}", "let x = ".repeat(9000), " in x".repeat(9000)),
    ]
}

fn assert_linear_output(tool: &str, program: &str) {
    let shown = rho(tool, program).ok();
    assert!((1..30_000_000).contains(&shown.len()), "{tool} printed {} bytes", shown.len());
}

#[test]
#[ignore = "slow: runs every tool on three long programs"]
fn nine_thousand_nested_lets_go_through_every_tool_with_linear_output() {
    let [in_bodies, in_right_hand_sides] = nested_lets();
    for (lang, program) in [
        ("let", in_bodies),
        ("let", in_right_hand_sides),
        ("varlang", format!("{}a{}", "(lets ((a 1)) ".repeat(9000), ")".repeat(9000))),
    ] {
        for tool in every_tool() {
            assert_linear_output(&format!("{tool} --lang {lang}"), &program);
        }
    }
}

#[test]
#[ignore = "slow: runs two long programs under a hundred time slices"]
fn nine_thousand_nested_lets_have_a_type_and_a_schedule_and_are_too_long_for_a_worksheet() {
    for program in nested_lets() {
        for view in ["", "--view steps", "--view rules", "--view equations"] {
            assert_linear_output(&format!("type --lang inferred {view}"), &program);
        }
        assert_linear_output("schedules --lang threads", &program);
        rho("worksheet --lang let", &program).fails(1, "too long for a worksheet");
    }
}

#[test]
fn the_limits_on_a_source_fall_exactly_where_they_should() {
    let lets = |count| format!("{}x", "let x = 1 in ".repeat(count));
    assert_eq!(rho("run", lets(10_000)).ok(), "1\n");
    rho("run", lets(10_001)).fails(1, "more than 10,000 levels");
    rho("run", "(".repeat(1_000_000)).fails(1, "more than 10,000 levels");
    assert_eq!(rho("run", format!("1{}", " ".repeat((4 << 20) - 1))).ok(), "1\n");
    rho("run", format!("1{}", " ".repeat(4 << 20))).fails(1, "more than 4 MiB");
    let nines = "9".repeat(1_000_000);
    assert_eq!(rho("run", format!("zero?(-({nines}, 0))")).ok(), "#f\n");
    rho("run", format!("-({nines}, -1)")).fails(1, "more than 1,000,000 digits");
    rho("run", format!("{nines}9")).fails(1, "more than 1,000,000 digits");
}

#[test]
fn a_name_is_found_at_any_distance() {
    let lets: String = (0..2100).map(|n| format!("let a{n} = {n} in ")).collect();
    let joined =
        |prefix: &str, between| (0..2100).map(|n| format!("{prefix}{n}")).collect::<Vec<_>>().join(between);
    let compared =
        rho("compare --format json --lang extended", format!("{lets}(proc () list({}))", joined("a", ", ")))
            .json();
    assert!((0..7).all(|row| compared["rows"][row]["value"] == format!("({})", joined("", " "))));
}
