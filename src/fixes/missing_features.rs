//! What students expect from other languages and no little dialect has, with what to use in its place.

use crate::report::how_to_assign;
use crate::syntax::{Family, Feature, Language, Lexeme, Primitive, Token, lex};

pub(super) const NAME_KEEPS_ITS_VALUE: &str = "A name keeps its value here, and nothing assigns to it. To go on with \
    a new value, bind the name again, as in `let a = -(a, 1) in …`.";

/// A sentence on the first such thing in a text. `is_unknown` tells the names that have no binding.
pub(super) fn missing_feature(
    text: &str,
    language: Language,
    is_unknown: impl Fn(&str) -> bool,
) -> Option<String> {
    let (words, has_print) = (lex(text, language), text.contains("print"));
    let spelt = |word: &Lexeme| &text[word.range.clone()];
    let is_declared = |name: &str| {
        words.windows(3).any(|around| {
            spelt(&around[1]) == name
                && (around[2].token == Token::Equals
                    || matches!(spelt(&around[0]), "letrec" | "def")
                    || (matches!(spelt(&around[0]), "(" | ",") && matches!(spelt(&around[2]), ")" | ",")))
        })
    };
    words.iter().take(5_000).find_map(|word| match word.token {
        Token::Name => {
            of_word(spelt(word), language).filter(|_| is_unknown(spelt(word)) && !is_declared(spelt(word)))
        }
        Token::Comment => None,
        Token::Number => {
            let rest = &text[word.range.end..];
            let has_thousands = rest.starts_with(",000") && !text.contains('(');
            let goes_on =
                rest.starts_with('_') || (rest.starts_with(['e', 'x']) && rest[1..].starts_with(is_digit));
            (has_thousands || goes_on).then(|| "A number is written with digits alone, as in `1000`.".into())
        }
        _ => {
            let (before, rest) = text.split_at(word.range.start);
            of_sign(before, rest, language, has_print)
        }
    })
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

fn of_word(word: &str, language: Language) -> Option<String> {
    let is_eopl = language.family() == Family::Eopl;
    Some(match word {
        "for" | "while" if !is_eopl => "There are no loops.".into(),
        "for" | "while" if !language.has(Feature::Recursion) => {
            "There are no loops. What repeats is a procedure that calls itself, which comes with the dialect letrec."
                .into()
        }
        "for" | "while" => {
            let (result, annotation) = if language.has(Feature::Types) { ("int ", " : int") } else { ("", "") };
            format!(
                "There are no loops. To repeat, write a procedure that calls itself: \
                `letrec {result}down(n{annotation}) = if zero?(n) then 0 else (down -(n, 1)) in (down 3)`."
            )
        }
        "import" => "There is nothing to import. A program is one expression, and binds all that it needs.".into(),
        "None" | "null" | "nil" | "undefined" | "pass" => {
            format!("There is no `{word}`. Every expression has a value, so write a number such as `0` in its place.")
        }
        "len" | "length" if language.has(Feature::Arrays) => "The length of an array is `arraylength(a)`.".into(),
        "abs" | "len" | "max" | "min" | "pow" | "range" | "round" | "sqrt" | "str" => {
            format!("There is no built-in `{word}`. A program has only the names that it binds, and the starting ones.")
        }
        "del" | "global" | "nonlocal" => format!("There is no `{word}`. A binding lasts for the body of its `let`."),
        "input" => "A program reads no input. Write the number into it.".into(),
        "mod" | "rem" => "No dialect has a remainder. It can be found by subtracting again and again.".into(),
        _ => return None,
    })
}

/// `rest` starts at the sign.
fn of_sign(before: &str, rest: &str, language: Language, has_print: bool) -> Option<String> {
    let sees = |signs: &[&str]| signs.iter().any(|sign| rest.starts_with(sign));
    let is_eopl = language.family() == Family::Eopl;
    let follows_a_name = before.ends_with(char::is_alphanumeric);
    Some(match () {
        _ if sees(&["'"]) && follows_a_name => return None,
        _ if sees(&["\"", "'", "“", "‘"]) => {
            let print = match has_print && !language.has_primitive(Primitive::Print) {
                true => " There is no `print` either: the value of a program is printed for you.",
                false => " Use a number in the place of one.",
            };
            format!("There are no strings.{print}")
        }
        _ if is_eopl && sees(&["."]) && rest[1..].starts_with(is_digit) => {
            "Every number is an integer here, such as `3` or `-14`. There are no fractions.".into()
        }
        _ if sees(&["."])
            && before.ends_with(char::is_alphabetic)
            && rest[1..].starts_with(char::is_alphabetic) =>
        {
            "There are no modules, objects or methods, so no name has a `.` in it.".into()
        }
        _ if sees(&["**", "^"]) => {
            "No dialect has powers. A power is a multiplication, again and again.".into()
        }
        _ if is_eopl && how_to_assign(language).is_none() && sees(&["+=", "-=", "*=", "/=", "++"]) => {
            NAME_KEEPS_ITS_VALUE.into()
        }
        _ if language.has(Feature::Arrays)
            && sees(&["["])
            && !follows_a_name
            && !language.has(Feature::Lists) =>
        {
            "An array is made with `newarray(3, 0)`, and filled with `arrayset`.".into()
        }
        _ if sees(&["["])
            && !follows_a_name
            && rest[1..].starts_with(is_digit)
            && rest.contains(']')
            && !language.has_primitive(Primitive::Car) =>
        {
            format!("The dialect {language} has no lists.")
        }
        _ if language.has(Feature::Arrays) && sees(&["["]) && follows_a_name => {
            "An element is read with `arrayref(a, k)`, and changed with `arrayset(a, k, e)`.".into()
        }
        _ if is_eopl && sees(&["["]) && follows_a_name => match language.has_primitive(Primitive::Car) {
            true => "A list has no index. `car(l)` is its first element, and `cdr(l)` is the rest.".into(),
            false => format!("The dialect {language} has no lists, and nothing has an index."),
        },
        _ => return None,
    })
}
