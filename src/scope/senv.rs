//! The book's static environment: the binders around a place in the program.

use std::collections::HashMap;
use std::rc::Rc;

use crate::syntax::{Address, Binder, BinderForm, Name, Reference};

/// A declaration, by the level of its binder (the outermost is 0) and its position there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declared {
    pub level: usize,
    pub position: usize,
}

#[derive(Default)]
pub struct StaticEnv {
    /// Each open binder, and how many names it and those outside it declare.
    binders: Vec<(Rc<Binder>, usize)>,
    /// The levels of the open binders that are parameters.
    procedures: Vec<usize>,
    /// The declarations of each name, the visible one last.
    by_name: HashMap<Name, Vec<Declared>>,
}

impl StaticEnv {
    /// The binders of an environment, outermost first.
    pub fn inside(binders: impl IntoIterator<Item = Rc<Binder>>) -> Self {
        let mut senv = Self::default();
        binders.into_iter().for_each(|binder| senv.open(&binder));
        senv
    }

    pub fn open(&mut self, binder: &Rc<Binder>) {
        let level = self.levels();
        for position in binder.lookup_order().rev() {
            if let Some(name) = binder.name(position) {
                self.by_name.entry(name.clone()).or_default().push(Declared { level, position });
            }
        }
        if binder.form == BinderForm::Params {
            self.procedures.push(level);
        }
        self.binders.push((binder.clone(), self.declared() + binder.decls.len()));
    }

    pub fn close(&mut self) {
        let Some((binder, _)) = self.binders.pop() else { return };
        self.procedures.pop_if(|_| binder.form == BinderForm::Params);
        for name in binder.names() {
            self.by_name.get_mut(name).and_then(Vec::pop);
        }
    }

    pub fn levels(&self) -> usize {
        self.binders.len()
    }

    /// The number of names that the open binders declare.
    pub fn declared(&self) -> usize {
        self.binders.last().map_or(0, |&(_, declared)| declared)
    }

    pub fn binder(&self, level: usize) -> &Rc<Binder> {
        &self.binders[level].0
    }

    pub fn find_name(&self, name: &Name) -> Option<Declared> {
        self.by_name.get(name)?.last().copied()
    }

    pub fn find(&self, reference: &Reference) -> Option<Declared> {
        match *reference {
            Reference::Named(ref name) => self.find_name(name),
            Reference::Numbered(index) => {
                let remaining = self.declared().checked_sub(index).filter(|&remaining| remaining > 0)?;
                let level = self.binders.partition_point(|&(_, declared)| declared < remaining);
                Some(Declared { level, position: self.binders[level].1 - remaining })
            }
        }
    }

    pub fn address_of(&self, Declared { level, position }: Declared) -> Address {
        Address {
            depth: (self.levels() - 1 - level) as u32,
            position: position as u32,
            index: (self.declared() - self.binders[level].1 + position) as u32,
            is_local: self.procedures.last().is_none_or(|&innermost| innermost <= level),
        }
    }
}
