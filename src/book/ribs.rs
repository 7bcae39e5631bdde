//! The procedural model's environments: the book's chain of ribs, searched by name.

use std::rc::Rc;

use crate::eval::heap::{self, MemoryCharge};
use crate::eval::{Chain, ExpVal, LookupCache, Procedure};
use crate::syntax::{Binder, LetrecGroup};

/// `P` is the model's kind of procedure.
pub struct Ribs<P: Procedure>(Rc<Rib<P>>);

struct Rib<P: Procedure> {
    binder: Rc<Binder>,
    contents: RibContents<P>,
    saved_env: Option<Ribs<P>>,
    lookup_cache: LookupCache<Ribs<P>>,
    _memory: MemoryCharge,
}

pub enum RibContents<P: Procedure> {
    Values(Vec<ExpVal<P>>),
    Recursive(Rc<LetrecGroup>),
}

impl<P: Procedure> Ribs<P> {
    pub fn new(binder: &Rc<Binder>, contents: RibContents<P>, saved_env: Option<Self>) -> Self {
        let memory =
            MemoryCharge::of(heap::cost::<Rib<P>>() + (binder.decls.len() + 1) * size_of::<ExpVal<P>>());
        let (binder, lookup_cache) = (binder.clone(), LookupCache::default());
        Self(Rc::new(Rib { binder, contents, saved_env, lookup_cache, _memory: memory }))
    }

    /// A number that no other frame has, while this one lives.
    pub fn id(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub fn binder(&self) -> &Rc<Binder> {
        &self.0.binder
    }

    pub fn contents(&self) -> &RibContents<P> {
        &self.0.contents
    }
}

impl<P: Procedure> Chain for Ribs<P> {
    fn parent(&self) -> Option<&Self> {
        self.0.saved_env.as_ref()
    }

    fn declared(&self) -> &Binder {
        &self.0.binder
    }

    fn lookup_cache(&self) -> &LookupCache<Self> {
        &self.0.lookup_cache
    }
}

impl<P: Procedure> Clone for Ribs<P> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<P: Procedure> Drop for Rib<P> {
    fn drop(&mut self) {
        // Shortcuts go first, while the saved environment still keeps alive what they point at.
        self.lookup_cache.forget();
        if let RibContents::Values(values) = &mut self.contents {
            values.iter_mut().for_each(ExpVal::release);
        }
        if let Some(Ribs(saved)) = self.saved_env.take() {
            heap::release(saved);
        }
    }
}
