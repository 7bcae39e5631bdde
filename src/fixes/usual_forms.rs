//! The last resort for a syntax error: how the thing that was being written usually goes.

use crate::markup::Interface;
use crate::report::Hint;
use crate::syntax::{Construct, Expected, Family, Feature, Keyword, Language, Mismatch, Source, Token};

pub(super) fn usual_form(mismatch: &Mismatch, source: &Source, language: Language) -> Option<Hint> {
    (language.family() == Family::Eopl).then_some(())?;
    let of_what_was_found = form_meant(mismatch, source, language).map(Hint::from);
    of_what_was_found.or_else(|| form_left_open(mismatch, language))
}

/// The form that does the work of the word or the sign at which a text stops.
fn form_meant(
    Mismatch { words, at, expected, inside }: &Mismatch,
    source: &Source,
    language: Language,
) -> Option<String> {
    let spelt = |index: usize| words.get(index).map_or("", |word| &source.text[word.range.clone()]);
    let (found, previous) = (spelt(*at), spelt(at.wrapping_sub(1)));
    let rest = words.get(*at).map_or("", |word| &source.text[word.range.start..]);
    let expects_an_operand = expected.contains(&Expected::Expression);
    let follows_a_name = words[..*at].last().is_some_and(|word| word.token == Token::Name);
    Some(match found {
        _ if !language.has(Feature::Procedures) && (spelt(0) == "def" || (found == "(" && follows_a_name)) => {
            format!("The dialect {language} has no procedures and no calls. They come with the dialect proc.")
        }
        "(" if !language.has(Feature::Procedures) && expects_an_operand => format!(
            "In the dialect {language}, parentheses only hold the operands of `-` and `zero?`. Calls come with the dialect proc."
        ),
        _ if spelt(0) == "def" => format!(
            "There is no `def`. A procedure is a value, which `let` names: `let f = proc (n{}) -(n, 1) in (f 3)`. \
            Its body is one expression, with no `return`.",
            annotation(language)
        ),
        _ if matches!(found, "and" | "or" | "&" | "|") || previous == "not" || (found == "!" && expects_an_operand) => {
            "An `if` does the work of `not`, `and` and `or`. Its test must be a boolean such as `zero?(a)`, and \
            never a number."
                .into()
        }
        _ if !expects_an_operand && ["<", ">", "!=", "=="].iter().any(|sign| rest.starts_with(sign)) => {
            "A comparison has no sign. Its test comes before the operands, as in `zero?(-(a, b))` for equal numbers."
                .into()
        }
        "+" if expects_an_operand && rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
            "A positive number has no sign: write `5`, and not `+5`.".into()
        }
        "+" | "-" | "*" | "/" if !expects_an_operand => {
            "An operator comes first, with two operands in parentheses: `-(a, b)`.".into()
        }
        "(" if follows_a_name && (inside.is_none() || expected.contains(&Expected::Token(Token::Keyword(Keyword::In)))) => {
            call(language).into()
        }
        "," if inside.is_none() => "There are no tuples. A program has one value, and a `let` binds one name to one value.".into(),
        "=" if inside.is_none() => "`=` stands only after the name that is being bound, as in `let a = 5 in a`. \
            To compare, write `zero?(-(a, b))`."
            .into(),
        _ => return None,
    })
}

/// The innermost construct that is still open, or else the whole program.
fn form_left_open(Mismatch { at, expected, inside, .. }: &Mismatch, language: Language) -> Option<Hint> {
    let lacks_in = expected.contains(&Expected::Token(Token::Keyword(Keyword::In)));
    let annotation = annotation(language);
    let sentence = match inside.map(|(construct, _)| construct) {
        Some(Construct::Keyword(Keyword::Let)) if lacks_in => {
            let rule = "Each `let` has an `in`, and then a body that may use the name: `let a = 5 in let b = 6 in -(b, a)`.";
            return Some(Hint::by_interface(|interface| match interface {
                Interface::Prompt => format!("{rule} To keep a binding for later entries, write `:let a = 5`."),
                _ => rule.into(),
            }));
        }
        Some(Construct::Keyword(Keyword::Let)) => {
            "A `let` has a name, `=`, a value, `in`, and a body that may use the name: `let a = 5 in -(a, 1)`.".into()
        }
        Some(Construct::Keyword(Keyword::If)) => {
            "An `if` has a test and two values, all of them expressions: `if zero?(0) then 1 else 2`.".into()
        }
        Some(Construct::Keyword(Keyword::Proc)) => {
            format!("A `proc` has its parameter in parentheses, and then its body: `proc (n{annotation}) -(n, 1)`.")
        }
        Some(Construct::Keyword(Keyword::Letrec)) => format!(
            "A `letrec` defines a procedure, and then has `in` and a body: `letrec {}f(n{annotation}) = -(n, 1) in (f 3)`.",
            if language.has(Feature::Types) { "int " } else { "" }
        ),
        Some(Construct::Keyword(Keyword::Begin)) => {
            "Each part of a `begin` is an expression, with `;` between them: `begin 1; 2 end`. Only `let` makes a name."
                .into()
        }
        Some(Construct::Primitive(op)) => {
            let operands = ["a", "b"].get(..op.arity().filter(|&arity| arity > 0)?)?.join(", ");
            format!("The whole form is `{}({operands})`, with an expression for each letter.", op.text())
        }
        Some(Construct::Call) => call(language).into(),
        None if expected.contains(&Expected::End) => "A program is one expression, and nothing may follow it.".into(),
        None if *at == 0 && expected.contains(&Expected::Expression) => {
            format!("A program is one expression, such as `{}`.", language.dialect.first_example())
        }
        _ => return None,
    };
    Some(Hint::Everywhere(sentence))
}

fn call(language: Language) -> &'static str {
    match language.has(Feature::Nary) {
        true => {
            "A call is the procedure and then its operands, in parentheses and with no commas: `(f 3 4)`."
        }
        false => {
            "A call is the procedure and exactly one operand, in parentheses: `(f 3)`. Parentheses do not group, \
            and make no tuples."
        }
    }
}

fn annotation(language: Language) -> &'static str {
    if language.has(Feature::Types) { " : int" } else { "" }
}
