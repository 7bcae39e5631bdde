//! An interpreter in Racket. The modules beside this file load it and run it; `driver.rkt` is their main one.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value as Json, json};

use super::conversation::Conversation;
use super::layout::Layout;
use super::observed::{NOT_EXPRESSED, Observed};
use super::reply::{Question, Reply, StartLimit};
use super::steps::{Stopped, TheirRun, outcome_in};
use super::traits::Interpreter;
use crate::console::{Files, Launcher, TemporaryFolder, io_error, read_file};
use crate::error_kind::ErrorKind;
use crate::eval::Host;
use crate::markup::shortened;
use crate::report::Diagnostic;
use crate::syntax::{MAX_SOURCE_BYTES, Span};

/// The driver stands last.
const MODULES: [(&str, &str); 9] = [
    ("environments.rkt", include_str!("environments.rkt")),
    ("expressions.rkt", include_str!("expressions.rkt")),
    ("limits.rkt", include_str!("limits.rkt")),
    ("loading.rkt", include_str!("loading.rkt")),
    ("paths.rkt", include_str!("paths.rkt")),
    ("rewriting.rkt", include_str!("rewriting.rkt")),
    ("tracing.rkt", include_str!("tracing.rkt")),
    ("values.rkt", include_str!("values.rkt")),
    ("driver.rkt", include_str!("driver.rkt")),
];

const MOST_MEMORY_MIB: usize = 512;
/// A trace is one line of the driver's.
const MOST_OUTPUT_MIB: usize = 256;

/// Racket itself, with the driver written out for it.
pub struct RacketProgram {
    launcher: &'static dyn Launcher,
    racket: PathBuf,
    driver: PathBuf,
    _folder: Box<dyn TemporaryFolder>,
}

impl RacketProgram {
    pub fn find(launcher: &'static dyn Launcher, named: Option<&Path>) -> Result<Self, Diagnostic> {
        let racket = named.map(PathBuf::from).or_else(|| launcher.find_racket()).ok_or_else(|| {
            with_advice(Diagnostic::usage_error(
                "cannot find Racket, which is needed to run this interpreter",
            ))
        })?;
        let unwritten = |error| io_error("write", "a temporary file", &error);
        let folder = launcher.temporary_folder().map_err(unwritten)?;
        let driver =
            MODULES.iter().try_fold(PathBuf::new(), |_, (name, text)| folder.write(name.as_ref(), text));
        Ok(Self { launcher, racket, driver: driver.map_err(unwritten)?, _folder: folder })
    }
}

fn with_advice(report: Diagnostic) -> Diagnostic {
    report
        .with_hint("Install Racket from racket-lang.org, or name its program `racket` with `--racket PATH`.")
}

/// The limits on somebody else's code. It may read its folder, and Racket's own files.
#[derive(Clone, Copy)]
pub struct Guard<'g> {
    pub folder: &'g Path,
    /// The solution, which may be inside that folder.
    pub hidden: Option<&'g Path>,
    /// What one program may take, if that is less than usual.
    pub memory_mib: Option<usize>,
}

pub struct Racket {
    conversation: Conversation,
    /// The file that was loaded, as the user would name it.
    pub entry: PathBuf,
    load_request: String,
    limit: StartLimit,
    /// Why earlier files of the layout were passed over.
    pub passed_over: Vec<String>,
    /// The words and signs of its grammar.
    pub keywords: Vec<String>,
    /// What it gave to SLLGEN, as Scheme writes it.
    pub grammar: Option<String>,
    pub translates: bool,
    /// Whether a number or a boolean may lack the constructor that the value of `7` has. The book's tests refuse that.
    pub takes_bare_values: bool,
    /// Its reply to the program `7`, if that is not a value and is not known to come from the evaluator.
    refusal: Option<Reply>,
}

impl Racket {
    /// Loads the first of a layout's files through which a program can be run.
    pub fn load(
        program: &RacketProgram,
        layout: &Layout,
        guard: Option<Guard>,
        files: &dyn Files,
        limit: StartLimit,
        host: &mut dyn Host,
    ) -> Result<Self, Diagnostic> {
        let words = vec![program.racket.clone().into(), "-t".into(), program.driver.clone().into()];
        let mut conversation = Conversation::new(program.launcher, words, MOST_OUTPUT_MIB);
        let mut passed_over = Vec::<Diagnostic>::new();
        for entry in &layout.entries {
            let operand = |path: Option<&Path>| {
                path.map_or("#f".into(), |path| json!(files.absolute(path).to_string_lossy()).to_string())
            };
            let [entry_path, folder, hidden] =
                [Some(&**entry), guard.map(|it| it.folder), guard.and_then(|it| it.hidden)].map(operand);
            let memory = guard.and_then(|it| it.memory_mib).unwrap_or(MOST_MEMORY_MIB);
            let load_request =
                format!("(load {entry_path} {} {memory} {folder} {hidden})", limit.0.as_secs());
            let heard = conversation.ask(&load_request, by_the_clock(limit.0), host).map_err(|report| {
                if report.kind == ErrorKind::Input { with_advice(report) } else { report }
            })?;
            let answer = heard.map_err(|reply| {
                let title = format!("cannot load {}: Racket {}", entry.display(), reply.in_words());
                Diagnostic::about_file(&entry.display().to_string(), title)
            })?;
            let unloaded = why_unloaded(&answer, entry, files);
            let refusal = refusal_in(&answer);
            // This file may lack only what an earlier one has, whose error is then the one to tell.
            let has_no_way_in =
                answer.get("no-way-in").is_some() || (unloaded.is_none() && refusal.is_some());
            if has_no_way_in && !passed_over.is_empty() {
                continue;
            }
            if let Some(report) = unloaded {
                passed_over.push(report);
                continue;
            }
            let keywords = answer["keywords"].as_array().into_iter().flatten().filter_map(Json::as_str);
            return Ok(Self {
                conversation,
                entry: entry.clone(),
                load_request,
                limit,
                passed_over: passed_over.into_iter().map(|report| report.title).collect(),
                grammar: answer["grammar"].as_str().map(String::from),
                keywords: keywords.map(String::from).collect(),
                translates: answer["translates"] == true,
                refusal,
                takes_bare_values: false,
            });
        }
        Err(passed_over.pop().unwrap_or_else(|| Diagnostic::usage_error("there is no file to load")))
    }

    /// An interpreter that cannot run the program `7` cannot be examined.
    pub fn if_it_runs_seven(self) -> Result<Self, Diagnostic> {
        let Some(reply) = &self.refusal else { return Ok(self) };
        let name = self.entry.display().to_string();
        let title = format!("cannot examine {name}: the program `7` {}", reply.in_words());
        let report = Diagnostic::about_file(&name, title);
        Err(match reply {
            Reply::Syntax(_) => report.with_hint(
                "rho examines languages whose programs are expressions. `rho trace --interpreter` takes any language.",
            ),
            _ => report,
        })
    }

    /// The driver's answer. If Racket has been ended, the interpreter is loaded again first.
    fn ask(
        &mut self,
        request: &str,
        time: Duration,
        host: &mut dyn Host,
    ) -> Result<Result<Json, Reply>, Diagnostic> {
        if !self.conversation.is_running()
            && let Err(reply) = self.conversation.ask(&self.load_request, by_the_clock(self.limit.0), host)?
        {
            return Ok(Err(Reply::NotRun(format!("when it is loaded again, Racket {}", reply.in_words()))));
        }
        self.conversation.ask(request, by_the_clock(time), host)
    }
}

/// The driver keeps to each limit itself. This one is for when it cannot.
fn by_the_clock(limit: Duration) -> Duration {
    8 * limit + Duration::from_secs(10)
}

fn refusal_in(answer: &Json) -> Option<Reply> {
    let first = reply_of(outcome_in(answer));
    let is_refusal = match first {
        Reply::Value(_) => first.answer().is_none(),
        Reply::NotRun(_) | Reply::Syntax(_) => true,
        _ => answer["evaluates"] != true,
    };
    is_refusal.then_some(first)
}

fn why_unloaded(answer: &Json, entry: &Path, files: &dyn Files) -> Option<Diagnostic> {
    let why = match answer.get("no-way-in") {
        Some(_) => "it has no `run`, and no `value-of-program` with a parser",
        None => answer["unloaded"].as_str()?,
    };
    let (name, place) = (entry.display().to_string(), place_in(answer, entry, files));
    // Racket starts with the place, and counts its columns from 0.
    let own_place = format!(":{}:{}: ", answer["line"], answer["column"]);
    // It ends by quoting the code, which the report shows.
    let why = why.split_once("\n  in: ").filter(|_| place.is_some()).map_or(why, |(start, _)| start);
    let why = shortened(
        &Vec::from_iter(why.split_once(&own_place).map_or(why, |(_, rest)| rest).split_whitespace())
            .join(" "),
        600,
    );
    let at = answer["file"].as_str().map(|file| format!("{file}:{}: ", answer["line"])).unwrap_or_default();
    let report = Diagnostic::about_file(&name, format!("cannot load {name}: {at}{why}"));
    Some(match place {
        Some(place) => report.with_label(&place, "Racket stops here"),
        None => report,
    })
}

/// The word at which Racket says that a file is wrong.
fn place_in(answer: &Json, entry: &Path, files: &dyn Files) -> Option<Span> {
    let source = read_file(files, &entry.with_file_name(answer["file"].as_str()?), MAX_SOURCE_BYTES).ok()?;
    let line = usize::try_from(answer["line"].as_u64()?).ok().filter(|&line| line <= source.line_count())?;
    let (range, column) = (source.line(line), answer["column"].as_u64()?);
    // Racket takes a tab to the next multiple of 8.
    let columns = source.text[range.clone()].char_indices().scan(0, |next, (offset, c)| {
        Some((offset, std::mem::replace(next, if c == '\t' { (*next / 8 + 1) * 8 } else { *next + 1 })))
    });
    let start = range.start + columns.into_iter().find(|&(_, own)| own >= column)?.0;
    let word = source.text[start..range.end].split(|c: char| c.is_whitespace() || c == ')').next()?;
    Some(source.span(start..start + word.len()))
}

fn reply_of(outcome: Result<Observed, Stopped>) -> Reply {
    outcome.map_or_else(Reply::from, Reply::Value)
}

impl From<Stopped> for Reply {
    fn from(stopped: Stopped) -> Self {
        match stopped {
            Stopped::Syntax(why) => Self::Syntax(why),
            Stopped::Error(why) => Self::Error(why),
            Stopped::Limit(why) => Self::Timeout(why),
            Stopped::Refused(why) => Self::NotRun(format!("{why}, which rho does not allow")),
        }
    }
}

/// The source and its limits. Racket reads a string of JSON's as one of its own.
fn operands(question: &Question) -> String {
    let steps = question.steps.map_or("#f".into(), |steps| steps.to_string());
    format!("{} {} {steps}", json!(question.source), question.time.as_secs_f64())
}

impl Interpreter for Racket {
    fn run(&mut self, question: &Question, host: &mut dyn Host) -> Result<Reply, Diagnostic> {
        let heard = self.ask(&format!("(run {})", operands(question)), question.time, host)?;
        let reply = |answer: Json| match outcome_in(&answer) {
            Ok(value) if answer["bare"] == true && !self.takes_bare_values => {
                Reply::Value(Observed::Other(format!("{value}, {NOT_EXPRESSED}")))
            }
            outcome => reply_of(outcome),
        };
        Ok(heard.map_or_else(|reply| reply, reply))
    }

    fn trace(
        &mut self,
        question: &Question,
        names: &[&str],
        most: usize,
        host: &mut dyn Host,
    ) -> Result<Option<TheirRun>, Diagnostic> {
        let names = Vec::from_iter(names.iter().map(|name| json!(name).to_string())).join(" ");
        let request = format!("(trace {} {most} ({names}))", operands(question));
        Ok(self.ask(&request, question.time, host)?.ok().as_ref().and_then(TheirRun::read))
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
