//! The modes of the workbench. In each, an entry means something other than a program.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::export;
use super::stepper::Stepper;
use crate::console::{Context, FollowUp, Outcome, PagerItem, Questioner, transcript};

pub(super) enum Mode {
    /// Entries move the stepper.
    Stepping(Stepper),
    /// Entries are answers.
    Practising(Box<dyn Questioner>),
    /// The next entry says whether to replace a file with these contents.
    Replacing(PathBuf, String),
    /// Enter shows more of this output.
    Paging(VecDeque<PagerItem>),
}

impl Mode {
    pub fn prompt(&self) -> &'static str {
        match self {
            Self::Stepping(_) => transcript::STEP_PROMPT,
            Self::Practising(_) => transcript::ANSWER_PROMPT,
            Self::Replacing(..) => "Replace it? [y/N] ",
            Self::Paging(_) => "(Enter goes on, q leaves) ",
        }
    }

    /// Whether it only waits for a short reply, which belongs in no transcript.
    pub fn is_asking(&self) -> bool {
        matches!(self, Self::Replacing(..) | Self::Paging(_))
    }

    /// Ends it, if a line is no reply to it but an entry like any other. Tells whether it has ended.
    pub fn gives_way_to(&self, line: &str, context: &mut Context) -> bool {
        let Self::Paging(held) = self else { return false };
        if ["", "q", "quit", "exit"].contains(&line.trim()) {
            return false;
        }
        // The entry may have been typed ahead, so no output is dropped but a lesson's later parts.
        let rest = held.iter().take_while(|piece| !matches!(piece, PagerItem::Pause));
        rest.for_each(|piece| piece.show(context.screen.console));
        true
    }

    /// Does what an entry says, unless it is not meant for this mode.
    pub fn enter(&mut self, context: &mut Context, text: &str) -> Option<Outcome<FollowUp>> {
        match self {
            Self::Stepping(stepper) => stepper.enter(context, text.trim()),
            Self::Practising(round) => round.enter(context, text.trim()),
            Self::Replacing(path, contents) => {
                Some(export::answer(context, path, contents, text).map(|()| FollowUp::Leave))
            }
            Self::Paging(held) if text.is_empty() => {
                held.pop_front_if(|piece| matches!(piece, PagerItem::Pause));
                held.drain(..).for_each(|piece| context.screen.put(piece));
                Some(Ok(FollowUp::Leave))
            }
            Self::Paging(_) => Some(Ok(FollowUp::Leave)),
        }
    }

    /// Says what there is to say when it is broken off, by Ctrl-D or by the end of the input.
    pub fn break_off(&self, context: &mut Context) {
        match self {
            Self::Practising(round) => round.show_score(context),
            Self::Replacing(path, _) => export::leave_alone(context, path),
            Self::Stepping(_) | Self::Paging(_) => {}
        }
    }
}
