//! A mistake, and when several are one misunderstanding.

use crate::syntax::Span;

#[derive(Clone)]
pub struct Mistake {
    pub span: Span,
    pub message: String,
    pub kind: MistakeKind,
    /// The other places at which the same misunderstanding shows, each with what is wrong there.
    pub also: Vec<(Span, String)>,
    pub frame_fault: Option<FrameFault>,
    cause: Option<Cause>,
}

/// What is wrong with a frame, in enough detail for a form to mark its fields.
#[derive(Clone)]
pub enum FrameFault {
    /// Another frame has its name.
    NameTaken,
    /// The true frame has no such names as the bindings at these places have.
    WrongNames(Vec<Span>),
    /// The run has no frame for it. It has bindings at these places.
    Extra(Vec<Span>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum MistakeKind {
    Wrong,
    /// Something has not been filled in.
    Blank,
    /// It may be right, but rho cannot read it.
    Unread,
}

/// Mistakes with one cause count as one.
#[derive(Clone, PartialEq)]
pub enum Cause {
    /// Something is taken to happen earlier than it does.
    Order,
    /// Closures are written without their frames.
    NoFrame,
    /// Frames are written without their parents.
    NoParent,
    /// Whole environments do not have their newest bindings first.
    BindingOrder,
    /// The store goes on after the true one has ended.
    ExtraLocations,
    /// One wrong value or pointer is carried along: what should stand there, and what does.
    Carried(String, String),
    /// A misreading gives the whole sheet.
    Misreading,
}

impl Mistake {
    pub(super) fn new(span: &Span, message: impl Into<String>) -> Self {
        Self {
            span: span.clone(),
            message: message.into(),
            kind: MistakeKind::Wrong,
            also: vec![],
            frame_fault: None,
            cause: None,
        }
    }

    pub(super) fn unfinished(span: &Span, message: impl Into<String>) -> Self {
        Self { kind: MistakeKind::Blank, ..Self::new(span, message) }
    }

    pub(super) fn unreadable(span: &Span, what: &str, example: &str) -> Self {
        let message = format!("This cannot be read as {what}. Write it like {example}.");
        Self { kind: MistakeKind::Unread, ..Self::new(span, message) }
    }

    pub(super) fn with_fault(self, fault: FrameFault) -> Self {
        Self { frame_fault: Some(fault), ..self }
    }

    pub(super) fn caused_by(self, cause: Cause) -> Self {
        Self { cause: Some(cause), ..self }
    }
}

/// The mistakes in the order of their places. The first of each cause stands for the others.
pub fn merged(mut all: Vec<Mistake>) -> Vec<Mistake> {
    all.sort_by_key(|mistake| mistake.span.range.start);
    let mut firsts: Vec<Mistake> = Vec::new();
    for mistake in all {
        match firsts.iter_mut().find(|first| first.cause.is_some() && first.cause == mistake.cause) {
            Some(first) => {
                first.also.extend([(mistake.span, mistake.message)].into_iter().chain(mistake.also))
            }
            None => firsts.push(mistake),
        }
    }
    firsts
}
