//! The machine's environments, and the closures that save them.
//!
//! A `letrec` frame holds the code of its procedures and makes a closure at each look-up, as in the
//! book. So no frame points at itself, and reference counts free everything.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::chain::{Chain, LookupCache};
use super::code::{FrameLayout, ProcCode};
use super::heap;
use super::value::{ExpVal, Procedure};
use crate::scope::StaticEnv;
use crate::syntax::{Binder, BinderForm, Lambda, LetrecGroup, Name};

pub type Value = ExpVal<Closure>;

/// A procedure as data: its code, and the environment that it was made in.
pub struct Closure {
    pub(super) code: Rc<ProcCode>,
    pub saved_env: Env,
}

/// A frame and, through it, all those that it extends. Two are equal if they are the very same.
#[derive(Clone)]
pub struct Env(pub(super) Rc<Frame>);

pub(super) struct Frame {
    pub layout: Rc<FrameLayout>,
    /// The values of all the names but the last. Most frames have one name, and nothing here.
    pub earlier: Vec<Value>,
    pub last: Value,
    pub parent: Option<Env>,
    lookup_cache: LookupCache<Env>,
}

/// What a frame has for one of its names.
pub(super) enum Slot<'e> {
    Value(&'e Value),
    Recursive(&'e Rc<ProcCode>),
}

impl Env {
    pub fn new(binder: &Rc<Binder>, mut values: Vec<Value>, parent: Option<Env>) -> Self {
        let last = values.pop().unwrap_or_default();
        Self::with_layout(&FrameLayout::of(binder), values, last, parent)
    }

    /// The frame of a `letrec` that another evaluator has made. The machine cannot call its procedures.
    pub fn letrec_for_showing(group: &Rc<LetrecGroup>, parent: Option<Env>) -> Self {
        Self::with_layout(&FrameLayout::recursive(group, ProcCode::for_showing), vec![], Value::Empty, parent)
    }

    pub(super) fn with_layout(
        layout: &Rc<FrameLayout>,
        earlier: Vec<Value>,
        last: Value,
        parent: Option<Env>,
    ) -> Self {
        let frame =
            Frame { layout: layout.clone(), earlier, last, parent, lookup_cache: LookupCache::default() };
        heap::charge(frame.cost());
        Self(Rc::new(frame))
    }

    pub fn binder(&self) -> &Rc<Binder> {
        &self.0.layout.binder
    }

    /// The procedures of the `letrec` that made this frame, if one did.
    pub fn group(&self) -> Option<&Rc<LetrecGroup>> {
        self.0.layout.group.as_ref()
    }

    #[inline(always)]
    pub(super) fn slot(&self, position: usize) -> Slot<'_> {
        match self.0.earlier.get(position).unwrap_or(&self.0.last) {
            // A `letrec` has no values, so each of its positions gives the placeholder in `last`.
            Value::Empty if let Some(code) = self.0.layout.procedures.get(position) => Slot::Recursive(code),
            value => Slot::Value(value),
        }
    }

    /// The value at a position of this frame, which must have that many names.
    pub fn value(&self, position: usize) -> Value {
        match self.slot(position) {
            Slot::Value(value) => value.clone(),
            Slot::Recursive(code) => Value::Proc(Closure::new(code, self)),
        }
    }

    /// This frame's own values, in the order in which their names are declared.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        (0..self.binder().decls.len()).map(|position| self.value(position))
    }

    /// This frame's own bindings, in the order that a look-up tries them.
    pub fn bindings(&self) -> impl Iterator<Item = (Option<&Name>, Value)> {
        self.binder().lookup_order().map(|position| (self.binder().name(position), self.value(position)))
    }

    /// Whether this frame only stands in for the substitution of a `lets`. The machine makes it so
    /// as not to copy the body; traces and reports show the body rewritten, and no frame.
    pub fn is_substitution(&self) -> bool {
        self.binder().form == BinderForm::Lets
    }

    /// The frame of the procedure call that this environment belongs to, if any.
    pub fn call(&self) -> Option<&Env> {
        self.frames().find(|frame| frame.binder().form == BinderForm::Params)
    }

    /// The names of this environment, without their values. They are taken over from the nearest frame that
    /// was asked before, so each entry of a session pays only for the frames that are new.
    pub fn static_env(&self) -> StaticEnv {
        let (mut names, mut new) = (Rc::default(), Vec::new());
        for frame in self.frames() {
            if let Some(known) = frame.lookup_cache().take_static_env() {
                names = known;
                break;
            }
            new.push(frame.binder());
        }
        new.into_iter().rev().for_each(|binder| Rc::make_mut(&mut names).open(binder));
        self.lookup_cache().keep_static_env(names.clone());
        StaticEnv::inside(names)
    }
}

impl Chain for Env {
    #[inline(always)]
    fn parent(&self) -> Option<&Self> {
        self.0.parent.as_ref()
    }

    fn declared(&self) -> &Binder {
        self.binder()
    }

    fn lookup_cache(&self) -> &LookupCache<Self> {
        &self.0.lookup_cache
    }
}

impl PartialEq for Env {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Env {}

/// The order is arbitrary, and only there to make keys of them.
impl Ord for Env {
    fn cmp(&self, other: &Self) -> Ordering {
        Rc::as_ptr(&self.0).cmp(&Rc::as_ptr(&other.0))
    }
}

impl PartialOrd for Env {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Env {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

impl Frame {
    pub fn cost(&self) -> usize {
        heap::cost::<Self>() + self.earlier.capacity() * size_of::<Value>()
    }

    /// Lets go of everything but its parent.
    #[inline(always)]
    pub fn clear(&mut self) {
        // Shortcuts go first, while the parent still keeps alive every frame that they point at.
        self.lookup_cache.forget();
        self.last.release();
        while let Some(mut value) = self.earlier.pop() {
            value.release();
            std::mem::forget(value);
        }
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        heap::refund(self.cost());
        self.clear();
        if let Some(Env(parent)) = self.parent.take() {
            heap::release(parent);
        }
    }
}

impl Closure {
    /// A procedure that another evaluator has made. The machine cannot call it.
    pub fn for_showing(lambda: &Rc<Lambda>, saved_env: &Env) -> Rc<Self> {
        Self::new(&ProcCode::for_showing(lambda), saved_env)
    }
    #[inline]
    pub(super) fn new(code: &Rc<ProcCode>, saved_env: &Env) -> Rc<Self> {
        heap::charge(heap::cost::<Self>());
        Rc::new(Self { code: code.clone(), saved_env: saved_env.clone() })
    }
}

impl Procedure for Closure {
    fn lambda(&self) -> &Rc<Lambda> {
        &self.code.lambda
    }
}

impl Drop for Closure {
    #[inline]
    fn drop(&mut self) {
        heap::refund(heap::cost::<Self>());
    }
}
