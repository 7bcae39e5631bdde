//! Types as a program writes them.

use std::rc::Rc;

use super::Span;
use crate::stack::deeper;

#[derive(Debug)]
pub struct Annotation {
    pub kind: Annotated,
    /// The parameters of a procedure and then its result, or the elements of a list.
    pub parts: Vec<Rc<Annotation>>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Annotated {
    /// `?`
    Unknown,
    Int,
    Bool,
    Proc,
    List,
    /// Only an answer has one. A program has no way to name a type.
    Variable(String),
}

impl Drop for Annotation {
    fn drop(&mut self) {
        deeper(|| self.parts.clear());
    }
}
