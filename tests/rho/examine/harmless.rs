//! Right interpreters that differ from rho. None may raise an alarm.

use super::planted::{BY_NAME, BY_NEED, BY_REFERENCE, DYNAMIC};
use super::{Edit, changed, check_all, examine, strings};

/// The interpreter, the flags, the dialect that it is taken for, words that its notes or what it lacks must have,
/// and the change.
type Difference = (&'static str, &'static str, &'static str, &'static str, &'static [Edit]);

const IDENTIFIER: &str = r#"(or letter digit "_" "-" "?")"#;

#[rustfmt::skip]
const DIFFERENCES: &[Difference] = &[
    ("letrec", "", "letrec", "from what it parses", &[]),
    ("extended.rkt", "", "extended", "add1", &[]),
    ("explicit-refs.rkt", "", "explicit-refs", "letrec", &[]),
    ("state", "", "mutable-pairs", "several procedures in a letrec", &[]),
    ("state", "", "call-by-reference", "how it passes operands", &[BY_REFERENCE]),
    ("state", "", "call-by-name", "how it passes operands", &[BY_NAME]),
    ("state", "", "call-by-need", "how it passes operands", &[BY_NEED]),
    ("exceptions.rkt", "", "exceptions", "car", &[]),
    ("structs.rkt", "", "proc", "`if 0 then 1 else 2`", &[]),
    ("letrec", "", "letrec", "chose", &[("(extend-env 'i (num-val 1)", "(extend-env 'a (num-val 99)")]),
    ("letrec", "", "letrec", "lacks -", &[
        (r#"("-" "(" expression "," expression ")")"#, r#"("op" "(" expression "," expression "," number ")")"#),
        ("(diff-exp (left right)", "(diff-exp (left right code)"),
    ]),
    ("extended.rkt", "", "extended", "`(proc (a) a 1 2)`", &[
        ("(map cons names promises)", "(let zip ((a names) (b promises)) (if (or (null? a) (null? b)) '() (cons (cons (car a) (car b)) (zip (cdr a) (cdr b)))))"),
    ]),
    ("letrec", "", "letrec", "chose", &[(IDENTIFIER, "letter")]),
    ("letrec", "", "letrec", "also has `n`", &[
        ("(expression (number) const-exp)", r#"(expression (number) const-exp) (expression ("n" "a" "f") none-exp)"#),
        ("(const-exp (num) (num-val num))", "(const-exp (num) (num-val num)) (none-exp () (num-val 0))"),
    ]),
    ("letrec", "", "letrec", "lacks negative numbers", &[(r#"(number ("-" digit (arbno digit)) number)"#, "")]),
    ("extended.rkt", "", "extended", "lacks add1, sub1.", &[
        (r#"("proc" "(" (separated-list identifier ",")"#, r#"("proc" "(" (arbno identifier)"#),
        (r#"identifier "(" (separated-list identifier ",")"#, r#"identifier "(" (arbno identifier)"#),
    ]),
    ("state", "--lang call-by-reference", "call-by-reference", "newpair", &[BY_REFERENCE, (r#"("newpair" "#, r#"("make" "#)]),
    ("state", "", "mutable-pairs", "lacks several procedures in a letrec.", &[
        (r#"("newpair" "#, r#"("pair" "#),
        (r#"("setleft" expression "=" expression)"#, r#"("setleft" "(" expression "," expression ")")"#),
    ]),
    ("letrec", "", "letrec", "lacks booleans as values", &[
        (r#"(expression ("zero?" "(" expression ")") zero?-exp)"#, ""),
        (r#"("if" expression "then""#, r#"("if" "zero?" "(" expression ")" "then""#),
        ("(zero?-exp (operand)\n          (bool-val (zero? (expval->num (value-of operand env)))))", ""),
        ("(if (expval->bool (value-of test env))", "(if (zero? (expval->num (value-of test env)))"),
    ]),
    ("letrec", "", "letrec", "how a boolean is written", &[
        ("(bool-val (zero? (expval->num (value-of operand env))))", "(num-val (if (zero? (expval->num (value-of operand env))) 1 0))"),
        ("(expval->bool (value-of test env))", "(positive? (expval->num (value-of test env)))"),
    ]),
    ("state", "", "mutable-pairs", "the value of an assignment", &[("(num-val 27)", "(deref (apply-env env var))"), ("\n      (num-val 82)", "")]),
    ("explicit-refs.rkt", "", "explicit-refs", "the order of an operator and its operand", &[
        ("(apply-procedure (expval->proc (value-of rator env)) (value-of rand env))", "(let ((arg (value-of rand env))) (apply-procedure (expval->proc (value-of rator env)) arg))"),
    ]),
    ("explicit-refs.rkt", "", "explicit-refs", "begin", &[(r#"("begin" expression"#, r#"("block" expression"#)]),
    ("extended.rkt", "", "extended", "how `/` rounds", &[("(apply quotient ", "(apply / ")]),
    ("state", "", "call-by-reference", "by value-result", &[
        ("(apply-procedure (expval->proc (value-of rator env)) (by-value rand env))", "(let* ((at (by-value rand env)) (val (apply-procedure (expval->proc (value-of rator env)) at))) (setref! (or (location-of rand env) at) (deref at)) val)"),
    ]),
    ("state", "", "call-by-need", "a lazy `let`", &[BY_NEED, ("(by-value rhs env)", "(by-need rhs env)")]),
    ("state", "--lang implicit-refs", "implicit-refs", "as in exercise 4.20", &[
        ("(expression (number) const-exp)", r#"(expression (number) const-exp) (expression ("letmutable") letmutable-exp)"#),
        ("(assign-exp (var rhs)", "(letmutable-exp () 0) (assign-exp (var rhs) (eopl:error 'immutable)"),
    ]),
    ("structs.rkt", "", "proc", "lacks . ", &[("(hash-ref env var)", "(hash-ref env var 0)")]),
    ("exceptions.rkt", "", "exceptions", "chose", &[("(num-val (num number?))", "(Whole (num number?))"), ("(define (wanted", "(define num-val Whole) (define (wanted"), ("(num-val (num) num)", "(Whole (num) num)")]),
    ("letrec", "--scoping dynamic", "letrec", "chose", &[DYNAMIC]),
    ("letrec", "", "letrec", "chose", &[("(cases expression exp", "(display exp) (cases expression exp")]),
];

#[test]
#[ignore = "needs Racket"]
fn no_harmless_difference_is_a_fault() {
    check_all(DIFFERENCES, |(interpreter, flags, dialect, words, edits)| {
        let output = examine(&changed(interpreter, edits), flags);
        let found = output.json();
        let is_right = output.status == 0 && {
            let said = format!(
                "lacks {}. {}",
                strings(&found["lacks"]).join(", "),
                strings(&found["notes"]).join(" ")
            );
            found["lang"] == *dialect
                && found["programs"].as_u64() > Some(300)
                && said.contains(words)
                && !said.contains("left out")
        };
        (!is_right).then(|| format!("{interpreter} {edits:?}:\n{found:#}"))
    });
}
