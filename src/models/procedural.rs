//! The page to read beside the book: a recursive `value_of` with one arm for each rule, and
//! procedures represented as functions of the host language.
//!
//! Rust has no tail calls, so a rule hands back its expression in tail position, and `value_of`
//! goes on with it: the trampoline of the book's section 5.2.

use std::rc::Rc;

use super::parting::Lookups;
use super::ribs::{Contents, Ribs};
use crate::eval::primitives::{apply_primitive, check_arity, is_heavy, procedure, truth, values_to_bind};
use crate::eval::{
    Budget, Chain, Charge, ExpVal, Failure, Fault, Limit, Procedure, Rules, TALLEST_SIMPLE, heap,
};
use crate::syntax::{Binder, Exp, Kind, Lambda, Reference};

pub type Value = ExpVal<Function>;
pub type Env = Ribs<Function>;
type Outcome<T = Value> = Result<T, Box<Failure>>;

/// The rules that students misread, as they truly are. A misreading overrides one.
pub trait Reading {
    /// What an expression is taken for.
    fn reread(&self, expr: &Exp) -> Exp {
        expr.clone()
    }

    /// The environment that the frame of a call extends.
    fn env_of_call<'e>(&self, saved_env: &'e Env, _caller: &'e Env) -> &'e Env {
        saved_env
    }

    /// The frame and the position of the binding that a variable refers to.
    fn find(&self, reference: &Reference, env: &Env) -> Option<(Env, usize)> {
        env.find(reference)
    }

    /// What else happens when a frame is made.
    fn made(&mut self, _frame: &Env) {}
}

pub struct Interpreter<'r> {
    pub reading: Box<dyn Reading>,
    pub rules: &'r Rules,
    pub budget: Budget<'r>,
    pub lookups: &'r mut Lookups,
    /// The calls of `value_of` in progress.
    pub depth: usize,
}

enum Bounce {
    Done(Value),
    Tail(Exp, Env),
}

impl Interpreter<'_> {
    fn rule_for(&mut self, expr: &Exp, env: Env) -> Outcome<Bounce> {
        use Bounce::{Done, Tail};
        let here = |fault: Fault| fault.at(expr);
        Ok(match &expr.kind {
            Kind::Const(number) => Done(number.into()),
            Kind::Var(var) => Done(self.apply_env(&env, &var.reference, expr).map_err(here)?),
            Kind::Prim { op, rands } => {
                let args = self.values_of(rands, &env)?;
                let value = apply_primitive(*op, &args).map_err(here)?;
                self.budget.check_after(is_heavy(*op, &args, &value)).map_err(here)?;
                Done(value)
            }
            Kind::If { test, then, otherwise } => {
                let holds = truth(&self.value_of(test, &env)?, 0).map_err(here)?;
                Tail(if holds { then } else { otherwise }.clone(), env)
            }
            Kind::Cond { clauses } => {
                for (index, (test, then)) in clauses.iter().enumerate() {
                    if truth(&self.value_of(test, &env)?, 2 * index).map_err(here)? {
                        return Ok(Tail(then.clone(), env));
                    }
                }
                return Err(here(Fault::NoMatch));
            }
            Kind::Let { binder, rands, body } => {
                let values = values_to_bind(binder, self.values_of(rands, &env)?).map_err(here)?;
                Tail(body.clone(), self.extend_env(binder, Contents::Values(values), &env).map_err(here)?)
            }
            Kind::LetStar { bindings, body } => {
                let mut env = env;
                for (binder, rhs) in bindings {
                    let value = self.value_of(rhs, &env)?;
                    env = self.extend_env(binder, Contents::Values(vec![value]), &env).map_err(here)?;
                }
                Tail(body.clone(), env)
            }
            Kind::Proc(lambda) => Done(function(lambda, &env)),
            Kind::Call { rator, rands } => {
                let rator = self.value_of(rator, &env)?;
                let function = procedure(&rator).map_err(here)?;
                let args = self.values_of(rands, &env)?;
                (function.apply)(self, args, &env).map_err(here)?
            }
            Kind::Letrec { group, body } => {
                let procedures = Contents::Recursive(group.clone());
                Tail(body.clone(), self.extend_env(&group.binder, procedures, &env).map_err(here)?)
            }
        })
    }

    pub fn value_of(&mut self, expr: &Exp, env: &Env) -> Outcome {
        if self.depth > self.rules.limits.depth.saturating_add(TALLEST_SIMPLE) {
            return Err(Fault::Limit(Limit::Depth(self.rules.limits.depth)).at(expr));
        }
        self.depth += 1;
        let mut bounce = Bounce::Tail(expr.clone(), env.clone());
        loop {
            match bounce {
                Bounce::Tail(expr, env) => {
                    bounce = heap::recurse(|| self.rule_for(&self.reading.reread(&expr), env))?
                }
                Bounce::Done(value) => {
                    self.depth -= 1;
                    return Ok(value);
                }
            }
        }
    }

    fn values_of(&mut self, rands: &[Exp], env: &Env) -> Outcome<Vec<Value>> {
        let _held_meanwhile = Charge::of(rands.len() * size_of::<Value>());
        let mut values = Vec::with_capacity(rands.len());
        for rand in rands {
            values.push(self.value_of(rand, env)?);
        }
        Ok(values)
    }

    fn apply_env(&mut self, env: &Env, reference: &Reference, var: &Exp) -> Result<Value, Fault> {
        let Some((frame, position)) = self.reading.find(reference, env) else {
            self.lookups.note_unbound(var);
            return self.rules.unbound.as_ref().map(Value::from).ok_or(Fault::Unbound);
        };
        let value = match frame.contents() {
            Contents::Values(values) => values[position].clone(),
            Contents::Recursive(group) => function(&group.lambdas[position], &frame),
        };
        self.lookups.note(var, &frame.declared().decls[position], &value);
        Ok(value)
    }

    fn extend_env(
        &mut self,
        binder: &Rc<Binder>,
        contents: Contents<Function>,
        env: &Env,
    ) -> Result<Env, Fault> {
        self.rules.admit_in(binder, env)?;
        self.budget.check()?;
        let env = Env::new(binder, contents, Some(env.clone()));
        self.reading.made(&env);
        Ok(env)
    }
}

pub struct Function {
    /// The text is only for printing.
    lambda: Rc<Lambda>,
    /// It is given the arguments, and the caller's environment for a misreading to use.
    apply: Box<Action>,
    _memory: Charge,
}

type Action = dyn Fn(&mut Interpreter, Vec<Value>, &Env) -> Result<Bounce, Fault>;

/// The book's `procedure`: a procedure is what it does when it is applied.
pub fn function(lambda: &Rc<Lambda>, env: &Env) -> Value {
    let (text, saved_env) = (lambda.clone(), env.clone());
    let apply = move |interpreter: &mut Interpreter, args: Vec<Value>, caller: &Env| {
        check_arity(&text.params, args.len())?;
        interpreter.budget.count_call();
        let outer = interpreter.reading.env_of_call(&saved_env, caller);
        let env = interpreter.extend_env(&text.params, Contents::Values(args), outer)?;
        Ok(Bounce::Tail(text.body.clone(), env))
    };
    let memory = Charge::of(heap::cost::<Function>() + size_of_val(&apply));
    Value::Proc(Rc::new(Function { lambda: lambda.clone(), apply: Box::new(apply), _memory: memory }))
}

impl Procedure for Function {
    fn lambda(&self) -> &Rc<Lambda> {
        &self.lambda
    }
}
