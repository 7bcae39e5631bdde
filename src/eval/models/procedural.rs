//! The page to read beside the book: a recursive `value_of` with one arm for each rule, and
//! procedures represented as functions of the host language.

use std::rc::Rc;

use super::ribs::{Contents, Env};
use crate::eval::heap::{self, Charge};
use crate::eval::limits::Budget;
use crate::eval::primitives::{apply_primitive, check_arity, is_heavy, procedure, truth, values_to_bind};
use crate::eval::value::Procedure;
use crate::eval::{Failure, Fault, Host, Limit, Rules, Settings, Value};
use crate::stack::deeper;
use crate::syntax::{Binder, Exp, Kind, Lambda, Program};

/// Rust has no tail calls, so a loop nests too.
const MAX_RECURSION: usize = 100_000;

pub type ExpVal = Value<Function>;
type Outcome<T = ExpVal> = Result<T, Box<Failure>>;
type Action = dyn Fn(&mut Interpreter, Vec<ExpVal>) -> Outcome;

pub struct Function {
    /// The text is only for printing and for counting parameters.
    lambda: Rc<Lambda>,
    apply: Box<Action>,
    _memory: Charge,
}

pub fn value_of_program(
    program: &Program,
    settings: &Settings,
    rules: &Rules,
    host: &mut dyn Host,
) -> Outcome {
    let (binder, numbers) = settings.starting_bindings(program.dialect.family());
    let init_env =
        Env::default().extend(&binder, Contents::Values(numbers.iter().map(Value::from).collect()));
    Interpreter { rules, budget: Budget::new(rules.limits, host), depth: 0 }
        .value_of(&program.root, &init_env)
}

struct Interpreter<'r> {
    rules: &'r Rules,
    budget: Budget<'r>,
    depth: usize,
}

impl Interpreter<'_> {
    fn rule_for(&mut self, expr: &Exp, env: &Env) -> Outcome {
        let here = |fault: Fault| fault.at(expr);
        match &expr.kind {
            Kind::Const(number) => Ok(number.into()),
            Kind::Var(var) => {
                let otherwise = || self.rules.unbound.as_ref().map(Value::from);
                env.apply(&var.reference).or_else(otherwise).ok_or_else(|| here(Fault::Unbound))
            }
            Kind::Prim { op, rands } => {
                let args = self.values_of(rands, env)?;
                let value = apply_primitive(*op, &args).map_err(here)?;
                if is_heavy(&args, &value) {
                    self.budget.review(0).map_err(here)?;
                }
                Ok(value)
            }
            Kind::If { test, then, otherwise } => {
                let holds = truth(&self.value_of(test, env)?, 0).map_err(here)?;
                self.value_of(if holds { then } else { otherwise }, env)
            }
            Kind::Cond { clauses } => {
                for (index, (test, then)) in clauses.iter().enumerate() {
                    if truth(&self.value_of(test, env)?, 2 * index).map_err(here)? {
                        return self.value_of(then, env);
                    }
                }
                Err(here(Fault::NoMatch))
            }
            Kind::Let { binder, rands, body } => {
                let values = values_to_bind(binder, self.values_of(rands, env)?).map_err(here)?;
                let env = self.extend_env(binder, Contents::Values(values), env).map_err(here)?;
                self.value_of(body, &env)
            }
            Kind::LetStar { bindings, body } => {
                let mut env = env.clone();
                for (binder, rhs) in bindings {
                    let value = self.value_of(rhs, &env)?;
                    env = self.extend_env(binder, Contents::Values(vec![value]), &env).map_err(here)?;
                }
                self.value_of(body, &env)
            }
            Kind::Proc(lambda) => Ok(function(lambda, env)),
            Kind::Call { rator, rands } => {
                let rator = self.value_of(rator, env)?;
                let function = procedure(&rator).map_err(here)?;
                let args = self.values_of(rands, env)?;
                check_arity(&function.lambda, args.len()).map_err(here)?;
                self.budget.call().map_err(here)?;
                (function.apply)(self, args)
            }
            Kind::Letrec { group, body } => {
                let env =
                    self.extend_env(&group.binder, Contents::Recursive(group.clone()), env).map_err(here)?;
                self.value_of(body, &env)
            }
        }
    }

    fn value_of(&mut self, expr: &Exp, env: &Env) -> Outcome {
        if self.depth == MAX_RECURSION {
            return Err(Fault::Limit(Limit::Recursion(MAX_RECURSION)).at(expr));
        }
        self.depth += 1;
        let value = deeper(|| self.rule_for(expr, env));
        self.depth -= 1;
        value
    }

    fn values_of(&mut self, rands: &[Exp], env: &Env) -> Outcome<Vec<ExpVal>> {
        let _held_meanwhile = Charge::of(rands.len() * size_of::<ExpVal>());
        rands.iter().map(|rand| self.value_of(rand, env)).collect()
    }

    fn extend_env(&self, binder: &Rc<Binder>, contents: Contents, env: &Env) -> Result<Env, Fault> {
        self.rules.admit(binder, |name| env.declaration(name))?;
        self.budget.check_memory(0)?;
        Ok(env.extend(binder, contents))
    }
}

/// The book's `procedure`: a procedure is what it does when it is applied.
pub fn function(lambda: &Rc<Lambda>, env: &Env) -> ExpVal {
    let (text, saved_env) = (lambda.clone(), env.clone());
    let apply = move |interpreter: &mut Interpreter, args| {
        let env = interpreter.extend_env(&text.params, Contents::Values(args), &saved_env);
        interpreter.value_of(&text.body, &env.map_err(|fault| fault.at(&text.body))?)
    };
    let memory = Charge::of(heap::cost::<Function>() + size_of_val(&apply));
    Value::Proc(Rc::new(Function { lambda: lambda.clone(), apply: Box::new(apply), _memory: memory }))
}

impl Procedure for Function {
    fn lambda(&self) -> &Lambda {
        &self.lambda
    }
}
