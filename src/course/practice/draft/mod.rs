//! Drafting a program as a teacher would: one definition a line, each made of the names before it,
//! and a last line that uses what is left. Numbers have few names, so that some are shadowed.

mod closures;
mod exceptions;
mod lets;
mod passing;
mod recursion;
mod state;
mod types;

use fastrand::Rng;

use crate::syntax::Language;

/// Writes a draft's definitions, and gives its last line.
pub type Recipe = fn(&mut Draft) -> Option<String>;

/// What a name stands for.
#[derive(Clone, Copy, PartialEq)]
enum NameRole {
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

struct DeclaredName {
    name: &'static str,
    role: NameRole,
    is_used: bool,
}

pub struct Draft {
    rng: Rng,
    language: Language,
    /// How many definitions it has beyond those that its idea needs.
    growth: usize,
    letters: [&'static str; 3],
    scope: Vec<DeclaredName>,
    /// The constants that have not been used yet, and those that have.
    numbers: Vec<u32>,
    used_numbers: Vec<u32>,
    lines: Vec<String>,
    /// The parts of a pair are read in turn, so that both matter.
    parts: [&'static str; 2],
}

/// One of some choices. The generator is asked for a `u32`, which is the same on every platform.
pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.u32(..choices.len() as u32) as usize]
}

/// A draft may come to nothing, and most are not worth asking about.
pub fn program(
    rng: &mut Rng,
    recipe: Recipe,
    language: Language,
    growth: usize,
    has_free_names: bool,
) -> Option<String> {
    let letters = pick(rng, &[["a", "b", "c"], ["n", "m", "k"], ["y", "z", "w"]]);
    let mut draft = Draft {
        rng: Rng::with_seed(rng.u64(..)),
        language,
        growth,
        letters,
        scope: vec![],
        numbers: vec![2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20],
        used_numbers: vec![],
        lines: vec![],
        parts: ["left", "right"],
    };
    if has_free_names {
        draft.scope.extend(letters.map(|name| DeclaredName { name, role: NameRole::Number, is_used: true }));
    }
    let body = recipe(&mut draft)?;
    draft.lines.push(body);
    Some(draft.lines.join("\nin "))
}

/// Names and numbers.
impl Draft {
    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn constant(&mut self) -> Option<String> {
        let index = self.rng.u32(..self.numbers.len().max(1) as u32) as usize;
        let number = (index < self.numbers.len()).then(|| self.numbers.remove(index))?;
        self.used_numbers.push(number);
        Some(number.to_string())
    }

    /// A name to declare for a number.
    fn letter(&mut self) -> &'static str {
        let [first, second, third] = self.letters;
        pick(&mut self.rng, &[first, first, first, second, second, third])
    }

    fn unbound(&self, names: &[&'static str]) -> Option<&'static str> {
        names.iter().copied().find(|&name| self.scope.iter().all(|known| known.name != name))
    }

    fn visible(&self, wanted: impl Fn(&DeclaredName) -> bool) -> Vec<usize> {
        let is_visible =
            |index: usize| self.scope[index + 1..].iter().all(|later| later.name != self.scope[index].name);
        (0..self.scope.len()).filter(|&index| wanted(&self.scope[index]) && is_visible(index)).collect()
    }

    /// Uses a name other than `not`, and by preference one that has had no use.
    fn name(&mut self, role: NameRole, not: &str) -> Option<&'static str> {
        let all = self.visible(|known| known.role == role && known.name != not);
        let unused = all.iter().copied().rfind(|&index| !self.scope[index].is_used);
        let index = unused.or_else(|| (!all.is_empty()).then(|| pick(&mut self.rng, &all)))?;
        self.scope[index].is_used = true;
        Some(self.scope[index].name)
    }

    fn variable(&mut self) -> Option<String> {
        self.name(NameRole::Number, "").map(String::from)
    }

    /// Any name for a number. It does not count as a use.
    fn any_variable(&mut self) -> Option<&'static str> {
        let all = self.visible(|known| known.role == NameRole::Number);
        Some(self.scope[(!all.is_empty()).then(|| pick(&mut self.rng, &all))?].name)
    }

    fn has(&self, role: NameRole) -> bool {
        self.scope.iter().any(|known| known.role == role)
    }

    fn under<T>(
        &mut self,
        name: &'static str,
        role: NameRole,
        make: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        self.scope.push(DeclaredName { name, role, is_used: false });
        let made = make(self);
        self.scope.pop();
        made
    }

    fn define(&mut self, name: &'static str, role: NameRole, rhs: &str) {
        self.lines.push(format!("let {name} = {rhs}"));
        self.scope.push(DeclaredName { name, role, is_used: false });
    }
}

/// Expressions.
impl Draft {
    fn operand(&mut self) -> Option<String> {
        let has_unused = !self.visible(|known| known.role == NameRole::Number && !known.is_used).is_empty();
        let name =
            self.chance(if has_unused { 60 } else { 25 }).then(|| self.name(NameRole::Number, "")).flatten();
        name.map(String::from).or_else(|| self.constant())
    }

    /// `-(a, b)` or `-(a, 3)`
    fn difference(&mut self) -> Option<String> {
        let first = self.name(NameRole::Number, "")?;
        let second = self.chance(85).then(|| self.name(NameRole::Number, first)).flatten();
        let second = second.map(String::from).or_else(|| self.constant())?;
        Some(if self.chance(70) { format!("-({first}, {second})") } else { format!("-({second}, {first})") })
    }

    /// A name, a constant or a difference.
    fn term(&mut self) -> Option<String> {
        if self.chance(35) { self.difference() } else { self.operand() }
    }

    /// `if zero?(-(a, 3)) then 5 else b`. The 3 has been used before, so the test may well hold.
    fn conditional(&mut self) -> Option<String> {
        let tested = self.any_variable()?;
        let number = (!self.used_numbers.is_empty()).then(|| pick(&mut self.rng, &self.used_numbers))?;
        let other = self.chance(25).then(|| self.name(NameRole::Number, tested)).flatten();
        let other = other.map_or(number.to_string(), String::from);
        Some(format!("if zero?(-({tested}, {other})) then {} else {}", self.term()?, self.term()?))
    }

    fn call(&mut self, role: NameRole) -> Option<String> {
        let name = self.name(role, "")?;
        Some(match role {
            NameRole::Maker => format!("(({name} {}) {})", self.operand()?, self.operand()?),
            NameRole::User => format!("({name} {})", self.name(NameRole::Function, "")?),
            NameRole::Recursive => format!("({name} {})", pick(&mut self.rng, &[2, 3])),
            NameRole::Updater => format!("({name} {})", self.name(NameRole::Mutable, "")?),
            _ => format!("({name} {})", self.operand()?),
        })
    }

    /// `let a = 3 in BODY`, inside a line.
    fn inner_let(&mut self, body: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        let (name, rhs) =
            (self.letter(), if self.chance(25) { self.difference()? } else { self.constant()? });
        Some(format!("let {name} = {rhs} in {}", self.under(name, NameRole::Number, body)?))
    }

    /// `proc (a) BODY`
    fn procedure(&mut self, body: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        let param = pick(&mut self.rng, &self.letters.clone());
        Some(format!("proc ({param}) {}", self.under(param, NameRole::Number, body)?))
    }

    /// A difference of one term for each name that has had no use, and at least `fewest`.
    fn sum_up(&mut self, mut terms: Vec<String>, fewest: usize) -> Option<String> {
        for role in [
            NameRole::User,
            NameRole::Maker,
            NameRole::Recursive,
            NameRole::Function,
            NameRole::Mutable,
            NameRole::Number,
        ] {
            while !self.visible(|known| known.role == role && !known.is_used).is_empty() {
                terms.push(match role {
                    NameRole::Number => self.name(role, "")?.into(),
                    NameRole::Mutable => self.contents()?,
                    _ => self.call(role)?,
                });
            }
        }
        while terms.len() < fewest {
            let last = terms.last().cloned().unwrap_or_default();
            terms.push(
                self.name(NameRole::Number, &last)
                    .map(String::from)
                    .or_else(|| self.contents().filter(|term| *term != last))?,
            );
        }
        if self.chance(20) {
            terms.reverse();
        }
        let cancels_out = terms.len() == 3 && terms[0] == terms[2];
        (terms.len() <= 3 && !cancels_out)
            .then(|| terms.into_iter().reduce(|left, right| format!("-({left}, {right})")))?
    }
}

/// Lines.
impl Draft {
    /// A last line that uses all that is left.
    fn conclude(&mut self, fewest: usize) -> Option<String> {
        let fewest = if self.growth > 0 { fewest.max(2) } else { fewest };
        self.grow()?;
        self.sum_up(vec![], fewest)
    }

    fn one_or_two(&mut self) -> usize {
        if self.chance(50) { 1 } else { 2 }
    }

    /// Adds the definitions that make a later question longer than an early one.
    fn grow(&mut self) -> Option<()> {
        for _ in 0..std::mem::take(&mut self.growth) {
            let rhs = match self.rng.u32(..6) {
                0..=2 if self.has(NameRole::Mutable) => self.contents(),
                0..=1 if self.has(NameRole::Function) => self.call(NameRole::Function),
                2 => self.inner_let(Self::difference),
                3 => self.constant(),
                _ => self.difference().or_else(|| self.constant()),
            }?;
            let name = self.letter();
            self.define(name, NameRole::Number, &rhs);
        }
        Some(())
    }

    fn perhaps_define_number(&mut self, percent: u32) -> Option<()> {
        if self.chance(percent) { self.define_number() } else { Some(()) }
    }

    fn define_number(&mut self) -> Option<()> {
        let name = if self.lines.is_empty() { self.letters[0] } else { self.letter() };
        let rhs = if self.chance(25) { self.difference() } else { None }.or_else(|| self.constant())?;
        self.define(name, NameRole::Number, &rhs);
        Some(())
    }

    fn define_function(&mut self, rhs: &str) -> Option<()> {
        self.define(self.unbound(&["f", "g", "h"])?, NameRole::Function, rhs);
        Some(())
    }
}
