//! The session: a dialect, the settings, the kept bindings and the last run.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::ControlFlow;
use std::rc::Rc;

use super::frame_numbering::{FrameNameOrigin, ShownNumberings};
use super::input::Input;
use super::kept::KeptBindings;
use super::last::{LastProgram, LaterEntryKind};
use super::trials::{PollLimitHost, SessionTrialRunner};
use crate::error_kind::ErrorKind;
use crate::eval::{
    Chain, Failure, Fault, Host, LimitPreset, Options, Resolution, Scoping, Settings, Start, Store, Value,
    evaluate,
};
use crate::fixes::{TrialRunner, advise_on_failure, advise_on_syntax};
use crate::models::{self, Comparison, EndlessRuns, Schedules};
use crate::report::{Diagnostic, RunContext, describe_run, explain_failure, explain_syntax_error};
use crate::scope::analyse;
use crate::syntax::{Dialect, Exp, Feature, Goal, Language, Name, Program, Source, SyntaxError, parse};
use crate::trace::Trace;
use crate::types::Typing;

pub struct Session {
    state: State,
    pub(super) last: Option<LastProgram>,
    last_run: Option<Rc<Run>>,
    pub(super) gives_advice: bool,
    /// Asked during the search for a fix, which has no host.
    is_interrupted: fn() -> bool,
    pub(super) numberings: ShownNumberings,
}

/// What a failed entry leaves as it was.
#[derive(Clone)]
pub struct State {
    dialect: Dialect,
    settings: Settings,
    /// For each [`Language::bindings_owner`]. They are made when they are first used.
    kept: HashMap<Dialect, Rc<OnceCell<Rc<KeptBindings>>>>,
}

/// A recorded run.
pub struct Run {
    pub trace: Trace,
    /// The report of its failure.
    pub report: Option<Diagnostic>,
    pub settings: Settings,
    /// How its type was found, if it was checked.
    pub typing: Option<Rc<Typing>>,
}

impl Run {
    pub fn value(&self) -> Result<&Value, Diagnostic> {
        self.trace.outcome.as_ref().map_err(|failure| self.report.clone().unwrap_or_else(|| bare(failure)))
    }

    pub fn outcome(&self) -> Result<(), Diagnostic> {
        self.value().map(drop)
    }
}

/// Changing the state.
impl Session {
    pub fn new(language: Language, settings: Settings) -> Self {
        let settings = settings.allowing(language);
        let kept = Language::all().map(|language| (language.bindings_owner(), Rc::default())).collect();
        let state = State { dialect: language.dialect, settings, kept };
        Self {
            state,
            last: None,
            gives_advice: true,
            is_interrupted: || false,
            last_run: None,
            numberings: ShownNumberings::default(),
        }
    }

    /// Its reports propose no change, and so are quick to make.
    pub fn without_advice(self) -> Self {
        Self { gives_advice: false, ..self }
    }

    /// Its search for a fix gives up once this says yes.
    pub fn interrupted_by(self, is_interrupted: fn() -> bool) -> Self {
        Self { is_interrupted, ..self }
    }

    pub fn dialect(&self) -> Dialect {
        self.state.dialect
    }

    pub fn language(&self) -> Language {
        self.settings().language(self.dialect())
    }

    /// A text to be read in a dialect, under the current settings.
    pub fn input(&self, source: Rc<Source>, dialect: Dialect) -> Input {
        Input { source, language: self.settings().language(dialect) }
    }

    pub fn settings(&self) -> &Settings {
        &self.state.settings
    }

    pub fn kept(&self, language: Language) -> &Rc<KeptBindings> {
        let bindings_owner = language.bindings_owner();
        self.state.kept[&bindings_owner]
            .get_or_init(|| Self::starting_bindings(self.settings(), bindings_owner))
    }

    fn kept_mut(&mut self, language: Language) -> &mut KeptBindings {
        self.kept(language);
        let cell = self.state.kept.get_mut(&language.bindings_owner()).map(Rc::make_mut);
        Rc::make_mut(cell.and_then(OnceCell::get_mut).expect("they have just been made"))
    }

    pub(super) fn replace_kept(
        &mut self,
        bindings_owner: Dialect,
        kept: Rc<KeptBindings>,
    ) -> Rc<KeptBindings> {
        let old = self.kept(bindings_owner.into()).clone();
        self.state.kept.insert(bindings_owner, Rc::new(kept.into()));
        old
    }

    /// Whether a `:let` or a `:letrec` has kept something that no prelude gave.
    pub fn has_own_bindings(&self) -> bool {
        self.state.kept.values().filter_map(|cell| cell.get()).any(|kept| kept.has_own_definitions())
    }

    /// Runs the prelude while a host watches, unless that has been done: for the dialects that it is written in, and for
    /// the current one.
    pub fn run_prelude(&self, host: &mut dyn Host) -> Result<(), Diagnostic> {
        let Some(prelude) = &self.settings().prelude else { return Ok(()) };
        for dialect in prelude.definitions.iter().map(|it| it.dialect).chain([self.dialect()]) {
            let bindings_owner = Language::from(dialect).bindings_owner();
            let cell = &self.state.kept[&bindings_owner];
            if cell.get().is_none_or(|kept| kept.prelude_definitions.is_none()) {
                let kept = Self::bindings_of_prelude(prelude, self.settings(), bindings_owner, host)?;
                cell.get_or_init(|| kept);
            }
        }
        Ok(())
    }

    /// Takes on a language's dialect, and any setting that the language needs.
    pub fn switch(&mut self, language: Language) -> Result<(), Diagnostic> {
        agree(self.settings(), language)?;
        self.state.dialect = language.dialect;
        self.state.settings = self.settings().clone().allowing(language);
        Ok(())
    }

    pub fn configure(&mut self, settings: Settings) -> Result<(), Diagnostic> {
        agree(&settings, self.language())?;
        self.take_settings(settings);
        Ok(())
    }

    pub(super) fn take_settings(&mut self, settings: Settings) {
        if settings.init != self.settings().init {
            for (&bindings_owner, cell) in &mut self.state.kept {
                let kept = cell.get().map(|kept| Self::restarted(kept, &settings, bindings_owner));
                *cell = Rc::new(kept.map_or_else(OnceCell::new, OnceCell::from));
            }
        }
        self.state.settings = settings;
    }

    /// Forgets the bindings. Under a prelude, it also returns to that prelude's dialect and settings.
    pub fn reset(&mut self) {
        let (mut dialect, mut settings) = (self.dialect(), self.settings().clone());
        if let Some(prelude) = settings.prelude {
            (dialect, settings) = (prelude.dialect, Settings::of_prelude(prelude));
            settings.take_limits_of(self.settings());
        }
        self.start_again_as(Self::new(settings.language(dialect), settings));
    }

    pub fn start_again_as(&mut self, new: Self) {
        *self = new.interrupted_by(self.is_interrupted);
    }

    /// Notes that an entry is missing here, which kept nothing but may have been the last program.
    pub fn pass_over_an_entry(&mut self) {
        self.note_later_entry(LaterEntryKind::PassedOver);
        (self.last_run, self.numberings) = (None, ShownNumberings::default());
    }

    pub fn snapshot(&self) -> State {
        self.state.clone()
    }

    /// Whether nothing has changed since a snapshot.
    pub fn is_unchanged_since(&self, then: &State) -> bool {
        (self.dialect(), self.settings()) == (then.dialect, &then.settings)
            && self.state.kept.iter().all(|(bindings_owner, cell)| {
                match (cell.get(), then.kept[bindings_owner].get()) {
                    (Some(now), Some(then)) => Rc::ptr_eq(now, then),
                    (now, then) => now.is_none() && then.is_none(),
                }
            })
    }

    pub fn restore(&mut self, state: State) {
        self.state = state;
    }

    /// Runs the bindings of a `let` or a `letrec`, and keeps them.
    pub fn define(&mut self, input: &Input, goal: Goal, host: &mut dyn Host) -> Result<(), Diagnostic> {
        if goal == Goal::Letrec && !input.language.has(Feature::Recursion) {
            let report = Diagnostic::usage_error(format!("{} has no `letrec`", input.language));
            return Err(report.with_hint("Switch with `:lang letrec`."));
        }
        self.note_later_entry(LaterEntryKind::Definition);
        let definition = self.parse(input, goal, None)?;
        self.keep(&definition, LimitPreset::Value, host)
    }

    /// Runs a tree whose last part is a placeholder, and keeps the environment that this is in.
    pub fn keep(
        &mut self,
        definition: &Program,
        preset: LimitPreset,
        host: &mut dyn Host,
    ) -> Result<(), Diagnostic> {
        let resolution = self.options(definition.language, preset)?.resolution;
        stop_if_asked(host)?;
        let typing = self.check(definition, host)?.or_else(|| self.typing_in_passing(definition));
        if let (Value::Proc(placeholder), store) = self.run(definition, preset, host)? {
            let kept = self.kept_mut(definition.language);
            kept.extend(&definition.root, placeholder.saved_env.clone(), typing.as_deref());
            kept.adopt_store(store, resolution);
        }
        Ok(())
    }

    /// Records a program's run, and makes its assignments last if it has a value.
    pub fn enter(&mut self, program: &Program, host: &mut dyn Host) -> Result<Rc<Run>, Diagnostic> {
        stop_if_asked(host).inspect_err(|_| self.last_run = None)?;
        let (run, store) = self.record_with_store(program, LimitPreset::Value, host)?;
        if let Some(store) = store.filter(|_| run.trace.has_store()) {
            self.kept_mut(program.language).adopt_store(store, run.trace.options.resolution);
        }
        Ok(run)
    }
}

/// Running programs.
impl Session {
    /// Parses a text that is to run among the kept bindings, or else in the environment of a step.
    pub fn parse(&self, input: &Input, goal: Goal, at_step: Option<&Start>) -> Result<Program, Diagnostic> {
        let &Input { ref source, language } = input;
        parse(source, language, goal).map_err(|error| {
            let mut report = explain_syntax_error(&error, source);
            if let SyntaxError::Mismatch(mismatch) = &error {
                self.advise(at_step.map(|start| (language, start)), None, |trials| {
                    advise_on_syntax(&mut report, mismatch, source, language, goal, trials)
                });
            }
            report
        })
    }

    /// Searches for a fix among this session's bindings, unless it gives no advice.
    fn advise(
        &self,
        at_step: Option<(Language, &Start)>,
        unbound: Option<&Name>,
        search: impl FnOnce(&dyn TrialRunner),
    ) {
        let trials = SessionTrialRunner {
            settings: self.settings(),
            kept: &|language| self.kept(language),
            at_step,
            unbound,
            is_interrupted: self.is_interrupted,
        };
        if self.gives_advice {
            search(&trials);
        }
    }

    /// Parses a program, which becomes the one that tools work on when they are given none.
    pub fn program(&mut self, input: &Input) -> Result<Program, Diagnostic> {
        let program = self
            .parse(input, Goal::Expression, None)
            .inspect_err(|_| self.note_later_entry(LaterEntryKind::SyntaxError))?;
        self.last = Some(LastProgram {
            input: input.clone(),
            root: program.root.clone(),
            earlier: self.last.take().map(|last| last.root),
            kept: self.kept(input.language).clone(),
            dialect: self.dialect(),
            settings: self.settings().clone(),
            later_entry: None,
        });
        Ok(program)
    }

    pub fn has_a_program(&self) -> bool {
        self.last.is_some()
    }

    pub fn last_run(&self) -> Option<&Rc<Run>> {
        self.last_run.as_ref()
    }

    /// The last run, if running this input now would only repeat it.
    pub fn current_run(&self, input: &Input) -> Option<&Rc<Run>> {
        let start = &self.kept(input.language).start;
        self.last_run().filter(|run| {
            let Run { trace, settings, .. } = &***run;
            Rc::ptr_eq(trace.program.source(), &input.source)
                && (trace.program.language, settings) == (input.language, self.settings())
                && trace.env == start.env
                && Rc::ptr_eq(&trace.history.initial, &start.store)
        })
    }

    fn options(&self, language: Language, preset: LimitPreset) -> Result<Options, Diagnostic> {
        agree(self.settings(), language)?;
        Ok(self.kept(language).adjust_options(self.settings().options(language.family(), preset)))
    }

    /// Runs a program with nobody watching.
    pub fn value_of(
        &self,
        program: &Program,
        preset: LimitPreset,
        host: &mut dyn Host,
    ) -> Result<Value, Diagnostic> {
        self.check(program, host)?;
        self.unchecked_value_of(program, preset, host)
    }

    pub fn unchecked_value_of(
        &self,
        program: &Program,
        preset: LimitPreset,
        host: &mut dyn Host,
    ) -> Result<Value, Diagnostic> {
        self.run(program, preset, host).map(|(value, _)| value)
    }

    /// Runs a program for no longer than a hint may take.
    pub fn try_out(&self, program: &Program) -> Result<(), Diagnostic> {
        self.value_of(program, LimitPreset::Hint, &mut PollLimitHost::default()).map(drop)
    }

    fn run(
        &self,
        program: &Program,
        preset: LimitPreset,
        host: &mut dyn Host,
    ) -> Result<(Value, Store), Diagnostic> {
        let (start, options) = (&self.kept(program.language).start, self.options(program.language, preset)?);
        evaluate(program, start, &options, host, None)
            .map_err(|failure| self.explain(&failure, program, None))
    }

    /// Runs a program, and keeps its trace as the last.
    pub fn record(
        &mut self,
        program: &Program,
        preset: LimitPreset,
        host: &mut dyn Host,
    ) -> Result<Rc<Run>, Diagnostic> {
        self.record_with_store(program, preset, host).map(|(run, _)| run)
    }

    fn record_with_store(
        &mut self,
        program: &Program,
        preset: LimitPreset,
        host: &mut dyn Host,
    ) -> Result<(Rc<Run>, Option<Store>), Diagnostic> {
        let options = self.options(program.language, preset)?;
        self.last_run = None;
        let typing = self.check(program, host)?;
        let (KeptBindings { start, frames, .. }, settings) =
            (&**self.kept(program.language), self.settings().clone());
        let mut left = None;
        let mut trace =
            Trace::of(program, start, &options, frames.clone(), settings.steps_recorded(), |observer| {
                let (value, store) = evaluate(program, start, &options, host, Some(observer))?;
                left = Some(store);
                Ok(value)
            });
        let report = trace.outcome.as_mut().err().map(|failure| {
            let report = self.explain(failure, program, None);
            // The state at a failure holds on to the program's data.
            failure.state = None;
            report
        });
        self.note_shown(&FrameNameOrigin::of(&trace), trace.frames.ids());
        Ok((self.last_run.insert(Rc::new(Run { trace, report, settings, typing })).clone(), left))
    }

    /// The models all read a program lexically, whatever the `scoping` setting.
    pub fn compare(&self, program: &Program, host: &mut dyn Host) -> Result<Comparison, Diagnostic> {
        self.check(program, host)?;
        let (kept, options) = (
            self.kept(program.language),
            self.settings().options(program.language.family(), LimitPreset::Check),
        );
        let lexical = kept.adjust_options(Options { resolution: Resolution::ByAddress, ..options });
        let mut comparison =
            models::compare(program, &kept.start, &lexical, host).map_err(|failure| bare(&failure))?;
        comparison.is_dynamic = self.settings().scoping == Scoping::Dynamic;
        comparison.has_kept_bindings =
            kept.start.env.parent().is_some() && !analyse(&program.root).free.is_empty();
        Ok(comparison)
    }

    pub fn schedules(&self, program: &Program, host: &mut dyn Host) -> Result<Schedules, Diagnostic> {
        let options = self.options(program.language, LimitPreset::Schedule)?;
        let endless_runs =
            if self.settings().has_max_calls() { EndlessRuns::RunToTheLimit } else { EndlessRuns::Shorten };
        models::schedules(program, &self.kept(program.language).start, &options, endless_runs, host)
            .map_err(|failure| bare(&failure))
    }

    /// A program with an address for every variable.
    pub fn translate(&self, program: &Program) -> Result<Exp, Diagnostic> {
        let senv = self.kept(program.language).start.env.static_env();
        let translated = self.options(program.language, LimitPreset::Value)?.translate(program, senv);
        translated.map_err(|failure| self.explain(&failure, program, None))
    }

    /// The report of a program's failure. It ran among the kept bindings, or at a step of another program.
    pub fn explain(
        &self,
        failure: &Failure,
        program: &Program,
        at_step: Option<(&Program, &Start)>,
    ) -> Diagnostic {
        self.explain_at(false, failure, program, at_step)
    }

    pub(super) fn explain_at(
        &self,
        is_typing: bool,
        failure: &Failure,
        program: &Program,
        at_step: Option<(&Program, &Start)>,
    ) -> Diagnostic {
        let (language, scoping) = (program.language, self.settings().scoping);
        let programs = [program].into_iter().chain(at_step.map(|(stepped, _)| stepped));
        let roots = programs
            .map(|program| &program.root)
            .chain(self.kept(language).newest_definitions_first())
            .collect();
        let recent = self.last.iter().flat_map(|last| [&last.root].into_iter().chain(&last.earlier));
        let earlier = recent.into_iter().find(|tree| !Rc::ptr_eq(tree, &program.root));
        let unbound = failure.expr.name().filter(|_| matches!(failure.fault, Fault::Unbound));
        let run = RunContext { language, scoping, is_typing, roots, earlier };
        let mut report = explain_failure(failure, &run);
        if let Some(root) = run.roots.iter().find(|root| failure.expr.span.is_in(&root.span.source)) {
            self.advise(at_step.map(|(_, env)| (language, env)), unbound, |trials| {
                advise_on_failure(&mut report, failure, root, language, trials)
            });
        }
        describe_run(&mut report, failure, language);
        report
    }
}

/// A run that makes no call never asks its host, and a file may have any number of those.
fn stop_if_asked(host: &mut dyn Host) -> Result<(), Diagnostic> {
    match host.poll(0) {
        ControlFlow::Continue(()) => Ok(()),
        ControlFlow::Break(()) => Err(Diagnostic::new(ErrorKind::Interrupted, "the run was stopped")),
    }
}

fn bare(failure: &Failure) -> Diagnostic {
    Diagnostic::new(failure.kind(), failure.message())
}

fn agree(settings: &Settings, language: Language) -> Result<(), Diagnostic> {
    settings.conflict_with(language).map_or(Ok(()), |conflict| Err(Diagnostic::usage_error(conflict)))
}
