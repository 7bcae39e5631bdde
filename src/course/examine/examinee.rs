//! An interpreter under examination: it is asked each program once, and only while it keeps answering.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use super::interpreter::{Interpreter, Question, Reply, TheirRun};
use super::programs::Spelling;
use crate::eval::Host;
use crate::report::Diagnostic;
use crate::scope::analyse;
use crate::syntax::Program;
use crate::view::program::ast;

/// No program here needs nearly this time, or these steps.
const USUAL_TIME: Duration = Duration::from_secs(2);
const MOST_STEPS: usize = 3_000;
/// Before a run is reported as endless, it gets this many.
const STEPS_TO_BE_SURE: usize = 300_000;
const STEPS_RECORDED: usize = 2_000;
pub const MOST_RESTARTS: usize = 40;
const MOST_HANGS: usize = 6;

pub struct Examinee<'e> {
    pub interpreter: &'e mut dyn Interpreter,
    pub host: &'e mut dyn Host,
    /// Whether it is known to tell a syntax error from any other.
    pub tells_syntax_errors: bool,
    /// The programs that it has been given.
    asked: usize,
    /// How often it has been waited for in vain.
    hangs: usize,
    /// The programs that it was waited for, or that ended its process.
    costly: HashSet<String>,
    time: Duration,
    /// The tree counts too, since it differs between dialects.
    replies: HashMap<(String, String), Reply>,
}

impl<'e> Examinee<'e> {
    pub fn new(interpreter: &'e mut dyn Interpreter, host: &'e mut dyn Host, time: Option<Duration>) -> Self {
        let time = time.unwrap_or(USUAL_TIME + 5 * interpreter.least_time());
        Self {
            interpreter,
            host,
            tells_syntax_errors: false,
            asked: 0,
            hangs: 0,
            costly: HashSet::new(),
            time,
            replies: HashMap::new(),
        }
    }

    /// Why it is given no more programs, if it is not.
    pub fn exhaustion(&self) -> Option<String> {
        match self.interpreter.restarts() {
            MOST_RESTARTS.. => Some(format!("it had to be started again {MOST_RESTARTS} times")),
            _ => {
                (self.hangs >= MOST_HANGS).then(|| format!("it did not answer {MOST_HANGS} programs in time"))
            }
        }
    }

    fn question(&self, program: &Program, spelling: &Spelling) -> Question {
        let tree = ast::json(&program.root, program.language);
        Question { source: spelling.text_of(&program.root), tree, time: self.time, steps: Some(MOST_STEPS) }
    }

    pub fn ask(&mut self, program: &Program, spelling: &Spelling) -> Result<Reply, Diagnostic> {
        let question = self.question(program, spelling);
        let key = (question.source.clone(), question.tree.to_string());
        if let Some(reply) = self.replies.get(&key) {
            return Ok(reply.clone());
        }
        let reply = self.put(&question)?;
        self.replies.insert(key, reply.clone());
        Ok(reply)
    }

    pub fn was_costly(&self, program: &Program, spelling: &Spelling) -> bool {
        self.costly.contains(&spelling.text_of(&program.root))
    }

    pub fn ask_again(&mut self, program: &Program, spelling: &Spelling) -> Result<Reply, Diagnostic> {
        self.put(&Question { steps: Some(STEPS_TO_BE_SURE), ..self.question(program, spelling) })
    }

    fn put(&mut self, question: &Question) -> Result<Reply, Diagnostic> {
        if let Some(why) = self.exhaustion() {
            return Ok(Reply::NotRun(why));
        }
        self.asked += 1;
        // The host is told the count, and breaks off the run itself if it must.
        let _ = self.host.poll(self.asked);
        let (started, restarts) = (self.host.now(), self.interpreter.restarts());
        let reply = self.interpreter.run(question, self.host)?;
        let has_hung = matches!(reply, Reply::Timeout(_)) && self.host.now() - started > self.time / 4;
        self.hangs += usize::from(has_hung);
        if has_hung || (self.interpreter.restarts() > restarts && !matches!(reply, Reply::Value(_))) {
            self.costly.insert(question.source.clone());
        }
        self.tells_syntax_errors |= matches!(reply, Reply::Syntax(_));
        Ok(reply)
    }

    pub fn trace(&mut self, program: &Program, spelling: &Spelling) -> Result<Option<TheirRun>, Diagnostic> {
        let analysis = analyse(&program.root);
        let names = Vec::from_iter(analysis.bound_names().into_iter().map(|name| &**name));
        // Once the record is full, nothing is learnt by going on.
        let question = Question { steps: Some(STEPS_RECORDED + 1), ..self.question(program, spelling) };
        self.interpreter.trace(&question, &names, STEPS_RECORDED, self.host)
    }
}
