//! Reads a request, hands it to the file that answers it, and writes the reply.

use std::rc::Rc;

use super::console::{BrowserConsole, Platform};
use super::prompt::{self, Prompt};
use super::protocol::{CoreReply, CoreRequest, CoreResponse};
use super::record::Record;
use super::report::Report;
use super::{
    catalogue, editor, files, lesson, link, practice, settings, tools, transcript, types, worksheet,
};
use crate::console::{Outcome, usage_error};
use crate::view::picture::Viewport;

/// What one worker keeps from request to request.
pub struct Core {
    console: BrowserConsole,
    prompt: Prompt,
    /// That of the last run.
    record: Option<Record>,
}

impl Core {
    /// A core with a new session.
    pub fn new(platform: impl Platform + 'static) -> Self {
        let console = BrowserConsole::new(Rc::new(platform));
        Self { prompt: Prompt::new(&console), console, record: None }
    }

    /// Gives `{"reply": …}`, or `{"refusal": …}` with a report.
    pub fn answer(&mut self, request: &str) -> String {
        self.console.reset();
        let outcome = match serde_json::from_str(request) {
            Ok(request) => self.dispatch(request),
            Err(error) => usage_error(format!("the page has sent something that rho cannot read: {error}")),
        };
        let response = match outcome {
            Ok(reply) => CoreResponse::Reply(reply),
            Err(abort) => CoreResponse::Refusal(abort.report.map(|report| Report::of(&report, None).into())),
        };
        serde_json::to_string(&response).expect("every map in a reply has strings for keys")
    }

    fn dispatch(&mut self, request: CoreRequest) -> Outcome<CoreReply> {
        use {CoreReply as Reply, CoreRequest as Request};

        let Self { console, prompt, record } = self;
        Ok(match request {
            Request::Catalogue => Reply::Catalogue(catalogue::build()),
            Request::Link { fields } => Reply::Link(link::parse(&fields)?),
            Request::Parses { draft } => Reply::Parses(link::parses(&draft)),
            Request::Open { file } => Reply::Open(files::open(&file)?),
            Request::DraftFile { draft } => Reply::DraftFile(files::of_draft(&draft)),

            Request::Analyse { draft } => Reply::Analyse(editor::analyse(&draft)?),
            Request::Complete { draft } => Reply::Complete(editor::complete(&draft, console)?),
            Request::CheckSettings { draft } => Reply::CheckSettings(settings::check(&draft)?),
            Request::Run { draft, extent } => {
                // The old record goes first, so that two are never held at once.
                *record = None;
                let (new_record, summary) = Record::of(&draft, extent, console)?;
                *record = Some(new_record);
                Reply::Run(summary)
            }
            Request::RenderStop { index, width, height } => {
                Reply::RenderStop(held(record)?.stepper()?.render_stop(index, Viewport { width, height })?)
            }
            Request::View { wanted, index } => Reply::View(held(record)?.view(&wanted, index, console)?),
            Request::Tool { wanted, draft } => Reply::Tool(tools::run(&draft, &wanted, console)?),
            Request::TypeAt { draft, at } => Reply::TypeAt(types::type_at(&draft, at)?),
            Request::Solving { draft, moves } => Reply::Solving(types::solver_state(&draft, moves)?),
            Request::Lesson { transcript, columns } => {
                Reply::Lesson(lesson::play(&transcript, columns, console)?)
            }

            Request::SplitEntries { text } => Reply::SplitEntries(prompt.split_entries(&text)),
            Request::NextEntry => Reply::NextEntry(prompt.next_entry()),
            Request::AddFileNames { entry, names } => {
                Reply::AddFileNames(prompt::add_file_names(&entry, &names))
            }
            Request::Enter { entry, seed, columns, files } => {
                Reply::Enter(prompt.enter(&entry, seed, columns, files))
            }
            Request::SkipEntry { entry } => {
                prompt.skip_entry(&entry);
                Reply::SkipEntry(())
            }
            Request::Transcript => Reply::Transcript(prompt.transcript()?),
            Request::TranscriptOf { entries } => {
                Reply::TranscriptOf(transcript::of_entries(&entries, console)?)
            }
            Request::RecordedEntries { transcript } => {
                Reply::RecordedEntries(transcript::entries(&transcript)?)
            }
            Request::LeaveMode { columns } => Reply::LeaveMode(prompt.leave_mode(columns)),
            Request::HighlightEntry { text } => Reply::HighlightEntry(prompt.highlights(&text)),
            Request::CompleteEntry { text } => Reply::CompleteEntry(prompt.completions(&text)),

            Request::Practice(round) => Reply::Practice(practice::play(&round)?),
            Request::BlankSheet { draft } => Reply::BlankSheet(worksheet::blank(&draft, console)?),
            Request::Sheet(request) => Reply::Sheet(worksheet::render(&request, console)?),
        })
    }
}

fn held(record: &mut Option<Record>) -> Outcome<&mut Record> {
    record.as_mut().map_or_else(|| usage_error("that run is no longer held: run the program again"), Ok)
}
