//! The loose tree: what a student's text means, and where each piece of it was typed.

use std::ops::Range;

use super::habit::Habit;
use crate::stack::deeper;
use crate::syntax::{Feature, Keyword, Language, Primitive};

pub struct LooseNode {
    pub kind: LooseKind,
    pub range: Range<usize>,
    /// In the order of the text.
    pub parts: Vec<LooseNode>,
    /// The habit that it was written in. Without one it stays as typed, and only its parts change.
    pub habit: Option<Habit>,
}

#[derive(PartialEq)]
pub enum LooseKind {
    /// What to write instead. An empty range makes it an insertion, and an empty text a deletion.
    Edit(String),
    Constant,
    Name,
    Operation(&'static str),
    Call {
        is_curried: bool,
    },
    /// One expression, with something needless around it.
    Group,
    /// Python's `a if test else b`.
    Conditional,
    /// `return` and an expression.
    Return,
    /// Statements that need a `begin` around them.
    Sequence,
    /// A target and a value. An update such as `+=` has an operator.
    Assignment(Option<&'static str>),

    /// A type or `?` beside a name. It is no field of the parameter or the binding that it is part of.
    Annotation,
    /// The types of some parameters, and that of the result.
    ProcedureType,
    /// A name that needs an annotation.
    Parameter,
    Parameters,
    /// `proc` and its parameters.
    Head,
    /// A head and a body.
    Procedure,
    /// A name, perhaps parameters, and a value. It was `typed` under one keyword, and `needs` one.
    Binding {
        typed: Keyword,
        needs: Keyword,
    },
    /// The key of a `lete`, then bindings and a body.
    Let(Keyword),
    /// A binding that stands by itself, before the rest of a program or as all of it.
    Definition {
        keyword: Keyword,
        has_body: bool,
    },
    /// A construct that is there for its effect, such as `set`.
    Command,
    /// Any other construct.
    Form,
}

/// The nodes that are not edits or annotations.
pub fn fields(nodes: &[LooseNode]) -> Vec<&LooseNode> {
    nodes.iter().filter(|node| !matches!(node.kind, LooseKind::Edit(_) | LooseKind::Annotation)).collect()
}

impl LooseNode {
    pub fn fields(&self) -> Vec<&LooseNode> {
        fields(&self.parts)
    }

    pub fn ungrouped(&self) -> &LooseNode {
        let mut node = self;
        while matches!(node.kind, LooseKind::Group | LooseKind::Return) {
            node = node.fields()[0];
        }
        node
    }

    /// A node and every one inside it. Each comes before its parts, and a later part before an earlier.
    pub fn descendants(&self) -> impl Iterator<Item = &LooseNode> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(&node.parts)))
    }

    pub fn may_be_a_procedure(&self) -> bool {
        match self.ungrouped().kind {
            LooseKind::Constant | LooseKind::Assignment(_) => false,
            LooseKind::Operation(op) => Primitive::spelt(op).is_some_and(Primitive::may_give_a_procedure),
            _ => true,
        }
    }

    /// Whether its value is sure to be a boolean.
    pub fn is_test(&self) -> bool {
        match self.ungrouped().kind {
            LooseKind::Operation(op) => op.ends_with('?') || Primitive::spelt(op).is_none(),
            _ => false,
        }
    }

    /// Whether it is there for its effect, and not for its value.
    pub fn is_command(&self) -> bool {
        matches!(
            self.ungrouped().kind,
            LooseKind::Command
                | LooseKind::Assignment(_)
                | LooseKind::Sequence
                | LooseKind::Operation(
                    "print" | "setref" | "setleft" | "setright" | "spawn" | "wait" | "signal"
                )
        )
    }

    pub fn is_foreign_procedure(&self) -> bool {
        let node = self.ungrouped();
        node.kind == LooseKind::Procedure && node.fields()[0].habit.is_some()
    }

    pub fn is_binding(&self) -> bool {
        matches!(self.kind, LooseKind::Binding { .. })
    }

    pub fn has_parameters_after_name(&self) -> bool {
        self.is_binding() && self.fields().len() == 3
    }

    pub fn annotation(&self) -> Option<&LooseNode> {
        self.parts.iter().find(|part| part.kind == LooseKind::Annotation)
    }

    /// The type that a binding gives for its procedure's result. In `f : t = …` it is that of all of `f`.
    pub fn result_type(&self) -> Option<&LooseNode> {
        self.annotation()
            .filter(|_| self.parts[0].kind == LooseKind::Annotation || self.has_parameters_after_name())
    }

    /// Whether a binding has an annotation where a keyword needs none, or lacks one in front that it needs.
    pub fn is_misannotated(&self, keyword: Keyword, language: Language) -> bool {
        match keyword == Keyword::Letrec && language.has(Feature::Types) {
            true => self.parts.first().is_some_and(|first| first.kind != LooseKind::Annotation),
            false => self.annotation().is_some(),
        }
    }

    /// The parameters and the body of a procedure, or of the one that a binding names.
    pub fn procedure(&self) -> Option<(&LooseNode, &LooseNode)> {
        let node = self.ungrouped();
        match (&node.kind, &node.fields()[..]) {
            (LooseKind::Procedure, [head, body]) => Some((head.fields()[0], body)),
            (LooseKind::Binding { .. }, [_, parameters, body]) => Some((parameters, body)),
            (LooseKind::Binding { .. }, [_, value]) => value.procedure(),
            _ => None,
        }
    }
}

impl Drop for LooseNode {
    fn drop(&mut self) {
        deeper(|| self.parts.clear());
    }
}
