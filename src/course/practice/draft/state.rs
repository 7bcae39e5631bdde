//! Recipes about the store: references, assignment and pairs.

use super::{Draft, NameRole, pick};
use crate::syntax::Feature;

/// Assignment.
impl Draft {
    /// `set a = -(a, 2)` or `set a = 7`
    pub(super) fn assignment_to(&mut self, target: &str) -> Option<String> {
        let other = self.chance(50).then(|| self.name(NameRole::Number, target)).flatten();
        let other = other.map(String::from).or_else(|| self.constant())?;
        Some(match self.chance(60) {
            true => format!("set {target} = -({target}, {other})"),
            false => format!("set {target} = {other}"),
        })
    }

    pub(super) fn assignment(&mut self) -> Option<String> {
        self.any_variable().and_then(|target| self.assignment_to(target))
    }

    /// `begin EFFECT; VALUE end`
    pub(super) fn effect_then(&mut self, value: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        Some(format!("begin {}; {} end", self.assignment()?, value(self)?))
    }

    /// A last line that has some effects, and then sums up.
    pub(super) fn finish(&mut self, mut effects: Vec<String>) -> Option<String> {
        for role in [NameRole::Action, NameRole::Updater] {
            effects.extend(self.call(role));
        }
        let fewest = if self.language.has(Feature::MutablePairs) { 2 } else { self.one_or_two() };
        let value = self.conclude(fewest)?;
        Some(if effects.is_empty() { value } else { block(&effects, &value) })
    }

    /// A copy of a variable, or a procedure that reads or changes one.
    fn define_dependant(&mut self) -> Option<()> {
        match self.rng.u32(..5) {
            0 | 1 => {
                let original = self.variable()?;
                self.define(self.unbound(&self.letters)?, NameRole::Number, &original);
            }
            2 => self.define_plain()?,
            3 => self
                .procedure(|body| body.effect_then(Self::variable))
                .and_then(|rhs| self.define_function(&rhs))?,
            _ => {
                let rhs = self.procedure(Self::assignment)?;
                self.define(self.unbound(&["change"])?, NameRole::Action, &rhs);
            }
        }
        Some(())
    }

    pub fn one_assignment(&mut self) -> Option<String> {
        self.define_number()?;
        self.define_dependant()?;
        let effects = if self.chance(75) { vec![self.assignment()?] } else { vec![] };
        self.finish(effects)
    }

    pub fn several_assignments(&mut self) -> Option<String> {
        self.define_number()?;
        self.define_dependant()?;
        self.define_dependant()?;
        let effect = self.assignment()?;
        self.finish(vec![effect])
    }

    pub fn choice_after_assignment(&mut self) -> Option<String> {
        self.define_number()?;
        let original = self.variable()?;
        self.define(self.letters[1], NameRole::Number, &original);
        self.grow()?;
        Some(block(&[self.assignment()?], &self.conditional()?))
    }
}

/// A `begin` with a line for each of its parts.
fn block(effects: &[String], value: &str) -> String {
    format!("begin {};\n         {value} end", effects.join(";\n         "))
}

/// References and pairs.
impl Draft {
    pub(super) fn contents(&mut self) -> Option<String> {
        self.parts.reverse();
        let op = if self.language.has(Feature::References) { "deref" } else { self.parts[1] };
        Some(format!("{op}({})", self.name(NameRole::Mutable, "")?))
    }

    fn update(&mut self) -> Option<String> {
        let name = self.name(NameRole::Mutable, "")?;
        let value = match self.chance(50) {
            true => format!("-({}, {})", self.contents()?, self.constant()?),
            false => self.constant()?,
        };
        Some(match self.language.has(Feature::References) {
            true => format!("setref({name}, {value})"),
            false => format!("{} {name} = {value}", pick(&mut self.rng, &["setleft", "setright"])),
        })
    }

    fn mutable_name(&self) -> Option<&'static str> {
        self.unbound(if self.language.has(Feature::References) { &["r", "s", "t"] } else { &["p", "q", "r"] })
    }

    fn define_mutable(&mut self) -> Option<()> {
        let rhs = match self.language.has(Feature::References) {
            true => format!("newref({})", self.contents().or_else(|| self.constant())?),
            false => format!("newpair({}, {})", self.constant()?, self.constant()?),
        };
        self.define(self.mutable_name()?, NameRole::Mutable, &rhs);
        Some(())
    }

    fn define_alias(&mut self) -> Option<()> {
        let original = self.name(NameRole::Mutable, "")?;
        self.define(self.mutable_name()?, NameRole::Mutable, original);
        Some(())
    }

    pub fn two_names(&mut self) -> Option<String> {
        self.define_mutable()?;
        self.define_alias()?;
        let effect = self.update()?;
        self.finish(vec![effect])
    }

    pub fn several_mutables(&mut self) -> Option<String> {
        self.define_mutable()?;
        match self.rng.u32(..3) {
            0 => self.define_mutable()?,
            1 => self.define_alias()?,
            _ => {}
        }
        let param = self.mutable_name()?;
        let body = self.under(param, NameRole::Mutable, Self::update)?;
        self.define("change", NameRole::Updater, &format!("proc ({param}) {body}"));
        let effects = if self.chance(50) { vec![self.update()?] } else { vec![] };
        self.finish(effects)
    }

    pub fn reference_to_reference(&mut self) -> Option<String> {
        self.define_mutable()?;
        let inner = self.name(NameRole::Mutable, "")?;
        self.lines.push(format!("let box = newref({inner})"));
        self.define(self.mutable_name()?, NameRole::Mutable, "deref(box)");
        let mut effects = vec![self.update()?];
        if self.chance(50) {
            effects.push(format!("setref(deref(box), -({}, {}))", self.contents()?, self.constant()?));
        }
        self.finish(effects)
    }
}

/// Hidden state, as in the book's sections 4.2 and 4.3.
impl Draft {
    /// A procedure that counts down in `count`: a variable, or a name for a reference.
    fn counting_in(&mut self, count: &str) -> String {
        let (step, has_references) = (self.letters[2], self.language.has(Feature::References));
        let now = if has_references { format!("deref({count})") } else { count.into() };
        let next = if self.chance(75) { format!("-({now}, {step})") } else { format!("-({step}, {now})") };
        let effect =
            if has_references { format!("setref({count}, {next})") } else { format!("set {count} = {next}") };
        let result = if self.chance(75) { now } else { format!("-({now}, {step})") };
        format!("proc ({step})\n     begin {effect}; {result} end")
    }

    /// The count has a namesake outside, which the counter leaves alone.
    pub fn counter(&mut self) -> Option<String> {
        let (count, start) = if self.language.has(Feature::References) {
            self.define_mutable()?;
            ("r", format!("newref({})", self.constant()?))
        } else {
            self.define_number()?;
            (self.letters[0], self.term()?)
        };
        let counter = self.counting_in(count);
        self.define("next", NameRole::Function, &format!("let {count} = {start} in {counter}"));
        self.grow()?;
        let calls = [self.call(NameRole::Function)?, self.call(NameRole::Function)?];
        match self.rng.u32(..3) {
            0 => self.sum_up(calls.into(), 2),
            1 => Some(block(&calls[..1], &self.sum_up(calls[1..].into(), 2)?)),
            _ => {
                self.define(self.letters[1], NameRole::Number, &calls[0]);
                self.sum_up(calls[1..].into(), 2)
            }
        }
    }

    pub fn two_counters(&mut self) -> Option<String> {
        let start = self.letters[0];
        let counter = match self.language.has(Feature::References) {
            true => format!("let r = newref({start}) in {}", self.counting_in("r")),
            false => self.counting_in(start),
        };
        self.lines.push(format!("let make = proc ({start}) {counter}"));
        for _ in 0..2 {
            self.constant().and_then(|start| self.define_function(&format!("(make {start})")))?;
        }
        let effect = format!("({} {})", pick(&mut self.rng, &["f", "g"]), self.constant()?);
        self.finish(vec![effect])
    }
}
