//! Types and expressions as they stand in a sentence.

use super::diagnostic::quoted;
use crate::markup::count;
use crate::scope::analyse;
use crate::syntax::grammar::keyword_of;
use crate::syntax::{Decl, Exp, ExprKind, Position};
use crate::types::{Substitution, SubstitutionTime, Type, TypeKind, TypeOrigin, TypePrinter};

/// It gives types as they were known at one moment, and remembers the variables that it has named.
pub(super) struct TypeWords<'t> {
    subst: &'t Substitution,
    moment: SubstitutionTime,
    pub names: TypePrinter<'t>,
    /// Whether even one parameter is worth a mention, as it is when two procedures differ in that.
    pub counts_parameters: bool,
}

impl<'t> TypeWords<'t> {
    pub fn new(subst: &'t Substitution, moment: SubstitutionTime) -> Self {
        Self { subst, moment, names: TypePrinter::new(subst), counts_parameters: false }
    }

    pub fn head<'s>(&'s self, ty: &'s Type) -> &'s Type {
        self.subst.head_at(ty, self.moment)
    }

    pub fn code(&self, ty: &Type) -> String {
        format!("`{}`", self.names.print_at(ty, self.moment, 60))
    }

    /// What sort of thing it is, whatever its parts.
    pub fn kind_of(&self, ty: &Type) -> String {
        match (self.head(ty).shape(), self.head(ty).parts().len()) {
            (TypeKind::Int, _) => "an `int`".into(),
            (TypeKind::Bool, _) => "a `bool`".into(),
            (TypeKind::List, _) => "a list".into(),
            (TypeKind::Proc, 2) if !self.counts_parameters => "a procedure".into(),
            (TypeKind::Proc, parts) => format!("a procedure of {}", count(parts - 1, "parameter")),
            (TypeKind::Variable(_), _) => format!("a {}", self.code(ty)),
        }
    }

    pub fn in_full(&self, ty: &Type) -> String {
        match self.head(ty).shape() {
            TypeKind::Proc => format!("a procedure {}", self.code(ty)),
            TypeKind::List => format!("a {}", self.code(ty)),
            _ => self.kind_of(ty),
        }
    }

    /// In full, if that is short and needs no variable.
    pub fn in_full_if_short(&self, ty: &Type) -> Option<String> {
        let aside = TypePrinter::new(self.subst);
        let is_plain = !aside.print_at(ty, self.moment, 30).ends_with('…') && aside.named().is_empty();
        is_plain.then(|| self.in_full(ty))
    }

    pub fn noun(&self, ty: &Type) -> String {
        self.in_full_if_short(ty).unwrap_or_else(|| self.kind_of(ty))
    }
}

/// What a construct is called: `if`, `-`, or for a call its operator.
pub(super) fn head_of(construct: &Exp) -> String {
    match &construct.kind {
        ExprKind::Prim { op, .. } => quoted(op.text()),
        ExprKind::Call { rator, .. } => as_typed(rator).unwrap_or_else(|| "the operator".into()),
        _ => keyword_of(construct).map_or("this".into(), quoted),
    }
}

/// An expression's text, unless that is long.
pub(super) fn as_typed(expr: &Exp) -> Option<String> {
    (expr.span.text().len() <= 24).then(|| quoted(expr.span.text()))
}

/// What a label calls the expression that it points at.
pub(super) fn label_for(expr: &Exp) -> String {
    match (&expr.kind, keyword_of(expr)) {
        (ExprKind::Call { .. }, _) => "the result of this call".into(),
        (ExprKind::Proc(_) | ExprKind::Prim { .. }, _) | (_, None) => "this".into(),
        (_, Some(keyword)) => format!("the result of this `{keyword}`"),
    }
}

pub(super) fn name_of(decl: &Decl) -> String {
    quoted(decl.name.as_deref().unwrap_or_default())
}

/// What a type variable is the type of. A name has its place too, unless it is the only one in `root`.
pub fn meaning_of_variable(origin: &TypeOrigin, root: &Exp) -> String {
    let text = |expr: &Exp| quoted(expr.span.text());
    let name = |decl: &Decl| match &decl.span {
        Some(span) if !span.is_in(&root.span.source) => format!("{} in {}", name_of(decl), span.source.name),
        Some(span)
            if analyse(root).bindings.iter().any(|other| other.name == decl.name && other.span != *span) =>
        {
            let Position { line, column } = span.position();
            format!("the {} at {line}:{column}", name_of(decl))
        }
        _ => name_of(decl),
    };
    match origin {
        TypeOrigin::Name(decl) | TypeOrigin::Procedure(decl) => format!("the type of {}", name(decl)),
        TypeOrigin::Result(decl) => format!("the type that {} gives", name(decl)),
        TypeOrigin::Needed { by, .. } if let ExprKind::Call { rator, .. } = &by.kind => {
            format!("{} type that {} takes", if by.parts().len() == 2 { "the" } else { "a" }, text(rator))
        }
        TypeOrigin::Needed { of: expr, .. } | TypeOrigin::Expression(expr) => {
            format!("the type of {}", text(expr))
        }
        TypeOrigin::Elements(list) => format!("the type of the elements of {}", text(list)),
        TypeOrigin::Unbound(_) | TypeOrigin::Outside => "some type".into(),
    }
}
