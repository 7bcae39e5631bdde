//! A run with its locations numbered as a student may have numbered them. One wrong number shifts
//! all that follow it, and that is still one mistake.

use std::collections::{BTreeSet, HashMap};

use super::key::{AnswerKey, KeyCell, KeyFrame, KeyValue};
use super::likeness::pairs;
use super::mistake::{Cause, Mistake};
use super::sheet::{Sheet, Written};
use crate::eval::Value;
use crate::markup::{Text, listed};
use crate::models::Answer;
use crate::stack::deeper;

pub const LOOK_UP_RULE: &str =
    "Each look-up of a `letrec`'s name makes a new location, which holds the closure";

/// For each true location, the student's number, unless the student has none for it.
type LocationNumbers = Vec<Option<usize>>;

/// Each other numbering that may be the sheet's, with the mistake that it is.
pub fn renumberings(sheet: &Sheet, run: &AnswerKey) -> Vec<(AnswerKey, Mistake)> {
    // A prelude may have left gaps, which a student must copy.
    if sheet.task.start().store.locations().missing() > 0 {
        return vec![];
    }
    let written = BTreeSet::from_iter(sheet.cells.iter().map(|cell| cell.location));
    let all = without_look_ups(sheet, run)
        .into_iter()
        .chain(shifted(sheet, run, &written))
        .chain(shuffled(sheet, run));
    let fitting =
        all.filter(|(numbers, _)| BTreeSet::from_iter(numbers.iter().flatten().copied()) == written);
    fitting.filter_map(|(numbers, mistake)| Some((renumbered(run, &numbers)?, mistake))).collect()
}

/// The sheet's own numbers in order, if it has as many as the run, but starts at 1 or skips one.
fn shifted(sheet: &Sheet, run: &AnswerKey, written: &BTreeSet<usize>) -> Option<(LocationNumbers, Mistake)> {
    let (location, number) = written.iter().enumerate().find(|&(location, &number)| location != number)?;
    let cell = sheet
        .cells
        .iter()
        .find(|cell| cell.location == *number)
        .filter(|_| written.len() == run.store.len())?;
    let message = format!("Locations are numbered from `@0` on, with no gap, so this is `@{location}`.");
    Some((written.iter().copied().map(Some).collect(), Mistake::new(&cell.span, message)))
}

/// All the look-ups of a `letrec` may be forgotten, or all but the first, or any one.
fn without_look_ups(sheet: &Sheet, run: &AnswerKey) -> Vec<(LocationNumbers, Mistake)> {
    const FEW: usize = 8;
    let all = Vec::from_iter(run.store.iter().filter(|cell| cell.is_look_up).map(|cell| cell.location));
    let singles = all.chunks(1).filter(|_| (2..=FEW).contains(&all.len()));
    let forgotten =
        [&all, all.get(1..).unwrap_or_default()].into_iter().chain(singles).filter(|some| !some.is_empty());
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
    without.collect()
}

/// The numbers that the sheet's frames give the locations, if those are the true ones in another order.
fn shuffled(sheet: &Sheet, run: &AnswerKey) -> Option<(LocationNumbers, Mistake)> {
    let starting = 0..sheet.task.start().store.next_location();
    let mut given = HashMap::<_, _>::from_iter(starting.map(|location| (location, location)));
    let (mut unpaired, mut first) = (Vec::from_iter(&run.frames), None);
    for frame in &sheet.frames {
        let paired = |(at, truth): (usize, &&KeyFrame)| {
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

/// Only the texts that a sheet is compared with change. The values, which messages show, stay true.
fn renumbered(run: &AnswerKey, numbers: &LocationNumbers) -> Option<AnswerKey> {
    let item = |KeyValue { value, closures, .. }: &KeyValue| {
        let text = relocated(value, numbers)?
            .show_with(KeyValue::MAX_CHARS, &|_, _| Some(Text::plain(KeyValue::CODE)));
        Some(KeyValue { value: value.clone(), text: text.as_str().into(), closures: closures.clone() })
    };
    let frame = |KeyFrame { binder, values, parent }: &KeyFrame| {
        Some(KeyFrame {
            binder: binder.clone(),
            values: values.iter().map(item).collect::<Option<_>>()?,
            parent: *parent,
        })
    };
    let cells = run.store.iter().filter_map(|cell| Some((numbers[cell.location]?, cell)));
    let cell = |(location, cell): (usize, &KeyCell)| {
        Some(KeyCell { location, contents: item(&cell.contents)?, ..*cell })
    };
    Some(AnswerKey {
        frames: run.frames.iter().map(frame).collect::<Option<_>>()?,
        store: cells.map(cell).collect::<Option<_>>()?,
        outcome: match &run.outcome {
            Ok(value) => Ok(item(value)?),
            Err(failure) => Err(failure.fault.clone().at(&failure.expr)),
        },
    })
}

/// The locations of a pair or an array must stay side by side.
fn relocated(value: &Value, numbers: &LocationNumbers) -> Option<Value> {
    Some(match value {
        Value::Pair(pair) => {
            deeper(|| Some(Value::cons(relocated(&pair.car, numbers)?, relocated(&pair.cdr, numbers)?)))?
        }
        _ if let Some((&first, rest)) = numbers[value.own_locations()].split_first() => {
            let first = first?;
            rest.iter()
                .zip(first + 1..)
                .all(|(&own, next)| own == Some(next))
                .then(|| value.moved_to(first))?
        }
        other => other.clone(),
    })
}
