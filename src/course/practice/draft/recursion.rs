//! Recipes about procedures that count down to 0.

use super::{DeclaredName, Draft, NameRole, pick};
use crate::syntax::Feature;

/// `head` and `body` on one line, or on two if that would be wide.
fn folded(head: &str, body: &str) -> String {
    if head.len() + body.len() < 58 { format!("{head} {body}") } else { format!("{head}\n     {body}") }
}

impl Draft {
    fn counter_name(&mut self) -> &'static str {
        pick(&mut self.rng, &[self.letters[1], self.letters[2]])
    }

    /// `if zero?(n) then 3 else -((f -(n, 1)), n)`, where `callee` is the `f`.
    fn counting_down(&mut self, param: &'static str, callee: &str) -> Option<String> {
        self.under(param, NameRole::Number, |body| {
            body.variable();
            let outer = body.chance(60).then(|| body.name(NameRole::Number, param)).flatten();
            let base = outer.map(String::from).or_else(|| body.constant())?;
            let again = format!("({callee} -({param}, 1))");
            let step = match body.rng.u32(..6) {
                0..=2 if body.has(NameRole::Function) => {
                    format!("-({again}, ({} {param}))", body.name(NameRole::Function, "")?)
                }
                _ if body.has(NameRole::Function) => {
                    format!("({} {again})", body.name(NameRole::Function, "")?)
                }
                0 => format!("-({}, {again})", body.term()?),
                1 if !body.lines.is_empty() => {
                    body.inner_let(|inner| Some(format!("-({again}, {})", inner.variable()?)))?
                }
                1 => format!("-(-({again}, {param}), {})", body.constant()?),
                2 => format!("-({again}, {})", body.difference()?),
                _ => format!("-({again}, {})", body.variable()?),
            };
            Some(format!("if zero?({param}) then {base} else {step}"))
        })
    }

    fn define_recursive(&mut self, name: &'static str, procedures: &str) {
        self.lines.push(format!("letrec {procedures}"));
        self.scope.push(DeclaredName { name, role: NameRole::Recursive, is_used: false });
    }

    fn define_countdown(&mut self) -> Option<()> {
        let (name, param) = (pick(&mut self.rng, &["down", "go"]), self.counter_name());
        let body = self.counting_down(param, name)?;
        self.define_recursive(name, &folded(&format!("{name}({param}) ="), &body));
        Some(())
    }

    pub fn countdown(&mut self) -> Option<String> {
        self.define_countdown()?;
        self.conclude(1)
    }

    pub fn recursion_among_names(&mut self) -> Option<String> {
        self.define_number()?;
        self.define_countdown()?;
        self.perhaps_define_number(60)?;
        self.conclude(1)
    }

    pub fn recursion_with_helper(&mut self) -> Option<String> {
        self.define_number()?;
        self.define_plain()?;
        self.define_countdown()?;
        self.perhaps_define_number(50)?;
        self.conclude(1)
    }

    /// The `f` in the second `f` is the first.
    pub fn not_recursive(&mut self) -> Option<String> {
        self.perhaps_define_number(25)?;
        let (first, param) = (self.procedure(Self::difference)?, self.counter_name());
        self.lines.push(format!("let f = {first}"));
        let body = self.counting_down(param, "f")?;
        self.define("f", NameRole::Recursive, &folded(&format!("proc ({param})"), &body));
        self.conclude(1)
    }

    /// A loop that carries its result along. Without `multi`, it takes its two operands one at a time.
    pub fn accumulator(&mut self) -> Option<String> {
        let (param, is_nary) = (self.counter_name(), self.language.has(Feature::Nary));
        let call = |count: &str, total: &str| match is_nary {
            true => format!("(loop {count} {total})"),
            false => format!("((loop {count}) {total})"),
        };
        self.perhaps_define_number(if is_nary { 100 } else { 40 })?;
        let (base, change) = self.under(param, NameRole::Number, |body| {
            let base = if body.chance(30) {
                format!("-(acc, {})", body.name(NameRole::Number, param)?)
            } else {
                "acc".into()
            };
            Some((base, if body.chance(30) { body.difference() } else { body.variable() }?))
        })?;
        let total = if self.chance(75) { format!("-(acc, {change})") } else { format!("-({change}, acc)") };
        let head = if is_nary { format!("({param}, acc) =") } else { format!("({param}) = proc (acc)") };
        let again = call(&format!("-({param}, 1)"), &total);
        self.lines.push(format!("letrec loop{head}\n     if zero?({param}) then {base} else {again}"));
        if self.has(NameRole::Number) {
            self.perhaps_define_number(80)?;
        }
        self.grow()?;
        let first = call(pick(&mut self.rng, &["2", "3"]), &self.operand()?);
        self.sum_up(vec![first], 1)
    }

    pub fn mutual_recursion(&mut self) -> Option<String> {
        self.perhaps_define_number(40)?;
        let (param, has_number) = (self.counter_name(), self.has(NameRole::Number));
        let [ping, pong] = ["pong", "ping"].map(|other| match self.chance(35) {
            true => Some(format!("if zero?({param}) then {} else ({other} -({param}, 1))", self.operand()?)),
            false => self.counting_down(param, other),
        });
        let indent = if has_number { "          " } else { "       " };
        self.define_recursive(
            "ping",
            &format!("ping({param}) = {}\n{indent}pong({param}) = {}", ping?, pong?),
        );
        if has_number {
            self.perhaps_define_number(60)?;
        }
        self.conclude(1)
    }

    /// The trick of the book's exercise 3.23.
    pub fn self_application(&mut self) -> Option<String> {
        self.perhaps_define_number(40)?;
        let param = self.counter_name();
        let body = self.counting_down(param, "(self self)")?;
        self.lines.push(format!("let make = proc (self) proc ({param})\n     {body}"));
        if self.chance(50) {
            self.define("go", NameRole::Recursive, "(make make)");
            return self.conclude(1);
        }
        self.grow()?;
        self.sum_up(vec!["((make make) 2)".into()], 1)
    }
}
