//! The stretch of source that each contour encloses.

use std::cmp::Reverse;
use std::ops::Range;

use crate::syntax::{Piece, Program};

/// One for each frame of the static environment, even for that of `proc ()`, which binds nothing.
pub struct Contour {
    /// The expressions that see its names.
    pub seen_by: Range<usize>,
    /// Where its contour starts. The arrow to a binder must not leave a contour that the binder's
    /// own scope is in, so the contour of `letrec f(n)` takes in `(n)`, and that of `let* a` the next name.
    pub start: usize,
}

/// In the order of the source, and each before those inside it.
pub fn scopes(program: &Program) -> Vec<Contour> {
    let text = &program.source().text;
    let with_its_bracket = |start: usize| text[..start].trim_end().strip_suffix('(').map_or(start, str::len);
    let (mut scopes, mut exprs) = (Vec::<Contour>::new(), vec![&program.root]);
    while let Some(expr) = exprs.pop() {
        let (parts, mut passed, mut open) = (expr.parts(), 0, Vec::<usize>::new());
        for piece in expr.pieces() {
            match piece {
                Piece::Open(binder) => {
                    if let (Some(&outer), Some(decl)) = (open.last(), binder.decls.first()) {
                        let name = decl.span.as_ref().unwrap_or(&expr.span).range.start;
                        scopes[outer].start =
                            scopes[outer].start.min(with_its_bracket(name).max(expr.span.range.start));
                    }
                    let start = parts[passed].span.range.start;
                    open.push(scopes.len());
                    scopes.push(Contour { seen_by: start..start, start });
                }
                Piece::Part(_) => passed += 1,
                Piece::Close => {
                    if let Some(scope) = open.pop() {
                        scopes[scope].seen_by.end = parts[passed - 1].span.range.end;
                    }
                }
            }
        }
        exprs.extend(parts);
    }
    scopes.sort_by_key(|scope| (scope.start, Reverse(scope.seen_by.end)));
    scopes
}
