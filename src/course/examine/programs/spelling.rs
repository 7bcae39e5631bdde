//! Writing a program as one interpreter spells it.

use std::ops::Range;

use super::construct::Construct;
use crate::syntax::{Binder, Decl, Exp, Expr, ExprKind, Primitive};

/// The only names that the programs use. None is in the book's starting environment.
pub const NAMES: [char; 17] =
    ['a', 'b', 'c', 'd', 'f', 'g', 'h', 'k', 'l', 'm', 'p', 'q', 'r', 's', 't', 'u', 'z'];

/// Another way to write a construct.
#[derive(Clone, Copy, PartialEq)]
pub enum Respelling {
    /// `proc (a b) …`
    BareProcParameters,
    /// `letrec f(a b) = …`
    BareLetrecParameters,
    /// `pair(1, 2)`
    Pair,
    /// `setleft(p, 1)`
    AsCall(Primitive),
}

impl Respelling {
    pub fn of(construct: Construct) -> Option<Self> {
        match construct {
            Construct::WideProc => Some(Self::BareProcParameters),
            Construct::WideLetrec => Some(Self::BareLetrecParameters),
            Construct::NewPair => Some(Self::Pair),
            Construct::SetLeft => Some(Self::AsCall(Primitive::SetLeft)),
            Construct::SetRight => Some(Self::AsCall(Primitive::SetRight)),
            _ => None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Spelling {
    /// The names that its grammar reserves.
    pub reserved: Vec<char>,
    pub respellings: Vec<Respelling>,
}

/// A stretch of a program's text, and what takes its place.
pub type Edit = (Range<usize>, String);

impl Spelling {
    /// A text in which each reserved name has its letter doubled.
    pub fn renamed(&self, text: &str) -> String {
        let rename = |piece: &str| {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
            let is_reserved = word.parse().is_ok_and(|name| self.reserved.contains(&name));
            if is_reserved { format!("{word}{piece}") } else { piece.into() }
        };
        text.split_inclusive(|c: char| !c.is_alphanumeric()).map(rename).collect()
    }

    pub fn text_of(&self, root: &Exp) -> String {
        let edits = self
            .respellings
            .iter()
            .flat_map(|&how| Expr::descendants(root).flat_map(move |expr| respelt(expr, how)));
        edited(root, edits.collect())
    }
}

fn respelt(expr: &Expr, how: Respelling) -> Vec<Edit> {
    let Range { start, end } = expr.span.range;
    match (how, &expr.kind) {
        (Respelling::BareProcParameters, ExprKind::Proc(lambda)) => without_commas(&lambda.params),
        (Respelling::BareLetrecParameters, ExprKind::Letrec { group, .. }) => {
            group.lambdas.iter().flat_map(|lambda| without_commas(&lambda.params)).collect()
        }
        (Respelling::Pair, ExprKind::Prim { op: Primitive::NewPair, .. }) => {
            vec![(start..start + "new".len(), String::new())]
        }
        (Respelling::AsCall(setter), ExprKind::Prim { op, rands }) if setter == *op => {
            let (pair, value) = (&rands[0].span.range, &rands[1].span.range);
            vec![
                (start + op.text().len()..pair.start, "(".into()),
                (pair.end..value.start, ", ".into()),
                (end..end, ")".into()),
            ]
        }
        _ => vec![],
    }
}

fn without_commas(params: &Binder) -> Vec<Edit> {
    let between = |pair: &[Decl]| {
        Some((pair[0].span.as_ref()?.range.end..pair[1].span.as_ref()?.range.start, " ".into()))
    };
    params.decls.windows(2).filter_map(between).collect()
}

/// The book has no `begin` until exercise 4.10, and binds a name that is never used.
pub fn without_begin(root: &Exp) -> String {
    let edits = |expr: &Exp| {
        let ExprKind::Begin(parts) = &expr.kind else { return vec![] };
        let starts = parts.iter().map(|part| part.span.range.start);
        let ends = [expr.span.range.start].into_iter().chain(parts.iter().map(|part| part.span.range.end));
        let joint = |index| {
            format!(
                "{}{}",
                if index > 0 { " in " } else { "" },
                if index + 1 < parts.len() { "let u = " } else { "" }
            )
        };
        let gaps = ends.zip(starts).enumerate().map(|(index, (end, start))| (end..start, joint(index)));
        gaps.chain([(parts[parts.len() - 1].span.range.end..expr.span.range.end, String::new())]).collect()
    };
    edited(root, Expr::descendants(root).flat_map(edits).collect())
}

/// The text of an expression after some edits, which do not overlap.
pub fn edited(root: &Exp, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let (whole, mut done, mut text) = (&root.span.source.text, root.span.range.start, String::new());
    for (range, replacement) in edits {
        text.extend([&whole[done..range.start], &replacement]);
        done = range.end;
    }
    text + &whole[done..root.span.range.end]
}
