//! Walking a chain of frames. Dynamic scope makes a chain as long as the recursion is deep, so a
//! long walk leaves shortcuts behind for the next.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use super::heap::{self, MemoryCharge};
use crate::scope::StaticEnv;
use crate::syntax::{Binder, Decl, Name, Reference};

/// A walk of this many links is long.
pub(super) const STRIDE: u32 = 32;

/// A frame and, through it, all those that it extends.
pub trait Chain: Clone {
    fn parent(&self) -> Option<&Self>;
    fn declared(&self) -> &Binder;
    fn lookup_cache(&self) -> &LookupCache<Self>;

    /// The frames, newest first.
    fn frames(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |frame| frame.parent())
    }

    /// The book's `apply-env`: the newest frame that binds a name, and the name's position there.
    fn search(&self, name: &Name) -> Option<(Self, usize)> {
        let (mut found, mut passed) = (None, 0);
        for frame in self.frames() {
            if frame.declared().position(name).is_some() {
                found = Some(frame.clone());
                break;
            }
            if let Some(earlier) = frame.lookup_cache().recall(name) {
                found = earlier;
                break;
            }
            passed += 1;
        }
        if passed > STRIDE as usize {
            // The result is left at ever wider intervals along the path.
            for (distance, frame) in self.frames().take(passed).enumerate() {
                if distance == 0 || (distance.is_power_of_two() && distance >= STRIDE as usize) {
                    frame.lookup_cache().remember(name, found.clone());
                }
            }
        }
        // A body that uses a great many distant names would walk the chain for each. So once a frame
        // has started many long walks, it learns the names on twice as much of the way as this took.
        if passed > STRIDE as usize && self.lookup_cache().remembered() > STRIDE as usize {
            let behind = self.frames().skip(1).take(2 * passed);
            let names = behind.flat_map(|frame| frame.declared().names().map(move |name| (name, frame)));
            for (name, frame) in names.take(2 * passed) {
                self.lookup_cache().remember(name, Some(frame.clone()));
            }
        }
        let frame = found?;
        let position = frame.declared().position(name)?;
        Some((frame, position))
    }

    /// The binding that a variable refers to.
    fn find(&self, reference: &Reference) -> Option<(Self, usize)> {
        match reference {
            Reference::Named(name) => self.search(name),
            Reference::Numbered(index) => self.count_off(*index),
        }
    }

    fn declaration(&self, name: &Name) -> Option<Decl> {
        self.search(name).map(|(frame, position)| frame.declared().decls[position].clone())
    }

    /// The binding that `index` others stand in front of.
    fn count_off(&self, mut index: usize) -> Option<(Self, usize)> {
        for frame in self.frames() {
            match index.checked_sub(frame.declared().decls.len()) {
                Some(rest) => index = rest,
                None => return Some((frame.clone(), index)),
            }
        }
        None
    }

    /// The frame `depth` links away.
    #[inline(always)]
    fn ancestor(&self, depth: u32) -> Option<&Self> {
        if depth < STRIDE { self.near_ancestor(depth) } else { distant_ancestor(self, depth) }
    }

    /// The same, link by link.
    #[inline(always)]
    fn near_ancestor(&self, depth: u32) -> Option<&Self> {
        let mut frame = self;
        for _ in 0..depth {
            frame = frame.parent()?;
        }
        Some(frame)
    }
}

#[cold]
fn distant_ancestor<C: Chain>(mut frame: &C, mut depth: u32) -> Option<&C> {
    while depth >= STRIDE {
        let (level, length) = if depth >= STRIDE * STRIDE { (1, STRIDE * STRIDE) } else { (0, STRIDE) };
        let find = || frame.ancestor(length - 1)?.parent().cloned();
        frame = frame.lookup_cache().known().far[level].get_or_init(find).as_ref()?;
        depth -= length;
    }
    frame.ancestor(depth)
}

/// What a frame remembers about the chain behind it. Most remember nothing.
pub struct LookupCache<C>(OnceCell<Box<CachedLookups<C>>>);

struct CachedLookups<C> {
    /// The frames `STRIDE` links away, and the square of that.
    far: [OnceCell<Option<C>>; 2],
    /// The frame at which a search for a name from here ends.
    searched: RefCell<HashMap<Name, Option<C>>>,
    /// The names of this frame, and of all that it extends.
    static_env: Cell<Option<Rc<StaticEnv>>>,
    memory: RefCell<MemoryCharge>,
}

impl<C> Default for LookupCache<C> {
    fn default() -> Self {
        Self(OnceCell::new())
    }
}

impl<C: Clone> LookupCache<C> {
    #[inline]
    pub fn forget(&mut self) {
        if self.0.get().is_some() {
            self.drop_known();
        }
    }

    /// It is kept out of the machine's loop, which forgets at each return.
    #[cold]
    #[inline(never)]
    fn drop_known(&mut self) {
        self.0.take();
    }

    fn known(&self) -> &CachedLookups<C> {
        self.0.get_or_init(|| {
            let memory = RefCell::new(MemoryCharge::of(heap::cost::<CachedLookups<C>>()));
            Box::new(CachedLookups {
                far: Default::default(),
                searched: RefCell::default(),
                static_env: Cell::default(),
                memory,
            })
        })
    }

    pub(super) fn take_static_env(&self) -> Option<Rc<StaticEnv>> {
        self.0.get()?.static_env.take()
    }

    pub(super) fn keep_static_env(&self, names: Rc<StaticEnv>) {
        self.known().static_env.set(Some(names));
    }

    fn recall(&self, name: &Name) -> Option<Option<C>> {
        self.0.get()?.searched.borrow().get(name).cloned()
    }

    fn remembered(&self) -> usize {
        self.0.get().map_or(0, |known| known.searched.borrow().len())
    }

    /// What is remembered first stays, since the newest binding of a name is met first.
    fn remember(&self, name: &Name, found: Option<C>) {
        self.known().searched.borrow_mut().entry(name.clone()).or_insert_with(|| {
            self.known().memory.borrow_mut().add(4 * size_of::<(Name, C)>());
            found
        });
    }
}
