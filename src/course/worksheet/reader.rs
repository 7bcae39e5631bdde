//! Reading a worksheet: its head, its program, and what the student has written.

use std::ops::Range;
use std::rc::Rc;

use super::grammar::{Line, Place, lines};
use super::key::Item;
use super::sheet::{Binding, Cell, Closure, Frame, Sheet, Value};
use super::task::{MOST_LINES, Task};
use super::writer::VERSION_LINE;
use crate::error_kind::ErrorKind;
use crate::eval::{SETTINGS, Settings};
use crate::markup::{count, listed};
use crate::models::Answer;
use crate::report::{Diagnostic, explain_syntax_error, quoted};
use crate::syntax::{Dialect, Goal, Language, Source, Span, parse};

fn unreadable(title: impl Into<String>, span: &Span, label: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, title).labelled(span, label)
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

pub fn is_sheet(source: &Source) -> bool {
    squeezed_lines(source)
        .find(|(_, words)| !words.is_empty())
        .is_some_and(|(_, words)| words.starts_with("rhoworksheet"))
}

pub fn read(source: &Rc<Source>) -> Result<Sheet, Diagnostic> {
    let (first, version) = squeezed_lines(source).find(|(_, words)| !words.is_empty()).unwrap_or_default();
    let first = source.span(first);
    if version != VERSION_LINE.replace(' ', "") {
        let title = match is_sheet(source) {
            true => "this version of the worksheet format is not known: a newer rho may have written it",
            false => "this is not a worksheet",
        };
        return Err(unreadable(title, &first, &format!("expected `{VERSION_LINE}`")));
    }
    let lacks = |heading: &str| {
        unreadable(format!("this worksheet has no line `{heading}`"), &first, "in this sheet")
    };
    let (opening, _) = squeezed_lines(source)
        .find(|(_, words)| words.starts_with("program:"))
        .ok_or_else(|| lacks("program:"))?;
    let is_closing = |(line, words): &(Range<usize>, String)| words == "frames:" && line.start > opening.end;
    let (closing, _) = squeezed_lines(source).rfind(is_closing).ok_or_else(|| lacks("frames:"))?;

    let (dialect, settings) = head(source, first.range.end..opening.start)?;
    let language = settings.language(dialect.ok_or_else(|| lacks("lang: NAME"))?);
    let start = opening.start + source.text[opening].find(':').map_or(0, |colon| colon + 1);
    let program =
        Source::part(&source.name, without_remarks(&source.text[..closing.start], start, language), start, 0);
    let program = parse(&program, language, Goal::Expression)
        .map_err(|error| explain_syntax_error(&error, &program, language, Goal::Expression, None))?;
    body(source, closing, Task { program, settings })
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

fn lines_in(source: &Rc<Source>, part: &Range<usize>) -> Result<Vec<Line>, Diagnostic> {
    lines(&source.text[part.clone()]).map_err(|(at, expected)| {
        let start = part.start + at;
        let place = source.span(start..source.text.ceil_char_boundary(start + 1).min(part.end));
        let expected = if expected.is_empty() { "something else".into() } else { listed(expected, "or") };
        unreadable(format!("expected {expected}"), &place, "here")
            .hinting("Lines look like `r1 = [a=7, f=<proc (z) in r0>]r0`, `@3 = 7` and `value: 12`.")
    })
}

fn head(source: &Rc<Source>, part: Range<usize>) -> Result<(Option<Dialect>, Settings), Diagnostic> {
    let span = |place: Place| source.span(part.start + place.start..part.start + place.end);
    let (mut dialect, mut settings) = (None, Settings::default());
    for line in lines_in(source, &part)? {
        let (name, value) = match line {
            Line::Heading(name, Some(value)) => (span(name), span(value)),
            Line::Heading(place, None)
            | Line::Frame { whole: place, .. }
            | Line::Cell { whole: place, .. } => {
                return Err(unreadable(
                    "expected `lang: NAME`, a setting or `program:`",
                    &span(place),
                    "here",
                ));
            }
        };
        let setting = SETTINGS
            .iter()
            .find(|setting| setting.changes_meaning() && setting.name.eq_ignore_ascii_case(name.text()));
        match setting {
            Some(setting) => {
                setting.set(&mut settings, value.text()).map_err(|title| unreadable(title, &value, "here"))?
            }
            None if name.text().eq_ignore_ascii_case("lang") => {
                let unknown =
                    || unreadable(format!("there is no dialect {}", quoted(value.text())), &value, "here");
                dialect = Some(Dialect::named(value.text()).ok_or_else(unknown)?);
            }
            None => {
                let report = unreadable(
                    format!("{} is not a setting of a worksheet", quoted(name.text())),
                    &name,
                    "here",
                );
                return Err(report.hinting("Start the line with `%` to make it a comment."));
            }
        }
    }
    Ok((dialect, settings))
}

fn body(source: &Rc<Source>, heading: Range<usize>, task: Task) -> Result<Sheet, Diagnostic> {
    let (part, language) = (heading.end..source.text.len(), task.program.language);
    let span = |place: Place| source.span(part.start + place.start..part.start + place.end);
    let frames_heading = source.span(heading);
    let (mut frames, mut cells, mut store_heading, mut result) =
        (Vec::<Frame>::new(), Vec::<Cell>::new(), None, None::<Value>);
    let twice = |what: &str, second: &Span, first: &Span| {
        unreadable(format!("{what} is given twice"), second, "again here").labelled(first, "first here")
    };
    for line in lines_in(source, &part)? {
        match line {
            Line::Frame { whole, name, bindings, parent } => {
                let name = span(name);
                if let Some(earlier) = frames.iter().find(|frame| frame.name.text() == name.text()) {
                    return Err(twice(&format!("the name {}", quoted(name.text())), &name, &earlier.name));
                }
                let binding = |(name, written): (Option<Place>, Place)| {
                    Ok(Binding { name: name.map(span), value: value(span(written), language)? })
                };
                let bindings = bindings.into_iter().map(binding).collect::<Result<_, Diagnostic>>()?;
                frames.push(Frame { span: span(whole), name, bindings, parent: parent.map(span) });
            }
            Line::Cell { whole, number, value: written } => {
                let (whole, location) = (span(whole), span(number).text().parse().unwrap_or(usize::MAX));
                if let Some(earlier) = cells.iter().find(|cell| cell.location == location) {
                    return Err(twice("this location", &whole, &earlier.span));
                }
                cells.push(Cell { span: whole, location, value: value(span(written), language)? });
            }
            Line::Heading(name, written) => match (span(name), written.map(span), &result) {
                (name, None, _) if name.text().eq_ignore_ascii_case("store") => store_heading = Some(name),
                (name, _, Some(earlier)) if name.text().eq_ignore_ascii_case("value") => {
                    return Err(twice("the value", &name, &earlier.span));
                }
                (name, written, None) if name.text().eq_ignore_ascii_case("value") => {
                    result = Some(written.map_or(Ok(blank(name)), |written| value(written, language))?)
                }
                (name, ..) => {
                    return Err(unreadable("expected a frame, `store:` or `value:`", &name, "here")
                        .hinting("A frame's bindings go in brackets: `r1 = [a=7]r0`."));
                }
            },
        }
        if frames.len().max(cells.len()) > 2 * MOST_LINES {
            return Err(Diagnostic::new(
                ErrorKind::Limit,
                format!("this sheet has more than {}", count(2 * MOST_LINES, "line")),
            )
            .labelled(&frames_heading, "from here on"));
        }
    }
    let value =
        result.unwrap_or_else(|| blank(frames.last().map_or(&frames_heading, |last| &last.span).clone()));
    Ok(Sheet {
        task,
        frames,
        cells,
        store_heading: store_heading.unwrap_or_else(|| value.span.clone()),
        value,
        frames_heading,
    })
}

fn blank(span: Span) -> Value {
    Value { span, answer: None, closures: vec![] }
}

fn value(span: Span, language: Language) -> Result<Value, Diagnostic> {
    if span.text() == "?" {
        return Ok(blank(span));
    }
    let (mut text, mut closures) = (String::new(), Vec::new());
    for (index, piece) in span.text().split('<').enumerate() {
        let end = piece.match_indices('>').map(|(at, _)| at).find(|&at| !piece[..at].ends_with("=="));
        match end.filter(|_| index > 0).and_then(|end| Some((closure(&piece[..end])?, &piece[end + 1..]))) {
            Some((closure, rest)) => {
                closures.push(closure);
                text += &format!("{}{rest}", Item::CODE);
            }
            None => text += &if index > 0 { format!("<{}", piece.trim_start()) } else { piece.into() },
        }
    }
    match Answer::read(&text, language.family()) {
        None => Err(unreadable("this is not a value", &span, "here").hinting(Answer::FORMS)),
        answer => Ok(Value { span, answer, closures }),
    }
}

/// `proc (z) -(z, x) in r1`, in which all but the first word may be left out.
fn closure(text: &str) -> Option<Closure> {
    let text = text.trim();
    let (is_thunk, mut rest) = text
        .strip_prefix("thunk")
        .map(|rest| (true, rest))
        .or_else(|| Some((false, text.strip_prefix("proc")?)))?;
    let mut params = None;
    if let Some((names, after)) =
        rest.trim_start().strip_prefix('(').and_then(|rest| rest.split_once(')')).filter(|_| !is_thunk)
    {
        params =
            Some(names.split([',', ' ', '\t']).filter(|name| !name.is_empty()).map(String::from).collect());
        rest = after;
    }
    let (before, last) = rest.rsplit_once(char::is_whitespace).unwrap_or_default();
    let body = before.trim_end().strip_suffix("in").filter(|body| !body.ends_with(char::is_alphanumeric));
    // A body with more `let`s than `in`s has this one for its own.
    let words = || body.unwrap_or_default().split(|c: char| !c.is_alphanumeric() && !"-_?".contains(c));
    let is_open = words().filter(|word| ["let", "letrec", "unpack"].contains(word)).count()
        > words().filter(|&word| word == "in").count();
    let (body, frame) = match body {
        Some(body) if !is_open || body.contains(['…', '.']) => (body, Some(last.into())),
        _ => (rest, None),
    };
    Some(Closure {
        is_thunk,
        params,
        body: Some(body.trim().into()).filter(|body: &String| !body.is_empty()),
        frame,
    })
}
