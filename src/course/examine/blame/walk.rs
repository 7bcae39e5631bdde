//! Going through the student's steps in the order in which they ran, each beside rho's step for the same expression.

use std::collections::{HashMap, HashSet};

use super::comparison::{Comparison, Observer, squeezed};
use super::mistake::{Blame, Mistake, WrongEnv, code};
use super::runs::{Found, Pair, Runs};
use crate::course::examine::interpreter::{Binding, Ending, Observed, TheirRun};
use crate::course::examine::programs::{Reference, Sample};
use crate::eval::{ExpVal, Procedure};
use crate::scope::analyse;
use crate::stack::deeper;
use crate::syntax::{Exp, Expr, ExprKind, Primitive, Program};
use crate::trace::StepId;
use crate::view::program::ast;

pub fn blame(sample: &Sample, reference: &Reference, theirs: &TheirRun) -> Option<Blame> {
    let ours = reference.trace(sample);
    let spelt = |expr: &Exp| reference.spelling.text_of(expr);
    // A tree with no grammar is written as the calls of its constructors.
    let constructed = |expr: &Exp| {
        let whole = ast::sexp(&Program { root: expr.clone(), language: reference.language });
        let inside = whole.as_str().strip_prefix("(a-program ").and_then(|rest| rest.strip_suffix(")\n"));
        inside.unwrap_or_default().to_string()
    };
    let root = ours.step_ids().next()?;
    [&spelt as &dyn Fn(&Exp) -> String, &constructed].into_iter().find_map(|text_of| {
        let runs = Runs {
            ours: &ours,
            theirs,
            observer: Observer { trace: &ours, text_of },
            matched: HashMap::new(),
        };
        let first = (0..theirs.steps.len()).find(|&step| runs.is_of(step, root))?;
        let mut walk = Walk {
            runs,
            keys: Expr::descendants(&sample.program.root).map(|expr| squeezed(&text_of(expr))).collect(),
            is_dynamic: reference.is_dynamic(),
            comparison: Comparison::default(),
            wrong_closures: vec![],
        };
        walk.step(first, root).err().flatten().map(|blame| *blame)
    })
}

/// The first difference ends it, as an `Err`.
struct Walk<'w> {
    runs: Runs<'w>,
    /// The text of each expression of the program.
    keys: HashSet<String>,
    is_dynamic: bool,
    comparison: Comparison,
    /// Closures that saved the wrong environment, by their bodies. That is the cause only if a call then uses it.
    wrong_closures: Vec<(String, Blame)>,
}

impl Walk<'_> {
    fn step(&mut self, theirs: usize, ours: StepId) -> Result<(), Found> {
        self.runs.matched.insert(ours, theirs);
        let mut pair = Pair { theirs, ours, remarks: vec![] };
        let mut waiting = self.runs.ours[ours].children.clone();
        for part in self.parts(&pair) {
            let step = &self.runs.theirs.steps[part];
            if step.is_detached {
                return Err(self.runs.blamed(
                    &pair,
                    step.begun_by.as_ref(),
                    Mistake::Detaches(step.expr.clone()),
                ));
            }
            match waiting.iter().position(|&child| self.runs.is_of(part, child)) {
                None => self.extra_part(&mut pair, part)?,
                Some(position) => {
                    let child = waiting.remove(position);
                    self.order(&mut pair, part, child, &waiting[..position])?;
                    self.start(&pair, part, child)?;
                    deeper(|| self.step(part, child))?;
                }
            }
        }
        let Some(ending) = &self.runs.theirs.steps[theirs].ending else { return self.no_end(&pair) };
        if let Some(&left_out) = waiting.iter().find(|&&child| self.runs.has_effects(child))
            && pair.remarks.is_empty()
        {
            pair.remarks.push(format!("It never evaluates {}.", self.code(left_out)));
        }
        self.end(&pair, ending)
    }

    /// The steps inside a step. It looks through an expression that the interpreter made up, as when it turns a
    /// `let` into a call, and through a helper that is handed the same expression.
    fn parts(&self, pair: &Pair) -> Vec<usize> {
        let runs = &self.runs;
        let has_itself =
            runs.ours[pair.ours].children.iter().any(|&child| runs.key(child) == runs.key(pair.ours));
        let (mut parts, mut pending) =
            (vec![], Vec::from_iter(runs.theirs.steps[pair.theirs].children.iter().rev()));
        while let Some(&next) = pending.pop() {
            let step = &runs.theirs.steps[next];
            if self.keys.contains(&squeezed(&step.expr)) && (has_itself || !runs.is_of(next, pair.ours)) {
                parts.push(next);
            } else {
                pending.extend(step.children.iter().rev());
            }
        }
        parts
    }

    fn code(&self, ours: StepId) -> String {
        code(self.runs.ours[ours].expr.span.text())
    }

    /// Passing over a part matters only beside an effect. It is a mistake in itself where the book fixes the order.
    fn order(&self, pair: &mut Pair, part: usize, child: StepId, skipped: &[StepId]) -> Result<(), Found> {
        let runs = &self.runs;
        let Some(&earlier) =
            skipped.iter().find(|&&earlier| runs.has_effects(earlier) || runs.has_effects(child))
        else {
            return Ok(());
        };
        pair.remarks.push(format!(
            "It comes to {} without having evaluated {}.",
            self.code(child),
            self.code(earlier)
        ));
        match runs.ours[pair.ours].expr.kind {
            ExprKind::Prim { op: Primitive::Subtract, .. } | ExprKind::Begin(_) => {
                Err(runs.blamed(pair, runs.theirs.steps[part].begun_by.as_ref(), Mistake::Parts))
            }
            _ => Ok(()),
        }
    }

    /// A part that rho does not evaluate here is harmless, unless it has no value or something else goes wrong.
    fn extra_part(&self, pair: &mut Pair, part: usize) -> Result<(), Found> {
        let (step, ours) = (&self.runs.theirs.steps[part], &self.runs.ours[pair.ours]);
        if pair.remarks.is_empty() && (!step.children.is_empty() || step.ending.is_none() || step.is_tail) {
            let expr = code(&step.expr);
            pair.remarks.push(match () {
                () if ours.children.iter().any(|&child| self.runs.is_of(part, child)) => {
                    format!("It evaluates {expr} again, and should do so only once.")
                }
                () if ours.thrown_by.is_some() => {
                    format!("It goes on to {expr} without throwing {} away.", self.code(pair.ours))
                }
                () => format!("It evaluates {expr} here, and should not."),
            });
        }
        match step.ending {
            Some(_) => Ok(()),
            None => Err(self.runs.blamed(pair, step.begun_by.as_ref(), Mistake::Parts)),
        }
    }

    /// Compares the environments in which a part starts. An interpreter may leave out the names that are not free.
    fn start(&mut self, pair: &Pair, part: usize, child: StepId) -> Result<(), Found> {
        let (theirs, ours) = (&self.runs.theirs.steps[part], &self.runs.ours[child]);
        let Some(had) = &theirs.env else { return Ok(()) };
        let (whole, mut names) = (&self.runs.ours[pair.ours].expr, free_names(&ours.expr));
        if let ExprKind::Letrec { group, .. } = &whole.kind {
            names.extend(free_names(whole).into_iter().chain(group.binder.names().map(ToString::to_string)));
        }
        let expected = self.runs.observer.env(&ours.env, ours.began);
        let Some(wrong) = self.wrong_env(had, expected, &names) else { return Ok(()) };
        let identity = |env: &[Binding]| {
            Binding::named(env, &wrong.name).map(|it| it.location.ok_or(it.value.to_string()))
        };
        let explains = |(body, blame): &&(String, Blame)| match &blame.mistake {
            Mistake::Saves(saved) => {
                *body == self.runs.key(child)
                    && saved.name == wrong.name
                    && identity(&saved.had) == identity(had)
            }
            _ => false,
        };
        if let Some((_, blame)) = self.wrong_closures.iter().rfind(explains) {
            return Err(Some(blame.clone().into()));
        }
        Err(self.runs.blamed(pair, theirs.begun_by.as_ref(), Mistake::Starts(theirs.expr.clone(), wrong)))
    }

    fn wrong_env(
        &mut self,
        had: &[Binding],
        expected: Vec<Binding>,
        names: &HashSet<String>,
    ) -> Option<WrongEnv> {
        let compared =
            expected.iter().filter(|binding| binding.name.as_ref().is_some_and(|name| names.contains(name)));
        let (name, difference) = self.comparison.envs(compared, had)?;
        Some(WrongEnv { had: had.into(), expected, name, difference })
    }

    /// Their step has no value. That is right only if a `raise` throws rho's away.
    fn no_end(&self, pair: &Pair) -> Result<(), Found> {
        let Runs { ours, theirs, observer, .. } = &self.runs;
        let Some(value) = &ours[pair.ours].value else { return Ok(()) };
        let mistake = match &theirs.outcome {
            // Unless their record is far longer than rho's, it may only have been too short.
            _ if theirs.is_cut && theirs.steps.len() < 4 * ours.steps.len() => return Err(None),
            _ if !self.runs.ends_during(pair) => Mistake::IsThrownAway,
            Ok(answer) => Mistake::Abandons(answer.clone()),
            Err(_) => Mistake::Stops {
                had: theirs.steps[pair.theirs].env.clone().unwrap_or_default(),
                expected: observer.value(value, ours[pair.ours].ended),
            },
        };
        Err(self
            .runs
            .malformed_operand(pair)
            .or_else(|| self.runs.blamed(pair, self.runs.stopped_in(pair), mistake)))
    }

    fn end(&mut self, pair: &Pair, ending: &Ending) -> Result<(), Found> {
        let (theirs, ours) = (&self.runs.theirs.steps[pair.theirs], &self.runs.ours[pair.ours]);
        let (had, got) = (theirs.env.clone().unwrap_or_default(), ending.value.clone());
        let Some(expected) = ours.value.as_ref().map(|value| self.runs.observer.value(value, ours.ended))
        else {
            return Err(self.runs.blamed(pair, ending.made_by.as_ref(), Mistake::Returns(got)));
        };
        if let Some(difference) = self.comparison.values(&expected, &got, &theirs.expr) {
            return Err(self.runs.blamed(
                pair,
                self.runs.maker_of_value(pair),
                Mistake::Gives { had, got, expected, difference },
            ));
        }
        self.note_wrong_closure(pair, &got);
        // Only the names that were right at the start can have been changed by this step.
        let before = self.runs.observer.env(&ours.env, ours.began);
        let was_right =
            |binding: &&Binding| Comparison::default().envs([*binding].into_iter(), &had).is_none();
        let names = before.iter().filter(was_right).filter_map(|binding| binding.name.clone()).collect();
        let after = self.runs.observer.env(&ours.env, ours.ended);
        match ending.env.as_ref().and_then(|env| self.wrong_env(env, after, &names)) {
            Some(wrong) => Err(self.runs.blamed(pair, ending.made_by.as_ref(), Mistake::Leaves(wrong))),
            None => Ok(()),
        }
    }

    fn note_wrong_closure(&mut self, pair: &Pair, got: &Observed) {
        let ours = &self.runs.ours[pair.ours];
        if let (Some(ExpVal::Proc(closure)), Observed::Procedure { saved: Some(had), .. }) =
            (&ours.value, got)
            && (self.runs.is_recursive(pair.ours) || matches!(ours.expr.kind, ExprKind::Proc(_)))
            && !self.is_dynamic
        {
            let lambda = closure.lambda();
            let mut names = free_names(&lambda.body);
            names.retain(|name| lambda.params.names().all(|param| **param != **name));
            if let Some(wrong) =
                self.wrong_env(had, self.runs.observer.env(&closure.saved_env, ours.ended), &names)
                && let Some(blame) =
                    self.runs.blamed(pair, self.runs.maker_of_value(pair), Mistake::Saves(wrong))
            {
                self.wrong_closures.push((squeezed(&(self.runs.observer.text_of)(&lambda.body)), *blame));
            }
        }
    }
}

fn free_names(expr: &Exp) -> HashSet<String> {
    analyse(expr).free_names().into_iter().map(ToString::to_string).collect()
}
