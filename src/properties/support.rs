//! What the properties share.

use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::generate;
use super::search::{Search, for_all};
use crate::console::Console;
use crate::error_kind::ErrorKind;
use crate::eval::{Failure, LimitPreset, NullHost, Options, Settings, Start, Value, evaluate};
use crate::fuzz::set;
use crate::markup::{RenderOptions, Text};
use crate::report::Diagnostic;
use crate::syntax::{Addition, Additions, Dialect, Goal, Language, Program, Source, parse};
use crate::trace::{Frames, Trace};

/// A value as it prints, or the kind of error.
pub type Summary = Result<String, ErrorKind>;

/// Every dialect, each again with extras if that setting adds something to it, and some with random additions.
pub fn languages() -> Vec<Language> {
    let larger = Language::all().map(|language| language.with_extras(true));
    Language::all().chain(larger.filter(|language| language.has_extras())).chain(variants()).collect()
}

/// One dialect of each sort with a random choice of `with`, which another seed changes. Those with a store have arrays.
fn variants() -> impl Iterator<Item = Language> {
    use Dialect::*;
    let sorts: [&[Dialect]; 6] = [
        &[Let, Proc, Letrec, Lexaddr, Multi],
        &[Checked, Inferred],
        &[Exceptions, Threads],
        &[ExplicitRefs],
        &[ImplicitRefs, MutablePairs],
        &[CallByReference, CallByName, CallByNeed],
    ];
    let mut random = fastrand::Rng::with_seed(Search::from_environment().seed());
    let mut variant = move |sort: &[Dialect]| {
        let dialect = sort[random.usize(..sort.len())];
        Language::new(dialect, false, Additions::from_bits(random.usize(..))).with(Addition::Arrays)
    };
    let has_additions = |language: &Language| !language.additions().is_empty();
    sorts.into_iter().filter_map(move |sort| std::iter::repeat_with(|| variant(sort)).find(has_additions))
}

/// Those of `languages` that pass a test, which some must.
pub fn languages_where(is_wanted: impl Fn(Language) -> bool) -> Vec<Language> {
    let wanted = Vec::from_iter(languages().into_iter().filter(|&language| is_wanted(language)));
    assert!(!wanted.is_empty(), "no language is of this sort");
    wanted
}

pub fn tapes() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 0..250)
}

pub fn texts(language: Language) -> impl Strategy<Value = String> {
    tapes().prop_map(move |tape| generate::program(&tape, language))
}

pub fn for_programs(languages: &[Language], property: impl Fn(&Program) -> TestCaseResult) {
    for &language in languages {
        for_all(300, texts(language), |text| property(&parsed(&text, language)));
    }
}

pub fn parsed(text: &str, language: Language) -> Program {
    parse(&Source::new("test", text), language, Goal::Expression)
        .unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

/// A misreading, or a name of the wrong type, can make a program endless.
pub fn settings() -> Settings {
    let mut settings = Settings::default();
    set(&mut settings, "max-calls", "2000");
    settings
}

/// The time slice of threads varies from program to program, and is mostly short.
pub fn options(program: &Program) -> Options {
    let time_slice = [1, 2, 3, 4, 5, 7, 11, 50][program.source().text.len() % 8];
    Options { time_slice, ..settings().options(program.language.family(), LimitPreset::Study) }
}

/// The machine's record of up to `max_steps`.
pub fn recorded(program: &Program, start: &Start, options: &Options, max_steps: usize) -> Trace {
    Trace::of(program, start, options, Frames::default(), max_steps, |observer| {
        evaluate(program, start, options, &mut NullHost, Some(observer)).map(|(value, _)| value)
    })
}

/// Procedures are alike whatever their text, which substitution changes.
pub fn summary(outcome: &Result<Value, Box<Failure>>) -> Summary {
    outcome
        .as_ref()
        .map(|value| value.show_with(10_000, &|_, _| Some(Text::plain("<proc>"))).as_str().into())
        .map_err(|failure| failure.kind())
}

pub fn outcome_under(program: &Program, options: &Options) -> Summary {
    let start = Settings::default().start(program.language);
    summary(&evaluate(program, &start, options, &mut NullHost, None).map(|(value, _)| value))
}

/// Keeps the output, and the kind of the last report.
#[derive(Default)]
pub struct Capture {
    pub out: String,
    pub error: Option<ErrorKind>,
}

impl Console for &std::cell::RefCell<Capture> {
    fn render_options(&self) -> RenderOptions {
        RenderOptions::STANDARD
    }

    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn random_seed(&self) -> u64 {
        0
    }

    fn write(&mut self, text: &Text) {
        self.borrow_mut().out += text.as_str();
    }

    fn report(&mut self, report: &Diagnostic) {
        self.borrow_mut().error = Some(report.kind);
    }
}
