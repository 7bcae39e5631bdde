//! The prompt, fed through a pipe.

use crate::support::{CLOSURE, DOUBLE, rho, rho_in, scratch, write};

/// The output of some entries, with steps off.
fn values(entries: &str) -> String {
    rho("", format!(":trace off\n{entries}")).out
}

#[test]
fn a_pipe_gets_no_banner_and_no_prompt() {
    assert_eq!(rho("", ":trace off\n% nothing\n\nlet x = 5\nin -(x,3)").ok(), "2\n");
}

#[test]
fn an_unfinished_entry_is_ended_by_an_empty_line_a_command_or_the_end() {
    for rest in ["\n\nv\n", "\n:trace off\nv\n", ""] {
        let shown = rho("", format!(":trace off\nlet y = 2{rest}"));
        shown.fails(1, "write `:let y = 2`");
        assert_eq!(shown.out, if rest.is_empty() { "" } else { "5\n" });
    }
}

#[test]
fn an_error_that_nothing_could_mend_does_not_swallow_the_next_line() {
    assert_eq!(values("let 3\nv\n"), "5\n");
}

#[test]
fn an_entry_may_have_thousands_of_lines() {
    assert_eq!(values(&format!("{}x\nv\n", "let x = -(x, -1) in\n".repeat(9000))), "9010\n5\n");
}

#[test]
fn each_family_keeps_its_bindings_and_a_failure_changes_nothing() {
    let entries = ":let a = 1\n:let a = nobody\n:lang VARLANG\n:let a = (/ 1 2)\na\n:lang multi\n:let b = a c = 3\n+(b, c)\n:reset\n:env\n";
    let expected = "ρ1 = [a=1]ρ0\nρ1 = [a=0.5]ρ0\n0.5\nρ2 = [b=1, c=3]ρ1\n4\nThe kept bindings are forgotten.\nρ0  i = 1\n    v = 5\n    x = 10\n";
    assert_eq!(values(entries), expected);
}

#[test]
fn kept_procedures_stay_right_when_the_settings_change() {
    let curried = ":let make = proc (a) proc (b) -(a, x)\n:set scoping dynamic\n:let f = let x = 1 in (make 7)\n:set scoping lexical\n(f 0)\n";
    assert!(values(curried).ends_with("\n6\n"));
    assert!(
        values(":letrec f(n) = -(n, x)\n:let k = 2\n:set init roman\n-((f ix), k)\n").ends_with("\n-3\n")
    );
}

#[test]
fn env_shows_now_a_step_or_a_frame() {
    insta::assert_snapshot!(values(&format!(
        "{CLOSURE}\n:env 10\n:env ρ3\n:let x = 3\n:env\n:lang lexaddr\n:env\n"
    )));
}

#[test]
fn a_long_trace_shows_its_ends_and_then_all_on_request() {
    let entry = DOUBLE.replace("(double 3)", "(double 9)");
    let shown = rho("", format!("{entry}\n")).ok();
    assert_eq!((shown.lines().count(), shown.lines().last()), (41, Some("18")));
    assert!(shown.contains("`:trace` prints them all"));
    assert_eq!(values(&format!("{entry}\n:trace\n")), format!("18\n{}", rho("trace", entry).ok()));
}

#[test]
fn tools_work_on_their_text_or_on_the_last_program() {
    let shown = values("-(x, 1)\n:ast --format sexp\n:nameless let y = 1\nin y\n:ast --format=sexp\n");
    assert_eq!(
        shown,
        "9\n(a-program (diff-exp (var-exp x) (const-exp 1)))\n%let 1 in #0\n(a-program (let-exp y (const-exp 1) (var-exp y)))\n"
    );
}

#[test]
fn subst_puts_in_the_kept_values() {
    let shown = rho("", ":let spare = 0\n:let k = 1\n:let f = proc (n) -(n, k)\n:trace subst\n(f 3)\n").ok();
    assert!(shown.contains("\n(f 3)\n ^\n(proc (n) -(n, 1) 3)\n") && shown.ends_with("\n2\n"), "{shown}");
}

#[test]
fn compare_finds_every_kept_definition_that_dynamic_scope_reaches() {
    // The calls go a, f, b, e, c, d: forwards and back among the definitions.
    let kept =
        [("a", "(f n)"), ("b", "(e n)"), ("c", "(d n)"), ("d", "-(n, 1)"), ("e", "(c n)"), ("f", "(b n)")];
    let kept = kept.map(|(name, body)| format!(":let {name} = proc (n) {body}\n")).concat();
    let shown = values(&format!("{kept}:compare (a 5)\n"));
    assert!(shown.contains("\ndynamic        4"), "{shown}");
}

#[test]
fn compare_says_that_it_does_not_misread_the_kept_definitions() {
    const REMARK: &str = "No row runs your `:let` and `:letrec` entries again.";
    let kept = ":lang implicit-refs\n:let a = 1\n:let b = a\n";
    let shown = values(&format!("{kept}:compare --guess 2 begin set b = 2; a end\n"));
    assert!(shown.ends_with("\n2 is wrong.\n") && !shown.contains("each misreading"), "{shown}");
    assert!(shown.contains("\naliased        1") && shown.contains(REMARK), "{shown}");
    let shown = values(&format!("{kept}:compare let a = 1 in let b = a in begin set b = 2; a end\n"));
    assert!(shown.contains("\naliased        2") && !shown.contains(REMARK), "{shown}");
}

#[test]
fn misused_commands_say_what_to_write() {
    for (entry, mention) in [
        (":l", "could be `:lang`, `:let`, `:letrec` or `:load`"),
        (":hlep", "Did you mean `:help`"),
        (":lang letrek", "Did you mean `letrec`"),
        (":let", "write `:let x = e`"),
        (":let y = 1 in y", "has no `in`"),
        (":env 3", "no trace yet"),
        (":set scoping up", "`lexical` or `dynamic`"),
        (":set scoping dynamic\n:lang lexaddr", "depends on the caller"),
        (":lang proc\n:letrec f(n) = n", "proc has no `letrec`"),
    ] {
        rho("", entry).fails(1, mention);
    }
}

#[test]
fn every_dialects_help_has_an_example_that_runs() {
    for lang in ["let", "proc", "letrec", "lexaddr", "multi", "extended", "varlang"] {
        let help = rho("", format!(":help {lang}")).ok();
        let (grammar, example) = help.split_once("Example: ").expect("an example");
        assert!(grammar.contains("::=") && !rho(&format!("run --lang {lang}"), example).ok().is_empty());
    }
}

#[test]
fn the_stepper_moves_both_ways_and_evaluates_in_place() {
    let moves = "\nframe\nback\nbreak double\ncontinue\ncontinue\n-(n, 10)\nn\nover\nout\nclear\nbreak 1:37\ngoto 1\nc\nenv\nc\nquit\nv\n";
    insta::assert_snapshot!(values(&format!(":step {DOUBLE}\n{moves}")));
}

#[test]
fn the_prompt_and_its_bindings_survive_a_limit() {
    let shown = rho("--max-calls 100", ":trace off\n:letrec f(n) = (f n)\n:let k = 4\n(f 0)\nk\n");
    shown.fails(1, "max-calls");
    assert!(shown.out.ends_with("\n4\n"));
}

#[test]
fn the_stepper_ends_a_failed_run_with_its_report() {
    let report = rho("run -e -(1,nobody)", "").err.replace("program:", "<entry 1>:");
    assert_eq!(rho("", ":step -(1,nobody)\ncontinue\n:quit\nnobody\n").err, report);
}

#[test]
fn a_session_survives_a_line_that_is_too_large_or_not_text() {
    for (line, mention) in [("1".repeat(5 << 20), "more than 4 MiB"), ("\0\0\0".into(), "U+0000")] {
        let shown = rho("", format!(":let k = 4\n:trace off\n{line}\nk\n"));
        shown.fails(1, mention);
        assert!(shown.out.ends_with("\n4\n"));
    }
}

#[test]
fn the_value_is_the_same_wherever_the_record_ends() {
    for steps in 1..=6 {
        assert_eq!(values(&format!(":set max-trace {steps}\n-(100, -(x,1))\n")), "91\n", "after {steps}");
    }
    let fib = ":letrec fib(n) = if zero?(n) then 0 else if zero?(-(n,1)) then 1 \
        else -((fib -(n,1)), -(0,(fib -(n,2))))";
    assert!(values(&format!("{fib}\n(fib 17)\n(fib 23)\n")).ends_with("\n1597\n28657\n"));
}

#[test]
fn exit_leaves_the_stepper_and_the_prompt() {
    assert!(values(":step 1\nexit\nv\n:exit\nx\n").ends_with("\n5\n"));
}

#[test]
fn the_indented_lines_of_an_entry_that_failed_get_no_report_of_their_own() {
    let shown = rho("", ":trace off\nlet f = proc n\n    -(n, 1)\nin\n    (f 3)\nv\n");
    assert_eq!((shown.err.matches("error:").count(), &*shown.out), (1, "5\n"));
    assert_eq!(rho("", "  :trace off\n  let 3\n  v\n").out, "5\n", "a script may be indented as a whole");
}

#[test]
fn an_indented_line_that_parses_only_with_the_entry_above_belongs_to_it() {
    let entries = ":trace off\n:letrec even(n) = if zero?(n) then 1 else (odd -(n, 1))\n  % the other\n  odd(n) =\n\
                   if zero?(n) then 0 else (even -(n, 1))\n:let a = 3\n  b = 4\n  b\n  (odd a)\n";
    assert!(rho("--lang multi", entries).ok().ends_with("ρ2 = [a=3, b=4]ρ1\n4\n1\n"));
    let folder = scratch();
    write(folder.path(), "a.multi", entries.replace("  % the other", ""));
    assert!(rho_in(folder.path(), &[], ":load a.multi\n").ok().ends_with("\n4\n1\n"));
    // The place at which a long input is cut into reads makes no difference.
    let many = String::from_iter((0..3000).map(|_| ":let a = 1\n  b = 2\n:reset\n"));
    assert_eq!(rho("--lang multi", many).ok().matches("[a=1, b=2]").count(), 3000);
}

#[test]
fn another_name_for_a_dialect_is_pointed_to_that_dialect() {
    for (name, dialect) in
        [("call-by-value", "implicit-refs"), ("cbr", "call-by-reference"), ("proc-lang", "proc")]
    {
        rho("", format!(":lang {name}\n")).fails(1, &format!("`{dialect}`"));
        rho(&format!("--lang {name} -e 1"), "").fails(2, &format!("`{dialect}`"));
    }
}

#[test]
fn a_flag_is_written_in_the_same_ways_for_every_command() {
    for flags in
        ["--format=json --only=takes-only-booleans", "--only 'takes-only-booleans' --format json --lang proc"]
    {
        for entry in [format!(":test {flags} tests/programs/if"), format!(":test tests/programs/if {flags}")]
        {
            assert_eq!(rho("", entry).json()["name"], "takes-only-booleans");
        }
    }
    let asked = rho("", ":practice --count=1 scope --seed 4 --format json").ok();
    assert_eq!(asked, rho("practice --topic scope --seed=4 --count 1 --format=json", "").ok());
    rho("", ":test --format=json").fails(1, "needs a file");
    rho("", ":compare --guess").fails(1, "`--guess` needs a value");
}
