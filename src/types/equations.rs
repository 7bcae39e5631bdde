//! Section 7.4's way by hand: a type variable for each binder and each compound expression, and the
//! equations that each expression gives. `solving.rs` then solves them.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use super::kept::{OuterType, TypingContext};
use super::signatures::{annotated, signature};
use super::substitution::{Substitution, TooLarge};
use super::ty::{Type, TypeOrigin};
use super::typing::TypeError;
use crate::scope::StaticEnv;
use crate::stack::deeper;
use crate::syntax::{
    Annotated, Binder, BinderForm, Decl, Exp, ExprKind, Lambda, Name, Program, untyped_constructs,
};

/// What it counts, against the limit on work, to copy a variable or an equation.
const COPYING: usize = 100;

#[derive(Clone)]
pub struct Equation {
    pub left: Type,
    pub right: Type,
    /// The expression that gives it.
    pub from: Exp,
    /// Under polymorphism: the use of a name, if this is from a copy of its definition.
    pub copied_for: Option<Exp>,
}

pub struct Equations {
    /// Each has its meaning as its origin, and perhaps the use that it was copied for.
    pub variables: Vec<(Type, Option<Exp>)>,
    /// Those of them that come from the type of a kept name.
    pub kept_variables: HashSet<Type>,
    /// Those of an expression come before those of its parts.
    pub equations: Vec<Equation>,
    /// The type of the whole program, or why the equations could not all be written.
    pub whole: Result<Type, TypeError>,
    /// It knows the variables, and has bound none.
    pub subst: Substitution,
}

/// The type of a name. Under polymorphism, a use copies the variables and the groups of its definition.
#[derive(Clone)]
struct EquationScheme {
    ty: Type,
    definition: Option<(Range<usize>, Range<usize>)>,
}

struct EquationWriter<'p> {
    typing_context: &'p TypingContext<'p>,
    subst: Substitution,
    variables: Vec<(Type, Option<Exp>)>,
    kept_variables: HashSet<Type>,
    /// The equations of each expression.
    groups: Vec<Vec<Equation>>,
    senv: StaticEnv,
    frames: Vec<Vec<EquationScheme>>,
    outer: HashMap<Name, Type>,
}

type TypeResult<T> = Result<T, TypeError>;

impl Equations {
    pub fn of(program: &Program, typing_context: &TypingContext) -> Self {
        let (subst, senv, outer, kept_variables) = Default::default();
        let mut writer = EquationWriter {
            typing_context,
            subst,
            variables: vec![],
            kept_variables,
            groups: vec![],
            senv,
            frames: vec![],
            outer,
        };
        let whole = writer.type_for(&program.root);
        let EquationWriter { variables, kept_variables, groups, subst, .. } = writer;
        Self { variables, kept_variables, equations: groups.concat(), whole, subst }
    }
}

impl EquationWriter<'_> {
    /// What stands for an expression's type in an equation.
    fn type_for(&mut self, exp: &Exp) -> TypeResult<Type> {
        self.subst.add_budget();
        match &exp.kind {
            ExprKind::Const(_) => Ok(Type::int(TypeOrigin::Outside)),
            ExprKind::Var(var) => match self.senv.find(&var.reference) {
                Some(declared) => {
                    Ok(self.use_of(exp, self.frames[declared.level][declared.position].clone())?)
                }
                None => self.outer_type(exp),
            },
            _ => {
                let (t, group, levels) =
                    (self.fresh(TypeOrigin::Expression(exp.clone())), self.groups.len(), self.frames.len());
                self.groups.push(vec![]);
                let sides = deeper(|| self.equations_of(exp, t.clone()))?;
                self.frames.drain(levels..).for_each(|_| self.senv.close());
                self.groups[group] = given_by(exp, sides);
                Ok(t)
            }
        }
    }

    /// The equations of a compound expression whose variable is `t`.
    fn equations_of(&mut self, exp: &Exp, t: Type) -> TypeResult<Vec<(Type, Type)>> {
        let (mut all, bool) = (Vec::new(), Type::bool(TypeOrigin::Outside));
        match &exp.kind {
            ExprKind::Prim { op, rands } => {
                let (wanted, result) = signature(*op, exp, rands, |origin| self.fresh(origin));
                if wanted.len() != rands.len() {
                    return Err(TypeError::OperandCount(exp.clone()));
                }
                all.extend(self.types_for(rands)?.into_iter().zip(wanted));
                all.push((t, result));
            }
            ExprKind::If { test, then, otherwise } => {
                all.push((self.type_for(test)?, bool));
                all.extend([(self.type_for(then)?, t.clone()), (self.type_for(otherwise)?, t)]);
            }
            ExprKind::Cond { clauses } => {
                for (test, then) in clauses {
                    all.extend([(self.type_for(test)?, bool.clone()), (self.type_for(then)?, t.clone())]);
                }
            }
            ExprKind::Proc(lambda) => {
                let (params, body) = self.procedure(lambda, &mut all)?;
                all.push((t, Type::proc(&params, &body, TypeOrigin::Outside)));
            }
            ExprKind::Call { rator, rands } => {
                all.push((
                    self.type_for(rator)?,
                    Type::proc(&self.types_for(rands)?, &t, TypeOrigin::Outside),
                ));
            }
            ExprKind::Let { binder, rands, body } if binder.form == BinderForm::Unpack => {
                let element = self.fresh(TypeOrigin::Elements(rands[0].clone()));
                all.push((self.type_for(&rands[0])?, Type::list(&element, TypeOrigin::Outside)));
                all.extend(self.declare(binder).into_iter().map(|name| (name, element.clone())));
                all.push((t, self.type_for(body)?));
            }
            ExprKind::Let { binder, rands, body } => {
                self.define(exp, binder, rands, &mut all)?;
                all.push((t, self.type_for(body)?));
            }
            ExprKind::LetStar { bindings, body } => {
                for (binder, rhs) in bindings {
                    self.define(exp, binder, std::slice::from_ref(rhs), &mut all)?;
                }
                all.push((t, self.type_for(body)?));
            }
            ExprKind::Letrec { group, body } => {
                let start = self.mark();
                let names = self.declare(&group.binder);
                for ((name, decl), lambda) in names.into_iter().zip(&group.binder.decls).zip(&group.lambdas) {
                    let (params, body) = self.procedure(lambda, &mut all)?;
                    all.push((name, Type::proc(&params, &body, TypeOrigin::Outside)));
                    all.extend(declared_type(decl).map(|result| (body, result)));
                }
                let definition = self.definition_since(start, exp, &mut all);
                self.frames
                    .last_mut()
                    .into_iter()
                    .flatten()
                    .for_each(|name| name.definition = definition.clone());
                all.push((t, self.type_for(body)?));
            }
            ExprKind::Const(_) | ExprKind::Var(_) | untyped_constructs!() => {
                unreachable!("this is no compound expression of a dialect that has types")
            }
        }
        Ok(all)
    }

    fn types_for(&mut self, parts: &[Exp]) -> TypeResult<Vec<Type>> {
        parts.iter().map(|part| self.type_for(part)).collect()
    }

    /// The types of a procedure's parameters and of its body. Each annotation gives an equation.
    fn procedure(&mut self, lambda: &Lambda, all: &mut Vec<(Type, Type)>) -> TypeResult<(Vec<Type>, Type)> {
        let params = self.declare(&lambda.params);
        let annotations = params.iter().zip(&lambda.params.decls);
        all.extend(annotations.filter_map(|(param, decl)| Some((param.clone(), declared_type(decl)?))));
        let body = self.type_for(&lambda.body)?;
        self.frames.pop();
        self.senv.close();
        Ok((params, body))
    }

    fn fresh(&mut self, origin: TypeOrigin) -> Type {
        let variable = self.subst.fresh(0, origin);
        self.variables.push((variable.clone(), None));
        variable
    }

    /// Opens a frame with a variable for each name.
    fn declare(&mut self, binder: &Rc<Binder>) -> Vec<Type> {
        let names =
            Vec::from_iter(binder.decls.iter().map(|decl| self.fresh(TypeOrigin::Name(decl.clone().into()))));
        self.senv.open(binder);
        self.frames
            .push(names.iter().map(|ty| EquationScheme { ty: ty.clone(), definition: None }).collect());
        names
    }

    /// Opens the frame of a `let`, in which each name has the type of its right-hand side.
    fn define(
        &mut self,
        exp: &Exp,
        binder: &Rc<Binder>,
        rhss: &[Exp],
        all: &mut Vec<(Type, Type)>,
    ) -> TypeResult<()> {
        let mut frame = Vec::new();
        for (decl, rhs) in binder.decls.iter().zip(rhss) {
            let start = self.mark();
            let ty = self.fresh(TypeOrigin::Name(decl.clone().into()));
            all.push((ty.clone(), self.type_for(rhs)?));
            frame.push(EquationScheme { ty, definition: self.definition_since(start, exp, all) });
        }
        self.senv.open(binder);
        self.frames.push(frame);
        Ok(())
    }

    fn outer_type(&mut self, var: &Exp) -> TypeResult<Type> {
        let (OuterType::Kept(kept), Some(name)) = (self.typing_context.look_up(var)?, var.name()) else {
            return Ok(Type::int(TypeOrigin::Outside));
        };
        if let Some(ty) = self.outer.get(name).filter(|_| !self.typing_context.is_polymorphic) {
            return Ok(ty.clone());
        }
        let ty = self.subst.adopt(kept, 0)?;
        let variables = self.subst.variables_of(&ty)?;
        self.kept_variables.extend(variables.iter().cloned());
        self.variables.extend(variables.into_iter().map(|variable| (variable, Some(var.clone()))));
        self.outer.insert(name.clone(), ty.clone());
        Ok(ty)
    }
}

/// Polymorphism, just as exercise 7.28 has it: each use of a name gets a copy of its definition.
impl EquationWriter<'_> {
    fn mark(&self) -> (usize, usize) {
        (self.variables.len(), self.groups.len())
    }

    /// What has been written since a mark, with the equations of its binder, if a use is to copy that.
    fn definition_since(
        &mut self,
        (variables, groups): (usize, usize),
        exp: &Exp,
        all: &mut Vec<(Type, Type)>,
    ) -> Option<(Range<usize>, Range<usize>)> {
        self.typing_context.is_polymorphic.then(|| {
            self.groups.push(given_by(exp, std::mem::take(all)));
            (variables..self.variables.len(), groups..self.groups.len())
        })
    }

    fn use_of(
        &mut self,
        var: &Exp,
        EquationScheme { ty, definition }: EquationScheme,
    ) -> Result<Type, TooLarge> {
        let Some((variables, groups)) = definition else { return Ok(ty) };
        let (mut renaming, mut copies) = (HashMap::new(), self.groups[groups].concat());
        self.subst.spend(COPYING * (variables.len() + copies.len()))?;
        for index in variables {
            let old = self.variables[index].0.clone();
            let new = self.subst.fresh(0, old.origin().clone());
            self.variables.push((new.clone(), Some(var.clone())));
            renaming.insert(old, new);
        }
        for Equation { left, right, copied_for, .. } in &mut copies {
            (*left, *right) =
                (self.subst.apply(left, &mut renaming)?, self.subst.apply(right, &mut renaming)?);
            *copied_for = Some(var.clone());
        }
        self.groups.push(copies);
        self.subst.apply(&ty, &mut renaming)
    }
}

fn given_by(exp: &Exp, sides: Vec<(Type, Type)>) -> Vec<Equation> {
    sides
        .into_iter()
        .map(|(left, right)| Equation { left, right, from: exp.clone(), copied_for: None })
        .collect()
}

/// The type in a name's annotation, unless that is `?`.
fn declared_type(decl: &Decl) -> Option<Type> {
    let annotation = decl.annotation.as_ref().filter(|annotation| annotation.kind != Annotated::Unknown)?;
    Some(annotated(annotation, &TypeOrigin::Outside, &mut |_| unreachable!("a `?` is a whole annotation")))
}
