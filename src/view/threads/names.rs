//! What a timeline calls the locations that are assigned to, and the mutexes: the first name that each had.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::eval::Value;
use crate::eval::threads::Mutex;
use crate::markup::shortened;
use crate::syntax::ExprKind;
use crate::trace::Trace;

const MAX_NAME_CHARS: usize = 20;

pub struct ThreadNames {
    pub variables: BTreeMap<usize, String>,
    mutexes: BTreeMap<Mutex, String>,
}

impl ThreadNames {
    pub fn of(trace: &Trace) -> Self {
        let sets = trace.step_ids().filter(|&step| matches!(trace[step].expr.kind, ExprKind::Set { .. }));
        let assigned: HashSet<usize> = sets.filter_map(|set| trace.location_of(set)).collect();
        let (mut variables, mut mutexes, history) = (BTreeMap::new(), BTreeMap::new(), &trace.history);
        for (name, value) in trace.frames.ids().flat_map(|frame| trace.frames[frame].bindings()) {
            let (Some(name), Value::Ref(location)) = (name, value) else { continue };
            if assigned.contains(&location) {
                variables.insert(location, shortened(name, MAX_NAME_CHARS));
            // A variable that is assigned to may come to hold another mutex.
            } else if let Some(&Value::Mutex(mutex)) = history.contents(location, history.end()) {
                mutexes.entry(mutex).or_insert_with(|| shortened(name, MAX_NAME_CHARS));
            }
        }
        Self { variables: told_apart(variables), mutexes: told_apart(mutexes) }
    }

    pub fn mutex(&self, mutex: Mutex) -> String {
        self.mutexes.get(&mutex).cloned().unwrap_or_else(|| format!("<mutex {mutex}>"))
    }
}

/// A name that several locations have is followed by the location: `n@4`.
fn told_apart(mut names: BTreeMap<usize, String>) -> BTreeMap<usize, String> {
    let mut counts = HashMap::new();
    names.values().for_each(|name| *counts.entry(name.clone()).or_insert(0) += 1);
    for (location, name) in names.iter_mut().filter(|(_, name)| counts[*name] > 1) {
        *name += &format!("@{location}");
    }
    names
}
