//! The `steps` view: each call of `value-of` beside its environment.

use std::collections::BTreeMap;

use crate::eval::threads::{Pause, ThreadEvent, ThreadId};
use crate::markup::{Style, Text, TextBuffer};
use crate::syntax::ExprKind;
use crate::trace::{Event, FrameId, Step, StepId, Trace, Write};
use crate::view::drawing::{Columns, StepRow};
use crate::view::formatter::{RunFormatter, ShownFrames};
use crate::view::threads::words::what_it_does;

/// What a row is about. It is spelt out only if it is shown.
#[derive(Clone, Copy)]
pub enum PlannedRow {
    /// A frame that is new to the reader, at the depth of the step that needs it.
    Frame(FrameId, usize),
    /// With its own frame, if that is new.
    Step(StepId, Option<FrameId>),
    /// A primitive whose operands took many rows gets one more, to show what it does with them.
    Application(StepId),
    Raise(StepId),
    /// A `raise` throws away the evaluation that waits for this child.
    Thrown(StepId),
    /// The thread that pauses and why, and the one that runs next. The first and the last lack one of those.
    Switch(Option<(ThreadId, Pause)>, Option<ThreadId>),
}

pub fn plans(trace: &Trace) -> Vec<PlannedRow> {
    let mut shown_frames = ShownFrames::new(&trace.frames);
    let has_turns = trace.threads.len() > 1;
    let mut plans = Vec::from_iter(has_turns.then_some(PlannedRow::Switch(None, Some(ThreadId::MAIN))));
    for (thread, event) in trace.events_by_thread() {
        match *event {
            Event::Begin(id) if !trace[id].is_constant() || trace[id].is_tail => {
                let mut new = shown_frames.needed_for(trace[id].frame);
                let own = new.pop();
                plans.extend(new.into_iter().map(|frame| PlannedRow::Frame(frame, trace[id].depth)));
                plans.push(PlannedRow::Step(id, own));
            }
            Event::End(id) if has_last_move(&trace[id]) && !is_one_move(trace, id) => {
                plans.push(PlannedRow::Application(id))
            }
            Event::Raise(id) => {
                plans.push(PlannedRow::Raise(id));
                plans.extend(trace.thrown_away_by(id).map(PlannedRow::Thrown));
            }
            Event::Thread(ThreadEvent::Pauses(pause), _) if has_turns || pause != Pause::Ends => {
                plans.push(PlannedRow::Switch(Some((thread, pause)), None))
            }
            Event::Thread(ThreadEvent::Runs(_), _)
                if let Some(PlannedRow::Switch(_, next)) = plans.last_mut() =>
            {
                *next = Some(thread)
            }
            _ => {}
        }
    }
    plans
}

impl PlannedRow {
    /// The row, with an expression of up to `max_chars` characters.
    pub fn row(self, trace: &Trace, max_chars: usize) -> StepRow {
        let formatter = RunFormatter::of(trace);
        match self {
            Self::Frame(frame, depth) => {
                StepRow { depth, env: definition(trace, frame), defines: true, ..StepRow::default() }
            }
            Self::Step(id, new_frame) => step_row(trace, id, new_frame, max_chars),
            Self::Application(id) => StepRow {
                defines: has_effects(trace, id),
                depth: trace[id].depth,
                expr: formatter.filled(trace, &trace[id], max_chars),
                value: trace[id].value.as_ref().map(|value| formatter.brief(value)),
                env: Text::styled(Style::Dim, "back in ")
                    .append(&formatter.frame(trace[id].frame))
                    .append(&effects(trace, id)),
                ..StepRow::default()
            },
            Self::Raise(id) => {
                let value = trace.raised_by(id).map(|value| formatter.brief(value)).unwrap_or_default();
                let catcher = trace.catcher_of(id).map(|catcher| format!("to the try of step {catcher}"));
                let env = Text::styled(Style::Bad, catcher.as_deref().unwrap_or("no try is waiting"));
                let expr = Text::styled(Style::Bad, "raises ").append(&value);
                StepRow { depth: trace[id].depth, expr, env, defines: true, ..StepRow::default() }
            }
            Self::Thrown(child) => StepRow {
                depth: trace[child].depth - 1,
                expr: formatter.waiting_expr(trace, child, max_chars).unwrap_or_default(),
                env: Text::styled(Style::Bad, "thrown away")
                    .append_styled(Style::Dim, ", in ")
                    .append(&formatter.frame(trace[child].frame)),
                defines: true,
                ..StepRow::default()
            },
            Self::Switch(paused, next) => {
                let why = paused
                    .map(|(thread, pause)| format!("{thread} {}", what_it_does(ThreadEvent::Pauses(pause))));
                let who = next.map_or("no thread is ready".into(), |thread| format!("{thread} runs"));
                let (expr, env) = (Text::styled(Style::Heading, who), Text::plain(why.unwrap_or_default()));
                StepRow { expr, env, defines: true, ..StepRow::default() }
            }
        }
    }
}

/// Whether a step does something after its parts have their values.
fn has_last_move(step: &Step) -> bool {
    step.expr.evaluation().computes()
        || (matches!(step.expr.kind, ExprKind::Var(_)) && !step.writes.is_empty())
}

/// Whether a reader can see a step's value at a glance, so that its own row may show it. Writes
/// must show in their order, so none may be made inside it.
fn is_one_move(trace: &Trace, id: StepId) -> bool {
    fn is_within(trace: &Trace, step: &Step, levels: usize) -> bool {
        let is_plain =
            |&child: &StepId| !has_effects(trace, child) && is_within(trace, &trace[child], levels - 1);
        step.is_leaf()
            || (step.expr.evaluation().computes() && levels > 0 && step.children.iter().all(is_plain))
    }
    is_within(trace, &trace[id], 6) && !(trace.has_threads() && trace.is_interrupted(id))
}

fn after_commas<'t>(trace: &Trace, writes: impl Iterator<Item = &'t Write>) -> Text {
    writes.fold(Text::new(), |text, write| {
        text.append_plain(", ").append(&RunFormatter::of(trace).write(write))
    })
}

/// A frame, and the locations that were made for it.
fn definition(trace: &Trace, frame: FrameId) -> Text {
    let binder = trace.maker_of(frame);
    let made = trace.frames[frame]
        .values()
        .filter_map(|value| value.own_locations().next())
        .filter_map(|location| trace.history.allocation_of(location));
    let mut writes = Vec::from_iter(made.filter(|write| Some(write.step) == binder));
    writes.sort_by_key(|write| write.location);
    RunFormatter::of(trace).definition(frame).append(&after_commas(trace, writes.into_iter()))
}

fn has_effects(trace: &Trace, id: StepId) -> bool {
    !trace[id].writes.is_empty() || trace.thread_readied_by(id).is_some()
}

/// What a step itself does to the store, and to other threads.
fn effects(trace: &Trace, id: StepId) -> Text {
    let step = &trace[id];
    let writes = after_commas(trace, step.writes.iter().map(|&index| &trace.history.writes[index]));
    let readied = trace.thread_readied_by(id).map(|thread| format!(", {thread} is ready"));
    writes.append_plain(readied.unwrap_or_default()).append_styled(
        Style::Bad,
        if step.is_set_without_effect() { ": a letrec's name, so this does not last" } else { "" },
    )
}

fn step_row(trace: &Trace, id: StepId, new_frame: Option<FrameId>, max_chars: usize) -> StepRow {
    let (formatter, step) = (RunFormatter::of(trace), &trace[id]);
    let mut env = new_frame.map_or_else(|| formatter.frame(step.frame), |frame| definition(trace, frame));
    if let Some(frame) = trace.found_in(id).filter(|&frame| frame != step.frame) {
        env = env.append_styled(Style::Dim, ", found in ").append(&formatter.frame(frame));
    }
    let is_whole = is_one_move(trace, id);
    if is_whole {
        env.push_text(&effects(trace, id));
    }
    let value = step.value.as_ref().filter(|_| is_whole).map(|value| formatter.brief(value));
    // A constant is left out, but one in tail position is the value that something was waiting for.
    let (number, expr) = if step.is_constant() {
        (None, Text::new())
    } else {
        (Some(id.number()), formatter.expr(step, max_chars))
    };
    StepRow {
        step: number,
        depth: step.depth,
        expr,
        value,
        env,
        defines: new_frame.is_some() || (is_whole && has_effects(trace, id)),
    }
}

pub fn show(trace: &Trace, out: &mut TextBuffer) {
    let (options, plans) = (out.options, plans(trace));
    // No more than a screen of rows from each end can be shown.
    let reach = out.height.unwrap_or(usize::MAX).max(2);
    let near = (0..plans.len()).filter(|&index| index < reach || plans.len() - index <= reach);
    let rows: BTreeMap<usize, StepRow> =
        near.map(|index| (index, plans[index].row(trace, options.width))).collect();
    let columns = Columns::for_rows(rows.values(), options);
    out.excerpt(plans.len(), |index| columns.lines(&rows[&index]));
}
