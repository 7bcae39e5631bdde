//! The core's tables, from which the page makes its pickers and tabs.

use serde::Serialize;

use super::draft::ProgramDraft;
use super::panels::{Panel, PanelInfo};
use crate::commands::GLOSSARY;
use crate::course::lessons::LESSONS;
use crate::course::practice::Topic;
use crate::eval::{SETTINGS, SettingKind, Settings};
use crate::models::MISREADINGS;
use crate::syntax::{Addition, Chapter, Dialect, Feature, Language};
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
    /// In the order of the book.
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
    /// The names of the panels that work in it, and of those that its chapter is about.
    panels: Vec<&'static str>,
    main_panels: Vec<&'static str>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct SettingInfo {
    name: &'static str,
    summary: String,
    /// Its default value.
    usual: String,
    /// Empty unless the value is one of some words.
    choices: &'static [&'static str],
    /// Empty unless the value is any of some names, with commas between them. Without any, it is the default.
    members: Vec<MemberInfo>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct MemberInfo {
    name: &'static str,
    summary: &'static str,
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
    let in_chapter = |chapter| Dialect::ALL.into_iter().filter(move |dialect| dialect.chapter() == chapter);
    let dialects = Chapter::ALL.into_iter().flat_map(in_chapter).map(|dialect| DialectInfo {
        name: dialect.name(),
        chapter: dialect.chapter().title(),
        summary: dialect.summary(),
        example: dialect.example(),
        has_types: Language::from(dialect).has(Feature::Types),
        panels: Panel::usable_in(dialect.into()).map(Panel::name).collect(),
        main_panels: Panel::main_of(dialect).iter().map(|panel| panel.name()).collect(),
    });
    let settings = SETTINGS.iter().map(|setting| SettingInfo {
        name: setting.name,
        summary: setting.description(),
        usual: setting.get(&Settings::default()),
        choices: if let SettingKind::OneOf(choices) = setting.values { choices } else { &[] },
        members: match setting.values {
            SettingKind::Additions => {
                Addition::ALL.map(|it| MemberInfo { name: it.name(), summary: it.summary() }).into()
            }
            _ => vec![],
        },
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
        dialects: dialects.collect(),
        settings: settings.collect(),
        panels: Panel::ALL.map(Panel::info).into(),
        lessons: lessons.collect(),
        topics: Topic::ALL.map(Topic::name).into(),
        misreadings: misreadings.collect(),
        glossary: glossary.collect(),
        picture_style: PictureStyle { light: Painter::STYLE, dark: Painter::DARK_STYLE },
    }
}
