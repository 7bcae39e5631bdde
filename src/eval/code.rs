//! What the machine works out before a run: for each expression, which of its parts are operands
//! and what is done once they have values.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::stack::deeper;
use crate::syntax::{Binder, Exp, ExprKind, Form, Lambda, LetrecGroup, Number, Passing, Primitive, Var};

/// Simple expressions are evaluated by recursion, so their height is bounded.
pub const TALLEST_SIMPLE: usize = 16;

pub(super) enum Code {
    Simple(Simple),
    Compound(Rc<Compound>),
}

/// A constant, a variable, a `proc`, or a primitive of up to two such. With no call in it, it needs
/// no place on the machine's stacks.
pub(super) struct Simple {
    pub expr: Exp,
    pub rule: SimpleRule,
}

#[repr(u8)] // A tag of its own is quicker to match on than one packed into a field.
pub(super) enum SimpleRule {
    Int(i64),
    /// Any other constant.
    Number(Number),
    List(Box<[Number]>),
    Var(Variable),
    /// A variable that names a location, and stands for its contents.
    Fetch(Variable),
    /// The location that a variable names. This and the next are operands that take no step.
    Location(Variable),
    /// A new location, with a thunk in it.
    Delay(Rc<ProcCode>),
    Proc(Rc<ProcCode>),
    Nullary(Primitive),
    Unary(Primitive, Box<Simple>),
    Binary(Primitive, Box<[Simple; 2]>),
}

pub(super) struct Variable {
    /// One that nothing binds has a depth past every environment.
    pub depth: u32,
    pub position: u32,
    pub var: Box<Var>,
}

/// Any other expression: its operands are evaluated from left to right, and then its rule applies.
///
/// A construct that goes on after an operand is a chain of these. A `cond` has one for each clause,
/// whose rule is an `if`; a `let*` has one for each binding, and a `begin` one for each part.
pub(super) struct Compound {
    pub expr: Exp,
    /// In such a chain, the number of the part of `expr` that it starts with. Only part 0 begins a step.
    pub link: usize,
    pub operands: Box<[Code]>,
    pub rule: Rule,
}

#[repr(u8)]
pub(super) enum Rule {
    Prim(Primitive),
    If {
        then: Code,
        otherwise: Code,
    },
    /// What follows the last clause of a `cond`.
    NoMatch,
    /// Makes a frame, also that of a `letrec`, and goes on with the body.
    Bind {
        layout: Rc<FrameLayout>,
        body: Code,
    },
    /// The same, where the frame's values are worked out from the operands', or go into the store.
    BindDerived {
        layout: Rc<FrameLayout>,
        body: Code,
    },
    /// Goes on with the rest of a `begin`, or the body of a `let*` that binds nothing.
    Body(Code),
    /// The operator is the first operand.
    Call,
    OnStore(StoreRule),
    Control(ControlRule),
}

/// The rules of chapter 5.
pub(super) enum ControlRule {
    /// A call that checks its operator last.
    Call,
    /// The body is the operand, so the `try` waits for as long as its handler is in force.
    Try {
        layout: Rc<FrameLayout>,
        handler: Code,
    },
    Raise,
    /// `spawn`, `yield`, `mutex`, `wait` or `signal`.
    OnThreads(Primitive),
    /// Takes a tick, and goes on.
    Tick(Rc<Compound>),
    /// A simple operand, whose value is handed over as that of any other is, since that takes a tick.
    Hand(Simple),
}

/// The rules that are needed only where variables name locations.
pub(super) enum StoreRule {
    Call(Passing),
    /// The first operand is the location.
    Assign,
    /// A variable whose location may hold a thunk. By need, `then` waits for the value of that.
    Force {
        location: Box<Simple>,
        then: Option<Rc<Compound>>,
    },
    /// Puts a thunk's value in its place.
    Remember,
}

/// What all the frames that one binder makes have in common.
pub(super) struct FrameLayout {
    pub binder: Rc<Binder>,
    /// The number of values in each. A `letrec` has none, but has procedures, as text and as code.
    pub width: usize,
    pub group: Option<Rc<LetrecGroup>>,
    pub procedures: Box<[Rc<ProcCode>]>,
}

pub(super) struct ProcCode {
    pub lambda: Rc<Lambda>,
    pub params: Rc<FrameLayout>,
    pub body: Code,
    /// Procedures are numbered as they are compiled.
    pub serial: usize,
    mode: CompileMode,
    /// The same procedure under the last other regime that it was called in.
    recompiled: RefCell<Option<Rc<ProcCode>>>,
}

/// All that code depends on, beside its text.
#[derive(Clone, Copy, Default)]
pub(super) struct CompileMode {
    pub store_mode: Option<StoreMode>,
    pub checks_operators_last: bool,
    pub has_ticks: bool,
}

/// What code depends on where variables name locations.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct StoreMode {
    pub passing: Passing,
    /// Whether a location may hold a thunk. An entry in another dialect can have left one.
    pub has_thunks: bool,
}

impl ProcCode {
    /// The text of a procedure that another evaluator runs. It has no code.
    pub fn for_showing(lambda: &Rc<Lambda>) -> Rc<Self> {
        let body = Code::Simple(Simple { expr: lambda.body.clone(), rule: SimpleRule::Int(0) });
        let (lambda, params) = (lambda.clone(), FrameLayout::of(&lambda.params));
        Rc::new(Self {
            lambda,
            params,
            body,
            serial: 0,
            mode: CompileMode::default(),
            recompiled: RefCell::default(),
        })
    }
    /// Dialects share their kept procedures, and it is the current one that says how operands are passed.
    pub fn under(self: &Rc<Self>, store_mode: Option<StoreMode>) -> Rc<Self> {
        if self.mode.store_mode == store_mode {
            return self.clone();
        }
        let mut recompiled = self.recompiled.borrow_mut();
        recompiled.take_if(|code| code.mode.store_mode != store_mode);
        recompiled
            .get_or_insert_with(|| procedure(&self.lambda, CompileMode { store_mode, ..self.mode }))
            .clone()
    }
}

pub(super) fn compile(expr: &Exp, mode @ CompileMode { store_mode, has_ticks, .. }: CompileMode) -> Code {
    let compile = |part: &Exp| compile(part, mode);
    let procedure = |lambda: &Rc<Lambda>| procedure(lambda, mode);
    let compound = |link, mut operands: Box<[Code]>, rule| {
        if has_ticks {
            operands = operands.into_iter().map(Code::handed).collect();
        }
        Rc::new(Compound { expr: expr.clone(), link, operands, rule })
    };
    let bind = |binder: &Rc<Binder>, body| match store_mode.is_some()
        || matches!(binder.form, Form::Unpack | Form::Lete)
    {
        true => Rule::BindDerived { layout: FrameLayout::of(binder), body },
        false => Rule::Bind { layout: FrameLayout::of(binder), body },
    };
    let link = |link, operands: &[Exp], rule| {
        Code::Compound(compound(link, operands.iter().map(compile).collect(), rule))
    };
    // The book's code for threads runs a `let`, and each part of a `begin` but the last, as a call.
    let link_as_a_call = |index, operands: &[Exp], rule| match link(index, operands, rule) {
        Code::Compound(code) if has_ticks => link(index, &[], Rule::Control(ControlRule::Tick(code))),
        code => code,
    };
    let simple = |rule| Code::Simple(Simple { expr: expr.clone(), rule });
    let one = std::slice::from_ref;
    deeper(|| match &expr.kind {
        ExprKind::Const(Number::Int(int)) => simple(SimpleRule::Int(*int)),
        ExprKind::Const(number) => simple(SimpleRule::Number(number.clone())),
        ExprKind::ConstList(numbers) => simple(SimpleRule::List(numbers.clone())),
        ExprKind::Var(var) => match store_mode {
            None => simple(SimpleRule::Var(var.into())),
            Some(StoreMode { has_thunks: false, .. }) => simple(SimpleRule::Fetch(var.into())),
            // Its location may hold a thunk, and forcing that takes steps, so the variable is compound.
            Some(StoreMode { passing, .. }) => {
                let location =
                    Box::new(Simple { expr: expr.clone(), rule: SimpleRule::Location(var.into()) });
                let then = (passing == Passing::Need)
                    .then(|| compound(0, [].into(), Rule::OnStore(StoreRule::Remember)));
                link(0, &[], Rule::OnStore(StoreRule::Force { location, then }))
            }
        },
        ExprKind::Proc(lambda) => simple(SimpleRule::Proc(procedure(lambda))),
        ExprKind::Prim { op, rands } if op.is_for_threads() => {
            link(0, rands, Rule::Control(ControlRule::OnThreads(*op)))
        }
        ExprKind::Prim { op, rands }
            if is_simple(expr, TALLEST_SIMPLE)
                && !has_ticks
                && !store_mode.is_some_and(|store_mode| store_mode.has_thunks) =>
        {
            let mut rands = rands.iter().filter_map(|rand| compile(rand).into_simple());
            simple(match (rands.next(), rands.next()) {
                (Some(left), Some(right)) => SimpleRule::Binary(*op, [left, right].into()),
                (Some(rand), None) => SimpleRule::Unary(*op, rand.into()),
                (None, _) => SimpleRule::Nullary(*op),
            })
        }
        ExprKind::Prim { op, rands } => link(0, rands, Rule::Prim(*op)),
        ExprKind::If { test, then, otherwise } => {
            link(0, one(test), Rule::If { then: compile(then), otherwise: compile(otherwise) })
        }
        ExprKind::Cond { clauses } => {
            let mut otherwise = link(2 * clauses.len(), &[], Rule::NoMatch);
            for (index, (test, then)) in clauses.iter().enumerate().rev() {
                otherwise = link(2 * index, one(test), Rule::If { then: compile(then), otherwise });
            }
            otherwise
        }
        ExprKind::Let { binder, rands, body } => link_as_a_call(0, rands, bind(binder, compile(body))),
        ExprKind::LetStar { bindings, body } if bindings.is_empty() => {
            link(0, &[], Rule::Body(compile(body)))
        }
        ExprKind::LetStar { bindings, body } => {
            let mut body = compile(body);
            for (index, (binder, rhs)) in bindings.iter().enumerate().rev() {
                body = link_as_a_call(index, one(rhs), bind(binder, body));
            }
            body
        }
        ExprKind::Letrec { group, body } => {
            link(0, &[], Rule::Bind { layout: FrameLayout::recursive(group, procedure), body: compile(body) })
        }
        ExprKind::Call { rator, rands } if mode.checks_operators_last => {
            link(0, &[one(rator), rands].concat(), Rule::Control(ControlRule::Call))
        }
        ExprKind::Call { rator, rands } if let Some(StoreMode { passing, .. }) = store_mode => {
            let rands = rands.iter().map(|rand| operand(rand, passing, mode));
            let operands = [compile(rator)].into_iter().chain(rands);
            Code::Compound(compound(0, operands.collect(), Rule::OnStore(StoreRule::Call(passing))))
        }
        ExprKind::Call { rator, rands } => link(0, &[one(rator), rands].concat(), Rule::Call),
        ExprKind::Begin(parts) if let [only] = &**parts => link(0, &[], Rule::Body(compile(only))),
        ExprKind::Begin(parts) => {
            let mut rest = compile(&parts[parts.len() - 1]);
            for (index, part) in parts.iter().enumerate().rev().skip(1) {
                rest = link_as_a_call(index, one(part), Rule::Body(rest));
            }
            rest
        }
        // A `set` needs its target's location and not its value, which is what a call by name passes
        // for a variable. Under `:set unbound zero` the target may have become the constant 0: by name,
        // that gets a location too, and takes no step.
        ExprKind::Set { target, rhs } => {
            let location = operand(target, Passing::Name, mode);
            Code::Compound(compound(0, [location, compile(rhs)].into(), Rule::OnStore(StoreRule::Assign)))
        }
        ExprKind::Try { body, binder, handler } => {
            let rule = ControlRule::Try { layout: FrameLayout::of(binder), handler: compile(handler) };
            link(0, one(body), Rule::Control(rule))
        }
        ExprKind::Raise(rand) => link(0, one(rand), Rule::Control(ControlRule::Raise)),
    })
}

/// The book's `value-of-operand`.
fn operand(rand: &Exp, passing: Passing, mode: CompileMode) -> Code {
    let rule = match (&rand.kind, passing) {
        (ExprKind::Var(var), Passing::Reference | Passing::Name | Passing::Need) => {
            SimpleRule::Location(var.into())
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
    fn handed(self) -> Self {
        match self {
            Self::Simple(simple)
                if !matches!(simple.rule, SimpleRule::Location(_) | SimpleRule::Delay(_)) =>
            {
                let (expr, rule) = (simple.expr.clone(), Rule::Control(ControlRule::Hand(simple)));
                // The simple expression tells of its own step, so this link must not.
                Self::Compound(Rc::new(Compound { expr, link: 1, operands: [].into(), rule }))
            }
            code => code,
        }
    }

    fn into_simple(self) -> Option<Simple> {
        if let Self::Simple(simple) = self { Some(simple) } else { None }
    }
}

impl FrameLayout {
    pub fn of(binder: &Rc<Binder>) -> Rc<Self> {
        Rc::new(Self {
            binder: binder.clone(),
            width: binder.decls.len(),
            group: None,
            procedures: [].into(),
        })
    }

    pub fn recursive(group: &Rc<LetrecGroup>, code_of: impl Fn(&Rc<Lambda>) -> Rc<ProcCode>) -> Rc<Self> {
        let procedures = group.lambdas.iter().map(code_of).collect();
        Rc::new(Self { binder: group.binder.clone(), width: 0, group: Some(group.clone()), procedures })
    }
}

impl Drop for Compound {
    fn drop(&mut self) {
        deeper(|| (self.operands, self.rule) = ([].into(), Rule::NoMatch));
    }
}

impl Drop for Simple {
    fn drop(&mut self) {
        deeper(|| self.rule = SimpleRule::Int(0));
    }
}
