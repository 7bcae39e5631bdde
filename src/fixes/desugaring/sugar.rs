//! The shorthands of the larger dialects, and how each is said without them.

use crate::syntax::{Language, Name, Primitive};

#[derive(Clone, PartialEq)]
pub enum Sugar {
    Primitive(Primitive),
    Cond,
    SeveralNames,
    /// A name of such a `let` that must not be bound yet, and the one that holds its value meanwhile.
    LateName(Name, String),
    /// A name that one construct declares twice, and what its second declaration is renamed to.
    RepeatedName(Name, String),
    SeveralParameters,
    NoParameter,
    SeveralProcedures,
}

/// What does a primitive's work, with `$` in the place of each operand.
pub(super) fn expansion(op: Primitive) -> Option<&'static str> {
    Some(match op {
        Primitive::Add => "-($, -(0, $))",
        Primitive::Add1 => "-($, -1)",
        Primitive::Sub1 => "-($, 1)",
        Primitive::Minus => "-(0, $)",
        Primitive::IsEqual => "zero?(-($, $))",
        _ => return None,
    })
}

impl Sugar {
    /// Whether it is said with more frames, which procedures would notice under dynamic scope.
    pub fn adds_frames(&self) -> bool {
        !matches!(self, Self::Primitive(_) | Self::Cond)
    }

    pub fn name(&self) -> String {
        match self {
            Self::Primitive(op) => format!("`{}`", op.text()),
            Self::Cond => "`cond`".into(),
            Self::SeveralNames | Self::LateName(..) => "several names in one `let`".into(),
            Self::RepeatedName(..) => "one name twice in a frame".into(),
            Self::SeveralParameters | Self::NoParameter => "any number of parameters".into(),
            Self::SeveralProcedures => "several procedures in one `letrec`".into(),
        }
    }

    pub fn lesson(&self, language: Language) -> String {
        match self {
            Self::Primitive(op) => {
                let example = expansion(*op).unwrap_or_default().replacen('$', "a", 1).replace('$', "b");
                let way = match op {
                    Primitive::Add => "To add a number, subtract its negative",
                    Primitive::IsEqual => "Two numbers are equal if their difference is zero",
                    _ => "A subtraction does its work",
                };
                format!("The dialect {language} has no `{}`. {way}: `{example}`.", op.text())
            }
            Self::Cond => format!("The dialect {language} has no `cond`. Each test gets an `if` of its own."),
            Self::SeveralNames => format!(
                "In the dialect {language}, a `let` binds one name. For more, put one `let` inside another: \
                `let a = 1 in let b = 2 in …`."
            ),
            Self::LateName(name, holder) => format!(
                "The bindings of one `let` do not see each other, so `{holder}` holds the new value of `{name}` \
                until the body starts."
            ),
            Self::RepeatedName(name, other) => format!(
                "`{name}` is declared twice there, and the first wins. So that the second does not hide it, \
                that one is renamed `{other}`."
            ),
            Self::SeveralParameters => format!(
                "In the dialect {language}, a procedure has one parameter. To take two, it gives back a second \
                procedure: `proc (a) proc (b) …`, called as `((f 1) 2)`. This is called currying."
            ),
            Self::NoParameter => format!(
                "In the dialect {language}, a procedure has one parameter, even if it has no use for it: \
                `proc (d) …`, called as `(f 0)`."
            ),
            Self::SeveralProcedures => format!(
                "In the dialect {language}, a `letrec` binds one procedure. For more, put one `letrec` inside \
                another, with each procedure before those that call it."
            ),
        }
    }
}
