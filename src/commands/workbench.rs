//! The workbench: takes entries, and knows what the next one means.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::rc::Rc;

use super::completion::Vocabulary;
use super::desk::{Desk, Entry, Origin, Sequel};
use super::entries::Entries;
use super::outcome::{Abort, Outcome, Status, misuse};
use super::practice::{PracticeRequest, Round, print_questions};
use super::stepper::Stepper;
use super::tools::{Format, Request, Tool};
use super::world::{Console, Files, Muted};
use super::{export, table, transcript};
use crate::error_kind::ErrorKind;
use crate::eval::Chain;
use crate::markup::Text;
use crate::report::{Diagnostic, Fix, quoted};
use crate::session::{Input, Session, is_blank};
use crate::syntax::{Language, Source, split_lines};

pub struct Workbench<'w> {
    pub desk: Desk<'w>,
    /// While there is one, entries move it.
    stepper: Option<Stepper>,
    /// While there is one, and no stepper, entries are answers.
    round: Option<Round>,
    /// While there is one, the next entry says whether to replace a file with these contents.
    question: Option<(PathBuf, String)>,
    /// What is yet to be shown of a lesson. While there is some, Enter shows the next part.
    lesson: VecDeque<Text>,
    /// What the last report proposed, until another program is entered.
    fix: Option<Fix>,
    /// An entry that was made on the user's behalf, and belongs in the history.
    made_entry: Option<String>,
    has_quit: bool,
}

impl<'w> Workbench<'w> {
    /// A workbench for one tool, which keeps no transcript.
    pub fn new(session: Session, console: &'w mut dyn Console, files: &'w dyn Files) -> Self {
        Self {
            desk: Desk::new(session, console, files),
            stepper: None,
            round: None,
            question: None,
            lesson: VecDeque::new(),
            fix: None,
            made_entry: None,
            has_quit: false,
        }
    }

    /// Starts a transcript, with the entries that would set the session up as it is.
    pub fn recording(mut self) -> Self {
        let session = &self.desk.session;
        self.desk.screen.start_transcript(transcript::opening(session.dialect(), session.settings()));
        self
    }

    pub fn console(&mut self) -> &mut dyn Console {
        self.desk.screen.console
    }

    pub fn is_finished(&self) -> bool {
        self.has_quit || self.desk.screen.console.is_closed()
    }

    pub fn is_asking(&self) -> bool {
        self.question.is_some() || !self.lesson.is_empty()
    }

    /// Whether the next entry only answers a question, or moves the stepper or a round of practice.
    pub fn is_in_dialogue(&self) -> bool {
        self.is_asking() || self.stepper.is_some() || self.round.is_some()
    }

    /// Ends a round of practice that has run out of input, so that it shows its score.
    pub fn end_practice(&mut self) {
        while self.round.is_some() {
            self.leave_dialogue();
        }
    }

    /// Leaves the question, the stepper or the round.
    pub fn leave_dialogue(&mut self) {
        self.enter("quit");
    }

    pub fn prompt(&self) -> String {
        match (&self.question, &self.stepper) {
            _ if !self.lesson.is_empty() => "(Enter goes on, q leaves) ".into(),
            (Some(_), _) => "Replace it? [y/N] ".into(),
            (_, Some(_)) => transcript::STEP_PROMPT.into(),
            _ if self.round.is_some() => transcript::ANSWER_PROMPT.into(),
            _ => transcript::prompt(self.desk.session.dialect(), self.desk.session.settings()),
        }
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let language = self.desk.session.language();
        match &self.stepper {
            Some(stepper) => {
                Vocabulary::new(language, stepper.current_env(), stepper.moves().map(|known| known.name))
            }
            None => Vocabulary::new(
                language,
                &self.desk.session.kept(language).start.env,
                self.round.iter().flat_map(|_| Round::WORDS),
            ),
        }
    }

    /// The next entry among some lines, if all of it is there.
    pub fn next_entry(&self, entries: &mut Entries) -> Option<String> {
        if self.is_in_dialogue() { entries.next_line() } else { entries.next(self.desk.session.language()) }
    }

    /// Does what one entry says, and reports it if it fails.
    pub fn enter(&mut self, text: &str) -> Status {
        let text = text.trim_end();
        // Any other entry leaves a lesson, and is not lost.
        if !["", "q", "quit", "exit"].contains(&text.trim()) {
            self.lesson.clear();
        }
        let (prompt, numbered) = (self.prompt(), self.desk.numbered_entries);
        if self.is_asking() || !self.is_recorded(text) {
            self.desk.screen.leave_out_entry();
        }
        let mut outcome = self.respond(text);
        match &mut outcome {
            Err(Abort { report: Some(report), .. }) if report.kind != ErrorKind::Input => {
                self.offer_fix(report, text)
            }
            _ if self.desk.numbered_entries > numbered => self.fix = None,
            _ => {}
        }
        let status = self.desk.screen.conclude(outcome);
        if status == Status::Interrupted {
            self.desk.screen.leave_out_entry();
        }
        if !self.desk.screen.end_entry(&prompt, text) {
            self.desk.numbered_entries = numbered;
        }
        status
    }

    pub fn take_made_entry(&mut self) -> Option<String> {
        self.made_entry.take()
    }

    /// Keeps a report's fix for `:fix`. A command that lacks its colon needs no other advice.
    fn offer_fix(&mut self, report: &mut Diagnostic, text: &str) {
        let language = self.desk.session.language();
        let first_word = text.split([' ', '(']).next().unwrap_or_default();
        let is_a_name = self.desk.session.kept(language).start.env.search(&first_word.into()).is_some();
        if let Some(entry) = table::with_colon(text).filter(|_| !is_a_name) {
            report.hints = vec![format!("A command starts with a colon: write {}.", quoted(&entry))];
            report.fix = None;
        }
        self.fix = report.fix.as_deref().cloned();
        if let Some(last) = report.hints.last_mut().filter(|_| self.fix.is_some()) {
            *last += " `:fix` does that for you.";
        }
    }

    fn enter_fix(&mut self) -> Outcome {
        let Some(Fix { language, entry, .. }) = self.fix.take() else {
            return misuse("there is nothing to fix: the last report proposed no change");
        };
        if language != self.desk.session.language() && self.stepper.is_none() {
            self.desk.session.switch(language)?;
            self.desk.screen.say(format!(
                "The dialect is now {language}{}.",
                if language.has_extras() { ", with extras on" } else { "" }
            ));
        }
        let entry = self.made_entry.insert(entry.trim().into()).clone();
        self.desk.screen.write(&self.vocabulary().colour(&entry, None).then("\n"));
        self.respond(&entry)
    }

    /// Runs a tool for the command line.
    pub fn run_tool(&mut self, tool: &Tool, input: Outcome<Input>, request: &Request) -> Outcome {
        tool.run(&mut self.desk, input, request)?;
        self.follow_sequel(&Origin::Prompt)
    }

    /// Starts a round of practice for the command line, or prints its questions.
    pub fn practise(&mut self, request: &PracticeRequest, format: Format, is_key: bool) -> Outcome {
        let (quiz, count) = request.settle(&self.desk);
        match format {
            Format::Text if is_key => misuse("`--key` goes with `--format latex`"),
            Format::Text => self
                .desk
                .then(Sequel::Practise(quiz, count))
                .and_then(|()| self.follow_sequel(&Origin::Prompt)),
            _ => print_questions(&mut self.desk, quiz, count, format, is_key),
        }
    }

    /// Whether an entry belongs in a transcript. Those that write files or leave do not.
    fn is_recorded(&self, text: &str) -> bool {
        match table::parse(text) {
            Some(Ok((command, _))) => command.is_recorded,
            _ => !text.is_empty() || self.stepper.is_some(),
        }
    }

    fn respond(&mut self, text: &str) -> Outcome {
        if !self.lesson.is_empty() {
            if text.is_empty() {
                self.play()
            } else {
                self.lesson.clear()
            }
            return Ok(());
        }
        if let Some((path, contents)) = self.question.take() {
            return export::answer(&mut self.desk, &path, &contents, text);
        }
        // In the stepper, `:env` and the like mean this step's, but `:quit` still leaves rho.
        let is_for_the_stepper = self.is_recorded(text);
        if let Some(stepper) = self.stepper.as_mut().filter(|_| is_for_the_stepper)
            && let Some(outcome) = stepper.enter(&mut self.desk, text.trim())
        {
            if let (Some(_), Some(round)) = (self.stepper.take_if(|stepper| stepper.is_done()), &self.round) {
                round.ask(&mut self.desk);
            }
            return outcome;
        }
        if let Some(outcome) = self.round.as_mut().and_then(|round| round.enter(&mut self.desk, text.trim()))
        {
            self.round.take_if(|round| round.is_done());
            return outcome.and_then(|()| self.follow_sequel(&Origin::Prompt));
        }
        self.dispatch(text, &Origin::Prompt)
    }

    fn dispatch(&mut self, text: &str, origin: &Origin) -> Outcome {
        match table::parse(text).transpose()? {
            Some((command, start)) if command.is_recorded || matches!(origin, Origin::Prompt) => {
                command.run(&mut self.desk, &Entry { text, start, origin })?;
                self.follow_sequel(origin)
            }
            Some((command, _)) => misuse(format!("`:{}` works only at the prompt", command.name)),
            None if is_blank(text, self.desk.session.language()) => Ok(()),
            None => {
                let input = self.desk.input(&Entry { text, start: 0, origin });
                self.desk.evaluate(&input)
            }
        }
    }

    fn follow_sequel(&mut self, origin: &Origin) -> Outcome {
        match self.desk.take_sequel() {
            None => {}
            Some(Sequel::Step(run)) => self.stepper = Some(Stepper::start(&mut self.desk, run)?),
            Some(Sequel::Practise(quiz, count)) => {
                (self.stepper, self.round) = (None, Some(Round::start(&mut self.desk, quiz, count)))
            }
            Some(Sequel::Replace(path, contents)) => self.question = Some((path, contents)),
            Some(Sequel::Load(input)) => self.load(&input, origin)?,
            Some(Sequel::Play(lesson)) => {
                let (_, played) = replay(&lesson, self.desk.screen.console, self.desk.files)?;
                self.lesson = transcript::in_parts(
                    played.split_once('\n').map_or("", |(_, after_version)| after_version),
                );
                self.play();
            }
            Some(Sequel::Fix) => self.enter_fix()?,
            Some(Sequel::Quit) => self.has_quit = true,
        }
        Ok(())
    }

    /// Shows the next part of the lesson. With nobody at a screen to wait for, it shows them all.
    fn play(&mut self) {
        let count = if self.desk.screen.console.height().is_some() { 1 } else { self.lesson.len() };
        for part in self.lesson.drain(..count.min(self.lesson.len())) {
            self.desk.screen.write_for(|look| look.spell(part.clone()));
        }
    }

    /// A file with commands in it is a file of entries, and takes effect whole or not at all.
    fn load(&mut self, input: &Input, origin: &Origin) -> Outcome {
        const DEEPEST_NESTING: usize = 8;
        if !table::has_commands(&input.source.text) {
            return self.desk.evaluate(input);
        }
        let nesting = if let Origin::Script { nesting, .. } = origin { nesting + 1 } else { 1 };
        if nesting > DEEPEST_NESTING {
            return misuse(format!("files load each other more than {DEEPEST_NESTING} deep"));
        }
        let (state, display) = (self.desk.session.snapshot(), self.desk.display);
        self.run_script(input, nesting).map_err(|stop| {
            self.desk.session.restore(state);
            self.desk.display = display;
            Abort { report: stop.report.map(|report| report.noting_encoding(&input.source).into()), ..stop }
        })
    }

    fn run_script(&mut self, Input { source, language }: &Input, nesting: usize) -> Outcome {
        self.desk.session.switch(*language)?;
        let mut entries = Entries::default();
        entries.add_block(&source.text);
        entries.close();
        loop {
            let origin =
                Origin::Script { name: source.name.clone(), lines_before: entries.lines_taken(), nesting };
            let Some(entry) = entries.next(self.desk.session.language()) else { return Ok(()) };
            self.dispatch(entry.trim_end(), &origin)?;
        }
    }
}

/// Runs a transcript's entries in a new session. Gives its text as it was, and as it is now.
pub fn replay(source: &Rc<Source>, front: &mut dyn Console, files: &dyn Files) -> Outcome<(String, String)> {
    let mut console = Muted(front);
    let mut bench =
        Workbench::new(Session::new(Language::default(), Default::default()), &mut console, files);
    bench.desk.screen.start_transcript(String::new());
    let (mut old, mut new) = (String::new(), String::new());
    for transcript::Exchange { entry, lines } in transcript::read(source)? {
        old += &lines;
        // An entry that would write a file is passed over, and keeps the lines that it had.
        let Some(entry) = entry.filter(|entry| bench.is_recorded(entry.trim_end())) else {
            new += &lines;
            continue;
        };
        if bench.enter(&entry) == Status::Interrupted {
            return Err(Abort::silent(Status::Interrupted));
        }
        new.extend(
            split_lines(&bench.desk.screen.take_transcript()).flat_map(|line| [line.trim_end(), "\n"]),
        );
    }
    Ok((old, new))
}
