//! What a name or a string is likely to be, where the file does not say.

/// Words in the name of a procedure that runs a program. Each may go on, as in `interpret`.
const RUNNING: [&str; 6] = ["run", "eval", "interp", "value", "result", "exec"];
const TESTING: [&str; 6] = ["test", "check", "assert", "expect", "verify", "should"];
/// Words in the name of a procedure that asks something else about a program than its value.
const OTHER_QUESTIONS: &str = "address bound closed count depth free has height infer is length lookup occurs output \
    repeat size steps store tail time tokenize tokens valid variables vars";
/// Words in the name of a check that something else holds than an equality.
const OTHER_CLAIMS: &str =
    "differ different differs error errors fail fails greater least less most neq never not unequal wrong";
/// Words in the names of Scheme's own procedures that take a string.
const STANDARD: &str = "append cons display displayln eopl eprintf error format fprintf hash list load make \
    member open print printf println raise read regexp substring values vector write";

fn words(name: &str) -> impl Iterator<Item = String> {
    name.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase)
}

fn has_word(name: &str, list: &str) -> bool {
    words(name).any(|word| list.split(' ').any(|listed| listed == word))
}

fn has_stem(name: &str, stems: &[&str]) -> bool {
    words(name).any(|word| stems.iter().any(|stem| word.starts_with(stem)))
}

pub fn says_run(name: &str) -> bool {
    has_stem(name, &RUNNING)
}

pub fn says_test(name: &str) -> bool {
    has_stem(name, &TESTING)
}

pub fn says_parse(name: &str) -> bool {
    name.contains("pars") || name.contains("scan")
}

/// As `type-of-program` and `infer` do.
pub fn says_type(name: &str) -> bool {
    has_word(name, "type types typecheck typeof infer")
        && !name.ends_with('?')
        && !claims_something_else(name)
}

/// As `type-of`, `count-vars` and `tail-form-tests` do.
pub fn asks_something_else(name: &str) -> bool {
    says_parse(name) || name.contains("type") || has_word(name, OTHER_QUESTIONS)
}

/// As `check-not-equal` does.
pub fn claims_something_else(name: &str) -> bool {
    has_word(name, OTHER_CLAIMS)
}

pub fn is_schemes_own(name: &str) -> bool {
    let is_the_courses = says_run(name) || says_test(name);
    name.starts_with("string") || (!is_the_courses && (name.contains("->") || has_word(name, STANDARD)))
}

/// Whether a string is plainly a program. One that is only a name or a number could be anything.
pub fn looks_like_program(text: &str) -> bool {
    let is_call = text.trim().strip_suffix(')').and_then(|text| text.split_once('(')).is_some_and(
        |(operator, operands)| !operator.contains(' ') && operands.contains(char::is_alphanumeric),
    );
    has_the_books_syntax(text) || (is_call && !is_template(text))
}

/// A number, or a name of the starting environment.
pub fn may_be_a_program(text: &str) -> bool {
    text.parse::<i64>().is_ok() || ["i", "v", "x"].contains(&text)
}

/// As `+` and `not` do.
pub fn changes_a_value(name: &str) -> bool {
    const OPERATORS: &str = "+ - * / = < > <= >= abs add1 sub1 quotient remainder modulo expt sqr sqrt min max \
        floor ceiling round not length reverse car cdr cadr first second rest";
    name.ends_with('?') || OPERATORS.split(' ').any(|known| known == name)
}

/// As `expval->num` does.
pub fn extracts(name: &str) -> bool {
    name.starts_with("expval->")
}

/// This does not parse the text, since it must also know the languages that rho lacks.
pub fn has_the_books_syntax(text: &str) -> bool {
    let has = |word| text.split(|c: char| !c.is_alphanumeric()).any(|own| own == word);
    let has_form = ["-(", "+(", "*(", "?(", "proc(", "proc ("].iter().any(|start| text.contains(start));
    let has_binding = text.contains('=') && (has("in") || has("body"));
    let has_keywords =
        (has("then") && has("else")) || (has("begin") && has("end")) || (has("try") && has("catch"));
    (has_form || has_binding || has_keywords) && !is_template(text)
}

/// As for `printf`.
fn is_template(text: &str) -> bool {
    text.contains('~')
}
