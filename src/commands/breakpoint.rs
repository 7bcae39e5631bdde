//! The places at which the stepper's `continue` stops.

use std::collections::HashSet;
use std::ops::Range;

use crate::console::{Outcome, usage_error};
use crate::report::quoted;
use crate::syntax::{BinderForm, Exp, Expr, ExprKind, Name, Position, Program, Span};
use crate::trace::{Moment, StepId, Stop, Trace};

pub enum Breakpoint {
    Name(Name),
    Place(Span),
    /// A write to one of these locations, once it has been made.
    Writes(HashSet<Range<usize>>),
}

impl Breakpoint {
    pub fn read(argument: &str, program: &Program) -> Outcome<Self> {
        let place = argument.split_once(':').and_then(|(line, column)| {
            Some(Position { line: line.parse().ok()?, column: column.parse().ok()? })
        });
        if let Some(place) = place {
            let source = program.source();
            let character = source
                .offset(place)
                .map(|offset| source.span(offset..source.text.ceil_char_boundary(offset + 1)));
            let innermost = character.and_then(|character| Expr::path_to(&program.root, &character).last());
            let Some(expr) = innermost else {
                return usage_error(format!("there is no expression at {place}"));
            };
            Ok(Self::Place(expr.span.clone()))
        } else if argument.is_empty() || argument.contains([' ', ':']) {
            usage_error("write `break NAME` or `break LINE:COLUMN`")
        } else {
            Ok(Self::Name(argument.into()))
        }
    }

    /// For a location such as `@3`, or those that the variables of a name have anywhere in a run.
    pub fn on_writes(name: &str, trace: &Trace) -> Outcome<Self> {
        let bindings = trace.frames.ids().flat_map(|frame| trace.frames[frame].bindings());
        let named = bindings.filter(|(bound, _)| bound.is_some_and(|bound| &**bound == name));
        let mut locations =
            HashSet::from_iter(named.map(|(_, value)| value.own_locations()).filter(|own| !own.is_empty()));
        let numbered = name.strip_prefix('@').and_then(|number| number.parse::<usize>().ok());
        locations.extend(numbered.map(|location| location..location.saturating_add(1)));
        match name {
            "" => usage_error("write `watch NAME` or `watch @3`"),
            _ if locations.is_empty() => {
                usage_error(format!("no variable {} has a location in the recorded steps", quoted(name)))
            }
            _ => Ok(Self::Writes(locations)),
        }
    }

    pub fn is_at(&self, trace: &Trace, stop: Stop) -> bool {
        match self {
            Self::Writes(locations) => {
                let is_watched = |location| locations.iter().any(|watched| watched.contains(location));
                trace.writes_at(stop).iter().any(|write| !write.is_new && is_watched(&write.location))
            }
            _ if stop.moment != Moment::Begin => false,
            Self::Place(span) => trace[stop.step].expr.span == *span,
            Self::Name(name) => binds_or_calls(trace, stop.step, name),
        }
    }
}

fn binds_or_calls(trace: &Trace, id: StepId, name: &Name) -> bool {
    let step = &trace[id];
    let is_call =
        |expr: &Exp| matches!(&expr.kind, ExprKind::Call { rator, .. } if rator.name() == Some(name));
    let binder = step.env.binder();
    let is_new = trace.enters_new_frame(id) || (step.is_tail && binder.form == BinderForm::Lets);
    // A procedure that is called under another name is caught as its body starts.
    let is_called_otherwise =
        binder.owner.get() == Some(name) && !step.parent.is_some_and(|call| is_call(&trace[call].expr));
    is_call(&step.expr) || (is_new && (binder.position(name).is_some() || is_called_otherwise))
}
