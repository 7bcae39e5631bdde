//! Ways in which right interpreters differ from rho. Each gets a note, and none is a fault.

use super::examinee::Examinee;
use super::interpreter::Reply;
use super::programs::{Construct, Reference};
use crate::markup::listed;
use crate::report::Diagnostic;

/// Each is an error in rho.
const ERRORS: [&str; 9] = [
    "if 0 then 1 else 2",
    "-(zero?(0), 1)",
    "-(let a = 1 in a, a)",
    "(1 2)",
    "(proc (a) a 1 2)",
    "(proc (a, b) a 1)",
    "unpack a = list(1, 2) in a",
    "cond zero?(1) ==> 1 end",
    "raise 1",
];

/// A program, and what decides its value.
const CHOICES: [(&str, &str); 9] = [
    ("zero?(0)", "how a boolean is written"),
    ("/(7, 2)", "how `/` rounds"),
    ("/(-7, 2)", "how `/` rounds"),
    ("let a = 1 in set a = 2", "the value of an assignment"),
    ("setref(newref(1), 2)", "the value of an assignment"),
    ("let a = 1 in (begin set a = 2; proc (z) z end -(a, 0))", "the order of an operator and its operand"),
    (
        "let r = newref(1) in (begin setref(r, 2); proc (z) z end deref(r))",
        "the order of an operator and its operand",
    ),
    ("try (raise 1 raise 2) catch (z) z", "the order of an operator and its operand"),
    ("let a = 1 a = 2 in a", "which of two equal names wins"),
];

/// An exercise that gives some constructs a rule which no dialect has.
struct Exercise {
    what: &'static str,
    /// Programs, with the values that tell it from every dialect.
    signs: &'static [(&'static str, &'static str)],
    changes: &'static [Construct],
}

/// Its keyword tells it.
const LETMUTABLE: Exercise = Exercise {
    what: "has variables that cannot be assigned, as in exercise 4.20",
    signs: &[],
    changes: &[Construct::Set],
};

const EXERCISES: [Exercise; 2] = [
    Exercise {
        what: "passes operands by value-result, as in exercise 4.37",
        signs: &[
            ("let a = 1 in begin (proc (z) set z = 2 a); a end", "2"),
            ("let a = 1 in (proc (z) begin set z = 2; a end a)", "1"),
        ],
        changes: &[Construct::Call],
    },
    Exercise {
        what: "has a lazy `let`, as in exercise 4.42",
        signs: &[("let a = 1 in let b = -(a, 0) in begin set a = 2; b end", "2")],
        changes: &[Construct::Set, Construct::SetLeft, Construct::SetRight],
    },
];

/// Leaves out what an exercise has changed, with a note. A dialect that the user has named keeps its rules, unless
/// the grammar itself shows otherwise.
pub fn allow_for_exercises(
    examinee: &mut Examinee,
    reference: &mut Reference,
    keywords: &[String],
    is_named: bool,
) -> Result<Option<String>, Diagnostic> {
    let mut found =
        keywords.iter().any(|word| word.starts_with("let") && word.contains("mut")).then_some(LETMUTABLE);
    for exercise in EXERCISES.into_iter().filter(|_| !is_named) {
        let mut fits = true;
        for (text, value) in exercise.signs {
            let reply =
                reference.adapted(text).map(|(program, _)| examinee.ask(&program, &reference.spelling));
            fits &= reply.transpose()?.is_some_and(|reply| reply.is(value));
        }
        found = found.or(fits.then_some(exercise));
    }
    let Some(Exercise { what, changes, .. }) = found else { return Ok(None) };
    let left_out =
        Vec::from_iter(changes.iter().filter(|it| reference.constructs.remove(it)).map(|it| it.quoted()));
    let names = listed(&left_out, "or");
    Ok((!left_out.is_empty())
        .then(|| format!("It seems that it {what}. No dialect does, so no program used {names}.")))
}

/// The notes. It also finds whether the interpreter has booleans.
pub fn note_differences(
    examinee: &mut Examinee,
    reference: &mut Reference,
) -> Result<Vec<String>, Diagnostic> {
    let mut ask = |text: &str, reference: &Reference| -> Result<_, Diagnostic> {
        let Some((program, _)) = reference.adapted(text) else { return Ok(None) };
        let reply = examinee.ask(&program, &reference.spelling)?;
        Ok(Some((reference.spelling.text_of(&program.root), reply, reference.outcome(&program))))
    };
    reference.has_booleans =
        ask("zero?(0)", reference)?.is_some_and(|(_, reply, _)| reply.boolean().is_some());

    let (mut notes, mut lenient, mut noted) = (vec![], vec![], vec![]);
    for text in ERRORS {
        if let Some((text, Reply::Value(_), Err(_))) = ask(text, reference)? {
            lenient.push(format!("`{text}`"));
        }
    }
    if !lenient.is_empty() {
        let programs = listed(lenient, "and");
        notes.push(format!(
            "It has a value for {programs}, where rho has an error. That is not counted as a fault."
        ));
    }
    for (text, choice) in CHOICES {
        if let Some((text, reply @ Reply::Value(_), Ok(value))) = ask(text, reference)?
            && !reply.is(&value)
            && !(reference.has_booleans && value == "#t")
            && !noted.contains(&choice)
        {
            noted.push(choice);
            let theirs = reply.in_words();
            notes.push(format!("`{text}` {theirs}, and in rho {value}. Courses differ on {choice}, so no program depends on it."));
        }
    }
    Ok(notes)
}
