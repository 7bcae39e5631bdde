//! Text, places and reports, in the form in which the page shows them.

use std::ops::Range;

use serde_json::{Value as Json, json};

use super::draft::Draft;
use crate::commands::Completion;
use crate::eval::Settings;
use crate::markup::{Style, Text};
use crate::report::Diagnostic;
use crate::syntax::Source;
use crate::view::picture::Picture;

pub fn class_of(style: Style) -> &'static str {
    match style {
        Style::Plain | Style::Name | Style::Path => "",
        Style::Dim => "dim",
        Style::Heading => "heading",
        Style::Keyword => "keyword",
        Style::Number => "number",
        Style::Comment => "comment",
        Style::Value | Style::Saved(_) => "value",
        Style::Env | Style::Frame => "env",
        Style::Focus => "focus",
        Style::Code => "code",
        Style::Good => "good",
        Style::Bad => "bad",
    }
}

/// Each stretch, as its class and its characters.
pub fn text(text: &Text) -> Json {
    text.runs().map(|(style, run)| json!([class_of(style), run])).collect()
}

/// The same, less the backticks: a page has another type for code.
pub fn prose(text: &Text) -> Json {
    let bare = |style, run: &str| if style == Style::Code { run.replace('`', "") } else { run.into() };
    text.runs().map(|(style, run)| json!([class_of(style), bare(style, run)])).collect()
}

pub fn sentence(sentence: impl AsRef<str>) -> Json {
    prose(&Text::prose(sentence))
}

pub fn picture(picture: &Picture) -> Json {
    json!({"markup": picture.markup(), "width": picture.width, "height": picture.height})
}

/// Turns offsets in bytes into the editor's, which count units of UTF-16.
pub struct Ruler(Vec<(usize, usize)>);

impl Ruler {
    /// It notes the end of each character that is not ASCII, in both measures.
    pub fn of(text: &str) -> Self {
        let ends = text.char_indices().filter(|(_, c)| !c.is_ascii()).scan(0, |surplus, (at, c)| {
            *surplus += c.len_utf8() - c.len_utf16();
            Some((at + c.len_utf8(), at + c.len_utf8() - *surplus))
        });
        Self([(0, 0)].into_iter().chain(ends).collect())
    }

    pub fn at(&self, byte: usize) -> usize {
        let (bytes, units) = self.0[self.0.partition_point(|&(end, _)| end <= byte) - 1];
        units + (byte - bytes)
    }

    pub fn place(&self, bytes: &Range<usize>) -> Json {
        json!({"from": self.at(bytes.start), "to": self.at(bytes.end)})
    }
}

/// `line` is the text before the cursor.
pub fn completions(line: &str, completion: Completion) -> Json {
    match completion {
        Completion::Words { start, words } => json!({"typed": line[start..], "words": words}),
        Completion::Files => json!({"typed": "", "words": []}),
    }
}

/// Its labels and its fix are given only where it is about the text in the editor.
pub fn report(report: &Diagnostic, edited: Option<(&Source, &Settings)>) -> Json {
    let labels = edited.into_iter().flat_map(|(source, _)| {
        let ruler = Ruler::of(&source.text);
        let own = report.labels.iter().filter(move |label| std::ptr::eq(&*label.span.source, source));
        own.map(move |label| {
            let (place, at) = (ruler.place(&label.span.range), label.span.position());
            json!({"place": place, "line": at.line, "message": sentence(&label.message)})
        })
    });
    let fix = report.fix.as_ref().filter(|fix| fix.is_program).zip(edited);
    let pickers = (edited.is_some() && report.says_how_to())
        .then_some("Here in Run, the dialect and the settings are chosen above the editor.");
    json!({
        "lead": report.lead(),
        "title": sentence(&report.title),
        "labels": Vec::from_iter(labels),
        "facts": Vec::from_iter(report.facts.iter().map(|(heading, fact)| json!([heading, text(fact)]))),
        "hints": Vec::from_iter(report.hints.iter().map(String::as_str).chain(pickers).map(sentence)),
        "fix": fix.map(|(fix, (_, settings))| Draft::new(&fix.entry, fix.language, settings)),
    })
}
