//! Reading a worksheet's head and its program. Whatever rho does not need in the head is passed over.

use std::ops::Range;
use std::rc::Rc;

use super::answers::answers;
use super::grammar::{ByteRange, SheetLine, lines};
use super::sheet::Sheet;
use super::task::{MOST_LINES, Task};
use super::writer::VERSION_LINE;
use crate::error_kind::ErrorKind;
use crate::eval::{SETTINGS, Settings};
use crate::markup::{nearest, shortened};
use crate::report::{Diagnostic, explain_syntax_error, quoted};
use crate::syntax::{Dialect, Goal, Language, Source, Span, parse, split_lines};

/// How many lines a student may put above the first, not counting comments.
const MOST_ABOVE: usize = 20;

fn unreadable(title: impl Into<String>, span: &Span, label: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, title).with_label(span, label)
}

/// The bytes of each line, and its words in lower case, less spaces and any comment.
fn squeezed_lines(source: &Source) -> impl DoubleEndedIterator<Item = (Range<usize>, String)> {
    (1..source.line_count() + 1).map(|number| {
        let line = source.text[source.line(number)].split(['%', ';']).next().unwrap_or_default();
        let words = line
            .split("//")
            .next()
            .unwrap_or_default()
            .chars()
            .filter(|c| c.is_alphanumeric() || c.is_ascii_punctuation());
        (source.line(number), words.flat_map(char::to_lowercase).collect())
    })
}

fn is_version(words: &str) -> bool {
    words.strip_prefix("rhoworksheet").is_some_and(|rest| rest.parse::<f64>().is_ok())
}

fn version_line(source: &Source) -> Option<(Range<usize>, String)> {
    let lines = squeezed_lines(source).filter(|(_, words)| !words.is_empty());
    lines.take(MOST_ABOVE + 1).find(|(_, words)| is_version(words))
}

pub fn is_sheet(source: &Source) -> bool {
    version_line(source).is_some()
}

/// Whether it is a sheet, or has all the headings of one and lacks the first line.
pub fn is_meant_as_a_sheet(source: &Source) -> bool {
    let has = |heading| squeezed_lines(source).any(|(_, words)| words.starts_with(heading));
    is_sheet(source) || ["frames:", "program:", "lang:"].into_iter().all(has)
}

/// What a line `name:` says, wherever it stands. It is known even of a sheet that cannot be checked.
pub fn name_on(source: &Source) -> Option<String> {
    split_lines(&source.text).find_map(|line| {
        let (heading, name) = line.split_once(':')?;
        let heading = String::from_iter(heading.chars().filter(|c| c.is_alphabetic())).to_lowercase();
        let name = Vec::from_iter(name.split('%').next()?.split_whitespace()).join(" ");
        let is_given = name.contains(char::is_alphanumeric) && !name.starts_with('[');
        (["name", "names", "studentname"].contains(&&*heading) && is_given).then(|| shortened(&name, 200))
    })
}

pub fn read(source: &Rc<Source>) -> Result<Sheet, Diagnostic> {
    let expected = format!("expected `{VERSION_LINE}`");
    let Some((first, version)) = version_line(source) else {
        let (first, _) = squeezed_lines(source).find(|(_, words)| !words.is_empty()).unwrap_or_default();
        return Err(unreadable("this is not a worksheet", &source.span(first), &expected));
    };
    let first = source.span(first);
    if version != VERSION_LINE.replace(' ', "") {
        let title = "this version of the worksheet format is not known: a newer rho may have written it";
        return Err(unreadable(title, &first, &expected));
    }
    let lacks = |heading: &str| {
        unreadable(format!("this worksheet has no line `{heading}`"), &first, "in this sheet")
    };
    let (opening, _) = squeezed_lines(source)
        .find(|(line, words)| words.starts_with("program:") && line.start > first.range.end)
        .ok_or_else(|| lacks("program:"))?;
    let is_closing =
        |(line, words): &(Range<usize>, String)| words.starts_with("frames:") && line.start > opening.end;
    let (closing, _) = squeezed_lines(source).rfind(is_closing).ok_or_else(|| lacks("frames:"))?;
    let is_in_the_program = |line: &Range<usize>| (opening.end..closing.start).contains(&line.start);
    if let Some((second, _)) =
        squeezed_lines(source).find(|(line, words)| is_in_the_program(line) && is_version(words))
    {
        let title = "this file holds several worksheets, and each needs a file of its own";
        return Err(unreadable(title, &source.span(second), "a second one starts here"));
    }

    let (dialect, settings) = head(source, first.range.end..opening.start)?;
    let language = settings.language(dialect.ok_or_else(|| lacks("lang: NAME"))?);
    let after_colon =
        |line: &Range<usize>| line.start + source.text[line.clone()].find(':').map_or(0, |colon| colon + 1);
    let start = after_colon(&opening);
    let program =
        Source::part(&source.name, without_remarks(&source.text[..closing.start], start, language), start, 0);
    let program = parse(&program, language, Goal::Expression)
        .map_err(|error| explain_syntax_error(&error, &program))?;
    answers(source.span(closing.start..after_colon(&closing)), Task { program, settings })
}

/// A sheet's own comments may stand in the program too, where that has another sign for them.
fn without_remarks(text: &str, start: usize, language: Language) -> String {
    let blanked = |line: &str| match line.find('%').filter(|_| language.dialect == Dialect::Varlang) {
        Some(at) if !line[at..].contains("*/") => {
            line[..at].to_owned() + &line[at..].replace(|c: char| c != '\n', " ")
        }
        _ => line.into(),
    };
    text[..start].to_owned() + &String::from_iter(text[start..].split_inclusive('\n').map(blanked))
}

fn head(source: &Rc<Source>, part: Range<usize>) -> Result<(Option<Dialect>, Settings), Diagnostic> {
    let span = |place: ByteRange| source.span(part.start + place.start..part.start + place.end);
    let (mut dialect, mut settings) = (None, Settings::default());
    let choices = || SETTINGS.iter().filter(|setting| setting.changes_meaning());
    for (_, line) in lines(&source.text[part.clone()], MOST_LINES) {
        let SheetLine::Heading(name, Some(value)) = line else { continue };
        let (name, value) = (span(name), span(value));
        if let Some(setting) = choices().find(|setting| setting.name.eq_ignore_ascii_case(name.text())) {
            setting.set(&mut settings, value.text()).map_err(|title| unreadable(title, &value, "here"))?;
        } else if name.text().eq_ignore_ascii_case("lang") {
            let unknown =
                || unreadable(format!("there is no dialect {}", quoted(value.text())), &value, "here");
            dialect = Some(Dialect::named(value.text()).ok_or_else(unknown)?);
        } else if let Some(setting) = nearest(name.text(), choices().map(|setting| setting.name))
            && choices()
                .any(|known| known.name == setting && known.set(&mut settings.clone(), value.text()).is_ok())
        {
            // To pass over a misspelt setting would be to check against another run.
            let report =
                unreadable(format!("{} is not a setting of a worksheet", quoted(name.text())), &name, "here");
            return Err(report.with_hint(format!("Did you mean `{setting}`?")));
        }
    }
    Ok((dialect, settings))
}
