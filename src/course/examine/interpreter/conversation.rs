//! Listening to a process, within limits on its time and on its output.

use std::ffi::OsString;
use std::time::Duration;

use serde_json::Value as Json;

use super::reply::{Reply, in_one_line};
use crate::console::{Launcher, Process, ProcessEvent, io_error};
use crate::error_kind::ErrorKind;
use crate::eval::Host;
use crate::markup::shortened;
use crate::report::Diagnostic;

/// The most that a student's process may print for one program.
pub const MOST_OUTPUT_MIB: usize = 4;

/// Why no more lines come.
pub enum Silence {
    Ended(Option<i32>),
    TimeIsUp(Duration),
    Flood(usize),
}

pub struct Listener {
    pub process: Box<dyn Process>,
    /// What has come, and is not yet a whole line.
    partial: Vec<u8>,
    /// The end of its error output.
    errors: Vec<u8>,
}

impl Listener {
    pub fn start(launcher: &dyn Launcher, words: &[OsString]) -> Result<Self, Diagnostic> {
        let process = launcher.start(words).map_err(|error| io_error("start", words[0].display(), &error))?;
        Ok(Self { process, partial: vec![], errors: vec![] })
    }

    /// Offers each line of the output to `read`, until that makes something of one.
    pub fn listen<T>(
        &mut self,
        time: Duration,
        most_mib: usize,
        host: &mut dyn Host,
        mut read: impl FnMut(&str) -> Option<T>,
    ) -> Result<Result<T, Silence>, Diagnostic> {
        const ERRORS_KEPT: usize = 4096;
        let (started, mut size) = (host.now(), 0);
        self.errors.clear();
        loop {
            if host.poll(0).is_break() {
                return Err(Diagnostic::new(ErrorKind::Interrupted, "the interpreter was stopped"));
            }
            match self.process.next_event(Duration::from_millis(20)) {
                Some(ProcessEvent::Output(bytes)) => {
                    size += bytes.len();
                    if let Some(found) = self.lines_of(&bytes, &mut read) {
                        return Ok(Ok(found));
                    }
                }
                Some(ProcessEvent::ErrorOutput(bytes)) => {
                    size += bytes.len();
                    self.errors.extend(bytes);
                    self.errors.drain(..self.errors.len().saturating_sub(ERRORS_KEPT));
                }
                Some(ProcessEvent::Ended(status)) => {
                    return Ok(self.lines_of(b"\n", &mut read).ok_or(Silence::Ended(status)));
                }
                None => {}
            }
            if size > most_mib << 20 {
                return Ok(Err(Silence::Flood(most_mib)));
            }
            if host.now() - started > time {
                return Ok(Err(Silence::TimeIsUp(time)));
            }
        }
    }

    /// The first thing that `read` makes of a line. Whole lines after that one answer nothing, and are dropped.
    fn lines_of<T>(&mut self, bytes: &[u8], read: &mut impl FnMut(&str) -> Option<T>) -> Option<T> {
        let mut found = None;
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.partial.extend(piece);
            if piece.ends_with(b"\n") {
                found = found.or_else(|| read(String::from_utf8_lossy(&self.partial).trim_end()));
                self.partial.clear();
            }
        }
        found
    }

    /// What a silence means for the program that was being run.
    pub fn reply_for(&self, silence: &Silence) -> Reply {
        match *silence {
            Silence::Ended(status) => {
                let how =
                    status.map_or("a signal ended it".into(), |code| format!("it ended with status {code}"));
                Reply::Failure(self.last_words().map_or(how.clone(), |words| format!("{how}: {words}")))
            }
            Silence::TimeIsUp(time) => {
                Reply::Timeout(format!("it had not answered after {} s", time.as_millis() as f64 / 1000.0))
            }
            Silence::Flood(mib) => Reply::Timeout(format!("it printed more than {mib} MiB")),
        }
    }

    /// The end of the error output, from its last line that is not indented. Python puts the place before that
    /// line, and Java and Racket after it.
    fn last_words(&self) -> Option<String> {
        let errors = String::from_utf8_lossy(&self.errors);
        let lines = Vec::from_iter(errors.lines().filter(|line| !line.trim().is_empty()));
        let headline = lines.iter().rposition(|line| !line.starts_with([' ', '\t']))?;
        let is_a_place = |line: &&&str| line.trim_start().starts_with("File ");
        let place = lines[..headline].iter().rfind(is_a_place).or(lines.get(headline + 1));
        Some(in_one_line(&format!("{} {}", shortened(lines[headline], 160), place.unwrap_or(&""))))
    }
}

/// A process that answers each line of its input with a line such as `rho: {"value":"9"}`.
pub struct Conversation {
    launcher: &'static dyn Launcher,
    words: Vec<OsString>,
    most_mib: usize,
    listener: Option<Listener>,
    /// How often the process has ended, or been ended.
    pub restarts: usize,
}

impl Conversation {
    pub fn new(launcher: &'static dyn Launcher, words: Vec<OsString>, most_mib: usize) -> Self {
        Self { launcher, words, most_mib, listener: None, restarts: 0 }
    }

    pub fn is_running(&self) -> bool {
        self.listener.is_some()
    }

    pub fn end(&mut self) {
        self.listener = None;
    }

    /// The answer to a line. If none comes, the process is ended, and the next line starts it again.
    pub fn ask(
        &mut self,
        line: &str,
        time: Duration,
        host: &mut dyn Host,
    ) -> Result<Result<Json, Reply>, Diagnostic> {
        let mut listener = match self.listener.take() {
            Some(listener) => listener,
            None => Listener::start(self.launcher, &self.words)?,
        };
        listener.process.send(format!("{line}\n"));
        let answer_in = |line: &str| {
            let answer = line.strip_prefix("rho: ").filter(|answer| answer.trim_start().starts_with('{'))?;
            Some(serde_json::from_str(answer).unwrap_or_else(|_| answer.into()))
        };
        let heard = listener.listen(time, self.most_mib, host, answer_in)?;
        let heard = heard.map_err(|silence| listener.reply_for(&silence));
        self.restarts += usize::from(heard.is_err());
        self.listener = heard.is_ok().then_some(listener);
        Ok(heard)
    }
}
