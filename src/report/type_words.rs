//! Types and expressions as they stand in a sentence.

use super::diagnostic::quoted;
use crate::markup::count;
use crate::scope::analyse;
use crate::syntax::grammar::keyword_of;
use crate::syntax::{Decl, Exp, Kind, Position};
use crate::types::{Moment, Names, Origin, Shape, Substitution, Type};

/// It gives types as they were known at one moment, and remembers the variables that it has named.
pub(super) struct TypeWords<'t> {
    subst: &'t Substitution,
    moment: Moment,
    pub names: Names<'t>,
    /// Whether even one parameter is worth a mention, as it is when two procedures differ in that.
    pub counts_parameters: bool,
}

impl<'t> TypeWords<'t> {
    pub fn new(subst: &'t Substitution, moment: Moment) -> Self {
        Self { subst, moment, names: Names::new(subst), counts_parameters: false }
    }

    pub fn head<'s>(&'s self, ty: &'s Type) -> &'s Type {
        self.subst.head_at(ty, self.moment)
    }

    pub fn code(&self, ty: &Type) -> String {
        format!("`{}`", self.names.spell_at(ty, self.moment, 60))
    }

    /// What sort of thing it is, whatever its parts.
    pub fn sort(&self, ty: &Type) -> String {
        match (self.head(ty).shape(), self.head(ty).parts().len()) {
            (Shape::Int, _) => "an `int`".into(),
            (Shape::Bool, _) => "a `bool`".into(),
            (Shape::List, _) => "a list".into(),
            (Shape::Proc, 2) if !self.counts_parameters => "a procedure".into(),
            (Shape::Proc, parts) => format!("a procedure of {}", count(parts - 1, "parameter")),
            (Shape::Variable(_), _) => format!("a {}", self.code(ty)),
        }
    }

    pub fn in_full(&self, ty: &Type) -> String {
        match self.head(ty).shape() {
            Shape::Proc => format!("a procedure {}", self.code(ty)),
            Shape::List => format!("a {}", self.code(ty)),
            _ => self.sort(ty),
        }
    }

    /// In full, if that is short and needs no variable.
    pub fn plainly(&self, ty: &Type) -> Option<String> {
        let aside = Names::new(self.subst);
        let is_plain = !aside.spell_at(ty, self.moment, 30).ends_with('…') && aside.named().is_empty();
        is_plain.then(|| self.in_full(ty))
    }

    pub fn noun(&self, ty: &Type) -> String {
        self.plainly(ty).unwrap_or_else(|| self.sort(ty))
    }
}

/// What a construct is called: `if`, `-`, or for a call its operator.
pub(super) fn head_of(construct: &Exp) -> String {
    match &construct.kind {
        Kind::Prim { op, .. } => quoted(op.text()),
        Kind::Call { rator, .. } => as_typed(rator).unwrap_or_else(|| "the operator".into()),
        _ => keyword_of(construct).map_or("this".into(), quoted),
    }
}

/// An expression's text, unless that is long.
pub(super) fn as_typed(expr: &Exp) -> Option<String> {
    (expr.span.text().len() <= 24).then(|| quoted(expr.span.text()))
}

/// What a label calls the expression that it points at.
pub(super) fn this(expr: &Exp) -> String {
    match (&expr.kind, keyword_of(expr)) {
        (Kind::Call { .. }, _) => "the result of this call".into(),
        (Kind::Proc(_) | Kind::Prim { .. }, _) | (_, None) => "this".into(),
        (_, Some(keyword)) => format!("the result of this `{keyword}`"),
    }
}

pub(super) fn name_of(decl: &Decl) -> String {
    quoted(decl.name.as_deref().unwrap_or_default())
}

/// What a type variable is the type of. A name has its place too, unless it is the only one in `root`.
pub fn meaning_of_variable(origin: &Origin, root: &Exp) -> String {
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
        Origin::Name(decl) | Origin::Procedure(decl) => format!("the type of {}", name(decl)),
        Origin::Result(decl) => format!("the type that {} gives", name(decl)),
        Origin::Needed { by, .. } if let Kind::Call { rator, .. } = &by.kind => {
            format!("{} type that {} takes", if by.parts().len() == 2 { "the" } else { "a" }, text(rator))
        }
        Origin::Needed { of: expr, .. } | Origin::Expression(expr) => format!("the type of {}", text(expr)),
        Origin::Elements(list) => format!("the type of the elements of {}", text(list)),
        Origin::Unbound(_) | Origin::Outside => "some type".into(),
    }
}
