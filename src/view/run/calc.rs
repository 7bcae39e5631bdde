//! The `calc` view: a chain of equations, each using one rule of the specification.

use super::equations::{self, EquationChain, EquationLine, FormulaWriter, apply, around, word};
use super::store::{self, ShownStores};
use crate::eval::value_of_set;
use crate::markup::{RenderOptions, Text, TextBuffer};
use crate::syntax::grammar::{keyword_of, production_of};
use crate::syntax::{Action, Binder, BinderForm, Exp, ExprKind, Passing};
use crate::trace::{Event, Step, StepId, Trace};
use crate::view::drawing::Formula;
use crate::view::formatter::ShownFrames;
use crate::view::narration::outcome_of_a_raise;

/// Further out than this many waiting evaluations, an equation has `…`.
const CONTEXT: usize = 8;

/// The first `most` lines or so.
pub fn lines(trace: &Trace, options: RenderOptions, most: usize) -> Vec<EquationLine> {
    let (calc, mut chain) = (FormulaWriter::new(trace, options), EquationChain::new(options));
    let mut shown_frames = ShownFrames::new(&trace.frames);
    let mut stores = ShownStores::default();
    for event in &trace.events {
        match *event {
            _ if chain.lines.len() > most => break,
            Event::Begin(id) => {
                let step = &trace[id];
                let new = shown_frames.needed_for(step.frame);
                // The last equation of a plain `let` has spelt out its frame already.
                let form = step.env.binder().form;
                let is_spelt = matches!(form, BinderForm::Let | BinderForm::VarlangLet | BinderForm::LetStar)
                    && step.slot > 0
                    && trace.program.language.passing().is_none();
                let spells = !new.is_empty() && step.is_tail && !is_spelt;
                let env = if spells { calc.extension(step) } else { calc.frame(step.frame) };
                let store = trace.has_store().then(|| Formula::Word(store::name(step.began)));
                let call = apply(
                    "value-of",
                    [Formula::Quoted(calc.formatter.expr(step, calc.max_chars)), env]
                        .into_iter()
                        .chain(store),
                );
                let equation = calc.in_context(id, call, false);
                let names: Vec<Text> =
                    new.into_iter().map(|frame| calc.formatter.definition(frame)).collect();
                if is_spelt {
                    chain.name(&names);
                }
                chain.equate(&equation);
                if !is_spelt {
                    chain.name(&names);
                }
                chain.name(&stores.up_to(trace, step.began));
            }
            Event::End(id) if let (None, Some(value)) = (trace.tail_of(id), &trace[id].value) => {
                let mut answer = calc.value(value);
                if trace.has_store() {
                    answer = Formula::group(
                        Text::plain("("),
                        [answer],
                        Text::plain(", ").append(&store::name(trace[id].ended)).append_plain(")"),
                    );
                }
                chain.equate(&calc.in_context(id, answer, true));
                chain.name(&stores.up_to(trace, trace[id].ended));
            }
            Event::Raise(id) => chain.remark(Text::prose(outcome_of_a_raise(trace, id))),
            _ => {}
        }
    }
    chain.lines
}

pub fn show(trace: &Trace, out: &mut TextBuffer) {
    equations::show(lines(trace, out.options, usize::MAX), out);
}

fn value_of(expr: Text, env: Formula) -> Formula {
    apply("value-of", [Formula::Quoted(expr), env])
}

impl FormulaWriter<'_> {
    /// `[x=item, y=item]ρ0`
    fn bindings(
        &self,
        binder: &Binder,
        current: usize,
        mut item: impl FnMut(usize) -> Formula,
        close: Text,
    ) -> Formula {
        let count = binder.decls.len();
        let binding = |position| {
            let comma = Text::plain(if position + 1 < count { "," } else { "" });
            Formula::group(self.formatter.name(binder.name(position), "="), [item(position)], comma)
        };
        Formula::group(Text::plain("["), around(current, count, binding), Text::plain("]").append(&close))
    }

    /// A step's environment, as what its newest frame adds to the one before.
    fn extension(&self, step: &Step) -> Formula {
        let (frame, binder) = (&step.env, step.env.binder());
        let parent = self
            .trace
            .frames
            .parent(step.frame)
            .map(|parent| self.formatter.frame(parent))
            .unwrap_or_default();
        match step.parent.map(|parent| &self.trace[parent].expr.kind) {
            Some(ExprKind::Letrec { group, .. }) => {
                let procedure = |position: usize| {
                    let name = self.formatter.name(binder.name(position), "");
                    (!name.is_empty())
                        .then_some(Formula::Word(name))
                        .into_iter()
                        .chain(self.lambda(&group.lambdas[position]))
                };
                let procedures = match group.lambdas.len() {
                    1 => procedure(0).collect(),
                    count => around(0, count, |position| {
                        Formula::group(Text::plain("("), procedure(position), Text::plain(")"))
                    }),
                };
                apply("extend-env-rec", procedures.into_iter().chain([Formula::Word(parent)]))
            }
            _ => self.bindings(binder, 0, |position| self.value(&frame.value(position)), parent),
        }
    }

    /// The whole right-hand side, given what stands in the place of one step.
    fn in_context(&self, step: StepId, inner: Formula, is_value: bool) -> Formula {
        let mut awaited = self.trace.awaited(step);
        let around =
            |inner, (level, child)| self.waiting_for(&self.trace[child], inner, is_value && level == 0);
        let formula = awaited.by_ref().take(CONTEXT).enumerate().fold(inner, around);
        if awaited.next().is_none() {
            formula
        } else {
            Formula::group(Text::plain("(… "), [formula], Text::plain(" …)"))
        }
    }

    /// The right-hand side of the rule for the expression that waits for `child`.
    fn waiting_for(&self, child: &Step, hole: Formula, is_value: bool) -> Formula {
        let Some(step) = child.parent.map(|parent| &self.trace[parent]) else { return hole };
        let (done, here) = (child.slot, self.formatter.frame(child.frame));
        let is_passed = step.expr.evaluation().action == Action::Call
            && self.trace.program.language.passing().is_some_and(|way| way != Passing::Value);
        let later = |part: &Exp| {
            let quoted = Formula::Quoted(self.formatter.part(step, part, 0, self.max_chars));
            apply(if is_passed { "value-of-operand" } else { "value-of" }, [quoted, self.frame(step.frame)])
        };
        let body_in = |body: &Exp, env| value_of(self.formatter.part(step, body, 1, self.max_chars), env);
        let test = |hole| if is_value { hole } else { apply("expval->bool", [hole]) };
        let located = |value| {
            if self.trace.program.language.passing().is_some() { apply("newref", [value]) } else { value }
        };
        let mut hole = Some(hole);
        let mut operand = |slot: usize, part: &Exp| match self.trace.operand(step, slot) {
            Some(value) if slot < done => self.value(value),
            _ => hole.take_if(|_| slot == done).unwrap_or_else(|| later(part)),
        };
        match &step.expr.kind {
            ExprKind::Prim { op, rands } => {
                apply(op.text(), around(done, rands.len(), |slot| operand(slot, &rands[slot])))
            }
            ExprKind::Call { rator, rands } => {
                let part = |slot: usize| slot.checked_sub(1).map_or(rator, |index| &rands[index]);
                apply("apply-procedure", around(done, rands.len() + 1, |slot| operand(slot, part(slot))))
            }
            ExprKind::Cond { clauses } => {
                let (tested, then) = &clauses[done];
                let clause = Formula::group(
                    Text::plain("["),
                    [test(operand(done, tested)), later(then)],
                    Text::plain("]"),
                );
                apply("cond", [clause].into_iter().chain((done + 1 < clauses.len()).then(|| word("…"))))
            }
            ExprKind::LetStar { bindings, body } => {
                let (binder, rhs) = &bindings[done];
                let more = Text::plain(if done + 1 < bindings.len() { "[…]" } else { "" });
                body_in(
                    body,
                    Formula::group(
                        more,
                        [self.bindings(binder, 0, |_| located(operand(done, rhs)), here)],
                        Text::new(),
                    ),
                )
            }
            ExprKind::Let { binder, rands, body } => match binder.form {
                BinderForm::Unpack => {
                    let names = around(0, binder.decls.len(), |position| {
                        Formula::Word(self.formatter.name(binder.name(position), ""))
                    });
                    let names = Formula::group(Text::plain("("), names, Text::plain(")"));
                    body_in(body, apply("extend-env*", [names, operand(0, &rands[0]), Formula::Word(here)]))
                }
                BinderForm::Lete => {
                    let key = operand(0, &rands[0]);
                    let bindings =
                        self.bindings(binder, done, |at| operand(at + 1, &rands[at + 1]), Text::new());
                    body_in(body, apply("extend-env-encoded", [key, bindings, Formula::Word(here)]))
                }
                BinderForm::Lets => {
                    let bindings = self.bindings(binder, done, |at| operand(at, &rands[at]), Text::new());
                    let body = Formula::Quoted(self.formatter.part(step, body, 1, self.max_chars));
                    apply("value-of", [apply("subst", [body, bindings]), Formula::Word(here)])
                }
                _ => body_in(body, self.bindings(binder, done, |at| located(operand(at, &rands[at])), here)),
            },
            ExprKind::Begin(parts) => {
                let rest = around(0, parts.len() - done, |ahead| operand(done + ahead, &parts[done + ahead]));
                apply("begin", rest)
            }
            ExprKind::Set { target, rhs } => apply(
                "begin",
                [
                    apply("setref!", [operand(0, target), operand(1, rhs)]),
                    word(value_of_set(self.trace.program.language).to_string()),
                ],
            ),
            ExprKind::Var(_) => apply("remember", [operand(0, &step.expr), operand(done, &step.expr)]),
            ExprKind::Try { body, binder, handler } => {
                let name = Formula::Word(self.formatter.name(binder.name(0), ""));
                let handler = Formula::Quoted(self.formatter.part(step, handler, 1, self.max_chars));
                apply("try", [operand(0, body), apply("catch", [name, handler, self.frame(step.frame)])])
            }
            // Any other is written as its keyword, applied to its operands and its tails.
            _ => {
                let evaluation = step.expr.evaluation();
                let slots = around(done, evaluation.slot_count(), |slot| {
                    let value = operand(slot, evaluation.operand(slot).expect("each slot has a part"));
                    if evaluation.action == Action::Choose && slot == done { test(value) } else { value }
                });
                let tails = evaluation.tails().map(|tail| match evaluation.frame_binder() {
                    Some(binder) => body_in(tail, self.bindings(binder, 0, |_| word("…"), here.clone())),
                    None => later(tail),
                });
                let production = production_of(&step.expr, self.trace.program.language);
                apply(
                    keyword_of(&step.expr).unwrap_or(production.constructor),
                    slots.into_iter().chain(tails),
                )
            }
        }
    }
}
