//! `:save` and `:export`, which ask before they replace a file.

use std::path::PathBuf;

use super::commands::{Entry, choose};
use super::stepper::Stepper;
use super::{Mode, Outcome, Workbench, files};
use crate::eval::MAX_PRINTED;
use crate::markup::{Look, Page, Text};
use crate::report::Diagnostic;
use crate::view::{self, Run, View};

/// A file that is ready to be written.
pub struct Pending {
    path: PathBuf,
    contents: String,
    /// The stepper to go back to after the question.
    pub interrupted: Option<Stepper>,
}

impl Pending {
    fn new(path: PathBuf, contents: &str) -> Self {
        Self { path, contents: contents.into(), interrupted: None }
    }

    fn propose(self, bench: &mut Workbench) -> Outcome {
        if !self.path.is_file() {
            return self.write(bench);
        }
        let exists = format!("{} exists already", self.path.display());
        if !bench.screen.console.can_ask() {
            let hint = "With no terminal to ask on, it is not replaced. Remove it, or choose another name.";
            return Err(Diagnostic::misuse(exists).hinting(hint).into());
        }
        bench.screen.say(format!("{exists}."));
        bench.mode = Mode::Confirming(self);
        Ok(())
    }

    pub fn answer(mut self, bench: &mut Workbench, answer: &str) -> Outcome {
        bench.mode = self.interrupted.take().map_or(Mode::Entries, Mode::Stepping);
        if matches!(&*answer.trim().to_lowercase(), "y" | "yes") {
            return self.write(bench);
        }
        bench.screen.say(format!("{} is left as it was.", self.path.display()));
        Ok(())
    }

    fn write(self, bench: &mut Workbench) -> Outcome {
        files::write_file(&self.path, &self.contents)?;
        bench.screen.say(format!("Wrote {}.", self.path.display()));
        Ok(())
    }
}

pub fn save(bench: &mut Workbench, entry: &Entry) -> Outcome {
    Pending::new(files::path_in(entry.argument()), bench.screen.transcript()).propose(bench)
}

pub fn export(bench: &mut Workbench, entry: &Entry) -> Outcome {
    type Writer = fn(&Run, View, Look) -> Text;
    let formats: [(&str, Writer); 5] = [
        (".html", |run, _, _| view::html(&run.trace)),
        (".tex", |run, view, _| view::latex(run, view)),
        (".json", |run, _, _| view::json::trace(&run.trace)),
        (".dot", |run, _, look| view::dot::dot(&run.trace, run.trace.last_step(), look)),
        (".txt", as_text),
    ];
    let path = files::path_in(entry.argument());
    let ending = format!(".{}", path.extension().unwrap_or_default().to_string_lossy());
    let format = choose("format with the ending", &ending, formats)?;
    let look = Look { ascii: bench.screen.console.look().ascii, ..Look::STANDARD };
    let contents = format(&*bench.last_run()?, bench.state.view, look);
    Pending::new(path, contents.as_str()).propose(bench)
}

fn as_text(run: &Run, view: View, look: Look) -> Text {
    let mut page = Page::new(look);
    view.show(run, &mut page);
    page.line(Text::plain(match &run.trace.outcome {
        Ok(value) => value.show(MAX_PRINTED),
        Err(failure) => failure.to_string(),
    }));
    page.into_text()
}
