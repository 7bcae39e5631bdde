//! The book's `type-of`, with one clause for each rule.
//!
//! It serves `checked` and `inferred` alike. With no `?` in a program, every type is known at once, and
//! to unify two is just to compare them, as the book's `check-equal-type!` does.

use std::rc::Rc;

use super::checker::TypeChecker;
use super::signatures::signature;
use super::ty::{Type, TypeOrigin};
use super::typing::{ConstraintReason, Scheme, TypeError};
use crate::syntax::{BinderForm, Exp, ExprKind, Lambda, untyped_constructs};

impl TypeChecker<'_> {
    pub(super) fn rule_for(&mut self, exp: &Exp) -> Result<Type, TypeError> {
        let made = TypeOrigin::Expression(exp.clone());
        let needed = |part: &Exp| TypeOrigin::Needed { by: exp.clone(), of: part.clone() };
        match &exp.kind {
            ExprKind::Const(_) => Ok(Type::int(made)),

            ExprKind::Var(var) => self.apply_tenv(exp, var),

            ExprKind::Prim { op, rands } => {
                let (wanted, result) = signature(*op, exp, rands, |origin| self.fresh(origin));
                if wanted.len() != rands.len() {
                    return Err(TypeError::OperandCount(exp.clone()));
                }
                for (rand, wanted) in rands.iter().zip(&wanted) {
                    self.check(rand, wanted, ConstraintReason::Operand)?;
                }
                Ok(result)
            }

            ExprKind::If { test, then, otherwise } => {
                self.check(test, &Type::bool(needed(test)), ConstraintReason::Test)?;
                let ty = self.type_of(then)?;
                self.check(otherwise, &ty, ConstraintReason::Branch(then.clone()))?;
                Ok(ty)
            }

            ExprKind::Let { binder, rands, body } if binder.form != BinderForm::Unpack => {
                let schemes = rands.iter().map(|rhs| self.definition(rhs)).collect::<Result<_, _>>()?;
                self.extended(binder, schemes, |checker| checker.type_of(body))
            }

            ExprKind::Proc(lambda) => {
                let params = self.params_of(lambda);
                let result = self.inside(lambda, &params, |checker| checker.type_of(&lambda.body))?;
                Ok(Type::proc(&params, &result, made))
            }

            ExprKind::Call { rator, rands } => {
                let rator_type = self.type_of(rator)?;
                let rand_types: Vec<_> =
                    rands.iter().map(|rand| self.type_of(rand)).collect::<Result<_, _>>()?;
                // The book has one equation here. It is made in pieces, so that an error has a place.
                let params = Vec::from_iter(rands.iter().map(|rand| self.fresh(needed(rand))));
                let result = self.fresh(made);
                self.unify(
                    rator,
                    &rator_type,
                    &Type::proc(&params, &result, needed(rator)),
                    ConstraintReason::Operator,
                )?;
                for (position, rand) in rands.iter().enumerate() {
                    self.unify(
                        rand,
                        &rand_types[position],
                        &params[position],
                        ConstraintReason::Argument(position),
                    )?;
                }
                Ok(result)
            }

            ExprKind::Letrec { group, body } => {
                let schemes = self.definitions(|checker| {
                    let (mut heads, mut types) = (Vec::new(), Vec::new());
                    for (decl, lambda) in group.binder.decls.iter().zip(&group.lambdas) {
                        let (params, decl) = (checker.params_of(lambda), Rc::new(decl.clone()));
                        let result = checker.otype_to_type(&decl, TypeOrigin::Result(decl.clone()));
                        types.push(Type::proc(&params, &result, TypeOrigin::Procedure(decl.clone())));
                        heads.push((lambda, params, result, ConstraintReason::Body(decl)));
                    }
                    checker.extended(&group.binder, Scheme::fixed(&types), |checker| {
                        heads.into_iter().try_for_each(|(lambda, params, result, why)| {
                            checker
                                .inside(lambda, &params, |checker| checker.check(&lambda.body, &result, why))
                        })
                    })?;
                    Ok(types)
                })?;
                self.extended(&group.binder, schemes, |checker| checker.type_of(body))
            }

            // The rest are those of `extended`. This one is `unpack`.
            ExprKind::Let { binder, rands, body } => {
                let element = self.fresh(TypeOrigin::Elements(rands[0].clone()));
                self.check(&rands[0], &Type::list(&element, needed(&rands[0])), ConstraintReason::Operand)?;
                let schemes = Scheme::fixed(&vec![element; binder.decls.len()]);
                self.extended(binder, schemes, |checker| checker.type_of(body))
            }

            ExprKind::LetStar { bindings, body } => self.scoped(|checker| {
                for (binder, rhs) in bindings {
                    let scheme = checker.definition(rhs)?;
                    checker.extend_tenv(binder, vec![scheme]);
                }
                checker.type_of(body)
            }),

            ExprKind::Cond { clauses } => {
                let mut first = None;
                for (test, then) in clauses {
                    self.check(test, &Type::bool(needed(test)), ConstraintReason::Test)?;
                    match &first {
                        Some(ty) => self.check(then, ty, ConstraintReason::Branch(clauses[0].1.clone()))?,
                        None => first = Some(self.type_of(then)?),
                    }
                }
                Ok(first.unwrap_or_else(|| self.fresh(made)))
            }

            untyped_constructs!() => {
                unreachable!("no dialect that has types has this")
            }
        }
    }

    /// A part must have the type that its construct wants of it.
    fn check(&mut self, part: &Exp, wanted: &Type, why: ConstraintReason) -> Result<(), TypeError> {
        let found = self.type_of(part)?;
        self.unify(part, &found, wanted, why)
    }

    fn params_of(&mut self, lambda: &Lambda) -> Vec<Type> {
        let decls = lambda.params.decls.iter();
        decls.map(|decl| self.otype_to_type(decl, TypeOrigin::Name(decl.clone().into()))).collect()
    }

    /// Does something in the type environment of a procedure's body.
    fn inside<T>(&mut self, lambda: &Lambda, params: &[Type], work: impl FnOnce(&mut Self) -> T) -> T {
        self.extended(&lambda.params, Scheme::fixed(params), work)
    }

    fn definition(&mut self, rhs: &Exp) -> Result<Scheme, TypeError> {
        Ok(self.definitions(|checker| Ok(vec![checker.type_of(rhs)?]))?.remove(0))
    }
}
