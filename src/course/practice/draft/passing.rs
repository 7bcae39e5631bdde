//! Recipes about the ways to pass an operand.

use super::{Draft, NameRole, pick};

impl Draft {
    /// A last line that calls `f` with each operand in turn, and then looks at the variables.
    fn conclude_with_call(&mut self, operands: &[&str]) -> Option<String> {
        let rator = String::from(self.name(NameRole::Function, "")?);
        let call = operands.iter().fold(rator, |rator, rand| format!("({rator} {rand})"));
        self.grow()?;
        let fewest = if self.chance(80) { 2 } else { 1 };
        self.sum_up(vec![call], fewest)
    }

    /// A procedure assigns to its parameter, and is given a variable.
    pub fn changed_parameter(&mut self) -> Option<String> {
        let [outer, _, param] = self.letters;
        self.define_number()?;
        let change = self.under(param, NameRole::Number, |body| body.assignment_to(param))?;
        if self.chance(35) {
            self.lines.push(format!("let change = proc ({param}) {change}"));
            return self.finish(vec![format!("(change {outer})")]);
        }
        let result = if self.chance(60) { Self::variable } else { Self::difference };
        let result = self.under(param, NameRole::Number, result)?;
        self.define_function(&format!("proc ({param}) begin {change}; {result} end"))?;
        self.conclude_with_call(&[outer])
    }

    /// The book's `swap`, of section 4.5.1. An operand that is no variable has nothing to give back.
    pub fn swap(&mut self) -> Option<String> {
        let [first, second, _] = self.letters;
        let one = self.constant()?;
        self.define(first, NameRole::Number, &one);
        let other = if self.chance(30) { self.difference() } else { self.constant() }?;
        self.define(second, NameRole::Number, &other);
        let [p, q] = pick(&mut self.rng, &[["p", "q"], ["q", "p"]]);
        // A student who has met it before may get one that forgets its `t`.
        let body = match self.growth > 0 && self.chance(40) {
            true => format!("begin set {p} = {q}; set {q} = {p} end"),
            false => format!("let t = {p} in begin set {p} = {q}; set {q} = t end"),
        };
        self.lines.push(format!("let swap = proc (p) proc (q)\n     {body}"));
        let (left, right) = match self.rng.u32(..6) {
            0 => (first.into(), format!("-({second}, {})", self.constant()?)),
            1 => (format!("-({first}, {})", self.constant()?), second.into()),
            _ => (first.into(), second.into()),
        };
        let mut effects = vec![format!("((swap {left}) {right})")];
        if self.growth > 0 && self.chance(50) {
            self.growth -= 1;
            let place = self.rng.u32(..2) as usize;
            effects.insert(place, self.assignment()?);
        }
        self.finish(effects)
    }

    /// An operand changes a variable, and its parameter is used twice.
    pub fn operand_with_effect(&mut self) -> Option<String> {
        let [outer, _, param] = self.letters;
        self.define_number()?;
        let body = match self.rng.u32(..5) {
            0 => format!("-({param}, {param})"),
            1 => format!("-({param}, -({}, {param}))", self.operand()?),
            2 => format!("-(-({outer}, {param}), {param})"),
            3 => format!("-(-({param}, {outer}), {param})"),
            _ => format!("let t = {param} in -({param}, t)"),
        };
        self.define_function(&format!("proc ({param}) {body}"))?;
        let result = if self.chance(70) { Self::variable } else { Self::difference };
        let operand = format!("begin set {outer} = -({outer}, {}); {} end", self.constant()?, result(self)?);
        self.conclude_with_call(&[&operand])
    }

    /// Only the branch that is not taken uses the parameter.
    pub fn unneeded_operand(&mut self) -> Option<String> {
        let [outer, _, param] = self.letters;
        let number = self.constant()?;
        self.define(outer, NameRole::Number, &number);
        let (taken, other) =
            (self.term()?, if self.chance(50) { param.into() } else { format!("-({param}, {outer})") });
        self.define_function(&format!(
            "proc ({param})\n     if zero?(-({outer}, {number})) then {taken} else {other}"
        ))?;
        let result = if self.chance(60) { Self::variable } else { Self::difference };
        let operand = format!("begin {}; {} end", self.assignment_to(outer)?, result(self)?);
        self.conclude_with_call(&[&operand])
    }

    /// `let f = proc (b) proc (c) begin set b = …; … end`
    fn define_changer_of_first(&mut self) -> Option<()> {
        let [_, first, second] = self.letters;
        let amount = if self.chance(50) { second.into() } else { self.constant()? };
        let change = if self.chance(75) { format!("-({first}, {amount})") } else { self.constant()? };
        let result = if self.chance(50) { second.into() } else { format!("-({second}, {first})") };
        self.define_function(&format!(
            "proc ({first}) proc ({second})\n     begin set {first} = {change}; {result} end"
        ))
    }

    /// One variable is both operands.
    pub fn aliases(&mut self) -> Option<String> {
        self.define_number()?;
        self.define_changer_of_first()?;
        self.conclude_with_call(&[self.letters[0]; 2])
    }

    /// One operand is a variable, and the other depends on it.
    pub fn two_operands(&mut self) -> Option<String> {
        self.define_number()?;
        self.define_changer_of_first()?;
        let second = self.difference()?;
        self.conclude_with_call(&[self.letters[0], &second])
    }
}
