//! Drafts about `let`, closures and recursion. Each gives its last line.

use super::{Draft, Known, Role, pick};
use crate::syntax::Feature;

impl Draft<'_> {
    pub(super) fn about_let(&mut self) -> Option<String> {
        self.define_number()?;
        for _ in 0..self.rng.u32(1..=2) {
            match self.rng.u32(..3) {
                0 => self.define_number()?,
                _ if self.language.has(Feature::Nary) => {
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

    pub(super) fn about_closures(&mut self) -> Option<String> {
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

    pub(super) fn about_recursion(&mut self) -> Option<String> {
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
