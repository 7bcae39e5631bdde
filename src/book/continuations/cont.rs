//! Continuations as data. One is a list of frames, as in exercise 5.15, and the empty list is `end-cont`.

use std::rc::Rc;
use std::vec::IntoIter;

use super::procedure::{Env, Value};
use crate::eval::heap::MemoryCharge;
use crate::syntax::{Binder, Exp, Primitive};

/// One for each of the book's ways to build a continuation, with the same fields.
pub enum ContFrame {
    /// `zero1-cont`, `diff1-cont`, `diff2-cont`, and their like for every other primitive.
    Prim {
        op: Primitive,
        operands: Operands,
    },
    IfTest {
        then: Exp,
        otherwise: Exp,
        env: Env,
    },
    LetExp {
        binder: Rc<Binder>,
        body: Exp,
        operands: Operands,
    },
    Rator {
        operands: Operands,
    },
    Rand {
        rator: Value,
        operands: Operands,
    },
    Try {
        binder: Rc<Binder>,
        handler: Exp,
        env: Env,
    },
    Raise1,
    SetRhs {
        location: usize,
    },
    Begin {
        rest: IntoIter<Exp>,
        env: Env,
    },
    CondTest {
        then: Exp,
        rest: IntoIter<(Exp, Exp)>,
        env: Env,
    },
    LetStarExp {
        binder: Rc<Binder>,
        rest: IntoIter<(Rc<Binder>, Exp)>,
        body: Exp,
        env: Env,
    },
    /// By need, it puts a thunk's value in the thunk's place.
    Thunk {
        location: usize,
    },
    /// It ignores its value, and starts on an expression. Only the tick that this takes matters.
    Start {
        exp: Exp,
        env: Env,
    },
}

/// The values of the operands so far, and those that are still to be evaluated.
pub struct Operands {
    pub values: Vec<Value>,
    pub rest: IntoIter<Exp>,
    pub env: Env,
    _memory: MemoryCharge,
}

impl Operands {
    pub fn new(rands: &[Exp], env: &Env) -> Self {
        let _memory = MemoryCharge::of(rands.len() * (size_of::<Exp>() + size_of::<Value>()));
        Self { values: Vec::with_capacity(rands.len()), rest: each_of(rands), env: env.clone(), _memory }
    }

    pub fn with(mut self, value: Value) -> Self {
        self.values.push(value);
        self
    }
}

pub fn each_of<T: Clone>(items: &[T]) -> IntoIter<T> {
    Vec::from(items).into_iter()
}

#[derive(Default)]
pub struct Cont {
    /// Outermost first. Each comes with the expression that it is part of, for a report to point at.
    frames: Vec<(ContFrame, Exp, MemoryCharge)>,
}

impl Cont {
    pub fn size(&self) -> usize {
        self.frames.len()
    }

    pub fn push(&mut self, frame: ContFrame, exp: &Exp) {
        let parts_to_come = match &frame {
            ContFrame::Begin { rest, .. } => size_of_val(rest.as_slice()),
            ContFrame::CondTest { rest, .. } => size_of_val(rest.as_slice()),
            ContFrame::LetStarExp { rest, .. } => size_of_val(rest.as_slice()),
            _ => 0,
        };
        self.frames.push((frame, exp.clone(), MemoryCharge::of(2 * size_of::<ContFrame>() + parts_to_come)));
    }

    /// The innermost frame. What is left is the book's `saved-cont`.
    pub fn pop(&mut self) -> Option<(ContFrame, Exp)> {
        self.frames.pop().map(|(frame, exp, _)| (frame, exp))
    }
}
