//! From an expression to the machine's code: which of its parts are operands, and which rule applies once
//! they have values.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::code::{
    Code, CompileMode, Compound, ControlRule, FrameLayout, MAX_SIMPLE_HEIGHT, PassingAndThunks, ProcCode,
    Rule, Simple, SimpleRule, StoreRule, Variable,
};
use crate::stack::deeper;
use crate::syntax::{Binder, BinderForm, Exp, ExprKind, Lambda, Needs, Number, Passing, Primitive, Var};

pub(super) fn compile(expr: &Exp, mode: CompileMode) -> Code {
    deeper(|| Compiler { expr, mode }.construct())
}

/// Makes the code of one expression.
struct Compiler<'e> {
    expr: &'e Exp,
    mode: CompileMode,
}

impl Compiler<'_> {
    fn construct(&self) -> Code {
        let (mode, one) = (self.mode, std::slice::from_ref);
        let part = |part| compile(part, mode);
        match &self.expr.kind {
            ExprKind::Const(Number::Int(int)) => self.simple(SimpleRule::Int(*int)),
            ExprKind::Const(number) => self.simple(SimpleRule::Number(number.clone())),
            ExprKind::ConstList(numbers) => self.simple(SimpleRule::List(numbers.clone())),
            ExprKind::Var(var) => self.variable(var),
            ExprKind::Proc(lambda) => self.simple(SimpleRule::Proc(procedure(lambda, mode))),
            ExprKind::Prim { op, rands } => self.primitive(*op, rands),
            ExprKind::If { test, then, otherwise } => {
                self.compound_code(0, one(test), Rule::If { then: part(then), otherwise: part(otherwise) })
            }
            ExprKind::Cond { clauses } => self.cond(clauses),
            ExprKind::Let { binder, rands, body } => {
                self.compound_with_tick(0, rands, self.bind(binder, part(body)))
            }
            ExprKind::LetStar { bindings, body } => self.let_star(bindings, part(body)),
            ExprKind::Letrec { group, body } => {
                let layout = FrameLayout::recursive(group, |lambda| procedure(lambda, mode));
                self.compound_code(0, &[], Rule::Bind { layout, body: part(body) })
            }
            ExprKind::Call { rator, rands } => self.call(rator, rands),
            ExprKind::Begin(parts) => self.begin(parts),
            // A `set` needs its target's location and not its value, which is what a call by name passes
            // for a variable. Under `:set unbound zero` the target may have become the constant 0: by name,
            // that gets a location too, and takes no step.
            ExprKind::Set { target, rhs } => {
                let operands = [operand(target, Passing::Name, mode), part(rhs)];
                Code::Compound(self.compound(0, operands.into(), Rule::OnStore(StoreRule::Assign)))
            }
            ExprKind::Try { body, binder, handler } => {
                let rule = ControlRule::Try { layout: FrameLayout::of(binder), handler: part(handler) };
                self.compound_code(0, one(body), Rule::Control(rule))
            }
            ExprKind::Raise(rand) => self.compound_code(0, one(rand), Rule::Control(ControlRule::Raise)),
        }
    }

    fn variable(&self, var: &Var) -> Code {
        match self.mode.passing_mode {
            None => self.simple(SimpleRule::Var(var.into())),
            Some(PassingAndThunks { has_thunks: false, .. }) => self.simple(SimpleRule::Fetch(var.into())),
            // Its location may hold a thunk, and forcing that takes steps, so the variable is compound.
            Some(PassingAndThunks { passing, .. }) => {
                let location =
                    Box::new(Simple { expr: self.expr.clone(), rule: SimpleRule::Location(var.into()) });
                let then = (passing == Passing::Need)
                    .then(|| self.compound(0, [].into(), Rule::OnStore(StoreRule::Memoize)));
                self.compound_code(0, &[], Rule::OnStore(StoreRule::Force { location, then }))
            }
        }
    }

    fn primitive(&self, op: Primitive, rands: &[Exp]) -> Code {
        if let Needs::Scheduler(op) = op.needs() {
            return self.compound_code(0, rands, Rule::Control(ControlRule::OnThreads(op)));
        }
        let has_thunks = self.mode.passing_mode.is_some_and(|passing_mode| passing_mode.has_thunks);
        if self.mode.has_ticks || has_thunks || !is_simple(self.expr, MAX_SIMPLE_HEIGHT) {
            return self.compound_code(0, rands, Rule::Prim(op));
        }
        let mut rands = rands.iter().filter_map(|rand| compile(rand, self.mode).into_simple());
        self.simple(match (rands.next(), rands.next()) {
            (Some(left), Some(right)) => SimpleRule::Binary(op, [left, right].into()),
            (Some(rand), None) => SimpleRule::Unary(op, rand.into()),
            (None, _) => SimpleRule::Nullary(op),
        })
    }

    fn call(&self, rator: &Exp, rands: &[Exp]) -> Code {
        let parts = || [std::slice::from_ref(rator), rands].concat();
        match self.mode.passing_mode {
            _ if self.mode.checks_operators_last => {
                self.compound_code(0, &parts(), Rule::Control(ControlRule::Call))
            }
            Some(PassingAndThunks { passing, .. }) => {
                let rands = rands.iter().map(|rand| operand(rand, passing, self.mode));
                let operands = [compile(rator, self.mode)].into_iter().chain(rands);
                Code::Compound(self.compound(0, operands.collect(), Rule::OnStore(StoreRule::Call(passing))))
            }
            None => self.compound_code(0, &parts(), Rule::Call),
        }
    }

    // Each of the next three is a chain of compound codes, which is built from its end.

    fn cond(&self, clauses: &[(Exp, Exp)]) -> Code {
        let mut otherwise = self.compound_code(2 * clauses.len(), &[], Rule::NoMatch);
        for (index, (test, then)) in clauses.iter().enumerate().rev() {
            let rule = Rule::If { then: compile(then, self.mode), otherwise };
            otherwise = self.compound_code(2 * index, std::slice::from_ref(test), rule);
        }
        otherwise
    }

    fn let_star(&self, bindings: &[(Rc<Binder>, Exp)], mut body: Code) -> Code {
        if bindings.is_empty() {
            return self.compound_code(0, &[], Rule::Body(body));
        }
        for (index, (binder, rhs)) in bindings.iter().enumerate().rev() {
            body = self.compound_with_tick(index, std::slice::from_ref(rhs), self.bind(binder, body));
        }
        body
    }

    fn begin(&self, parts: &[Exp]) -> Code {
        let mut rest = compile(&parts[parts.len() - 1], self.mode);
        if parts.len() == 1 {
            return self.compound_code(0, &[], Rule::Body(rest));
        }
        for (index, part) in parts.iter().enumerate().rev().skip(1) {
            rest = self.compound_with_tick(index, std::slice::from_ref(part), Rule::Body(rest));
        }
        rest
    }

    fn bind(&self, binder: &Rc<Binder>, body: Code) -> Rule {
        let layout = FrameLayout::of(binder);
        match self.mode.passing_mode.is_some() || matches!(binder.form, BinderForm::Unpack | BinderForm::Lete)
        {
            true => Rule::BindDerived { layout, body },
            false => Rule::Bind { layout, body },
        }
    }

    fn simple(&self, rule: SimpleRule) -> Code {
        Code::Simple(Simple { expr: self.expr.clone(), rule })
    }

    /// Evaluates some operands and then applies a rule. `first_part` is 0, unless it continues a chain.
    fn compound_code(&self, first_part: usize, operands: &[Exp], rule: Rule) -> Code {
        let operands = operands.iter().map(|operand| compile(operand, self.mode));
        Code::Compound(self.compound(first_part, operands.collect(), rule))
    }

    /// The book's code for threads runs a `let`, and each part of a `begin` but the last, as a call.
    fn compound_with_tick(&self, first_part: usize, operands: &[Exp], rule: Rule) -> Code {
        match self.compound_code(first_part, operands, rule) {
            Code::Compound(code) if self.mode.has_ticks => {
                self.compound_code(first_part, &[], Rule::Control(ControlRule::Tick(code)))
            }
            code => code,
        }
    }

    fn compound(&self, first_part: usize, mut operands: Box<[Code]>, rule: Rule) -> Rc<Compound> {
        if self.mode.has_ticks {
            operands = operands.into_iter().map(Code::into_compound_operand).collect();
        }
        Rc::new(Compound { expr: self.expr.clone(), first_part, operands, rule })
    }
}

/// The book's `value-of-operand`.
fn operand(rand: &Exp, passing: Passing, mode: CompileMode) -> Code {
    let rule = match (&rand.kind, passing) {
        (ExprKind::Var(var), Passing::Reference | Passing::Name | Passing::Need) => {
            SimpleRule::Location(var.into())
        }
        (
            ExprKind::Prim { op: Primitive::ArrayRef, rands },
            Passing::Reference | Passing::Name | Passing::Need,
        ) => {
            return Compiler { expr: rand, mode }.primitive(Primitive::ArrayLocation, rands);
        }
        (_, Passing::Value | Passing::Reference) => return compile(rand, mode),
        (_, Passing::Name | Passing::Need) => SimpleRule::Delay(procedure(&Lambda::thunk(rand), mode)),
    };
    Code::Simple(Simple { expr: rand.clone(), rule })
}

impl From<&Var> for Variable {
    fn from(var: &Var) -> Self {
        let (depth, position) = var.address.map_or((u32::MAX, 0), |at| (at.depth, at.position));
        Self { depth, position, var: var.clone().into() }
    }
}

fn is_simple(expr: &Exp, height: usize) -> bool {
    match &expr.kind {
        ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Proc(_) => true,
        ExprKind::Prim { rands, .. } => {
            height > 0 && rands.len() <= 2 && rands.iter().all(|rand| is_simple(rand, height - 1))
        }
        _ => false,
    }
}

fn procedure(lambda: &Rc<Lambda>, mode: CompileMode) -> Rc<ProcCode> {
    thread_local!(static COMPILED: Cell<usize> = const { Cell::new(0) });
    let (params, body) = (FrameLayout::of(&lambda.params), compile(&lambda.body, mode));
    Rc::new(ProcCode {
        lambda: lambda.clone(),
        params,
        body,
        mode,
        recompiled: RefCell::default(),
        serial: COMPILED.replace(COMPILED.get() + 1),
    })
}

impl Code {
    /// An operand in such a form that its value comes back to an evaluation that waits. A location
    /// takes no step, and so no tick.
    fn into_compound_operand(self) -> Self {
        match self {
            Self::Simple(simple)
                if !matches!(simple.rule, SimpleRule::Location(_) | SimpleRule::Delay(_)) =>
            {
                let (expr, rule) = (simple.expr.clone(), Rule::Control(ControlRule::ReturnSimple(simple)));
                // The simple expression begins its own step. A `first_part` above 0 keeps this from beginning one too.
                Self::Compound(Rc::new(Compound { expr, first_part: 1, operands: [].into(), rule }))
            }
            code => code,
        }
    }

    fn into_simple(self) -> Option<Simple> {
        if let Self::Simple(simple) = self { Some(simple) } else { None }
    }
}

impl ProcCode {
    /// Dialects share their kept procedures, and it is the current one that says how operands are passed.
    pub fn recompiled_for(self: &Rc<Self>, passing_mode: Option<PassingAndThunks>) -> Rc<Self> {
        if self.mode.passing_mode == passing_mode {
            return self.clone();
        }
        let mut recompiled = self.recompiled.borrow_mut();
        recompiled.take_if(|code| code.mode.passing_mode != passing_mode);
        recompiled
            .get_or_insert_with(|| procedure(&self.lambda, CompileMode { passing_mode, ..self.mode }))
            .clone()
    }
}
