//! The requests that the page may make, each with the type of its reply.

use serde::{Deserialize, Serialize};

use super::catalogue::Catalogue;
use super::draft::ProgramDraft;
use super::editor::{Completions, DraftAnalysis, Highlight};
use super::files::{Download, OpenedFile, Upload};
use super::lesson::LessonPart;
use super::link::ParsedLink;
use super::practice::{PracticeRound, RoundState};
use super::prompt::{EntryOutput, EntryResult, NextEntry};
use super::record::{RunExtent, RunSummary};
use super::report::Report;
use super::settings::SettingsCheck;
use super::stepper::RenderedStop;
use super::tools::{PanelOutput, PanelRequest};
use super::transcript::RecordedEntry;
use super::types::{SolverState, TypeAtPosition};
use super::worksheet::{RenderedSheet, SheetForm, SheetRequest};

/// Each row is `Variant { fields } -> ReplyType`, and gives a variant of that name to both enums.
macro_rules! requests {
    ($($(#[$doc:meta])* $name:ident $({ $($fields:tt)* })? $(($details:ty))? -> $reply:ty,)*) => {
        #[derive(Deserialize)]
        #[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
        #[serde(tag = "ask", rename_all = "camelCase")]
        pub enum CoreRequest {
            $($(#[$doc])* $name $({ $($fields)* })? $(($details))?,)*
        }

        /// It has no tag in JSON, since the page knows what it asked.
        #[derive(Serialize)]
        #[serde(untagged)]
        #[allow(clippy::large_enum_variant, reason = "there is only one at a time")]
        pub enum CoreReply {
            $($name($reply),)*
        }

        /// The reply to each request.
        #[cfg(all(test, feature = "protocol"))]
        #[derive(ts_rs::TS)]
        #[ts(rename_all = "camelCase")]
        #[allow(dead_code, non_snake_case, reason = "only its TypeScript is used")]
        struct CoreReplies {
            $($(#[$doc])* $name: $reply,)*
        }
    };
}

requests! {
    /// The dialects, settings, tabs and lessons that there are.
    Catalogue -> Catalogue,
    /// Reads the fields after the `#` of an address.
    Link { fields: Vec<(String, String)> } -> ParsedLink,
    /// Whether a program and its prelude have no syntax error.
    Parses { draft: ProgramDraft } -> bool,
    /// Says what a file holds.
    Open { file: Upload } -> OpenedFile,
    /// The file that a draft is downloaded as.
    DraftFile { draft: ProgramDraft } -> Download,

    /// Colours the editor's text, and finds its bindings and its first mistake.
    Analyse { draft: ProgramDraft } -> DraftAnalysis,
    /// Completes a word in the editor. The draft's text is what stands before the cursor.
    Complete { draft: ProgramDraft } -> Completions,
    /// Refuses a setting whose value cannot be read, and says what the prelude comes to.
    CheckSettings { draft: ProgramDraft } -> SettingsCheck,
    /// Runs a program, and keeps its record for `renderStop` and `view`.
    Run { draft: ProgramDraft, extent: RunExtent } -> RunSummary,
    /// One stop of the last run, with a picture for a pane of this size in pixels.
    RenderStop { index: usize, width: f32, height: f32 } -> RenderedStop,
    /// A view of the last run, or its diagram at the stop of this index.
    View { wanted: PanelRequest, index: usize } -> PanelOutput,
    /// Runs any other tool on a program.
    Tool { wanted: PanelRequest, draft: ProgramDraft } -> PanelOutput,
    /// The type at a position in the editor.
    TypeAt { draft: ProgramDraft, at: usize } -> Option<TypeAtPosition>,
    /// The type equations after some moves of the solver, or after all.
    Solving {
        draft: ProgramDraft,
        #[cfg_attr(feature = "protocol", ts(optional))]
        moves: Option<usize>,
    } -> SolverState,
    /// Plays a transcript.
    Lesson { transcript: String, columns: usize } -> Vec<LessonPart>,

    /// Splits what was typed at the prompt into entries, and gives the first. It runs none.
    SplitEntries { text: String } -> NextEntry,
    /// The next of those entries.
    NextEntry -> NextEntry,
    /// Adds the names of the chosen files to an entry that reads files.
    AddFileNames { entry: String, names: Vec<String> } -> String,
    /// Runs an entry at the prompt.
    Enter { entry: String, seed: u64, columns: usize, files: Vec<Upload> } -> EntryResult,
    /// Stands for an entry that is not run again when a session is restored.
    SkipEntry { entry: String } -> (),
    /// What `:save` would write.
    Transcript -> String,
    /// The transcript of some entries in a new session.
    TranscriptOf { entries: Vec<String> } -> String,
    /// The entries of a transcript. It runs none.
    RecordedEntries { transcript: String } -> Vec<RecordedEntry>,
    /// What Ctrl-D does in the prompt's stepper or in its round of practice.
    LeaveMode { columns: usize } -> EntryOutput,
    /// Colours what is being typed at the prompt.
    HighlightEntry { text: String } -> Vec<Highlight>,
    /// Completes a word at the prompt. The text is what stands before the cursor.
    CompleteEntry { text: String } -> Completions,

    /// Plays a round of practice from its start.
    Practice(PracticeRound) -> RoundState,
    /// The form of a worksheet with no answers.
    BlankSheet { draft: ProgramDraft } -> SheetForm,
    /// Draws a worksheet, and checks it if that is asked.
    Sheet(SheetRequest) -> RenderedSheet,
}

/// What comes back for any request.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum CoreResponse<T> {
    Reply(T),
    Refusal(Option<Box<Report>>),
}

#[cfg(feature = "protocol")]
#[cfg(test)]
mod tests {
    use std::any::TypeId;
    use std::collections::HashSet;
    use std::{env, fs};

    use ts_rs::{Config, TS, TypeVisitor};

    use super::{CoreReplies, CoreRequest, CoreResponse};

    const FILE: &str = "web/src/core/protocol.ts";
    const REGENERATE: &str = "RHO_WRITE_PROTOCOL=1 cargo test --lib --features protocol browser::protocol";

    /// Collects the declarations of the types that it visits, and of all that those mention.
    struct Declarations {
        config: Config,
        visited: HashSet<TypeId>,
        by_name: Vec<(String, String)>,
    }

    impl TypeVisitor for Declarations {
        fn visit<T: TS + 'static + ?Sized>(&mut self) {
            // Only a type that derives `TS` has a path, and a declaration.
            if T::output_path().is_some() && self.visited.insert(TypeId::of::<T>()) {
                let declaration =
                    format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
                self.by_name.push((T::ident(&self.config), declaration));
                T::visit_dependencies(self);
            }
        }
    }

    fn typescript() -> String {
        let config = Config::new().with_large_int("number");
        let mut declarations = Declarations { config, visited: HashSet::new(), by_name: vec![] };
        declarations.visit::<CoreRequest>();
        declarations.visit::<CoreReplies>();
        declarations.visit::<CoreResponse<()>>();
        declarations.by_name.sort();
        let mut text = format!(
            "// Generated from the types in src/browser. Do not edit it, but run:\n// {REGENERATE}\n"
        );
        for (_, declaration) in declarations.by_name {
            text.push('\n');
            text.extend(declaration.lines().flat_map(|line| [line.trim_end(), "\n"]));
        }
        text
    }

    #[test]
    fn the_typescript_is_up_to_date() {
        let (path, generated) = (format!("{}/{FILE}", env!("CARGO_MANIFEST_DIR")), typescript());
        if env::var_os("RHO_WRITE_PROTOCOL").is_some() {
            fs::write(&path, &generated).unwrap();
        }
        let committed = fs::read_to_string(&path).unwrap_or_default();
        assert!(
            committed.lines().eq(generated.lines()),
            "{FILE} is stale. To regenerate it, run:\n{REGENERATE}"
        );
    }
}
