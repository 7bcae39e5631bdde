//! What went wrong in a run, and what was going on at the time.

use std::fmt;

use super::env::{Env, Value};
use super::fault::{Fault, Limit};
use super::store::Store;
use super::threads::ThreadId;
use super::value::ValueKind;
use crate::error_kind::ErrorKind;
use crate::markup::{Style, Text, count, grouped, shortened};
use crate::syntax::grammar::keyword_of;
use crate::syntax::{Action, Decl, Exp, ExprKind, MAX_DIGITS, Primitive, Printer, StandIns};

impl Fault {
    pub fn at(self, expr: &Exp) -> Box<Failure> {
        Box::new(Failure { fault: self, expr: expr.clone(), thread: None, state: None })
    }
}

pub struct Failure {
    pub fault: Fault,
    /// The expression that was being evaluated.
    pub expr: Exp,
    /// The thread that it was in, if the machine ran threads.
    pub thread: Option<ThreadId>,
    /// Only the machine has one, and only once it runs.
    pub state: Option<StateAtFailure>,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} error: {}", self.kind(), self.message())
    }
}

impl Failure {
    pub fn kind(&self) -> ErrorKind {
        match self.fault {
            Fault::Unbound => ErrorKind::Unbound,
            Fault::Type { .. } => ErrorKind::Type,
            Fault::Arity { .. } => ErrorKind::Arity,
            Fault::DivisionByZero => ErrorKind::Arithmetic,
            Fault::Index { .. } | Fault::EmptyArray(_) => ErrorKind::Index,
            Fault::NoMatch => ErrorKind::NoMatch,
            Fault::Rebinding { .. } => ErrorKind::Rebinding,
            Fault::Uncaught(_) => ErrorKind::Uncaught,
            Fault::Deadlock(_) => ErrorKind::Deadlock,
            Fault::Limit(_) => ErrorKind::Limit,
            Fault::Interrupted => ErrorKind::Interrupted,
        }
    }

    /// Whether it is a name that failed, and not a value.
    pub fn is_about_binding(&self) -> bool {
        matches!(self.fault, Fault::Unbound | Fault::Rebinding { .. })
    }

    /// What went wrong, in one short line.
    pub fn message(&self) -> String {
        let quoted = |text: &str| format!("`{}`", shortened(text, 40));
        let name = |decl: &Decl| quoted(decl.name.as_deref().unwrap_or_default());
        let subject = match &self.expr.kind {
            ExprKind::Prim { op, .. } => quoted(op.text()),
            ExprKind::Let { binder, .. } => quoted(binder.form.keyword().text()),
            ExprKind::Call { rator, .. } => rator.name().map_or("this procedure".into(), |name| quoted(name)),
            _ => keyword_of(&self.expr).map_or("this".into(), quoted),
        };
        match &self.fault {
            Fault::Unbound => match self.expr.name() {
                Some(name) => format!("{} has no binding here", quoted(name)),
                None => format!("{} points past the end of the environment", quoted(self.expr.span.text())),
            },
            Fault::Type { expected: ValueKind::Procedure, shown, .. }
                if matches!(self.expr.kind, ExprKind::Call { .. }) =>
            {
                format!("{shown} is not a procedure, so it cannot be called")
            }
            Fault::Type { expected, shown, .. } => {
                format!("{subject} needs {}, but got {shown}", expected.noun())
            }
            Fault::Arity { expected, given, .. } => match self.expr.kind {
                ExprKind::Let { .. } => format!(
                    "{subject} has {}, but the list has {}",
                    count(*expected, "name"),
                    count(*given, "element")
                ),
                ExprKind::Prim { op: Primitive::Spawn, .. } => {
                    format!("{subject} needs a procedure of one parameter, but this one has {expected}")
                }
                _ => format!("{subject} takes {}, but got {given}", count(*expected, "operand")),
            },
            Fault::DivisionByZero => "division by zero".into(),
            Fault::Index { shown, length } => {
                format!("an array of {} has no index {shown}", count(*length, "element"))
            }
            Fault::EmptyArray(shown) => format!("{subject} needs a length of 1 or more, but got {shown}"),
            Fault::NoMatch => "no test of this `cond` is true".into(),
            Fault::Rebinding { new, same_frame: true, .. } => {
                format!("{} is bound twice in one frame", name(new))
            }
            Fault::Rebinding { new, .. } => format!("{} is already bound", name(new)),
            Fault::Uncaught(shown) => format!("{shown} was raised, and no `try` caught it"),
            Fault::Deadlock(_) => "the main thread waits for a mutex, and no thread can run".into(),
            Fault::Limit(Limit::Calls(most)) => format!("more than {}", count(*most, "procedure call")),
            Fault::Limit(Limit::Depth(most)) => {
                format!("more than {} waiting at once", count(*most, "evaluation"))
            }
            Fault::Limit(Limit::MemoryMib(most)) => {
                format!("more than {} MiB of memory in use", grouped(*most))
            }
            Fault::Limit(Limit::Digits) => format!("an integer of more than {}", count(MAX_DIGITS, "digit")),
            Fault::Limit(Limit::Time(most)) => {
                let seconds = most.as_secs_f64();
                format!("more than {seconds} second{}", if seconds == 1.0 { "" } else { "s" })
            }
            Fault::Limit(Limit::Rewriting(most)) => {
                format!("more than {} copied", count(*most, "expression"))
            }
            Fault::Limit(Limit::Allocation) => "an array too long for this computer's memory".into(),
            Fault::Limit(Limit::Stack) => "a deeper recursion than this model can make in a browser".into(),
            Fault::Interrupted => "the run was stopped".into(),
        }
    }
}

pub struct StateAtFailure {
    pub env: Env,
    pub store: Store,
    /// The innermost few of the evaluations that were waiting, innermost first.
    pub waiting: Vec<Pending>,
    pub waiting_count: usize,
    /// The frames of the last few calls, oldest first. After a `raise`, those of the calls that it left.
    pub calls: Vec<Env>,
}

impl StateAtFailure {
    /// Only this many of the evaluations that wait are asked which call they are in.
    pub const SEARCHED_FOR_CALLS: usize = 200;
}

/// An evaluation that waits for the value of one of its parts.
pub struct Pending {
    pub expr: Exp,
    pub env: Env,
    /// That part. For a variable, it is the operand in its thunk.
    pub awaited: Option<Exp>,
    /// The values of its first parts, if it still holds them.
    pub values: Vec<Value>,
}

impl Pending {
    /// The expression with values in the place of its first parts, and `□` for the awaited one.
    pub fn print(&self, printer: Printer, show: impl Fn(&Value) -> Text) -> Text {
        // An operator or a target is easier to know by its name than by its closure or location.
        let evaluation = self.expr.evaluation();
        let is_named = matches!(evaluation.action, Action::Call | Action::Assign)
            && evaluation.operand(0).is_some_and(|first| first.name().is_some());
        let stand_in = |number, part: &Exp| match number {
            _ if self.awaited.as_ref().is_some_and(|awaited| Exp::ptr_eq(awaited, part)) => {
                Some(Text::styled(Style::Focus, "□"))
            }
            0 if is_named => None,
            _ => self.values.get(number).map(&show),
        };
        let print = |stand_ins: StandIns| {
            self.env.print(printer.clone(), |printer| printer.with_stand_ins(stand_ins).print(&self.expr))
        };
        let mut text = print(&stand_in);
        // The parts of a `begin` that are over must not crowd the box out.
        if let ExprKind::Begin(parts) = &self.expr.kind
            && !text.as_str().contains('□')
        {
            let done = parts.iter().take_while(|part| stand_in(usize::MAX, part).is_none()).count();
            text = print(&|number, part| {
                stand_in(number, part).or((number < done).then(|| Text::styled(Style::Dim, "…")))
            });
        }
        // A variable waits for the value of its thunk.
        if let ExprKind::Var(_) = self.expr.kind {
            text.append_plain(" ← ").append_styled(Style::Focus, "□")
        } else {
            text
        }
    }
}
