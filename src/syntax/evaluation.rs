//! The words in which `Expr::evaluation` says how a construct runs, and what follows from them.
//!
//! The trace and the views ask these questions, so that they need not know each construct.

use std::rc::Rc;

use super::tree::{Exp, Expr, ExprKind, Lambda};
use super::{Binder, Needs, Primitive, StoreOp};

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
    Continue,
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
    One(&'static str),
    /// With the number of the operand, as in `diff1-cont` and `diff2-cont`.
    Numbered(&'static str),
    /// `rator-cont`, and then `rand-cont`.
    OperatorFirst,
}

impl ContName {
    pub(super) fn of_primitive(op: Primitive) -> Self {
        match op {
            _ if op.is_for_threads() => Self::One(op.text()),
            Primitive::Subtract => Self::Numbered("diff"),
            Primitive::IsZero => Self::Numbered("zero"),
            _ => Self::Numbered(op.constructor().split(['?', '-']).next().unwrap_or_default()),
        }
    }

    /// The whole name, while the construct waits for the operand in a slot.
    pub fn in_slot(self, slot: usize) -> Option<String> {
        match self {
            Self::NeverWaits => None,
            Self::One(stem) => Some(format!("{stem}-cont")),
            Self::Numbered(stem) => Some(format!("{stem}{}-cont", slot + 1)),
            Self::OperatorFirst => Some(if slot == 0 { "rator-cont" } else { "rand-cont" }.into()),
        }
    }
}

impl<'e> Role<'e> {
    /// How many operands and targets it has, and the one at an index, if there is one.
    fn slots(self, index: usize) -> (usize, Option<&'e Exp>) {
        match self {
            Self::Operand(part) | Self::Target(part) => (1, (index == 0).then_some(part)),
            Self::Operands(parts) | Self::Effects(parts) => (parts.len(), parts.get(index)),
            Self::Bindings(bindings) => (bindings.len(), bindings.get(index).map(|(_, rhs)| rhs)),
            Self::Clauses(clauses) => (clauses.len(), clauses.get(index).map(|(test, _)| test)),
            Self::Tail(_) | Self::Delayed(_) => (0, None),
        }
    }
}

impl<'e> Evaluation<'e> {
    /// The number of its operands and targets. Each has a slot, and slots are filled from 0 up.
    pub fn slot_count(&self) -> usize {
        self.roles.iter().map(|role| role.slots(0).0).sum()
    }

    /// The operand or target in a slot. It is found without a walk over a wide expression.
    pub fn operand(&self, mut slot: usize) -> Option<&'e Exp> {
        for role in &self.roles {
            match role.slots(slot) {
                (_, Some(part)) => return Some(part),
                (count, None) => slot -= count,
            }
        }
        None
    }

    /// Its tails, other than those of clauses.
    pub fn tails(&self) -> impl Iterator<Item = &'e Exp> {
        self.roles.iter().filter_map(|&role| if let Role::Tail(tail) = role { Some(tail) } else { None })
    }

    /// The part that it always goes on with, in the frame that it makes.
    pub fn body(&self) -> Option<&'e Exp> {
        self.tails().next().filter(|_| self.action == Action::Continue && self.frame.is_some())
    }

    /// The procedures that it has, if it is a construct that makes some.
    pub fn procedures(&self) -> Option<&'e [Rc<Lambda>]> {
        self.roles
            .iter()
            .find_map(|&role| if let Role::Delayed(lambdas) = role { Some(lambdas) } else { None })
    }

    /// The names of the first frame that it makes, if it declares them itself.
    pub fn frame_binder(&self) -> Option<&'e Rc<Binder>> {
        match self.frame? {
            NewFrame::Operands(binder) | NewFrame::Procedures(binder) | NewFrame::RaisedValue(binder) => {
                Some(binder)
            }
            NewFrame::EachBinding(bindings) => Some(&bindings.first()?.0),
            NewFrame::Arguments => None,
        }
    }

    /// Whether it makes a frame of its operands' values.
    pub fn binds_operands(&self) -> bool {
        match self.frame {
            Some(NewFrame::Operands(_) | NewFrame::EachBinding(_) | NewFrame::Arguments) => true,
            Some(NewFrame::Procedures(_) | NewFrame::RaisedValue(_)) | None => false,
        }
    }

    /// Whether it holds on to its operands' values until it has them all.
    pub fn holds_values(&self) -> bool {
        let has_a_list = self.roles.iter().any(|role| matches!(role, Role::Operands(_)));
        has_a_list || self.roles.iter().filter(|role| matches!(role, Role::Operand(_))).count() > 1
    }

    /// Whether it makes its own value, after its operands have theirs.
    pub fn computes(&self) -> bool {
        matches!(self.action, Action::Compute | Action::Assign)
    }
}

impl Expr {
    /// The operand or target in a slot.
    pub fn operand(&self, slot: usize) -> Option<&Exp> {
        self.evaluation().operand(slot)
    }

    /// The first of [`Expr::binders`], found without a walk over a wide expression.
    pub fn first_binder(&self) -> Option<&Rc<Binder>> {
        let evaluation = self.evaluation();
        evaluation.frame_binder().or_else(|| Some(&evaluation.procedures()?.first()?.params))
    }

    /// Whether the construct itself writes to a location that already exists.
    pub fn assigns(&self) -> bool {
        self.evaluation().action == Action::Assign
            || matches!(self.kind, ExprKind::Prim { op, .. } if matches!(op.needs(), Needs::Store(StoreOp::Write(_))))
    }
}
