//! The dialects of the course: the name of each, and the features that it has.

use std::fmt;
use std::path::Path;

use super::{Feature, Passing};

/// A language of the course.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Numbers, `-`, `zero?`, `if` and `let`.
    Let,
    /// `Let` with procedures of one parameter.
    Proc,
    /// `Proc` with recursive procedures.
    #[default]
    Letrec,
    /// `Letrec` run on lexical addresses, with the nameless forms.
    Lexaddr,
    /// `Letrec` with any number of bindings, parameters and operands.
    Multi,
    /// `Multi` with lists, `cond`, `let*` and the other exercises of the chapter.
    Extended,
    /// Rajan's Varlang.
    Varlang,
    /// `Letrec` with a store: `newref`, `deref`, `setref` and `begin`.
    ExplicitRefs,
    /// `Letrec` in which every variable names a location, with `set` and `begin`.
    ImplicitRefs,
    /// `ImplicitRefs` with pairs whose parts can be changed.
    MutablePairs,
    /// `MutablePairs` in which a variable operand passes its location.
    CallByReference,
    /// `CallByReference` in which any other operand is evaluated at each use.
    CallByName,
    /// `CallByReference` in which any other operand is evaluated at its first use.
    CallByNeed,
}

struct Row {
    name: &'static str,
    features: &'static [Feature],
    summary: &'static str,
    example: &'static str,
}

impl Dialect {
    /// Smallest first.
    #[rustfmt::skip]
    pub(crate) const ALL: [Dialect; 13] = {
        use Dialect::*;
        [Let, Proc, Letrec, Lexaddr, Multi, Extended, Varlang,
         ExplicitRefs, ImplicitRefs, MutablePairs, CallByReference, CallByName, CallByNeed]
    };

    const fn row(self) -> Row {
        use Feature::*;
        match self {
            Self::Let => Row {
                name: "let",
                features: &[Core],
                summary: "numbers, subtraction, zero?, if and let",
                example: "let x = 5 in -(x, 3)",
            },
            Self::Proc => Row {
                name: "proc",
                features: &[Core, Procedures],
                summary: "let, with procedures of one parameter",
                example: "let f = proc (n) -(n, 11) in (f (f 77))",
            },
            Self::Letrec => Row {
                name: "letrec",
                features: &[Core, Procedures, Recursion],
                summary: "proc, with recursive procedures",
                example: "letrec down(n) = if zero?(n) then 0 else (down -(n, 1)) in (down 3)",
            },
            Self::Lexaddr => Row {
                name: "lexaddr",
                features: &[Core, Procedures, Recursion, Nameless],
                summary: "letrec, run on lexical addresses; reads the nameless forms",
                example: "%let 37 in (%lexproc -(#0, #1) 40)",
            },
            Self::Multi => Row {
                name: "multi",
                features: &[Core, Procedures, Recursion, Nary],
                summary: "letrec, with any number of bindings and operands, + and *",
                example: "let a = 3 b = 4 in (proc (p, q) *(p, q) a b)",
            },
            Self::Extended => Row {
                name: "extended",
                features: &[Core, Procedures, Recursion, Nary, Exercises],
                summary: "multi, with lists, comparisons, cond, let*, unpack and print",
                example: "unpack a b = list(7, 2) in cons(/(a, b), emptylist)",
            },
            Self::Varlang => Row {
                name: "varlang",
                features: &[Varlang],
                summary: "prefix arithmetic on floats, with let, lets, lete and dec",
                example: "(let ((x 1) (y 2)) (+ x y))",
            },
            Self::ExplicitRefs => Row {
                name: "explicit-refs",
                features: &[Core, Procedures, Recursion, State, References],
                summary: "letrec, with newref, deref, setref and begin",
                example: "let r = newref(1) in begin setref(r, 7); deref(r) end",
            },
            Self::ImplicitRefs => Row {
                name: "implicit-refs",
                features: &[Core, Procedures, Recursion, State, Assignment],
                summary: "letrec, with set and begin; variables name locations",
                example: "let n = 1 in begin set n = -(n, -1); n end",
            },
            Self::MutablePairs => Row {
                name: "mutable-pairs",
                features: &[Core, Procedures, Recursion, State, Assignment, MutablePairs],
                summary: "implicit-refs, with pairs that can be changed",
                example: "let p = newpair(1, 2) in begin setleft p = 7; left(p) end",
            },
            Self::CallByReference => Row {
                name: "call-by-reference",
                features: &[
                    Core,
                    Procedures,
                    Recursion,
                    State,
                    Assignment,
                    MutablePairs,
                    Passes(Passing::Reference),
                ],
                summary: "mutable-pairs; a variable operand passes its location",
                example: "let n = 1 in begin (proc (m) set m = 2 n); n end",
            },
            Self::CallByName => Row {
                name: "call-by-name",
                features: &[
                    Core,
                    Procedures,
                    Recursion,
                    State,
                    Assignment,
                    MutablePairs,
                    Passes(Passing::Name),
                ],
                summary: "mutable-pairs; an operand is evaluated at each use",
                example: "(proc (z) -(z, z) begin set x = -(x, 1); x end)",
            },
            Self::CallByNeed => Row {
                name: "call-by-need",
                features: &[
                    Core,
                    Procedures,
                    Recursion,
                    State,
                    Assignment,
                    MutablePairs,
                    Passes(Passing::Need),
                ],
                summary: "mutable-pairs; an operand is evaluated at its first use",
                example: "(proc (z) -(z, z) begin set x = -(x, 1); x end)",
            },
        }
    }

    pub(crate) fn name(self) -> &'static str {
        self.row().name
    }

    pub(crate) fn summary(self) -> &'static str {
        self.row().summary
    }

    pub(crate) fn example(self) -> &'static str {
        self.row().example
    }

    /// The example for a newcomer to type first.
    pub(crate) fn first_example(self) -> &'static str {
        if self.has(Feature::Core) { Self::Let.example() } else { self.example() }
    }

    pub(super) fn has(self, feature: Feature) -> bool {
        self.row().features.contains(&feature)
    }

    pub(super) fn features(self) -> &'static [Feature] {
        self.row().features
    }

    /// The dialect of this name, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|dialect| dialect.name().eq_ignore_ascii_case(name))
    }

    /// The dialect that a file's ending names.
    pub(crate) fn of_file(path: &Path) -> Option<Self> {
        let ending = path.extension()?.to_str()?;
        // Varlang's own course has a shorter one.
        Self::named(ending).or(ending.eq_ignore_ascii_case("vl").then_some(Self::Varlang))
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
