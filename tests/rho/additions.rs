//! The setting `with`.

use crate::support::{in_one_line, rho};

const WORDS: [(&str, &str); 5] = [
    ("arithmetic", "add1 sub1 minus equal? greater? less?"),
    ("lists", "cons car cdr null? emptylist list unpack"),
    ("cond", "cond"),
    ("print", "print"),
    ("arrays", "newarray arrayref arrayset arraylength"),
];

fn said(flags: &str, entries: &str) -> String {
    let shown = rho(flags, format!(":trace off\n{entries}\n"));
    in_one_line(&(shown.out + &shown.err))
}

#[test]
fn each_addition_reserves_just_its_own_words() {
    for (addition, _) in WORDS {
        let (own, others): (Vec<_>, Vec<_>) = WORDS.into_iter().partition(|(name, _)| *name == addition);
        let flags = format!("run --lang implicit-refs --with {addition}");
        let bound =
            |words: &str| String::from_iter(words.split(' ').map(|word| format!("let {word} = 1 in "))) + "7";
        assert_eq!(rho(&flags, bound(&Vec::from_iter(others.iter().map(|it| it.1)).join(" "))).ok(), "7\n");
        own[0].1.split(' ').for_each(|word| rho(&flags, bound(word)).fails(1, "syntax error"));
    }
}

#[test]
fn the_rest_of_the_language_stays_as_it_is() {
    let tree =
        rho("ast --format sexp --lang let --with arithmetic,lists", "-(+(1, 2), car(list(3, 4)))").ok();
    let expected = "(a-program (diff-exp (add-exp (const-exp 1) (const-exp 2)) (car-exp (list-exp ((const-exp 3) (const-exp 4))))))\n";
    assert_eq!(tree, expected);
    rho("run --lang proc --with several", "-(1, 2, 3)").fails(1, "syntax error");
    assert_eq!(
        rho(
            "run --lang let --with cond,lists",
            "unpack a b = list(1, 2) in cond zero?(a) ==> a zero?(0) ==> b end"
        )
        .ok(),
        "2\n"
    );
    assert_eq!(
        rho("type --lang checked --with lists", "proc (l : listof int) car(l)").ok(),
        "(listof int -> int)\n"
    );
    let help = said("--lang let --with arithmetic", ":help let");
    assert!(help.contains("*(Expression, Expression) mult-exp") && !help.contains("proc"), "{help}");
}

#[test]
fn one_that_cannot_apply_is_refused_or_noted() {
    rho("run --lang let --with arrays", "1").fails(2, "`with arrays` does not apply to let");
    rho("run --lang varlang --with cond", "1").fails(2, "`with cond` does not apply to varlang");
    rho("run --with loops", "1").fails(2, "`with` takes `none`, or some of `arithmetic`");
    assert!(said("", ":set with arrays\n:set with").contains("with none"));
    let there_and_back = ":lang let\n:lang explicit-refs\narraylength(newarray(4, 0))";
    let session = said("--lang implicit-refs --with arrays", there_and_back);
    assert!(session.starts_with("4 `with arrays` does not apply to let"), "{session}");
}

#[test]
fn a_fix_adds_only_what_it_needs() {
    let session = said("--lang let", "*(6, 7)\n:fix\ncar(list(*(2, 4)))\n:fix\nproc (a) a");
    assert!(
        session.contains("now let, with arithmetic. `:set with none` goes back. *(6, 7) 42"),
        "{session}"
    );
    assert!(session.contains("`:set with arithmetic,lists`") && session.contains(")) 8"), "{session}");
    assert!(session.contains("The dialect let has no `proc`"), "{session}");
    assert!(said("--lang implicit-refs", "arraylength(newarray(3, 0))\n:fix").contains("0)) 3"));
}

#[test]
fn a_fix_in_json_needs_no_flag_that_the_program_did_not_have() {
    let fix =
        |flags: &str, text| rho(&format!("run --format json {flags}"), text).json()["error"]["fix"].take();
    assert_eq!(fix("--lang let", "*(6, 7)"), serde_json::json!({"lang": "multi", "source": "*(6, 7)"}));
    assert!(fix("--lang implicit-refs", "newarray(3, 0)").is_null());
}

#[test]
fn an_interpreter_with_some_of_the_exercises_is_examined_in_its_own_dialect() {
    let command = format!("'{}' run --lang let --with arithmetic,cond {{}}", crate::support::BINARY);
    let words = ["examine", "--command", &command, "--count", "10", "--format", "json"];
    let found = crate::support::rho_in(crate::support::ROOT.as_ref(), &words, "").json();
    assert_eq!((&found["lang"], &found["with"]), (&"let".into(), &"arithmetic,cond".into()), "{found}");
    assert_eq!((&found["lacks"], &found["faults"]), (&serde_json::json!([]), &serde_json::json!([])));
}

#[test]
fn a_type_has_several_operands_with_no_arithmetic() {
    let typed =
        rho("type --format json --lang checked --with several -", "proc (f : (int * bool -> int)) 1").ok();
    assert!(typed.contains("((int * bool -> int) -> int)"), "{typed}");
    rho("run --lang checked --with several -", "*(2, 3)").fails(1, "--with arithmetic,several");
}

#[test]
fn help_says_what_each_addition_has_and_knows_the_words_of_arrays() {
    let with = rho("", ":help with").ok();
    assert!(with.contains("cons, car, cdr") && !with.contains("scoping"), "{with}");
    assert!(rho("", ":help newarray").ok().contains("arrayset(Expression, Expression, Expression)"));
}
