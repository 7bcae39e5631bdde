//! How many cases a property tries, from which seed, and how many of them must be of use.

use std::cell::Cell;
use std::env::{self, VarError};
use std::fmt::Display;
use std::num::NonZeroU32;
use std::str::FromStr;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

/// The scale at which a property tries the number of cases that it states. `.ci/run` uses it.
const FULL_SCALE: u32 = 8;

/// A search for a case that breaks a property. A larger scale tries the same cases first, and then more.
pub struct Search {
    seed: Option<u64>,
    /// In eighths of the number of cases that a property states.
    scale: u32,
    tried: Cell<usize>,
}

/// Says what a search met too seldom.
pub struct Shortfall(String);

impl Search {
    pub fn from_environment() -> Self {
        let scale = variable("RHO_TEST_SCALE").map_or(1, NonZeroU32::get);
        Self { seed: variable("RHO_TEST_SEED"), scale, tried: Cell::new(0) }
    }

    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or_default()
    }

    /// Tries the share of `full_count` cases that the scale asks for, and at least one.
    pub fn for_all<S: Strategy>(
        &self,
        full_count: u32,
        strategy: S,
        property: impl Fn(S::Value) -> TestCaseResult,
    ) {
        let cases = full_count.checked_mul(self.scale).expect("a smaller scale").div_ceil(FULL_SCALE);
        let config = Config { cases, failure_persistence: None, max_shrink_time: 5_000, ..Config::default() };
        let rng = match self.seed {
            Some(seed) => TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)),
            None => TestRng::deterministic_rng(RngAlgorithm::ChaCha),
        };
        let outcome = TestRunner::new_with_rng(config, rng).run(&strategy, property);
        outcome.unwrap_or_else(|failure| panic!("{failure}"));
        self.tried.update(|tried| tried + cases as usize);
    }

    /// A floor: something was counted more than `ratio` times for each case that has been tried.
    pub fn more_than(&self, ratio: f64, count: &Count, what: impl Display) -> Result<(), Shortfall> {
        let (count, tried) = (count.get(), self.tried.get());
        require(count as f64 > ratio * tried as f64, format!("only {count} {what} in {tried} cases"))
    }
}

/// A floor that is not a ratio to the cases tried.
pub fn require(is_enough: bool, shortfall: String) -> Result<(), Shortfall> {
    if is_enough { Ok(()) } else { Err(Shortfall(shortfall)) }
}

/// The value of an environment variable. One that cannot be read fails the test.
fn variable<T: FromStr<Err: Display>>(name: &str) -> Option<T> {
    match env::var(name) {
        Ok(text) => Some(text.parse().unwrap_or_else(|error| panic!("{name}={text}: {error}"))),
        Err(VarError::NotPresent) => None,
        Err(error) => panic!("{name}: {error}"),
    }
}

/// Tries a property that checks something in every case.
pub fn for_all<S: Strategy>(full_count: u32, strategy: S, property: impl Fn(S::Value) -> TestCaseResult) {
    Search::from_environment().for_all(full_count, strategy, property);
}

/// Tries a property that passes over some cases, and so has floors on how many it checks. A small search
/// can miss a floor by chance. It is then doubled, and fails only at the full scale.
pub fn with_floors(property: impl Fn(&Search) -> Result<(), Shortfall>) {
    let mut search = Search::from_environment();
    while let Err(Shortfall(message)) = property(&search) {
        assert!(search.scale < FULL_SCALE, "{message}");
        search = Search { scale: 2 * search.scale, tried: Cell::new(0), ..search };
    }
}

/// A counter for a property, which cannot borrow one mutably.
#[derive(Default)]
pub struct Count(Cell<usize>);

impl Count {
    pub fn add(&self, amount: impl Into<usize>) {
        self.0.set(self.0.get() + amount.into());
    }

    pub fn get(&self) -> usize {
        self.0.get()
    }
}
