//! The core's tables, from which the page makes its pickers and tabs.

use serde::Serialize;

use super::draft::ProgramDraft;
use super::tools::{PanelInfo, ToolPanel};
use crate::commands::GLOSSARY;
use crate::course::lessons::LESSONS;
use crate::course::practice::Topic;
use crate::eval::{SETTINGS, SettingKind, Settings};
use crate::models::MISREADINGS;
use crate::syntax::{Dialect, Feature, Language};
use crate::view::picture::Painter;

const FIRST_PROGRAM: &str = "\
let x = 200
in let f = proc (z) -(z, x)
   in let x = 100
      in (f 1)";

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Catalogue {
    version: &'static str,
    /// What a newcomer finds in the editor.
    first: ProgramDraft,
    dialects: Vec<DialectInfo>,
    settings: Vec<SettingInfo>,
    panels: Vec<PanelInfo>,
    lessons: Vec<LessonInfo>,
    topics: Vec<&'static str>,
    misreadings: Vec<MisreadingInfo>,
    glossary: Vec<TermInfo>,
    picture_style: PictureStyle,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct DialectInfo {
    name: &'static str,
    /// The heading under which `:lang` lists it.
    chapter: &'static str,
    summary: &'static str,
    example: &'static str,
    has_types: bool,
    has_threads: bool,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct SettingInfo {
    name: &'static str,
    summary: String,
    /// Its default value.
    usual: String,
    /// Empty for a setting that takes a number.
    choices: &'static [&'static str],
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct LessonInfo {
    name: &'static str,
    summary: &'static str,
    transcript: &'static str,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct MisreadingInfo {
    name: &'static str,
    belief: &'static str,
    lesson: &'static str,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct TermInfo {
    word: String,
    /// Other words that lead to it, with a hyphen for each space.
    also: &'static [&'static str],
    /// Backticks mark code.
    meaning: &'static str,
    lesson: Option<&'static str>,
}

/// The CSS of the pictures, for each theme.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct PictureStyle {
    light: &'static str,
    dark: &'static str,
}

pub fn build() -> Catalogue {
    let dialects = Dialect::ALL.map(|dialect| DialectInfo {
        name: dialect.name(),
        chapter: dialect.chapter().title(),
        summary: dialect.summary(),
        example: dialect.example(),
        has_types: Language::from(dialect).has(Feature::Types),
        has_threads: Language::from(dialect).has(Feature::Threads),
    });
    let settings = SETTINGS.iter().map(|setting| SettingInfo {
        name: setting.name,
        summary: setting.description(),
        usual: setting.get(&Settings::default()),
        choices: if let SettingKind::OneOf(choices) = setting.values { choices } else { &[] },
    });
    let lessons = LESSONS.iter().map(|lesson| LessonInfo {
        name: lesson.name,
        summary: lesson.summary,
        transcript: lesson.text,
    });
    let misreadings = MISREADINGS.iter().map(|misreading| MisreadingInfo {
        name: misreading.name,
        belief: misreading.belief,
        lesson: misreading.lesson,
    });
    let glossary = GLOSSARY.iter().map(|term| TermInfo {
        word: term.heading(),
        also: term.also,
        meaning: term.meaning,
        lesson: term.lesson,
    });
    Catalogue {
        version: env!("CARGO_PKG_VERSION"),
        first: ProgramDraft::new(FIRST_PROGRAM, Dialect::default().into(), &Settings::default()),
        dialects: dialects.into(),
        settings: settings.collect(),
        panels: ToolPanel::all().map(|panel| panel.info()).collect(),
        lessons: lessons.collect(),
        topics: Topic::ALL.map(Topic::name).into(),
        misreadings: misreadings.collect(),
        glossary: glossary.collect(),
        picture_style: PictureStyle { light: Painter::STYLE, dark: Painter::DARK_STYLE },
    }
}
