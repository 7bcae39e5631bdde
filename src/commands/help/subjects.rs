//! The help on views, settings and keys.

use crate::eval::{Setting, SettingKind, Settings};
use crate::markup::TextBuffer;
use crate::syntax::Addition;
use crate::view::run::View;
use crate::view::types::TypeView;

pub fn type_views(out: &mut TextBuffer) {
    out.two_columns(TypeView::ALL.map(|view| (format!(":type --view {}", view.name()), view.summary())));
}

pub fn views(out: &mut TextBuffer) {
    out.two_columns(View::ALL.map(|view| (format!(":trace {}", view.name()), view.summary())));
    out.paragraph(
        "`:trace off` shows values alone. `:trace` prints the last run whole, in the current view.",
    );
}

pub fn settings(shown: &[Setting], current: &Settings, out: &mut TextBuffer) {
    let row = |setting: &Setting| {
        let values = match setting.words().join(" | ") {
            words if words.is_empty() => setting.description(),
            words => format!("{words}. {}", setting.description()),
        };
        (format!("{} {}", setting.name, setting.get(current)), values)
    };
    out.two_columns(shown.iter().map(row));
    if let [Setting { values: SettingKind::Additions, .. }] = shown {
        out.blank();
        out.two_columns(Addition::ALL.map(|addition| (addition.name().to_owned(), addition.summary())));
    }
}

pub fn keys(out: &mut TextBuffer) {
    let keys = [
        ("Enter", "run the entry; an unfinished one goes on, and an empty line ends it"),
        ("Alt-Enter", "add a line to the entry, also to a recalled one"),
        ("Tab", "complete a command, an argument, a file, a keyword or a bound name"),
        ("Up, Down, Ctrl-R", "recall or search earlier entries"),
        ("Arrows", "in the stepper, on an empty line: step on or back"),
        ("Ctrl-L", "clear the terminal's screen"),
        ("Ctrl-C", "drop the entry, or stop a run and keep its steps"),
        ("Ctrl-D", "leave"),
    ];
    out.two_columns(keys.map(|(key, meaning)| (key.to_owned(), meaning)));
}
