//! What counts in a student's file: definitions and assignments, in order.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::markup::listed;
use crate::report::{Diagnostic, quoted};
use crate::scope::analyse;
use crate::syntax::{Exp, Expr, ExprKind, Goal, Language, Name, Program, Span};

#[derive(Default)]
pub struct Definitions {
    pub(super) entries: Vec<DefinitionEntry>,
    pub problems: Vec<Problem>,
    /// What was mended or guessed, or has no effect, in sentences.
    pub remarks: Vec<String>,
}

/// What counts of one program or one command.
pub(super) struct DefinitionEntry {
    /// Each is a definition, or a `begin` with an assignment. Its last part is a placeholder for all
    /// that follows.
    pub steps: Vec<Program>,
    pub is_command: bool,
    /// The names that it uses, and does not define itself.
    pub needs: BTreeSet<Name>,
}

/// Something in a file that does not parse, or that fails. It holds on to no source.
pub struct Problem {
    /// The names that it would have defined.
    pub names: BTreeSet<Name>,
    pub language: Language,
    pub file: String,
    place: String,
    pub error: String,
}

impl DefinitionEntry {
    pub fn defines(&self) -> impl Iterator<Item = Name> {
        self.steps.iter().flat_map(|step| names_of(&step.root))
    }

    /// Those of its names whose right-hand sides are plainly procedures.
    pub fn procedures(&self) -> BTreeSet<Name> {
        let of_a_step = |Program { root, .. }: &Program| {
            let is_a_procedure = |rhs: &Exp| {
                let value = std::iter::successors(Some(rhs), |part| part.evaluation().body()).last();
                matches!(root.kind, ExprKind::Letrec { .. })
                    || value.is_some_and(|value| matches!(value.kind, ExprKind::Proc(_)))
            };
            let bindings = names_of(root).into_iter().zip(root.parts());
            Vec::from_iter(bindings.filter(|(_, rhs)| is_a_procedure(rhs)).map(|(name, _)| name))
        };
        self.steps.iter().flat_map(of_a_step).collect()
    }
}

/// How much some definitions have of each thing.
#[derive(Clone, Copy, Default)]
pub struct Lengths {
    pub entries: usize,
    problems: usize,
    remarks: usize,
}

impl Definitions {
    pub fn lengths(&self) -> Lengths {
        Lengths { entries: self.entries.len(), problems: self.problems.len(), remarks: self.remarks.len() }
    }

    /// Takes away what was added between two moments.
    pub fn forget(&mut self, Range { start, end }: &Range<Lengths>) {
        self.entries.drain(start.entries..end.entries);
        self.problems.drain(start.problems..end.problems);
        self.remarks.drain(start.remarks..end.remarks);
    }

    /// Takes the `let`s and `letrec`s that a program starts with, or else the whole of an assignment.
    /// Any other program only tries something out, and leaves nothing behind.
    pub fn add(&mut self, &Program { language, ref root }: &Program) {
        let rest = Expr::placeholder(&root.span);
        let chain = std::iter::successors(Some(root), |expr| expr.evaluation().body())
            .filter(|expr| expr.evaluation().body().is_some());
        let mut steps = Vec::from_iter(chain.map(|definition| around(definition, rest.clone())));
        if is_assignment(root) {
            steps.push(Expr::new(ExprKind::Begin([root.clone(), rest].into()), root.span.clone()));
        }
        if !steps.is_empty() {
            let steps = Vec::from_iter(steps.into_iter().map(|root| Program { language, root }));
            self.entries.push(DefinitionEntry {
                is_command: Goal::of(root) != Goal::Expression,
                needs: analyse(&nested(&steps).root).free_names().into_iter().cloned().collect(),
                steps,
            });
        }
    }

    /// The languages of its definitions, whether they are sound or not.
    pub fn languages(&self) -> impl Iterator<Item = Language> {
        let broken = self.problems.iter().filter(|problem| !problem.names.is_empty());
        self.entries.iter().map(|entry| entry.steps[0].language).chain(broken.map(|problem| problem.language))
    }
}

impl Problem {
    /// It is placed where the report points, or else at the whole of what failed.
    pub(super) fn new(names: Vec<Name>, language: Language, whole: &Span, report: &Diagnostic) -> Self {
        let place = place_of(report.labels.first().map_or(whole, |label| &label.span));
        Self {
            names: names.into_iter().collect(),
            language,
            file: whole.source.name.to_string(),
            place,
            error: report.in_short(),
        }
    }

    pub fn sentence(&self) -> String {
        let Self { names, place, error, .. } = self;
        match listed(names.iter().take(5).map(|name| quoted(name)), "and") {
            names if names.is_empty() => format!("Some text is passed over ({place}: {error})."),
            names => format!("A definition of {names} is left out ({place}: {error})."),
        }
    }
}

pub(super) fn place_of(span: &Span) -> String {
    format!("{}, line {}", span.source.name, span.position().line)
}

/// A `begin` may also look at a variable, but one that does more is a trial.
fn is_assignment(expr: &Exp) -> bool {
    let is_plain = |expr: &Exp| expr.assigns() || matches!(expr.kind, ExprKind::Var(_) | ExprKind::Const(_));
    expr.assigns()
        || matches!(&expr.kind, ExprKind::Begin(parts) if parts.iter().any(|part| part.assigns()) && parts.iter().all(is_plain))
}

/// A step, with something else for its last part.
fn around(step: &Exp, rest: Exp) -> Exp {
    let mut parts = Vec::from_iter(step.parts().into_iter().cloned());
    parts.splice(parts.len() - 1.., [rest]);
    step.with_parts(parts)
}

/// Some steps of one language, as one.
pub(super) fn nested(steps: &[Program]) -> Program {
    let rest = Expr::placeholder(&steps[0].root.span);
    Program {
        language: steps[0].language,
        root: steps.iter().rev().fold(rest, |rest, step| around(&step.root, rest)),
    }
}

/// The names that a step defines.
pub(super) fn names_of(step: &Exp) -> Vec<Name> {
    match &step.kind {
        ExprKind::Letrec { group, .. } => group.binder.names().cloned().collect(),
        _ => step.binders().flat_map(|binder| binder.names().cloned()).collect(),
    }
}
