//! A form as the text of a sheet, with the place of each field in that.

use std::ops::Range;

use super::form::{FormField, FormFrame, SheetForm};
use crate::course::worksheet::{FramePart, Task, head};
use crate::syntax::Feature;

#[derive(Default)]
pub struct SheetText {
    pub text: String,
    /// An inner field comes before the one around it.
    fields: Vec<(Range<usize>, FormField)>,
    pub frames_heading: Range<usize>,
    /// The fields that keep a frame's line from being read, each with the index of that frame.
    unreadable: Vec<(usize, UnreadableField)>,
}

pub struct UnreadableField {
    pub field: FormField,
    pub part: FramePart,
    pub text: String,
}

fn on_one_line(field: &str) -> String {
    Vec::from_iter(field.split_whitespace()).join(" ")
}

fn or_question_mark(field: &str) -> String {
    Some(on_one_line(field)).filter(|line| !line.is_empty()).unwrap_or_else(|| "?".into())
}

impl SheetText {
    pub fn of(task: &Task, form: &SheetForm) -> Self {
        let mut sheet =
            Self { text: head(task, Some(&on_one_line(&form.name))).join("\n") + "\n", ..Self::default() };
        sheet.frames_heading = sheet.write_field(FormField::Frames, |sheet| sheet.text += "frames:");
        for (index, frame) in form.frames.iter().enumerate() {
            sheet.text += "\n  ";
            sheet.write_field(FormField::Frame { frame: index }, |sheet| sheet.write_frame(index, frame));
        }
        if task.program.language.has(Feature::State) || !form.cells.is_empty() {
            sheet.text += "\n";
            sheet.write_field(FormField::Store, |sheet| sheet.text += "store:");
        }
        for (index, cell) in form.cells.iter().enumerate() {
            sheet.text += "\n  ";
            // A mistake that takes in the whole line is about its location.
            sheet.write_field(FormField::Location { cell: index }, |sheet| {
                sheet.text += &format!("{} = ", or_question_mark(&cell.location));
                sheet.write_field(FormField::Cell { cell: index }, |sheet| {
                    sheet.text += &or_question_mark(&cell.value)
                });
            });
        }
        sheet.text += "\n";
        sheet.write_field(FormField::Value, |sheet| {
            sheet.text += &format!("value: {}", or_question_mark(&form.value))
        });
        sheet.text += "\n";
        sheet
    }

    fn write_field(&mut self, field: FormField, write: impl FnOnce(&mut Self)) -> Range<usize> {
        let start = self.text.len();
        write(self);
        self.fields.push((start..self.text.len(), field));
        start..self.text.len()
    }

    fn write_frame(&mut self, index: usize, FormFrame { name, bindings, parent, line }: &FormFrame) {
        if let Some(line) = line {
            return self.text += &on_one_line(line);
        }
        self.note_if_unreadable(index, FormField::FrameName { frame: index }, FramePart::FrameName, name);
        self.note_if_unreadable(index, FormField::Parent { frame: index }, FramePart::Parent, parent);
        let rows = bindings.iter().map(|binding| (on_one_line(&binding.name), &binding.value)).enumerate();
        let rows =
            Vec::from_iter(rows.filter(|(_, (name, value))| !name.is_empty() || !value.trim().is_empty()));
        self.text += &format!("{} = ", or_question_mark(name));
        if rows.is_empty() && parent.is_empty() && index > 0 {
            return self.text += "?";
        }
        self.text += "[";
        for (count, (binding, (name, value))) in rows.into_iter().enumerate() {
            self.text += if count > 0 { ", " } else { "" };
            let sign = if name.is_empty() { "" } else { "=" };
            let (name_field, value_field) = (
                FormField::BindingName { frame: index, binding },
                FormField::Binding { frame: index, binding },
            );
            self.note_if_unreadable(index, name_field, FramePart::Name, &name);
            self.note_if_unreadable(index, value_field, FramePart::Value, value);
            self.write_field(value_field, |sheet| {
                sheet.text += &format!("{name}{sign}{}", or_question_mark(value))
            });
        }
        self.text += "]";
        self.write_field(FormField::Parent { frame: index }, |sheet| sheet.text += &on_one_line(parent));
    }

    fn note_if_unreadable(&mut self, frame: usize, field: FormField, part: FramePart, text: &str) {
        let text = on_one_line(text);
        if !text.is_empty() && !part.can_be(&text) {
            self.unreadable.push((frame, UnreadableField { field, part, text }));
        }
    }

    pub fn unreadable_fields(&self, frame: usize) -> impl Iterator<Item = &UnreadableField> {
        self.unreadable.iter().filter(move |(own, _)| *own == frame).map(|(_, field)| field)
    }

    /// The innermost field that holds all of a place, or else the one in which that starts.
    pub fn field_at(&self, place: &Range<usize>) -> FormField {
        let holding =
            |end: usize| self.fields.iter().find(|(own, _)| own.start <= place.start && end <= own.end);
        holding(place.end).or_else(|| holding(place.start)).map_or(FormField::Frames, |&(_, field)| field)
    }
}
