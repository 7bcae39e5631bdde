//! Saving trips to the allocator. Most frames die young, and most closures of a `letrec` are the
//! same as the last one, so the machine keeps both to use again. No program can tell.

use std::rc::Rc;

use super::code::{FrameLayout, ProcCode};
use super::env::{Closure, Env, Value};
use super::heap;

#[derive(Default)]
pub(super) struct FramePool {
    /// Empty frames, each the parent of the one before.
    frames: Option<Env>,
    /// The latest closure of each `letrec`'s procedures, by their serial numbers.
    closures: [Option<Rc<Closure>>; 32],
}

impl FramePool {
    /// Drops an environment, and keeps those of its frames that nothing else uses.
    #[inline(always)]
    pub fn recycle(&mut self, mut env: Env) {
        while let Some(frame) = Rc::get_mut(&mut env.0) {
            frame.clear();
            let parent = std::mem::replace(&mut frame.parent, self.frames.take());
            std::mem::forget(self.frames.replace(env));
            let Some(parent) = parent else { return };
            env = parent;
        }
    }

    /// The book's `extend-env`. The new frame takes `earlier` values off a stack, and then `last`.
    #[inline(always)]
    pub fn extend(&mut self, env: Env, layout: &Rc<FrameLayout>, stack: &mut Vec<Value>, last: Value) -> Env {
        let earlier = layout.width.saturating_sub(1);
        if let Some(mut spare) = self.frames.take() {
            let frame = Rc::get_mut(&mut spare.0).expect("nothing uses a spare");
            // A spare holds nothing that needs dropping.
            std::mem::forget(std::mem::replace(&mut self.frames, frame.parent.replace(env)));
            std::mem::forget(std::mem::replace(&mut frame.last, last));
            if !Rc::ptr_eq(&frame.layout, layout) {
                frame.layout = layout.clone();
            }
            if earlier > 0 {
                if earlier > frame.earlier.capacity() {
                    heap::refund(frame.cost());
                    frame.earlier.reserve_exact(earlier);
                    heap::charge(frame.cost());
                }
                frame.earlier.extend(stack.drain(stack.len() - earlier..));
            }
            return spare;
        }
        Env::with_layout(layout, stack.drain(stack.len() - earlier..).collect(), last, Some(env))
    }

    /// The closure of one of the procedures of a `letrec`, whose frame this is.
    #[inline(always)]
    pub fn closure(&mut self, code: &Rc<ProcCode>, frame: &Env) -> Rc<Closure> {
        let latest = &mut self.closures[code.serial % self.closures.len()];
        match latest {
            Some(closure) if closure.saved_env == *frame && Rc::ptr_eq(&closure.code, code) => {
                closure.clone()
            }
            _ => latest.insert(Closure::new(code, frame)).clone(),
        }
    }
}
