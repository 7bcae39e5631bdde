//! A form as the text of a sheet, with the place of each field in that.

use std::ops::Range;

use super::form::{Field, Form, Frame};
use crate::course::worksheet::{Task, head};
use crate::syntax::Feature;

#[derive(Default)]
pub struct Writing {
    pub text: String,
    /// An inner field comes before the one around it.
    fields: Vec<(Range<usize>, Field)>,
    pub frames_heading: Range<usize>,
}

/// What was typed in a field, on one line.
fn typed(field: &str) -> String {
    Vec::from_iter(field.split_whitespace()).join(" ")
}

fn or_blank(field: &str) -> String {
    Some(typed(field)).filter(|typed| !typed.is_empty()).unwrap_or_else(|| "?".into())
}

impl Writing {
    pub fn of(task: &Task, form: &Form) -> Self {
        let mut writing =
            Self { text: head(task, Some(&typed(&form.name))).join("\n") + "\n", ..Self::default() };
        writing.frames_heading = writing.field(Field::Frames, |it| it.text += "frames:");
        for (index, frame) in form.frames.iter().enumerate() {
            writing.text += "\n  ";
            writing.field(Field::Frame { frame: index }, |it| it.frame(index, frame));
        }
        if task.program.language.has(Feature::State) || !form.cells.is_empty() {
            writing.text += "\n";
            writing.field(Field::Store, |it| it.text += "store:");
        }
        for (index, cell) in form.cells.iter().enumerate() {
            writing.text += "\n  ";
            writing.field(Field::Cell { cell: index }, |it| {
                it.text += &format!("{} = {}", or_blank(&cell.location), or_blank(&cell.value))
            });
        }
        writing.text += "\n";
        writing.field(Field::Value, |it| it.text += &format!("value: {}", or_blank(&form.value)));
        writing.text += "\n";
        writing
    }

    fn field(&mut self, field: Field, write: impl FnOnce(&mut Self)) -> Range<usize> {
        let start = self.text.len();
        write(self);
        self.fields.push((start..self.text.len(), field));
        start..self.text.len()
    }

    fn frame(&mut self, index: usize, Frame { name, bindings, parent, line }: &Frame) {
        if let Some(line) = line {
            return self.text += &typed(line);
        }
        let rows = bindings.iter().map(|binding| (typed(&binding.name), &binding.value)).enumerate();
        let rows =
            Vec::from_iter(rows.filter(|(_, (name, value))| !name.is_empty() || !value.trim().is_empty()));
        self.text += &format!("{} = ", or_blank(name));
        if rows.is_empty() && parent.is_empty() && index > 0 {
            return self.text += "?";
        }
        self.text += "[";
        for (count, (binding, (name, value))) in rows.into_iter().enumerate() {
            self.text += if count > 0 { ", " } else { "" };
            let sign = if name.is_empty() { "" } else { "=" };
            self.field(Field::Binding { frame: index, binding }, |it| {
                it.text += &format!("{name}{sign}{}", or_blank(value))
            });
        }
        self.text += "]";
        self.field(Field::Parent { frame: index }, |it| it.text += &typed(parent));
    }

    /// The innermost field that holds all of a place, or else the one in which that starts.
    pub fn field_at(&self, place: &Range<usize>) -> Field {
        let holding =
            |end: usize| self.fields.iter().find(|(own, _)| own.start <= place.start && end <= own.end);
        holding(place.end).or_else(|| holding(place.start)).map_or(Field::Frames, |&(_, field)| field)
    }
}
