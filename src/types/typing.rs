//! The record of how a program's type was found, or of how far the search came.

use std::rc::Rc;

use super::substitution::{Substitution, SubstitutionTime, TooLarge};
use super::ty::Type;
use super::unifier::Conflict;
use crate::syntax::{Annotated, Binder, BinderForm, Decl, Exp, Name, Program};

pub struct Typing {
    pub program: Program,
    /// In the order in which they began. Other parts of the record know one by its index, and so too for
    /// type environments and constraints.
    pub steps: Vec<TypeStep>,
    pub events: Vec<TypeEvent>,
    /// The first has the names that the program starts with.
    pub tenvs: Vec<Tenv>,
    pub constraints: Vec<Constraint>,
    pub subst: Substitution,
    /// A solved type.
    pub outcome: Result<Type, TypeError>,
}

/// One call of the book's `type-of`.
pub struct TypeStep {
    pub expr: Exp,
    pub tenv: usize,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    /// Missing if the search failed before there was one.
    pub ty: Option<Type>,
    /// For a variable: the type environment that binds it.
    pub found_in: Option<usize>,
}

#[derive(Clone, Copy)]
pub enum TypeEvent {
    Begin(usize, SubstitutionTime),
    /// A constraint, and the moment at which it had been met, or had failed.
    Constraint(usize, SubstitutionTime),
    End(usize, SubstitutionTime),
}

/// The newest frame of a type environment.
#[derive(Default)]
pub struct Tenv {
    pub parent: Option<usize>,
    /// The first has none.
    pub binder: Option<Rc<Binder>>,
    pub bindings: Vec<(Name, Scheme)>,
}

/// The type of a name.
#[derive(Clone)]
pub struct Scheme {
    pub ty: Type,
    /// Under polymorphism, each use of the name has fresh variables for those of a greater level than this.
    pub(super) level: Option<usize>,
}

/// An equation that a rule asks for: a part must have the type that its construct wants.
pub struct Constraint {
    pub why: ConstraintReason,
    pub by: Exp,
    pub part: Exp,
    pub found: Type,
    pub wanted: Type,
    /// The moment before it was made.
    pub before: SubstitutionTime,
    /// Why it was not met, if it was not.
    pub conflict: Option<Conflict>,
}

impl Constraint {
    pub fn is_met(&self) -> bool {
        self.conflict.is_none()
    }
}

/// What a part is to its construct.
#[derive(Clone)]
pub enum ConstraintReason {
    /// Of a primitive, or of `unpack`.
    Operand,
    Test,
    /// It must agree with this first one.
    Branch(Exp),
    Operator,
    /// The operand at this position of a call.
    Argument(usize),
    /// Of the `letrec`'s procedure of this name.
    Body(Rc<Decl>),
}

#[derive(Clone)]
pub enum TypeError {
    /// The last constraint cannot be met.
    Conflict(Conflict),
    /// This primitive has too many operands, or too few.
    OperandCount(Exp),
    Unbound(Exp),
    /// This variable is a kept name that has no type.
    Untyped(Exp),
    TooLarge,
    Interrupted,
}

impl From<TooLarge> for TypeError {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

impl Scheme {
    /// Types that are the same at every use.
    pub(super) fn fixed(types: &[Type]) -> Vec<Self> {
        types.iter().map(|ty| Self { ty: ty.clone(), level: None }).collect()
    }

    /// Whether each use of the name may put another type in the place of a variable.
    pub fn is_general_in(&self, variable: &Type, subst: &Substitution) -> bool {
        self.level.is_some_and(|level| subst.level_of(variable) > level)
    }
}

impl Typing {
    /// The last moment at which every constraint so far was met.
    pub fn end(&self) -> SubstitutionTime {
        self.constraints.last().filter(|last| !last.is_met()).map_or(self.subst.now(), |last| last.before)
    }

    /// Each `?` that the search has reached: the byte at which it stands, and its type. One may come twice.
    pub fn blanks(&self) -> impl Iterator<Item = (usize, &Type)> {
        let frames = self.tenvs.iter().filter_map(|tenv| Some((tenv.binder.as_ref()?, &tenv.bindings)));
        frames.flat_map(|(binder, bindings)| {
            binder.decls.iter().zip(bindings).filter_map(|(decl, (_, Scheme { ty, .. }))| {
                let blank = decl.annotation.as_ref().filter(|written| written.kind == Annotated::Unknown)?;
                Some((
                    blank.span.range.start,
                    if binder.form == BinderForm::Letrec { ty.parts().last()? } else { ty },
                ))
            })
        })
    }

    /// The types of the names that a binder of the program declares.
    pub fn bindings_of(&self, binder: &Rc<Binder>) -> Option<&[(Name, Scheme)]> {
        let is_its = |tenv: &&Tenv| tenv.binder.as_ref().is_some_and(|own| Rc::ptr_eq(own, binder));
        Some(&self.tenvs.iter().rfind(is_its)?.bindings)
    }
}
