//! What has been found out about the type variables.
//!
//! The book rewrites every right-hand side when it adds a binding. Here a binding stays as it was made,
//! and whoever reads a type follows the bindings. That is as right, and keeps every earlier state too.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use super::ty::{Type, TypeKind, TypeOrigin};

/// The parts of types that may be looked at or made for one program, which takes some tenths of a second.
const WORK: usize = 3_000_000;
/// What it counts to make one.
const MAKING: usize = 8;

/// The types have grown too large to go on with.
pub struct TooLarge;

/// A moment in the life of a substitution: the number of bindings that it had.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SubstitutionTime(usize);

#[derive(Default)]
pub struct Substitution {
    variables: Vec<VariableState>,
    /// Each variable that is bound, and its type, oldest first.
    bindings: Vec<(Type, Type)>,
    spent: Cell<usize>,
    granted: usize,
}

#[derive(Clone, Copy)]
struct VariableState {
    /// Its place among the bindings.
    binding: Option<usize>,
    /// How many definitions enclose every use of it. Only polymorphism asks.
    level: usize,
    /// How many variables have come to stand for it, itself included.
    weight: usize,
}

impl Substitution {
    /// One that gives up after a hundredth of the usual work.
    pub(super) fn with_small_budget() -> Self {
        Self { spent: Cell::new(WORK - WORK / 100), ..Self::default() }
    }

    /// The book's `fresh-tvar-type`.
    pub fn fresh(&mut self, level: usize, origin: TypeOrigin) -> Type {
        self.variables.push(VariableState { binding: None, level, weight: 1 });
        Type::new(TypeKind::Variable(self.variables.len() - 1), vec![], origin)
    }

    /// One with the same variables, of which nothing is known.
    pub(super) fn blank(&self) -> Self {
        let variables = vec![VariableState { binding: None, level: 0, weight: 1 }; self.variables.len()];
        Self { variables, granted: self.granted, ..Self::default() }
    }

    pub fn now(&self) -> SubstitutionTime {
        SubstitutionTime(self.bindings.len())
    }

    /// The variables that were bound between two moments.
    pub fn bound_between(
        &self,
        from: SubstitutionTime,
        to: SubstitutionTime,
    ) -> impl ExactSizeIterator<Item = &Type> {
        self.bindings[from.0..to.0].iter().map(|(variable, _)| variable)
    }

    /// What a type stood for at some moment. Its parts may still be variables that were bound.
    pub fn head_at<'t>(&'t self, mut ty: &'t Type, moment: SubstitutionTime) -> &'t Type {
        let binding = |ty: &Type| self.variables.get(ty.variable()?)?.binding.filter(|&at| at < moment.0);
        while let Some(at) = binding(ty) {
            ty = &self.bindings[at].1;
        }
        ty
    }

    pub fn head<'t>(&'t self, ty: &'t Type) -> &'t Type {
        self.head_at(ty, self.now())
    }

    /// The book's `extend-subst`. `inside` are the variables of the type.
    pub(super) fn extend(&mut self, variable: &Type, ty: &Type, inside: &[Type]) {
        let Some(number) = variable.variable() else { return };
        let VariableState { level, weight, .. } = self.variables[number];
        for other in inside.iter().filter_map(Type::variable) {
            self.variables[other].level = self.variables[other].level.min(level);
        }
        if let Some(other) = ty.variable() {
            self.variables[other].weight += weight;
        }
        self.variables[number].binding = Some(self.bindings.len());
        self.bindings.push((variable.clone(), ty.clone()));
    }

    /// Whether to bind one variable to another would make the chains of bindings long.
    pub(super) fn outweighs(&self, one: &Type, other: &Type) -> bool {
        let weight = |ty: &Type| ty.variable().map(|number| self.variables[number].weight);
        weight(one).zip(weight(other)).is_some_and(|(one, other)| one > 16 * other)
    }

    pub(super) fn level_of(&self, variable: &Type) -> usize {
        variable.variable().map_or(0, |number| self.variables[number].level)
    }

    /// The variables in a type that are not bound, each once, in the order in which they are written.
    pub(super) fn variables_of(&self, ty: &Type) -> Result<Vec<Type>, TooLarge> {
        let (mut variables, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![ty]);
        while let Some(ty) = pending.pop().map(|ty| self.head(ty)) {
            self.spend(1)?;
            if ty.has_variables() && seen.insert(ty) {
                variables.extend(ty.variable().map(|_| ty.clone()));
                pending.extend(ty.parts().iter().rev());
            }
        }
        Ok(variables)
    }

    /// The book's `apply-subst-to-type`, which also puts other types in the place of some unbound variables.
    pub(super) fn apply(&self, ty: &Type, renamed: &mut HashMap<Type, Type>) -> Result<Type, TooLarge> {
        let new = |ty: &Type, renamed: &HashMap<Type, Type>| match self.head(ty) {
            ty if ty.has_variables() => renamed.get(ty).cloned(),
            ty => Some(ty.clone()),
        };
        let mut pending = vec![ty];
        while let Some(old) = pending.pop().map(|ty| self.head(ty)) {
            self.spend(1 + old.parts().len())?;
            if new(old, renamed).is_some() {
                continue;
            }
            match old.parts().iter().map(|part| new(part, renamed)).collect::<Option<Vec<_>>>() {
                None => pending.extend([old].into_iter().chain(old.parts())),
                Some(parts) if parts == old.parts() => drop(renamed.insert(old.clone(), old.clone())),
                Some(parts) => {
                    self.spend(MAKING)?;
                    renamed.insert(old.clone(), Type::new(old.shape(), parts, old.origin().clone()));
                }
            }
        }
        new(ty, renamed).ok_or(TooLarge)
    }

    /// A type with all that is known put into it, so that it means the same without this substitution.
    pub(super) fn solved(&self, ty: &Type) -> Result<Type, TooLarge> {
        self.apply(ty, &mut HashMap::new())
    }

    /// A fresh variable for each of some others.
    pub(super) fn renaming(&mut self, variables: Vec<Type>, level: usize) -> HashMap<Type, Type> {
        variables.into_iter().map(|old| (old.clone(), self.fresh(level, old.origin().clone()))).collect()
    }

    /// A solved type from elsewhere, with fresh variables in the place of its own.
    pub(super) fn adopt(&mut self, ty: &Type, level: usize) -> Result<Type, TooLarge> {
        let elsewhere = Self { spent: self.spent.clone(), granted: self.granted, ..Self::default() };
        let adopted = elsewhere.apply(ty, &mut self.renaming(elsewhere.variables_of(ty)?, level));
        self.spent = elsewhere.spent;
        adopted
    }

    /// Allows the work that one more expression ordinarily takes, so that no program fails by its length alone.
    pub(super) fn add_budget(&mut self) {
        self.granted += 100;
    }

    pub(super) fn spent(&self) -> usize {
        self.spent.get()
    }

    pub(super) fn spend(&self, work: usize) -> Result<(), TooLarge> {
        self.spent.set(self.spent.get() + work);
        if self.spent.get() > WORK + self.granted { Err(TooLarge) } else { Ok(()) }
    }
}
