//! The core's tables, from which the page makes its pickers and tabs.

use serde_json::{Value as Json, json};

use super::draft::Draft;
use super::tools::Panel;
use crate::course::lessons::LESSONS;
use crate::course::practice::Topic;
use crate::eval::{SETTINGS, Setting, SettingKind, Settings};
use crate::models::MISREADINGS;
use crate::syntax::{Dialect, Feature, Language};
use crate::view::picture::Painter;

/// What a newcomer finds in the editor.
const FIRST_PROGRAM: &str = "\
let x = 200
in let f = proc (z) -(z, x)
   in let x = 100
      in (f 1)";

pub fn all() -> Json {
    let dialect = |dialect: Dialect| {
        json!({
            "name": dialect.name(),
            "summary": dialect.summary(),
            "example": dialect.example(),
            "hasTypes": Language::from(dialect).has(Feature::Types),
            "hasThreads": Language::from(dialect).has(Feature::Threads),
        })
    };
    let lessons = LESSONS
        .iter()
        .map(|lesson| json!({"name": lesson.name, "summary": lesson.summary, "transcript": lesson.text}));
    let misreadings =
        MISREADINGS.iter().map(|it| json!({"name": it.name, "belief": it.belief, "lesson": it.lesson}));
    json!({
        "version": env!("CARGO_PKG_VERSION"),
        "first": Draft::new(FIRST_PROGRAM, Dialect::default().into(), &Settings::default()),
        "dialects": Dialect::ALL.map(dialect),
        "settings": SETTINGS.each_ref().map(setting),
        "panels": Vec::from_iter(Panel::all().map(|panel| panel.described())),
        "lessons": Vec::from_iter(lessons),
        "topics": Topic::ALL.map(Topic::name),
        "misreadings": Vec::from_iter(misreadings),
        "pictureStyle": {"light": Painter::STYLE, "dark": Painter::DARK_STYLE},
    })
}

fn setting(setting: &Setting) -> Json {
    let choices = if let SettingKind::OneOf(choices) = setting.values { choices } else { &[] };
    json!({"name": setting.name, "summary": setting.description(), "usual": setting.get(&Settings::default()), "choices": choices})
}
