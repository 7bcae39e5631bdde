//! Drafting a program as a teacher would: one definition a line, each made of the names before it,
//! and a last line that uses what is left. Numbers have few names, so that some are shadowed.

use fastrand::Rng;

use super::topic::Topic;
use crate::syntax::{Dialect, Feature};

/// What a name stands for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Number,
    /// From a number to a number.
    Function,
    /// From a number to a `Function`.
    Maker,
    /// From a `Function` to a number.
    User,
    /// A `Function` that counts down.
    Recursive,
    /// A reference or a pair.
    Mutable,
    /// From a number to an effect.
    Action,
    /// From a `Mutable` to an effect.
    Updater,
}

struct Known {
    name: &'static str,
    role: Role,
    is_used: bool,
}

pub struct Draft<'r> {
    rng: &'r mut Rng,
    dialect: Dialect,
    letters: [&'static str; 3],
    scope: Vec<Known>,
    /// The constants that have not been used yet.
    numbers: Vec<u32>,
    lines: Vec<String>,
    /// The parts of a pair are read in turn, so that both matter.
    parts: [&'static str; 2],
}

/// One of some choices. The generator is asked for a `u32`, which is the same on every platform.
pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.u32(..choices.len() as u32) as usize]
}

/// A draft may come to nothing, and most are not worth asking about.
pub fn program(rng: &mut Rng, topic: Topic, dialect: Dialect, has_free_names: bool) -> Option<String> {
    let letters = pick(rng, &[["a", "b", "c"], ["n", "m", "k"], ["y", "z", "w"]]);
    let numbers = vec![2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20];
    let mut draft =
        Draft { rng, dialect, letters, scope: vec![], numbers, lines: vec![], parts: ["left", "right"] };
    if has_free_names {
        draft.scope.extend(letters.map(|name| Known { name, role: Role::Number, is_used: true }));
    }
    let body = match topic {
        Topic::Let => draft.about_let(),
        Topic::Closures | Topic::Scope | Topic::Addresses => draft.about_closures(),
        Topic::Recursion => draft.about_recursion(),
        Topic::State if dialect == Dialect::ImplicitRefs => draft.about_assignment(),
        Topic::State => draft.about_mutables(),
        Topic::Passing => draft.about_passing(),
    }?;
    draft.lines.push(body);
    Some(draft.lines.join("\nin "))
}

/// Names and numbers.
impl Draft<'_> {
    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn constant(&mut self) -> Option<String> {
        let index = self.rng.u32(..self.numbers.len().max(1) as u32) as usize;
        (index < self.numbers.len()).then(|| self.numbers.remove(index).to_string())
    }

    /// A name to declare for a number.
    fn letter(&mut self) -> &'static str {
        let [first, second, third] = self.letters;
        pick(self.rng, &[first, first, first, second, second, third])
    }

    fn unbound(&self, names: &[&'static str]) -> Option<&'static str> {
        names.iter().copied().find(|&name| self.scope.iter().all(|known| known.name != name))
    }

    fn visible(&self, wanted: impl Fn(&Known) -> bool) -> Vec<usize> {
        let is_visible =
            |index: usize| self.scope[index + 1..].iter().all(|later| later.name != self.scope[index].name);
        (0..self.scope.len()).filter(|&index| wanted(&self.scope[index]) && is_visible(index)).collect()
    }

    /// Uses a name other than `not`, and by preference one that has had no use.
    fn name(&mut self, role: Role, not: &str) -> Option<&'static str> {
        let all = self.visible(|known| known.role == role && known.name != not);
        let unused = all.iter().copied().rfind(|&index| !self.scope[index].is_used);
        let index = unused.or_else(|| (!all.is_empty()).then(|| pick(self.rng, &all)))?;
        self.scope[index].is_used = true;
        Some(self.scope[index].name)
    }

    fn under(
        &mut self,
        name: &'static str,
        role: Role,
        make: impl FnOnce(&mut Self) -> Option<String>,
    ) -> Option<String> {
        self.scope.push(Known { name, role, is_used: false });
        let made = make(self);
        self.scope.pop();
        made
    }

    fn define(&mut self, name: &'static str, role: Role, rhs: &str) {
        self.lines.push(format!("let {name} = {rhs}"));
        self.scope.push(Known { name, role, is_used: false });
    }
}

/// Expressions.
impl Draft<'_> {
    fn operand(&mut self) -> Option<String> {
        let has_unused = !self.visible(|known| known.role == Role::Number && !known.is_used).is_empty();
        let name =
            self.chance(if has_unused { 60 } else { 25 }).then(|| self.name(Role::Number, "")).flatten();
        name.map(String::from).or_else(|| self.constant())
    }

    /// `-(a, b)` or `-(a, 3)`
    fn difference(&mut self) -> Option<String> {
        let first = self.name(Role::Number, "")?;
        let second = self.chance(85).then(|| self.name(Role::Number, first)).flatten();
        let second = second.map(String::from).or_else(|| self.constant())?;
        Some(if self.chance(70) { format!("-({first}, {second})") } else { format!("-({second}, {first})") })
    }

    fn call(&mut self, role: Role) -> Option<String> {
        let name = self.name(role, "")?;
        Some(match role {
            Role::Maker => format!("(({name} {}) {})", self.operand()?, self.operand()?),
            Role::User => format!("({name} {})", self.name(Role::Function, "")?),
            Role::Recursive => format!("({name} {})", pick(self.rng, &[2, 3])),
            Role::Updater => format!("({name} {})", self.name(Role::Mutable, "")?),
            _ => format!("({name} {})", self.operand()?),
        })
    }

    /// `let a = 3 in BODY`, inside a line.
    fn inner_let(&mut self, body: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        let (name, rhs) =
            (self.letter(), if self.chance(25) { self.difference()? } else { self.constant()? });
        Some(format!("let {name} = {rhs} in {}", self.under(name, Role::Number, body)?))
    }

    /// `proc (a) BODY`
    fn procedure(&mut self, body: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        let param = pick(self.rng, &self.letters.clone());
        Some(format!("proc ({param}) {}", self.under(param, Role::Number, body)?))
    }

    /// A difference of one term for each name that has had no use, and at least `fewest`.
    fn sum_up(&mut self, mut terms: Vec<String>, fewest: usize) -> Option<String> {
        for role in [Role::User, Role::Maker, Role::Recursive, Role::Function, Role::Mutable, Role::Number] {
            while !self.visible(|known| known.role == role && !known.is_used).is_empty() {
                terms.push(match role {
                    Role::Number => self.name(role, "")?.into(),
                    Role::Mutable => self.contents()?,
                    _ => self.call(role)?,
                });
            }
        }
        while terms.len() < fewest {
            let last = terms.last().cloned().unwrap_or_default();
            terms.push(
                self.name(Role::Number, &last)
                    .map(String::from)
                    .or_else(|| self.contents().filter(|term| *term != last))?,
            );
        }
        if self.chance(20) {
            terms.reverse();
        }
        (terms.len() <= 3).then(|| terms.into_iter().reduce(|left, right| format!("-({left}, {right})")))?
    }

    fn define_number(&mut self) -> Option<()> {
        let name = if self.lines.is_empty() { self.letters[0] } else { self.letter() };
        let rhs = if self.chance(25) { self.difference() } else { None }.or_else(|| self.constant())?;
        self.define(name, Role::Number, &rhs);
        Some(())
    }

    fn define_function(&mut self, rhs: &str) -> Option<()> {
        self.define(self.unbound(&["f", "g", "h"])?, Role::Function, rhs);
        Some(())
    }
}

/// Programs without a store. Each gives its last line.
impl Draft<'_> {
    fn about_let(&mut self) -> Option<String> {
        self.define_number()?;
        for _ in 0..self.rng.u32(1..=2) {
            match self.rng.u32(..3) {
                0 => self.define_number()?,
                _ if self.dialect.has(Feature::Nary) => {
                    let (first, second) = (self.letter(), self.letter());
                    let (left, right) = (self.operand()?, self.difference()?);
                    self.define(
                        (first != second && left != first).then_some(first)?,
                        Role::Number,
                        &format!("{left}\n       {second} = {right}"),
                    );
                    self.scope.push(Known { name: second, role: Role::Number, is_used: false });
                }
                _ => {
                    let (name, rhs) = (self.letter(), self.inner_let(Self::difference)?);
                    self.define(name, Role::Number, &rhs);
                }
            }
        }
        let inner = if self.chance(25) { vec![self.inner_let(Self::difference)?] } else { vec![] };
        self.sum_up(inner, 2)
    }

    fn about_closures(&mut self) -> Option<String> {
        if self.chance(85) {
            self.define_number()?;
        }
        if self.chance(25) {
            self.define_number()?;
        }
        for _ in 0..self.rng.u32(1..=2) {
            self.define_closure()?;
        }
        if self.chance(70) {
            self.define_number()?;
        }
        let fewest = if self.chance(50) { 2 } else { 1 };
        self.sum_up(vec![], fewest)
    }

    fn define_closure(&mut self) -> Option<()> {
        let has = |draft: &Self, role| draft.scope.iter().any(|known| known.role == role);
        let rhs = match self.rng.u32(..6) {
            _ if has(self, Role::Maker) => format!("({} {})", self.name(Role::Maker, "")?, self.operand()?),
            0 | 1 if has(self, Role::Function) => self.procedure(|body| {
                Some(format!("({} {})", body.name(Role::Function, "")?, body.difference()?))
            })?,
            2 if has(self, Role::Function) => {
                let body = self.inner_let(|body| Some(format!("(p {})", body.name(Role::Number, "")?)))?;
                self.define("use", Role::User, &format!("proc (p) {body}"));
                return Some(());
            }
            3 => self.inner_let(|body| body.procedure(Self::difference))?,
            4 => {
                let maker = self.procedure(|body| body.procedure(Self::difference))?;
                self.define("make", Role::Maker, &maker);
                return Some(());
            }
            _ => self.procedure(Self::difference)?,
        };
        self.define_function(&rhs)
    }

    fn about_recursion(&mut self) -> Option<String> {
        if self.chance(75) {
            self.define_number()?;
        }
        let (name, param) =
            (pick(self.rng, &["f", "down", "go"]), pick(self.rng, &[self.letters[1], self.letters[2]]));
        let body = self.under(param, Role::Number, |body| {
            body.name(Role::Number, "");
            let base = body
                .chance(70)
                .then(|| body.name(Role::Number, param))
                .flatten()
                .map(String::from)
                .or_else(|| body.constant())?;
            let again = format!("({name} -({param}, 1))");
            let step = match body.rng.u32(..5) {
                0 => format!("-({}, {again})", body.operand()?),
                1 => {
                    body.inner_let(|inner| Some(format!("-({again}, {})", inner.name(Role::Number, "")?)))?
                }
                2 => format!("-({again}, {})", body.difference()?),
                _ => format!("-({again}, {})", body.name(Role::Number, "")?),
            };
            Some(format!("if zero?({param}) then {base}\n     else {step}"))
        })?;
        self.lines.push(format!("letrec {name}({param}) =\n     {body}"));
        self.scope.push(Known { name, role: Role::Recursive, is_used: false });
        if self.chance(60) {
            self.define_number()?;
        }
        self.sum_up(vec![], 1)
    }
}

/// Programs with a store.
impl Draft<'_> {
    /// `set a = -(a, 2)` or `set a = 7`
    fn assignment(&mut self) -> Option<String> {
        let all = self.visible(|known| known.role == Role::Number);
        let target = self.scope[(!all.is_empty()).then(|| pick(self.rng, &all))?].name;
        let other = self
            .chance(50)
            .then(|| self.name(Role::Number, target))
            .flatten()
            .map(String::from)
            .or_else(|| self.constant())?;
        Some(if self.chance(60) {
            format!("set {target} = -({target}, {other})")
        } else {
            format!("set {target} = {other}")
        })
    }

    /// `begin EFFECT; VALUE end`
    fn effect_then(&mut self, value: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        Some(format!("begin {}; {} end", self.assignment()?, value(self)?))
    }

    fn variable(&mut self) -> Option<String> {
        self.name(Role::Number, "").map(String::from)
    }

    /// A last line that has some effects, and then sums up.
    fn finish(&mut self, mut effects: Vec<String>) -> Option<String> {
        for role in [Role::Action, Role::Updater] {
            effects.extend(self.call(role));
        }
        let fewest = if self.dialect.has(Feature::MutablePairs) || self.chance(70) { 2 } else { 1 };
        let value = self.sum_up(vec![], fewest)?;
        Some(if effects.is_empty() {
            value
        } else {
            format!("begin {};\n         {value} end", effects.join(";\n         "))
        })
    }

    fn about_assignment(&mut self) -> Option<String> {
        self.define_number()?;
        for _ in 0..self.rng.u32(1..=2) {
            match self.rng.u32(..5) {
                0 | 1 => {
                    let original = self.variable()?;
                    self.define(self.unbound(&self.letters)?, Role::Number, &original);
                }
                2 => self.procedure(Self::difference).and_then(|rhs| self.define_function(&rhs))?,
                3 => self
                    .procedure(|body| body.effect_then(Self::variable))
                    .and_then(|rhs| self.define_function(&rhs))?,
                _ => {
                    let rhs = self.procedure(Self::assignment)?;
                    self.define(self.unbound(&["change"])?, Role::Action, &rhs);
                }
            }
        }
        let effects = if self.chance(75) { vec![self.assignment()?] } else { vec![] };
        self.finish(effects)
    }

    fn contents(&mut self) -> Option<String> {
        self.parts.reverse();
        let op = if self.dialect.has(Feature::References) { "deref" } else { self.parts[1] };
        Some(format!("{op}({})", self.name(Role::Mutable, "")?))
    }

    fn update(&mut self) -> Option<String> {
        let name = self.name(Role::Mutable, "")?;
        let value = if self.chance(50) {
            format!("-({}, {})", self.contents()?, self.constant()?)
        } else {
            self.constant()?
        };
        Some(match self.dialect.has(Feature::References) {
            true => format!("setref({name}, {value})"),
            false => format!("{} {name} = {value}", pick(self.rng, &["setleft", "setright"])),
        })
    }

    fn about_mutables(&mut self) -> Option<String> {
        let is_pair = self.dialect.has(Feature::MutablePairs);
        let names = if is_pair { ["p", "q", "r"] } else { ["r", "s", "t"] };
        for turn in 0..self.rng.u32(2..=3) {
            let name = self.unbound(&names)?;
            let (name, role, rhs) = match if turn == 0 { 0 } else { self.rng.u32(..5) } {
                0 if is_pair => {
                    (name, Role::Mutable, format!("newpair({}, {})", self.constant()?, self.constant()?))
                }
                0 => {
                    (name, Role::Mutable, format!("newref({})", self.contents().or_else(|| self.constant())?))
                }
                1 | 2 => (name, Role::Mutable, self.name(Role::Mutable, "")?.into()),
                _ => (
                    self.unbound(&["change"])?,
                    Role::Updater,
                    format!("proc ({name}) {}", self.under(name, Role::Mutable, Self::update)?),
                ),
            };
            self.define(name, role, &rhs);
        }
        let effects = if self.chance(70) { vec![self.update()?] } else { vec![] };
        self.finish(effects)
    }

    /// One operand is a variable, and the other depends on it.
    fn about_two_operands(&mut self) -> Option<String> {
        let [outer, first, second] = self.letters;
        let change = format!(
            "set {first} = -({first}, {})",
            if self.chance(50) { second.into() } else { self.constant()? }
        );
        let result = if self.chance(50) { second.into() } else { format!("-({second}, {first})") };
        self.define_function(&format!("proc ({first}) proc ({second})\n     begin {change}; {result} end"))?;
        let call = format!("(({} {outer}) {})", self.name(Role::Function, "")?, self.difference()?);
        self.sum_up(vec![call], 2)
    }

    fn about_passing(&mut self) -> Option<String> {
        self.define_number()?;
        if self.chance(35) {
            return self.about_two_operands();
        }
        let param = self.letters[2];
        let body = self.under(param, Role::Number, |body| match body.rng.u32(..4) {
            0 => body.name(Role::Number, "").map(|_| format!("-({param}, -(0, {param}))")),
            1 => body.effect_then(Self::variable),
            2 => body.effect_then(Self::difference),
            _ => body
                .variable()
                .and_then(|_| Some(format!("-(-({}, {param}), {param})", body.name(Role::Number, param)?))),
        })?;
        self.define_function(&format!("proc ({param}) {body}"))?;
        let operand = match self.rng.u32(..4) {
            0 | 1 => self.variable()?,
            2 => self.difference()?,
            _ => self.effect_then(Self::variable)?,
        };
        let call = format!("({} {operand})", self.name(Role::Function, "")?);
        let fewest = if self.chance(60) { 2 } else { 1 };
        self.sum_up(vec![call], fewest)
    }
}
