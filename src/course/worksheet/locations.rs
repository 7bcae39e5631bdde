//! A run with its locations numbered as a student may have numbered them. One wrong number shifts
//! all that follow it, and that is still one mistake.

use std::collections::HashMap;

use super::key::{Frame, Item, Key};
use super::likeness::pairs;
use super::mistake::{Cause, Mistake};
use super::sheet::{Sheet, Written};
use crate::eval::Value;
use crate::markup::listed;
use crate::models::Answer;
use crate::stack::deeper;

pub const LOOK_UP_RULE: &str =
    "Each look-up of a `letrec`'s name makes a new location, which holds the closure";

/// For each true location, the student's number, unless the student has none for it.
type Numbers = Vec<Option<usize>>;

/// Each other numbering that may be the sheet's, with the mistake that it is.
pub fn renumberings<'r>(sheet: &'r Sheet, run: &'r Key) -> impl Iterator<Item = (Key, Mistake)> + 'r {
    const FEW: usize = 8;
    let all = &run.look_ups[..];
    // All the look-ups may be forgotten, or all but the first, or any one.
    let singles = all.chunks(1).filter(|_| (2..=FEW).contains(&all.len()));
    let forgotten =
        [all, all.get(1..).unwrap_or_default()].into_iter().chain(singles).filter(|some| !some.is_empty());
    let without = forgotten.map(|forgotten| {
        let number = |location| {
            (!forgotten.contains(&location))
                .then(|| location - forgotten.partition_point(|&other| other < location))
        };
        let places = listed(forgotten.iter().take(FEW).map(|location| format!("`@{location}`")), "and");
        let more = if forgotten.len() > FEW { ", among others" } else { "" };
        let message = format!("{LOOK_UP_RULE}. This store leaves out what is truly {places}{more}.");
        ((0..run.store.len()).map(number).collect(), Mistake::new(&sheet.store_heading, message))
    });
    without
        .chain(shuffled(sheet, run))
        .filter_map(|(numbers, mistake)| Some((renumbered(run, &numbers)?, mistake)))
}

/// The numbers that the sheet's frames give the locations, if those are the true ones in another order.
fn shuffled(sheet: &Sheet, run: &Key) -> Option<(Numbers, Mistake)> {
    let (mut unpaired, mut given, mut first) = (Vec::from_iter(&run.frames), HashMap::new(), None);
    for frame in &sheet.frames {
        let paired = |(at, truth): (usize, &&Frame)| {
            Some(at).filter(|_| pairs(frame, truth, sheet.task.program.language).is_some())
        };
        let Some(at) = unpaired.iter().enumerate().find_map(paired) else { continue };
        for (written, truth) in pairs(frame, unpaired.remove(at), sheet.task.program.language)? {
            if let (Written::Read(Answer::Value(words)), &Value::Ref(location)) =
                (&written.answer, &truth.value)
                && let Some(number) =
                    words[0].strip_prefix('@').and_then(|number| number.parse::<usize>().ok())
                && number < run.store.len()
                && !given.contains_key(&location)
                && given.values().all(|&taken| taken != number)
            {
                given.insert(location, number);
                first = first.or((number != location).then_some((&written.span, location)));
            }
        }
    }
    let mut spare = (0..run.store.len()).filter(|number| given.values().all(|taken| taken != number));
    let numbers = (0..run.store.len()).map(|location| given.get(&location).copied().or_else(|| spare.next()));
    let (place, location) = first?;
    let message =
        format!("Locations are numbered in the order in which they are made, so this is `@{location}`.");
    Some((numbers.collect(), Mistake::new(place, message).caused_by(Cause::Order)))
}

fn renumbered(run: &Key, numbers: &Numbers) -> Option<Key> {
    let item = |item: &Item| Some(Item::new(relocated(&item.value, numbers)?, item.closures.clone()));
    let frame = |Frame { binder, values, parent }: &Frame| {
        Some(Frame {
            binder: binder.clone(),
            values: values.iter().map(item).collect::<Option<_>>()?,
            parent: *parent,
        })
    };
    let mut cells =
        Vec::from_iter(numbers.iter().zip(&run.store).filter_map(|(number, cell)| Some(((*number)?, cell))));
    cells.sort_by_key(|&(number, _)| number);
    Some(Key {
        frames: run.frames.iter().map(frame).collect::<Option<_>>()?,
        store: cells.into_iter().map(|(_, cell)| item(cell)).collect::<Option<_>>()?,
        outcome: match &run.outcome {
            Ok(value) => Ok(item(value)?),
            Err(failure) => Err(failure.fault.clone().at(&failure.expr)),
        },
        look_ups: run.look_ups.iter().filter_map(|&location| numbers[location]).collect(),
    })
}

/// The two locations of a pair must stay side by side.
fn relocated(value: &Value, numbers: &Numbers) -> Option<Value> {
    Some(match value {
        &Value::Ref(location) => Value::Ref(numbers[location]?),
        &Value::MutPair(left) => {
            Value::MutPair(numbers[left].filter(|&new| numbers[left + 1] == Some(new + 1))?)
        }
        Value::Pair(pair) => {
            deeper(|| Some(Value::cons(relocated(&pair.car, numbers)?, relocated(&pair.cdr, numbers)?)))?
        }
        other => other.clone(),
    })
}
