//! The programs that are one step smaller than a program.

use std::collections::HashSet;

use super::reference::{Reference, Sample};
use super::spelling::{Edit, edited};
use crate::eval::ExpVal;
use crate::syntax::{Decl, Exp, Expr, ExprKind, Primitive};

/// Their texts, the shortest first. Many are not samples: they may have a free name, or no value.
pub fn smaller(sample: &Sample, reference: &Reference) -> Vec<String> {
    let root = &sample.program.root;
    let mut changes: Vec<Vec<Edit>> = Vec::new();
    for expr in Expr::descendants(root) {
        let inner = Expr::descendants(expr).skip(1).map(|inner| inner.span.text());
        changes.extend(inner.chain(["0", "1"]).map(|text| vec![(expr.span.range.clone(), text.into())]));
        changes.extend(omissions(expr).into_iter().chain(inlined(expr)));
    }
    for step in &reference.trace(sample).steps {
        if let Some(ExpVal::Int(int)) = step.value {
            changes.push(vec![(step.expr.span.range.clone(), int.to_string())]);
        }
    }
    let texts = HashSet::<String>::from_iter(changes.into_iter().map(|edits| edited(root, edits)));
    let mut texts = Vec::from_iter(texts.into_iter().filter(|text| size(text) < size(sample.text())));
    texts.sort_by(|left, right| (size(left), left).cmp(&(size(right), right)));
    texts
}

/// Of two texts that are as long, the one with fewer variables is the smaller.
fn size(text: &str) -> (usize, usize) {
    (text.len(), text.chars().filter(char::is_ascii_alphabetic).count())
}

/// Leaves out one of several bindings, procedures, clauses or parts.
fn omissions(expr: &Exp) -> Vec<Vec<Edit>> {
    let from =
        |decl: &Decl, last: &Exp| decl.span.as_ref().map_or(0, |span| span.range.start)..last.span.range.end;
    let items: Vec<_> = match &expr.kind {
        ExprKind::Let { binder, rands, .. } => {
            binder.decls.iter().zip(rands).map(|(decl, rhs)| from(decl, rhs)).collect()
        }
        ExprKind::LetStar { bindings, .. } => {
            bindings.iter().map(|(binder, rhs)| from(&binder.decls[0], rhs)).collect()
        }
        ExprKind::Letrec { group, .. } => group
            .binder
            .decls
            .iter()
            .zip(&group.lambdas)
            .map(|(decl, lambda)| from(decl, &lambda.body))
            .collect(),
        ExprKind::Cond { clauses } => {
            clauses.iter().map(|(test, then)| test.span.range.start..then.span.range.end).collect()
        }
        ExprKind::Begin(parts) | ExprKind::Prim { op: Primitive::List, rands: parts } => {
            parts.iter().map(|part| part.span.range.clone()).collect()
        }
        _ => vec![],
    };
    let either = items.windows(2).flat_map(|pair| [pair[0].start..pair[1].start, pair[0].end..pair[1].end]);
    either.map(|range| vec![(range, String::new())]).collect()
}

/// Writes the right-hand side of a `let` in the place of the one use of its name.
fn inlined(expr: &Exp) -> Option<Vec<Edit>> {
    let ExprKind::Let { binder, rands, body } = &expr.kind else { return None };
    let [rhs] = &rands[..] else { return None };
    let uses = Vec::from_iter(
        Expr::descendants(body).filter(|inner| inner.name().is_some() && inner.name() == binder.name(0)),
    );
    let [only] = uses[..] else { return None };
    let head = expr.span.range.start..body.span.range.start;
    Some(vec![(head, String::new()), (only.span.range.clone(), rhs.span.text().into())])
}
