//! The book's `unifier`: making two types equal, by binding variables in them.

use std::collections::HashSet;

use super::substitution::{Substitution, TooLarge};
use super::ty::Type;

/// What is done with one equation.
#[derive(Clone)]
pub enum UnifierMove {
    /// Its sides are the same, so it is dropped.
    Drop,
    /// This variable is bound to the other side.
    Bind(Type),
    /// Its sides are built alike, so it gives way to an equation for each of their parts.
    Split(Vec<(Type, Type)>),
}

/// Why an equation has no solution.
#[derive(Clone)]
pub enum Conflict {
    /// These two, from its left side and its right, are not built alike.
    Clash(Type, Type),
    /// The variable occurs in the type that it would have to equal.
    Occurrence {
        variable: Type,
        ty: Type,
    },
    TooLarge,
}

impl From<TooLarge> for Conflict {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

pub fn unifier(ty1: &Type, ty2: &Type, subst: &mut Substitution) -> Result<(), Conflict> {
    let (mut equations, mut split) = (vec![(ty1.clone(), ty2.clone())], SplitPairs::new());
    while let Some((ty1, ty2)) = equations.pop() {
        if let UnifierMove::Split(parts) = solve_one(&ty1, &ty2, subst, &mut split)? {
            equations.extend(parts.into_iter().rev());
        }
    }
    Ok(())
}

/// The pairs of types that have been split. Parts are shared, so a pair may come up again.
pub(super) type SplitPairs = HashSet<(Type, Type)>;

pub(super) fn solve_one(
    ty1: &Type,
    ty2: &Type,
    subst: &mut Substitution,
    split: &mut SplitPairs,
) -> Result<UnifierMove, Conflict> {
    subst.spend(1)?;
    let (ty1, ty2) = (subst.head(ty1).clone(), subst.head(ty2).clone());
    if ty1 == ty2 || (ty1.is_like(&ty2) && ty1.parts().is_empty()) {
        Ok(UnifierMove::Drop)
    } else if ty1.variable().is_some() && !subst.outweighs(&ty1, &ty2) {
        bind(ty1, ty2, subst)
    } else if ty2.variable().is_some() {
        bind(ty2, ty1, subst)
    } else if !ty1.is_like(&ty2) {
        Err(Conflict::Clash(ty1, ty2))
    } else if split.insert((ty1.clone(), ty2.clone())) {
        Ok(UnifierMove::Split(ty1.parts().iter().cloned().zip(ty2.parts().iter().cloned()).collect()))
    } else {
        Ok(UnifierMove::Drop)
    }
}

fn bind(variable: Type, ty: Type, subst: &mut Substitution) -> Result<UnifierMove, Conflict> {
    let inside = subst.variables_of(&ty)?;
    // The book's `no-occurrence?`.
    if inside.contains(&variable) {
        return Err(Conflict::Occurrence { variable, ty });
    }
    subst.extend(&variable, &ty, &inside);
    Ok(UnifierMove::Bind(variable))
}
