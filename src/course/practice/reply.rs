//! The sorts of question, and what may be given in reply to each.

use std::collections::BTreeSet;

use super::phrasing;
use crate::eval::Value;
use crate::markup::{Style, Text};
use crate::models::Answer;
use crate::syntax::{Family, Program};
use crate::table::table;
use crate::trace::Trace;
use crate::types::TypeGuess;

table! {
    pub enum QuestionKind: &'static str {
        Value => "value",
        /// The frame that a call's frame extends.
        Frame => "frame",
        FreeNames => "free",
        Binder => "binder",
        Address => "address",
        /// What a location holds at the end.
        Location => "location",
        Type => "type",
        /// The type that fills one `?`.
        Annotation => "annotation",
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reply {
    /// As it prints.
    Value(String),
    Error,
    Frame(usize),
    Names(BTreeSet<String>),
    Line(usize),
    Address(usize),
    /// With its variables as `t1`, `t2`, and so on.
    Type(String),
}

impl Reply {
    pub(super) fn value(value: &Value) -> Self {
        Self::Value(value.show_with(200, &|_, _| Some(Text::plain("<proc>"))).as_str().into())
    }

    pub(super) fn outcome_of(run: &Trace) -> Self {
        run.outcome.as_ref().map_or(Self::Error, Self::value)
    }

    pub fn text(&self) -> Text {
        match self {
            Self::Value(text) | Self::Type(text) => Text::plain(text),
            Self::Error => Text::plain("error"),
            Self::Frame(number) => Text::styled(Style::Frame, format!("ρ{number}")),
            Self::Names(names) if names.is_empty() => Text::plain("none"),
            Self::Names(names) => Text::join(names.iter().map(Text::plain), " "),
            Self::Line(line) => Text::plain(line.to_string()),
            Self::Address(depth) => Text::plain(format!("#{depth}")),
        }
    }
}

/// Tells whether a reply is the one that a student typed.
pub type Matcher = Box<dyn Fn(&Reply) -> bool>;

impl QuestionKind {
    pub fn name(self) -> &'static str {
        self.row()
    }

    pub fn is_about_a_value(self) -> bool {
        matches!(self, Self::Value | Self::Location)
    }

    pub fn is_about_types(self) -> bool {
        matches!(self, Self::Type | Self::Annotation)
    }

    /// The forms that are read, for a message about one that is not.
    pub fn forms(self) -> &'static str {
        match self {
            Self::Value | Self::Location => "Write a value, such as `12` or `(num-val 12)`; or `error`.",
            Self::Frame => "Write a frame, such as `r2`.",
            Self::FreeNames => "Write names, such as `a b`; or `none`.",
            Self::Binder => "Write the number of a line, such as `2`.",
            Self::Address => "Write an address, such as `#2`.",
            Self::Type | Self::Annotation => TypeGuess::FORMS,
        }
    }

    /// What a student has typed, if it can be read.
    pub(super) fn read(self, text: &str, program: &Program) -> Option<Matcher> {
        // In `a = 2`, the number may be a value, and not a line.
        let gist = || phrasing::gist(text, !matches!(self, Self::Value | Self::Binder));
        let number_after = |leads: &[&str]| {
            let gist = gist()?;
            leads
                .iter()
                .find_map(|lead| gist.strip_prefix(lead))
                .unwrap_or(&gist)
                .trim_start_matches([' ', '_'])
                .parse()
                .ok()
        };
        let typed = match self {
            Self::Value | Self::Location => match Answer::read(&phrasing::signed(&gist()?), Family::Eopl)? {
                Answer::Error(_) => Reply::Error,
                // One value can be written in several ways.
                answer => {
                    let is = move |reply: &Reply| matches!(reply, Reply::Value(value) if answer.is(Ok(value), Family::Eopl));
                    return Some(Box::new(is));
                }
            },
            Self::Frame => Reply::Frame(number_after(&["ρ", "rho", "r", "p"])?),
            Self::Binder => {
                // A place such as `2:8` has its line first.
                let in_a_place = || gist()?.split_once(':')?.0.parse().ok();
                let line = phrasing::line(text).or_else(|| number_after(&["line"])).or_else(in_a_place);
                Reply::Line(line.filter(|line| (1..=program.source().line_count()).contains(line))?)
            }
            Self::Address => Reply::Address(number_after(&["#", "%lexref"])?),
            Self::FreeNames => Reply::Names(phrasing::names(text, program)?),
            Self::Type | Self::Annotation => {
                phrasing::guess(text)?.0.map_or(Reply::Error, |ty| Reply::Type(ty.to_string()))
            }
        };
        Some(Box::new(move |reply| *reply == typed))
    }
}
