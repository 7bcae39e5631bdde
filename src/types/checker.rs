//! What the rules of `type_of.rs` work with: the type environment, the substitution and the record.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::rc::Rc;

use super::kept::{OuterType, TypingContext};
use super::signatures::annotated;
use super::substitution::Substitution;
use super::ty::{Type, TypeOrigin};
use super::typing::{Constraint, ConstraintReason, Scheme, Tenv, TypeError, TypeEvent, TypeStep, Typing};
use super::unifier::{Conflict, unifier};
use crate::scope::{StaticEnv, analyse};
use crate::stack::deeper;
use crate::syntax::{Binder, Decl, Exp, Name, Program, Var};

pub(super) struct TypeChecker<'p> {
    typing_context: &'p TypingContext<'p>,
    typing: Typing,
    /// The binders around the current expression, and the type environment that each made.
    senv: StaticEnv,
    open: Vec<usize>,
    /// Where each name that the program starts with stands in the first type environment.
    outer: HashMap<Name, usize>,
    step: Option<usize>,
    /// How many definitions enclose the current expression.
    level: usize,
    poll: &'p mut dyn FnMut() -> ControlFlow<()>,
    /// The work that had been done when that was last asked.
    polled_at: usize,
}

const WORK_BETWEEN_POLLS: usize = 20_000;

impl Typing {
    /// The book's `type-of-program`.
    pub fn of(program: &Program, typing_context: &TypingContext) -> Self {
        Self::unless_stopped(program, typing_context, &mut || ControlFlow::Continue(()))
    }

    /// The same, but it asks now and then whether to go on.
    pub fn unless_stopped(
        program: &Program,
        typing_context: &TypingContext,
        poll: &mut dyn FnMut() -> ControlFlow<()>,
    ) -> Self {
        let typing = Self {
            program: program.clone(),
            steps: vec![],
            events: vec![],
            tenvs: vec![Tenv::default()],
            constraints: vec![],
            subst: if typing_context.has_small_budget {
                Substitution::with_small_budget()
            } else {
                Substitution::default()
            },
            outcome: Err(TypeError::TooLarge),
        };
        let (senv, outer) = Default::default();
        let mut checker = TypeChecker {
            typing_context,
            typing,
            senv,
            open: vec![],
            outer,
            step: None,
            level: 0,
            poll,
            polled_at: 0,
        };
        for name in typing_context.starting_names() {
            checker.add_outer(name, Scheme { ty: Type::int(TypeOrigin::Outside), level: None });
        }
        let outcome = checker.type_of(&program.root).and_then(|ty| Ok(checker.typing.subst.solved(&ty)?));
        // A name with no binding is the first thing to mend, wherever it stands.
        let first_unbound = || {
            let mut errors =
                analyse(&program.root).free.into_iter().filter_map(|var| typing_context.look_up(&var).err());
            errors.find(|error| matches!(error, TypeError::Unbound(_)))
        };
        Self { outcome: outcome.map_err(|error| first_unbound().unwrap_or(error)), ..checker.typing }
    }
}

impl TypeChecker<'_> {
    /// Applies an expression's rule, and records that as a step.
    pub fn type_of(&mut self, exp: &Exp) -> Result<Type, TypeError> {
        let (number, tenv) = (self.typing.steps.len(), self.tenv());
        let (parent, Typing { steps, events, subst, .. }) = (self.step.replace(number), &mut self.typing);
        steps.push(TypeStep { expr: exp.clone(), tenv, parent, children: vec![], ty: None, found_in: None });
        parent.into_iter().for_each(|parent| steps[parent].children.push(number));
        events.push(TypeEvent::Begin(number, subst.now()));
        subst.add_budget();
        if subst.spent() > self.polled_at + WORK_BETWEEN_POLLS {
            self.polled_at = subst.spent();
            if (self.poll)().is_break() {
                return Err(TypeError::Interrupted);
            }
        }

        let ty = deeper(|| self.rule_for(exp))?;

        self.typing.steps[number].ty = Some(ty.clone());
        self.typing.events.push(TypeEvent::End(number, self.typing.subst.now()));
        self.step = parent;
        Ok(ty)
    }

    /// Makes the type of a part equal to the one that the current expression wants of it.
    pub fn unify(
        &mut self,
        part: &Exp,
        found: &Type,
        wanted: &Type,
        why: ConstraintReason,
    ) -> Result<(), TypeError> {
        let Typing { steps, events, constraints, subst, .. } = &mut self.typing;
        let (by, before) = (steps[self.step.unwrap_or(0)].expr.clone(), subst.now());
        let outcome = unifier(wanted, found, subst);
        events.push(TypeEvent::Constraint(constraints.len(), subst.now()));
        constraints.push(Constraint {
            why,
            by,
            part: part.clone(),
            found: found.clone(),
            wanted: wanted.clone(),
            before,
            conflict: outcome.clone().err(),
        });
        outcome.map_err(|conflict| match conflict {
            Conflict::TooLarge => TypeError::TooLarge,
            _ => TypeError::Conflict(conflict),
        })
    }

    pub fn fresh(&mut self, origin: TypeOrigin) -> Type {
        self.typing.subst.fresh(self.level, origin)
    }

    /// The type that a name is annotated with. For a `?`, or no annotation, it is a fresh variable.
    pub fn otype_to_type(&mut self, decl: &Decl, origin: TypeOrigin) -> Type {
        match &decl.annotation {
            Some(annotation) => annotated(annotation, &origin, &mut |_| self.fresh(origin.clone())),
            None => self.fresh(origin),
        }
    }
}

/// The type environment.
impl TypeChecker<'_> {
    fn tenv(&self) -> usize {
        self.open.last().copied().unwrap_or(0)
    }

    pub fn extend_tenv(&mut self, binder: &Rc<Binder>, schemes: Vec<Scheme>) {
        let (parent, tenvs) = (Some(self.tenv()), &mut self.typing.tenvs);
        let bindings = binder.names().cloned().zip(schemes).collect();
        self.senv.open(binder);
        self.open.push(tenvs.len());
        tenvs.push(Tenv { parent, binder: Some(binder.clone()), bindings });
    }

    /// Does something, and then goes back to the type environment of before.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let levels = self.open.len();
        let result = work(self);
        self.open.drain(levels..).for_each(|_| self.senv.close());
        result
    }

    /// Does something in a type environment with one more frame.
    pub fn extended<T>(
        &mut self,
        binder: &Rc<Binder>,
        schemes: Vec<Scheme>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(|checker| {
            checker.extend_tenv(binder, schemes);
            work(checker)
        })
    }

    pub fn apply_tenv(&mut self, exp: &Exp, var: &Var) -> Result<Type, TypeError> {
        let (tenv, position) = match self.senv.find(&var.reference) {
            Some(declared) => (self.open[declared.level], declared.position),
            None => (0, self.outer_position(exp)?),
        };
        self.typing.steps[self.step.unwrap_or(0)].found_in = Some(tenv);
        match self.typing.tenvs[tenv].bindings[position].1.clone() {
            // A report can then point at this use, as the starting environment has no text.
            Scheme { ty, .. } if matches!(ty.origin(), TypeOrigin::Outside) => {
                Ok(Type::int(TypeOrigin::Expression(exp.clone())))
            }
            scheme => self.instance_of(&scheme),
        }
    }

    /// A kept name joins the first type environment when it is first used, with fresh variables.
    fn outer_position(&mut self, exp: &Exp) -> Result<usize, TypeError> {
        let name = exp.name().ok_or_else(|| TypeError::Unbound(exp.clone()))?;
        if let Some(&position) = self.outer.get(name) {
            return Ok(position);
        }
        let level = self.typing_context.is_polymorphic.then_some(0);
        let ty = match self.typing_context.look_up(exp)? {
            // The starting names are there already.
            OuterType::Int => Type::int(TypeOrigin::Unbound(exp.clone())),
            OuterType::Kept(ty) => self.typing.subst.adopt(ty, level.map_or(0, |level| level + 1))?,
        };
        Ok(self.add_outer(name, Scheme { ty, level }))
    }

    fn add_outer(&mut self, name: &Name, scheme: Scheme) -> usize {
        let bindings = &mut self.typing.tenvs[0].bindings;
        self.outer.insert(name.clone(), bindings.len());
        bindings.push((name.clone(), scheme));
        bindings.len() - 1
    }
}

/// Polymorphism. Exercise 7.28 types each use of a name as if its definition stood there. Each such copy
/// would come out the same but for the variables that the definition has to itself, so it is typed once,
/// and each use gets fresh variables for those. Their level tells them from the others.
impl TypeChecker<'_> {
    pub fn definitions(
        &mut self,
        find_types: impl FnOnce(&mut Self) -> Result<Vec<Type>, TypeError>,
    ) -> Result<Vec<Scheme>, TypeError> {
        self.level += 1;
        let types = find_types(self)?;
        self.level -= 1;
        let level = self.typing_context.is_polymorphic.then_some(self.level);
        Ok(types.into_iter().map(|ty| Scheme { ty, level }).collect())
    }

    fn instance_of(&mut self, scheme: &Scheme) -> Result<Type, TypeError> {
        let subst = &mut self.typing.subst;
        let mut own = if scheme.level.is_some() { subst.variables_of(&scheme.ty)? } else { vec![] };
        own.retain(|variable| scheme.is_general_in(variable, subst));
        if own.is_empty() {
            return Ok(scheme.ty.clone());
        }
        let mut renaming = subst.renaming(own, self.level);
        Ok(subst.apply(&scheme.ty, &mut renaming)?)
    }
}
