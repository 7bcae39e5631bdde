//! Evaluation with no environment: a binding form is rewritten to its body, with values in the
//! place of its variables.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::rc::Rc;

use super::readback::{Namer, Stage};
use super::term::{ClosedProcedure, Term, TermNode, Value};
use super::translation::{Translation, translate};
use crate::eval::primitives::{
    apply_primitive, check_arity, expval_to_bool, expval_to_proc, is_heavy, values_to_bind,
};
use crate::eval::{
    Budget, Chain, Env, Failure, Fault, Host, Limit, LimitPreset, MAX_SIMPLE_HEIGHT, MemoryCharge, NullHost,
    Options, Procedure,
};
use crate::scope::analyse;
use crate::syntax::{Binder, ExprKind, Feature, Program};

/// One call can copy a whole program, so calls alone do not bound the work.
const COPIES_FOR_EACH_CALL_ALLOWED: usize = 3;

/// Shows `watch` every stage of a program, until it stops or the stages have had `max_nodes` nodes in
/// all. Tells whether it came to the end: a value or an error.
pub fn rewrite(
    program: &Program,
    env: &Env,
    options: &Options,
    max_nodes: usize,
    mut watch: impl FnMut(Stage) -> ControlFlow<()>,
) -> bool {
    let translation = translate(&program.root, env, options);
    let mut namer = Namer::new(&translation, env, program.language, max_nodes);
    let mut redexes = analyse(&program.root).free;
    redexes
        .retain(|var| options.unbound.is_some() || var.name().is_none_or(|name| env.search(name).is_some()));
    if watch(Stage { program: program.root.clone(), redexes }).is_break() {
        return false;
    }
    let mut show = |contexts: &[EvaluationContext], focus: Term, is_redex: bool| {
        let redex = if let (Term::Node(node), true) = (&focus, is_redex) { Some(node.clone()) } else { None };
        namer.stage(&plugged(contexts, focus), redex.as_ref()).map_or(ControlFlow::Break(()), &mut watch)
    };
    let outcome = run(program, translation, options, &mut NullHost, Some(&mut show));
    !matches!(
        outcome.map_err(|failure| failure.fault),
        Err(Fault::Interrupted | Fault::Limit(Limit::Rewriting(_)))
    )
}

pub fn value_of_program(
    program: &Program,
    env: &Env,
    options: &Options,
    host: &mut dyn Host,
) -> Result<Value, Box<Failure>> {
    run(program, translate(&program.root, env, options), options, host, None)
}

type OnRewrite<'w> = &'w mut dyn FnMut(&[EvaluationContext], Term, bool) -> ControlFlow<()>;

/// A construct whose operands are being rewritten to values, left to right.
struct EvaluationContext {
    node: Rc<TermNode>,
    parts: Vec<Term>,
    /// The part being rewritten.
    hole: usize,
    _memory: MemoryCharge,
}

/// A term inside some contexts, which are given outermost first.
fn plugged(contexts: &[EvaluationContext], focus: Term) -> Term {
    contexts.iter().rev().fold(focus, |inner, context| context.around(inner))
}

impl EvaluationContext {
    fn is_a_try(&self) -> bool {
        matches!(self.node.shape.kind, ExprKind::Try { .. })
    }

    fn around(&self, inner: Term) -> Term {
        let mut parts = self.parts.clone();
        parts[self.hole] = inner;
        self.with(parts)
    }

    fn with(&self, parts: Vec<Term>) -> Term {
        Term::Node(TermNode::new(&self.node.shape, self.node.level, parts))
    }

    fn value(&self, part: usize) -> Option<&Value> {
        if let Term::Value(value) = self.parts.get(part)? { Some(value) } else { None }
    }

    /// The values of the parts from `first` on, as far as they are values.
    fn values(&self, first: usize, end: usize) -> Vec<Value> {
        (first..end).map_while(|part| self.value(part).cloned()).collect()
    }

    /// Moves the hole to the next operand that is not a value. Without one, this is a redex.
    fn find_operand(&mut self, checks_operators_last: bool) -> bool {
        loop {
            let is_operand = match &self.node.shape.kind {
                ExprKind::If { .. } | ExprKind::Try { .. } | ExprKind::Raise(_) => self.hole == 0,
                ExprKind::Let { rands, .. } => self.hole < rands.len(),
                ExprKind::Call { .. } if self.hole > 0 && !checks_operators_last => {
                    self.hole < self.parts.len() && matches!(self.value(0), Some(Value::Proc(_)))
                }
                ExprKind::Prim { .. } | ExprKind::Call { .. } | ExprKind::Cond { .. } => {
                    self.hole < self.parts.len()
                }
                ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Proc(_) | ExprKind::Letrec { .. } => false,
                ExprKind::LetStar { .. }
                | ExprKind::Begin(_)
                | ExprKind::Set { .. }
                | ExprKind::ConstList(_) => false,
            };
            match (is_operand, self.value(self.hole), &self.node.shape.kind) {
                (false, ..) => return false,
                (true, None, _) => return true,
                (true, Some(Value::False), ExprKind::Cond { .. }) => self.hole += 2,
                (true, Some(_), ExprKind::Cond { .. }) => return false,
                (true, Some(_), _) => self.hole += 1,
            }
        }
    }
}

fn run(
    program: &Program,
    Translation { term: mut focus, refused, .. }: Translation,
    options: &Options,
    host: &mut dyn Host,
    mut watcher: Option<OnRewrite>,
) -> Result<Value, Box<Failure>> {
    let mut model = Rewriter { budget: Budget::new(options.limits, host), refused, copied: 0 };
    let mut contexts: Vec<EvaluationContext> = Vec::new();
    let mut watch = |contexts: &[EvaluationContext], focus: &dyn Fn() -> Term, is_redex| {
        let stop = watcher.as_mut().is_some_and(|watcher| watcher(contexts, focus(), is_redex).is_break());
        if stop { Err(Fault::Interrupted.at(&program.root)) } else { Ok(()) }
    };
    loop {
        let mut context = match focus {
            Term::Node(node) => match &node.shape.kind {
                ExprKind::Proc(lambda) => {
                    focus = Term::Value(ClosedProcedure::value(&node, 0, lambda));
                    continue;
                }
                _ => {
                    let memory =
                        MemoryCharge::of(2 * size_of::<EvaluationContext>() + size_of_val(&node.parts[..]));
                    EvaluationContext { parts: node.parts.clone(), node, hole: 0, _memory: memory }
                }
            },
            Term::Value(ref value) => {
                let Some(mut context) = contexts.pop() else {
                    return watch(&[], &|| focus.clone(), false).map(|()| value.clone());
                };
                context.parts[context.hole] = focus;
                context
            }
            Term::Unbound(ref var) => {
                return watch(&contexts, &|| focus.clone(), false).and(Err(Fault::Unbound.at(var)));
            }
            // Each variable is replaced before its scope is entered, so none comes into focus.
            Term::Var(_) => return Err(Fault::Unbound.at(&program.root)),
        };
        let here = |fault: Fault| fault.at(&context.node.shape);
        if contexts.len() > options.limits.depth.saturating_add(MAX_SIMPLE_HEIGHT) {
            return Err(here(Fault::Limit(Limit::Depth(options.limits.depth))));
        }
        if context.find_operand(program.language.has(Feature::Control)) {
            focus = context.parts[context.hole].clone();
            contexts.push(context);
        } else if let (ExprKind::Raise(_), Some(raised)) = (&context.node.shape.kind, context.value(0))
            && let Some(index) = contexts.iter().rposition(EvaluationContext::is_a_try)
        {
            // The redex is the whole `try`. It becomes its handler, and all else in it is thrown away.
            let (outside, inside) = contexts.split_at(index);
            watch(outside, &|| plugged(inside, context.with(context.parts.clone())), true)?;
            focus = model.handle(&inside[0], raised).map_err(|fault| fault.at(&inside[0].node.shape))?;
            contexts.truncate(index);
        } else {
            watch(&contexts, &|| context.with(context.parts.clone()), true)?;
            focus = model.contract(&context).map_err(|fault| fault.at(&context.node.shape))?;
        }
    }
}

struct Rewriter<'h> {
    budget: Budget<'h>,
    refused: HashMap<*const Binder, Fault>,
    copied: usize,
}

impl Rewriter<'_> {
    /// The rewriting rules: what a redex becomes.
    fn contract(&mut self, redex: &EvaluationContext) -> Result<Term, Fault> {
        let EvaluationContext { node, parts, hole, .. } = redex;
        let operand = |part| redex.value(part).cloned().unwrap_or_default();
        match &node.shape.kind {
            ExprKind::Prim { op, .. } => {
                let args = redex.values(0, parts.len());
                let value = apply_primitive(*op, &args)?;
                self.budget.check_after(is_heavy(*op, &args, &value))?;
                Ok(Term::Value(value))
            }
            ExprKind::If { .. } => Ok(parts[if expval_to_bool(&operand(0))? { 1 } else { 2 }].clone()),
            ExprKind::Cond { .. } if *hole == parts.len() => Err(Fault::NoMatch),
            ExprKind::Cond { .. } => expval_to_bool(&operand(*hole)).map(|_| parts[hole + 1].clone()),
            ExprKind::Let { binder, rands, .. } => {
                let values = values_to_bind(binder, redex.values(0, rands.len()))?;
                self.bind(binder, &parts[rands.len()], node.level, &|position| values[position].clone())
            }
            ExprKind::Letrec { group, .. } => self.unfold(node, group.lambdas.len()),
            ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Proc(_) | ExprKind::LetStar { .. } => {
                unreachable!("the translation has made values, variables and nested `let`s of these")
            }
            ExprKind::Try { .. } => Ok(parts[0].clone()),
            ExprKind::Raise(_) => Err(Fault::uncaught(&operand(0))),
            ExprKind::Begin(_) | ExprKind::Set { .. } | ExprKind::ConstList(_) => {
                unreachable!("nothing is substituted where there is a store")
            }
            ExprKind::Call { .. } => {
                let closed = expval_to_proc(operand(0))?;
                let args = redex.values(1, parts.len());
                check_arity(&closed.lambda().params, args.len())?;
                self.budget.count_call();
                let is_recursive = matches!(closed.node.shape.kind, ExprKind::Letrec { .. });
                let (body, level) =
                    (self.unfold(&closed.node, closed.index)?, closed.node.level + usize::from(is_recursive));
                self.bind(&closed.lambda().params, &body, level, &|position| args[position].clone())
            }
        }
    }

    /// What a `try` becomes when a value is raised to it.
    fn handle(
        &mut self,
        EvaluationContext { node, parts, .. }: &EvaluationContext,
        raised: &Value,
    ) -> Result<Term, Fault> {
        let binder = node.shape.first_binder().expect("a `try` binds its handler's variable");
        self.bind(binder, &parts[1], node.level, &|_| raised.clone())
    }

    /// A part of a node. In a `letrec`, the procedures stand for their names in it.
    fn unfold(&mut self, node: &Rc<TermNode>, part: usize) -> Result<Term, Fault> {
        let ExprKind::Letrec { group, .. } = &node.shape.kind else { return Ok(node.parts[part].clone()) };
        let procedure = |index| ClosedProcedure::value(node, index, &group.lambdas[index]);
        self.bind(&group.binder, &node.parts[part], node.level, &procedure)
    }

    fn bind(
        &mut self,
        binder: &Rc<Binder>,
        body: &Term,
        level: usize,
        value_at: &dyn Fn(usize) -> Value,
    ) -> Result<Term, Fault> {
        if let Some(fault) = self.refused.get(&Rc::as_ptr(binder)) {
            return Err(fault.clone());
        }
        let allowed = self
            .budget
            .limits
            .calls
            .max(LimitPreset::Check.calls())
            .saturating_mul(COPIES_FOR_EACH_CALL_ALLOWED);
        if self.copied > allowed {
            return Err(Fault::Limit(Limit::Rewriting(allowed)));
        }
        let before = self.copied;
        let body = body.substitute(level, value_at, &mut self.copied);
        self.budget.check_after(self.copied - before > 1000)?;
        Ok(body)
    }
}
