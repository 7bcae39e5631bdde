//! Solving a program's equations one at a time, with a record of each move.

use super::equations::Equations;
use super::substitution::SubstitutionTime;
use super::ty::Type;
use super::typing::TypeError;
use super::unifier::{Conflict, SplitPairs, UnifierMove, solve_one};

pub struct Solution {
    /// Its substitution has all that the turns have found.
    pub equations: Equations,
    pub turns: Vec<SolvingStep>,
    /// A solved type.
    pub outcome: Result<Type, TypeError>,
}

/// What was done with one equation.
pub struct SolvingStep {
    /// The index of the program's equation that it is, or is a part of.
    pub equation: usize,
    /// 0 for that equation itself. The parts that come of splitting it count from 1, in the order of their making.
    pub part: usize,
    /// The number that the first of its own parts has, if it is split.
    pub first_part: usize,
    pub left: Type,
    pub right: Type,
    /// When it was made, and when it was taken up and done with.
    pub made: SubstitutionTime,
    pub before: SubstitutionTime,
    pub after: SubstitutionTime,
    pub outcome: Result<UnifierMove, Conflict>,
}

impl SolvingStep {
    /// The equations that it gives way to. They are solved next, in order.
    pub fn parts(&self) -> &[(Type, Type)] {
        if let Ok(UnifierMove::Split(parts)) = &self.outcome { parts } else { &[] }
    }
}

impl Equations {
    pub fn solve(mut self) -> Solution {
        let mut turns = Vec::new();
        let outcome = self.whole.clone().and_then(|whole| {
            (0..self.equations.len()).try_for_each(|equation| self.solve_numbered(equation, &mut turns))?;
            Ok(self.subst.solved(&whole)?)
        });
        Solution { equations: self, turns, outcome }
    }

    fn solve_numbered(&mut self, equation: usize, turns: &mut Vec<SolvingStep>) -> Result<(), TypeError> {
        /// What it counts, against the limit on work, to record a turn.
        const RECORDING: usize = 10;
        let whole = (self.equations[equation].left.clone(), self.equations[equation].right.clone());
        let (mut pending, mut first_part, mut split) =
            (vec![(0, whole, SubstitutionTime::default())], 1, SplitPairs::new());
        while let Some((part, (left, right), made)) = pending.pop() {
            self.subst.spend(RECORDING)?;
            let before = self.subst.now();
            let outcome = solve_one(&left, &right, &mut self.subst, &mut split);
            if let Err(Conflict::TooLarge) = outcome {
                return Err(TypeError::TooLarge);
            }
            let after = self.subst.now();
            turns.push(SolvingStep {
                equation,
                part,
                first_part,
                left,
                right,
                made,
                before,
                after,
                outcome: outcome.clone(),
            });
            if let UnifierMove::Split(parts) = outcome.map_err(TypeError::Conflict)? {
                let numbers = first_part..first_part + parts.len();
                first_part = numbers.end;
                pending.extend(numbers.zip(parts).rev().map(|(part, sides)| (part, sides, before)));
            }
        }
        Ok(())
    }
}
