//! Recipes about procedures and the bindings that they see.

use super::{Draft, NameRole};

impl Draft {
    /// A number or two, some procedures, and most often a number that hides the first from later lines.
    fn among_numbers(&mut self, procedures: impl FnOnce(&mut Self) -> Option<()>) -> Option<String> {
        self.define_number()?;
        self.perhaps_define_number(25)?;
        procedures(self)?;
        self.perhaps_define_number(70)?;
        let fewest = self.one_or_two();
        self.conclude(fewest)
    }

    /// A difference, which may have a `let` of its own.
    fn body(&mut self) -> Option<String> {
        if self.chance(70) {
            return self.difference();
        }
        self.inner_let(|body| Some(format!("-({}, {})", body.difference()?, body.variable()?)))
    }

    /// `let f = proc (b) -(b, a)`
    pub(super) fn define_plain(&mut self) -> Option<()> {
        self.procedure(Self::difference).and_then(|rhs| self.define_function(&rhs))
    }

    /// `let g = proc (a) (f -(a, 2))`
    fn define_caller(&mut self) -> Option<()> {
        let rhs = self.procedure(|body| match body.rng.u32(..3) {
            0 => Some(format!("-({}, {})", body.call(NameRole::Function)?, body.variable()?)),
            _ => Some(format!("({} {})", body.name(NameRole::Function, "")?, body.difference()?)),
        })?;
        self.define_function(&rhs)
    }

    /// `let f = let a = 3 in proc (b) -(b, a)`
    fn define_private(&mut self) -> Option<()> {
        self.inner_let(|body| body.procedure(Self::body)).and_then(|rhs| self.define_function(&rhs))
    }

    /// `let make = proc (a) proc (b) -(a, b)`, and perhaps some procedures that it makes.
    fn define_maker(&mut self) -> Option<()> {
        let maker = self.procedure(|body| body.procedure(Self::body))?;
        self.define(self.unbound(&["make"])?, NameRole::Maker, &maker);
        for _ in 0..self.rng.u32(..=2) {
            let rhs = format!("({} {})", self.name(NameRole::Maker, "")?, self.operand()?);
            self.define_function(&rhs)?;
        }
        Some(())
    }

    /// A procedure that calls its operand, once or twice.
    fn define_user(&mut self) -> Option<()> {
        let (name, body) = match self.chance(50) {
            true => ("use", self.inner_let(|body| Some(format!("(p {})", body.variable()?)))?),
            false => ("twice", self.inner_let(|body| Some(format!("(p (p {}))", body.variable()?)))?),
        };
        self.define(name, NameRole::User, &format!("proc (p) {body}"));
        Some(())
    }

    /// `let a = 3 in let f = proc (b) -(b, a) in let a = 5 in (f 7)`
    pub fn plainest_closure(&mut self) -> Option<String> {
        self.define_number()?;
        self.define_plain()?;
        self.define_number()?;
        let fewest = self.one_or_two();
        self.conclude(fewest)
    }

    pub fn one_procedure(&mut self) -> Option<String> {
        self.among_numbers(|draft| draft.procedure(Self::body).and_then(|rhs| draft.define_function(&rhs)))
    }

    pub fn two_procedures(&mut self) -> Option<String> {
        self.among_numbers(|draft| draft.define_plain().and_then(|()| draft.define_caller()))
    }

    pub fn private_name(&mut self) -> Option<String> {
        self.among_numbers(Self::define_private)
    }

    pub fn choosing_procedure(&mut self) -> Option<String> {
        self.among_numbers(|draft| {
            draft.procedure(Self::conditional).and_then(|rhs| draft.define_function(&rhs))
        })
    }

    pub fn currying(&mut self) -> Option<String> {
        self.among_numbers(Self::define_maker)
    }

    pub fn higher_order(&mut self) -> Option<String> {
        self.among_numbers(|draft| draft.define_plain().and_then(|()| draft.define_user()))
    }

    pub fn several_closures(&mut self) -> Option<String> {
        self.among_numbers(|draft| {
            if draft.chance(60) { draft.define_private() } else { draft.define_maker() }?;
            match draft.rng.u32(..4) {
                0 => draft.define_plain(),
                1 => draft.define_private(),
                2 => draft.define_user(),
                _ => draft.define_caller(),
            }
        })
    }
}
