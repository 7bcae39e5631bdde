//! Drafting a program as a teacher would: one definition a line, each made of the names before it,
//! and a last line that uses what is left. Numbers have few names, so that some are shadowed.

mod pure;
mod stateful;

use fastrand::Rng;

use super::topic::Topic;
use crate::syntax::{Dialect, Language};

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
    language: Language,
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
pub fn program(rng: &mut Rng, topic: Topic, language: Language, has_free_names: bool) -> Option<String> {
    let letters = pick(rng, &[["a", "b", "c"], ["n", "m", "k"], ["y", "z", "w"]]);
    let numbers = vec![2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20];
    let mut draft =
        Draft { rng, language, letters, scope: vec![], numbers, lines: vec![], parts: ["left", "right"] };
    if has_free_names {
        draft.scope.extend(letters.map(|name| Known { name, role: Role::Number, is_used: true }));
    }
    let body = match topic {
        Topic::Let => draft.about_let(),
        Topic::Closures | Topic::Scope | Topic::Addresses => draft.about_closures(),
        Topic::Recursion => draft.about_recursion(),
        Topic::State if language.dialect == Dialect::ImplicitRefs => draft.about_assignment(),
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
