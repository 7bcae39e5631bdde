//! Which of a student's definitions are run, and in what order.

use std::collections::BTreeSet;

use super::definitions::DefinitionEntry;
use crate::syntax::{Name, Program};

/// The steps of some files. The tests use the names that are `wanted`, and every run starts with those
/// that are `given`.
pub fn steps_in_order(
    mut files: Vec<Vec<DefinitionEntry>>,
    wanted: BTreeSet<Name>,
    given: &BTreeSet<Name>,
) -> Vec<Program> {
    // Among so many files there is no order worth finding.
    const MOST_SORTED: usize = 50;
    let (mut sorted, mut defined) = (Vec::new(), given.clone());
    while (2..=MOST_SORTED).contains(&files.len()) {
        let file = files.remove((0..files.len()).find(|&at| !waits(at, &files, &defined)).unwrap_or(0));
        defined.extend(file.iter().flat_map(|entry| entry.defines()));
        sorted.push(file);
    }
    sorted.append(&mut files);
    drop_trials(&mut sorted, wanted, given);
    sorted.into_iter().flatten().flat_map(|entry| entry.steps).collect()
}

/// Whether a file uses a name that only another of these files defines.
fn waits(at: usize, files: &[Vec<DefinitionEntry>], defined: &BTreeSet<Name>) -> bool {
    let defines =
        |file: &Vec<DefinitionEntry>| BTreeSet::from_iter(file.iter().flat_map(|entry| entry.defines()));
    let own = defines(&files[at]);
    let lacking = files[at]
        .iter()
        .flat_map(|entry| &entry.needs)
        .filter(|&name| !defined.contains(name) && !own.contains(name));
    let lacking = BTreeSet::from_iter(lacking.cloned());
    files.iter().flatten().any(|entry| entry.defines().any(|name| lacking.contains(&name)))
}

/// Among commands such as `:let`, a program only tries those out, unless something needs a name that it
/// defines. As at the prompt, a number that it binds for a trial does not hide that of a `:let`.
fn drop_trials(files: &mut [Vec<DefinitionEntry>], mut wanted: BTreeSet<Name>, given: &BTreeSet<Name>) {
    for file in files.iter_mut().rev() {
        let kept = BTreeSet::from_iter(
            file.iter().filter(|entry| entry.is_command).flat_map(DefinitionEntry::defines),
        );
        for entry in file.iter_mut().rev() {
            let procedures = entry.procedures();
            let is_needed = |name| {
                wanted.contains(&name)
                    && !given.contains(&name)
                    && (procedures.contains(&name) || !kept.contains(&name))
            };
            let is_a_program = !entry.is_command && entry.defines().next().is_some();
            if !kept.is_empty() && is_a_program && !entry.defines().any(is_needed) {
                entry.steps.clear();
            } else {
                wanted.extend(std::mem::take(&mut entry.needs));
            }
        }
    }
}
