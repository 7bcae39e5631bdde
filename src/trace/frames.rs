//! Numbers for frames: ρ0, ρ1, and so on. Two frames that look alike have two numbers.

use std::collections::HashSet;
use std::ops::Index;

use super::ids::{FrameId, StepId};
use crate::eval::{Chain, Env};
use crate::layered_map::LayeredMap;
use crate::syntax::Name;

#[derive(Clone, Default)]
pub struct Frames {
    /// A frame comes after its parent. One that has been forgotten leaves its number unused.
    numbered: LayeredMap<FrameId, NumberedFrame>,
    count: usize,
    /// The frame of a `lets` has the number of its parent, since it is never shown.
    ids: LayeredMap<Env, FrameId>,
}

#[derive(Clone)]
struct NumberedFrame {
    env: Env,
    parent: Option<FrameId>,
    depth: usize,
    first_step: Option<StepId>,
    called_as: Option<Name>,
}

impl Frames {
    /// The number of an environment. Any of its frames that have none get one.
    pub fn add(&mut self, env: &Env, first_step: Option<StepId>) -> FrameId {
        if let Some(id) = self.id_of(env) {
            return id;
        }
        let new: Vec<&Env> = env.frames().take_while(|frame| self.id_of(frame).is_none()).collect();
        for frame in new.into_iter().rev() {
            let parent = frame.parent().and_then(|parent| self.id_of(parent));
            let id = parent.filter(|_| frame.is_substitution()).unwrap_or_else(|| {
                let (id, depth) = (FrameId(self.count), parent.map_or(0, |parent| self.depth(parent) + 1));
                self.numbered.insert(
                    id,
                    NumberedFrame { env: frame.clone(), parent, depth, first_step, called_as: None },
                );
                self.count += 1;
                id
            });
            self.ids.insert(frame.clone(), id);
        }
        self.id_of(env).expect("it has just been numbered")
    }

    /// Numbers an environment that outlasts its run, after the frames that its own closures saved.
    pub fn keep(&mut self, env: &Env) -> FrameId {
        for (_, value) in env.bindings() {
            for closure in value.procedures() {
                self.add(&closure.saved_env, None);
            }
        }
        self.add(env, None)
    }

    /// Forgets all frames but these. The locations that the others name may be given to something else.
    pub fn retain(&mut self, reached: &HashSet<Env>) {
        self.ids.retain(|env, _| reached.contains(env));
        self.numbered.retain(|_, numbered| reached.contains(&numbered.env));
    }

    /// Notes the name that a frame's procedure had at its call.
    pub(super) fn name_call(&mut self, id: FrameId, name: Option<&Name>) {
        if let Some(numbered) = self.numbered.get_mut(&id) {
            numbered.called_as = name.cloned();
        }
    }

    /// That name, or else the one that the procedure was declared under.
    pub fn callee(&self, id: FrameId) -> Option<&Name> {
        self.entry(id).called_as.as_ref().or(self[id].binder().owner.get())
    }

    pub fn id_of(&self, env: &Env) -> Option<FrameId> {
        self.ids.get(env).copied()
    }

    pub fn numbered(&self, number: usize) -> Option<FrameId> {
        Some(FrameId(number)).filter(|id| self.numbered.get(id).is_some())
    }

    /// How many numbers have been given out.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = FrameId> {
        self.numbered.in_order().map(|(&id, _)| id)
    }

    fn entry(&self, id: FrameId) -> &NumberedFrame {
        self.numbered.get(&id).expect("a number is used only with the frames that gave it")
    }

    pub fn parent(&self, id: FrameId) -> Option<FrameId> {
        self.entry(id).parent
    }

    /// How many frames it extends.
    pub fn depth(&self, id: FrameId) -> usize {
        self.entry(id).depth
    }

    /// A frame and those that it extends, newest first.
    pub fn chain(&self, id: FrameId) -> impl Iterator<Item = FrameId> {
        std::iter::successors(Some(id), |&id| self.parent(id))
    }

    /// The first step that used a frame, unless it was there before the run.
    pub fn first_step(&self, id: FrameId) -> Option<StepId> {
        self.entry(id).first_step
    }
}

impl Index<FrameId> for Frames {
    type Output = Env;

    fn index(&self, id: FrameId) -> &Env {
        &self.entry(id).env
    }
}
