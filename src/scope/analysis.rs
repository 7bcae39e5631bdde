//! Which binder each use belongs to, which uses have none, and where one scope has a hole.

use std::collections::BTreeSet;

use super::{Declared, StaticEnv};
use crate::stack::deeper;
use crate::syntax::{Exp, ExprKind, Name, Piece, Span};

#[derive(Default)]
pub struct Analysis {
    pub bindings: Vec<Binding>,
    /// The variables that the program itself does not bind.
    pub free: Vec<Exp>,
}

/// One declared name.
pub struct Binding {
    pub name: Option<Name>,
    pub span: Span,
    /// From the first expression that can see it to the last.
    pub scope: Span,
    pub uses: Vec<Span>,
    /// The outer binding of the same name, in whose scope this one's is a hole.
    pub hides: Option<usize>,
}

impl Analysis {
    pub fn free_names(&self) -> BTreeSet<&Name> {
        self.free.iter().filter_map(|var| var.name()).collect()
    }

    pub fn bound_names(&self) -> BTreeSet<&Name> {
        self.bindings.iter().filter_map(|binding| binding.name.as_ref()).collect()
    }

    /// Each binding that is hidden somewhere, with the binding that hides it.
    pub fn holes(&self) -> impl Iterator<Item = (&Binding, &Binding)> {
        self.bindings.iter().filter_map(|inner| Some((&self.bindings[inner.hides?], inner)))
    }
}

pub fn analyse(root: &Exp) -> Analysis {
    let mut walk = ScopeWalk::default();
    walk.visit(root);
    walk.analysis
}

#[derive(Default)]
struct ScopeWalk {
    analysis: Analysis,
    senv: StaticEnv,
    /// For each open binder, the index of its first binding.
    firsts: Vec<usize>,
}

impl ScopeWalk {
    fn index_of(&self, declared: Declared) -> usize {
        self.firsts[declared.level] + declared.position
    }

    fn visit(&mut self, expr: &Exp) {
        if let ExprKind::Var(var) = &expr.kind {
            match self.senv.find(&var.reference).map(|declared| self.index_of(declared)) {
                Some(index) => self.analysis.bindings[index].uses.push(expr.span.clone()),
                None => self.analysis.free.push(expr.clone()),
            }
        }
        let parts = expr.parts();
        let mut visited = 0;
        // For each binder open here: its bindings, and the first part that sees them.
        let mut open = Vec::new();
        for piece in expr.pieces() {
            match piece {
                Piece::Open(binder) => {
                    let first = self.analysis.bindings.len();
                    for (position, decl) in binder.decls.iter().enumerate() {
                        let wins = |name: &&Name| binder.position(name) == Some(position);
                        let outer =
                            decl.name.as_ref().filter(wins).and_then(|name| self.senv.find_name(name));
                        let hides = outer.map(|declared| self.index_of(declared));
                        let span = decl.span.clone().unwrap_or_else(|| expr.span.clone());
                        let scope = span.clone();
                        self.analysis.bindings.push(Binding {
                            name: decl.name.clone(),
                            span,
                            scope,
                            uses: vec![],
                            hides,
                        });
                    }
                    open.push((first..self.analysis.bindings.len(), parts[visited]));
                    self.firsts.push(first);
                    self.senv.open(binder);
                }
                Piece::Part(part) => {
                    deeper(|| self.visit(part));
                    visited += 1;
                }
                Piece::Close => {
                    if let Some((bindings, first_part)) = open.pop() {
                        let scope = first_part.span.to(&parts[visited - 1].span);
                        self.analysis.bindings[bindings]
                            .iter_mut()
                            .for_each(|binding| binding.scope = scope.clone());
                    }
                    self.firsts.pop();
                    self.senv.close();
                }
            }
        }
    }
}
