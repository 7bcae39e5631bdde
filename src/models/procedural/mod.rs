//! The page to read beside the book: a recursive `value_of` with one arm for each rule, and
//! procedures represented as functions of the host language.
//!
//! Rust has no tail calls, so a rule hands back its expression in tail position, and `value_of`
//! goes on with it: the trampoline of the book's section 5.2.

pub mod state;

use std::rc::Rc;

use super::log::Log;
use super::ribs::{Contents, Ribs};
use crate::eval::primitives::{apply_primitive, check_arity, is_heavy, procedure, truth, values_to_bind};
use crate::eval::{
    Budget, Chain, Charge, ExpVal, Failure, Fault, Limit, Options, Procedure, Store, TALLEST_SIMPLE,
    VALUE_OF_SET, heap,
};
use crate::syntax::{Binder, Exp, Form, Kind, Lambda, Passing, Reference};

pub type Value = ExpVal<Function>;
pub type Env = Ribs<Function>;
type Outcome<T = Value> = Result<T, Box<Failure>>;

/// The rules that students misread, as they truly are. A misreading changes one.
pub trait Reading {
    /// What an expression is taken for.
    fn reread(&self, expr: &Exp) -> Exp {
        expr.clone()
    }

    /// The environment that a `proc` saves.
    fn env_to_save(&self, env: &Env, _store: &mut Store<Function>) -> Env {
        env.clone()
    }

    /// The environment that the frame of a call extends.
    fn env_of_call(&self, _lambda: &Rc<Lambda>, saved_env: &Env, _caller: &Env) -> Env {
        saved_env.clone()
    }

    /// The frame and the position of the binding that a variable refers to.
    fn find(&self, reference: &Reference, env: &Env) -> Option<(Env, usize)> {
        env.find(reference)
    }

    /// How a call passes its operands, given how the dialect says it does.
    fn passing_of_call(&self, passing: Passing) -> Passing {
        passing
    }

    /// How a `let` passes its right-hand sides.
    fn passing_of_let(&self) -> Passing {
        Passing::Value
    }

    /// What a name is bound to, for a value.
    fn bound(&self, value: Value, _store: &mut Store<Function>) -> Value {
        value
    }

    /// What else happens when a frame is made, when an evaluation begins, and when it has its value.
    fn made(&mut self, _frame: &Env) {}
    fn begins(&mut self, _env: &Env) {}
    fn ends(&mut self) {}
}

pub struct Interpreter<'r> {
    pub reading: Box<dyn Reading>,
    pub options: &'r Options,
    pub store: Store<Function>,
    /// How operands are passed, in a dialect whose variables name locations.
    pub passing: Option<Passing>,
    pub budget: Budget<'r>,
    pub log: &'r mut Log<Function>,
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
            Kind::Var(_) => Done(self.value_of_variable(expr, &env)?),
            Kind::Prim { op, rands } if op.uses_store() => {
                let args = self.values_of(rands, &env)?;
                let (value, _) = self.store.apply(*op, &args).map_err(here)?;
                self.log.note_contents(expr, &value);
                Done(value)
            }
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
                let passing =
                    if binder.form == Form::Let { self.reading.passing_of_let() } else { Passing::Value };
                let values =
                    values_to_bind(binder, self.values_of_operands(rands, passing, &env)?).map_err(here)?;
                Tail(body.clone(), self.extend_env(binder, Contents::Values(values), &env).map_err(here)?)
            }
            Kind::LetStar { bindings, body } => {
                let mut env = env;
                for (binder, rhs) in bindings {
                    let value = self.value_of_operand(rhs, self.reading.passing_of_let(), &env)?;
                    env = self.extend_env(binder, Contents::Values(vec![value]), &env).map_err(here)?;
                }
                Tail(body.clone(), env)
            }
            Kind::Proc(lambda) => {
                self.budget.check().map_err(here)?;
                Done(function(lambda, &self.reading.env_to_save(&env, &mut self.store)))
            }
            Kind::Call { rator, rands } => {
                let rator = self.value_of(rator, &env)?;
                let function = procedure(&rator).map_err(here)?;
                let passing = self.reading.passing_of_call(self.passing.unwrap_or(Passing::Value));
                let args = self.values_of_operands(rands, passing, &env)?;
                (function.apply)(self, args, &env).map_err(here)?
            }
            Kind::Letrec { group, body } => {
                let procedures = Contents::Recursive(group.clone());
                Tail(body.clone(), self.extend_env(&group.binder, procedures, &env).map_err(here)?)
            }
            Kind::Begin(parts) => {
                for part in &parts[..parts.len() - 1] {
                    self.value_of(part, &env)?;
                }
                Tail(parts[parts.len() - 1].clone(), env)
            }
            Kind::Set { target, rhs } => {
                let location = self.location_of(target, &env)?;
                let value = self.value_of(rhs, &env)?;
                self.store.write(location, value);
                Done(Value::Int(VALUE_OF_SET))
            }
        })
    }

    pub fn value_of(&mut self, expr: &Exp, env: &Env) -> Outcome {
        if self.depth > self.options.limits.depth.saturating_add(TALLEST_SIMPLE) {
            return Err(Fault::Limit(Limit::Depth(self.options.limits.depth)).at(expr));
        }
        self.depth += 1;
        self.reading.begins(env);
        let mut bounce = Bounce::Tail(expr.clone(), env.clone());
        loop {
            match bounce {
                Bounce::Tail(expr, env) => {
                    bounce = heap::recurse(|| self.rule_for(&self.reading.reread(&expr), env))?
                }
                Bounce::Done(value) => {
                    self.depth -= 1;
                    self.reading.ends();
                    return Ok(value);
                }
            }
        }
    }

    fn values_of(&mut self, rands: &[Exp], env: &Env) -> Outcome<Vec<Value>> {
        self.values_of_operands(rands, Passing::Value, env)
    }

    fn values_of_operands(&mut self, rands: &[Exp], passing: Passing, env: &Env) -> Outcome<Vec<Value>> {
        let _held_meanwhile = Charge::of(rands.len() * size_of::<Value>());
        let mut values = Vec::with_capacity(rands.len());
        for rand in rands {
            values.push(self.value_of_operand(rand, passing, env)?);
        }
        Ok(values)
    }

    /// What a variable denotes, and where it was found if it was.
    fn apply_env(&mut self, env: &Env, var: &Exp) -> Outcome<(Value, Option<(Env, usize)>)> {
        let found =
            if let Kind::Var(var) = &var.kind { self.reading.find(&var.reference, env) } else { None };
        let Some((frame, position)) = found else {
            let Some(zero) = &self.options.unbound else {
                self.log.note(var, env, None, &Value::Empty);
                return Err(Fault::Unbound.at(var));
            };
            return Ok((zero.into(), None));
        };
        let denoted = match frame.contents() {
            Contents::Values(values) => values[position].clone(),
            Contents::Recursive(group) => function(&group.lambdas[position], &frame),
        };
        Ok((denoted, Some((frame, position))))
    }

    fn extend_env(
        &mut self,
        binder: &Rc<Binder>,
        mut contents: Contents<Function>,
        env: &Env,
    ) -> Result<Env, Fault> {
        self.options.admit_in(binder, env)?;
        self.budget.check()?;
        if let Contents::Values(values) = &mut contents {
            *values = values.drain(..).map(|value| self.denoted(value)).collect();
        }
        let env = Env::new(binder, contents, Some(env.clone()));
        self.reading.made(&env);
        self.log.note_frame(&env);
        Ok(env)
    }
}

pub struct Function {
    /// These two are only for showing it.
    lambda: Rc<Lambda>,
    pub saved_env: Env,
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
        let outer = interpreter.reading.env_of_call(&text, &saved_env, caller);
        let env = interpreter.extend_env(&text.params, Contents::Values(args), &outer)?;
        Ok(Bounce::Tail(text.body.clone(), env))
    };
    Value::Proc(Function::new(lambda.clone(), env, apply))
}

impl Function {
    fn new(
        lambda: Rc<Lambda>,
        env: &Env,
        apply: impl Fn(&mut Interpreter, Vec<Value>, &Env) -> Result<Bounce, Fault> + 'static,
    ) -> Rc<Self> {
        let memory = Charge::of(heap::cost::<Self>() + size_of_val(&apply));
        Rc::new(Self { lambda, saved_env: env.clone(), apply: Box::new(apply), _memory: memory })
    }
}

impl Procedure for Function {
    fn lambda(&self) -> &Rc<Lambda> {
        &self.lambda
    }
}
