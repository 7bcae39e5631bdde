//! rho's side of an examination: which programs are fair, and what each should give.

use super::construct::{Construct, Constructs};
use super::spelling::{Spelling, without_begin};
use super::unspecified::readings;
use crate::book::Reading;
use crate::error_kind::ErrorKind;
use crate::eval::{ExpVal, Init, LimitPreset, NullHost, Options, Resolution, Settings, Start, evaluate};
use crate::models::Misreading;
use crate::scope::analyse;
use crate::syntax::{Chapter, Dialect, Expr, Goal, Language, Passing, Program, Source, parse};
use crate::trace::Trace;

/// A program that needs more calls is left out.
const MOST_CALLS: usize = 100;

/// A closed program with a number or a boolean for its value, on which all right interpreters agree.
#[derive(Clone)]
pub struct Sample {
    pub program: Program,
    pub expected: String,
    pub constructs: Constructs,
}

impl Sample {
    pub fn text(&self) -> &str {
        self.program.root.span.text()
    }
}

pub fn can_examine(dialect: &Dialect) -> bool {
    matches!(dialect.chapter(), Chapter::Expressions | Chapter::State) || *dialect == Dialect::Exceptions
}

pub fn parsed(text: &str, language: Language) -> Option<Program> {
    parse(&Source::new("program", text), language, Goal::Expression).ok()
}

pub struct Reference {
    pub language: Language,
    /// What the interpreter parses.
    pub constructs: Constructs,
    pub spelling: Spelling,
    /// Whether its booleans can be read as such. In exercise 3.13 they are numbers.
    pub has_booleans: bool,
    options: Options,
    start: Start,
}

impl Reference {
    pub fn new(language: Language, settings: &Settings, constructs: Constructs, spelling: Spelling) -> Self {
        let mut options = settings.options(language.family(), LimitPreset::Hint);
        options.limits.calls = MOST_CALLS;
        let mut empty = settings.clone();
        empty.init = Init::Empty;
        Self { language, constructs, spelling, has_booleans: true, options, start: empty.start(language) }
    }

    pub fn is_dynamic(&self) -> bool {
        self.options.resolution == Resolution::Dynamic
    }

    /// A text as a program that the interpreter can parse, with other names or no `begin` if need be.
    pub fn adapted(&self, text: &str) -> Option<(Program, Constructs)> {
        let program = parsed(&self.spelling.renamed(text), self.language)?;
        let constructs = Construct::all_in(&program.root)?;
        if constructs.contains(&Construct::Begin) && !self.constructs.contains(&Construct::Begin) {
            return self.adapted(&without_begin(&program.root));
        }
        constructs.is_subset(&self.constructs).then_some((program, constructs))
    }

    pub fn sample(&self, text: &str) -> Option<Sample> {
        let (program, constructs) = self.adapted(text)?;
        let binders = Expr::descendants(&program.root).flat_map(|expr| expr.binders());
        if binders.into_iter().any(|binder| binder.duplicate().is_some())
            || !analyse(&program.root).free.is_empty()
        {
            return None;
        }
        let value = evaluate(&program, &self.start, &self.options, &mut NullHost, None).ok()?.0;
        let is_plain = matches!(value, ExpVal::Int(_))
            || (self.has_booleans && matches!(value, ExpVal::True | ExpVal::False));
        let expected = Some(value.show(20)).filter(|_| is_plain)?;
        let is_agreed =
            readings().into_iter().all(|reading| self.read_as(reading, &program).as_ref() == Ok(&expected));
        is_agreed.then_some(Sample { program, expected, constructs })
    }

    /// What rho gives for any program.
    pub fn outcome(&self, program: &Program) -> Result<String, ErrorKind> {
        let outcome = evaluate(program, &self.start, &self.options, &mut NullHost, None);
        outcome.map(|(value, _)| value.show(100)).map_err(|failure| failure.kind())
    }

    pub fn read_as(&self, reading: Reading, program: &Program) -> Result<String, ErrorKind> {
        let outcome = reading.run(program, &self.start, &self.options, &mut NullHost, None);
        outcome.map(|value| value.show(100)).map_err(|failure| failure.kind())
    }

    /// Whether a sample has the same value however operands are passed.
    pub fn ignores_passing(&self, sample: &Sample) -> bool {
        [Passing::Value, Passing::Reference, Passing::Name, Passing::Need].into_iter().all(|passing| {
            let [in_order, ..] = readings();
            self.read_as(Reading { passing: Some(passing), ..in_order }, &sample.program).as_ref()
                == Ok(&sample.expected)
        })
    }

    /// Each is a change to lexical scope, so none is told apart under dynamic scoping.
    pub fn misreadings(&self) -> impl Iterator<Item = &'static Misreading> + use<> {
        let is_dynamic = self.is_dynamic();
        Misreading::all_for(self.language).filter(move |_| !is_dynamic)
    }

    pub fn trace(&self, sample: &Sample) -> Trace {
        let [in_order, ..] = readings();
        let mut options = self.options.clone();
        // The record takes memory too.
        options.limits.memory_mib = usize::MAX;
        in_order.trace(&sample.program, &self.start, &options, usize::MAX, &mut NullHost)
    }
}
