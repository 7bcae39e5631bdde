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

#[derive(Clone, Default)]
pub struct StaticEnv {
    /// The binders around all of those below, which are shared and never closed.
    outer: Option<Rc<StaticEnv>>,
    /// Each open binder, and how many names it and those outside it declare.
    binders: Vec<(Rc<Binder>, usize)>,
    /// The levels of the open binders that are parameters.
    procedures: Vec<usize>,
    /// The declarations of each name, the visible one last.
    by_name: HashMap<Name, Vec<Declared>>,
}

impl StaticEnv {
    pub fn inside(outer: Rc<Self>) -> Self {
        Self { outer: Some(outer), ..Self::default() }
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
        self.outer_levels() + self.binders.len()
    }

    fn outer_levels(&self) -> usize {
        self.outer.as_deref().map_or(0, Self::levels)
    }

    /// The binder at a level, and how many names it and those outside it declare.
    fn at(&self, level: usize) -> &(Rc<Binder>, usize) {
        match &self.outer {
            Some(outer) if level < outer.levels() => outer.at(level),
            _ => &self.binders[level - self.outer_levels()],
        }
    }

    /// The number of names that the open binders declare.
    pub fn declared(&self) -> usize {
        self.levels().checked_sub(1).map_or(0, |innermost| self.at(innermost).1)
    }

    pub fn binder(&self, level: usize) -> &Rc<Binder> {
        &self.at(level).0
    }

    pub fn find_name(&self, name: &Name) -> Option<Declared> {
        let own = self.by_name.get(name).and_then(|declarations| declarations.last());
        own.copied().or_else(|| self.outer.as_ref()?.find_name(name))
    }

    pub fn find(&self, reference: &Reference) -> Option<Declared> {
        match *reference {
            Reference::Named(ref name) => self.find_name(name),
            Reference::Numbered(index) => {
                let remaining = self.declared().checked_sub(index).filter(|&remaining| remaining > 0)?;
                let level = self.level_that_declares(remaining);
                Some(Declared { level, position: self.at(level).1 - remaining })
            }
        }
    }

    /// The first level by which so many names are declared.
    fn level_that_declares(&self, count: usize) -> usize {
        match &self.outer {
            Some(outer) if count <= outer.declared() => outer.level_that_declares(count),
            _ => self.outer_levels() + self.binders.partition_point(|&(_, declared)| declared < count),
        }
    }

    fn innermost_procedure(&self) -> Option<usize> {
        self.procedures.last().copied().or_else(|| self.outer.as_ref()?.innermost_procedure())
    }

    pub fn address_of(&self, Declared { level, position }: Declared) -> Address {
        Address {
            depth: (self.levels() - 1 - level) as u32,
            position: position as u32,
            index: (self.declared() - self.at(level).1 + position) as u32,
            is_local: self.innermost_procedure().is_none_or(|innermost| innermost <= level),
        }
    }
}
