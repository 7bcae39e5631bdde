//! Finding names and binding them, under each set of rules.

use std::rc::Rc;

use super::{Machine, Observer, in_place};
use crate::eval::env::Slots;
use crate::eval::{Env, Fault, Lookup, Value};
use crate::syntax::{Binder, Exp, Var};

impl Machine<'_> {
    /// Whether names need nothing but their addresses.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.rules.lookup == Lookup::ByAddress && !self.rules.rejects_rebinding()
    }

    #[inline(always)]
    pub(super) fn variable<O: Observer>(
        &self,
        expr: &Exp,
        var: &Var,
        env: &Env,
        observer: &mut O,
    ) -> Result<Value, Fault> {
        match O::IN_PLACE.then(|| in_place::value(expr, env)).flatten() {
            Some(value) => Ok(value),
            None => self.apply_env(env, var, observer),
        }
    }

    fn apply_env(&self, env: &Env, var: &Var, observer: &mut impl Observer) -> Result<Value, Fault> {
        let is_local = var.address.is_some_and(|address| address.is_local);
        let found = match (self.rules.lookup, var.name()) {
            (Lookup::ByName | Lookup::Dynamic, Some(name)) if !is_local => env.search(name),
            (Lookup::Flat, Some(name)) => self.newest.get(name).cloned(),
            _ => var.address.and_then(|address| env.locate(address)),
        };
        let Some((frame, position)) = found else {
            return self.rules.unbound.as_ref().map(Value::from).ok_or(Fault::Unbound);
        };
        observer.found(&frame, position);
        Ok(frame.value(position))
    }

    #[inline(always)]
    pub(super) fn extend<O: Observer>(
        &mut self,
        env: &Env,
        binder: &Rc<Binder>,
        slots: Slots,
    ) -> Result<Env, Fault> {
        let extended = self.spares.extend(env, binder, slots);
        if !O::IN_PLACE && !self.is_plain() {
            self.admit(env, &extended)?;
        }
        Ok(extended)
    }

    fn admit(&mut self, outer: &Env, frame: &Env) -> Result<(), Fault> {
        let declared =
            |name: &_| outer.search(name).map(|(frame, position)| frame.binder().decls[position].clone());
        self.rules.admit(frame.binder(), declared)?;
        self.overwrite(frame);
        Ok(())
    }

    /// Under the flat misreading, makes a frame's bindings the only ones of their names.
    pub(super) fn overwrite(&mut self, frame: &Env) {
        if self.rules.lookup == Lookup::Flat {
            let binder = frame.binder();
            let bindings = binder
                .lookup_order()
                .rev()
                .filter_map(|at| Some((binder.name(at)?.clone(), (frame.clone(), at))));
            self.newest.extend(bindings);
        }
    }
}
