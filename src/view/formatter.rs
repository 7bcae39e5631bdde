//! How every view of a run writes expressions, values and environments.

use std::ops::Range;

use crate::eval::{Closure, Procedure, Resolution, Value};
use crate::markup::{Style, Text, count, shortened};
use crate::syntax::{BinderForm, Exp, Language, Name, Naming, Notation, Printer};
use crate::trace::{FrameId, Frames, Step, StepId, Trace, Write};

#[derive(Clone, Copy)]
pub struct RunFormatter<'t> {
    pub frames: &'t Frames,
    pub notation: Notation,
    /// Under dynamic scope, what a closure saved plays no part and is not shown.
    pub dynamic: bool,
}

/// The characters that a value may take inside an environment.
pub const MAX_VALUE_CHARS: usize = 32;
/// No real name is this long. One of a megabyte, written at every step, would fill the memory.
pub const MAX_NAME_CHARS: usize = 1000;

impl<'t> RunFormatter<'t> {
    pub fn new(frames: &'t Frames, language: Language, resolution: Resolution) -> Self {
        Self { frames, notation: Notation::of(language), dynamic: resolution == Resolution::Dynamic }
    }

    pub fn of(trace: &'t Trace) -> Self {
        Self::new(&trace.frames, trace.program.language, trace.options.resolution)
    }

    pub fn printer(&self, max_chars: usize) -> Printer<'static> {
        Printer::new(self.notation, max_chars)
    }

    pub fn expr(&self, step: &Step, max_chars: usize) -> Text {
        self.part(step, &step.expr, 0, max_chars)
    }

    /// A part of a step's expression that stands under some of its binders.
    pub fn part(&self, step: &Step, part: &Exp, binders: u32, max_chars: usize) -> Text {
        step.env.print(self.printer(max_chars).under(binders), |printer| printer.print(part))
    }

    /// A step's expression, with the values of its children in the place of the parts they came from.
    pub fn filled(&self, trace: &Trace, step: &Step, max_chars: usize) -> Text {
        let stand_in = |_, part: &Exp| {
            let child = step.children.iter().find(|&&child| Exp::ptr_eq(&trace[child].expr, part))?;
            Some(self.brief(trace[*child].value.as_ref()?))
        };
        step.env.print(self.printer(max_chars), |printer| printer.with_stand_ins(&stand_in).print(&step.expr))
    }

    /// The evaluation that waits for a child, with a box in the child's place: `-(□, y)`.
    pub fn waiting_expr(&self, trace: &Trace, child: StepId, max_chars: usize) -> Option<Text> {
        Some(trace.pending(child, max_chars / 2)?.print(self.printer(max_chars), |value| self.brief(value)))
    }

    /// A value in the middle of a run, where the sign of a zero still matters.
    pub fn value(&self, value: &Value, max_chars: usize) -> Text {
        match value {
            Value::Real(real) if real.get() == 0.0 => Text::styled(Style::Value, real.get().to_string()),
            _ => self.result(value, max_chars),
        }
    }

    /// A value as it prints, but with each closure as `<proc (z) in ρ1>`.
    pub fn result(&self, value: &Value, max_chars: usize) -> Text {
        let saving = |start: String, frame: FrameId| {
            Text::styled(Style::Value, format!("<{start}in "))
                .append_styled(Style::Saved(frame.number()), frame.to_string())
                .append_styled(Style::Value, ">")
        };
        if let Value::Thunk(thunk) = value
            && let Some(frame) = self.frames.id_of(&thunk.saved_env)
        {
            return saving(
                format!("thunk {} ", self.printer(max_chars).print(&thunk.lambda().body).as_str()),
                frame,
            );
        }
        value.show_with(max_chars, &|closure, is_thunk| {
            let params =
                if self.has_names() { closure.lambda().show_params(max_chars) } else { String::new() };
            match self.dynamic {
                _ if is_thunk => None,
                true => Some(Text::styled(Style::Value, format!("<proc {}>", params.trim_end()))),
                false => Some(saving(format!("proc {params}"), self.saved_frame(closure)?)),
            }
        })
    }

    pub fn brief(&self, value: &Value) -> Text {
        self.value(value, MAX_VALUE_CHARS)
    }

    pub fn saved_frame(&self, closure: &Closure) -> Option<FrameId> {
        self.frames.id_of(&closure.saved_env).filter(|_| !self.dynamic)
    }

    /// `@3=7`, with `between` in the place of the `=`.
    pub fn cell(&self, location: usize, between: &str, contents: &Value) -> Text {
        self.cells(location..location + 1, between, contents)
    }

    /// The same for locations in a row that hold the same: `@3..@5=7`.
    pub fn cells(&self, locations: Range<usize>, between: &str, contents: &Value) -> Text {
        Self::locations(locations).append_plain(between).append(&self.brief(contents))
    }

    pub fn locations(Range { start, end }: Range<usize>) -> Text {
        let last = end - 1;
        Text::styled(
            Style::Value,
            if start == last { format!("@{start}") } else { format!("@{start}..@{last}") },
        )
    }

    /// `new @3 = 7` or `@3 ← 7`
    pub fn write(&self, write: &Write) -> Text {
        let (lead, between) = if write.is_new { ("new ", " = ") } else { ("", " ← ") };
        Text::styled(Style::Dim, lead).append(&self.cells(write.locations(), between, &write.contents))
    }

    /// The frames that the closures in a value saved.
    pub fn saved_frames(&self, value: &Value) -> Vec<FrameId> {
        if let Value::Thunk(thunk) = value {
            return Vec::from_iter(self.frames.id_of(&thunk.saved_env));
        }
        let mut saved: Vec<_> =
            value.procedures().into_iter().filter_map(|closure| self.saved_frame(closure)).collect();
        saved.dedup();
        saved
    }

    pub fn has_names(&self) -> bool {
        self.notation.naming == Naming::Names
    }

    /// A name and what follows it, such as `x=`; or nothing, where frames have no names.
    pub fn name(&self, name: Option<&Name>, then: &str) -> Text {
        name.filter(|_| self.has_names())
            .map(|name| Text::styled(Style::Name, shortened(name, MAX_NAME_CHARS)).append_plain(then))
            .unwrap_or_default()
    }

    /// Each binding of a frame, with `between` from its name to its value.
    pub fn bindings(&self, id: FrameId, between: &str) -> impl Iterator<Item = Text> {
        self.frames[id]
            .bindings()
            .map(move |(name, value)| self.name(name, between).append(&self.brief(&value)))
    }

    pub fn frame(&self, id: FrameId) -> Text {
        Text::styled(Style::Frame, id.to_string())
    }

    /// `[x=5]ρ0`
    pub fn extension(&self, id: FrameId) -> Text {
        let parent = self.frames.parent(id).map(|parent| self.frame(parent)).unwrap_or_default();
        Text::plain("[").append(&Text::join(self.bindings(id, "="), ", ")).append_plain("]").append(&parent)
    }

    /// `ρ1 = [x=5]ρ0`
    pub fn definition(&self, id: FrameId) -> Text {
        self.frame(id).append_plain(" = ").append(&self.extension(id))
    }

    /// The frames that a frame's definition names: its parent, and those that its closures saved.
    pub fn named_by(&self, id: FrameId) -> impl Iterator<Item = FrameId> {
        self.frames[id].values().flat_map(|value| self.saved_frames(&value)).chain(self.frames.parent(id))
    }

    /// The frames that the closures in some text name.
    pub fn named_in(&self, text: &Text) -> Vec<FrameId> {
        let saved =
            |(style, _)| if let Style::Saved(number) = style { self.frames.numbered(number) } else { None };
        text.runs().filter_map(saved).collect()
    }

    /// What made a frame.
    pub fn origin(&self, id: FrameId) -> String {
        let binder = self.frames[id].binder();
        match (binder.form, self.frames.callee(id).filter(|_| self.has_names())) {
            (BinderForm::Initial, _) => "start".into(),
            (BinderForm::Params, Some(name)) => format!("call of {}", shortened(name, 30)),
            (BinderForm::Params, None) => "call".into(),
            (form, _) => form.keyword().text().into(),
        }
    }
}

/// Tells a view which frames it has yet to spell out: each is spelt once, and named afterwards.
pub struct ShownFrames<'t> {
    frames: &'t Frames,
    made: Vec<bool>,
}

impl<'t> ShownFrames<'t> {
    pub fn new(frames: &'t Frames) -> Self {
        Self { frames, made: vec![false; frames.count()] }
    }

    /// The frames of an environment that are new to the reader, oldest first. Of those kept from
    /// earlier entries, which were spelt out then, only the newest few are repeated.
    pub fn needed_for(&mut self, id: FrameId) -> Vec<FrameId> {
        let mut kept_repeated = 0;
        let is_new = |id: &FrameId| {
            kept_repeated += usize::from(self.frames.first_step(*id).is_none());
            !self.made[id.number()] && kept_repeated <= 3
        };
        let mut new: Vec<FrameId> = self.frames.chain(id).take_while(is_new).collect();
        new.reverse();
        new.iter().for_each(|id| self.made[id.number()] = true);
        new
    }
}

pub fn cut_notice(trace: &Trace) -> String {
    format!(
        "The record ends after {} (the limit max-trace); the run went on.",
        count(trace.steps.len(), "step")
    )
}
