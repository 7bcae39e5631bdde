//! The forms of chapter 5.

use super::{Generator, Type};
use crate::syntax::Feature;

impl Generator<'_> {
    pub(super) fn try_exp(&mut self, wanted: Type, size: usize) -> String {
        let body = match self.below(4) {
            // Here the `raise` is written outside the `try` that catches it.
            0 => {
                let (raised, handler) = (self.expr(Type::Int, 0), self.handler(wanted, 0));
                format!("let thrower = proc (d) raise {raised} in try (thrower 0) {handler}")
            }
            _ => self.expr(wanted, size),
        };
        format!("try {body} {}", self.handler(wanted, size))
    }

    fn handler(&mut self, wanted: Type, size: usize) -> String {
        let name = self.name();
        format!("catch ({name}) {}", self.under(&[(name, Type::Int)], |body| body.expr(wanted, size)))
    }

    /// Lists, where there is no `cons`.
    pub(super) fn on_lists(&mut self, wanted: Type, turn: usize, size: usize) -> Option<String> {
        let literal = |generator: &mut Self| match generator.language.has(Feature::Threads) {
            true => generator.pick(&["[1]", "[0, -2]", "[7, 7, 3]"]).to_owned(),
            false => format!("list({}, 2)", generator.expr(Type::Int, size)),
        };
        match (wanted, turn) {
            _ if !self.language.has(Feature::Control) || self.language.has(Feature::Lists) => None,
            (Type::Int, 3) => Some(format!("car({})", literal(self))),
            (Type::Bool, 1 | 2) => Some(format!("null?({})", self.expr(Type::List, size))),
            (Type::List, 0) => Some(if self.language.has(Feature::Threads) { "[]" } else { "list()" }.into()),
            (Type::List, 1 | 2) => Some(format!("cdr({})", literal(self))),
            (Type::List, _) => Some(literal(self)),
            _ => None,
        }
    }

    /// Some threads that share a mutex, and the variables of the starting environment.
    pub(super) fn crowd(&mut self, wanted: Type) -> String {
        let name = self.name();
        let body = self.under(&[(name, Type::Mutex)], |inner| {
            let threads = String::from_iter((0..=inner.below(3)).map(|_| inner.spawn(2) + "; "));
            format!("begin {threads}{}; {} end", inner.effect(2), inner.expr(wanted, 3))
        });
        format!("let {name} = mutex() in {body}")
    }

    fn spawn(&mut self, size: usize) -> String {
        let effects = self.under(&[("d", Type::Int)], |body| {
            Vec::from_iter((0..=body.below(3)).map(|_| body.effect(size))).join("; ")
        });
        format!("spawn(proc (d) begin {effects} end)")
    }

    /// An expression that is there for what it does.
    pub(super) fn effect(&mut self, size: usize) -> String {
        let (turn, smaller) =
            (self.language.has(Feature::Threads).then(|| self.below(16)), size.saturating_sub(1));
        match turn {
            Some(1 | 2) if size > 0 => self.spawn(smaller),
            Some(3) => "yield()".into(),
            Some(4..=6) => format!("print({})", self.expr(Type::Int, smaller)),
            Some(7..=9)
                if size > 0
                    && let Some(mutex) = self.variable(Type::Mutex) =>
            {
                format!("begin wait({mutex}); {}; signal({mutex}) end", self.effect(smaller))
            }
            Some(10) => format!("{}({})", self.pick(&["signal", "wait"]), self.expr(Type::Mutex, 0)),
            Some(11..=13) => "set v = -(v, -1)".into(),
            _ => self.assignment(size),
        }
    }
}
