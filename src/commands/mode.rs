//! The modes of the workbench. In each, an entry means something other than a program.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::desk::Desk;
use super::next::Next;
use super::outcome::Outcome;
use super::practice::Round;
use super::stepper::Stepper;
use super::{export, transcript};
use crate::markup::Text;

pub(super) enum Mode {
    /// Entries move the stepper.
    Stepping(Stepper),
    /// Entries are answers.
    Practising(Box<Round>),
    /// The next entry says whether to replace a file with these contents.
    Replacing(PathBuf, String),
    /// Enter shows the next of these parts of a lesson.
    Playing(VecDeque<Text>),
}

impl Mode {
    pub fn prompt(&self) -> &'static str {
        match self {
            Self::Stepping(_) => transcript::STEP_PROMPT,
            Self::Practising(_) => transcript::ANSWER_PROMPT,
            Self::Replacing(..) => "Replace it? [y/N] ",
            Self::Playing(_) => "(Enter goes on, q leaves) ",
        }
    }

    /// Whether it only waits for a short reply, which belongs in no transcript.
    pub fn is_asking(&self) -> bool {
        matches!(self, Self::Replacing(..) | Self::Playing(_))
    }

    /// Whether an entry ends it, and then means what it would have meant without it.
    pub fn gives_way_to(&self, text: &str) -> bool {
        matches!(self, Self::Playing(_)) && !["", "q", "quit", "exit"].contains(&text.trim())
    }

    /// Does what an entry says, unless it is not meant for this mode.
    pub fn enter(&mut self, desk: &mut Desk, text: &str) -> Option<Outcome<Next>> {
        match self {
            Self::Stepping(stepper) => stepper.enter(desk, text.trim()),
            Self::Practising(round) => round.enter(desk, text.trim()),
            Self::Replacing(path, contents) => {
                Some(export::answer(desk, path, contents, text).map(|()| Next::Leave))
            }
            Self::Playing(parts) if text.is_empty() => {
                // With nobody at a screen to wait for, all the parts are shown at once.
                let count = if desk.screen.console.height().is_some() { 1 } else { parts.len() };
                for part in parts.drain(..count.min(parts.len())) {
                    desk.screen.write_for(|look| look.spell(part.clone()));
                }
                Some(Ok(if parts.is_empty() { Next::Leave } else { Next::Stay }))
            }
            Self::Playing(_) => Some(Ok(Next::Leave)),
        }
    }

    /// Says what there is to say when it is broken off, by Ctrl-D or by the end of the input.
    pub fn break_off(&self, desk: &mut Desk) {
        match self {
            Self::Practising(round) => round.show_score(desk),
            Self::Replacing(path, _) => export::leave_alone(desk, path),
            Self::Stepping(_) | Self::Playing(_) => {}
        }
    }
}
