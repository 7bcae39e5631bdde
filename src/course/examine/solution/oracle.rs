//! The teacher's solution, as something that any thread can ask.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::Value as Json;

use super::grammar::{Grammar, Tree};
use crate::console::Files;
use crate::course::examine::interpreter::{
    Interpreter, Layout, Observed, Question, Racket, RacketProgram, Reply, StartLimit, TheirRun,
};
use crate::eval::Host;
use crate::report::Diagnostic;

/// An example that takes the solution longer is left out.
const TIME: Duration = Duration::from_secs(2);
const MOST_STEPS: usize = 50_000;
pub const STEPS_RECORDED: usize = 2_000;

pub struct Oracle<'o> {
    program: &'o RacketProgram,
    files: &'o dyn Files,
    limit: StartLimit,
    pub entry: PathBuf,
    pub grammar: Grammar,
    /// For one program.
    pub time: Duration,
    /// The processes that no thread is using.
    idle: Mutex<Vec<Racket>>,
    replies: Mutex<HashMap<String, Reply>>,
}

pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'o> Oracle<'o> {
    pub fn load(
        program: &'o RacketProgram,
        layout: &Layout,
        files: &'o dyn Files,
        limit: StartLimit,
        host: &mut dyn Host,
    ) -> Result<Self, Diagnostic> {
        let racket = Racket::load(program, layout, None, files, limit, host)?.if_it_runs_seven()?;
        let name = racket.entry.display().to_string();
        let grammar = racket.grammar.as_deref().and_then(Grammar::read).ok_or_else(|| {
            Diagnostic::about_file(&name, format!("cannot read the grammar of {name}"))
                .with_hint("A solution must make its parser with `sllgen:make-string-parser`.")
        })?;
        let (entry, idle) = (racket.entry.clone(), Mutex::new(vec![racket]));
        Ok(Self { program, files, limit, entry, grammar, time: TIME, idle, replies: Mutex::default() })
    }

    /// A solution may loop on what no example does, such as a negative length. So it is not waited for much longer
    /// than its slowest example took.
    pub fn limit_time(&mut self, slowest: Duration) {
        self.time = TIME.min(Duration::from_millis(150) + 20 * slowest);
    }

    fn ask<T>(
        &self,
        source: String,
        host: &mut dyn Host,
        ask: impl FnOnce(&mut Racket, &Question, &mut dyn Host) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let idle = locked(&self.idle).pop();
        let layout = Layout { entries: vec![self.entry.clone()] };
        let load = || Racket::load(self.program, &layout, None, self.files, self.limit, host);
        let mut racket = idle.map_or_else(load, Ok)?;
        let answer = ask(
            &mut racket,
            &Question { source, tree: Json::Null, time: self.time, steps: Some(MOST_STEPS) },
            host,
        );
        locked(&self.idle).push(racket);
        answer
    }

    pub fn reply(&self, text: &str, host: &mut dyn Host) -> Result<Reply, Diagnostic> {
        if let Some(reply) = locked(&self.replies).get(text) {
            return Ok(reply.clone());
        }
        let reply = self.ask(text.into(), host, |racket, question, host| racket.run(question, host))?;
        locked(&self.replies).insert(text.into(), reply.clone());
        Ok(reply)
    }

    pub fn value(&self, text: &str, host: &mut dyn Host) -> Result<Option<Observed>, Diagnostic> {
        Ok(if let Reply::Value(value) = self.reply(text, host)? { Some(value) } else { None })
    }

    pub fn trace(&self, program: &Tree, host: &mut dyn Host) -> Result<Option<TheirRun>, Diagnostic> {
        self.ask(program.to_string(), host, |racket, question, host| {
            racket.trace(question, &[], STEPS_RECORDED, host)
        })
    }

    /// Whether a text is a program with the value 1.
    pub fn has(&self, text: &str, host: &mut dyn Host) -> Result<bool, Diagnostic> {
        let Some(program) = self.grammar.program(text) else { return Ok(false) };
        Ok(self.reply(&program.to_string(), host)?.is("1"))
    }
}
