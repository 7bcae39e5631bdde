//! Links, version 1: what the fields after the `#` of an address ask for.

use serde::Serialize;

use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::panels::Panel;
use super::practice::PracticeRound;
use crate::console::prelude_entry;
use crate::console::{Outcome, dialect_named, step_number, usage_error};
use crate::error_kind::ErrorKind;
use crate::eval::SETTINGS;
use crate::markup::nearest;
use crate::report::{Diagnostic, quoted};
use crate::session::is_blank;
use crate::syntax::{self, Dialect, Goal};

const FIELDS: [&str; 9] =
    ["lang", "prelude", "program", "step", "later", "view", "practice", "seed", "worksheet"];
/// The values of `view` that ask for the stepper, and so for no panel.
const STEPPER_VIEWS: [&str; 2] = ["picture", "step"];

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ParsedLink {
    #[serde(flatten)]
    target: LinkTarget,
    /// The entry that puts a new session at the prompt in the link's language, if it has a prelude that works.
    prelude_entry: Option<String>,
    /// They name what was ignored, such as a field that is not known, or a limit that would be lifted.
    remarks: Vec<StyledText>,
}

/// The screen that a link opens, and what is on it.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(tag = "place", rename_all = "camelCase")]
enum LinkTarget {
    Run {
        draft: ProgramDraft,
        step: Option<usize>,
        /// How many stops after the beginning of that step.
        later: usize,
        panel: Option<&'static str>,
    },
    Practice {
        round: PracticeRound,
    },
    Worksheet {
        draft: ProgramDraft,
    },
}

pub fn parse(fields: &[(String, String)]) -> Outcome<ParsedLink> {
    let field = |name: &str| fields.iter().rfind(|(own, _)| own == name).map(|(_, value)| &**value);
    let known = || FIELDS.into_iter().chain(SETTINGS.iter().map(|setting| setting.name));
    let mut remarks = Vec::new();
    for (name, _) in fields.iter().filter(|(name, _)| !known().any(|known| known == name)).take(3) {
        let hint = nearest(name, known()).map(|known| format!(" Did it mean `{known}`?"));
        remarks.push(format!(
            "The link's {} means nothing to rho, and is passed over.{}",
            quoted(name),
            hint.unwrap_or_default()
        ));
    }
    // A link that gives only a language opens an empty editor.
    let is_a_language = field("prelude").or(field("with")).is_some() && field("worksheet").is_none();
    let program = field("program").or(is_a_language.then_some(""));
    let target = match (field("practice"), program, field("worksheet")) {
        (Some(topic), ..) => {
            if field("prelude").is_some() {
                remarks.push(
                    "Practice goes by the book's rules, so the link's `prelude` is passed over.".into(),
                );
            }
            LinkTarget::Practice { round: PracticeRound::from_link(topic, field("lang"), field("seed"))? }
        }
        (None, None, _) => return usage_error("it has no `program=` and no `practice=`"),
        (None, Some(text), Some("1")) => {
            let draft = draft(text, field, &mut remarks)?;
            remarks.extend(draft.lost_addition());
            LinkTarget::Worksheet { draft }
        }
        (None, Some(_), Some(_)) => return usage_error("a sheet is asked for with `worksheet=1`"),
        (None, Some(text), None) => LinkTarget::Run {
            draft: draft(text, field, &mut remarks)?,
            step: field("step").map(step_number).transpose()?,
            later: field("later").map(step_number).transpose()?.unwrap_or(0),
            panel: field("view")
                .filter(|name| !STEPPER_VIEWS.contains(name))
                .map(|name| Panel::named(name).map(Panel::name))
                .transpose()?,
        },
    };
    let prelude_entry = match &target {
        LinkTarget::Run { draft, .. } | LinkTarget::Worksheet { draft }
            if draft.mistake_at_start().is_none() =>
        {
            draft.settings()?.prelude.as_deref().map(prelude_entry)
        }
        _ => None,
    };
    Ok(ParsedLink { target, prelude_entry, remarks: remarks.iter().map(StyledText::sentence).collect() })
}

/// The page asks this of a link's program and prelude, to learn whether a `+` in them was meant as a sign.
pub fn parses(draft: &ProgramDraft) -> bool {
    match draft.to_session() {
        Ok((_, input)) if is_blank(&input.source.text, input.language) => true,
        Ok((_, input)) => syntax::parse(&input.source, input.language, Goal::Expression).is_ok(),
        Err(report) => report.kind != ErrorKind::Syntax,
    }
}

fn draft<'f>(
    text: &str,
    field: impl Fn(&str) -> Option<&'f str>,
    remarks: &mut Vec<String>,
) -> Result<ProgramDraft, Diagnostic> {
    let lang = field("lang").unwrap_or(Dialect::default().name());
    let mut draft = ProgramDraft { text: text.into(), lang: lang.into(), ..ProgramDraft::default() };
    for (name, value) in SETTINGS.iter().filter_map(|setting| Some((setting.name, field(setting.name)?))) {
        draft.settings.insert(name.into(), value.into());
        if draft.settings()?.lifts_a_limit() {
            draft.settings.remove(name);
            remarks.push(format!("A link cannot lift a limit, so its `{name}` is passed over."));
        }
    }
    let Some(prelude) = field("prelude").filter(|text| !text.trim().is_empty()) else {
        return Ok(ProgramDraft::new(text, draft.language()?, &draft.settings()?));
    };
    // A field that has its default value still wins over the prelude, so all are kept.
    let settings = draft.settings()?;
    for setting in &SETTINGS {
        draft.settings.entry(setting.name.into()).and_modify(|value| *value = setting.get(&settings));
    }
    (draft.lang, draft.prelude) = (dialect_named(lang)?.name().into(), Some(prelude.into()));
    Ok(if field("lang").is_some() { draft } else { draft.in_dialect_of_prelude() })
}
