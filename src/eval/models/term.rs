//! The programs that the substitution model rewrites: trees in which values stand for variables.

use std::collections::HashMap;
use std::rc::Rc;

use crate::eval::heap::{self, Charge};
use crate::eval::value::Procedure;
use crate::eval::{Fault, Rules, Value};
use crate::scope::{Declared, StaticEnv};
use crate::stack::deeper;
use crate::syntax::{Binder, Exp, Expr, Kind, Lambda, Piece};

pub type ExpVal = Value<Closed>;

#[derive(Clone)]
pub enum Term {
    Value(ExpVal),
    Var(Rc<Bound>),
    /// A name that nothing binds. Nothing is ever substituted for it, so it cannot be captured.
    Unbound(Exp),
    Node(Rc<Node>),
}

pub struct Bound {
    pub binder: Rc<Binder>,
    pub declared: Declared,
}

/// The construct of `shape`, with `parts` for its parts.
pub struct Node {
    pub shape: Exp,
    pub parts: Vec<Term>,
    /// The level of the construct's own binder, if it has one.
    pub level: usize,
    /// The lowest level that a variable inside refers to. Substitution goes from the outside in,
    /// so it can pass over every node whose variables all belong further in.
    outermost: usize,
    _memory: Charge,
}

/// A procedure with no variable left that is not its own: part `index` of a `proc` or a `letrec`.
pub struct Closed {
    pub node: Rc<Node>,
    pub index: usize,
    lambda: Rc<Lambda>,
    _memory: Charge,
}

impl Closed {
    pub fn value(node: &Rc<Node>, index: usize, lambda: &Rc<Lambda>) -> ExpVal {
        let memory = Charge::of(heap::cost::<Self>());
        Value::Proc(Rc::new(Self { node: node.clone(), index, lambda: lambda.clone(), _memory: memory }))
    }
}

impl Procedure for Closed {
    fn lambda(&self) -> &Lambda {
        &self.lambda
    }
}

impl Node {
    pub fn new(shape: &Exp, level: usize, parts: Vec<Term>) -> Rc<Self> {
        let outermost = parts.iter().map(Term::outermost).min().unwrap_or(usize::MAX);
        let memory = Charge::of(heap::cost::<Self>() + (parts.len() + 1) * size_of::<Term>());
        Rc::new(Self { shape: shape.clone(), parts, level, outermost, _memory: memory })
    }
}

impl Drop for Node {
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
    pub fn substitute(&self, level: usize, value_at: &dyn Fn(usize) -> ExpVal, copied: &mut usize) -> Term {
        match self {
            Self::Var(bound) if bound.declared.level == level => {
                Self::Value(value_at(bound.declared.position))
            }
            Self::Node(node) if node.outermost <= level => {
                *copied += node.parts.len();
                let parts = deeper(|| {
                    node.parts.iter().map(|part| part.substitute(level, value_at, copied)).collect()
                });
                Self::Node(Node::new(&node.shape, node.level, parts))
            }
            _ => self.clone(),
        }
    }
}

/// Turns trees into terms.
pub struct Translator<'r> {
    pub senv: StaticEnv,
    pub rules: &'r Rules,
    /// The binders that the rules do not admit. It is an error only to reach one.
    pub refused: HashMap<*const Binder, Fault>,
}

impl Translator<'_> {
    pub fn term(&mut self, expr: &Exp) -> Term {
        match &expr.kind {
            Kind::Const(number) => Term::Value(number.into()),
            Kind::Var(var) => match (self.senv.find(&var.reference), &self.rules.unbound) {
                (Some(declared), _) => {
                    Term::Var(Rc::new(Bound { binder: self.senv.binder(declared.level).clone(), declared }))
                }
                (None, Some(number)) => Term::Value(number.into()),
                (None, None) => Term::Unbound(expr.clone()),
            },
            Kind::LetStar { bindings, body } => {
                let nest = |body, (binder, rhs): &(Rc<Binder>, Exp)| {
                    Expr::new(
                        Kind::Let { binder: binder.clone(), rands: [rhs.clone()].into(), body },
                        expr.span.clone(),
                    )
                };
                deeper(|| self.term(&bindings.iter().rev().fold(body.clone(), nest)))
            }
            _ => {
                let mut parts = Vec::new();
                for piece in expr.pieces() {
                    match piece {
                        Piece::Open(binder) => self.open(binder),
                        Piece::Part(part) => parts.push(deeper(|| self.term(part))),
                        Piece::Close => self.senv.close(),
                    }
                }
                Term::Node(Node::new(expr, self.senv.levels(), parts))
            }
        }
    }

    fn open(&mut self, binder: &Rc<Binder>) {
        let senv = &self.senv;
        let declared =
            |name: &_| senv.find_name(name).map(|at| senv.binder(at.level).decls[at.position].clone());
        if let Err(fault) = self.rules.admit(binder, declared) {
            self.refused.insert(Rc::as_ptr(binder), fault);
        }
        self.senv.open(binder);
    }
}
