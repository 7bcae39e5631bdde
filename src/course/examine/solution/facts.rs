//! What a program does with a construct. A handout may be silent on whatever no example does.

use std::collections::BTreeSet;

use super::evaluation::{Evaluation, Kind, Usage};
use super::grammar::{Form, Piece, Slot};
use crate::course::examine::interpreter::Observed;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fact {
    pub construct: String,
    pub feature: Feature,
}

pub type Facts = BTreeSet<Fact>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    IsEvaluated,
    Operand(Slot, Kind),
    Sign(Slot, Sign),
    /// A number that is a token beside operands may choose an operation, as in `op(a, b, 3)`.
    Token(Slot, i64),
    /// A number is not below one that its object was made with, as an index may be past a length.
    NotBelow(Slot, Slot),
    /// Its value is a quotient that was rounded.
    Rounds,
    /// It takes or gives a pair of numbers that is no fraction in lowest terms.
    CommonFactor,
    SameObjectTwice,
    SameNameTwice,
    NoRepetition(Slot),
    /// Its value is used, or else is given to a construct that may drop it.
    Result(Option<String>),
    /// What another construct says of an operand just before.
    State {
        operand: Slot,
        observer: String,
        answer: &'static str,
    },
    /// To evaluate the operands in another order would change the outcome.
    Order,
    /// To evaluate an operand that it passes over would.
    Skips,
    /// rho could not see the steps.
    Unseen,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    Negative,
    Zero,
    Positive,
    Fraction,
    Empty,
}

impl Sign {
    pub fn of(digits: &str) -> Self {
        match digits.parse::<f64>() {
            _ if digits.starts_with('-') => Self::Negative,
            Ok(0.0) => Self::Zero,
            Ok(number) if number.fract() == 0.0 => Self::Positive,
            _ => Self::Fraction,
        }
    }

    pub fn as_operand(self) -> &'static str {
        match self {
            Self::Negative => "a negative operand",
            Self::Zero => "a zero operand",
            Self::Positive => "a positive operand",
            Self::Fraction => "a fractional operand",
            Self::Empty => "an empty operand",
        }
    }
}

impl Fact {
    pub fn new(construct: &str, feature: Feature) -> Self {
        Self { construct: construct.into(), feature }
    }

    /// Whether an example with this fact settles another.
    pub fn covers(&self, other: &Self) -> bool {
        self.construct == other.construct
            && match (&self.feature, &other.feature) {
                (Feature::Token(slot, seen), Feature::Token(other, number)) => {
                    slot == other && seen >= number
                }
                (Feature::Result(None), Feature::Result(_)) => true,
                (Feature::Unseen, _) => false,
                (own, other) => own == other,
            }
    }

    pub fn label(&self) -> String {
        let name = &format!("`{}`", self.construct);
        match &self.feature {
            Feature::IsEvaluated => format!("any use of {name}"),
            Feature::Operand(_, kind) => format!("{} as an operand of {name}", in_words(kind)),
            Feature::Sign(_, sign) => format!("{} of {name}", sign.as_operand()),
            Feature::Token(..) => format!("a larger number in {name}"),
            Feature::NotBelow(..) => format!("an operand of {name} that may be out of range"),
            Feature::Rounds => format!("how {name} rounds"),
            Feature::CommonFactor => format!("a fraction not in lowest terms with {name}"),
            Feature::SameObjectTwice => format!("one object twice in {name}"),
            Feature::SameNameTwice => format!("one name twice in {name}"),
            Feature::NoRepetition(_) => format!("{name} with zero repetitions"),
            Feature::Result(_) => format!("the value of {name}"),
            Feature::State { observer, answer, .. } => format!("{name} when `{observer}` is {answer}"),
            Feature::Order => format!("the order of the operands of {name}"),
            Feature::Skips => format!("an error or an effect in a part that {name} does not evaluate"),
            Feature::Unseen => "a run that rho could not follow".into(),
        }
    }
}

fn in_words(kind: &Kind) -> String {
    match kind {
        Kind::Number => "a number".into(),
        Kind::Boolean => "a boolean".into(),
        Kind::Procedure(_) => "a procedure".into(),
        Kind::Data(tag) => format!("a `{tag}`"),
        Kind::Object(maker) => format!("a value of `{maker}`"),
        Kind::Nothing => "the value of a statement".into(),
    }
}

/// The two whole numbers of a value that has only those, and is no list.
pub fn as_fraction(value: &Observed) -> Option<(i64, i64)> {
    let ([top, bottom], false) = (&value.atoms()[..], matches!(value, Observed::List(_, None))) else {
        return None;
    };
    Some((top.parse::<i32>().ok()?.into(), bottom.parse::<i32>().ok()?.into()))
}

fn has_a_common_factor(value: &Observed) -> bool {
    fn gcd(a: i64, b: i64) -> i64 {
        if b == 0 { a.abs() } else { gcd(b, a % b) }
    }
    as_fraction(value).is_some_and(|(top, bottom)| gcd(top, bottom) > 1)
}

/// Those that one run shows.
pub fn facts_of(run: &Evaluation) -> Facts {
    let mut facts = Facts::new();
    for (number, step) in run.steps.iter().enumerate() {
        let names = step.tree.names();
        let is_twice = BTreeSet::from_iter(names.iter().map(|(_, name)| name)).len() < names.len();
        let mut features = Vec::from_iter(is_twice.then_some(Feature::SameNameTwice));
        if step.tree.form() == Form::Construct {
            features.push(Feature::IsEvaluated);
            features
                .extend(of_tokens(run, number).chain(of_operands(run, number)).chain(of_result(run, number)));
        }
        let construct = step.tree.construct();
        facts.extend(features.into_iter().map(|feature| Fact::new(&construct, feature)));
    }
    facts
}

fn of_tokens(run: &Evaluation, number: usize) -> impl Iterator<Item = Feature> {
    let tree = run.steps[number].tree;
    let signs = run.numbers(number).into_iter().map(|(slot, digits)| Feature::Sign(slot, Sign::of(digits)));
    signs.chain(tree.0.iter().filter_map(|piece| match piece {
        Piece::Number(slot, digits) if tree.operands().next().is_some() => {
            Some(Feature::Token(*slot, digits.parse().ok()?))
        }
        Piece::NoRepetition(slot) => Some(Feature::NoRepetition(*slot)),
        _ => None,
    }))
}

fn of_operands(run: &Evaluation, number: usize) -> Vec<Feature> {
    let (mut features, mut objects) = (Vec::new(), BTreeSet::new());
    let wholes = |step| {
        run.numbers(step).into_iter().filter_map(|(slot, digits)| Some((slot, digits.parse::<u64>().ok()?)))
    };
    for operand in run.operands(number) {
        let (Some(step), Some(kind)) = (operand.step, run.kind(operand.step)) else { continue };
        let Some(value) = run.steps[step].value else { continue };
        features.push(Feature::Operand(operand.slot, kind.clone()));
        if kind.is_compound() && value.atoms().is_empty() {
            features.push(Feature::Sign(operand.slot, Sign::Empty));
        }
        if let Kind::Data(_) = kind {
            let numbers = value.atoms().into_iter().filter(|atom| atom.parse::<f64>().is_ok());
            features.extend(numbers.map(|digits| Feature::Sign(operand.slot, Sign::of(&digits))));
            features.extend(has_a_common_factor(value).then_some(Feature::CommonFactor));
        }
        if let Kind::Object(_) = kind {
            features.extend((!objects.insert(run.makers[step])).then_some(Feature::SameObjectTwice));
            // The first number that makes an object is the likeliest to be its size.
            if let Some((size_slot, size)) = wholes(run.makers[step]).next() {
                let past = wholes(number).take(1).filter(|&(_, own)| own >= size);
                features.extend(past.map(|(slot, _)| Feature::NotBelow(slot, size_slot)));
            }
        }
    }
    features
}

fn of_result(run: &Evaluation, number: usize) -> Vec<Feature> {
    let (Some(value), Some(kind)) = (run.steps[number].value, run.kind(Some(number))) else { return vec![] };
    let is_new = run.makers[number] == number;
    let used = match &run.usages[number] {
        Usage::Discarded => None,
        Usage::GivenTo(user) if !(is_new && kind.is_compound()) => Some(Feature::Result(Some(user.clone()))),
        _ => Some(Feature::Result(None)),
    };
    let numbers =
        Vec::from_iter(run.numbers(number).into_iter().filter_map(|(_, digits)| digits.parse::<f64>().ok()));
    let rounds = match (&numbers[..], value.to_string().parse::<i64>()) {
        ([top, bottom, ..], Ok(whole)) => {
            is_new
                && top % bottom != 0.0
                && (top / bottom - whole as f64).abs() < 1.0
                && top - bottom != whole as f64
        }
        _ => false,
    };
    let has_a_factor = matches!(kind, Kind::Data(_)) && has_a_common_factor(value);
    [used, rounds.then_some(Feature::Rounds), has_a_factor.then_some(Feature::CommonFactor)]
        .into_iter()
        .flatten()
        .collect()
}
