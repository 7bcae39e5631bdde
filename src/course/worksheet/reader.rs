//! Reading a worksheet's head and its program. Whatever rho does not need in the head is passed over.

use std::ops::Range;
use std::rc::Rc;

use super::answers::answers;
use super::grammar::{ByteRange, SheetLine, lines};
use super::sheet::Sheet;
use super::task::{MOST_LINES, Task};
use super::writer::VERSION_LINE;
use crate::console::{Overrides, prelude_text};
use crate::error_kind::ErrorKind;
use crate::eval::{Prelude, SETTINGS, Setting, SettingKind, Settings};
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
    read_under(None, source)
}

/// A teacher's prelude holds for a sheet that has none of its own.
pub fn read_under(teachers: Option<&Prelude>, source: &Rc<Source>) -> Result<Sheet, Diagnostic> {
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

    let prelude_line = squeezed_lines(source)
        .map(|(line, words)| (line, words == "prelude:"))
        .find(|(line, is_it)| *is_it && (first.range.end..opening.start).contains(&line.start))
        .map(|(line, _)| line)
        .filter(|line| source.text[line.end..].trim_start().starts_with(':'));
    let overrides = head(source, first.range.end..prelude_line.as_ref().unwrap_or(&opening).start)?;
    overrides.dialect.ok_or_else(|| lacks("lang: NAME"))?;
    let own_prelude = prelude_line.map(|line| {
        let lines_before = source.span(line.clone()).position().line - 1;
        Source::part(&source.name, &source.text[line.end..opening.start], 0, lines_before)
    });
    let prelude = own_prelude.or_else(|| teachers.map(|it| Source::new(&it.name, prelude_text(it))));
    let (dialect, settings) = overrides.over(prelude.as_ref())?;
    let language = settings.language(dialect);
    let after_colon =
        |line: &Range<usize>| line.start + source.text[line.clone()].find(':').map_or(0, |colon| colon + 1);
    let start = after_colon(&opening);
    let program =
        Source::part(&source.name, without_remarks(&source.text[..closing.start], start, language), start, 0);
    let program = parse(&program, language, Goal::Expression)
        .map_err(|error| explain_syntax_error(&error, &program))?;
    answers(source.span(closing.start..after_colon(&closing)), Task::new(program, settings)?)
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

fn head(source: &Rc<Source>, part: Range<usize>) -> Result<Overrides, Diagnostic> {
    let span = |place: ByteRange| source.span(part.start + place.start..part.start + place.end);
    let mut overrides = Overrides { keeps_limits: true, ..Overrides::default() };
    let choices = || SETTINGS.iter().filter(|setting| setting.changes_meaning());
    let read = |setting: &Setting, value: &Span| setting.set(&mut Settings::default(), value.text());
    for (whole, line) in lines(&source.text[part.clone()], MOST_LINES) {
        let (name, value) = match line {
            SheetLine::Heading(name, Some(value)) => (span(name), span(value)),
            // To the grammar of a sheet, a comma ends a value.
            SheetLine::Unreadable(Some(name)) if span(name.clone()).text().eq_ignore_ascii_case("with") => {
                let rest = span(name.end..whole.end);
                let value = rest.text().split(['%', ';']).next().unwrap_or_default().trim_end();
                let start = name.end + value.len() - value.trim_start_matches([':', '=', ' ']).len();
                (span(name.clone()), span(start..name.end + value.len()))
            }
            _ => continue,
        };
        if let Some(setting) = choices().find(|setting| setting.name.eq_ignore_ascii_case(name.text())) {
            // A student may have written `With: Ada`.
            let is_meant = |word: &str| {
                nearest(word.trim(), setting.words()).is_some() || setting.words().contains(&word.trim())
            };
            if setting.values == SettingKind::Additions
                && !value.text().split(',').any(is_meant)
                && read(setting, &value).is_err()
            {
                continue;
            }
            read(setting, &value).map_err(|title| unreadable(title, &value, "here"))?;
            overrides.settings.push((setting, value.text().into()));
        } else if name.text().eq_ignore_ascii_case("lang") {
            let unknown =
                || unreadable(format!("there is no dialect {}", quoted(value.text())), &value, "here");
            overrides.dialect = Some(Dialect::named(value.text()).ok_or_else(unknown)?);
        } else if let Some(setting) = nearest(name.text(), choices().map(|setting| setting.name))
            && choices().any(|known| known.name == setting && read(known, &value).is_ok())
        {
            // To pass over a misspelt setting would be to check against another run.
            let report =
                unreadable(format!("{} is not a setting of a worksheet", quoted(name.text())), &name, "here");
            return Err(report.with_hint(format!("Did you mean `{setting}`?")));
        }
    }
    Ok(overrides)
}
