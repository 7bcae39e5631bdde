//! The machine's values and environments, which the prompt has kept, as those of a model with ribs.

use std::collections::HashMap;
use std::rc::Rc;

use super::conversion::{Conversion, ConvertedPairs};
use super::ribs::{RibContents, Ribs};
use crate::eval::{Chain, Closure, Env, ExpVal, Procedure, Start, Store};
use crate::stack::deeper;
use crate::syntax::Lambda;

/// How a model makes a procedure, or else a thunk, of a text and a saved environment.
type MakeProcedure<P> = fn(&Rc<Lambda>, &Ribs<P>, bool) -> ExpVal<P>;

pub struct Import<P: Procedure> {
    make: MakeProcedure<P>,
    /// Each frame with its copy, in the order in which those were made.
    pub frames: Vec<(Env, Ribs<P>)>,
    indices: HashMap<Env, usize>,
    pairs: ConvertedPairs<Closure, P>,
}

impl<P: Procedure> Import<P> {
    pub fn new(make: MakeProcedure<P>) -> Self {
        Self { make, frames: vec![], indices: HashMap::new(), pairs: ConvertedPairs::new() }
    }

    pub fn start(&mut self, Start { env, store }: &Start) -> (Store<P>, Ribs<P>) {
        (store.map(|contents| self.value(contents)), self.env(env))
    }

    fn env(&mut self, env: &Env) -> Ribs<P> {
        if let Some(&known) = self.indices.get(env) {
            return self.frames[known].1.clone();
        }
        let parent = env.parent().map(|parent| deeper(|| self.env(parent)));
        let contents = match env.group() {
            Some(group) => RibContents::Recursive(group.clone()),
            None => RibContents::Values(env.values().map(|value| self.value(&value)).collect()),
        };
        let ribs = Ribs::new(env.binder(), contents, parent);
        self.indices.insert(env.clone(), self.frames.len());
        self.frames.push((env.clone(), ribs.clone()));
        ribs
    }
}

impl<P: Procedure> Conversion<Closure, P> for Import<P> {
    fn pairs(&mut self) -> &mut ConvertedPairs<Closure, P> {
        &mut self.pairs
    }

    fn procedure(&mut self, closure: &Closure, is_thunk: bool) -> ExpVal<P> {
        (self.make)(closure.lambda(), &self.env(&closure.saved_env), is_thunk)
    }
}
