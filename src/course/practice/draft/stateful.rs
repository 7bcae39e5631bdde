//! Drafts about the store and the passing of operands. Each gives its last line.

use super::{Draft, Role, pick};
use crate::syntax::Feature;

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
        let fewest = if self.language.has(Feature::MutablePairs) || self.chance(70) { 2 } else { 1 };
        let value = self.sum_up(vec![], fewest)?;
        Some(if effects.is_empty() {
            value
        } else {
            format!("begin {};\n         {value} end", effects.join(";\n         "))
        })
    }

    pub(super) fn about_assignment(&mut self) -> Option<String> {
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

    pub(super) fn contents(&mut self) -> Option<String> {
        self.parts.reverse();
        let op = if self.language.has(Feature::References) { "deref" } else { self.parts[1] };
        Some(format!("{op}({})", self.name(Role::Mutable, "")?))
    }

    fn update(&mut self) -> Option<String> {
        let name = self.name(Role::Mutable, "")?;
        let value = if self.chance(50) {
            format!("-({}, {})", self.contents()?, self.constant()?)
        } else {
            self.constant()?
        };
        Some(match self.language.has(Feature::References) {
            true => format!("setref({name}, {value})"),
            false => format!("{} {name} = {value}", pick(self.rng, &["setleft", "setright"])),
        })
    }

    pub(super) fn about_mutables(&mut self) -> Option<String> {
        let is_pair = self.language.has(Feature::MutablePairs);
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

    pub(super) fn about_passing(&mut self) -> Option<String> {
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
