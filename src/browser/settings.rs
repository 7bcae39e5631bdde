//! What the dialog of settings is told about a draft.

use std::collections::BTreeMap;

use serde::Serialize;

use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::report::Report;
use crate::console::Outcome;
use crate::eval::{SETTINGS, Setting};

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct SettingsCheck {
    /// The value that each setting has unless the draft changes it. That is the prelude's, or else the default.
    usual: BTreeMap<&'static str, String>,
    /// It says so if the dialect cannot have all of `with`.
    lost_addition: Option<StyledText>,
    /// The dialect that the prelude names, or else the draft's.
    prelude_lang: String,
    /// What is wrong with the prelude in that dialect.
    prelude_report: Option<Report>,
}

/// Refuses a setting whose value cannot be read. A broken prelude is only reported, so that its text is not lost.
pub fn check(draft: &ProgramDraft) -> Outcome<SettingsCheck> {
    ProgramDraft { prelude: None, ..draft.clone() }.settings()?;
    let settings = draft.settings().unwrap_or_default();
    let usual = |setting: &Setting| {
        let mut other = draft.clone();
        match other.settings.remove(setting.name) {
            Some(_) => (setting.name, setting.get(&other.settings().unwrap_or_default())),
            None => (setting.name, setting.get(&settings)),
        }
    };
    let in_its_dialect = draft.clone().in_dialect_of_prelude();
    let mistake = draft.prelude.as_ref().and_then(|_| in_its_dialect.mistake_at_start());
    Ok(SettingsCheck {
        usual: SETTINGS.iter().map(usual).collect(),
        lost_addition: draft.lost_addition().map(StyledText::sentence),
        prelude_lang: in_its_dialect.lang,
        prelude_report: mistake.map(|report| Report::of(&report, None)),
    })
}
