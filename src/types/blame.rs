//! Which constraints are to blame for a conflict. The one that failed is only the last of them.

use super::substitution::Substitution;
use super::typing::{Constraint, Typing};
use super::unifier::{Conflict, unifier};

/// Some constraints that cannot all be met, though without any one of them the rest can.
pub struct Blame<'t> {
    /// Those before the one that failed, in the order in which they were made.
    pub earlier: Vec<&'t Constraint>,
    /// How the last fails after just those.
    pub conflict: Conflict,
    /// What was known from them when it did.
    pub subst: Substitution,
}

impl<'t> Blame<'t> {
    /// Each round starts from the constraints that are known to be needed, and adds the others until one
    /// fails. That one is needed too, and no later one is. `None` if that takes too many rounds, or more
    /// work in all than one search may do.
    pub fn of(typing: &'t Typing) -> Option<Self> {
        const MOST: usize = 40;
        let (last, mut suspects) = typing.constraints.split_last()?;
        let meet = |constraint: &Constraint, subst: &mut Substitution| {
            unifier(&constraint.wanted, &constraint.found, subst)
        };
        let mut earlier: Vec<&Constraint> = Vec::new();
        let mut spent = 0;
        while earlier.len() < MOST {
            let mut subst = typing.subst.blank();
            subst.spend(spent).ok()?;
            earlier.iter().try_for_each(|constraint| meet(constraint, &mut subst)).ok()?;
            match meet(last, &mut subst) {
                Err(Conflict::TooLarge) => return None,
                Err(conflict) => return Some(Self { earlier, conflict, subst }),
                Ok(()) => {}
            }
            let needed = suspects.iter().position(|constraint| meet(constraint, &mut subst).is_err())?;
            // A constraint that only ran into the limit is not to blame.
            subst.spend(0).ok()?;
            spent = subst.spent();
            earlier.insert(0, &suspects[needed]);
            suspects = &suspects[..needed];
        }
        None
    }
}
