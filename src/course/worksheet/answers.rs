//! Reading what a student has written under `frames:`. No line there can spoil another.

use std::collections::HashMap;

use super::chains::spelt_out;
use super::grammar::{ByteRange, SheetLine, lines};
use super::mistake::{FrameFault, Mistake};
use super::notation::{Notations, location, names_nothing, names_the_start, plain_name};
use super::sheet::{Sheet, Written, WrittenBinding, WrittenCell, WrittenFrame, WrittenValue};
use super::task::{MOST_LINES, Task};
use crate::error_kind::ErrorKind;
use crate::markup::count;
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Feature, Source, Span};

pub fn answers(frames_heading: Span, task: Task) -> Result<Sheet, Diagnostic> {
    read_answers(frames_heading, task, lacks_the_start)
}

/// The other way to read a sheet whose first line only looks like the starting frame. `[x=2, i=1, v=5]` may
/// also be the whole environment of a `let x = 2`.
pub fn with_the_start_left_out(sheet: &Sheet) -> Option<Sheet> {
    if sheet.frames.iter().any(is_named_as_the_start) {
        return None;
    }
    read_answers(sheet.frames_heading.clone(), sheet.task.clone(), |_| true).ok()
}

fn read_answers(
    frames_heading: Span,
    task: Task,
    lacks_the_start: fn(&Sheet) -> bool,
) -> Result<Sheet, Diagnostic> {
    let (source, start) = (frames_heading.source.clone(), frames_heading.range.end);
    let span = |place: ByteRange| source.span(start + place.start..start + place.end);
    let lines = lines(&source.text[start..], 5 * MOST_LINES);
    let name = |(_, line): &(ByteRange, SheetLine)| match line {
        SheetLine::Frame { name, .. } | SheetLine::Heading(name, _) => {
            Some(plain_name(span(name.clone()).text()))
        }
        SheetLine::Cells(_) | SheetLine::Unreadable(_) => None,
    };
    let given_names = Vec::from_iter((0..task.given_frames()).map(|number| format!("r{number}")));
    let names = Vec::from_iter(lines.iter().filter_map(name).chain(given_names.clone()));
    let notations = Notations { language: task.program.language, frames: &names };
    let value = WrittenValue { span: frames_heading.clone(), answer: Written::Blank, closures: vec![] };
    let store_heading = frames_heading.clone();
    let sheet = Sheet {
        task,
        frames: vec![],
        cells: vec![],
        value,
        slips: vec![],
        unread_cells: 0,
        spelt_out: HashMap::new(),
        frames_heading,
        store_heading,
    };
    let mut reader = AnswerReader { sheet, notations, span: &span, part: AnswerSection::Frames };
    let is_too_long = lines.len() == 5 * MOST_LINES;
    lines.into_iter().for_each(|(place, line)| reader.line(span(place), line));

    let mut sheet = reader.sheet;
    if is_too_long || sheet.frames.len().max(sheet.cells.len()) > 2 * MOST_LINES {
        let title = format!("this sheet has more than {}", count(2 * MOST_LINES, "line"));
        return Err(
            Diagnostic::new(ErrorKind::Limit, title).with_label(&sheet.frames_heading, "from here on")
        );
    }
    if lacks_the_start(&sheet) {
        let given = |name: &String| WrittenFrame {
            span: sheet.frames_heading.clone(),
            name: Some(Source::new("", name).span(0..name.len())),
            bindings: Written::Given,
            parent: None,
        };
        let given = Vec::from_iter(given_names.iter().map(given));
        sheet.frames.splice(0..0, given);
    }
    sheet.spelt_out = spelt_out(&sheet, &reader.notations);
    if let Some(last) = sheet.frames.last().filter(|_| sheet.value.span == sheet.frames_heading) {
        sheet.value.span = last.span.clone();
    }
    if sheet.store_heading == sheet.frames_heading {
        sheet.store_heading = sheet.cells.first().map_or(&sheet.value.span, |first| &first.span).clone();
    }
    Ok(sheet)
}

/// The starting frame is known by its name, or by standing first and extending nothing.
fn lacks_the_start(sheet: &Sheet) -> bool {
    let start = sheet.task.starting_frames().swap_remove(0);
    let looks_so = |frame: &WrittenFrame| {
        matches!(&frame.bindings, Written::Read(bindings) if bindings.len() == start.values().count())
            && frame.parent.as_ref().is_none_or(|parent| names_nothing(parent.text()))
    };
    !sheet.frames.iter().any(is_named_as_the_start) && !sheet.frames.first().is_some_and(looks_so)
}

fn is_named_as_the_start(frame: &WrittenFrame) -> bool {
    frame.name.as_ref().is_some_and(|name| names_the_start(name.text()))
}

fn names_the_value(word: &str) -> bool {
    ["value", "answer", "result"].iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// The heading that a line stands under.
#[derive(Clone, Copy, PartialEq)]
enum AnswerSection {
    Frames,
    Store,
    Value,
}

struct AnswerReader<'r> {
    sheet: Sheet,
    notations: Notations<'r>,
    span: &'r dyn Fn(ByteRange) -> Span,
    part: AnswerSection,
}

impl AnswerReader<'_> {
    fn value(&self, span: &Span) -> WrittenValue {
        self.notations.value(span, span.text())
    }

    fn line(&mut self, whole: Span, line: SheetLine) {
        let span = self.span;
        match line {
            // A list may stand in square brackets.
            SheetLine::Frame { name, parent: None, .. } if names_the_value(span(name.clone()).text()) => {
                self.line(whole, SheetLine::Unreadable(Some(name)))
            }
            SheetLine::Frame { name, bindings, parent } => {
                let binding = |(name, value): (Option<ByteRange>, ByteRange)| WrittenBinding {
                    name: name.map(span),
                    value: self.value(&span(value)),
                };
                let bindings = Written::Read(bindings.into_iter().map(binding).collect());
                self.frame(WrittenFrame {
                    span: whole,
                    name: Some(span(name)),
                    bindings,
                    parent: parent.map(span),
                });
            }
            SheetLine::Cells(cells) => {
                for (whole, location, value) in cells {
                    self.cell(WrittenCell { span: span(whole), location, value: self.value(&span(value)) });
                }
            }
            SheetLine::Heading(name, value) => {
                let name = span(name);
                let value =
                    value.map_or_else(|| self.notations.value(&name, ""), |value| self.value(&span(value)));
                self.labelled(whole, name, value);
            }
            SheetLine::Unreadable(Some(name)) => {
                // All that follows the sign may still be a value, such as `error, since y is unbound`.
                let (name, after) =
                    (span(name), whole.text().split_once([':', '=']).unwrap_or_default().1.trim_start());
                let start = if after.is_empty() { whole.range.start } else { whole.range.end - after.len() };
                let value = self.value(&whole.source.span(start..whole.range.end));
                self.labelled(whole, name, value);
            }
            SheetLine::Unreadable(None) => self.unlabelled(whole, None),
        }
    }

    /// A word, a sign such as `:`, and what follows that.
    fn labelled(&mut self, whole: Span, name: Span, value: WrittenValue) {
        let (word, is_blank) = (name.text().to_lowercase(), matches!(value.answer, Written::Blank));
        let number = location(&word).or(word.parse().ok().filter(|_| self.part == AnswerSection::Store));
        match &*word {
            "name" | "names" => {}
            "store" if is_blank => (self.sheet.store_heading, self.part) = (name, AnswerSection::Store),
            _ if names_the_value(&word) => self.result(value),
            _ if let Some(location) = number => self.cell(WrittenCell { span: whole, location, value }),
            _ if let Some(frame) = self.extension(&whole, &name, &value.span) => self.frame(frame),
            _ if is_blank && self.part == AnswerSection::Frames => {
                self.frame(WrittenFrame {
                    span: whole,
                    name: Some(name),
                    bindings: Written::Blank,
                    parent: None,
                });
            }
            _ => self.unlabelled(whole, Some(name)),
        }
    }

    /// A line that is nothing that rho knows. It stands for one of whatever its heading asks for.
    fn unlabelled(&mut self, whole: Span, name: Option<Span>) {
        let value = self.value(&whole);
        match self.part {
            AnswerSection::Frames => {
                self.frame(WrittenFrame { span: whole, name, bindings: Written::Unreadable, parent: None })
            }
            AnswerSection::Value if matches!(self.sheet.value.answer, Written::Blank) => self.result(value),
            AnswerSection::Store if self.sheet.task.program.language.has(Feature::State) => {
                self.sheet.unread_cells += 1;
                self.sheet.slips.push(Mistake::unreadable(&whole, "a location", "`@3 = 7`"));
            }
            _ => {
                self.sheet.slips.push(Mistake::unreadable(&whole, "an answer or a comment", "`% a comment`"))
            }
        }
    }

    /// The book's `(extend-env z 2 r0)` or `(extend-env-rec f n «n» r0)`.
    fn extension(&self, whole: &Span, name: &Span, call: &Span) -> Option<WrittenFrame> {
        let (head, rest) =
            call.text().strip_prefix('(')?.strip_suffix(')')?.trim().split_once(char::is_whitespace)?;
        let (variable, rest) = rest.trim_start().trim_start_matches('\'').split_once(char::is_whitespace)?;
        let (value, parent) = rest.rsplit_once(char::is_whitespace)?;
        let span = |part: &str| {
            let start = call.range.start + (part.as_ptr().addr() - call.text().as_ptr().addr());
            call.source.span(start..start + part.len())
        };
        let value = match head {
            "extend-env" => self.value(&span(value)),
            "extend-env-rec" => {
                self.notations.value(&span(value), &format!("<proc {value} in {}>", name.text()))
            }
            _ => return None,
        };
        let bindings = Written::Read(vec![WrittenBinding { name: Some(span(variable)), value }]);
        Some(WrittenFrame {
            span: whole.clone(),
            name: Some(name.clone()),
            bindings,
            parent: Some(span(parent)),
        })
    }

    fn frame(&mut self, frame: WrittenFrame) {
        let is_namesake =
            |other: &WrittenFrame| other.name.as_ref().map(Span::text) == frame.name.as_ref().map(Span::text);
        let is_read = matches!(frame.bindings, Written::Read(_));
        if is_read && self.sheet.frames.iter().any(|other| other.span.text() == frame.span.text()) {
            return self.sheet.slips.push(Mistake::new(&frame.span, "This line stands twice."));
        }
        if let Some(name) = frame.name.as_ref().filter(|_| is_read)
            && self.sheet.frames.iter().any(is_namesake)
        {
            let message =
                format!("Each frame needs a name of its own, and {} is taken.", quoted(name.text()));
            self.sheet.slips.push(Mistake::new(name, message).with_fault(FrameFault::NameTaken));
        }
        self.sheet.frames.push(frame);
    }

    fn cell(&mut self, cell: WrittenCell) {
        self.part = if self.part == AnswerSection::Frames { AnswerSection::Store } else { self.part };
        match self.sheet.cells.iter_mut().find(|earlier| earlier.location == cell.location) {
            Some(earlier) => self.sheet.slips.extend(again(&mut earlier.value, cell.value, "This location")),
            None => self.sheet.cells.push(cell),
        }
    }

    fn result(&mut self, value: WrittenValue) {
        self.part = AnswerSection::Value;
        self.sheet.slips.extend(again(&mut self.sheet.value, value, "The value"));
    }
}

/// Of two answers to one question, the later counts. It is a slip if both are filled in, and differ.
fn again(earlier: &mut WrittenValue, later: WrittenValue, what: &str) -> Option<Mistake> {
    let is_blank = |value: &WrittenValue| matches!(value.answer, Written::Blank);
    if is_blank(&later) && !is_blank(earlier) {
        return None;
    }
    let differs = !is_blank(earlier) && earlier.span.text() != later.span.text();
    let earlier = std::mem::replace(earlier, later);
    differs.then(|| Mistake::new(&earlier.span, format!("{what} is given again below. Give only the last.")))
}
