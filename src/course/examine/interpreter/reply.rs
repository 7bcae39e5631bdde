//! What an interpreter is asked, and what it may reply.

use std::time::Duration;

use serde_json::Value as Json;

use super::observed::Observed;
use crate::markup::shortened;
use crate::models::Answer;
use crate::syntax::Family;

pub struct Question {
    pub source: String,
    /// It is null where rho cannot parse the source.
    pub tree: Json,
    pub time: Duration,
    /// The most steps that a run may take, where those can be counted.
    pub steps: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reply {
    /// That of a command is only a text.
    Value(Observed),
    Syntax(String),
    Error(String),
    /// The process failed, and that may have been a syntax error too.
    Failure(String),
    /// It reached a limit on time, steps, memory or output.
    Timeout(String),
    /// rho stopped it, or did not start it, so nothing is known.
    NotRun(String),
}

/// How long an interpreter may take to start, and to answer its first program.
#[derive(Clone, Copy)]
pub struct StartLimit(pub Duration);

impl Reply {
    /// The answer that it is, if it is a value that rho can read.
    pub fn answer(&self) -> Option<Answer> {
        let Self::Value(value) = self else { return None };
        Answer::read(&value.to_string(), Family::Eopl).filter(|answer| matches!(answer, Answer::Value(_)))
    }

    /// Whether it is a value that rho prints in this way.
    pub fn is(&self, value: &str) -> bool {
        self.answer().is_some_and(|answer| answer.is(Ok(value), Family::Eopl))
    }

    /// The boolean that it is, as rho prints that.
    pub fn boolean(&self) -> Option<&'static str> {
        ["#t", "#f"].into_iter().find(|truth| self.is(truth))
    }

    /// A value, `error`, `timeout` or `not run`.
    pub fn in_a_word(&self) -> String {
        match self {
            Self::Value(_) if let Some(truth) = self.boolean() => truth.into(),
            Self::Value(value) => shortened(&value.to_string(), 200),
            Self::Syntax(_) | Self::Error(_) | Self::Failure(_) => "error".into(),
            Self::Timeout(_) => "timeout".into(),
            Self::NotRun(_) => "not run".into(),
        }
    }

    /// What the program does, as the rest of a sentence about it.
    pub fn in_words(&self) -> String {
        match self {
            Self::Value(value) if value.to_string().is_empty() => "gives nothing".into(),
            Self::Value(value) => {
                format!("gives {}", in_one_line(self.boolean().unwrap_or(&value.to_string())))
            }
            Self::Syntax(why) => format!("does not parse ({})", in_one_line(why)),
            Self::Error(why) | Self::Failure(why) => format!("stops with an error ({})", in_one_line(why)),
            Self::Timeout(why) => format!("is stopped ({why})"),
            Self::NotRun(why) => format!("is not run ({})", in_one_line(why)),
        }
    }
}

pub(super) fn in_one_line(text: &str) -> String {
    shortened(&Vec::from_iter(text.split_whitespace().take(200)).join(" "), 200)
}
