//! A run as a student would write it down: a row for each binding, test, call, raise and change to the store,
//! in the order in which they happen. A row has an expression, the same with values, and its value.

use super::rows::Working;
use super::words::WorkingWords;
use crate::eval::{Env, Value};
use crate::markup::{Style, Text};
use crate::syntax::{ExprKind, Feature};
use crate::trace::{StepId, Trace};
use crate::view::RunFormatter;

pub fn of_a_value(trace: &Trace) -> Option<Working> {
    working(rows_of(trace)?, trace.outcome.as_ref().ok()?, RunFormatter::of(trace))
}

/// The rows up to the last change to the store, and what they mean for one location.
pub fn of_a_location(trace: &Trace, location: usize) -> Option<Working> {
    let (mut rows, formatter) = (rows_of(trace)?, RunFormatter::of(trace));
    rows.truncate(rows.iter().rposition(|row| row.stores)? + 1);
    let writes = trace.history.writes.iter().filter(|write| write.location == location);
    let contents = Vec::from_iter(writes.map(|write| &write.contents));
    let mut working = working(rows, contents.last()?, formatter)?;
    let history = Text::join(contents.iter().map(|value| formatter.brief(value)), ", then ");
    let end = if contents.len() == 1 { " from the start, and nothing else is stored there." } else { "." };
    working.rows.push((
        String::new(),
        Text::plain(format!("So @{location} holds ")).append(&history).append_plain(end),
    ));
    Some(working)
}

/// There is none if even the start of the first row would give the answer away.
fn working(rows: Vec<WorkingRow>, answer: &Value, formatter: RunFormatter) -> Option<Working> {
    let (first, answer) = (rows.first()?, formatter.brief(answer));
    let tells = |text: &Text| text.runs().any(|(_, run)| run == answer.as_str());
    let start = Text::plain(format!("Start on line {}", first.line));
    let hint = match (tells(&first.text), tells(&first.subject)) {
        (false, _) => start.append_plain(": ").append(&first.text),
        (true, false) => start.append_plain(", with `").append(&first.subject).append_plain("`"),
        (true, true) => return None,
    };
    let rows = rows.into_iter().map(|row| (format!("line {}", row.line), row.text)).collect();
    Some(Working { hint: hint.append_plain("."), rows })
}

struct WorkingRow {
    line: usize,
    /// The expression that it is about, as the program has it.
    subject: Text,
    text: Text,
    stores: bool,
}

fn rows_of(trace: &Trace) -> Option<Vec<WorkingRow>> {
    let mut writer = WorkingWriter { trace, words: WorkingWords::of(trace), rows: vec![] };
    writer.evaluate(trace.step_ids().next()?, ValueUse::default())?;
    Some(writer.rows)
}

/// What a value is for, which its row begins with.
#[derive(Clone, Copy, Default)]
struct ValueUse<'t> {
    /// The name that a `let` binds to it.
    name: Option<&'t str>,
    /// The call whose value it is.
    call: Option<StepId>,
    /// Whether a `begin` drops it, so that it needs no row.
    is_dropped: bool,
}

struct WorkingWriter<'t> {
    trace: &'t Trace,
    words: WorkingWords<'t>,
    rows: Vec<WorkingRow>,
}

/// `a ⇒ b ⇒ c`, without the links that change nothing.
fn chain(links: impl IntoIterator<Item = Text>) -> Text {
    let mut links = Vec::from_iter(links);
    links.dedup_by(|one, other| one.as_str() == other.as_str());
    Text::join(links, " ⇒ ")
}

impl<'t> WorkingWriter<'t> {
    /// Writes the rows of a step, which end with the one for its value.
    fn evaluate(&mut self, id: StepId, value_use: ValueUse<'t>) -> Option<()> {
        let (trace, step) = (self.trace, &self.trace[id]);
        match &step.expr.kind {
            _ if step.thrown_by == Some(id) => return self.raise(id),
            // It never comes to the rest, so only the part that raises needs rows.
            _ if step.thrown_by.is_some() && trace.tail_of(id).is_none() => {
                return self.evaluate(*step.children.last()?, ValueUse::default());
            }
            ExprKind::Try { .. } if trace.tail_of(id).is_none() => {
                return self.evaluate(*step.children.first()?, value_use);
            }
            ExprKind::Try { .. } => self.evaluate(*step.children.first()?, ValueUse::default())?,
            ExprKind::Let { binder, .. } => {
                for (name, rhs) in binder.names().zip(self.words.parts(id)) {
                    if !trace[rhs].is_constant() {
                        self.evaluate(rhs, ValueUse { name: Some(name), ..ValueUse::default() })?;
                    }
                }
            }
            ExprKind::Begin(_) => {
                for part in self.words.parts(id) {
                    self.evaluate(part, ValueUse { is_dropped: true, ..ValueUse::default() })?;
                }
            }
            ExprKind::If { .. } => self.test(*step.children.first()?)?,
            ExprKind::Letrec { .. } => {}
            ExprKind::Call { .. } => return self.call(id, value_use),
            ExprKind::Proc(_) => return Some(()),
            _ if step.expr.assigns() => return self.store(id),
            _ if value_use.is_dropped => return self.prepare(id).map(drop),
            _ => return self.compute(id, value_use),
        }
        self.evaluate(trace.tail_of(id)?, value_use)
    }

    /// Writes the rows that must come before a step's own, and gives the variables that it uses itself.
    fn prepare(&mut self, id: StepId) -> Option<Vec<StepId>> {
        let step = &self.trace[id];
        if let ExprKind::Var(_) = step.expr.kind {
            // Only a variable that holds a thunk has a step inside it.
            step.children.iter().try_for_each(|&operand| self.evaluate(operand, ValueUse::default()))?;
            return Some(vec![id]);
        }
        let mut uses = vec![];
        for part in self.words.parts(id) {
            let (expr, is_operator) = (&self.trace[part].expr, self.words.operator_call(id) == Some(part));
            match expr.kind {
                ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Prim { .. } if !expr.assigns() => {
                    uses.extend(self.prepare(part)?)
                }
                ExprKind::Call { .. } if is_operator => {
                    uses.extend(self.prepare(part)?);
                    self.enter(part, ValueUse::default())?;
                }
                _ => self.evaluate(part, ValueUse::default())?,
            }
        }
        Some(uses)
    }

    fn compute(&mut self, id: StepId, value_use: ValueUse) -> Option<()> {
        let (uses, step) = (self.prepare(id)?, &self.trace[id]);
        let name = value_use
            .name
            .map(|name| Text::styled(Style::Name, name).append_plain(" = "))
            .unwrap_or_default();
        let links =
            [self.words.source(id), self.words.with_values(id, true), self.words.value(step.value.as_ref()?)];
        let mut lead = if value_use.call.is_some() { Text::new() } else { self.words.setting(id) };
        if step.is_constant() && value_use.call.is_none() && value_use.name.is_none() {
            lead.push(Style::Plain, "the value is ");
        }
        let links = value_use.call.map(|call| self.words.with_values(call, false)).into_iter().chain(links);
        let mut text = lead.append(&name).append(&chain(links)).append(&self.words.origins(&uses));
        if let Some(parameter) = self.words.parameter_found_zero(id) {
            text.push_text(&Text::prose(format!(", since `{parameter}` is 0")));
        }
        let is_a_copy = value_use.name.is_some() && value_use.call.is_none() && step.expr.name().is_some();
        if is_a_copy
            && step.value.as_ref()?.as_number().is_some()
            && self.trace.program.language.has(Feature::Assignment)
        {
            text.push(Style::Plain, ", in a new location");
        }
        self.add(id, text);
        Some(())
    }

    fn test(&mut self, id: StepId) -> Option<()> {
        if self.words.tested_parameter(id).is_some() {
            return Some(());
        }
        self.compute(id, ValueUse::default())?;
        let branch = if self.trace[id].value.clone()?.into_truth().ok()? { "then" } else { "else" };
        self.rows.last_mut()?.text.push_text(&Text::prose(format!(", so take `{branch}`")));
        Some(())
    }

    fn call(&mut self, id: StepId, value_use: ValueUse<'t>) -> Option<()> {
        let origins = self.prepare(id).map(|uses| self.words.origins(&uses))?;
        let (source, called) = (self.words.source(id), self.words.with_values(id, false));
        if let Some(caller) = value_use.call {
            let text = chain([self.words.with_values(caller, false), source, called]);
            self.add(id, text.append_plain(", a tail call").append(&origins));
        } else if !origins.is_empty() || self.words.has_a_hard_operand(id) {
            self.add(
                id,
                self.words
                    .setting(id)
                    .append(&chain([source, self.words.with_values(id, true), called]))
                    .append(&origins),
            );
        }
        self.enter(id, value_use)
    }

    fn enter(&mut self, id: StepId, value_use: ValueUse<'t>) -> Option<()> {
        if let Some(sentence) = self.words.passing(id) {
            self.add(id, Text::prose(sentence));
        }
        self.evaluate(self.trace.tail_of(id)?, ValueUse { call: Some(id), ..value_use })
    }

    fn raise(&mut self, id: StepId) -> Option<()> {
        let (uses, trace) = (self.prepare(id)?, self.trace);
        let links =
            [self.words.source(id), self.words.with_values(id, true), self.words.with_values(id, false)];
        let catcher = trace[trace.catcher_of(id)?].expr.span.position();
        let text = self.words.setting(id).append(&chain(links)).append(&self.words.origins(&uses));
        self.add(id, text.append(&Text::prose(format!(", to the `try` at {catcher}"))));
        let waiters = trace
            .thrown_away_by(id)
            .filter_map(|child| RunFormatter::of(trace).waiting_expr(trace, child, 30));
        let thrown = Text::join(waiters, ", ");
        if !thrown.is_empty() {
            self.add(id, Text::plain("that throws away ").append(&thrown));
        }
        Some(())
    }

    fn store(&mut self, id: StepId) -> Option<()> {
        let (mut uses, trace, step) = (self.prepare(id)?, self.trace, &self.trace[id]);
        let (write, rhs) = (&trace.history.writes[*step.writes.last()?], *step.children.last()?);
        let place = if let ExprKind::Set { .. } = step.expr.kind {
            // A location goes by the name that it was made for.
            let is_its_owner = |frame: &&Env| frame.value(0).own_locations().contains(&write.location);
            let owner = trace.frames.ids().skip(1).map(|frame| &trace.frames[frame]).find(is_its_owner)?;
            Text::prose(self.words.binding(owner, 0)?)
        } else {
            Text::styled(Style::Value, format!("@{}", write.location))
        };
        // The place says which binding the target is.
        uses.retain(|&var| trace[var].expr.name() != step.expr.operand(0).and_then(|target| target.name()));
        let stored = chain([self.words.part(rhs, true), self.words.value(&write.contents)]);
        let text = self
            .words
            .setting(id)
            .append(&self.words.source(id))
            .append_plain(" stores ")
            .append(&stored)
            .append_plain(" in ")
            .append(&place);
        self.add(id, text.append(&self.words.origins(&uses)));
        self.rows.last_mut()?.stores = true;
        Some(())
    }

    fn add(&mut self, id: StepId, text: Text) {
        let line = self.trace[id].expr.span.position().line;
        self.rows.push(WorkingRow { line, subject: self.words.source(id), text, stores: false });
    }
}
