//! The `cont` view: the calculation of section 5.1, in which all that waits is written as a continuation.

use std::collections::BTreeMap;

use super::equations::{self, EquationChain, EquationLine, FormulaWriter, apply, around, word};
use crate::eval::threads::{ThreadEvent, ThreadId};
use crate::markup::{RenderOptions, Style, Text, TextBuffer, count, grouped};
use crate::syntax::{Binder, Exp, ExprKind};
use crate::trace::{Event, Step, StepId, Trace};
use crate::view::continuation::{end_of, in_stretches, largest_size, name_of, sizes_at};
use crate::view::drawing::{Formula, quoted};
use crate::view::formatter::ShownFrames;
use crate::view::threads::words::what_it_does;

/// A continuation of more characters than this gets a name when it stands inside another.
const LONGEST_INSIDE: usize = 36;

/// The first `most` lines or so.
pub fn lines(trace: &Trace, options: RenderOptions, most: usize) -> Vec<EquationLine> {
    let mut calculation = Calculation {
        writer: FormulaWriter::new(trace, options),
        chain: EquationChain::new(options),
        frames: ShownFrames::new(&trace.frames),
        inside: BTreeMap::new(),
        new_names: vec![],
        names_given: 0,
    };
    for (thread, event) in trace.events_by_thread() {
        if calculation.chain.lines.len() > most {
            break;
        }
        calculation.tell(thread, event);
    }
    calculation.chain.lines
}

pub fn show(trace: &Trace, out: &mut TextBuffer) {
    let ending = out.draft(|out| {
        if out.height.is_none_or(|height| height >= 20) {
            chart(trace, out);
        }
        out.paragraph(conclusion(trace));
    });
    if !trace.steps.is_empty() {
        out.height = out.height.map(|height| height.saturating_sub(ending.len()));
        equations::show(lines(trace, out.options, usize::MAX), out);
        ending.into_iter().for_each(|line| out.line(line));
    }
}

pub fn conclusion(trace: &Trace) -> String {
    let which = if trace.threads.len() > 1 { "any thread's continuation" } else { "the continuation" };
    let when = if trace.is_cut { " in the recorded steps" } else { "" };
    format!("The largest size that {which} reached{when} is {}.", grouped(largest_size(trace)))
}

/// The size at each stop, as bars. A row stands for one frame, or for several if there are many.
fn chart(trace: &Trace, out: &mut TextBuffer) {
    const MOST_ROWS: usize = 8;
    let largest = largest_size(trace);
    let (per_row, margin) = (largest.div_ceil(MOST_ROWS).max(1), largest.to_string().len().max(4));
    let sizes = in_stretches(&sizes_at(trace, trace.stops()), out.options.width.saturating_sub(margin + 2));
    for least in (1..=largest).step_by(per_row).collect::<Vec<_>>().into_iter().rev() {
        let bars = String::from_iter(sizes.iter().map(|&size| if size >= least { '█' } else { ' ' }));
        out.line(Text::styled(Style::Dim, format!("{least:>margin$} │")).append_styled(Style::Env, bars));
    }
    if largest > 0 {
        let (steps, width) = (format!(" {} ", count(trace.steps.len(), "step")), sizes.len());
        out.fitted(Text::styled(Style::Dim, format!("{:>margin$} └{steps:─^width$}", "size")));
    }
}

struct Calculation<'t> {
    writer: FormulaWriter<'t>,
    chain: EquationChain,
    frames: ShownFrames<'t>,
    /// How the continuation that waits for a child is written inside another: in full, or by its name.
    inside: BTreeMap<StepId, Text>,
    /// The definitions of the names that the next equation is the first to use.
    new_names: Vec<Text>,
    names_given: usize,
}

impl Calculation<'_> {
    fn tell(&mut self, thread: ThreadId, event: &Event) {
        let FormulaWriter { trace, formatter, max_chars } = self.writer;
        match *event {
            Event::Begin(id) => {
                let (step, new_frames) = (&trace[id], self.frames.needed_for(trace[id].frame));
                let cont = self.continuation(step.awaited_as, thread);
                // As one word, an expression and its environment stay on one line.
                let expr = quoted(&formatter.expr(step, max_chars))
                    .append_plain(" ")
                    .append(&formatter.frame(step.frame));
                self.equate("value-of/k", [Formula::Word(expr), cont]);
                self.chain
                    .name(&Vec::from_iter(new_frames.into_iter().map(|frame| formatter.definition(frame))));
            }
            Event::End(id) if let (None, Some(value)) = (trace.tail_of(id), &trace[id].value) => {
                let cont = self.continuation(trace[id].awaited_as, thread);
                self.equate("apply-cont", [cont, self.writer.value(value)]);
            }
            // The search for a handler passes each continuation that is thrown away, and stops at the `try`'s.
            Event::Raise(id) if let Some(value) = trace.raised_by(id) => {
                let thrown = trace.catcher_of(id).map_or(usize::MAX, |_| trace.thrown_away_by(id).count());
                for child in trace.awaited(id).map(Some).chain([None]).take(thrown.saturating_add(1)) {
                    let cont = self.continuation(child, thread);
                    self.equate("apply-handler", [self.writer.value(value), cont]);
                }
            }
            Event::Write(index) => self.chain.remark(formatter.write(&trace.history.writes[index])),
            Event::Print(ref line) => self.chain.remark(
                Text::styled(Style::Dim, "prints ")
                    .append(&Text::styled(Style::Value, line).shortened(max_chars, Style::Value)),
            ),
            Event::Thread(event, _) if trace.threads.len() > 1 => {
                self.chain.remark(Text::styled(Style::Heading, format!("{thread} {}", what_it_does(event))));
                if let ThreadEvent::Runs(_) = event {
                    self.chain.start_anew();
                }
            }
            _ => {}
        }
    }

    fn equate<const N: usize>(&mut self, function: &str, arguments: [Formula; N]) {
        self.chain.equate(&apply(function, arguments));
        self.chain.name(&std::mem::take(&mut self.new_names));
    }

    /// The continuation that waits for a child, or else the end of a thread. Its first frame is in full.
    fn continuation(&mut self, child: Option<StepId>, thread: ThreadId) -> Formula {
        let trace = self.writer.trace;
        let Some((child, waiter)) = child.and_then(|child| Some((child, &trace[trace[child].parent?])))
        else {
            return Formula::Word(
                Text::plain("#(").append_styled(Style::Keyword, end_of(thread)).append_plain(")"),
            );
        };
        let saved = match waiter.awaited_as {
            Some(outer) => Formula::Word(self.written_inside(outer)),
            None => self.continuation(None, thread),
        };
        let open = Text::plain("#(").append_styled(Style::Keyword, name_of(trace, child)).append_plain(" ");
        Formula::group(open, self.fields(waiter, &trace[child]).into_iter().chain([saved]), Text::plain(")"))
    }

    /// The one that it saved has been written before, so this does not recurse far.
    fn written_inside(&mut self, child: StepId) -> Text {
        if let Some(known) = self.inside.get(&child) {
            return known.clone();
        }
        let whole = self.continuation(Some(child), self.writer.trace[child].thread);
        let text = whole.on_one_line(LONGEST_INSIDE).unwrap_or_else(|| {
            self.names_given += 1;
            let name = Text::styled(Style::Frame, format!("κ{}", self.names_given));
            self.new_names.push(
                name.clone().append_plain(" = ").append(&whole.on_one_line(usize::MAX).unwrap_or_default()),
            );
            name
        });
        self.inside.insert(child, text.clone());
        text
    }

    /// What a continuation holds beside the one that it saved, in the book's order.
    fn fields(&self, waiter: &Step, child: &Step) -> Vec<Formula> {
        let (FormulaWriter { trace, formatter, max_chars }, done) = (&self.writer, child.slot);
        let quoted =
            |part: &Exp, binders| Formula::Quoted(formatter.part(waiter, part, binders, max_chars / 2));
        let names = |binder: &Binder| {
            let name = |position| Formula::Word(formatter.name(binder.name(position), ""));
            around(0, if formatter.has_names() { binder.decls.len() } else { 0 }, name)
        };
        // The values of the operands before the child, and the text of those after it.
        let others = |total: usize| {
            around(done, total - 1, |index| match trace.operand(waiter, index).filter(|_| index < done) {
                Some(value) => Formula::Word(formatter.brief(value)),
                None => waiter.expr.operand(index + 1).map_or_else(|| word("…"), |rand| quoted(rand, 0)),
            })
        };
        let env = || vec![self.writer.frame(child.frame)];
        let more = |is_more: bool| Vec::from_iter(is_more.then(|| word("…")));
        let evaluation = waiter.expr.evaluation();
        let groups = match &waiter.expr.kind {
            // These three hold a list of parts, of which only the next is shown.
            ExprKind::LetStar { bindings, body } => {
                vec![names(&bindings[done].0), more(done + 1 < bindings.len()), vec![quoted(body, 1)], env()]
            }
            ExprKind::Cond { clauses } => {
                vec![vec![quoted(&clauses[done].1, 0)], more(done + 1 < clauses.len()), env()]
            }
            ExprKind::Begin(parts) => {
                vec![vec![quoted(&parts[done + 1], 0)], more(done + 2 < parts.len()), env()]
            }
            // It holds the location of its thunk, which is to be written.
            ExprKind::Var(_) => {
                vec![Vec::from_iter(
                    trace.operand(waiter, 0).map(|location| Formula::Word(formatter.brief(location))),
                )]
            }
            // Any other holds the names of its frame, its other operands, its tails, and an environment
            // if some part is still to be evaluated.
            _ => {
                let (binder, slots) = (evaluation.frame_binder(), evaluation.slot_count());
                let tails =
                    Vec::from_iter(evaluation.tails().map(|tail| quoted(tail, binder.is_some().into())));
                let env = if done + 1 < slots || !tails.is_empty() { env() } else { vec![] };
                vec![binder.map(|binder| names(binder)).unwrap_or_default(), others(slots), tails, env]
            }
        };
        groups.into_iter().flatten().collect()
    }
}
