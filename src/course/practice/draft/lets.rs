//! Recipes about `let` and `if`.

use super::{DeclaredName, Draft, NameRole};

impl Draft {
    /// `let a = 5 in let b = 3 in -(a, b)`
    pub fn chain(&mut self) -> Option<String> {
        self.define_number()?;
        self.define_number()?;
        self.perhaps_define_number(50)?;
        self.conclude(2)
    }

    /// `let a = 5 in -(let a = 3 in a, a)`
    pub fn inner_scope(&mut self) -> Option<String> {
        self.define_number()?;
        self.grow()?;
        let body = if self.chance(40) { Self::variable } else { Self::difference };
        let inner = self.inner_let(body)?;
        // It opens a round, so it has at most one subtraction inside the outer one.
        let has_a_difference = inner.contains('-');
        let outer = if !has_a_difference && self.chance(35) { self.difference() } else { self.variable() }?;
        (inner.matches('-').count() < 2).then(|| format!("-({inner}, {outer})"))
    }

    /// `let b = let a = 3 in BODY`
    fn define_by_let(&mut self, body: impl FnOnce(&mut Self) -> Option<String>) -> Option<()> {
        let (name, rhs) = (self.letters[if self.chance(70) { 1 } else { 2 }], self.inner_let(body)?);
        self.define(name, NameRole::Number, &rhs);
        Some(())
    }

    pub fn nested_let(&mut self) -> Option<String> {
        self.define_number()?;
        self.define_by_let(Self::difference)?;
        let terms = if self.chance(30) { 3 } else { 2 };
        self.conclude(terms)
    }

    pub fn choice(&mut self) -> Option<String> {
        self.define_number()?;
        self.define_by_let(Self::difference)?;
        self.grow()?;
        self.conditional()
    }

    /// `let a = -(a, 3)`, where the right-hand side has the older `a`.
    pub fn rebinding(&mut self) -> Option<String> {
        self.define_number()?;
        self.perhaps_define_number(40)?;
        let (name, rhs) = (self.any_variable()?, self.difference()?);
        self.define(name, NameRole::Number, &rhs);
        self.define_by_let(Self::difference)?;
        self.conclude(2)
    }

    pub fn deep_lets(&mut self) -> Option<String> {
        self.define_number()?;
        self.perhaps_define_number(40)?;
        self.define_by_let(|body| {
            Some(format!("-({}, {})", body.inner_let(Self::difference)?, body.variable()?))
        })?;
        self.grow()?;
        let inner = if self.chance(40) { vec![self.inner_let(Self::difference)?] } else { vec![] };
        self.sum_up(inner, 2)
    }

    pub fn several_names(&mut self) -> Option<String> {
        self.define_number()?;
        self.perhaps_define_number(50)?;
        let (first, second) = (self.any_variable()?, self.letter());
        let (left, right) = (self.term()?, if self.chance(30) { first.into() } else { self.difference()? });
        if first == second || left == first || right == second {
            return None;
        }
        self.define(first, NameRole::Number, &format!("{left}\n       {second} = {right}"));
        self.scope.push(DeclaredName { name: second, role: NameRole::Number, is_used: false });
        self.conclude(2)
    }
}
