//! The look-ups of a run, in the order in which they have their results.

use super::history::Time;
use super::ids::StepId;
use super::record::Trace;
use super::step::{Event, Step};
use crate::eval::{Chain, Env, Fault, Value};
use crate::syntax::{Decl, Exp, ExprKind};

/// A variable, or a primitive that uses the store.
pub struct Lookup {
    pub expr: Exp,
    /// There is none for an unbound name.
    pub found: Option<LookupResult>,
}

#[derive(Clone)]
pub struct LookupResult {
    /// The step that made the look-up.
    pub step: StepId,
    /// There is none for a look-up in the store.
    pub decl: Option<Decl>,
    pub value: Value,
    /// The frames that it passed, if they are few and the binding is in its environment.
    pub depth: Option<usize>,
}

impl LookupResult {
    fn in_frame((frame, position): &(Env, usize), id: StepId, step: &Step, value: &Value) -> Self {
        const FEW: usize = 16;
        Self {
            step: id,
            decl: Some(frame.binder().decls[*position].clone()),
            value: value.clone(),
            depth: step.env.frames().take(FEW).position(|passed| passed == frame),
        }
    }
}

impl Trace {
    pub fn lookups(&self) -> Vec<Lookup> {
        let (mut lookups, mut time) = (Vec::new(), 0);
        for event in &self.events {
            match *event {
                Event::End(id) => lookups.extend(lookup_by(id, &self[id])),
                Event::Pass(id, index) => lookups.extend(self.lookup_for(id, index, time)),
                Event::Write(index) => time = index + 1,
                _ => {}
            }
        }
        if let Err(failure) = &self.outcome
            && matches!(failure.fault, Fault::Unbound)
            && !(self.is_cut || self.steps.is_empty())
        {
            lookups.push(Lookup { expr: failure.expr.clone(), found: None });
        }
        lookups
    }

    /// That of a variable whose location a step is passed. What it finds is the location's contents.
    fn lookup_for(&self, id: StepId, index: usize, time: Time) -> Option<Lookup> {
        let step = &self[id];
        let passed = &step.passed[index];
        let var =
            step.expr.operand(passed.slot).filter(|operand| matches!(operand.kind, ExprKind::Var(_)))?;
        let contents = self.history.contents(passed.location.own_locations().start, time)?;
        let found = passed.found.as_ref().map(|place| LookupResult::in_frame(place, id, step, contents));
        Some(Lookup { expr: var.clone(), found })
    }
}

fn lookup_by(id: StepId, step: &Step) -> Option<Lookup> {
    let value = step.value.as_ref()?;
    let found = match step.expr.kind {
        ExprKind::Var(_) => step.found.as_ref().map(|place| LookupResult::in_frame(place, id, step, value)),
        ExprKind::Prim { op, .. } if op.uses_store() => {
            Some(LookupResult { step: id, decl: None, value: value.clone(), depth: None })
        }
        _ => return None,
    };
    Some(Lookup { expr: step.expr.clone(), found })
}
