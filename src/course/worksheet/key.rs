//! What a sheet should say about a run: its frames, its store at the end, and its value.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::eval::{self, Chain, Env, Failure, Procedure, Resolution, Value};
use crate::markup::Text;
use crate::syntax::{Binder, Lambda};
use crate::trace::{FrameId, Trace};

pub struct Key {
    /// In the order in which they are made, after the starting one.
    pub frames: Vec<Frame>,
    pub store: Vec<Item>,
    pub outcome: Result<Item, Box<Failure>>,
}

pub struct Frame {
    pub binder: Rc<Binder>,
    /// By position.
    pub values: Vec<Item>,
    pub parent: Link,
}

/// A pointer to a frame of the key.
#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    To(usize),
    Nowhere,
    /// It plays no part, or leads to a frame that only the misreading makes.
    Any,
}

/// A value that a student is to write down.
pub struct Item {
    pub value: Value,
    /// As it prints, with [`Item::CODE`] in the place of each closure or thunk.
    pub text: String,
    pub closures: Vec<Closure>,
}

pub struct Closure {
    pub lambda: Rc<Lambda>,
    pub saved: Link,
    pub is_thunk: bool,
}

impl Item {
    pub const CODE: &str = "<proc>";
    /// The most characters that anyone will write for one value.
    pub const ROOM: usize = 2000;
}

impl From<Trace> for Key {
    fn from(trace: Trace) -> Self {
        let made = trace.frames_made();
        let numbering = Numbering { trace: &trace, numbers: made.iter().copied().zip(0..).collect() };
        let frames = made.iter().map(|&frame| numbering.frame(&trace.frames[frame])).collect();
        let store = trace.history.at(trace.history.end());
        let store = store.cells().iter().map(|contents| numbering.item(contents)).collect();
        let item = trace.outcome.as_ref().map(|value| numbering.item(value));
        Self { frames, store, outcome: item.map_err(|failure| failure.fault.clone().at(&failure.expr)) }
    }
}

struct Numbering<'t> {
    trace: &'t Trace,
    numbers: HashMap<FrameId, usize>,
}

impl Numbering<'_> {
    fn link(&self, frame: &Env) -> Link {
        match self.trace.frames.id_of(frame).and_then(|id| self.numbers.get(&id)) {
            Some(&number) => Link::To(number),
            None if frame.binder().decls.is_empty() => Link::Nowhere,
            None => Link::Any,
        }
    }

    fn frame(&self, frame: &Env) -> Frame {
        Frame {
            binder: frame.binder().clone(),
            values: frame.values().map(|value| self.item(&value)).collect(),
            parent: frame.parent().map_or(Link::Nowhere, |parent| self.link(parent)),
        }
    }

    fn item(&self, value: &Value) -> Item {
        let closures = RefCell::new(Vec::new());
        let note = |code: &eval::Closure, is_thunk: bool| {
            let saves_nothing = self.trace.options.resolution == Resolution::Dynamic && !is_thunk;
            let saved = if saves_nothing { Link::Any } else { self.link(&code.saved_env) };
            closures.borrow_mut().push(Closure { lambda: code.lambda().clone(), saved, is_thunk });
            Some(Text::plain(Item::CODE))
        };
        let text = value.show_with(Item::ROOM, &note).as_str().into();
        Item { value: value.clone(), text, closures: closures.take() }
    }
}
