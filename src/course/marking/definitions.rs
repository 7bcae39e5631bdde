//! What counts in a student's files: definitions and assignments, in order.

use std::collections::BTreeSet;

use crate::markup::listed;
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Exp, Expr, Kind, Name, Primitive, Program, Span};

#[derive(Default)]
pub struct Definitions {
    /// Each is a definition, or a `begin` with an assignment. Its last part is a placeholder for
    /// all that follows.
    pub steps: Vec<Program>,
    pub problems: Vec<Problem>,
}

/// Something in a file that does not parse, or that fails. It holds on to no source.
pub struct Problem {
    /// The names that it would have defined.
    pub names: BTreeSet<Name>,
    place: String,
    pub error: String,
}

impl Definitions {
    /// Takes the `let`s and `letrec`s that a program starts with, or else the whole of an assignment.
    /// Any other program only tries something out, and leaves nothing behind.
    pub fn add(&mut self, Program { language, root }: &Program) {
        let rest = Expr::placeholder(&root.span);
        let chain = std::iter::successors(Some(root), |expr| body_of(expr));
        for definition in chain.filter(|expr| body_of(expr).is_some()) {
            self.steps.push(Program { language: *language, root: around(definition, rest.clone()) });
        }
        if is_assignment(root) {
            let root = Expr::new(Kind::Begin([root.clone(), rest].into()), root.span.clone());
            self.steps.push(Program { language: *language, root });
        }
    }
}

impl Problem {
    /// It is placed where the report points, or else at the whole of what failed.
    pub(super) fn new(names: Vec<Name>, whole: &Span, report: &Diagnostic) -> Self {
        let place = report.labels.first().map_or(whole, |label| &label.span);
        let place = format!("{}, line {}", place.source.name, place.position().line);
        Self { names: names.into_iter().collect(), place, error: report.in_short() }
    }

    pub fn sentence(&self) -> String {
        let Self { names, place, error } = self;
        let some = listed(names.iter().take(5).map(|name| quoted(name)), "and");
        match names.len() {
            0 => format!("{place}: {error}."),
            1 => format!("{some} does not count ({place}: {error})."),
            _ => format!("{some} do not count ({place}: {error})."),
        }
    }
}

fn body_of(expr: &Exp) -> Option<&Exp> {
    match &expr.kind {
        Kind::Let { body, .. } | Kind::LetStar { body, .. } | Kind::Letrec { body, .. } => Some(body),
        _ => None,
    }
}

fn is_assignment(expr: &Exp) -> bool {
    use Primitive::{SetLeft, SetRef, SetRight};
    let assigns = |expr: &Exp| {
        matches!(expr.kind, Kind::Set { .. } | Kind::Prim { op: SetRef | SetLeft | SetRight, .. })
    };
    assigns(expr) || matches!(&expr.kind, Kind::Begin(parts) if parts.iter().any(assigns))
}

/// A step, with something else for its last part.
pub(super) fn around(step: &Exp, rest: Exp) -> Exp {
    let mut parts = Vec::from_iter(step.parts().into_iter().cloned());
    parts.splice(parts.len() - 1.., [rest]);
    step.with_parts(parts)
}

/// The names that a step defines.
pub(super) fn names_of(step: &Exp) -> Vec<Name> {
    match &step.kind {
        Kind::Letrec { group, .. } => group.binder.names().cloned().collect(),
        _ => step.binders().flat_map(|binder| binder.names().cloned()).collect(),
    }
}
