//! Names, and the declarations that bind them.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use super::annotation::Annotation;
use super::{Keyword, Span};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(Rc<str>);

/// The names that one construct declares. Each time it runs, it makes one frame for them.
#[derive(Debug)]
pub struct Binder {
    pub form: BinderForm,
    pub decls: Box<[Decl]>,
    /// For parameters: the name that the procedure was declared under, if any.
    pub owner: OnceCell<Name>,
    /// The position that each name finds, for a binder too wide to search.
    index: OnceCell<HashMap<Name, usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinderForm {
    /// The starting environment.
    Initial,
    Let,
    LetStar,
    Unpack,
    Params,
    Letrec,
    VarlangLet,
    Lets,
    Lete,
    /// The variable of a handler.
    Catch,
}

#[derive(Clone, Debug)]
pub struct Decl {
    /// The nameless forms declare no name.
    pub name: Option<Name>,
    /// The starting environment is declared nowhere.
    pub span: Option<Span>,
    /// The type of a parameter, or the result type of a `letrec`'s procedure.
    pub annotation: Option<Rc<Annotation>>,
}

impl Decl {
    pub fn new(name: Option<Name>, span: Option<Span>) -> Self {
        Self { name, span, annotation: None }
    }
}

impl BinderForm {
    /// The keyword of the construct that declares names in this way.
    pub fn keyword(self) -> Keyword {
        match self {
            Self::Initial | Self::Let | Self::VarlangLet => Keyword::Let,
            Self::LetStar => Keyword::LetStar,
            Self::Unpack => Keyword::Unpack,
            Self::Params => Keyword::Proc,
            Self::Letrec => Keyword::Letrec,
            Self::Lets => Keyword::Lets,
            Self::Lete => Keyword::Lete,
            Self::Catch => Keyword::Catch,
        }
    }
}

impl Binder {
    pub fn new(form: BinderForm, decls: impl Into<Box<[Decl]>>) -> Rc<Self> {
        Rc::new(Self { form, decls: decls.into(), owner: OnceCell::new(), index: OnceCell::new() })
    }

    /// The positions, in the order that a look-up tries them. In Varlang the last of two equal
    /// names wins, and elsewhere the first.
    pub fn lookup_order(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        let backwards = matches!(self.form, BinderForm::VarlangLet | BinderForm::Lets | BinderForm::Lete);
        let count = self.decls.len();
        (0..count).map(move |turn| if backwards { count - 1 - turn } else { turn })
    }

    /// The position at which a look-up finds this name.
    pub fn position(&self, name: &Name) -> Option<usize> {
        if self.decls.len() <= 8 {
            return self.lookup_order().find(|&position| self.name(position) == Some(name));
        }
        let entry = |position| Some((self.name(position)?.clone(), position));
        self.index.get_or_init(|| self.lookup_order().rev().filter_map(entry).collect()).get(name).copied()
    }

    pub fn name(&self, position: usize) -> Option<&Name> {
        self.decls[position].name.as_ref()
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.decls.iter().filter_map(|decl| decl.name.as_ref())
    }

    /// Whether this is one of the nameless forms.
    pub fn is_nameless(&self) -> bool {
        self.decls.first().is_some_and(|decl| decl.name.is_none())
    }

    /// Two positions that hold one name, the earlier first.
    pub fn duplicate(&self) -> Option<(usize, usize)> {
        (0..self.decls.len()).find_map(|position| {
            let winner = self.position(self.name(position)?)?;
            (winner != position).then(|| (winner.min(position), winner.max(position)))
        })
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self)
    }
}
