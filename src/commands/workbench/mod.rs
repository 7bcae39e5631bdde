//! The workbench: takes entries, and knows what the next one means.

mod entry_context;
mod loading;
pub mod replay;

pub use entry_context::{EntryContext, LoadedEntry};

use super::completion::Vocabulary;
use super::mode::Mode;
use super::near_misses;
use super::stepper::Stepper;
use super::table::{self, COMMANDS, ParsedEntry};
use crate::console::{
    Abort, Console, Context, Entries, Entry, EntryOrigin, Files, FollowUp, Outcome, PagerItem, Request,
    Status, Tool, transcript, usage_error,
};
use crate::error_kind::ErrorKind;
use crate::eval::{Chain, SETTINGS};
use crate::markup::{Style, Text, listed};
use crate::report::{Diagnostic, Fix, quoted};
use crate::session::{Input, LaterEntryKind, Session, is_blank};
use crate::syntax::{Goal, Source, parse};

pub struct Workbench<'w> {
    pub context: Context<'w>,
    /// The innermost is last. An entry goes to the first of them, from there, that takes it.
    modes: Vec<Mode>,
    /// What the last report proposed, until another program is entered.
    fix: Option<Fix>,
    /// An entry that was made on the user's behalf, and belongs in the history.
    made_entry: Option<String>,
    has_quit: bool,
    /// What `:load` has run, if the front end wants to know.
    loaded: Option<Vec<LoadedEntry>>,
}

/// What a front end asks.
impl<'w> Workbench<'w> {
    /// A workbench for one tool, which keeps no transcript.
    pub fn new(session: Session, console: &'w mut dyn Console, files: &'w dyn Files) -> Self {
        let context = Context::new(session, console, files, table::kind_of_entry);
        Self { context, modes: vec![], fix: None, made_entry: None, has_quit: false, loaded: None }
    }

    /// Starts a transcript, with the entries that would set the session up as it is.
    pub fn recording(mut self) -> Self {
        let session = &self.context.session;
        self.context.screen.start_transcript(transcript::opening(session.dialect(), session.settings()));
        self
    }

    pub fn console(&mut self) -> &mut dyn Console {
        self.context.screen.console
    }

    pub fn is_finished(&self) -> bool {
        self.has_quit || self.context.screen.console.is_closed()
    }

    /// Whether `:quit` has been entered, for a front end that goes on all the same.
    pub fn take_quit(&mut self) -> bool {
        std::mem::take(&mut self.has_quit)
    }

    /// Stands for an entry that kept nothing, where a session is made again without it.
    pub fn pass_over_an_entry(&mut self) {
        self.fix = None;
        self.context.session.pass_over_an_entry();
    }

    pub fn has_a_fix(&self) -> bool {
        self.fix.is_some()
    }

    pub fn is_asking(&self) -> bool {
        self.modes.last().is_some_and(Mode::is_asking)
    }

    pub fn is_paging(&self) -> bool {
        matches!(self.modes.last(), Some(Mode::Paging(_)))
    }

    /// Whether a move of the stepper, as the next entry, would reach it.
    pub fn is_stepping(&self) -> bool {
        matches!(self.modes.iter().rfind(|mode| !matches!(mode, Mode::Paging(_))), Some(Mode::Stepping(_)))
    }

    /// Whether the next entry only answers a question, or moves the stepper or a round of practice.
    pub fn is_in_a_mode(&self) -> bool {
        !self.modes.is_empty()
    }

    pub fn prompt(&self) -> String {
        let session = &self.context.session;
        self.modes.last().map_or_else(
            || transcript::prompt(session.dialect(), session.settings()),
            |mode| mode.prompt().into(),
        )
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let language = self.context.session.language();
        let kept = &self.context.session.kept(language).start.env;
        match self.modes.iter().rfind(|mode| !mode.is_asking()) {
            Some(Mode::Stepping(stepper)) => {
                Vocabulary::new(language, stepper.current_env(), stepper.moves().map(|known| known.name))
            }
            Some(Mode::Practising(round)) => Vocabulary::new(language, kept, round.words()),
            _ => Vocabulary::new(language, kept, []),
        }
    }

    /// An empty queue of lines, for [`Self::next_entry`].
    pub fn entries(&self) -> Entries {
        Entries::new(self.context.kind_of_entry)
    }

    /// The next entry among some lines, if all of it is there.
    pub fn next_entry(&mut self, entries: &mut Entries) -> Option<String> {
        let line = entries.peek_line()?;
        self.modes.pop_if(|mode| mode.gives_way_to(line, &mut self.context));
        if self.is_in_a_mode() { entries.next_line() } else { entries.next(self.context.session.language()) }
    }

    pub fn take_made_entry(&mut self) -> Option<String> {
        self.made_entry.take()
    }

    /// Does what one entry says, and reports it if it fails.
    pub fn enter(&mut self, text: &str) -> Status {
        self.enter_parsed(ParsedEntry::new(text))
    }

    /// Breaks off the innermost mode. The transcript has that as a `quit`.
    pub fn leave_mode(&mut self) {
        self.exchange("quit", !self.is_asking(), |bench| {
            if let Some(mode) = bench.modes.last() {
                mode.break_off(&mut bench.context);
            }
            bench.follow(FollowUp::Leave, &EntryOrigin::Prompt)
        });
    }

    /// Ends a round of practice that has run out of input, so that it shows its score.
    pub fn end_practice(&mut self) {
        while self.modes.iter().any(|mode| matches!(mode, Mode::Practising(_))) {
            self.leave_mode();
        }
    }

    /// Runs a tool for the command line.
    pub fn run_tool(
        &mut self,
        tool: &Tool,
        request: &Request,
        input: impl FnOnce() -> Outcome<Input>,
    ) -> Outcome {
        let follow_up = tool.run(&mut self.context, request, |_| input())?;
        self.follow(follow_up, &EntryOrigin::Prompt)
    }
}

/// The way of an entry.
impl Workbench<'_> {
    fn stepper(&self) -> Option<&Stepper> {
        self.modes
            .iter()
            .find_map(|mode| if let Mode::Stepping(stepper) = mode { Some(stepper) } else { None })
    }

    fn enter_parsed(&mut self, entry: ParsedEntry) -> Status {
        self.exchange(entry.text, !self.is_asking() && self.is_recorded(&entry), |bench| bench.respond(entry))
    }

    /// Whether an entry belongs in a transcript. Those that write files or leave do not.
    fn is_recorded(&self, entry: &ParsedEntry) -> bool {
        match entry.command {
            Some(Ok((command, _))) => command.is_recorded,
            _ => !entry.text.is_empty() || self.stepper().is_some(),
        }
    }

    /// Responds to an entry, reports any failure, and puts both in the transcript.
    fn exchange(
        &mut self,
        text: &str,
        is_recorded: bool,
        respond: impl FnOnce(&mut Self) -> Outcome,
    ) -> Status {
        let (prompt, numbered) = (self.prompt(), self.context.numbered_entries);
        self.context.screen.start_paging(&prompt, text);
        let mut outcome = respond(self);
        match &mut outcome {
            Err(Abort { report: Some(report), .. }) if report.kind != ErrorKind::Input => {
                self.offer_fix(report, text)
            }
            _ if self.context.numbered_entries > numbered => self.fix = None,
            _ => {}
        }
        let status = self.context.screen.report_outcome(outcome);
        let held = self.context.screen.take_held();
        if !held.is_empty() {
            self.modes.push(Mode::Paging(held));
        }
        if !is_recorded || status == Status::Interrupted {
            self.context.screen.leave_out_entry();
        }
        if !self.context.screen.end_entry(&prompt, text) {
            self.context.numbered_entries = numbered;
        }
        status
    }

    fn respond(&mut self, entry: ParsedEntry) -> Outcome {
        // In the stepper, `:env` and the like mean this step's, but `:quit` still leaves rho.
        let is_for_a_mode = self.is_asking() || self.is_recorded(&entry);
        let mut modes = self.modes.iter_mut().rev().filter(|_| is_for_a_mode);
        match modes.find_map(|mode| mode.enter(&mut self.context, entry.text)) {
            Some(Ok(follow_up)) => self.follow(follow_up, &EntryOrigin::Prompt),
            Some(Err(abort)) => {
                self.modes.pop_if(|mode| mode.is_asking());
                let is_about_a_program =
                    abort.report.as_ref().is_some_and(|report| report.kind != ErrorKind::Input);
                Err(self.missing_colon(entry.text).filter(|_| is_about_a_program).map_or(abort, Abort::from))
            }
            None if let Some(report) = self.missing_colon(entry.text) => Err(report.into()),
            None => self.dispatch(entry, &EntryOrigin::Prompt),
        }
    }

    /// The report on a text that reads as a command and cannot run as a program. It is not run, so the last
    /// program and its fix are still there for the command that was meant.
    fn missing_colon(&self, text: &str) -> Option<Diagnostic> {
        let advice = near_misses::without_colon(text, &COMMANDS)?;
        let session = &self.context.session;
        let language = session.language();
        let env = self.stepper().map_or(&session.kept(language).start.env, Stepper::current_env);
        let first_word = text.trim_start().split([' ', '(']).next().unwrap_or_default();
        let title = match parse(&Source::new("", text), language, Goal::Expression) {
            _ if env.search(&first_word.into()).is_some() => return None,
            Ok(program) if program.root.name().is_none() || session.settings().unbound_is_zero => {
                return None;
            }
            Ok(_) => format!("{} has no binding here", quoted(first_word)),
            Err(_) => format!("{} is not a program of {language}", quoted(text)),
        };
        Some(Diagnostic::usage_error(title).with_hint(advice))
    }

    fn dispatch(&mut self, ParsedEntry { text, command }: ParsedEntry, origin: &EntryOrigin) -> Outcome {
        let stepping = self.stepper().map(Stepper::place);
        let entry = |start| Entry { text, start, origin, stepping: stepping.as_ref() };
        match command.transpose()? {
            Some((command, start)) if command.may_be_loaded || matches!(origin, EntryOrigin::Prompt) => {
                let follow_up = command.run(&mut self.context, &entry(start))?;
                self.follow(follow_up, origin)
            }
            Some((command, _)) => usage_error(format!("`:{}` works only at the prompt", command.name)),
            None if is_blank(text, self.context.session.language()) => Ok(()),
            None => {
                let input = self.context.input(&entry(0));
                self.context.evaluate(&input)
            }
        }
    }

    fn follow(&mut self, follow_up: FollowUp, origin: &EntryOrigin) -> Outcome {
        match follow_up {
            FollowUp::Stay => {}
            FollowUp::Leave => {
                // The open question has left the screen for the stepper, or may be in output that is dropped.
                let hides_a_question = match self.modes.pop() {
                    Some(Mode::Paging(dropped)) => !dropped.is_empty(),
                    left => matches!(left, Some(Mode::Stepping(_))),
                };
                if hides_a_question && let Some(Mode::Practising(round)) = self.modes.last() {
                    round.ask(&mut self.context);
                }
            }
            FollowUp::Step(run) => {
                let stepper = Stepper::start(&mut self.context, run)?;
                self.modes.pop_if(|mode| matches!(mode, Mode::Stepping(_)));
                self.modes.push(Mode::Stepping(stepper));
            }
            FollowUp::Ask(round) => self.modes = vec![Mode::Practising(round)],
            FollowUp::Replace(path, contents) => self.modes.push(Mode::Replacing(path, contents)),
            FollowUp::Load(input) => self.load(&input, origin)?,
            FollowUp::Play(lesson) => {
                let (_, played) = Self::replay(&lesson, self.context.screen.console, self.context.files)?;
                self.context.session.note_later_entry(LaterEntryKind::Lesson);
                if self.context.screen.console.can_ask() {
                    let note = "This is a session of its own. To look into a program, enter it yourself.\n";
                    self.context.screen.put(PagerItem::Output(Text::styled(Style::Dim, note)));
                }
                let after_version = played.split_once('\n').map_or("", |(_, rest)| rest);
                for (index, part) in transcript::in_parts(after_version).into_iter().enumerate() {
                    if index > 0 {
                        self.context.screen.put(PagerItem::Pause);
                    }
                    self.context.screen.write_for(|options| options.transliterate(part.clone()));
                }
            }
            FollowUp::Fix => self.enter_fix()?,
            FollowUp::Quit => self.has_quit = true,
        }
        Ok(())
    }
}

/// Fixes.
impl Workbench<'_> {
    /// Keeps a report's fix for `:fix`.
    fn offer_fix(&mut self, report: &mut Diagnostic, text: &str) {
        // An entry may fail only because the definition before it did. That fix then still stands.
        let is_used =
            |name: &&str| text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == *name);
        if let Some(name) = self.fix.as_ref().and_then(Fix::defined_name).filter(is_used)
            && report.fix.is_none()
        {
            return report.hint(format!(
                "Your definition of {} had an error, so it was not kept. `:fix` mends it. Then enter this again.",
                quoted(name)
            ));
        }
        self.fix = report.fix.as_deref().cloned();
        let is_in_a_file = report.labels.first().is_some_and(|label| !is_from_the_prompt(&label.span.source));
        if let Some(last) =
            report.hints.iter_mut().rfind(|hint| !hint.is_alternative()).filter(|_| self.fix.is_some())
        {
            *last = last.followed_by(match is_in_a_file {
                true => "`:fix` runs the mended text, but you must change the file yourself.",
                false => "`:fix` does that for you.",
            });
        }
    }

    fn enter_fix(&mut self) -> Outcome {
        let Some(Fix { language, entry, .. }) = self.fix.take() else {
            return usage_error("there is nothing to fix: the last report proposed no change");
        };
        if language != self.context.session.language() && self.stepper().is_none() {
            let (dialect, settings) =
                (self.context.session.dialect(), self.context.session.settings().clone());
            self.context.session.switch(language)?;
            let now = self.context.session.settings();
            let changed = Vec::from_iter(SETTINGS.iter().filter(|it| it.get(now) != it.get(&settings)));
            let extras = if language.has_extras() { ", with extras on" } else { "" };
            let with = if now.with == settings.with { String::new() } else { format!(", with {}", now.with) };
            let undoings =
                changed.iter().map(|setting| format!("`:set {} {}`", setting.name, setting.get(&settings)));
            let way_back = (dialect != language.dialect).then(|| format!("`:lang {dialect}`"));
            let way_back = listed(way_back.into_iter().chain(undoings), "and then");
            self.context
                .screen
                .say(format!("The dialect is now {language}{extras}{with}. {way_back} goes back."));
        }
        let entry = self.made_entry.insert(entry.trim().into()).clone();
        self.context.screen.write(&self.vocabulary().colour(&entry, None).append_plain("\n"));
        self.respond(ParsedEntry::new(&entry))
    }
}

/// What is typed has a name such as `<entry 3>`, and a file has its path.
fn is_from_the_prompt(source: &Source) -> bool {
    source.name.starts_with('<')
}
