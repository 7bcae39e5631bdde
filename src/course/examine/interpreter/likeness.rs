//! Whether two values are the same, though two interpreters may wrap them in different constructors.

use super::observed::Observed;
use crate::models::Answer;
use crate::syntax::Family;

/// A value as brackets, dots and atoms.
#[derive(Default)]
struct Words {
    all: Vec<String>,
    /// Whether it has a constructor of the course's own. One student's has two fields where another's has a pair.
    has_constructor: bool,
}

impl Words {
    fn of(value: &Observed) -> Self {
        let mut words = Self::default();
        words.add(value);
        words
    }

    fn add(&mut self, value: &Observed) {
        self.has_constructor |= matches!(value, Observed::Variant(..));
        match value {
            Observed::Variant(_, fields) if fields.len() == 1 => self.add(&fields[0]),
            Observed::Variant(_, items) | Observed::List(items, _) => {
                self.all.push("(".into());
                items.iter().for_each(|item| self.add(item));
                if let Observed::List(_, Some(tail)) = value {
                    self.all.push(".".into());
                    self.add(tail);
                }
                self.all.push(")".into());
            }
            Observed::Other(text) if !text.starts_with('"') => self.add_text(text),
            _ => self.all.push(value.to_string()),
        }
    }

    /// What a test expects, or what a command has printed.
    fn add_text(&mut self, text: &str) {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        let words = Vec::from_iter(spaced.split_whitespace());
        let is_a_constructor = |word: &str| word.ends_with("-val");
        self.has_constructor |= words.iter().any(|word| is_a_constructor(word));
        let own = match words[..] {
            ["(", head, atom, ")"] if is_a_constructor(head) => vec![atom],
            _ => words,
        };
        self.all.extend(own.into_iter().filter(|word| !is_a_constructor(word)).map(String::from));
    }

    fn atoms(&self) -> Vec<String> {
        self.all.iter().filter(|word| !["(", ")", "."].contains(&word.as_str())).cloned().collect()
    }
}

/// To Racket, 3.0 is not 3. Two floats may differ in their last digits, since a sum depends on its order.
fn are_alike(left: &str, right: &str) -> bool {
    let read = |word| Answer::read(word, Family::Eopl).filter(|answer| matches!(answer, Answer::Value(_)));
    let float = |word: &str| word.parse::<f64>().ok().filter(|_| word.contains('.'));
    left == right
        || (left.contains('.') == right.contains('.'))
            && read(left).is_some_and(|answer| Some(answer) == read(right))
        || float(left).zip(float(right)).is_some_and(|(a, b)| (a - b).abs() <= 1e-9 * a.abs().max(b.abs()))
}

impl Observed {
    pub fn is_like(&self, other: &Self) -> bool {
        let (own, others) = (Words::of(self), Words::of(other));
        let (left, right) = match own.has_constructor || others.has_constructor {
            true if (own.all.len() > 1) != (others.all.len() > 1) => return false,
            true => (own.atoms(), others.atoms()),
            false => (own.all, others.all),
        };
        left.len() == right.len() && left.iter().zip(&right).all(|(left, right)| are_alike(left, right))
    }

    /// Its numbers, booleans and the like, in order.
    pub fn atoms(&self) -> Vec<String> {
        Words::of(self).atoms()
    }

    fn has_part(&self, fits: &dyn Fn(&Self) -> bool) -> bool {
        fits(self)
            || match self {
                Self::List(items, tail) => {
                    items.iter().chain(tail.as_deref()).any(|part| part.has_part(fits))
                }
                Self::Variant(_, fields) => fields.iter().any(|part| part.has_part(fits)),
                _ => false,
            }
    }

    /// Whether only its first parts were described.
    pub fn is_cut(&self) -> bool {
        self.has_part(&|part| *part == Self::Unknown)
    }

    /// Whether all of it can be written down: it has no procedure and no location.
    pub fn is_plain(&self) -> bool {
        !self.has_part(&|part| match part {
            Self::Procedure { .. } | Self::Reference { .. } | Self::MutablePair(_) | Self::Unknown => true,
            Self::Other(text) => text.starts_with("#<") || text.ends_with("..."),
            _ => false,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_constructor_of_the_course_is_looked_through_and_a_plain_list_is_not() {
        let number = |digits: &str| Observed::Number(digits.into());
        let pair = Observed::List(vec![number("5")], Some(number("2").into()));
        let (wrapped, fields) = (vec![pair.clone()], vec![number("5"), number("2")]);
        let [wrapped, fields] = [wrapped, fields].map(|fields| Observed::Variant("rational".into(), fields));
        for (value, text, is_like) in [
            (&wrapped, "(5 . 2)", true),
            (&fields, "(5 . 2)", true),
            (&fields, "(rat-val 5 2)", true),
            (&fields, "(2 . 5)", false),
            (&pair, "(5 2)", false),
            (&Observed::Variant("stack".into(), vec![Observed::List(vec![number("5")], None)]), "5", false),
            (&number("3/2"), "3/2", true),
            (&number("3.0"), "3", false),
            (&number("0.30000000000000004"), "0.3", true),
            (&number("100000000000000000001"), "100000000000000000000", false),
            (&Observed::Boolean(true), "(bool-val true)", true),
        ] {
            assert_eq!(value.is_like(&Observed::Other(text.into())), is_like, "{value} and {text}");
        }
        assert!(wrapped.is_like(&fields));
    }
}
