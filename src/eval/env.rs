//! Environments: linked frames, each of which knows the binder that made it.
//!
//! A `letrec` frame holds the text of its procedures and makes a closure at each look-up, as in the
//! book. So no frame points at itself, and reference counts free everything.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::Value;
use super::heap::{self, Charge};
use crate::scope::StaticEnv;
use crate::syntax::{Address, Binder, Form, Group, Lambda, Name, Printer};

/// A frame and, through it, all those that it extends. Two are equal if they are the very same.
#[derive(Clone)]
pub struct Env(Rc<Frame>);

struct Frame {
    binder: Rc<Binder>,
    slots: Slots,
    parent: Option<Env>,
    shortcuts: OnceCell<Box<Shortcuts>>,
}

#[derive(Clone)]
pub(super) enum Slots {
    One(Value),
    Several(Rc<Several>),
    Recursive(Rc<Group>),
}

pub(super) struct Several {
    values: Vec<Value>,
    _memory: Charge,
}

/// What a frame remembers about the long chain behind it, so that look-ups stay quick. Dynamic
/// scope makes a chain as long as the recursion is deep.
#[derive(Default)]
struct Shortcuts {
    /// The frames `STRIDE` links away, and the square of that.
    far: [OnceCell<Option<Env>>; 2],
    /// The frame at which a search for a name from here ends.
    searched: RefCell<HashMap<Name, Option<Env>>>,
    memory: RefCell<Charge>,
}

const STRIDE: u32 = 32;

impl Slots {
    pub fn of(values: impl IntoIterator<Item = Value, IntoIter: ExactSizeIterator>) -> Self {
        let mut values = values.into_iter();
        if values.len() == 1 {
            return Self::One(values.next().unwrap_or_default());
        }
        let memory = Charge::of(heap::cost::<Several>() + (values.len() + 1) * size_of::<Value>());
        Self::Several(Rc::new(Several { values: values.collect(), _memory: memory }))
    }
}

impl Env {
    /// An environment of one frame.
    pub(super) fn root(binder: Rc<Binder>, slots: Slots) -> Self {
        Self::new(binder, slots, None)
    }

    #[inline]
    fn new(binder: Rc<Binder>, slots: Slots, parent: Option<Env>) -> Self {
        heap::charge(heap::cost::<Frame>());
        Self(Rc::new(Frame { binder, slots, parent, shortcuts: OnceCell::new() }))
    }

    #[inline]
    pub(super) fn extend(self, binder: &Rc<Binder>, slots: Slots) -> Self {
        Self::new(binder.clone(), slots, Some(self))
    }

    /// The same frames on top of another starting environment.
    pub fn moved_onto(&self, root: Env) -> Env {
        let frames: Vec<&Env> = self.frames().filter(|frame| frame.parent().is_some()).collect();
        frames.into_iter().rev().fold(root, |env, frame| env.extend(frame.binder(), frame.0.slots.clone()))
    }

    pub fn binder(&self) -> &Rc<Binder> {
        &self.0.binder
    }

    #[inline]
    pub fn parent(&self) -> Option<&Env> {
        self.0.parent.as_ref()
    }

    /// The frames, newest first.
    pub fn frames(&self) -> impl Iterator<Item = &Env> {
        std::iter::successors(Some(self), |frame| frame.parent())
    }

    /// Whether this frame only stands in for the substitution of a `lets`. The machine makes it so
    /// as not to copy the body; traces and reports show the body rewritten, and no frame.
    pub fn is_substitution(&self) -> bool {
        self.binder().form == Form::Lets
    }

    /// This frame's own bindings, in the order that a look-up tries them.
    pub fn bindings(&self) -> impl Iterator<Item = (Option<&Name>, Value)> {
        self.binder().lookup_order().map(|position| (self.binder().name(position), self.value(position)))
    }

    /// Lends out a printer that writes in the values which a `lets` has substituted here.
    pub fn print<T>(&self, printer: Printer, print: impl FnOnce(Printer) -> T) -> T {
        let substituted = |address| {
            let (frame, position) = self.locate(address)?;
            frame.is_substitution().then(|| frame.value(position).as_number())?
        };
        print(printer.substituting(&substituted))
    }

    /// The frame of the procedure call that this environment belongs to, if any.
    pub fn call(&self) -> Option<&Env> {
        self.frames().find(|frame| frame.binder().form == Form::Params)
    }

    /// The names of this environment, without their values.
    pub fn static_env(&self) -> StaticEnv {
        let binders: Vec<_> = self.frames().map(|frame| frame.binder().clone()).collect();
        StaticEnv::inside(binders.into_iter().rev())
    }

    /// The value at a position of this frame, if that is a small integer.
    #[inline(always)]
    pub(super) fn small_integer(&self, position: usize) -> Option<i64> {
        if let Slots::One(Value::Int(int)) = self.0.slots {
            return Some(int);
        }
        let Slots::Several(several) = &self.0.slots else { return None };
        if let Value::Int(int) = several.values.get(position)? { Some(*int) } else { None }
    }

    /// The procedure at a position of this frame and its saved environment, with no closure made.
    #[inline(always)]
    pub(super) fn procedure(&self, position: usize) -> Option<(&Rc<Lambda>, &Env)> {
        let closure = match &self.0.slots {
            Slots::Recursive(group) => return Some((group.lambdas.get(position)?, self)),
            Slots::One(Value::Proc(closure)) => closure,
            Slots::Several(several) if let Value::Proc(closure) = several.values.get(position)? => closure,
            _ => return None,
        };
        Some((&closure.lambda, &closure.saved_env))
    }

    /// The value at a position of this frame, which must have that many.
    #[inline(always)]
    pub fn value(&self, position: usize) -> Value {
        match &self.0.slots {
            Slots::One(Value::Int(int)) => Value::Int(*int),
            Slots::One(Value::Proc(closure)) => Value::Proc(closure.clone()),
            _ => self.other_value(position),
        }
    }

    #[inline(never)]
    fn other_value(&self, position: usize) -> Value {
        match &self.0.slots {
            Slots::One(value) => value.clone(),
            Slots::Several(several) => several.values[position].clone(),
            Slots::Recursive(group) => Value::closure(&group.lambdas[position], self),
        }
    }

    /// The frame `depth` links away.
    #[inline(always)]
    pub fn ancestor(&self, depth: u32) -> Option<&Env> {
        match depth {
            0 => Some(self),
            1 => self.parent(),
            2..STRIDE => (0..depth).try_fold(self, |frame, _| frame.parent()),
            _ => self.distant_ancestor(depth),
        }
    }

    #[cold]
    fn distant_ancestor(&self, depth: u32) -> Option<&Env> {
        let (mut frame, mut left) = (self, depth);
        while left >= STRIDE {
            let (level, length) = if left >= STRIDE * STRIDE { (1, STRIDE * STRIDE) } else { (0, STRIDE) };
            let find = || frame.ancestor(length - 1)?.parent().cloned();
            frame = frame.shortcuts().far[level].get_or_init(find).as_ref()?;
            left -= length;
        }
        frame.ancestor(left)
    }

    /// The frame and the position that an address leads to.
    pub fn locate(&self, address: Address) -> Option<(Env, usize)> {
        let (frame, position) = (self.ancestor(address.depth)?, address.position as usize);
        (position < frame.binder().decls.len()).then(|| (frame.clone(), position))
    }

    /// The book's `apply-env`: the newest frame that binds a name, and the name's position there.
    pub fn search(&self, name: &Name) -> Option<(Env, usize)> {
        let mut passed = 0;
        let found = self.frames().find_map(|frame| {
            if frame.binder().position(name).is_some() {
                return Some(Some(frame.clone()));
            }
            passed += 1;
            frame.0.shortcuts.get()?.searched.borrow().get(name).cloned()
        });
        let found = found.flatten();
        if passed > STRIDE as usize {
            self.remember(name, passed, found.as_ref());
        }
        found.and_then(|frame| frame.binder().position(name).map(|position| (frame.clone(), position)))
    }

    /// Leaves the result of a long search at ever wider intervals along its path.
    fn remember(&self, name: &Name, passed: usize, found: Option<&Env>) {
        for (distance, frame) in self.frames().take(passed).enumerate() {
            if distance == 0 || (distance.is_power_of_two() && distance >= STRIDE as usize) {
                let shortcuts = frame.shortcuts();
                shortcuts.memory.borrow_mut().add(4 * size_of::<(Name, Env)>());
                shortcuts.searched.borrow_mut().insert(name.clone(), found.cloned());
            }
        }
    }

    fn shortcuts(&self) -> &Shortcuts {
        let memory = || RefCell::new(Charge::of(heap::cost::<Shortcuts>()));
        self.0.shortcuts.get_or_init(|| Box::new(Shortcuts { memory: memory(), ..Shortcuts::default() }))
    }
}

impl PartialEq for Env {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Env {}

impl Hash for Env {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

impl Frame {
    /// Lets go of everything that could be the start of a long chain.
    #[inline(always)]
    fn clear(&mut self) {
        // Shortcuts go first, while the parent still keeps alive every frame that they point at.
        if self.shortcuts.get().is_some() {
            self.shortcuts.take();
        }
        if let Slots::One(value) = &mut self.slots {
            value.release();
        }
        if let Some(Env(parent)) = self.parent.take() {
            heap::release(parent);
        }
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        heap::refund(heap::cost::<Self>());
        self.clear();
    }
}

/// Frames that nothing uses any more, kept to be filled again. Most frames die young, and this
/// saves a trip to the allocator for each.
#[derive(Default)]
pub(super) struct Spares(Vec<Env>);

impl Spares {
    /// Drops an environment, and keeps its newest frame if that was the last use of it.
    #[inline(always)]
    pub fn retire(&mut self, mut env: Env) {
        const ENOUGH: usize = 64;
        if let Some(frame @ Frame { slots: Slots::One(_), .. }) = Rc::get_mut(&mut env.0)
            && self.0.len() < ENOUGH
        {
            frame.clear();
            self.0.push(env);
        }
    }

    #[inline(always)]
    pub fn extend(&mut self, env: &Env, binder: &Rc<Binder>, slots: Slots) -> Env {
        if let Some(mut spare) = self.0.pop()
            && let Some(frame) = Rc::get_mut(&mut spare.0)
        {
            if !Rc::ptr_eq(&frame.binder, binder) {
                frame.binder = binder.clone();
            }
            // A cleared frame holds nothing that needs dropping.
            std::mem::forget((frame.parent.replace(env.clone()), std::mem::replace(&mut frame.slots, slots)));
            return spare;
        }
        env.clone().extend(binder, slots)
    }
}

impl Drop for Several {
    fn drop(&mut self) {
        self.values.iter_mut().for_each(Value::release);
    }
}
