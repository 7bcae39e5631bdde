//! Which of a student's definitions are run, and in what order.

use std::collections::{BTreeMap, BTreeSet};

use super::definitions::{DefinitionEntry, place_of};
use crate::report::quoted;
use crate::syntax::Name;

/// The entries of some files that count. The tests use the names that are `wanted`, and every run starts with those
/// that are `given`.
pub fn entries_in_order(
    mut files: Vec<Vec<DefinitionEntry>>,
    wanted: BTreeSet<Name>,
    given: &BTreeSet<Name>,
) -> Vec<DefinitionEntry> {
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
    sorted.into_iter().flatten().filter(|entry| !entry.steps.is_empty()).collect()
}

/// At the prompt, a program keeps none of its names. So each use of one in a later entry gets a remark.
pub fn borrowings(entries: &[DefinitionEntry]) -> Vec<String> {
    let (mut latest, mut remarks) = (BTreeMap::<Name, &DefinitionEntry>::new(), Vec::new());
    for entry in entries {
        for (name, lender) in entry.needs.iter().filter_map(|name| latest.get_key_value(name)) {
            let [user, place] = [entry, lender].map(|entry| place_of(&entry.steps[0].root.span));
            remarks.extend((!lender.is_command).then(|| {
                format!(
                    "{} is unbound in {user}, so rho took it from another program ({place}).",
                    quoted(name)
                )
            }));
        }
        latest.extend(entry.defines().map(|name| (name, entry)));
    }
    remarks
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
                wanted.extend(entry.needs.iter().cloned());
            }
        }
    }
}
