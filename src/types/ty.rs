//! A type. Its parts are shared, so it may be far smaller than it is when written out.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::syntax::{Decl, Exp};

/// Two are equal if they are the very same.
#[derive(Clone)]
pub struct Type(Rc<TypeNode>);

struct TypeNode {
    shape: TypeKind,
    parts: Vec<Type>,
    origin: TypeOrigin,
    has_variables: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeKind {
    Int,
    Bool,
    /// Its parts are the parameters, and then the result.
    Proc,
    /// Its one part is the type of the elements.
    List,
    /// A type that is not known yet, by its number in a substitution.
    Variable(usize),
}

/// The place in a program that gave rise to a type. It changes no answer, and is there to explain one.
#[derive(Clone)]
pub enum TypeOrigin {
    /// It is the type of this expression.
    Expression(Exp),
    /// A construct needs it of one of its parts.
    Needed { by: Exp, of: Exp },
    /// It is the type of the elements of this list.
    Elements(Exp),
    /// It is the type of this name, or a part of its annotation.
    Name(Rc<Decl>),
    /// The same for the result of a `letrec`'s procedure.
    Result(Rc<Decl>),
    /// It is the type of a `letrec`'s procedure, whose name is annotated only with its result.
    Procedure(Rc<Decl>),
    /// It is the type of this variable, which has no binding and so counts as 0.
    Unbound(Exp),
    /// The starting environment, or an answer.
    Outside,
}

impl Type {
    pub fn new(shape: TypeKind, parts: Vec<Type>, origin: TypeOrigin) -> Self {
        let has_variables = matches!(shape, TypeKind::Variable(_)) || parts.iter().any(Self::has_variables);
        Self(Rc::new(TypeNode { shape, parts, origin, has_variables }))
    }

    pub fn int(origin: TypeOrigin) -> Self {
        Self::new(TypeKind::Int, vec![], origin)
    }

    pub fn bool(origin: TypeOrigin) -> Self {
        Self::new(TypeKind::Bool, vec![], origin)
    }

    pub fn proc(params: &[Type], result: &Type, origin: TypeOrigin) -> Self {
        Self::new(TypeKind::Proc, params.iter().chain([result]).cloned().collect(), origin)
    }

    pub fn list(element: &Type, origin: TypeOrigin) -> Self {
        Self::new(TypeKind::List, vec![element.clone()], origin)
    }

    pub fn shape(&self) -> TypeKind {
        self.0.shape
    }

    pub fn parts(&self) -> &[Type] {
        &self.0.parts
    }

    pub fn origin(&self) -> &TypeOrigin {
        &self.0.origin
    }

    pub fn has_variables(&self) -> bool {
        self.0.has_variables
    }

    /// Its number, if it is a variable.
    pub fn variable(&self) -> Option<usize> {
        if let TypeKind::Variable(number) = self.shape() { Some(number) } else { None }
    }

    /// Whether two types are built in the same way, whatever their parts.
    pub fn is_like(&self, other: &Self) -> bool {
        self.shape() == other.shape() && self.parts().len() == other.parts().len()
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

impl Drop for TypeNode {
    /// A type can be deeper than any stack, so its parts are freed in a loop.
    fn drop(&mut self) {
        while let Some(Type(part)) = self.parts.pop() {
            if let Some(mut node) = Rc::into_inner(part) {
                self.parts.append(&mut node.parts);
            }
        }
    }
}
