//! What chapter 4 adds to the recursive model: variables that name locations, and the ways to pass an operand.

use super::{Bounce, Env, Function, Interpreter, Outcome, Value};
use crate::syntax::{Exp, Kind, Lambda, Passing};

impl Interpreter<'_> {
    pub(super) fn value_of_operand(&mut self, rand: &Exp, passing: Passing, env: &Env) -> Outcome {
        let contents = match (passing, &rand.kind) {
            (Passing::Value, _) => return self.value_of(rand, env),
            (_, Kind::Var(_)) => return self.location_of(rand, env).map(Value::Ref),
            (Passing::Reference, _) => self.value_of(rand, env)?,
            (Passing::Name | Passing::Need, _) => thunk(rand, env),
        };
        Ok(Value::Ref(self.store.allocate(contents)))
    }

    pub(super) fn value_of_variable(&mut self, var: &Exp, env: &Env) -> Outcome {
        let (denoted, found) = self.apply_env(env, var)?;
        let value = if self.passing.is_some() {
            let location = self.located(denoted);
            self.force(location, var, env)?
        } else {
            denoted
        };
        self.log.note(var, env, found, &value);
        Ok(value)
    }

    /// The contents of a location. If that is a thunk, it is the value of that.
    fn force(&mut self, location: usize, var: &Exp, env: &Env) -> Outcome {
        let contents = self.store[location].clone();
        let Value::Thunk(thunk) = &contents else { return Ok(contents) };
        let value = match (thunk.apply)(self, vec![], env).map_err(|fault| fault.at(var))? {
            Bounce::Tail(rand, saved_env) => self.value_of(&rand, &saved_env)?,
            Bounce::Done(value) => value,
        };
        if self.passing.map(|passing| self.reading.passing_of_call(passing)) == Some(Passing::Need) {
            self.store.write(location, value.clone());
        }
        Ok(value)
    }

    pub(super) fn location_of(&mut self, var: &Exp, env: &Env) -> Outcome<usize> {
        let (denoted, found) = self.apply_env(env, var)?;
        let location = self.located(denoted);
        self.log.note(var, env, found, &self.store[location]);
        Ok(location)
    }

    /// What a frame holds for an operand: its value, or where variables name locations, one of those.
    pub(super) fn denoted(&mut self, operand: Value) -> Value {
        if let (Some(_), Value::Ref(_)) = (self.passing, &operand) {
            return operand;
        }
        let value = self.reading.bound(operand, &mut self.store);
        if self.passing.is_some() { Value::Ref(self.store.allocate(value)) } else { value }
    }

    /// A location as it is, and any other value in a new one.
    fn located(&mut self, value: Value) -> usize {
        if let Value::Ref(location) = value { location } else { self.store.allocate(value) }
    }
}

/// An operand and its environment, to be evaluated later.
pub fn thunk(rand: &Exp, env: &Env) -> Value {
    let (text, saved_env) = (rand.clone(), env.clone());
    let apply = move |interpreter: &mut Interpreter, _: Vec<Value>, _: &Env| {
        interpreter.budget.count_call();
        interpreter.budget.check().map(|()| Bounce::Tail(text.clone(), saved_env.clone()))
    };
    Value::Thunk(Function::new(Lambda::thunk(rand), env, apply))
}
