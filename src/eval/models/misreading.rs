//! Where a misreading of scope first parts from the truth.

use std::rc::Rc;

use crate::eval::{Env, Observer};
use crate::stack::deeper;
use crate::syntax::{Binder, Decl, Exp, Expr, Form, Kind};

/// What one look-up found.
#[derive(Clone)]
pub struct Sighting {
    pub decl: Decl,
    pub value: String,
}

/// The first look-up that two runs answer differently. `None` is for an unbound name.
pub struct Parting {
    pub var: Exp,
    pub truth: Option<Sighting>,
    pub misread: Option<Sighting>,
}

pub const LOOKUPS_COMPARED: usize = 100_000;

/// A record of a run's first look-ups.
#[derive(Default)]
pub(super) struct Lookups(Vec<(Exp, Option<Sighting>)>);

impl Observer for Lookups {
    fn has_had_enough(&mut self) -> bool {
        self.0.len() >= LOOKUPS_COMPARED
    }

    fn eval(&mut self, expr: &Exp, _: &Env, _: usize) {
        if let Kind::Var(_) = expr.kind {
            self.0.push((expr.clone(), None));
        }
    }

    fn found(&mut self, frame: &Env, position: usize) {
        if let Some((_, sighting)) = self.0.last_mut() {
            *sighting = Some(Sighting {
                decl: frame.binder().decls[position].clone(),
                value: frame.value(position).show(30),
            });
        }
    }
}

impl Lookups {
    /// A look-up that finds another binder but an equal value does no harm, so one that finds
    /// another value is preferred.
    pub fn parting_from(&self, truth: &Lookups) -> Option<Parting> {
        let in_step =
            || truth.0.iter().zip(&self.0).take_while(|(right, wrong)| right.0.span == wrong.0.span);
        let differing = |same: fn(&Sighting, &Sighting) -> bool| {
            in_step().find(|(right, wrong)| match (&right.1, &wrong.1) {
                (Some(right), Some(wrong)) => !same(right, wrong),
                (right, wrong) => right.is_some() != wrong.is_some(),
            })
        };
        let (right, wrong) =
            differing(|a, b| a.value == b.value).or_else(|| differing(|a, b| a.decl.span == b.decl.span))?;
        Some(Parting { var: right.0.clone(), truth: right.1.clone(), misread: wrong.1.clone() })
    }
}

/// The tree as someone reads it who takes every `let` for a `let*`.
pub(super) fn made_sequential(expr: &Exp) -> Exp {
    let expr = expr.with_parts(deeper(|| expr.parts().into_iter().map(made_sequential).collect()));
    match &expr.kind {
        Kind::Let { binder, rands, body }
            if matches!(binder.form, Form::Let | Form::VarlangLet | Form::Lets) =>
        {
            let alone = |decl: &Decl| -> Rc<Binder> { Binder::new(Form::LetStar, [decl.clone()]) };
            let bindings = binder.decls.iter().map(alone).zip(rands.iter().cloned()).collect();
            Expr::new(Kind::LetStar { bindings, body: body.clone() }, expr.span.clone())
        }
        _ => expr,
    }
}
