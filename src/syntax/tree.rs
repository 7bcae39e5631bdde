//! The abstract syntax that every dialect shares.

use std::rc::Rc;

use super::{Binder, Form, Name, Number, Primitive, Span};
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

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Exp {
        Rc::new(Self { kind, span })
    }

    /// What stands for the body of a definition, which has none. It has no text, and comes after
    /// `head`. Its value is a closure, and so holds the environment that the definition made.
    pub fn placeholder(head: &Span) -> Exp {
        let node = |kind| Self::new(kind, head.source.span(head.range.end..head.range.end));
        node(ExprKind::Proc(Lambda::new(
            Binder::new(Form::Params, []),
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

    /// The subexpressions, in the order in which they are written.
    pub fn parts(&self) -> Vec<&Exp> {
        let part = |piece| if let Piece::Part(part) = piece { Some(part) } else { None };
        self.pieces().into_iter().filter_map(part).collect()
    }

    /// The part of a number, if it is an operand. It is found without a walk over a wide expression.
    pub fn operand(&self, number: usize) -> Option<&Exp> {
        match &self.kind {
            ExprKind::Prim { rands, .. } | ExprKind::Let { rands, .. } => rands.get(number),
            ExprKind::LetStar { bindings, .. } => Some(&bindings.get(number)?.1),
            ExprKind::Call { rator, rands } => {
                number.checked_sub(1).map_or(Some(rator), |index| rands.get(index))
            }
            ExprKind::Set { target, rhs } => [target, rhs].get(number).copied(),
            _ => None,
        }
    }

    /// The same construct around other parts, given in the order of [`Expr::parts`].
    pub fn with_parts(&self, parts: Vec<Exp>) -> Exp {
        self.rebuilt(parts, &mut Rc::clone)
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

    /// An expression and every one inside it, in the order in which they start.
    pub fn descendants(root: &Exp) -> impl Iterator<Item = &Exp> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().into_iter().rev());
            Some(next)
        })
    }

    /// The expressions that hold a place, from `root` down to the innermost.
    pub fn path_to<'e>(root: &'e Exp, place: &Span) -> impl Iterator<Item = &'e Exp> {
        let holds_it = |expr: &&Exp| expr.span.contains(place);
        std::iter::successors(Some(root).filter(holds_it), move |expr| {
            expr.parts().into_iter().find(holds_it)
        })
    }

    /// Whether some variable inside is an address such as `#2`.
    pub fn has_addresses(root: &Exp) -> bool {
        Self::descendants(root).any(|expr| matches!(&expr.kind, ExprKind::Var(var) if var.name().is_none()))
    }

    /// The binders of this construct itself.
    pub fn binders(&self) -> impl Iterator<Item = &Rc<Binder>> {
        self.pieces()
            .into_iter()
            .filter_map(|piece| if let Piece::Open(binder) = piece { Some(binder) } else { None })
    }

    /// The first of those, found without a walk over a wide expression.
    pub fn first_binder(&self) -> Option<&Rc<Binder>> {
        match &self.kind {
            ExprKind::Let { binder, .. } | ExprKind::Try { binder, .. } => Some(binder),
            ExprKind::LetStar { bindings, .. } => Some(&bindings.first()?.0),
            ExprKind::Proc(lambda) => Some(&lambda.params),
            ExprKind::Letrec { group, .. } => Some(&group.binder),
            _ => None,
        }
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
        Self::new(Binder::new(Form::Params, []), rand.clone())
    }
}
