//! What follows from how a construct runs, as `Expr::evaluation` describes it in `tree.rs`.
//!
//! The trace and the views ask these questions, so that they need not know each construct.

use std::rc::Rc;

use super::tree::{Action, ContName, Evaluation, Exp, Expr, ExprKind, Lambda, NewFrame, Role};
use super::{Binder, Needs, Primitive, StoreOp};

impl ContName {
    /// The whole name, while the construct waits for the operand in a slot.
    pub fn in_slot(self, slot: usize) -> Option<String> {
        match self {
            Self::NeverWaits => None,
            Self::Fixed(stem) => Some(format!("{stem}-cont")),
            Self::Numbered(stem) => Some(format!("{stem}{}-cont", slot + 1)),
            Self::OperatorFirst => Some(if slot == 0 { "rator-cont" } else { "rand-cont" }.into()),
            Self::OfPrimitive(op) => match op {
                _ if op.is_for_threads() => Self::Fixed(op.text()),
                Primitive::Subtract => Self::Numbered("diff"),
                Primitive::IsZero => Self::Numbered("zero"),
                _ => Self::Numbered(op.constructor().split(['?', '-']).next()?),
            }
            .in_slot(slot),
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
        self.tails().next().filter(|_| self.action == Action::EnterTail && self.frame.is_some())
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
