//! The questions that the page may ask, and who answers each.

use std::rc::Rc;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::console::{Platform, Tab};
use super::draft::Draft;
use super::files::Upload;
use super::prompt::Prompt;
use super::stepping::Stepping;
use super::{catalogue, editor, lesson, link, opening, practice, shown, tools, typing, worksheet};
use crate::console::{Abort, Outcome, usage_error};
use crate::view::picture::Viewport;

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
enum Question {
    Catalogue,
    Link { fields: Vec<(String, String)> },
    Open { file: Upload },
    Read { draft: Draft },
    Complete { draft: Draft },
    Run { draft: Draft },
    Stop { index: usize, width: f32, height: f32 },
    Tool(tools::Order),
    TypeAt { draft: Draft, at: usize },
    Solving { draft: Draft, moves: Option<usize> },
    Lesson { transcript: String, columns: usize },
    Type { text: String },
    Next,
    Enter { entry: String, seed: u64, columns: usize, files: Vec<Upload> },
    PassOver,
    Choose { entry: String, names: Vec<String> },
    Leave { columns: usize },
    Colour { text: String },
    Offer { text: String },
    Practice(practice::Round),
    BlankSheet { draft: Draft },
    Sheet(worksheet::Order),
}

/// What one worker keeps from question to question.
pub struct Core {
    tab: Tab,
    prompt: Prompt,
    stepping: Option<Stepping>,
}

impl Core {
    /// A core with a new session.
    pub fn new(platform: impl Platform + 'static) -> Self {
        let tab = Tab::on(Rc::new(platform));
        Self { prompt: Prompt::new(&tab), tab, stepping: None }
    }

    /// Gives `{"reply": …}`, or `{"refusal": …}` with a report.
    pub fn answer(&mut self, question: &str) -> String {
        self.tab.begin_afresh();
        let answered = match serde_json::from_str(question) {
            Ok(question) => self.reply(question),
            Err(error) => usage_error(format!("the page has sent something that rho cannot read: {error}")),
        };
        match answered {
            Ok(reply) => json!({"reply": reply}),
            Err(Abort { report, .. }) => {
                json!({"refusal": report.map(|report| shown::report(&report, None))})
            }
        }
        .to_string()
    }

    fn reply(&mut self, question: Question) -> Outcome<Json> {
        let Self { tab, prompt, stepping } = self;
        match question {
            Question::Catalogue => Ok(catalogue::all()),
            Question::Link { fields } => link::read(&fields),
            Question::Open { file } => opening::open(&file),
            Question::Read { draft } => editor::read(&draft),
            Question::Complete { draft } => editor::complete(&draft, tab),
            Question::Run { draft } => {
                // The old record goes first, so that two are never held at once.
                *stepping = None;
                Stepping::run(&draft, tab).map(|(run, reply)| {
                    *stepping = run;
                    reply
                })
            }
            Question::Stop { index, width, height } => match stepping {
                Some(stepping) => stepping.stop(index, Viewport { width, height }),
                None => usage_error("that run is no longer held: run the program again"),
            },
            Question::Tool(order) => tools::run(&order, tab),
            Question::TypeAt { draft, at } => typing::type_at(&draft, at),
            Question::Solving { draft, moves } => typing::solving(&draft, moves),
            Question::Lesson { transcript, columns } => lesson::play(&transcript, columns, tab),
            Question::Type { text } => Ok(prompt.take_lines(&text)),
            Question::Next => Ok(prompt.next_entry()),
            Question::Enter { entry, seed, columns, files } => Ok(prompt.enter(&entry, seed, columns, files)),
            Question::PassOver => Ok(prompt.pass_over()),
            Question::Choose { entry, names } => Ok(Prompt::naming(&entry, &names).into()),
            Question::Leave { columns } => Ok(prompt.leave_mode(columns)),
            Question::Colour { text } => Ok(prompt.colours(&text)),
            Question::Offer { text } => Ok(prompt.completions(&text)),
            Question::Practice(round) => practice::play(&round),
            Question::BlankSheet { draft } => worksheet::blank(&draft, tab),
            Question::Sheet(order) => worksheet::fill_in(&order, tab),
        }
    }
}
