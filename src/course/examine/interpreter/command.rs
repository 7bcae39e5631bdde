//! An interpreter in any language: a command that runs once for each program, or once for all.

use std::ffi::OsString;
use std::time::Duration;

use serde_json::{Value as Json, json};

use super::conversation::{Conversation, Listener, MOST_OUTPUT_MIB, Silence};
use super::observed::Observed;
use super::reply::{Question, Reply, StartLimit, in_one_line};
use super::traits::Interpreter;
use crate::console::{Launcher, TemporaryFolder, io_error};
use crate::eval::Host;
use crate::models::Answer;
use crate::report::Diagnostic;
use crate::syntax::Dialect;

const FILE_WORD: &str = "{}";
const PROTOCOL: &str = "With no word `{}`, the command gets a line of JSON for each program. It must print a line \
    such as `rho: {\"value\":\"7\"}`, and flush its output.";

/// Starts a command, and sees that it can answer the program `7`. Its files are named for the dialect, if that is known.
pub fn start_command(
    command: &str,
    dialect: Option<Dialect>,
    launcher: &'static dyn Launcher,
    limit: StartLimit,
    host: &mut dyn Host,
) -> Result<Box<dyn Interpreter>, Diagnostic> {
    let words = words_of(command)?;
    let is_for_a_shell = words.iter().any(|word| ["|", ">", "<", "&&", ";"].iter().any(|sign| word == sign));
    let takes_files = words.iter().any(|word| word == FILE_WORD);
    let mut interpreter: Box<dyn Interpreter> = if takes_files {
        let folder =
            launcher.temporary_folder().map_err(|error| io_error("make", "a temporary folder", &error))?;
        let file_name = format!("program.{}", dialect.map_or("txt", Dialect::name));
        Box::new(OnFiles { launcher, words, folder, file_name, first_time: None })
    } else {
        let conversation = Conversation::new(launcher, words, MOST_OUTPUT_MIB);
        Box::new(OnLines { conversation, start_time: None })
    };
    let reply = interpreter.run(
        &Question { source: "7".into(), tree: json!(["const-exp", 7]), time: limit.0, steps: None },
        host,
    )?;
    if reply.answer().is_some() {
        return Ok(interpreter);
    }
    let report =
        Diagnostic::usage_error(format!("cannot examine the command: the program `7` {}", reply.in_words()));
    Err(match reply {
        _ if is_for_a_shell => {
            report.with_hint("No shell runs the command. For `|`, `>` or `&&`, write a script.")
        }
        Reply::Value(_) if takes_files => {
            report.with_hint("Its last line must be the value alone.").with_hint(Answer::FORMS)
        }
        Reply::Value(_) => report.with_hint(Answer::FORMS),
        _ if takes_files => report,
        _ => report.with_hint(PROTOCOL),
    })
}

fn words_of(command: &str) -> Result<Vec<OsString>, Diagnostic> {
    // On Windows a backslash is a part of a path, and escapes nothing.
    let command = if cfg!(windows) { command.replace('\\', "\\\\") } else { command.into() };
    match shlex::split(&command) {
        None => Err(Diagnostic::usage_error("a quote in `--command` is not closed")),
        Some(words) if words.is_empty() => Err(Diagnostic::usage_error("`--command` is empty")),
        Some(words) => Ok(words.into_iter().map(OsString::from).collect()),
    }
}

struct OnFiles {
    launcher: &'static dyn Launcher,
    words: Vec<OsString>,
    folder: Box<dyn TemporaryFolder>,
    file_name: String,
    first_time: Option<Duration>,
}

impl Interpreter for OnFiles {
    fn run(&mut self, question: &Question, host: &mut dyn Host) -> Result<Reply, Diagnostic> {
        let written = self.folder.write(self.file_name.as_ref(), &format!("{}\n", question.source));
        let file = written.map_err(|error| io_error("write", "a temporary file", &error))?;
        let filled = |word: &OsString| if word == FILE_WORD { file.clone().into() } else { word.clone() };
        let started = host.now();
        let mut listener = Listener::start(self.launcher, &Vec::from_iter(self.words.iter().map(filled)))?;
        listener.process.close_input();
        let mut last_line = String::new();
        let Err(silence) = listener.listen(question.time, MOST_OUTPUT_MIB, host, |line| {
            if !line.trim().is_empty() {
                line.trim().clone_into(&mut last_line);
            }
            None::<std::convert::Infallible>
        })?;
        self.first_time.get_or_insert(host.now() - started);
        Ok(match silence {
            Silence::Ended(Some(0)) if last_line.to_lowercase().starts_with("error") => {
                Reply::Failure(last_line)
            }
            Silence::Ended(Some(0)) => Reply::Value(Observed::Other(last_line)),
            _ => listener.reply_for(&silence),
        })
    }

    fn restarts(&self) -> usize {
        0
    }

    fn least_time(&self) -> Duration {
        self.first_time.unwrap_or_default()
    }
}

struct OnLines {
    conversation: Conversation,
    start_time: Option<Duration>,
}

impl Interpreter for OnLines {
    fn run(&mut self, question: &Question, host: &mut dyn Host) -> Result<Reply, Diagnostic> {
        let was_running = self.conversation.is_running();
        let line = json!({"version": 1, "source": question.source, "tree": question.tree});
        let started = host.now();
        let time = question.time
            + if was_running { Duration::ZERO } else { 2 * self.start_time.unwrap_or_default() };
        let heard = self.conversation.ask(&line.to_string(), time, host)?;
        self.start_time.get_or_insert(host.now() - started);
        match heard {
            Ok(answer) => reply_in(&answer),
            // It may have ended because of the program before.
            Err(Reply::Failure(_)) if was_running => self.run(question, host),
            Err(reply) => Ok(reply),
        }
    }

    fn forget(&mut self) {
        self.conversation.end();
    }

    fn restarts(&self) -> usize {
        self.conversation.restarts
    }

    fn least_time(&self) -> Duration {
        Duration::ZERO
    }
}

fn reply_in(answer: &Json) -> Result<Reply, Diagnostic> {
    let text = |json: &Json| json.as_str().map_or_else(|| json.to_string(), String::from);
    let field = |name| answer.get(name).filter(|value| !value.is_null()).map(text);
    let reply = field("syntax")
        .map(Reply::Syntax)
        .or(field("error").map(Reply::Error))
        .or(field("value").map(Observed::Other).map(Reply::Value));
    reply.ok_or_else(|| {
        Diagnostic::usage_error(format!(
            "cannot read the command's answer `rho: {}`",
            in_one_line(&text(answer))
        ))
        .with_hint("After `rho: ` comes JSON with one of the fields `value`, `error` and `syntax`.")
    })
}
