//! How the rows of a working write the expressions and the bindings of a run.

use super::rows::the_binder;
use crate::eval::{Env, Value};
use crate::markup::{Style, Text, listed};
use crate::scope::{Analysis, analyse};
use crate::syntax::{Exp, ExprKind, Number, Passing, Primitive};
use crate::trace::{StepId, Trace};
use crate::view::RunFormatter;

/// No question has an expression this long.
const MAX_CHARS: usize = 200;

pub struct WorkingWords<'t> {
    trace: &'t Trace,
    formatter: RunFormatter<'t>,
    analysis: Analysis,
}

fn is_arithmetic(expr: &Exp) -> bool {
    matches!(expr.kind, ExprKind::Prim { op, .. } if !op.uses_store())
}

/// The shape of a run.
impl<'t> WorkingWords<'t> {
    pub fn of(trace: &'t Trace) -> Self {
        Self { trace, formatter: RunFormatter::of(trace), analysis: analyse(&trace.program.root) }
    }

    /// The steps whose values a step waits for.
    pub fn parts(&self, id: StepId) -> impl Iterator<Item = StepId> + use<'t> {
        let trace = self.trace;
        trace[id].children.iter().copied().filter(move |&child| !trace[child].is_tail)
    }

    /// The `(f 1)` of `((f 1) 2)`.
    pub fn operator_call(&self, id: StepId) -> Option<StepId> {
        let is_a_call = |id: &StepId| matches!(self.trace[*id].expr.kind, ExprKind::Call { .. });
        self.parts(id).next().filter(|operator| is_a_call(&id) && is_a_call(operator))
    }

    /// The call whose body a step is part of, or the variable whose thunk it is part of.
    fn host(&self, id: StepId) -> Option<StepId> {
        let (step, parent) = (&self.trace[id], self.trace[id].parent?);
        match self.trace[parent].expr.kind {
            ExprKind::Call { .. } if step.is_tail => Some(parent),
            ExprKind::Var(_) => Some(parent),
            _ => self.host(parent),
        }
    }

    /// Whether a step is a variable that the call around it has bound, as `((f 1) 2)` binds two.
    fn is_own_parameter(&self, var: StepId) -> bool {
        let binding_call = self.trace.found_in(var).and_then(|frame| self.trace.call_of(frame));
        let mut calls = std::iter::successors(self.host(var), |&call| self.operator_call(call));
        calls.any(|call| Some(call) == binding_call)
    }

    /// The `n` of a test `zero?(n)`, if the call shows its value. Such a test needs no row.
    pub fn tested_parameter(&self, test: StepId) -> Option<&'t str> {
        let (step, var) = (&self.trace[test], self.parts(test).next()?);
        let is_plain = matches!(step.expr.kind, ExprKind::Prim { op: Primitive::IsZero, .. });
        (is_plain && self.is_own_parameter(var)).then(|| self.trace[var].expr.span.text())
    }

    /// That parameter, if a step is the `then` branch of its test.
    pub fn parameter_found_zero(&self, id: StepId) -> Option<&'t str> {
        let parent = &self.trace[self.trace[id].parent?];
        let is_then =
            matches!(&parent.expr.kind, ExprKind::If { then, .. } if Exp::ptr_eq(then, &self.trace[id].expr));
        self.tested_parameter(*parent.children.first().filter(|_| is_then)?)
    }

    /// Whether a call has an operand that takes more arithmetic than counting down.
    pub fn has_a_hard_operand(&self, call: StepId) -> bool {
        let is_hard = |part: StepId| {
            let expr = &self.trace[part].expr;
            is_arithmetic(expr)
                && !expr.operand(1).is_some_and(|by| matches!(by.kind, ExprKind::Const(Number::Int(1))))
        };
        self.parts(call).any(is_hard)
            || self.operator_call(call).is_some_and(|inner| self.has_a_hard_operand(inner))
    }
}

/// Expressions.
impl WorkingWords<'_> {
    pub fn value(&self, value: &Value) -> Text {
        self.formatter.brief(value)
    }

    pub fn source(&self, id: StepId) -> Text {
        self.formatter.printer(MAX_CHARS).print(&self.trace[id].expr)
    }

    /// A step's expression with values for its parts. If it `shows_arithmetic`, `-(a, 2)` becomes
    /// `-(5, 2)`, and not 3.
    pub fn with_values(&self, id: StepId, shows_arithmetic: bool) -> Text {
        let stand_in =
            |_, part: &Exp| match self.parts(id).find(|&child| Exp::ptr_eq(&self.trace[child].expr, part)) {
                Some(child) => Some(self.part(child, shows_arithmetic)),
                // An operand that waits as a thunk has no value yet.
                None if matches!(part.kind, ExprKind::Var(_) | ExprKind::Const(_)) => None,
                None => Some(Text::styled(Style::Dim, "…")),
            };
        self.formatter.printer(MAX_CHARS).with_stand_ins(&stand_in).print(&self.trace[id].expr)
    }

    /// What stands for a part. A procedure is known by its name, or by the call that made it.
    pub fn part(&self, id: StepId, shows_arithmetic: bool) -> Text {
        let step = &self.trace[id];
        match &step.value {
            Some(Value::Proc(_)) | None => self.with_values(id, shows_arithmetic),
            Some(_) if shows_arithmetic && is_arithmetic(&step.expr) => self.with_values(id, true),
            Some(value) => self.value(value),
        }
    }

    /// What a row starts with, if its step is inside a call or a thunk.
    pub fn setting(&self, id: StepId) -> Text {
        let Some(host) = self.host(id) else { return Text::new() };
        match self.trace[host].expr.name() {
            Some(parameter) => Text::prose(format!("for `{parameter}`: ")),
            None => Text::plain("in ").append(&self.with_values(host, false)).append_plain(": "),
        }
    }
}

/// Bindings.
impl WorkingWords<'_> {
    /// "the `a` of line 2", or for a parameter "the `a` of `(make 5)`".
    pub fn binding(&self, frame: &Env, position: usize) -> Option<String> {
        let binder = frame.binder().decls[position].span.as_ref()?;
        Some(match self.trace.call_of(self.trace.frames.id_of(frame)?) {
            Some(call) => format!("the `{}` of `{}`", binder.text(), self.with_values(call, false).as_str()),
            None => the_binder(binder, &self.analysis),
        })
    }

    /// How a call passes its operand, where that matters.
    pub fn passing(&self, call: StepId) -> Option<String> {
        let (trace, step) = (self.trace, &self.trace[call]);
        let (way, frame) = (trace.program.language.passing()?, &trace[trace.tail_of(call)?].env);
        let (name, operand) = (frame.binder().name(0)?, step.expr.operand(1)?);
        if let Some((owner, position)) = step.passed.first().and_then(|passed| passed.found.as_ref()) {
            return Some(format!("`{name}` shares the location of {}", self.binding(owner, *position)?));
        }
        let is_used = trace.steps.iter().any(|step| step.found.as_ref().is_some_and(|(own, _)| own == frame));
        let locations = frame.value(0).own_locations();
        let is_assigned =
            trace.history.writes.iter().any(|write| !write.is_new && locations.contains(&write.location));
        let waits = |rest| Some(format!("the operand for `{name}` waits{rest}"));
        match way {
            Passing::Name | Passing::Need if !is_used => {
                Some(format!("the operand for `{name}` is never evaluated, since `{name}` is never used"))
            }
            Passing::Name => waits(", to be evaluated at each use"),
            Passing::Need => waits(" for its first use, whose value is then kept"),
            _ if !is_assigned || matches!(operand.kind, ExprKind::Const(_)) => None,
            _ => Some(format!("`{name}` gets a new location, with the value of `{}`", operand.span.text())),
        }
    }

    /// ", with the `a` of line 2", for those of some variables that could be taken for others.
    pub fn origins(&self, uses: &[StepId]) -> Text {
        let mut origins = Vec::new();
        for &var in uses.iter().filter(|&&var| !self.is_own_parameter(var)) {
            let Some((frame, position)) = &self.trace[var].found else { continue };
            let name = self.trace[var].expr.name();
            let binders = self.analysis.bindings.iter().filter(|binding| binding.name.as_ref() == name);
            let is_saved_parameter =
                self.trace.found_in(var).and_then(|frame| self.trace.call_of(frame)).is_some()
                    && !matches!(self.trace[var].value, Some(Value::Proc(_)));
            if binders.count() > 1 || is_saved_parameter {
                origins.extend(self.binding(frame, *position).filter(|origin| !origins.contains(origin)));
            }
        }
        if origins.is_empty() {
            Text::new()
        } else {
            Text::prose(format!(", with {}", listed(origins, "and")))
        }
    }
}
