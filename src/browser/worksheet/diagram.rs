//! The diagram that a sheet describes, right or wrong. It knows nothing of the run.

use std::ops::RangeInclusive;

use crate::course::worksheet::{
    Sheet, Written, WrittenBody, WrittenClosure, WrittenValue, frames_named, plain_names,
};
use crate::markup::{Text, shortened};
use crate::models::Answer;
use crate::syntax::Span;
use crate::view::picture::{NodeKind, Picture, SketchedBox, sketch};

/// The characters of a title or a row.
const MAX_CHARS: usize = 36;

struct DiagramBuilder<'s> {
    sheet: &'s Sheet,
    names: Vec<Option<String>>,
    /// They come after the frames and the cells.
    closures: Vec<SketchedBox>,
}

fn shorten(text: &str) -> String {
    shortened(Text::plain(text).as_str(), MAX_CHARS)
}

/// The locations that a word of a value stands for. An array names only its first and its last.
fn locations_in(word: &str) -> Vec<RangeInclusive<usize>> {
    let named = word.trim_end_matches('>').split('@').skip(1).filter_map(|digits| digits.parse().ok());
    match &Vec::from_iter(named)[..] {
        &[first, last] if word.starts_with("<array") && first <= last => vec![first..=last],
        named => named.iter().map(|&location| location..=location).collect(),
    }
}

pub fn draw(sheet: &Sheet) -> Picture {
    let (mut builder, mut boxes) =
        (DiagramBuilder { sheet, names: plain_names(sheet), closures: vec![] }, Vec::new());
    for frame in &sheet.frames {
        let rows = match &frame.bindings {
            Written::Read(bindings) if bindings.is_empty() => vec![("empty".into(), vec![])],
            Written::Read(bindings) => {
                bindings.iter().map(|binding| builder.row(binding.name.as_ref(), &binding.value)).collect()
            }
            Written::Blank | Written::Given | Written::Unreadable => vec![("?".into(), vec![])],
        };
        let title = shorten(frame.name.as_ref().map_or("?", Span::text));
        let up = frame.parent.as_ref().and_then(|parent| builder.frame_named(parent.text()));
        boxes.push(SketchedBox { kind: NodeKind::Frame, title, rows, up });
    }
    for cell in &sheet.cells {
        let rows = vec![builder.row(None, &cell.value)];
        boxes.push(SketchedBox {
            kind: NodeKind::Cell,
            title: format!("@{}", cell.location),
            rows,
            up: None,
        });
    }
    boxes.append(&mut builder.closures);
    sketch(&boxes)
}

impl DiagramBuilder<'_> {
    fn frame_named(&self, name: &str) -> Option<usize> {
        frames_named(self.sheet, &self.names, name).first().copied()
    }

    /// Its text, and the boxes that it points at.
    fn row(&mut self, name: Option<&Span>, value: &WrittenValue) -> (String, Vec<usize>) {
        let (frames, cells) = (self.sheet.frames.len(), &self.sheet.cells);
        let words = if let Written::Read(Answer::Value(words)) = &value.answer { &words[..] } else { &[] };
        let cells_of = |locations: RangeInclusive<usize>| {
            (0..cells.len()).filter(move |&cell| locations.contains(&cells[cell].location))
        };
        let pointed_at = words.iter().flat_map(|word| locations_in(word)).flat_map(cells_of);
        let mut pointers = Vec::from_iter(pointed_at.map(|cell| frames + cell));
        for closure in &value.closures {
            pointers.push(frames + cells.len() + self.closures.len());
            self.closures.push(self.closure(closure));
        }
        let written = if value.answer == Written::Blank { "?" } else { value.span.text() };
        let text = match (name.map(Span::text), words.len() == 1 && value.closures.len() == 1) {
            (name, true) => name.unwrap_or_default().into(),
            (Some(name), false) => format!("{name} = {written}"),
            (None, false) => written.into(),
        };
        (shorten(&text), pointers)
    }

    /// Of the ways to read a closure, it takes the one that says most.
    fn closure(&self, closure: &WrittenClosure) -> SketchedBox {
        let code = closure.readings.iter().min_by_key(|code| (code.frame.is_none(), code.params.is_none()));
        let params = code.and_then(|code| Some(format!(" ({})", code.params.as_ref()?.join(", "))));
        let body = match code.and_then(|code| code.body.as_ref()) {
            Some(WrittenBody::Whole(body)) => body.clone(),
            Some(WrittenBody::Cut(start, end)) => format!("{start}…{end}"),
            None => "…".into(),
        };
        SketchedBox {
            kind: NodeKind::Closure,
            title: shorten(&if closure.is_thunk {
                "thunk".into()
            } else {
                format!("proc{}", params.unwrap_or_default())
            }),
            rows: vec![(shorten(&body), vec![])],
            up: code.and_then(|code| self.frame_named(code.frame.as_ref()?)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::locations_in;

    #[test]
    fn an_array_points_at_all_its_cells() {
        assert_eq!(locations_in("<array@3@5"), [3..=5]);
        assert_eq!(locations_in("<array@5@3"), [5..=5, 3..=3]);
        assert_eq!(locations_in("<pair@3@5"), [3..=3, 5..=5]);
    }
}
