//! What the editor is told of its text between two keys: colours, binders and uses, and mistakes.

use serde::Serialize;

use super::console::BrowserConsole;
use super::draft::{ProgramDraft, QuickHost};
use super::markup::{StyledText, TextClass};
use super::ranges::{EditorPlaces, TextRange};
use super::report::Report;
use crate::commands::{Completion, Workbench};
use crate::console::{MemoryFiles, Outcome};
use crate::error_kind::ErrorKind;
use crate::markup::Text;
use crate::report::Diagnostic;
use crate::scope;
use crate::session::{Input, Session, is_blank};
use crate::syntax::{Goal, highlight};

/// The rest of a longer text has no colours, and none of its names light up.
const MAX_HIGHLIGHTED_BYTES: usize = 50_000;

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct DraftAnalysis {
    colours: Vec<Highlight>,
    bindings: Vec<NameUses>,
    report: Option<Report>,
    /// It says so if the dialect cannot have all of the setting `with`.
    lost_addition: Option<StyledText>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct Highlight {
    #[serde(flatten)]
    range: TextRange,
    class: TextClass,
}

/// Where a name is bound, and where that binding is used.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct NameUses {
    binder: Option<TextRange>,
    uses: Vec<TextRange>,
}

#[derive(Default, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct Completions {
    /// The start of a word, which any of `words` is to replace.
    typed: String,
    words: Vec<String>,
}

impl Completions {
    /// `line` is the text before the cursor.
    pub fn of(line: &str, completion: Completion) -> Self {
        match completion {
            Completion::Words { start, words } => Self { typed: line[start..].into(), words },
            Completion::Files => Self::default(),
        }
    }
}

pub fn analyse(draft: &ProgramDraft) -> Outcome<DraftAnalysis> {
    let language = draft.language()?;
    let (bindings, report) = match draft.to_session() {
        Ok((session, input)) => examine(session, &input, &EditorPlaces::of(&draft.text)),
        Err(report) => (vec![], Some(report)),
    };
    // A prelude or entries that were too slow to try here are no mistake.
    let report = report.filter(|report| report.kind != ErrorKind::Interrupted);
    let colour = |start: &str| match draft.has_earlier_entries() {
        // The colon of a command is no stray character.
        true => highlight(&format!("\n{start}").replace("\n:", "\n ")[1..], language, &[]),
        false => highlight(start, language, &[]),
    };
    Ok(DraftAnalysis {
        colours: highlights(&draft.text, colour),
        bindings,
        report: report.map(|report| Report::of(&report, Some(draft))),
        lost_addition: draft.lost_addition().map(StyledText::sentence),
    })
}

/// The bindings of a program, and its first mistake.
fn examine(session: Session, input: &Input, places: &EditorPlaces) -> (Vec<NameUses>, Option<Diagnostic>) {
    let is_long = input.source.text.len() > MAX_HIGHLIGHTED_BYTES;
    // To try each fix on a long text would take seconds at every key.
    let session = if is_long { session.without_advice() } else { session };
    let program = match session.parse(input, Goal::Expression, None) {
        Ok(program) => program,
        Err(_) if !is_long && is_blank(&input.source.text, input.language) => return (vec![], None),
        Err(report) => return (vec![], Some(report)),
    };
    let scopes = (!is_long).then(|| scope::analyse(&program.root));
    let bindings = scopes.iter().flat_map(|scopes| &scopes.bindings).map(|binding| NameUses {
        binder: binding.name.as_ref().and_then(|_| places.range(&binding.span)),
        uses: binding.uses.iter().filter_map(|used| places.range(used)).collect(),
    });
    // A trial run has small limits of its own, and to reach one of those is no mistake.
    (bindings.collect(), session.try_out(&program).err().filter(|report| report.kind != ErrorKind::Limit))
}

/// Each stretch of a text that `colour` gives a colour.
pub fn highlights(text: &str, colour: impl Fn(&str) -> Text) -> Vec<Highlight> {
    let start = &text[..text.floor_char_boundary(MAX_HIGHLIGHTED_BYTES)];
    // Marked-up text has a stand-in for each control character, which is as long in UTF-16.
    let coloured = colour(start);
    let stretches = coloured.runs().scan(0, |end, (style, run)| {
        let from = std::mem::replace(end, *end + run.encode_utf16().count());
        Some(Highlight { range: TextRange { from, to: *end }, class: style.into() })
    });
    stretches.filter(|stretch| stretch.class != TextClass::Plain).collect()
}

pub fn complete(draft: &ProgramDraft, console: &BrowserConsole) -> Outcome<Completions> {
    // A prelude that is broken or slow gives no names.
    let without_prelude = Session::new(draft.language()?, draft.settings()?.without_prelude());
    let session = draft.start_session(&mut QuickHost::default()).unwrap_or(without_prelude);
    let vocabulary = Workbench::new(session, &mut console.clone(), &MemoryFiles::default()).vocabulary();
    Ok(Completions::of(&draft.text, vocabulary.complete(&draft.text)))
}
