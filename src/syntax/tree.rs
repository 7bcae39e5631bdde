//! The abstract syntax that every dialect shares.
//!
//! Each construct says here, once, what it is made of (`ExprKind`), where its names are in scope
//! (`Expr::pieces`) and how it runs (`Expr::evaluation`).

use std::rc::Rc;

use super::{Binder, BinderForm, Name, Number, Primitive, Span};
use crate::stack::deeper;

pub type Exp = Rc<Expr>;

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Const(Number),
    Var(Var),
    Prim {
        op: Primitive,
        rands: Box<[Exp]>,
    },
    If {
        test: Exp,
        then: Exp,
        otherwise: Exp,
    },
    Cond {
        clauses: Box<[(Exp, Exp)]>,
    },
    /// Every form that evaluates some operands and then binds names: the binder says which. The
    /// key of a `lete` is its first operand, and the list of an `unpack` its only one.
    Let {
        binder: Rc<Binder>,
        rands: Box<[Exp]>,
        body: Exp,
    },
    LetStar {
        bindings: Box<[(Rc<Binder>, Exp)]>,
        body: Exp,
    },
    Proc(Rc<Lambda>),
    Call {
        rator: Exp,
        rands: Box<[Exp]>,
    },
    Letrec {
        group: Rc<LetrecGroup>,
        body: Exp,
    },
    /// It has at least one part.
    Begin(Box<[Exp]>),
    /// The target is a variable.
    Set {
        target: Exp,
        rhs: Exp,
    },
    /// The binder is that of the handler.
    Try {
        body: Exp,
        binder: Rc<Binder>,
        handler: Exp,
    },
    Raise(Exp),
    /// `[1, 2]`
    ConstList(Box<[Number]>),
}

/// A pattern for the constructs that no dialect with types has. They need no typing rule.
macro_rules! untyped_constructs {
    () => {
        ExprKind::Begin(_)
            | ExprKind::Set { .. }
            | ExprKind::Try { .. }
            | ExprKind::Raise(_)
            | ExprKind::ConstList(_)
    };
}
pub(crate) use untyped_constructs;

#[derive(Clone, Debug)]
pub struct Var {
    pub reference: Reference,
    /// Filled in by `scope::resolve`, unless the variable is unbound.
    pub address: Option<Address>,
}

#[derive(Clone, Debug)]
pub enum Reference {
    Named(Name),
    /// `#N`: the binding that N others stand in front of.
    Numbered(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    /// The frames to pass.
    pub depth: u32,
    /// The place in the frame reached.
    pub position: u32,
    /// The bindings to pass: the same address, as the book writes it.
    pub index: u32,
    /// Whether no `proc` stands between the use and its binder. Then it holds under dynamic scope too.
    pub is_local: bool,
}

/// The text of a procedure.
#[derive(Debug)]
pub struct Lambda {
    pub params: Rc<Binder>,
    pub body: Exp,
}

/// The procedures of one `letrec`.
#[derive(Debug)]
pub struct LetrecGroup {
    pub binder: Rc<Binder>,
    pub lambdas: Box<[Rc<Lambda>]>,
}

/// What an expression is made of, in order, with the reach of each of its binders.
#[derive(Clone, Copy)]
pub enum Piece<'e> {
    Open(&'e Rc<Binder>),
    Part(&'e Exp),
    Close,
}

/// How a construct runs.
pub struct Evaluation<'e> {
    /// Its parts, in the order in which they are written.
    pub roles: Vec<Role<'e>>,
    pub action: Action,
    pub frame: Option<NewFrame<'e>>,
    pub continuation: ContName,
}

/// What a construct does with one part, or with a list of them.
#[derive(Clone, Copy)]
pub enum Role<'e> {
    /// It is evaluated, and the construct waits for its value.
    Operand(&'e Exp),
    /// Any number of those. Each value is held until the last has come.
    Operands(&'e [Exp]),
    /// A variable whose location is wanted, and not its value.
    Target(&'e Exp),
    /// If it is evaluated, its value is the construct's, so nothing waits for it here.
    Tail(&'e Exp),
    /// Procedures, whose bodies are not evaluated until they are called.
    Delayed(&'e [Rc<Lambda>]),
    /// Operands whose values are dropped.
    Effects(&'e [Exp]),
    /// Operands that are each bound before the next is evaluated.
    Bindings(&'e [(Rc<Binder>, Exp)]),
    /// Tests, which are operands, each with the tail that it chooses.
    Clauses(&'e [(Exp, Exp)]),
}

/// How a construct comes to its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// It has its value at once, with no operand.
    Immediate,
    /// It computes its value from those of its operands.
    Compute,
    /// It writes its operand's value to its target, and gives a fixed number.
    Assign,
    /// Its operands are tests, which choose a tail.
    Choose,
    /// It always goes on with its one tail.
    EnterTail,
    /// It goes on with the body of the procedure that its first operand gives.
    Call,
    /// It has its operand's value, or goes on with its tail if that operand raises.
    Catch,
    /// It has no value, and raises that of its operand.
    Raise,
}

/// What the frame that a construct makes is for.
#[derive(Clone, Copy)]
pub enum NewFrame<'e> {
    Operands(&'e Rc<Binder>),
    /// There is one frame for each of these.
    EachBinding(&'e [(Rc<Binder>, Exp)]),
    /// The names are the parameters of the procedure that is called.
    Arguments,
    Procedures(&'e Rc<Binder>),
    RaisedValue(&'e Rc<Binder>),
}

/// The book's name for the continuation in which a construct waits, without the `-cont` at its end.
#[derive(Clone, Copy)]
pub enum ContName {
    NeverWaits,
    Fixed(&'static str),
    /// With the number of the operand, as in `raise1-cont`.
    Numbered(&'static str),
    /// `rator-cont`, and then `rand-cont`.
    OperatorFirst,
    /// It is made from the name of the primitive.
    OfPrimitive(Primitive),
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Exp {
        Rc::new(Self { kind, span })
    }

    /// What stands for the body of a definition, which has none. It has no text, and comes after
    /// `head`. Its value is a closure, and so holds the environment that the definition made.
    pub fn placeholder(head: &Span) -> Exp {
        let node = |kind| Self::new(kind, head.source.span(head.range.end..head.range.end));
        node(ExprKind::Proc(Lambda::new(
            Binder::new(BinderForm::Params, []),
            node(ExprKind::Const(Number::Int(0))),
        )))
    }

    pub fn is_placeholder(&self) -> bool {
        self.span.range.is_empty()
            && matches!(&self.kind, ExprKind::Proc(lambda) if lambda.params.decls.is_empty())
    }

    /// The scoping rules of every construct. A part is in the scope of the binders open around it.
    pub fn pieces(&self) -> Vec<Piece<'_>> {
        use Piece::{Close, Open, Part};
        fn procedure(lambda: &Lambda) -> [Piece<'_>; 3] {
            [Open(&lambda.params), Part(&lambda.body), Close]
        }
        match &self.kind {
            ExprKind::Const(_) | ExprKind::ConstList(_) | ExprKind::Var(_) => vec![],
            ExprKind::Prim { rands: parts, .. } | ExprKind::Begin(parts) => parts.iter().map(Part).collect(),
            ExprKind::Set { target, rhs } => vec![Part(target), Part(rhs)],
            ExprKind::If { test, then, otherwise } => vec![Part(test), Part(then), Part(otherwise)],
            ExprKind::Cond { clauses } => {
                clauses.iter().flat_map(|(test, then)| [Part(test), Part(then)]).collect()
            }
            ExprKind::Let { binder, rands, body } => {
                rands.iter().map(Part).chain([Open(binder), Part(body), Close]).collect()
            }
            ExprKind::LetStar { bindings, body } => {
                let opened = bindings.iter().flat_map(|(binder, rhs)| [Part(rhs), Open(binder)]);
                opened.chain([Part(body)]).chain(bindings.iter().map(|_| Close)).collect()
            }
            ExprKind::Proc(lambda) => procedure(lambda).to_vec(),
            ExprKind::Call { rator, rands } => [rator].into_iter().chain(rands).map(Part).collect(),
            ExprKind::Letrec { group, body } => {
                let procedures = group.lambdas.iter().flat_map(|lambda| procedure(lambda));
                [Open(&group.binder)].into_iter().chain(procedures).chain([Part(body), Close]).collect()
            }
            ExprKind::Try { body, binder, handler } => vec![Part(body), Open(binder), Part(handler), Close],
            ExprKind::Raise(rand) => vec![Part(rand)],
        }
    }

    /// How every construct runs, for the trace and the views to read. Each evaluator has its own rules.
    pub fn evaluation(&self) -> Evaluation<'_> {
        use ContName::{Fixed, NeverWaits, Numbered, OfPrimitive, OperatorFirst};
        use Role::{Bindings, Clauses, Delayed, Effects, Operand, Operands, Tail, Target};
        let (roles, action, frame, continuation) = match &self.kind {
            ExprKind::Const(_) | ExprKind::ConstList(_) => (vec![], Action::Immediate, None, NeverWaits),
            // It waits only if its location holds a thunk.
            ExprKind::Var(_) => (vec![], Action::Immediate, None, Fixed("thunk")),
            ExprKind::Proc(lambda) => {
                (vec![Delayed(std::slice::from_ref(lambda))], Action::Immediate, None, NeverWaits)
            }
            ExprKind::Prim { op, rands } => (vec![Operands(rands)], Action::Compute, None, OfPrimitive(*op)),
            ExprKind::If { test, then, otherwise } => {
                (vec![Operand(test), Tail(then), Tail(otherwise)], Action::Choose, None, Fixed("if-test"))
            }
            ExprKind::Cond { clauses } => (vec![Clauses(clauses)], Action::Choose, None, Fixed("cond-test")),
            ExprKind::Let { binder, rands, body } => {
                let name = Fixed(if binder.form == BinderForm::Unpack { "unpack-exp" } else { "let-exp" });
                (vec![Operands(rands), Tail(body)], Action::EnterTail, Some(NewFrame::Operands(binder)), name)
            }
            ExprKind::LetStar { bindings, body } => {
                let frame = NewFrame::EachBinding(bindings);
                (vec![Bindings(bindings), Tail(body)], Action::EnterTail, Some(frame), Fixed("let*-exp"))
            }
            ExprKind::Letrec { group, body } => {
                let frame = NewFrame::Procedures(&group.binder);
                (vec![Delayed(&group.lambdas), Tail(body)], Action::EnterTail, Some(frame), NeverWaits)
            }
            ExprKind::Call { rator, rands } => (
                vec![Operand(rator), Operands(rands)],
                Action::Call,
                Some(NewFrame::Arguments),
                OperatorFirst,
            ),
            ExprKind::Begin(parts) => {
                let (last, earlier) = parts.split_last().expect("a `begin` has a part");
                (vec![Effects(earlier), Tail(last)], Action::EnterTail, None, Fixed("begin"))
            }
            ExprKind::Set { target, rhs } => {
                (vec![Target(target), Operand(rhs)], Action::Assign, None, Fixed("set-rhs"))
            }
            ExprKind::Try { body, binder, handler } => (
                vec![Operand(body), Tail(handler)],
                Action::Catch,
                Some(NewFrame::RaisedValue(binder)),
                Fixed("try"),
            ),
            ExprKind::Raise(rand) => (vec![Operand(rand)], Action::Raise, None, Numbered("raise")),
        };
        Evaluation { roles, action, frame, continuation }
    }

    /// The same construct around other parts, with each binder passed through `rebind`.
    pub fn rebuilt(&self, parts: Vec<Exp>, rebind: &mut dyn FnMut(&Rc<Binder>) -> Rc<Binder>) -> Exp {
        let mut parts = parts.into_iter();
        let mut new = |old: &Exp| parts.next().unwrap_or_else(|| old.clone());
        let kind = match &self.kind {
            ExprKind::Const(_) | ExprKind::ConstList(_) | ExprKind::Var(_) => self.kind.clone(),
            ExprKind::Prim { op, rands } => {
                ExprKind::Prim { op: *op, rands: rands.iter().map(new).collect() }
            }
            ExprKind::Begin(parts) => ExprKind::Begin(parts.iter().map(new).collect()),
            ExprKind::Set { target, rhs } => ExprKind::Set { target: new(target), rhs: new(rhs) },
            ExprKind::If { test, then, otherwise } => {
                ExprKind::If { test: new(test), then: new(then), otherwise: new(otherwise) }
            }
            ExprKind::Cond { clauses } => ExprKind::Cond {
                clauses: clauses.iter().map(|(test, then)| (new(test), new(then))).collect(),
            },
            ExprKind::Let { binder, rands, body } => ExprKind::Let {
                binder: rebind(binder),
                rands: rands.iter().map(&mut new).collect(),
                body: new(body),
            },
            ExprKind::LetStar { bindings, body } => ExprKind::LetStar {
                bindings: bindings.iter().map(|(binder, rhs)| (rebind(binder), new(rhs))).collect(),
                body: new(body),
            },
            ExprKind::Proc(old) => ExprKind::Proc(Lambda::new(rebind(&old.params), new(&old.body))),
            ExprKind::Call { rator, rands } => {
                ExprKind::Call { rator: new(rator), rands: rands.iter().map(new).collect() }
            }
            ExprKind::Letrec { group, body } => {
                let lambdas = group
                    .lambdas
                    .iter()
                    .map(|old| Lambda::new(rebind(&old.params), new(&old.body)))
                    .collect();
                ExprKind::Letrec {
                    group: Rc::new(LetrecGroup { binder: rebind(&group.binder), lambdas }),
                    body: new(body),
                }
            }
            ExprKind::Try { body, binder, handler } => {
                ExprKind::Try { body: new(body), binder: rebind(binder), handler: new(handler) }
            }
            ExprKind::Raise(rand) => ExprKind::Raise(new(rand)),
        };
        Expr::new(kind, self.span.clone())
    }

    /// The name, if this is a variable that has one.
    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Var(var) => var.name(),
            _ => None,
        }
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        if !matches!(self.kind, ExprKind::Const(_) | ExprKind::Var(_)) {
            deeper(|| self.kind = ExprKind::Const(Number::Int(0)));
        }
    }
}

impl Var {
    pub fn new(reference: Reference) -> Self {
        Self { reference, address: None }
    }

    pub fn name(&self) -> Option<&Name> {
        match &self.reference {
            Reference::Named(name) => Some(name),
            Reference::Numbered(_) => None,
        }
    }
}

impl Lambda {
    pub fn new(params: Rc<Binder>, body: Exp) -> Rc<Self> {
        Rc::new(Self { params, body })
    }

    /// An operand, as a procedure of no parameters.
    pub fn thunk(rand: &Exp) -> Rc<Self> {
        Self::new(Binder::new(BinderForm::Params, []), rand.clone())
    }
}
