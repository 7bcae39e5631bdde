//! Habits from other languages, and what to write instead. Each function knows one kind of slip.

use super::diagnostic::{one_line, quoted};
use super::nearest;
use super::rewriting::Rewriter;
use super::slip::Slip;
use crate::syntax::{
    Construct, Dialect, Expected, Family, Feature, Goal, Keyword, MINUS_SIGNS, Primitive, Source,
    SyntaxError, Token, parse,
};

pub(super) const LAMBDAS: [&str; 6] = ["lambda", "λ", "fn", "fun", "function", "\\"];
pub(super) const BOOLEANS_HAVE_NO_LITERALS: &str =
    "Booleans have no literals. Write `zero?(0)` for true and `zero?(1)` for false.";

pub(super) fn habit(slip: &Slip) -> Option<String> {
    let kinds: &[fn(&Slip) -> Option<String>] = match slip.dialect.family() {
        Family::Eopl => &[
            lambda,
            misspelt_keyword,
            let_with_parameters,
            letrec_without_parameters,
            keyword_as_name,
            foreign_token,
            prefix_in_parentheses,
            infix,
            operands_without_parentheses,
            call_with_parentheses,
            grouping,
            commas,
            parameters_without_parentheses,
            let_without_body,
            extra_parenthesis,
        ],
        Family::Varlang => &[
            misspelt_keyword,
            infix,
            single_parentheses,
            one_operand,
            grouping,
            foreign_token,
            extra_parenthesis,
        ],
    };
    kinds.iter().find_map(|kind| kind(slip))
}

fn lambda(slip: &Slip) -> Option<String> {
    let word = slip
        .nearby()
        .find(|&index| LAMBDAS.contains(&slip.text(index)) || slip.text(index).starts_with('λ'))?;
    // In `λx.x`, the parameter is part of one name with the `λ`.
    let (spelling, params) = match slip.text(word).strip_prefix('λ').filter(|rest| !rest.is_empty()) {
        Some(param) => ("λ", one_line(param)),
        None => {
            (slip.text(word), slip.parameters(if slip.is(word + 1, Token::Open) { word + 1 } else { word }))
        }
    };
    let is_procedure = !params.is_empty() && (word < slip.at() || slip.is(word, Token::Unknown));
    let not_here =
        if slip.dialect.has(Feature::Procedures) { "" } else { " Procedures start with `:lang proc`." };
    is_procedure.then(|| {
        format!(
            "A procedure starts with `proc`, not {}: write `proc ({params}) …`.{not_here}",
            quoted(spelling)
        )
    })
}

/// Capitals and typos. A guess counts only if the parser gets further with it.
fn misspelt_keyword(slip: &Slip) -> Option<String> {
    slip.nearby().filter(|&index| slip.is(index, Token::Name)).find_map(|index| {
        let word = slip.text(index);
        let keyword = nearest(word, slip.dialect.reserved().map(|(text, _)| text))?;
        let mut mended = slip.source.text.clone();
        mended.replace_range(slip.mismatch.words[index].range.clone(), keyword);
        let helps = match parse(&Source::part("", mended, slip.source.start, 0), slip.dialect, slip.goal) {
            Err(SyntaxError::Mismatch(later)) => {
                later.at > slip.at() + 1 || (later.at > slip.at() && word.eq_ignore_ascii_case(keyword))
            }
            _ => true,
        };
        let lead = if word.eq_ignore_ascii_case(keyword) {
            "Keywords are in lower case"
        } else {
            "This may be a slip of the finger"
        };
        helps.then(|| format!("{lead}: write `{keyword}`, not {}.", quoted(word)))
    })
}

fn let_with_parameters(slip: &Slip) -> Option<String> {
    let name = slip.back(1).filter(|&name| slip.is(name, Token::Name) && slip.expects(Token::Equals))?;
    let params = slip.parameters(if slip.is(slip.at(), Token::Open) { slip.at() } else { name });
    let follows_let = slip.is_inside(Construct::Keyword(Keyword::Let)) || slip.goal == Goal::Let;
    let name = one_line(slip.text(name));
    (follows_let && !params.is_empty()).then(|| {
        format!("`let` takes no parameters. Write `let {name} = proc ({params}) …`, or `letrec {name}({params}) = …` if it calls itself.")
    })
}

fn letrec_without_parameters(slip: &Slip) -> Option<String> {
    let name = slip.back(1).filter(|&name| slip.is(name, Token::Name))?;
    let in_letrec = slip.is_inside(Construct::Keyword(Keyword::Letrec)) || slip.goal == Goal::Letrec;
    let params = match slip.token(slip.at()).filter(|_| in_letrec && slip.expects(Token::Open))? {
        Token::Equals if slip.is(slip.at() + 2, Token::Open) => slip.parameters(slip.at() + 2),
        Token::Name => slip.parameters(name),
        _ => "n".into(),
    };
    Some(format!(
        "`letrec` binds procedures, with the parameters after the name: write `letrec {}({params}) = …`.",
        one_line(slip.text(name))
    ))
}

fn keyword_as_name(slip: &Slip) -> Option<String> {
    let word = slip.text(slip.at());
    let is_reserved = matches!(slip.token(slip.at())?, Token::Keyword(_) | Token::Primitive(_))
        && word.starts_with(char::is_alphabetic);
    (is_reserved && slip.expects(Token::Name)).then(|| {
        format!("`{word}` is a keyword of {}, so it cannot be a name. Choose another.", slip.dialect)
    })
}

fn foreign_token(slip: &Slip) -> Option<String> {
    let (found, next) = (slip.text(slip.at()), slip.text(slip.at() + 1));
    let advice = match (found, slip.dialect.family()) {
        ("[" | "]" | "{" | "}", _) => "Only round parentheses are used.",
        ("#", Family::Eopl) if matches!(next, "t" | "f" | "true" | "false") => BOOLEANS_HAVE_NO_LITERALS,
        (".", Family::Eopl) if slip.is(slip.at() + 1, Token::Number) => {
            "Numbers are integers here. Only varlang has fractions."
        }
        (".", Family::Varlang) => "A fraction has digits on both sides of its point, as in `0.5`.",
        ("#", Family::Eopl) if !slip.is(slip.at() + 1, Token::Number) => "A comment starts with `%`.",
        ("/", Family::Eopl) if matches!(next, "/" | "*") => "A comment starts with `%`.",
        ("%" | ";" | "#", Family::Varlang) => "A comment starts with `//`.",
        (",", Family::Varlang) => "Operands are separated by spaces alone, as in `(+ 1 2)`.",
        (":", _) if next == "=" => "A binding is written with `=` alone.",
        ("\"" | "'", _) => "There are no strings or quotations.",
        _ => return None,
    };
    Some(advice.into())
}

/// `(- 1 2)`
fn prefix_in_parentheses(slip: &Slip) -> Option<String> {
    let open = [2, 1, 0].into_iter().filter_map(|distance| slip.back(distance)).find(|&open| {
        let is_operator =
            Primitive::ALL.iter().any(|op| op.text() == slip.text(open + 1).replace(MINUS_SIGNS, "-"));
        let opens_operands = open > 0 && matches!(slip.token(open - 1), Some(Token::Primitive(_)));
        slip.is(open, Token::Open) && is_operator && !opens_operands
    })?;
    let (rewritten, _) = Rewriter::near(slip).prefix_form(open)?;
    Some(format!("The operator goes in front of its parentheses: write `{rewritten}`."))
}

/// `a - b`
fn infix(slip: &Slip) -> Option<String> {
    let rewriter = Rewriter::near(slip);
    let (typed, rewritten) = rewriter.infix_around_error()?;
    use Primitive::{Add, Divide, IsGreater, IsLess, Multiply};
    let mut lacking =
        [Add, Multiply, Divide, IsLess, IsGreater].into_iter().filter(|op| !slip.dialect.has_primitive(*op));
    let missing = lacking.find_map(|op| {
        let text = op.text();
        let home = Dialect::ALL.into_iter().find(|&dialect| dialect.has_primitive(op))?;
        let instead = if op == Primitive::Add { " Here, a sum is `-(a, -(0, b))`." } else { "" };
        rewritten.contains(&format!("{text}(")).then(|| format!(" `{text}` needs `:lang {home}`.{instead}"))
    });
    Some(format!(
        "Operators come first. For `{}`, write `{rewritten}`.{}",
        slip.typed(typed),
        missing.unwrap_or_default()
    ))
}

/// `zero? x`, `-x` and `- 1`
fn operands_without_parentheses(slip: &Slip) -> Option<String> {
    let Token::Primitive(op) = slip.token(slip.back(1)?).filter(|_| slip.expects(Token::Open))? else {
        return None;
    };
    let rewriter = Rewriter::near(slip);
    let (first, end) = rewriter.operand(slip.at())?;
    let second =
        rewriter.operand(end + usize::from(slip.is(end, Token::Comma))).filter(|_| op.arity() == Some(2));
    Some(match (op, second) {
        (_, Some((second, _))) => {
            format!("Operands go in parentheses: write `{}({first}, {second})`.", op.text())
        }
        (Primitive::Subtract, _) if slip.is(slip.at(), Token::Number) => {
            format!("A negative number has no space after its sign: write `-{first}`.")
        }
        (Primitive::Subtract, _) => format!("`-` takes two operands. To negate, write `-(0, {first})`."),
        _ => format!("The operand goes in parentheses: write `{}({first})`.", op.text()),
    })
}

/// `f(3)`
fn call_with_parentheses(slip: &Slip) -> Option<String> {
    let rewriter = Rewriter::near(slip);
    let name = slip
        .nearby()
        .find(|&name| name < slip.at() && slip.is(name, Token::Name) && slip.is(name + 1, Token::Open))?;
    let (rewritten, end) = rewriter.operand(name).filter(|_| slip.foreign_keyword(name).is_none())?;
    (end > name + 1 && end >= slip.at())
        .then(|| format!("In a call the procedure goes inside the parentheses: write `{rewritten}`."))
}

/// `(e)`
fn grouping(slip: &Slip) -> Option<String> {
    let open = match slip.mismatch.inside {
        Some((Construct::Call | Construct::Form, open))
            if !slip.is(slip.at(), Token::Open) || slip.dialect.family() == Family::Varlang =>
        {
            open
        }
        _ if slip.expects_expression() => slip.at(),
        _ => return None,
    };
    let (inside, end) = Rewriter::near(slip).operand(open + 1)?;
    (slip.is(open, Token::Open) && slip.is(end, Token::Close))
        .then(|| format!("Parentheses do not group: write `{inside}` without them."))
}

fn commas(slip: &Slip) -> Option<String> {
    if slip.is(slip.at(), Token::Comma) && slip.is_inside(Construct::Call) {
        return Some("The parts of a call are separated by spaces, not commas.".into());
    }
    match slip.mismatch.inside? {
        (Construct::Primitive(op), start) if !slip.dialect.has(Feature::Nary) && slip.at() > start + 1 => {
            let wrong_count = matches!(slip.token(slip.at())?, Token::Comma | Token::Close);
            let shape =
                if op == Primitive::Subtract { "two operands, as in `-(a, b)`" } else { "one operand" };
            wrong_count.then(|| format!("`{}` takes exactly {shape}.", op.text()))
        }
        _ => None,
    }
}

fn parameters_without_parentheses(slip: &Slip) -> Option<String> {
    let applies = slip.is(slip.back(1)?, Token::Keyword(Keyword::Proc)) && slip.is(slip.at(), Token::Name);
    applies.then(|| {
        format!("The parameter goes in parentheses: write `proc ({}) …`.", one_line(slip.text(slip.at())))
    })
}

fn let_without_body(slip: &Slip) -> Option<String> {
    if slip.goal != Goal::Expression {
        let advice = "A kept binding has no `in`. To use a binding just once, leave out the colon.";
        return slip.is(slip.at(), Token::Keyword(Keyword::In)).then(|| advice.into());
    }
    let (Construct::Keyword(word @ (Keyword::Let | Keyword::Letrec)), start) = slip.mismatch.inside? else {
        return None;
    };
    (slip.mismatch.is_unfinished() && slip.expects(Token::Keyword(Keyword::In)) && slip.at() > start + 1).then(|| {
        let typed = slip.typed(start..slip.at().min(start + 60));
        format!("A `{}` binds only in the body after its `in`. To keep a binding at the prompt, write `:{typed}`.", word.text())
    })
}

fn extra_parenthesis(slip: &Slip) -> Option<String> {
    (slip.is(slip.at(), Token::Close) && slip.mismatch.expected.contains(&Expected::End))
        .then(|| "This `)` closes nothing.".into())
}

/// `(let (x 1) x)`
fn single_parentheses(slip: &Slip) -> Option<String> {
    let open = slip.back(1).filter(|&open| slip.is(open, Token::Open) && slip.expects(Token::Open))?;
    let (value, _) = Rewriter::near(slip).operand(open + 2).filter(|_| slip.is(slip.at(), Token::Name))?;
    Some(format!(
        "Each binding has parentheses of its own, inside those of the list: write `(({} {value}))`.",
        one_line(slip.text(slip.at()))
    ))
}

fn one_operand(slip: &Slip) -> Option<String> {
    let (Construct::Primitive(op), _) = slip.mismatch.inside? else { return None };
    (slip.is(slip.at(), Token::Close) && op != Primitive::Dec)
        .then(|| format!("`{}` takes two operands or more.", op.text()))
}
