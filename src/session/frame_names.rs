//! Which frame a name such as `ρ2` means in a session, and the store that goes with it.

use std::rc::Rc;

use super::frame_numbering::{FrameNameOrigin, PastRun};
use super::state::Session;
use crate::eval::{LimitPreset, Store};
use crate::syntax::Feature;
use crate::trace::FrameId;
use crate::view::RunFormatter;

impl Session {
    pub fn note_shown(&mut self, numbering: &FrameNameOrigin, frames: impl IntoIterator<Item = FrameId>) {
        self.numberings.note(numbering, frames);
    }

    /// The numbering in which the frame of this number was last shown, or else that of the kept ones.
    pub fn numbering_of(&self, number: usize) -> FrameNameOrigin {
        match self.numberings.of(number) {
            Some(FrameNameOrigin::Kept(language))
                if language.bindings_owner() == self.language().bindings_owner() =>
            {
                FrameNameOrigin::Kept(self.language())
            }
            // A frame that is kept has current contents, whichever run it was last shown in.
            Some(FrameNameOrigin::Run(run))
                if run.language.has(Feature::State) && self.keeps(&run, number) =>
            {
                FrameNameOrigin::Kept(run.language)
            }
            shown => shown.unwrap_or(FrameNameOrigin::Kept(self.language())),
        }
    }

    /// Whether a frame of a run is among the kept ones, under the same number.
    fn keeps(&self, run: &PastRun, number: usize) -> bool {
        run.frames
            .numbered(number)
            .is_some_and(|id| self.kept(run.language).frames.id_of(&run.frames[id]) == Some(id))
    }

    /// For a run, it is the last that was recorded.
    pub fn store(&self, numbering: &FrameNameOrigin) -> Rc<Store> {
        match numbering {
            FrameNameOrigin::Run(run) => run.history.at(run.history.end()).into(),
            FrameNameOrigin::Kept(language) => self.kept(*language).start.store.clone(),
        }
    }

    pub fn formatter<'s>(&'s self, numbering: &'s FrameNameOrigin) -> RunFormatter<'s> {
        match *numbering {
            FrameNameOrigin::Run(ref run) => RunFormatter::new(&run.frames, run.language, run.resolution),
            FrameNameOrigin::Kept(language) => {
                let resolution = self.settings().options(language.family(), LimitPreset::Value).resolution;
                RunFormatter::new(&self.kept(language).frames, language, resolution)
            }
        }
    }
}
