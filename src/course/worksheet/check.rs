//! The mistakes in a worksheet. A sheet has the benefit of the explanation with the fewest.

use super::alignment::{Alignment, GAP, as_numbered, cheapest, reordered, with_one_gap};
use super::answers::with_the_start_left_out;
use super::checker::{Checker, SheetVerdict};
use super::key::AnswerKey;
use super::likeness::{is_alike, pairs};
use super::locations::renumberings;
use super::mistake::{Cause, Mistake, MistakeKind, merged};
use super::naming::plain_names;
use super::sheet::{Sheet, Written};
use crate::eval::{Host, Scoping};
use crate::markup::count;
use crate::models::Misreading;
use crate::report::Diagnostic;
use crate::syntax::Language;

pub struct Assessment {
    pub language: Language,
    /// In the order of their places.
    pub mistakes: Vec<Mistake>,
    /// Of those that the run makes.
    pub frames_right: usize,
    pub frames: usize,
    /// Those on the sheet that the run does not make.
    pub extra_frames: usize,
    pub cells_right: usize,
    pub cells: usize,
    pub is_value_right: bool,
    /// Those whose own sheet this is.
    pub misreadings: Vec<&'static Misreading>,
}

impl Assessment {
    /// Whether it shows no work that can be read.
    pub fn is_untouched(&self) -> bool {
        self.count(MistakeKind::Wrong) == 0 && self.frames_right == 0 && !self.is_value_right
    }

    /// The verdict in a few words.
    pub fn summary(&self) -> String {
        if self.mistakes.is_empty() {
            return "right".into();
        }
        let value = if self.is_value_right { "is right" } else { "is not right" };
        let mut parts = format!("{} of {}", self.frames_right, count(self.frames, "frame"));
        if self.cells > 0 {
            parts += &format!(" and {} of {}", self.cells_right, count(self.cells, "location"));
        }
        format!("{}; {parts} right, and the value {value}", count(self.mistakes.len(), "mistake"))
    }

    pub fn count(&self, kind: MistakeKind) -> usize {
        self.mistakes.iter().filter(|mistake| mistake.kind == kind).count()
    }
}

pub fn assess(sheet: &Sheet, host: &mut dyn Host) -> Result<Assessment, Diagnostic> {
    let run = sheet.task.answer_key(host)?;
    let first = assess_against(sheet, &run, host);
    let other = with_the_start_left_out(sheet).map(|other| assess_against(&other, &run, host));
    Ok(other.filter(|other| other.mistakes.len() < first.mistakes.len()).unwrap_or(first))
}

fn assess_against(sheet: &Sheet, run: &AnswerKey, host: &mut dyn Host) -> Assessment {
    let (task, names) = (&sheet.task, plain_names(sheet));
    let mut best = against(sheet, &names, run, None);
    let mut misreadings = Vec::new();
    if !best.mistakes.is_empty() && task.settings.scoping == Scoping::Lexical {
        let names_frames = sheet.names_saved_frames();
        let is_the_sheet = |key: AnswerKey| {
            let (key, alignment) = (
                if names_frames { key.with_all_frames() } else { key },
                (0..names.len()).map(Some).collect(),
            );
            key.frames.len() == names.len()
                && Checker { sheet, run: &key, names: &names, alignment }.verdict(None).mistakes.is_empty()
        };
        let all = Misreading::all_for(task.program.language);
        misreadings
            .extend(all.filter(|misreading| task.keys_under(misreading, host).into_iter().any(is_the_sheet)));
    }
    if !misreadings.is_empty() {
        // Nothing is left blank on such a sheet.
        best.mistakes.iter_mut().for_each(|mistake| mistake.kind = MistakeKind::Wrong);
        best.mistakes =
            merged(best.mistakes.into_iter().map(|mistake| mistake.caused_by(Cause::Misreading)).collect());
    } else if best.weight() > (1, 1) {
        for (renumbered, mistake) in renumberings(sheet, run) {
            best = better(best, against(sheet, &names, &renumbered, Some(&mistake)));
        }
    }
    let SheetVerdict { mistakes, frames_right, extra_frames, cells_right, is_value_right, .. } = best;
    Assessment {
        language: task.program.language,
        mistakes,
        frames_right,
        frames: run.frames.len() - task.given_frames(),
        extra_frames,
        cells_right,
        cells: run.store.len(),
        is_value_right,
        misreadings,
    }
}

fn better(one: SheetVerdict, other: SheetVerdict) -> SheetVerdict {
    if other.weight() < one.weight() { other } else { one }
}

/// The verdict of the best alignment that is found.
fn against(
    sheet: &Sheet,
    names: &[Option<String>],
    run: &AnswerKey,
    besides: Option<&Mistake>,
) -> SheetVerdict {
    const MOST_SWAPPED: usize = 8;
    /// Each alignment goes through every binding, and a long sheet in full has thousands.
    const MOST_COMPARED: usize = 200_000;
    let (written, made, language) = (sheet.frames.len(), run.frames.len(), sheet.task.program.language);
    let cost = |at: usize, of: usize| match pairs(&sheet.frames[at], &run.frames[of], language) {
        Some(pairs) if pairs.iter().all(|(written, truth)| is_alike(written, truth, language)) => 0,
        Some(_) => GAP,
        None => match sheet.frames[at].bindings {
            Written::Given if of == at => 0,
            Written::Given | Written::Read(_) => 2 * GAP - 1,
            Written::Blank | Written::Unreadable => GAP,
        },
    };
    let costs = Vec::from_iter((0..written).map(|at| Vec::from_iter((0..made).map(|of| cost(at, of)))));
    let verdict = |alignment: Alignment| Checker { sheet, run, names, alignment }.verdict(besides);
    let in_order = cheapest(written, made, |at, of| costs[at][of]);
    let first = verdict(in_order.clone());
    if first.weight() <= (1, 1) {
        return first;
    }
    let moved = reordered(&in_order, made, |at, of| costs[at][of] == 0);
    // Where frames look alike, only their pointers show which two have changed places.
    let swaps = |base: Alignment| {
        let wrong = verdict(base.clone()).wrong_frames.into_iter().take(MOST_SWAPPED);
        let near =
            wrong.flat_map(|at| (at.saturating_sub(2)..written.min(at + 3)).map(move |other| (at, other)));
        near.map(move |(one, other)| {
            let mut alignment = base.clone();
            alignment.swap(one, other);
            alignment
        })
    };
    let swapped = with_one_gap(written, made).take(1).chain([in_order]).flat_map(swaps);
    let others = with_one_gap(written, made).chain([moved]).chain(swapped);
    let best = others.take(MOST_COMPARED / (1 + sheet.bindings().count())).map(verdict).fold(first, better);
    // Where lines are out of order, their own numbers are the likeliest explanation.
    match as_numbered(names, made).filter(|numbered| !numbered.is_sorted()) {
        Some(numbered) => better(verdict(numbered), best),
        None => best,
    }
}
