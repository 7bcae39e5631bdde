//! Values from one evaluator to another. They differ only in how they represent procedures.

use std::collections::HashMap;
use std::rc::Rc;

use crate::eval::{ExpVal, Pair, Procedure};
use crate::stack::deeper;

/// The pairs that have been converted, so that shared parts stay shared. The original of each is
/// held, so that no other takes its address.
pub type ConvertedPairs<From, To> = HashMap<*const Pair<From>, (Rc<Pair<From>>, ExpVal<To>)>;

pub trait Conversion<From: Procedure, To: Procedure> {
    fn pairs(&mut self) -> &mut ConvertedPairs<From, To>;
    fn procedure(&mut self, procedure: &From, is_thunk: bool) -> ExpVal<To>;

    fn value(&mut self, value: &ExpVal<From>) -> ExpVal<To> {
        use ExpVal::*;
        match value {
            Int(int) => Int(*int),
            Real(real) => Real(*real),
            True => True,
            False => False,
            Empty => Empty,
            Big(big) => Big(big.clone()),
            Ref(location) => Ref(*location),
            MutPair(left) => MutPair(*left),
            Array(locations) => Array(locations.clone()),
            Mutex(location) => Mutex(*location),
            Open => Open,
            Closed => Closed,
            Proc(procedure) => deeper(|| self.procedure(procedure, false)),
            Thunk(thunk) => deeper(|| self.procedure(thunk, true)),
            Pair(pair) if let Some((_, known)) = self.pairs().get(&Rc::as_ptr(pair)) => known.clone(),
            Pair(pair) => {
                let converted = deeper(|| ExpVal::cons(self.value(&pair.car), self.value(&pair.cdr)));
                self.pairs().insert(Rc::as_ptr(pair), (pair.clone(), converted.clone()));
                converted
            }
        }
    }
}
