//! The code that the machine runs: for each expression, its operands and the rule that applies once they
//! have values. `compile.rs` makes it.

use std::cell::RefCell;
use std::rc::Rc;

use crate::stack::deeper;
use crate::syntax::{Binder, Exp, Lambda, LetrecGroup, Number, Passing, Primitive, ThreadOp, Var};

/// Simple expressions are evaluated by recursion, so their height is bounded.
pub const MAX_SIMPLE_HEIGHT: usize = 16;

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
    pub first_part: usize,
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
    OnThreads(ThreadOp),
    /// Takes a tick, and goes on.
    Tick(Rc<Compound>),
    /// A simple operand, whose value is handed over as that of any other is, since that takes a tick.
    ReturnSimple(Simple),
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
    Memoize,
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
    pub mode: CompileMode,
    /// The same procedure under the last other passing mode that it was called in.
    pub recompiled: RefCell<Option<Rc<ProcCode>>>,
}

/// All that code depends on, beside its text.
#[derive(Clone, Copy, Default)]
pub(super) struct CompileMode {
    pub passing_mode: Option<PassingAndThunks>,
    pub checks_operators_last: bool,
    pub has_ticks: bool,
}

/// What code depends on where variables name locations.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct PassingAndThunks {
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
