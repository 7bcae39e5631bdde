//! The procedural model's environments: the book's chain of ribs, searched by name.

use std::cell::RefCell;
use std::rc::Rc;

use super::procedural::{ExpVal, function};
use crate::eval::heap::{self, Charge};
use crate::syntax::{Binder, Decl, Group, Name, Reference};

#[derive(Clone, Default)]
pub struct Env(Option<Rc<Rib>>);

struct Rib {
    /// Where the first few long searches from here ended. It is dropped before `saved_env`, which
    /// keeps those ribs alive.
    far_names: RefCell<Vec<(Name, Env)>>,
    binder: Rc<Binder>,
    contents: Contents,
    saved_env: Env,
    _memory: Charge,
}

pub enum Contents {
    Values(Vec<ExpVal>),
    Recursive(Rc<Group>),
}

impl Env {
    pub fn extend(&self, binder: &Rc<Binder>, contents: Contents) -> Env {
        let memory = Charge::of(heap::cost::<Rib>() + (binder.decls.len() + 1) * size_of::<ExpVal>());
        let (binder, saved_env) = (binder.clone(), self.clone());
        Env(Some(Rc::new(Rib {
            far_names: RefCell::default(),
            binder,
            contents,
            saved_env,
            _memory: memory,
        })))
    }

    /// The book's `apply-env`.
    pub fn apply(&self, reference: &Reference) -> Option<ExpVal> {
        let (env, position) = match reference {
            Reference::Named(name) => self.search(name)?,
            Reference::Numbered(index) => self.count_off(*index)?,
        };
        Some(match &env.0.as_ref()?.contents {
            Contents::Values(values) => values[position].clone(),
            Contents::Recursive(group) => function(&group.lambdas[position], &env),
        })
    }

    pub fn declaration(&self, name: &Name) -> Option<Decl> {
        let (env, position) = self.search(name)?;
        Some(env.0.as_ref()?.binder.decls[position].clone())
    }

    /// Each rib, newest first, with the environment that starts at it.
    fn ribs(&self) -> impl Iterator<Item = (&Env, &Rib)> {
        let envs = std::iter::successors(Some(self), |env| env.0.as_ref().map(|rib| &rib.saved_env));
        envs.filter_map(|env| Some((env, env.0.as_deref()?)))
    }

    fn search(&self, name: &Name) -> Option<(Env, usize)> {
        const FAR: usize = 16;
        let (distance, found) = self.ribs().enumerate().find_map(|(distance, (env, rib))| {
            let remembered = || Some(rib.far_names.borrow().iter().find(|(far, _)| far == name)?.1.clone());
            Some((distance, rib.binder.position(name).map(|_| env.clone()).or_else(remembered)?))
        })?;
        let mut far_names = self.0.as_ref()?.far_names.borrow_mut();
        if distance > FAR && far_names.len() < FAR {
            far_names.push((name.clone(), found.clone()));
        }
        let position = found.0.as_ref()?.binder.position(name)?;
        Some((found, position))
    }

    fn count_off(&self, mut index: usize) -> Option<(Env, usize)> {
        for (env, rib) in self.ribs() {
            match index.checked_sub(rib.binder.decls.len()) {
                Some(rest) => index = rest,
                None => return Some((env.clone(), index)),
            }
        }
        None
    }
}

impl Drop for Env {
    fn drop(&mut self) {
        if let Some(rib) = self.0.take() {
            heap::release(rib);
        }
    }
}
