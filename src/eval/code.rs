//! What the machine works out before a run: for each expression, which of its parts are operands
//! and what is done once they have values.

use std::cell::Cell;
use std::rc::Rc;

use crate::stack::deeper;
use crate::syntax::{Binder, Exp, Form, Group, Kind, Lambda, Number, Primitive, Var};

/// Simple expressions are evaluated by recursion, so their height is bounded.
pub const TALLEST_SIMPLE: usize = 16;

pub(super) enum Code {
    Simple(Simple),
    Compound(Rc<Compound>),
}

/// A constant, a variable, a `proc`, or a primitive of up to two such. With no call in it, it needs
/// no place on the machine's stacks.
pub(super) struct Simple {
    pub expr: Exp,
    pub rule: SimpleRule,
}

#[repr(u8)] // A tag of its own is quicker to match on than one packed into a field.
pub(super) enum SimpleRule {
    Int(i64),
    /// Any other constant.
    Number(Number),
    /// A variable that nothing binds has a depth past every environment.
    Var {
        depth: u32,
        position: u32,
        var: Box<Var>,
    },
    Proc(Rc<ProcCode>),
    Nullary(Primitive),
    Unary(Primitive, Box<Simple>),
    Binary(Primitive, Box<[Simple; 2]>),
}

/// Any other expression: its operands are evaluated from left to right, and then its rule applies.
///
/// A `cond` is a chain of these, one for each clause, and a `let*` has one for each binding.
pub(super) struct Compound {
    pub expr: Exp,
    /// Its place in such a chain. Only the first begins a step.
    pub link: usize,
    pub operands: Box<[Code]>,
    pub rule: Rule,
}

#[repr(u8)]
pub(super) enum Rule {
    Prim(Primitive),
    If {
        then: Code,
        otherwise: Code,
    },
    /// What follows the last clause of a `cond`.
    NoMatch,
    /// Makes a frame, also that of a `letrec`, and goes on with the body.
    Bind {
        layout: Rc<Layout>,
        body: Code,
    },
    /// The same, where the frame's values are worked out from the operands'.
    BindDerived {
        layout: Rc<Layout>,
        body: Code,
    },
    /// Goes on with the body of a `let*` that binds nothing.
    Body(Code),
    /// The operator is the first operand.
    Call,
}

/// What all the frames that one binder makes have in common.
pub(super) struct Layout {
    pub binder: Rc<Binder>,
    /// The number of values in each. A `letrec` has none, but has procedures, as text and as code.
    pub width: usize,
    pub group: Option<Rc<Group>>,
    pub procedures: Box<[Rc<ProcCode>]>,
}

pub(super) struct ProcCode {
    pub lambda: Rc<Lambda>,
    pub params: Rc<Layout>,
    pub body: Code,
    /// Procedures are numbered as they are compiled.
    pub serial: usize,
}

pub(super) fn compile(expr: &Exp) -> Code {
    let link = |link, operands: &[Exp], rule| {
        let operands = operands.iter().map(compile).collect();
        Code::Compound(Rc::new(Compound { expr: expr.clone(), link, operands, rule }))
    };
    let simple = |rule| Code::Simple(Simple { expr: expr.clone(), rule });
    let one = std::slice::from_ref;
    deeper(|| match &expr.kind {
        Kind::Const(Number::Int(int)) => simple(SimpleRule::Int(*int)),
        Kind::Const(number) => simple(SimpleRule::Number(number.clone())),
        Kind::Var(var) => {
            let (depth, position) = var.address.map_or((u32::MAX, 0), |at| (at.depth, at.position));
            simple(SimpleRule::Var { depth, position, var: var.clone().into() })
        }
        Kind::Proc(lambda) => simple(SimpleRule::Proc(procedure(lambda))),
        Kind::Prim { op, rands } if is_simple(expr, TALLEST_SIMPLE) => {
            let mut rands = rands.iter().filter_map(|rand| compile(rand).into_simple());
            simple(match (rands.next(), rands.next()) {
                (Some(left), Some(right)) => SimpleRule::Binary(*op, [left, right].into()),
                (Some(rand), None) => SimpleRule::Unary(*op, rand.into()),
                (None, _) => SimpleRule::Nullary(*op),
            })
        }
        Kind::Prim { op, rands } => link(0, rands, Rule::Prim(*op)),
        Kind::If { test, then, otherwise } => {
            link(0, one(test), Rule::If { then: compile(then), otherwise: compile(otherwise) })
        }
        Kind::Cond { clauses } => {
            let mut otherwise = link(clauses.len(), &[], Rule::NoMatch);
            for (index, (test, then)) in clauses.iter().enumerate().rev() {
                otherwise = link(index, one(test), Rule::If { then: compile(then), otherwise });
            }
            otherwise
        }
        Kind::Let { binder, rands, body } if matches!(binder.form, Form::Unpack | Form::Lete) => {
            link(0, rands, Rule::BindDerived { layout: Layout::of(binder), body: compile(body) })
        }
        Kind::Let { binder, rands, body } => {
            link(0, rands, Rule::Bind { layout: Layout::of(binder), body: compile(body) })
        }
        Kind::LetStar { bindings, body } if bindings.is_empty() => link(0, &[], Rule::Body(compile(body))),
        Kind::LetStar { bindings, body } => {
            let mut body = compile(body);
            for (index, (binder, rhs)) in bindings.iter().enumerate().rev() {
                body = link(index, one(rhs), Rule::Bind { layout: Layout::of(binder), body });
            }
            body
        }
        Kind::Letrec { group, body } => {
            link(0, &[], Rule::Bind { layout: Layout::recursive(group), body: compile(body) })
        }
        Kind::Call { rator, rands } => link(0, &[one(rator), rands].concat(), Rule::Call),
    })
}

fn is_simple(expr: &Exp, height: usize) -> bool {
    match &expr.kind {
        Kind::Const(_) | Kind::Var(_) | Kind::Proc(_) => true,
        Kind::Prim { rands, .. } => {
            height > 0 && rands.len() <= 2 && rands.iter().all(|rand| is_simple(rand, height - 1))
        }
        _ => false,
    }
}

fn procedure(lambda: &Rc<Lambda>) -> Rc<ProcCode> {
    thread_local!(static COMPILED: Cell<usize> = const { Cell::new(0) });
    let (params, body) = (Layout::of(&lambda.params), compile(&lambda.body));
    Rc::new(ProcCode { lambda: lambda.clone(), params, body, serial: COMPILED.replace(COMPILED.get() + 1) })
}

impl Code {
    fn into_simple(self) -> Option<Simple> {
        if let Self::Simple(simple) = self { Some(simple) } else { None }
    }
}

impl Layout {
    pub fn of(binder: &Rc<Binder>) -> Rc<Self> {
        Rc::new(Self {
            binder: binder.clone(),
            width: binder.decls.len(),
            group: None,
            procedures: [].into(),
        })
    }

    fn recursive(group: &Rc<Group>) -> Rc<Self> {
        let procedures = group.lambdas.iter().map(procedure).collect();
        Rc::new(Self { binder: group.binder.clone(), width: 0, group: Some(group.clone()), procedures })
    }
}

impl Drop for Compound {
    fn drop(&mut self) {
        deeper(|| (self.operands, self.rule) = ([].into(), Rule::NoMatch));
    }
}

impl Drop for Simple {
    fn drop(&mut self) {
        deeper(|| self.rule = SimpleRule::Int(0));
    }
}
