//! What each name such as `ρ2` stands for. Every run numbers its frames afresh, after the kept ones,
//! so a name means the frame that was most recently shown under it.

use std::rc::Rc;

use crate::eval::{Resolution, Store};
use crate::syntax::Language;
use crate::trace::{FrameId, Frames, Trace};

/// Whose numbering a name was shown in.
#[derive(Clone)]
pub enum Legend {
    Kept(Language),
    /// The store is the last that was recorded.
    Run {
        frames: Rc<Frames>,
        store: Rc<Store>,
        language: Language,
        resolution: Resolution,
        is_repeatable: bool,
    },
}

impl Legend {
    pub fn of(trace: &Trace) -> Self {
        let (language, resolution) = (trace.program.language, trace.options.resolution);
        Self::Run {
            frames: trace.frames.clone(),
            store: trace.history.at(trace.history.end()).into(),
            language,
            resolution,
            is_repeatable: trace.is_repeatable(),
        }
    }
}

#[derive(Default)]
pub(super) struct Legends(Vec<Option<Legend>>);

impl Legends {
    pub fn note(&mut self, legend: &Legend, shown: impl IntoIterator<Item = FrameId>) {
        for number in shown.into_iter().map(FrameId::number) {
            if self.0.len() <= number {
                self.0.resize(number + 1, None);
            }
            self.0[number] = Some(legend.clone());
        }
    }

    pub fn of(&self, number: usize) -> Option<Legend> {
        self.0.get(number)?.clone()
    }
}
