//! The dialects of the course: the name of each, and the features that it is made of.

use std::fmt;
use std::path::Path;

use crate::table::table;
use Feature::*;

table! {
    /// A language of the course.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Dialect: DialectRow(
        name: &'static str,
        chapter: Chapter,
        extends: Option<Dialect>,
        adds: &'static [Feature],
        summary: &'static str,
        example: &'static str,
    ) {
        /// Numbers, `-`, `zero?`, `if` and `let`.
        Let => ("let", Chapter::Expressions, None, &[Core],
            "numbers, subtraction, zero?, if and let",
            "let x = 5 in -(x, 3)"),
        /// `Let` with procedures of one parameter.
        Proc => ("proc", Chapter::Expressions, Some(Self::Let), &[Procedures],
            "let, with procedures of one parameter",
            "let f = proc (n) -(n, 11) in (f (f 77))"),
        /// `Proc` with recursive procedures.
        #[default]
        Letrec => ("letrec", Chapter::Expressions, Some(Self::Proc), &[Recursion],
            "proc, with recursive procedures",
            "letrec down(n) = if zero?(n) then 0 else (down -(n, 1)) in (down 3)"),
        /// `Letrec` run on lexical addresses, with the nameless forms.
        Lexaddr => ("lexaddr", Chapter::Expressions, Some(Self::Letrec), &[Nameless],
            "letrec, run on lexical addresses; reads the nameless forms",
            "%let 37 in (%lexproc -(#0, #1) 40)"),
        /// `Letrec` with any number of bindings, parameters and operands.
        Multi => ("multi", Chapter::Expressions, Some(Self::Letrec), &[Nary, Primcall],
            "letrec, with any number of bindings and operands, + and *",
            "let a = 3 b = 4 in (proc (p, q) *(p, q) a b)"),
        /// `Multi` with lists, `cond`, `let*` and the other exercises of the chapter.
        Extended => ("extended", Chapter::Expressions, Some(Self::Multi), &[Arithmetic, Lists, LetStar, Cond, Printing],
            "multi, with lists, comparisons, cond, let*, unpack, print",
            "unpack a b = list(7, 2) in cons(/(a, b), emptylist)"),
        /// Rajan's Varlang.
        Varlang => ("varlang", Chapter::Varlang, None, &[Varlang],
            "prefix arithmetic on floats, with let, lets, lete and dec",
            "(let ((x 1) (y 2)) (+ x y))"),
        /// `Letrec` with a store: `newref`, `deref`, `setref` and `begin`.
        ExplicitRefs => ("explicit-refs", Chapter::State, Some(Self::Letrec), &[State, References],
            "letrec, with newref, deref, setref and begin",
            "let r = newref(1) in begin setref(r, 7); deref(r) end"),
        /// `Letrec` in which every variable names a location, with `set` and `begin`.
        ImplicitRefs => ("implicit-refs", Chapter::State, Some(Self::Letrec), &[State, Assignment],
            "letrec, with set and begin; variables name locations",
            "let n = 1 in begin set n = -(n, -1); n end"),
        /// `ImplicitRefs` with pairs whose parts can be changed.
        MutablePairs => ("mutable-pairs", Chapter::State, Some(Self::ImplicitRefs), &[MutablePairs],
            "implicit-refs, with pairs that can be changed",
            "let p = newpair(1, 2) in begin setleft p = 7; left(p) end"),
        /// `MutablePairs` in which a variable operand passes its location.
        CallByReference => ("call-by-reference", Chapter::State, Some(Self::MutablePairs), &[ByReference],
            "mutable-pairs; a variable operand passes its location",
            "let n = 1 in begin (proc (m) set m = 2 n); n end"),
        /// `CallByReference` in which any other operand is evaluated at each use.
        CallByName => ("call-by-name", Chapter::State, Some(Self::MutablePairs), &[ByName],
            "mutable-pairs; an operand is evaluated at each use",
            "(proc (z) -(z, z) begin set x = -(x, 1); x end)"),
        /// `CallByReference` in which any other operand is evaluated at its first use.
        CallByNeed => ("call-by-need", Chapter::State, Some(Self::MutablePairs), &[ByNeed],
            "mutable-pairs; an operand is evaluated at its first use",
            "(proc (z) -(z, z) begin set x = -(x, 1); x end)"),
        /// `Letrec` with a type for each parameter and each `letrec`, checked before the run.
        Checked => ("checked", Chapter::Types, Some(Self::Letrec), &[Types],
            "letrec, with types that are checked before the run",
            "let f = proc (n : int) zero?(n) in (f 3)"),
        /// `Checked` in which `?` stands for a type that is to be inferred.
        Inferred => ("inferred", Chapter::Types, Some(Self::Checked), &[Inference],
            "checked; a type that is written ? is inferred",
            "proc (f : ?) proc (n : ?) -((f 3), (f n))"),
        /// `Letrec` with lists, `try` and `raise`.
        Exceptions => ("exceptions", Chapter::Continuations, Some(Self::Letrec), &[Control, Exceptions],
            "letrec, with try, raise and lists",
            "try -(1, raise 5) catch (e) -(e, 2)"),
        /// `ImplicitRefs` with threads and mutexes.
        Threads => ("threads", Chapter::Continuations, Some(Self::ImplicitRefs), &[Control, Threads],
            "implicit-refs, with spawn, yield, mutexes, print and lists",
            "begin spawn(proc (d) print(1)); yield(); print(2) end"),
    }
}

table! {
    /// Where a dialect is taught, in the order of the book.
    pub enum Chapter: &'static str {
        Expressions => "EOPL chapter 3: expressions",
        State => "EOPL chapter 4: state",
        Continuations => "EOPL chapter 5: continuations",
        Types => "EOPL chapter 7: types",
        Varlang => "Not in EOPL",
    }
}

impl Chapter {
    pub fn title(self) -> &'static str {
        self.row()
    }
}

/// Dialects of one family share a parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    Eopl,
    Varlang,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    /// `-`, `zero?`, `if` and `let`.
    Core,
    Procedures,
    Recursion,
    Nameless,
    /// Any number of names in a frame, and of operands in a call.
    Nary,
    /// The primitives share one production, with any number of operands. `+`, `*`, `add1` and `sub1`.
    Primcall,
    /// Those four, `/`, `minus` and the comparisons.
    Arithmetic,
    /// `cons`, `car`, `cdr`, `null?`, `emptylist`, `list` and `unpack`.
    Lists,
    LetStar,
    Cond,
    /// `print`
    Printing,
    Varlang,
    /// A store, `begin`, and a `letrec` of several procedures.
    State,
    /// `newref`, `deref` and `setref`.
    References,
    /// `set`. Every variable names a location.
    Assignment,
    MutablePairs,
    Arrays,
    // The other ways to pass an operand than by value.
    ByReference,
    ByName,
    ByNeed,
    /// Each parameter and each `letrec` is annotated, and a program is typed before it runs.
    Types,
    /// `?` for an annotation.
    Inference,
    /// `listof`
    ListTypes,
    /// `car`, `cdr` and `null?`. A call checks its operator only once its operands have values.
    Control,
    /// `try`, `raise` and `list`.
    Exceptions,
    /// `spawn`, `yield`, mutexes, `print` and constant lists.
    Threads,
}

impl Feature {
    /// One of the 32 bits of a set of features.
    pub(super) fn bit(self) -> u32 {
        1 << self as u32
    }
}

/// How an operand reaches its parameter, where variables name locations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Passing {
    Value,
    Reference,
    Name,
    Need,
}

impl Passing {
    /// Whether an operand waits in a thunk until it is used.
    pub fn is_lazy(self) -> bool {
        matches!(self, Self::Name | Self::Need)
    }
}

impl Dialect {
    pub(crate) fn name(self) -> &'static str {
        self.row().name
    }

    pub(crate) fn chapter(self) -> Chapter {
        self.row().chapter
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
        self.features().any(|own| own == feature)
    }

    pub(super) fn features(self) -> impl Iterator<Item = Feature> {
        std::iter::successors(Some(self), |dialect| dialect.row().extends)
            .flat_map(|dialect| dialect.row().adds)
            .copied()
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
