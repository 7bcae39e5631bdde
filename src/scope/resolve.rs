//! The book's `translation-of`: every variable learns its lexical address.

use super::StaticEnv;
use crate::stack::deeper;
use crate::syntax::{Exp, Expr, ExprKind, Number, Piece, Reference, Var};

/// What becomes of a name that nothing binds. An address past the environment always fails.
#[derive(Clone, Debug)]
pub enum FreeNames {
    /// It stays, with no address, for the run to deal with.
    Keep,
    /// The translation fails.
    Refuse,
    Become(Number),
}

/// The same tree with addresses, or the first variable that has none and must.
pub fn resolve(expr: &Exp, senv: &mut StaticEnv, free: &FreeNames) -> Result<Exp, Exp> {
    match &expr.kind {
        ExprKind::Const(_) => Ok(expr.clone()),
        ExprKind::Var(var) => {
            let address = senv.find(&var.reference).map(|declared| senv.address_of(declared));
            let kind = match (address, free, var.name()) {
                (Some(_), ..) | (None, FreeNames::Keep, Some(_)) => {
                    ExprKind::Var(Var { address, ..var.clone() })
                }
                (None, FreeNames::Become(number), Some(_)) => ExprKind::Const(number.clone()),
                (None, ..) => return Err(expr.clone()),
            };
            Ok(Expr::new(kind, expr.span.clone()))
        }
        _ => {
            let mut parts = Vec::new();
            for piece in expr.pieces() {
                match piece {
                    Piece::Open(binder) => senv.open(binder),
                    Piece::Part(part) => parts.push(deeper(|| resolve(part, senv, free))?),
                    Piece::Close => senv.close(),
                }
            }
            Ok(expr.with_parts(parts))
        }
    }
}

/// A resolved tree in which each variable is only its number, as in `#2`.
pub fn without_names(expr: &Exp) -> Exp {
    match &expr.kind {
        ExprKind::Var(Var { address: Some(address), .. }) => {
            Expr::new(ExprKind::Var(Var::new(Reference::Numbered(address.index as usize))), expr.span.clone())
        }
        _ => expr.with_parts(deeper(|| expr.parts().into_iter().map(without_names).collect())),
    }
}
