//! The `steps` view: each call of `value-of` beside its environment.

use crate::markup::{Look, Page, Style, Text};
use crate::syntax::{Exp, Kind};
use crate::trace::{Event, FrameId, StepId, Trace};
use crate::view::drawing::bars;
use crate::view::speller::{Introductions, Speller};

#[derive(Default)]
pub struct Row {
    /// A row that only hands a value back, or spells out a frame, is not a step.
    pub step: Option<StepId>,
    depth: usize,
    expr: Text,
    value: Option<Text>,
    pub env: Text,
    /// Whether `env` spells out a frame, and so must not be cut.
    defines: bool,
}

impl Row {
    /// The indented expression and its value. If they are too wide, the expression gives way first.
    pub fn left(&self, look: Look, width: usize) -> Text {
        let indent = look.spell(bars(self.depth, (look.width / 8).max(2)));
        let room = width.saturating_sub(indent.width());
        let arrow = if self.expr.is_empty() { "⇒ " } else { " ⇒ " };
        let result =
            self.value.as_ref().map(|value| Text::styled(Style::Dim, arrow).and(value)).unwrap_or_default();
        let result = look.fit(result, room.saturating_sub(self.expr.width().min(room / 3)));
        indent.and(&look.fit(self.expr.clone(), room.saturating_sub(result.width()))).and(&result)
    }
}

/// The first `most` rows or so, with expressions of up to `room` characters.
pub fn rows(trace: &Trace, room: usize, most: usize) -> Vec<Row> {
    let speller = Speller::of(trace);
    let mut introductions = Introductions::new(&trace.frames);
    let mut rows = Vec::new();
    for event in &trace.events {
        match *event {
            _ if rows.len() > most => break,
            Event::Begin(id) if !trace[id].is_constant() || trace[id].is_tail => {
                let mut new = introductions.needed_for(trace[id].frame);
                let own = new.pop();
                let depth = trace[id].depth;
                rows.extend(new.into_iter().map(|frame| Row {
                    depth,
                    env: speller.definition(frame),
                    defines: true,
                    ..Row::default()
                }));
                rows.push(step_row(trace, id, own, room));
            }
            // A primitive whose operands took many rows gets one more, to show what it does with them.
            Event::End(id)
                if matches!(trace[id].expr.kind, Kind::Prim { .. }) && !is_one_move(&trace[id].expr) =>
            {
                let step = &trace[id];
                rows.push(Row {
                    depth: step.depth,
                    expr: speller.filled(trace, step, room),
                    value: step.value.as_ref().map(|value| speller.brief(value)),
                    env: Text::styled(Style::Dim, "back in ").and(&speller.frame(step.frame)),
                    ..Row::default()
                });
            }
            _ => {}
        }
    }
    rows
}

/// Whether a reader can see an expression's value at a glance, so that its own row may show it.
fn is_one_move(expr: &Exp) -> bool {
    fn is_within(expr: &Exp, levels: usize) -> bool {
        match &expr.kind {
            Kind::Const(_) | Kind::Var(_) | Kind::Proc(_) => true,
            Kind::Prim { rands, .. } => levels > 0 && rands.iter().all(|rand| is_within(rand, levels - 1)),
            _ => false,
        }
    }
    is_within(expr, 6)
}

fn step_row(trace: &Trace, id: StepId, new_frame: Option<FrameId>, room: usize) -> Row {
    let (speller, step) = (Speller::of(trace), &trace[id]);
    let mut env = new_frame.map_or_else(|| speller.frame(step.frame), |frame| speller.definition(frame));
    if let Some(frame) = trace.found_in(id).filter(|&frame| frame != step.frame) {
        env = env.with(Style::Dim, ", found in ").and(&speller.frame(frame));
    }
    let value = step.value.as_ref().filter(|_| is_one_move(&step.expr)).map(|value| speller.brief(value));
    // A constant is left out, but one in tail position is the value that something was waiting for.
    let (number, expr) =
        if step.is_constant() { (None, Text::new()) } else { (Some(id), speller.expr(step, room)) };
    Row { step: number, depth: step.depth, expr, value, env, defines: new_frame.is_some() }
}

pub fn show(trace: &Trace, page: &mut Page) {
    const GAP: usize = 2;
    let look = page.look;
    let mut rows = rows(trace, look.width, page.rows());
    rows.iter_mut().for_each(|row| row.env = look.spell(std::mem::take(&mut row.env)));
    let digits = rows.iter().filter_map(|row| row.step).max().map_or(0, |last| last.to_string().len()).max(2);
    let room = look.width.saturating_sub(digits + 2 * GAP);
    let widest_env =
        rows.iter().map(|row| row.env.width()).filter(|&width| width <= room * 9 / 20).max().unwrap_or(0);
    let widest_left = rows.iter().map(|row| row.left(look, room).width()).max().unwrap_or(0);
    let column = widest_left.min(room - widest_env);
    for row in &rows {
        let number = row.step.map(|step| step.to_string()).unwrap_or_default();
        let line = |width: usize| {
            Text::styled(Style::Dim, format!("{number:>digits$}"))
                .padded(digits + GAP)
                .and(&row.left(look, width).padded(width + GAP))
        };
        let beside = room.saturating_sub(row.env.width());
        if beside >= column || !row.defines {
            page.fitted(line(column).and(&row.env));
        } else if beside >= row.left(look, room).width().min(room / 3).max(1) {
            page.line(line(beside).and(&row.env));
        } else {
            if row.step.is_some() || row.value.is_some() {
                page.line(line(room));
            }
            page.hanging(Text::new().padded(digits + 2 * GAP), row.env.clone());
        }
    }
}
