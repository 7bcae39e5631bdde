//! What each name such as `ρ2` stands for. Every run numbers its frames afresh, after the kept ones,
//! so a name means the frame that was most recently shown under it.

use std::rc::Rc;

use crate::eval::Resolution;
use crate::syntax::Language;
use crate::trace::{FrameId, Frames, StoreHistory, Trace};

/// Whose numbering a name was shown in.
#[derive(Clone)]
pub enum FrameNameOrigin {
    Kept(Language),
    Run(Rc<PastRun>),
}

/// What is remembered of a run for as long as the names of its frames are in use.
pub struct PastRun {
    pub frames: Rc<Frames>,
    pub history: Rc<StoreHistory>,
    pub language: Language,
    pub resolution: Resolution,
    pub is_repeatable: bool,
    /// When its store was last recorded, as a sentence has it.
    pub last_seen: String,
}

impl FrameNameOrigin {
    pub fn of(trace: &Trace) -> Self {
        let how = match (trace.is_cut, &trace.outcome) {
            (true, _) => "where its record ends",
            (false, Ok(_)) => "which was its last",
            (false, Err(_)) => "which then failed",
        };
        let last_seen = format!("step {} of {}, {how}", trace.steps.len(), trace.program.source().name);
        Self::Run(Rc::new(PastRun {
            frames: trace.frames.clone(),
            history: trace.history.clone(),
            language: trace.program.language,
            resolution: trace.options.resolution,
            is_repeatable: trace.is_repeatable(),
            last_seen,
        }))
    }
}

#[derive(Default)]
pub(super) struct ShownNumberings(Vec<Option<FrameNameOrigin>>);

impl ShownNumberings {
    pub fn note(&mut self, numbering: &FrameNameOrigin, shown: impl IntoIterator<Item = FrameId>) {
        for number in shown.into_iter().map(FrameId::number) {
            if self.0.len() <= number {
                self.0.resize(number + 1, None);
            }
            self.0[number] = Some(numbering.clone());
        }
    }

    pub fn of(&self, number: usize) -> Option<FrameNameOrigin> {
        self.0.get(number)?.clone()
    }
}
