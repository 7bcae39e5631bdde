//! Programs from a tape of random bytes. They are mostly well typed, so that most have values, and
//! use few names, so that there is much shadowing. A shorter tape gives a smaller program.

mod control;
mod state;

use crate::syntax::{Family, Feature, Language, Primitive};

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Bool,
    List,
    /// A reference or a mutable pair, of integers.
    Mutable,
    /// Of integers, and two or more.
    Array,
    Mutex,
    /// From an integer to an integer.
    Function,
    /// From an integer to a `Function`.
    Curried,
    /// From a `Function` to a `Function`.
    Functional,
    /// The procedure that is being defined, which may be called only on a smaller number.
    Hidden,
}

impl Type {
    fn written(self) -> &'static str {
        match self {
            Self::Int | Self::Mutable | Self::Array | Self::Mutex => "int",
            Self::Bool => "bool",
            Self::List => "listof int",
            Self::Function | Self::Hidden => "(int -> int)",
            Self::Curried => "(int -> (int -> int))",
            Self::Functional => "((int -> int) -> (int -> int))",
        }
    }
}

struct Generator<'t> {
    tape: std::slice::Iter<'t, u8>,
    language: Language,
    scope: Vec<(&'static str, Type)>,
}

/// A program after some definitions, and the same as one program.
pub struct Session {
    pub definitions: Vec<String>,
    pub program: String,
    pub whole: String,
}

pub fn program(tape: &[u8], language: Language) -> String {
    Generator::new(tape, language).program()
}

pub fn session(tape: &[u8], language: Language) -> Session {
    let mut generator = Generator::new(tape, language);
    let definitions: Vec<_> = (0..generator.below(4)).map(|_| generator.definition()).collect();
    let program = generator.program();
    let around = |body, (keyword, name, rest): &(&str, String, String)| match language.family() {
        Family::Eopl => format!("{keyword} {name} = {rest} in {body}"),
        Family::Varlang => format!("(let (({name} {rest})) {body})"),
    };
    Session {
        whole: definitions.iter().rev().fold(program.clone(), around),
        definitions: definitions
            .iter()
            .map(|(keyword, name, rest)| format!(":{keyword} {name} = {rest}"))
            .collect(),
        program,
    }
}

/// Some pairs of a definition to keep and a program. Most of those start with an assignment.
pub fn entries(tape: &[u8], language: Language, count: usize) -> Vec<(String, String)> {
    let mut generator = Generator::new(tape, language);
    let has_references = language.has(Feature::References);
    let (target, contents) = if has_references { ("setref(r, ", "deref(r)") } else { ("set v = -(0, ", "v") };
    let pair = |number| {
        let definition = if number == 0 && has_references {
            ":let r = newref(5)".into()
        } else {
            let (keyword, name, rest) = generator.definition();
            format!(":{keyword} {name} = {rest}")
        };
        let program = generator.program();
        match generator.below(4) {
            1 => (definition, program),
            2 => (definition, format!("begin {}; {program} end", generator.assignment(2))),
            _ => (definition, format!("begin {target}-({contents}, 1)); {program}; {contents} end")),
        }
    };
    (0..count).map(pair).collect()
}

impl<'t> Generator<'t> {
    fn new(tape: &'t [u8], language: Language) -> Self {
        let starting = ["i", "v", "x"].map(|name| (name, Type::Int));
        Self {
            tape: tape.iter(),
            language,
            scope: if language.family() == Family::Eopl { starting.into() } else { vec![] },
        }
    }

    fn program(&mut self) -> String {
        if self.language.family() == Family::Varlang {
            return self.varlang(5);
        }
        // A procedure is the result only now and then, since its body is never run.
        let wanted = match self.any_type() {
            Type::Curried | Type::Functional | Type::Mutable | Type::Array | Type::Mutex => Type::Int,
            wanted => wanted,
        };
        match self.language.has(Feature::Control).then(|| self.below(4)) {
            Some(1..) if self.language.has(Feature::Exceptions) => self.try_exp(wanted, 4),
            Some(1..) => self.crowd(wanted),
            _ => self.expr(wanted, 5),
        }
    }

    /// A keyword, and what stands on each side of the `=`. The name stays in scope.
    fn definition(&mut self) -> (&'static str, String, String) {
        let name = self.name();
        let (definition, kind) = if self.language.family() == Family::Varlang {
            (("let", name.into(), self.varlang(2)), Type::Int)
        } else if self.language.has(Feature::Recursion) && self.below(3) == 0 {
            (("letrec", self.head(name), self.recursive_body(name, 2)), Type::Function)
        } else {
            let kind = self.any_type();
            (("let", name.into(), self.expr(kind, 3)), kind)
        };
        self.scope.push((name, kind));
        definition
    }

    fn below(&mut self, bound: usize) -> usize {
        self.tape.next().map_or(0, |&byte| usize::from(byte) % bound)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn those_it_has(&self, primitives: &[&'static str]) -> Vec<&'static str> {
        let has = |word: &&str| Primitive::spelt(word).is_some_and(|op| self.language.has_primitive(op));
        primitives.iter().copied().filter(has).collect()
    }

    /// `f_1` is the first name that the substitution model would make up for `f`.
    fn name(&mut self) -> &'static str {
        self.pick(&["x", "f", "y", "x", "f", "f_1"])
    }

    fn annotation(&mut self, kind: Type) -> Option<&'static str> {
        let is_inferred = self.language.has(Feature::Inference) && self.below(4) != 1;
        self.language.has(Feature::Types).then(|| if is_inferred { "?" } else { kind.written() })
    }

    fn param(&mut self, name: &str, kind: Type) -> String {
        self.annotation(kind).map_or(name.into(), |annotation| format!("{name} : {annotation}"))
    }

    /// What stands before the `=` of a `letrec`.
    fn head(&mut self, name: &str) -> String {
        let result = self.annotation(Type::Int).map(|annotation| format!("{annotation} "));
        format!("{}{name}({})", result.unwrap_or_default(), self.param("n", Type::Int))
    }

    fn any_type(&mut self) -> Type {
        let mut types = vec![Type::Int, Type::Int, Type::Int, Type::Bool];
        if self.language.has(Feature::Procedures) {
            types.extend([Type::Function, Type::Function, Type::Curried, Type::Functional]);
        }
        if self.language.has(Feature::Lists) || self.language.has(Feature::Control) {
            types.push(Type::List);
        }
        if self.language.has(Feature::Threads) {
            types.push(Type::Mutex);
        }
        if self.has_mutables() {
            types.push(Type::Mutable);
        }
        if self.language.has(Feature::Arrays) {
            types.extend([Type::Array; 3]);
        }
        self.pick(&types)
    }

    fn under(&mut self, bindings: &[(&'static str, Type)], make: impl FnOnce(&mut Self) -> String) -> String {
        // The first of two equal names wins, so it goes on top.
        self.scope.extend(bindings.iter().rev());
        let made = make(self);
        self.scope.truncate(self.scope.len() - bindings.len());
        made
    }

    fn variable(&mut self, wanted: Type) -> Option<String> {
        let visible = |name| self.scope.iter().rfind(|binding| binding.0 == name).map(|binding| binding.1);
        let names: Vec<_> = self
            .scope
            .iter()
            .map(|binding| binding.0)
            .filter(|&name| visible(name) == Some(wanted))
            .collect();
        (!names.is_empty()).then(|| self.pick(&names).into())
    }

    fn expr(&mut self, wanted: Type, size: usize) -> String {
        let has = |feature| self.language.has(feature);
        let [procedures, recursion, nary, let_star, lists, cond] = [
            Feature::Procedures,
            Feature::Recursion,
            Feature::Nary,
            Feature::LetStar,
            Feature::Lists,
            Feature::Cond,
        ]
        .map(has);
        let Some(size) = size.checked_sub(1) else {
            return self.variable(wanted).unwrap_or_else(|| self.direct(wanted, 0));
        };
        match self.below(16) {
            0 | 1 => self.expr(wanted, 0),
            2 => format!(
                "if {} then {} else {}",
                self.expr(Type::Bool, size),
                self.expr(wanted, size),
                self.expr(wanted, size)
            ),
            3..=5 => self.let_exp(wanted, size, if nary { 3 } else { 1 }),
            6 if procedures => {
                let params: Vec<_> = (0..if nary { self.below(3) } else { 1 })
                    .map(|_| (self.name(), self.any_type()))
                    .collect();
                let rands: String =
                    params.iter().map(|param| format!(" {}", self.expr(param.1, size))).collect();
                let names: Vec<_> = params.iter().map(|param| self.param(param.0, param.1)).collect();
                format!(
                    "(proc ({}) {}{rands})",
                    names.join(", "),
                    self.under(&params, |inner| inner.expr(wanted, size))
                )
            }
            7 if recursion => self.letrec_exp(wanted, size),
            8 if let_star => {
                let (first, second) = ((self.name(), Type::Int), (self.name(), self.any_type()));
                let rhs = self.expr(first.1, size);
                let rest = |inner: &mut Self| {
                    format!(
                        "{} in {}",
                        inner.expr(second.1, size),
                        inner.under(&[second], |body| body.expr(wanted, size))
                    )
                };
                format!("let* {} = {rhs} {} = {}", first.0, second.0, self.under(&[first], rest))
            }
            9 if lists => {
                let names = [(self.name(), Type::Int), (self.name(), Type::Int)];
                let list = format!("list({}, {})", self.expr(Type::Int, size), self.expr(Type::Int, size));
                format!(
                    "unpack {} {} = {list} in {}",
                    names[0].0,
                    names[1].0,
                    self.under(&names, |body| body.expr(wanted, size))
                )
            }
            10 if cond => {
                let clauses: String = (0..2)
                    .map(|_| format!("{} ==> {} ", self.expr(Type::Bool, size), self.expr(wanted, size)))
                    .collect();
                format!("cond {clauses}zero?({}) ==> {} end", self.below(8) / 7, self.expr(wanted, size))
            }
            12 | 13 if self.language.has(Feature::State) => {
                let effects = String::from_iter((0..self.below(3)).map(|_| self.effect(size) + "; "));
                format!("begin {effects}{} end", self.expr(wanted, size))
            }
            12 if self.language.has(Feature::Exceptions) => self.try_exp(wanted, size),
            13 if self.language.has(Feature::Exceptions) => format!("raise {}", self.expr(Type::Int, size)),
            // Now and then a name of any type, or none.
            11 if self.below(8) == 1 => self.name().into(),
            _ => self.direct(wanted, size),
        }
    }

    /// The forms that make a value of one type.
    fn direct(&mut self, wanted: Type, size: usize) -> String {
        let procedure = |generator: &mut Self, param, result| {
            let name = generator.name();
            let declared = generator.param(name, param);
            format!("proc ({declared}) {}", generator.under(&[(name, param)], |body| body.expr(result, size)))
        };
        let [procedures, arithmetic, lists] = [Feature::Procedures, Feature::Arithmetic, Feature::Lists]
            .map(|feature| self.language.has(feature));
        let turn = if size == 0 { 0 } else { self.below(8) };
        match (wanted, turn) {
            _ if let Some(text) = self.on_lists(wanted, turn, size) => text,
            _ if let Some(text) = self.on_arrays(wanted, turn, size) => text,
            (Type::Array, _) => unreachable!("only a language with arrays wants one"),
            (Type::Mutex, _) => "mutex()".into(),
            (Type::Int, 0) => {
                self.pick(&["0", "1", "2", "-3", "7", "9223372036854775807", "-9223372036854775808"]).into()
            }
            (Type::Int, 1 | 2) if procedures => {
                format!("({} {})", self.expr(Type::Function, size), self.expr(Type::Int, size))
            }
            (Type::Int, 3) if lists => {
                format!("car(cons({}, {}))", self.expr(Type::Int, size), self.expr(Type::List, size))
            }
            (Type::Int, 4)
                if let ops @ [_, ..] = &*self.those_it_has(&["add1", "sub1", "minus", "print"]) =>
            {
                format!("{}({})", self.pick(ops), self.expr(Type::Int, size))
            }
            (Type::Int, 5) if arithmetic => {
                format!("/({}, {})", self.expr(Type::Int, size), self.pick(&["2", "-1", "7", "x"]))
            }
            (Type::Int, 6) if self.has_mutables() => {
                let op = if self.language.has(Feature::References) {
                    "deref"
                } else {
                    self.pick(&["left", "right"])
                };
                format!("{op}({})", self.expr(Type::Mutable, size))
            }
            (Type::Mutable, _) if self.language.has(Feature::References) => {
                format!("newref({})", self.expr(Type::Int, size))
            }
            (Type::Mutable, _) => {
                format!("newpair({}, {})", self.expr(Type::Int, size), self.expr(Type::Int, size))
            }
            (Type::Int, _) => {
                let ops = self.those_it_has(&["-", "+", "*"]);
                let op = if ops.len() > 1 { self.pick(&ops) } else { "-" };
                format!("{op}({}, {})", self.expr(Type::Int, size), self.expr(Type::Int, size))
            }
            (Type::Bool, 1) if lists => format!("null?({})", self.expr(Type::List, size)),
            (Type::Bool, 2 | 3) if arithmetic => {
                format!(
                    "{}({}, {})",
                    self.pick(&["less?", "equal?", "greater?"]),
                    self.expr(Type::Int, size),
                    self.expr(Type::Int, size)
                )
            }
            (Type::Bool, _) => format!("zero?({})", self.expr(Type::Int, size)),
            (Type::List, 0) => "emptylist".into(),
            (Type::List, 1) => {
                format!("cdr(list({}, {}, 1))", self.expr(Type::Int, size), self.expr(Type::Int, size))
            }
            (Type::List, _) => {
                format!("cons({}, {})", self.expr(Type::Int, size), self.expr(Type::List, size - 1))
            }
            (Type::Function, 1) => {
                format!("({} {})", self.expr(Type::Curried, size), self.expr(Type::Int, size))
            }
            (Type::Function, 2) => {
                format!("({} {})", self.expr(Type::Functional, size), self.expr(Type::Function, size))
            }
            (Type::Function | Type::Hidden, _) => procedure(self, Type::Int, Type::Int),
            (Type::Curried, _) => procedure(self, Type::Int, Type::Function),
            (Type::Functional, _) => procedure(self, Type::Function, Type::Function),
        }
    }

    fn let_exp(&mut self, wanted: Type, size: usize, most: usize) -> String {
        let names: Vec<_> = (0..=self.below(most)).map(|_| (self.name(), self.any_type())).collect();
        let bindings: String =
            names.iter().map(|&(name, kind)| format!("{name} = {} ", self.expr(kind, size))).collect();
        format!("let {bindings}in {}", self.under(&names, |body| body.expr(wanted, size)))
    }

    /// The body of a procedure of `n` that counts down from 3, whatever it is given, so that it ends.
    fn recursive_body(&mut self, name: &'static str, size: usize) -> String {
        self.under(&[("n", Type::Int), (name, Type::Hidden)], |inner| {
            let (base, step) = (inner.expr(Type::Int, size), inner.expr(Type::Int, size));
            let twice = format!("-(({name} -(n, 1)), -(0, ({name} -(n, 2))))");
            let again = format!("({name} {})", 1 + inner.below(3));
            format!(
                "if zero?(n) then {base} else if zero?(-(n, 1)) then -(({name} 0), {step}) \
                 else if zero?(-(n, 2)) then {twice} else if zero?(-(n, 3)) then {twice} else {again}"
            )
        })
    }

    fn letrec_exp(&mut self, wanted: Type, size: usize) -> String {
        let name = self.name();
        let body = self.recursive_body(name, size);
        format!(
            "letrec {} = {body} in {}",
            self.head(name),
            self.under(&[(name, Type::Function)], |body| body.expr(wanted, size))
        )
    }

    fn varlang(&mut self, size: usize) -> String {
        let number =
            |generator: &mut Self| generator.pick(&["1", "2", "0", "-0", "-2.5", "0.1", "7"]).to_owned();
        let Some(size) = size.checked_sub(1) else {
            return self.variable(Type::Int).unwrap_or_else(|| number(self));
        };
        match self.below(12) {
            0 => number(self),
            1 => self.varlang(0),
            2 if let Some(name) = self.variable(Type::Int) => format!("(dec {} {name})", self.varlang(size)),
            2..=5 => {
                let rands: Vec<_> = (0..2 + self.below(2)).map(|_| self.varlang(size)).collect();
                format!("({} {})", self.pick(&["+", "-", "*", "/"]), rands.join(" "))
            }
            turn => {
                let head = if turn == 6 {
                    format!("lete {}", self.varlang(size))
                } else {
                    self.pick(&["let", "let", "lets"]).into()
                };
                let names: Vec<_> = (0..=self.below(3))
                    .map(|_| (self.pick(&["x", "y", "x", "dec", "$t"]), Type::Int))
                    .collect();
                let bindings: Vec<_> =
                    names.iter().map(|(name, _)| format!("({name} {})", self.varlang(size))).collect();
                format!("({head} ({}) {})", bindings.join(" "), self.under(&names, |body| body.varlang(size)))
            }
        }
    }
}
