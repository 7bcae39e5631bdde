//! What a sheet should say about a run: its frames, its store at the end, and its value.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::eval::{self, Chain, Env, Failure, Procedure, Resolution, Value};
use crate::markup::Text;
use crate::syntax::{Binder, BinderForm, ExprKind, Lambda, Notation, Printer};
use crate::trace::Trace;

pub struct AnswerKey {
    /// In the order in which they are made, from the starting one on.
    pub frames: Vec<KeyFrame>,
    pub store: Vec<KeyCell>,
    pub outcome: Result<KeyValue, Box<Failure>>,
}

pub struct KeyCell {
    pub location: usize,
    pub contents: KeyValue,
    /// Whether it was made for looking up a name of a `letrec`.
    pub is_look_up: bool,
}

pub struct KeyFrame {
    pub binder: Rc<Binder>,
    /// By position.
    pub values: Vec<KeyValue>,
    /// An index among the key's frames.
    pub parent: Option<usize>,
}

/// A value that a student is to write down.
pub struct KeyValue {
    pub value: Value,
    /// As it prints, with [`Item::CODE`] in the place of each closure or thunk.
    pub text: String,
    pub closures: Vec<KeyClosure>,
}

#[derive(Clone)]
pub struct KeyClosure {
    pub lambda: Rc<Lambda>,
    /// The body as it prints: with names, and as its dialect runs it, if that can be typed.
    pub bodies: Rc<[String; 2]>,
    pub saved: Option<usize>,
    /// Under dynamic scope the saved frame plays no part, and may be left out.
    pub needs_frame: bool,
    pub is_thunk: bool,
}

impl KeyValue {
    pub const CODE: &str = "<proc>";
    /// The most characters that anyone will write for one value.
    pub const MAX_CHARS: usize = 2000;

    /// The value, with each closure as `spell` has it.
    pub fn spelt(&self, spell: &dyn Fn(&KeyClosure) -> String) -> String {
        let closures = RefCell::new(self.closures.iter().map(spell));
        self.value
            .show_with(usize::MAX, &|_, _| closures.borrow_mut().next().map(Text::plain))
            .as_str()
            .into()
    }
}

impl KeyClosure {
    /// As a key has it, with some names for frames.
    pub fn spelt(&self, name: &dyn Fn(usize) -> String) -> String {
        let what = match self.is_thunk {
            true => format!("thunk {}", self.bodies[0]),
            false => format!("proc {}", self.lambda.show_params(usize::MAX - 1)),
        };
        let saved = self.saved.filter(|_| self.needs_frame).map(|frame| format!(" in {}", name(frame)));
        format!("<{}{}>", what.trim_end(), saved.unwrap_or_default())
    }
}

impl AnswerKey {
    /// `given` are the frames that were there before the run.
    pub fn of(trace: &Trace, given: &[Env]) -> Self {
        Numbering::new(trace, given, false).key()
    }

    /// The same for one who takes a `let` for a `let*`, but still draws one frame for it.
    pub fn with_whole_lets(trace: &Trace, given: &[Env]) -> Self {
        Numbering::new(trace, given, true).key()
    }

    pub fn items(&self) -> impl Iterator<Item = &KeyValue> {
        let contents = self.store.iter().map(|cell| &cell.contents);
        self.frames.iter().flat_map(|frame| &frame.values).chain(contents).chain(&self.outcome)
    }

    /// The same, for a student whose closures have frames even under dynamic scope.
    pub fn with_all_frames(mut self) -> Self {
        let contents = self.store.iter_mut().map(|cell| &mut cell.contents);
        let items = self
            .frames
            .iter_mut()
            .flat_map(|frame| &mut frame.values)
            .chain(contents)
            .chain(&mut self.outcome);
        items.flat_map(|item| &mut item.closures).for_each(|closure| closure.needs_frame = true);
        self
    }
}

struct Numbering<'t> {
    trace: &'t Trace,
    /// A misreading makes frames that nobody would draw. Each of these has one that is drawn in its place.
    stand_ins: HashMap<Env, Env>,
    /// For the last of the frames that one `let` was split into: that `let`'s names, and its environment.
    wholes: HashMap<Env, (Rc<Binder>, Env)>,
    numbers: HashMap<Env, usize>,
    bodies: RefCell<HashMap<*const Lambda, Rc<[String; 2]>>>,
}

impl<'t> Numbering<'t> {
    fn new(trace: &'t Trace, given: &[Env], joins_lets: bool) -> Self {
        let (mut stand_ins, mut wholes) = (HashMap::new(), HashMap::new());
        for step in &trace.steps {
            let children = || step.children.iter().map(|&child| &trace[child]);
            let body = children().next_back().filter(|last| last.is_tail);
            let saved_by = |value: &Option<Value>| Some(value.as_ref()?.as_code()?.saved_env.clone());
            match &step.expr.kind {
                // A closure may save a copy of its environment.
                ExprKind::Proc(_) if let Some(saved) = saved_by(&step.value) => {
                    let pairs = saved.frames().cloned().zip(step.env.frames().cloned());
                    stand_ins.extend(pairs.take_while(|(copy, original)| copy != original));
                }
                // A call's frame may extend a copy of a `letrec`'s frame.
                ExprKind::Call { .. }
                    if let Some(copy) = body.and_then(|body| body.env.parent())
                        && let Some(saved) = children().next().and_then(|rator| saved_by(&rator.value))
                        && copy.parent().is_none()
                        && copy.group().is_some()
                        && *copy != saved =>
                {
                    stand_ins.insert(copy.clone(), saved);
                }
                ExprKind::Let { binder, .. } if joins_lets => {
                    let parts = children()
                        .map(|child| &child.env)
                        .filter(|env| env.binder().form == BinderForm::LetStar && **env != step.env);
                    let last = body.map(|body| &body.env).filter(|_| binder.form != BinderForm::Lets);
                    for part in parts {
                        if Some(part) == last {
                            wholes.insert(part.clone(), (binder.clone(), step.env.clone()));
                        } else {
                            stand_ins.insert(part.clone(), last.unwrap_or(&step.env).clone());
                        }
                    }
                }
                _ => {}
            }
        }
        let made = trace.frames_made().into_iter().map(|id| trace.frames[id].clone());
        let made = made.filter(|frame| !stand_ins.contains_key(frame) && !given.contains(frame));
        let numbers = given.iter().cloned().chain(made).zip(0..).collect();
        Self { trace, stand_ins, wholes, numbers, bodies: RefCell::default() }
    }

    fn key(&self) -> AnswerKey {
        let (trace, history) = (self.trace, &self.trace.history);
        let mut frames = Vec::from_iter(&self.numbers);
        frames.sort_by_key(|&(_, number)| number);
        let store = history.at(history.end());
        let is_look_up = |location: usize| {
            let maker = history.allocation_of(location).map(|write| &trace[write.step]);
            maker.is_some_and(|step| step.found.as_ref().is_some_and(|(frame, _)| frame.group().is_some()))
        };
        let cell = |(location, contents)| KeyCell {
            location,
            contents: self.item(contents),
            is_look_up: is_look_up(location),
        };
        let item = trace.outcome.as_ref().map(|value| self.item(value));
        AnswerKey {
            frames: frames.into_iter().map(|(frame, _)| self.frame(frame)).collect(),
            store: store.iter().map(cell).collect(),
            outcome: item.map_err(|failure| failure.fault.clone().at(&failure.expr)),
        }
    }

    fn number(&self, frame: &Env) -> Option<usize> {
        let drawn = std::iter::successors(Some(frame), |frame| self.stand_ins.get(frame)).last()?;
        self.numbers.get(drawn.frames().find(|frame| !frame.is_substitution())?).copied()
    }

    fn frame(&self, frame: &Env) -> KeyFrame {
        let (binder, parent) = match self.wholes.get(frame) {
            Some((binder, env)) => (binder, Some(env)),
            None => (frame.binder(), frame.parent()),
        };
        let parts = Vec::from_iter(frame.frames().take_while(|&part| Some(part) != parent));
        KeyFrame {
            binder: binder.clone(),
            values: parts.into_iter().rev().flat_map(Env::values).map(|value| self.item(&value)).collect(),
            parent: parent.and_then(|parent| self.number(parent)),
        }
    }

    fn item(&self, value: &Value) -> KeyValue {
        let closures = RefCell::new(Vec::new());
        let note = |code: &eval::Closure, is_thunk: bool| {
            let (lambda, language) = (code.lambda().clone(), self.trace.program.language);
            let print = |notation| Printer::new(notation, usize::MAX).print(&lambda.body).as_str().into();
            // An address such as `#1.0` is only printed: no parser reads it.
            let as_run = if language.has_wide_frames() { Notation::named } else { Notation::of };
            let printed = || Rc::new([Notation::named(language), as_run(language)].map(print));
            let bodies = self.bodies.borrow_mut().entry(Rc::as_ptr(&lambda)).or_insert_with(printed).clone();
            let needs_frame = is_thunk || self.trace.options.resolution != Resolution::Dynamic;
            closures.borrow_mut().push(KeyClosure {
                lambda,
                bodies,
                saved: self.number(&code.saved_env),
                needs_frame,
                is_thunk,
            });
            Some(Text::plain(KeyValue::CODE))
        };
        let text = value.show_with(KeyValue::MAX_CHARS, &note).as_str().into();
        KeyValue { value: value.clone(), text, closures: closures.take() }
    }
}
