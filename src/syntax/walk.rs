//! Going through a tree, whatever its constructs are.

use std::rc::Rc;

use super::tree::{Exp, Expr, ExprKind, Piece};
use super::{Binder, Span};

impl Expr {
    /// The subexpressions, in the order in which they are written.
    pub fn parts(&self) -> Vec<&Exp> {
        let part = |piece| if let Piece::Part(part) = piece { Some(part) } else { None };
        self.pieces().into_iter().filter_map(part).collect()
    }

    /// The same construct around other parts, given in the order of [`Expr::parts`].
    pub fn with_parts(&self, parts: Vec<Exp>) -> Exp {
        self.rebuilt(parts, &mut Rc::clone)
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
}
