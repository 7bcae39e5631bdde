//! Going through the student's steps in the order in which they ran, each beside rho's step for the same expression.

use std::collections::{HashMap, HashSet};
use std::mem::discriminant;

use super::comparison::{Comparison, Observer, squeezed};
use super::mistake::{Blame, Mistake, WrongEnv, code};
use crate::course::examine::interpreter::{Binding, Observed, Place, PlaceKind, Stopped, TheirRun};
use crate::course::examine::programs::{Construct, Reference, Sample};
use crate::eval::{ExpVal, Procedure};
use crate::scope::analyse;
use crate::stack::deeper;
use crate::syntax::{Exp, Expr, ExprKind, Primitive, Program};
use crate::trace::{StepId, Trace};
use crate::view::program::ast;

/// Ends the walk. With no blame, the record does not show what went wrong.
type Found = Option<Box<Blame>>;

pub fn blame(sample: &Sample, reference: &Reference, theirs: &TheirRun) -> Option<Blame> {
    let ours = reference.trace(sample);
    let spelt = |expr: &Exp| reference.spelling.text_of(expr);
    // A tree with no grammar is written as the calls of its constructors.
    let constructed = |expr: &Exp| {
        let whole = ast::sexp(&Program { root: expr.clone(), language: reference.language });
        whole
            .as_str()
            .trim_start_matches("(a-program ")
            .trim_end()
            .strip_suffix(')')
            .unwrap_or_default()
            .to_string()
    };
    let (root, texts): (_, [&dyn Fn(&Exp) -> String; 2]) = (ours.step_ids().next()?, [&spelt, &constructed]);
    texts.into_iter().find_map(|text_of| {
        let keys = Expr::descendants(&sample.program.root).map(|expr| squeezed(&text_of(expr))).collect();
        let mut walk = Walk {
            ours: &ours,
            theirs,
            observer: Observer { trace: &ours, text_of },
            keys,
            is_dynamic: reference.is_dynamic(),
            comparison: Comparison::default(),
            matched: HashMap::new(),
            wrong_closures: vec![],
        };
        let first = (0..theirs.steps.len()).find(|&step| walk.is_of(step, root))?;
        walk.step(first, root).err().flatten().map(|blame| *blame)
    })
}

struct Walk<'w> {
    ours: &'w Trace,
    theirs: &'w TheirRun,
    observer: Observer<'w>,
    /// The text of each expression of the program.
    keys: HashSet<String>,
    is_dynamic: bool,
    comparison: Comparison,
    /// The student's step for each of rho's so far.
    matched: HashMap<StepId, usize>,
    /// Closures that saved the wrong environment, by their bodies. That is the cause only if a call then uses it.
    wrong_closures: Vec<(String, Blame)>,
}

/// One expression, as each interpreter evaluates it.
struct Pair {
    theirs: usize,
    ours: StepId,
    /// What the student's step has done with its parts that rho's has not.
    remarks: Vec<String>,
}

impl Walk<'_> {
    fn key(&self, ours: StepId) -> String {
        squeezed(&(self.observer.text_of)(&self.ours[ours].expr))
    }

    fn is_of(&self, theirs: usize, ours: StepId) -> bool {
        squeezed(&self.theirs.steps[theirs].expr) == self.key(ours)
    }

    /// The steps inside a step. It looks through an expression that the interpreter made up, as when it turns a
    /// `let` into a call, and through a helper that is handed the same expression.
    fn parts(&self, pair: &Pair) -> Vec<usize> {
        let has_itself =
            self.ours[pair.ours].children.iter().any(|&child| self.key(child) == self.key(pair.ours));
        let (mut parts, mut pending) =
            (vec![], Vec::from_iter(self.theirs.steps[pair.theirs].children.iter().rev()));
        while let Some(&next) = pending.pop() {
            let step = &self.theirs.steps[next];
            if self.keys.contains(&squeezed(&step.expr)) && (has_itself || !self.is_of(next, pair.ours)) {
                parts.push(next);
            } else {
                pending.extend(step.children.iter().rev());
            }
        }
        parts
    }

    fn step(&mut self, theirs: usize, ours: StepId) -> Result<(), Found> {
        self.matched.insert(ours, theirs);
        let mut pair = Pair { theirs, ours, remarks: vec![] };
        let mut waiting = self.ours[ours].children.clone();
        for part in self.parts(&pair) {
            let Some(position) = waiting.iter().position(|&child| self.is_of(part, child)) else {
                self.extra_part(&mut pair, part)?;
                continue;
            };
            let child = waiting.remove(position);
            let skipped = waiting[..position].iter().copied().find(|&earlier| self.has_effects(earlier));
            let is_ordered = matches!(
                self.ours[ours].expr.kind,
                ExprKind::Prim { op: Primitive::Subtract, .. } | ExprKind::Begin(_)
            );
            if let Some(earlier) =
                skipped.or(waiting.first().copied().filter(|_| position > 0 && self.has_effects(child)))
            {
                pair.remarks.push(format!(
                    "It comes to {} without having evaluated {}.",
                    self.code(child),
                    self.code(earlier)
                ));
                if is_ordered {
                    return Err(self.blamed(
                        &pair,
                        self.theirs.steps[part].begun_by.as_ref(),
                        Mistake::Parts,
                    ));
                }
            }
            self.start(&pair, part, child)?;
            deeper(|| self.step(part, child))?;
        }
        if let Some(&left_out) = waiting.iter().find(|&&child| self.has_effects(child))
            && self.theirs.steps[theirs].ending.is_some()
            && pair.remarks.is_empty()
        {
            pair.remarks.push(format!("It never evaluates {}.", self.code(left_out)));
        }
        self.end(&pair)
    }

    fn code(&self, ours: StepId) -> String {
        code(self.ours[ours].expr.span.text())
    }

    /// Whether a step raises, or changes a location that was there before it.
    fn has_effects(&self, ours: StepId) -> bool {
        let step = &self.ours[ours];
        step.thrown_by.is_some()
            || self.ours.history.writes[step.began..step.ended.max(step.began)]
                .iter()
                .any(|write| !write.is_new)
    }

    /// A part that rho does not evaluate here is harmless, unless it has no value or something else goes wrong.
    fn extra_part(&self, pair: &mut Pair, part: usize) -> Result<(), Found> {
        let step = &self.theirs.steps[part];
        let is_repeated = self.ours[pair.ours].children.iter().any(|&child| self.is_of(part, child));
        if pair.remarks.is_empty() && (!step.children.is_empty() || step.ending.is_none() || step.is_tail) {
            let how = if is_repeated { "again" } else { "here" };
            pair.remarks.push(format!("It evaluates {} {how}, and should not.", code(&step.expr)));
        }
        match step.ending {
            Some(_) => Ok(()),
            None => Err(self.blamed(pair, step.begun_by.as_ref(), Mistake::Parts)),
        }
    }

    /// Compares the environments in which a part starts. An interpreter may leave out the names that are not free.
    fn start(&mut self, pair: &Pair, part: usize, child: StepId) -> Result<(), Found> {
        let (theirs, ours) = (&self.theirs.steps[part], &self.ours[child]);
        let Some(had) = &theirs.env else { return Ok(()) };
        let (whole, mut names) = (&self.ours[pair.ours].expr, free_names(&ours.expr));
        if let ExprKind::Letrec { group, .. } = &whole.kind {
            names.extend(free_names(whole).into_iter().chain(group.binder.names().map(ToString::to_string)));
        }
        let expected = self.observer.env(&ours.env, ours.began);
        let Some(wrong) = self.wrong_env(had, expected, &names) else { return Ok(()) };
        let explains = |(body, blame): &&(String, Blame)| {
            let identity = |env: &[Binding]| {
                Binding::named(env, &wrong.name).map(|it| it.location.ok_or(it.value.to_string()))
            };
            *body == self.key(child)
                && matches!(&blame.mistake, Mistake::Saves(saved) if saved.name == wrong.name && identity(&saved.had) == identity(had))
        };
        if let Some((_, blame)) = self.wrong_closures.iter().rfind(explains) {
            return Err(Some(blame.clone().into()));
        }
        Err(self.blamed(pair, theirs.begun_by.as_ref(), Mistake::Starts(theirs.expr.clone(), wrong)))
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

    fn end(&mut self, pair: &Pair) -> Result<(), Found> {
        let (theirs, ours) = (&self.theirs.steps[pair.theirs], &self.ours[pair.ours]);
        let had = theirs.env.clone().unwrap_or_default();
        let expected = ours.value.as_ref().map(|value| self.observer.value(value, ours.ended));
        let (ending, expected) = match (&theirs.ending, expected) {
            (None, None) => return Ok(()),
            // Unless their record is far longer than rho's, it may only have been too short.
            (None, Some(_)) if self.theirs.is_cut && self.theirs.steps.len() < 4 * self.ours.steps.len() => {
                return Err(None);
            }
            (None, Some(expected)) => {
                let stopped_in = self.stopped_in(pair);
                return Err(self.malformed_operand(pair).or(self.blamed(
                    pair,
                    stopped_in,
                    Mistake::Stops { had, expected },
                )));
            }
            (Some(ending), None) => {
                return Err(self.blamed(
                    pair,
                    ending.made_by.as_ref(),
                    Mistake::Returns(ending.value.clone()),
                ));
            }
            (Some(ending), Some(expected)) => (ending, expected),
        };
        if let Some(difference) = self.comparison.values(&expected, &ending.value, &theirs.expr) {
            let mistake = Mistake::Gives { had, got: ending.value.clone(), expected, difference };
            return Err(self.blamed(pair, self.maker_of_value(pair), mistake));
        }
        self.note_wrong_closure(pair);
        // Only the names that were right at the start can have been changed by this step.
        let before = self.observer.env(&ours.env, ours.began);
        let was_right =
            |binding: &&Binding| Comparison::default().envs([*binding].into_iter(), &had).is_none();
        let names = before.iter().filter(was_right).filter_map(|binding| binding.name.clone()).collect();
        let after = self.observer.env(&ours.env, ours.ended);
        match ending.env.as_ref().and_then(|env| self.wrong_env(env, after, &names)) {
            Some(wrong) => Err(self.blamed(pair, ending.made_by.as_ref(), Mistake::Leaves(wrong))),
            None => Ok(()),
        }
    }

    /// Whether a step looks up a name of a `letrec`.
    fn is_recursive(&self, ours: StepId) -> bool {
        self.ours[ours].found.as_ref().is_some_and(|(frame, _)| frame.group().is_some())
    }

    /// The look-up of any other name only passes through a `letrec`'s clause.
    fn stopped_in(&self, pair: &Pair) -> Option<&Place> {
        let stopped_in = self.theirs.stopped_in.as_ref().filter(|_| self.theirs.outcome.is_err());
        stopped_in.filter(|place| place.kind != PlaceKind::Environment || self.is_recursive(pair.ours))
    }

    /// The closure of a `letrec`'s name is made by the look-up, or else by the `letrec`.
    fn maker_of_value(&self, pair: &Pair) -> Option<&Place> {
        let made_by = self.theirs.steps[pair.theirs].ending.as_ref()?.made_by.as_ref();
        if !self.is_recursive(pair.ours) {
            return made_by.filter(|place| place.kind != PlaceKind::Environment);
        }
        made_by.or_else(|| {
            let letrec = self.ours.maker_of(self.ours.found_in(pair.ours)?)?;
            Some(self.theirs.place_of(*self.matched.get(&letrec)?))
        })
    }

    fn note_wrong_closure(&mut self, pair: &Pair) {
        let (theirs, ours) = (&self.theirs.steps[pair.theirs], &self.ours[pair.ours]);

        if let Some(ExpVal::Proc(closure)) = &ours.value
            && let Some(Observed::Procedure { saved: Some(had), .. }) =
                theirs.ending.as_ref().map(|ending| &ending.value)
            && (self.is_recursive(pair.ours) || matches!(ours.expr.kind, ExprKind::Proc(_)))
            && !self.is_dynamic
        {
            let lambda = closure.lambda();
            let mut names = free_names(&lambda.body);
            names.retain(|name| lambda.params.names().all(|param| **param != **name));
            if let Some(wrong) =
                self.wrong_env(had, self.observer.env(&closure.saved_env, ours.ended), &names)
                && let Some(mut blame) = self.blamed(pair, self.maker_of_value(pair), Mistake::Saves(wrong))
            {
                blame.construct = blame.construct.or(Some(Construct::Letrec));
                self.wrong_closures.push((squeezed(&(self.observer.text_of)(&lambda.body)), *blame));
            }
        }
    }

    /// After a crash: the step that first gave a value which this one cannot have expected.
    fn malformed_operand(&self, pair: &Pair) -> Found {
        let ending = |ours: &StepId| self.theirs.steps[*self.matched.get(ours)?].ending.as_ref();

        let mut all = Vec::from_iter(self.matched.keys().copied());
        all.sort_by_key(|&ours| self.ours[ours].last_event);
        let Err(Stopped::Error(why)) = &self.theirs.outcome else { return None };
        // If its constants are the values that are bare, only the error shows that they should not be.
        let wraps = self.theirs.wraps || why.contains("not a expval");
        let is_malformed = |ours: &StepId| {
            let (Some(ending), Some(value)) = (ending(ours), &self.ours[*ours].value) else { return false };
            let expected = self.observer.value(value, self.ours[*ours].ended);
            let is_known = |value: &Observed| !matches!(value, Observed::Unknown | Observed::Variant(..));
            let differs_in_kind = is_known(&expected)
                && is_known(&ending.value)
                && discriminant(&expected) != discriminant(&ending.value);
            if ending.is_wrapped {
                differs_in_kind
            } else {
                wraps || why.ends_with(&format!(" field: {}", ending.value))
            }
        };
        let operand =
            self.ours[pair.ours].children.iter().find(|child| is_malformed(child)).and_then(ending)?;
        let maker = *all
            .iter()
            .find(|ours| is_malformed(ours) && ending(ours).is_some_and(|it| it.value == operand.value))?;
        let user = self.stopped_in(pair).unwrap_or(self.theirs.place_of(pair.theirs)).clone();
        let mistake = Mistake::Malformed { got: operand.value.clone(), is_wrapped: operand.is_wrapped, user };
        let maker = Pair { theirs: self.matched[&maker], ours: maker, remarks: vec![] };
        self.blamed(&maker, self.maker_of_value(&maker), mistake)
    }

    /// The mistake is in the step's own clause, unless `elsewhere` is one that went on from it.
    fn blamed(&self, pair: &Pair, elsewhere: Option<&Place>, mistake: Mistake) -> Found {
        let own = self.theirs.place_of(pair.theirs);
        // A variable goes wrong if its environment is wrong, and that may not be known.
        if self.ours[pair.ours].expr.name().is_some() && self.theirs.steps[pair.theirs].env.is_none() {
            return None;
        }
        Some(Box::new(Blame {
            place: elsewhere.unwrap_or(own).clone(),
            reached_from: elsewhere.map(|_| own.clone()),
            expr: self.theirs.steps[pair.theirs].expr.clone(),
            construct: Construct::of(&self.ours[pair.ours].expr)
                .and_then(|all| all.into_iter().rfind(|it| it.rule().is_some())),
            remarks: pair.remarks.clone(),
            mistake,
        }))
    }
}

fn free_names(expr: &Exp) -> HashSet<String> {
    analyse(expr).free_names().into_iter().map(ToString::to_string).collect()
}
