//! Recipes about `try` and `raise`.

use super::{Draft, NameRole, pick};

impl Draft {
    /// Something that waits for a value, and is thrown away if it gets none.
    fn waiting_for(&mut self, part: &str) -> Option<String> {
        Some(match self.rng.u32(..6) {
            0 | 1 => format!("-({}, {part})", self.operand()?),
            2 => format!("-({part}, {})", self.difference()?),
            _ => format!("-({part}, {})", self.operand()?),
        })
    }

    fn perhaps_waiting_for(&mut self, percent: u32, part: String) -> Option<String> {
        if self.chance(percent) { self.waiting_for(&part) } else { Some(part) }
    }

    fn raising(&mut self) -> Option<String> {
        Some(format!("raise {}", self.term()?))
    }

    /// What a handler does with its `e`.
    fn handling(&mut self) -> Option<String> {
        Some(match self.rng.u32(..5) {
            0 => "e".into(),
            1 => format!("-({}, e)", self.operand()?),
            _ => format!("-(e, {})", self.operand()?),
        })
    }

    /// A `try` on one line.
    fn trying(&mut self, body: &str) -> Option<String> {
        Some(format!("try {body} catch (e) {}", self.handling()?))
    }

    /// Puts all the lines so far, and a last one, into the body of a `try`.
    fn all_in_a_try(&mut self, last: String) -> Option<String> {
        self.lines.push(last);
        let body = std::mem::take(&mut self.lines).join("\n    in ");
        self.scope.clear();
        Some(format!("try {body}\ncatch (e) {}", self.handling()?))
    }

    fn define_raiser(&mut self, waits: u32) -> Option<()> {
        let rhs =
            self.procedure(|body| body.raising().and_then(|raise| body.perhaps_waiting_for(waits, raise)))?;
        self.define_function(&rhs)
    }

    pub fn one_raise(&mut self) -> Option<String> {
        self.perhaps_define_number(50)?;
        self.grow()?;
        let body = self.raising().and_then(|raise| self.waiting_for(&raise))?;
        let whole = self.trying(&body)?;
        self.perhaps_waiting_for(30, whole)
    }

    pub fn raising_procedure(&mut self) -> Option<String> {
        self.perhaps_define_number(30)?;
        self.grow()?;
        self.define_raiser(60)?;
        let body = self.call(NameRole::Function).and_then(|call| self.perhaps_waiting_for(80, call))?;
        let whole = self.trying(&body)?;
        self.perhaps_waiting_for(40, whole)
    }

    pub fn raising_handler(&mut self) -> Option<String> {
        self.perhaps_define_number(30)?;
        self.grow()?;
        let body = self.raising().and_then(|raise| self.perhaps_waiting_for(60, raise))?;
        let inner = format!("try {body} catch (e) raise {}", self.handling()?);
        let (waiter, margin) =
            (self.perhaps_waiting_for(70, inner)?, if self.lines.is_empty() { "" } else { "   " });
        Some(format!("try {waiter}\n{margin}catch (e) {}", self.handling()?))
    }

    /// The `raise` is written inside one `try`, and called inside another.
    pub fn two_handlers(&mut self) -> Option<String> {
        self.grow()?;
        self.define_raiser(40)?;
        let body = self.call(NameRole::Function).and_then(|call| self.perhaps_waiting_for(70, call))?;
        let inner = self.trying(&body)?;
        self.perhaps_waiting_for(50, inner).and_then(|last| self.all_in_a_try(last))
    }

    pub fn raising_recursion(&mut self) -> Option<String> {
        self.perhaps_define_number(40)?;
        self.grow()?;
        let param = pick(&mut self.rng, &["n", "k"]);
        let base = self.raising()?;
        let step =
            self.under(param, NameRole::Number, |body| body.waiting_for(&format!("(down -({param}, 1))")))?;
        self.lines.push(format!("letrec down({param}) = if zero?({param}) then {base}\n     else {step}"));
        let body = self.perhaps_waiting_for(40, "(down 2)".into())?;
        let whole = self.trying(&body)?;
        self.perhaps_waiting_for(40, whole)
    }

    /// A procedure calls its operand inside a `try` of its own.
    pub fn catching_procedure(&mut self) -> Option<String> {
        self.grow()?;
        let call = format!("(p {})", self.operand()?);
        let guarded = self.perhaps_waiting_for(60, call).and_then(|body| self.trying(&body))?;
        self.define("guard", NameRole::User, &format!("proc (p) {guarded}"));
        self.define_raiser(40)?;
        let last = self.call(NameRole::User).and_then(|call| self.perhaps_waiting_for(60, call))?;
        self.all_in_a_try(last)
    }
}
