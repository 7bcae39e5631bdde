//! The programs that the substitution model rewrites: trees in which values stand for variables.

use std::rc::Rc;

use crate::eval::{ExpVal, MemoryCharge, Procedure, heap};
use crate::scope::Declared;
use crate::stack::deeper;
use crate::syntax::{Binder, Exp, Lambda};

pub type Value = ExpVal<ClosedProcedure>;

#[derive(Clone)]
pub enum Term {
    Value(Value),
    Var(Rc<BoundVariable>),
    /// A name that nothing binds. Nothing is ever substituted for it, so it cannot be captured.
    Unbound(Exp),
    Node(Rc<TermNode>),
}

pub struct BoundVariable {
    pub binder: Rc<Binder>,
    pub declared: Declared,
}

/// The construct of `shape`, with `parts` for its parts.
pub struct TermNode {
    pub shape: Exp,
    pub parts: Vec<Term>,
    /// The level of the construct's own binder, if it has one.
    pub level: usize,
    /// The lowest level that a variable inside refers to. Substitution goes from the outside in,
    /// so it can pass over every node whose variables all belong further in.
    outermost: usize,
    _memory: MemoryCharge,
}

/// A procedure with no variable left that is not its own: part `index` of a `proc` or a `letrec`.
pub struct ClosedProcedure {
    pub node: Rc<TermNode>,
    pub index: usize,
    lambda: Rc<Lambda>,
    _memory: MemoryCharge,
}

impl ClosedProcedure {
    pub fn value(node: &Rc<TermNode>, index: usize, lambda: &Rc<Lambda>) -> Value {
        let memory = MemoryCharge::of(heap::cost::<Self>());
        Value::Proc(Rc::new(Self { node: node.clone(), index, lambda: lambda.clone(), _memory: memory }))
    }
}

impl Procedure for ClosedProcedure {
    fn lambda(&self) -> &Rc<Lambda> {
        &self.lambda
    }
}

impl TermNode {
    pub fn new(shape: &Exp, level: usize, parts: Vec<Term>) -> Rc<Self> {
        let outermost = parts.iter().map(Term::outermost).min().unwrap_or(usize::MAX);
        let memory = MemoryCharge::of(heap::cost::<Self>() + (parts.len() + 1) * size_of::<Term>());
        Rc::new(Self { shape: shape.clone(), parts, level, outermost, _memory: memory })
    }
}

impl Drop for TermNode {
    fn drop(&mut self) {
        for part in self.parts.drain(..) {
            match part {
                Term::Node(node) => heap::release(node),
                Term::Value(mut value) => value.release(),
                Term::Var(_) | Term::Unbound(_) => {}
            }
        }
    }
}

impl Term {
    fn outermost(&self) -> usize {
        match self {
            Self::Var(bound) => bound.declared.level,
            Self::Node(node) => node.outermost,
            Self::Value(_) | Self::Unbound(_) => usize::MAX,
        }
    }

    /// This term with values for the variables of the binder at `level`. Counts the parts it copies.
    pub fn substitute(&self, level: usize, value_at: &dyn Fn(usize) -> Value, copied: &mut usize) -> Term {
        match self {
            Self::Var(bound) if bound.declared.level == level => {
                Self::Value(value_at(bound.declared.position))
            }
            Self::Node(node) if node.outermost <= level => {
                *copied += node.parts.len();
                let parts = deeper(|| {
                    node.parts.iter().map(|part| part.substitute(level, value_at, copied)).collect()
                });
                Self::Node(TermNode::new(&node.shape, node.level, parts))
            }
            _ => self.clone(),
        }
    }
}
