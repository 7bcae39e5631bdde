//! What the editor knows of its text between two keys: colours, binders and uses, and mistakes.

use serde_json::{Value as Json, json};

use super::console::Tab;
use super::draft::Draft;
use super::shown::{self, Ruler};
use crate::commands::Workbench;
use crate::console::{MemoryFiles, Outcome};
use crate::error_kind::ErrorKind;
use crate::markup::{Style, Text};
use crate::scope::analyse;
use crate::session::is_blank;
use crate::syntax::{Goal, highlight};

/// In bytes. The rest of a longer text stays black, and none of its names light up.
const MOST_MARKED: usize = 50_000;

pub fn read(draft: &Draft) -> Outcome<Json> {
    let (session, input) = draft.open()?;
    // To try each fix on a long text would take seconds at every key.
    let session = if draft.text.len() > MOST_MARKED { session.without_advice() } else { session };
    let (text, ruler) = (&draft.text, Ruler::of(&draft.text));
    let parsed = session.parse(&input, Goal::Expression, None);
    let analysis =
        parsed.as_ref().ok().filter(|_| text.len() <= MOST_MARKED).map(|program| analyse(&program.root));
    let bindings = analysis.iter().flat_map(|analysis| &analysis.bindings).map(|binding| {
        let uses = Vec::from_iter(binding.uses.iter().map(|used| ruler.place(&used.range)));
        json!({"binder": binding.name.as_ref().map(|_| ruler.place(&binding.span.range)), "uses": uses})
    });
    // A trial has small limits of its own, and to reach one of those is no mistake.
    let report = match parsed {
        Ok(program) => session
            .try_out(&program)
            .err()
            .filter(|report| !matches!(report.kind, ErrorKind::Limit | ErrorKind::Interrupted)),
        Err(report) => Some(report).filter(|_| text.len() > MOST_MARKED || !is_blank(text, input.language)),
    };
    Ok(json!({
        "colours": colours(text, |start| highlight(start, input.language, &[])),
        "bindings": Vec::from_iter(bindings),
        "report": report.map(|report| shown::report(&report, Some((&input.source, session.settings())))),
    }))
}

/// Each stretch of a text that `colour` gives a colour, with its class.
pub fn colours(text: &str, colour: impl Fn(&str) -> Text) -> Json {
    let start = &text[..text.floor_char_boundary(MOST_MARKED)];
    // Marked-up text has a stand-in for each control character, which is as long in UTF-16.
    let coloured = colour(start);
    let places = coloured.runs().scan(0, |end, (style, run)| {
        let from = std::mem::replace(end, *end + run.encode_utf16().count());
        Some((from, *end, style))
    });
    let has_colour = |&(.., style): &(usize, usize, Style)| !shown::class_of(style).is_empty();
    places
        .filter(has_colour)
        .map(|(from, to, style)| json!({"from": from, "to": to, "class": shown::class_of(style)}))
        .collect()
}

/// The draft's text is what stands before the cursor.
pub fn complete(draft: &Draft, tab: &Tab) -> Outcome<Json> {
    let vocabulary = Workbench::new(draft.open()?.0, &mut tab.clone(), &MemoryFiles::default()).vocabulary();
    Ok(shown::completions(&draft.text, vocabulary.complete(&draft.text)))
}
