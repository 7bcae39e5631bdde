//! The settings: one table, for `:set`, the command line's flags, help and completion.

use std::num::{IntErrorKind, ParseIntError};
use std::sync::Arc;
use std::time::Duration;

use super::limits::Limits;
use super::options::{Options, RejectedNames, Resolution};
use crate::markup::{grouped, listed};
use crate::syntax::{Addition, Additions, Dialect, Family, Feature, Goal, Language, Number};

/// Why something that uses lexical addresses refuses dynamic scoping. It follows that thing's name.
pub const NO_DYNAMIC_ADDRESSES: &str = "cannot use dynamic scoping: it fixes each variable's address before \
    the run, and under dynamic scoping that place depends on the caller";

/// The same for something that finds types.
pub const NO_DYNAMIC_TYPES: &str = "cannot use dynamic scoping: it finds each variable's type before the run, \
    and under dynamic scoping that type depends on the caller";

/// What a run is for, which decides the limits that the user has not set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LimitPreset {
    Value,
    /// Looking at its steps.
    Study,
    /// One of many that nobody waits on: a test, or a row of `compare`.
    Check,
    /// One of the hundred of `schedules`.
    Schedule,
    /// Finding out whether a hint helps. Its limits are small, whatever the user has set.
    Hint,
}

impl LimitPreset {
    pub fn calls(self) -> usize {
        match self {
            Self::Value => 100_000_000,
            Self::Schedule => 1_000_000,
            _ => 10_000_000,
        }
    }

    fn milliseconds(self) -> usize {
        if matches!(self, Self::Check | Self::Schedule) { 10_000 } else { 0 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scoping {
    #[default]
    Lexical,
    Dynamic,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Init {
    #[default]
    Book,
    Empty,
    Roman,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub scoping: Scoping,
    pub init: Init,
    pub unbound_is_zero: bool,
    reject_duplicates: bool,
    reject_shadowing: bool,
    has_extras: bool,
    pub with: Additions,
    pub is_polymorphic: bool,
    pub is_checking: bool,
    pub time_slice: usize,
    /// Unless these three are set, each purpose has its own.
    max_calls: Option<usize>,
    max_milliseconds: Option<usize>,
    max_memory: Option<usize>,
    max_depth: usize,
    max_trace: usize,
    pub prelude: Option<Arc<Prelude>>,
}

/// A prelude that has been read. It holds only text, so that settings can go to another thread, and each session
/// runs the definitions itself.
#[derive(Debug, PartialEq, Eq)]
pub struct Prelude {
    /// What reports call it.
    pub name: String,
    pub definitions: Vec<PreludeDefinition>,
    /// Those that it ends in, after any flags. These settings have no prelude.
    pub dialect: Dialect,
    pub settings: Settings,
    /// Whether that dialect was named, and so holds whatever a file's ending says.
    pub names_its_dialect: bool,
}

/// A `:let` or a `:letrec`, with the dialect and the settings at its place.
#[derive(Debug, PartialEq, Eq)]
pub struct PreludeDefinition {
    pub entry: String,
    pub goal: Goal,
    /// The byte of the entry at which its bindings start.
    pub start: usize,
    pub lines_before: usize,
    pub dialect: Dialect,
    pub settings: Settings,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            scoping: Scoping::Lexical,
            init: Init::Book,
            unbound_is_zero: false,
            reject_duplicates: false,
            reject_shadowing: false,
            has_extras: false,
            with: Additions::NONE,
            is_polymorphic: false,
            is_checking: true,
            time_slice: 50,
            max_calls: None,
            max_milliseconds: None,
            max_memory: None,
            max_depth: 5_000_000,
            max_trace: 10_000,
            prelude: None,
        }
    }
}

/// A setting reads and writes a number: a limit's size, the index of a choice, or the bits of a set.
pub struct Setting {
    pub name: &'static str,
    pub values: SettingKind,
    help: &'static str,
    read: fn(&Settings) -> usize,
    write: fn(&mut Settings, usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum SettingKind {
    /// These change what programs mean. The default stands first.
    OneOf(&'static [&'static str]),
    /// Any set of them. This and the next change what programs mean too.
    Additions,
    /// A number from 1 on.
    Ticks,
    /// 0 lifts the limit.
    Limit,
    /// A limit in seconds, which is kept in milliseconds.
    Seconds,
}

pub const SETTINGS: [Setting; 15] = [
    Setting {
        name: "scoping",
        values: SettingKind::OneOf(&["lexical", "dynamic"]),
        help: "dynamic: a body runs in its caller's environment",
        read: |settings| settings.scoping as usize,
        write: |settings, index| settings.scoping = [Scoping::Lexical, Scoping::Dynamic][index],
    },
    Setting {
        name: "init",
        values: SettingKind::OneOf(&["book", "empty", "roman"]),
        help: "the starting environment; roman has the numerals from 1 to 10",
        read: |settings| settings.init as usize,
        write: |settings, index| settings.init = [Init::Book, Init::Empty, Init::Roman][index],
    },
    Setting {
        name: "unbound",
        values: SettingKind::OneOf(&["error", "zero"]),
        help: "zero: an unbound name is 0",
        read: |settings| settings.unbound_is_zero.into(),
        write: |settings, index| settings.unbound_is_zero = index == 1,
    },
    Setting {
        name: "duplicates",
        values: SettingKind::OneOf(&["allow", "reject"]),
        help: "reject: a name twice in one frame is an error",
        read: |settings| settings.reject_duplicates.into(),
        write: |settings, index| settings.reject_duplicates = index == 1,
    },
    Setting {
        name: "shadowing",
        values: SettingKind::OneOf(&["allow", "reject"]),
        help: "reject: binding a name that is already bound is an error",
        read: |settings| settings.reject_shadowing.into(),
        write: |settings, index| settings.reject_shadowing = index == 1,
    },
    Setting {
        name: "extras",
        values: SettingKind::OneOf(&["off", "on"]),
        help: "on: the dialects of chapters 4, 5 and 7 also have all that extended has",
        read: |settings| settings.has_extras.into(),
        write: |settings, index| settings.has_extras = index == 1,
    },
    Setting {
        name: "with",
        values: SettingKind::Additions,
        help: "forms to add to the dialect, with commas between them",
        read: |settings| settings.with.bits(),
        write: |settings, bits| settings.with = Additions::from_bits(bits),
    },
    Setting {
        name: "polymorphism",
        values: SettingKind::OneOf(&["off", "on"]),
        help: "on: each use of a let's name may have a type of its own",
        read: |settings| settings.is_polymorphic.into(),
        write: |settings, index| settings.is_polymorphic = index == 1,
    },
    Setting {
        name: "checking",
        values: SettingKind::OneOf(&["on", "off"]),
        help: "off: checked and inferred run a program without typing it",
        read: |settings| (!settings.is_checking).into(),
        write: |settings, index| settings.is_checking = index == 0,
    },
    Setting {
        name: "time-slice",
        values: SettingKind::Ticks,
        help: "the ticks that a thread gets each time it starts running",
        read: |settings| settings.time_slice,
        write: |settings, ticks| settings.time_slice = ticks,
    },
    Setting {
        name: "max-calls",
        values: SettingKind::Limit,
        help: "procedure calls in one run",
        read: |settings| settings.max_calls.unwrap_or(LimitPreset::Value.calls()),
        write: |settings, size| settings.max_calls = Some(size),
    },
    Setting {
        name: "max-depth",
        values: SettingKind::Limit,
        help: "evaluations waiting at once",
        read: |settings| settings.max_depth,
        write: |settings, size| settings.max_depth = size,
    },
    Setting {
        name: "max-memory",
        values: SettingKind::Limit,
        help: "MiB held by the program",
        read: Settings::memory_mib,
        write: |settings, size| settings.max_memory = Some(size),
    },
    Setting {
        name: "max-trace",
        values: SettingKind::Limit,
        help: "steps recorded in a trace",
        read: |settings| settings.max_trace,
        write: |settings, size| settings.max_trace = size,
    },
    Setting {
        name: "max-time",
        values: SettingKind::Seconds,
        help: "seconds for one run; unless set, 10 for each test, schedule and row of compare",
        read: |settings| settings.max_milliseconds.unwrap_or(LimitPreset::Value.milliseconds()),
        write: |settings, size| settings.max_milliseconds = Some(size),
    },
];

impl Setting {
    /// What it does, for `--help` and `:set`.
    pub fn description(&self) -> String {
        match self.values {
            SettingKind::OneOf(_) | SettingKind::Additions | SettingKind::Ticks => self.help.into(),
            SettingKind::Limit | SettingKind::Seconds => format!("the most {}; 0 for no limit", self.help),
        }
    }

    /// The words that its value is made of, unless that is a number.
    pub fn words(&self) -> Vec<&'static str> {
        match self.values {
            SettingKind::OneOf(choices) => choices.into(),
            SettingKind::Additions => ["none"].into_iter().chain(Addition::ALL.map(Addition::name)).collect(),
            SettingKind::Ticks | SettingKind::Limit | SettingKind::Seconds => vec![],
        }
    }

    pub fn get(&self, settings: &Settings) -> String {
        match self.values {
            SettingKind::OneOf(choices) => choices[(self.read)(settings)].into(),
            SettingKind::Additions => Additions::from_bits((self.read)(settings)).to_string(),
            SettingKind::Ticks | SettingKind::Limit => (self.read)(settings).to_string(),
            SettingKind::Seconds => ((self.read)(settings) as f64 / 1000.0).to_string(),
        }
    }

    /// Sets the value that a word names, or says what it should have been.
    pub fn set(&self, settings: &mut Settings, word: &str) -> Result<(), String> {
        let number = match self.values {
            SettingKind::OneOf(choices) => choices
                .iter()
                .position(|choice| choice.eq_ignore_ascii_case(word))
                .ok_or_else(|| listed(choices.iter().map(|choice| format!("`{choice}`")), "or")),
            SettingKind::Additions => Additions::read(word).map(Additions::bits).map_err(|_| {
                let names = listed(Addition::ALL.map(|addition| format!("`{}`", addition.name())), "and");
                format!("`none`, or some of {names}, with commas between them")
            }),
            SettingKind::Ticks => match word.replace(['_', ','], "").parse() {
                Ok(ticks @ 1..=1_000_000_000) => Ok(ticks),
                _ => Err("a whole number of ticks, from 1 to 1,000,000,000".into()),
            },
            SettingKind::Limit => word.replace(['_', ','], "").parse().map_err(|error: ParseIntError| {
                let is_too_large = *error.kind() == IntErrorKind::PosOverflow;
                let bound =
                    if is_too_large { format!(" up to {}", grouped(usize::MAX)) } else { String::new() };
                format!("a whole number{bound}, or 0 for no limit")
            }),
            SettingKind::Seconds => match word.parse::<f64>() {
                Ok(seconds @ 0.0..1e9) => Ok((seconds * 1000.0).ceil() as usize),
                _ => Err("a number of seconds, or 0 for no limit".into()),
            },
        };
        (self.write)(settings, number.map_err(|wanted| format!("`{}` takes {wanted}", self.name))?);
        Ok(())
    }

    /// Whether the user has made a choice here. Setting a limit that varies by purpose is one.
    pub fn is_changed(&self, settings: &Settings) -> bool {
        let (mut written, mut from_default) = (settings.clone(), Settings::default());
        self.copy(settings, &mut written);
        self.copy(settings, &mut from_default);
        written == *settings && from_default != Settings::default()
    }

    pub fn copy(&self, from: &Settings, to: &mut Settings) {
        (self.write)(to, (self.read)(from));
    }

    pub fn changes_meaning(&self) -> bool {
        !matches!(self.values, SettingKind::Limit | SettingKind::Seconds)
    }
}

fn lifted_by_zero(limit: usize) -> usize {
    if limit == 0 { usize::MAX } else { limit }
}

impl Settings {
    /// The name and the value of each setting that has been changed, and changes what programs mean.
    pub fn choices(&self) -> Vec<(&'static str, String)> {
        self.choices_since(&Self::default())
    }

    /// The same for those that differ from some other settings.
    pub fn choices_since(&self, earlier: &Self) -> Vec<(&'static str, String)> {
        let has_changed =
            |setting: &&Setting| setting.changes_meaning() && (setting.read)(self) != (setting.read)(earlier);
        SETTINGS.iter().filter(has_changed).map(|setting| (setting.name, setting.get(self))).collect()
    }

    /// A language's dialect, and each setting that changes what programs mean: `proc[scoping=dynamic]`. Under a
    /// prelude, only those that differ from it are named.
    pub fn name_for(&self, language: Language) -> String {
        let usual = self.prelude.as_ref().map_or_else(Self::default, |prelude| prelude.settings.clone());
        let choices = self.clone().allowing(language).choices_since(&usual);
        let changed = Vec::from_iter(choices.into_iter().map(|(name, value)| format!("{name}={value}")));
        if changed.is_empty() { language.to_string() } else { format!("{language}[{}]", changed.join(" ")) }
    }

    /// Those that a prelude ends in.
    pub fn of_prelude(prelude: Arc<Prelude>) -> Self {
        Self { prelude: Some(prelude.clone()), ..prelude.settings.clone() }
    }

    pub fn without_prelude(&self) -> Self {
        Self { prelude: None, ..self.clone() }
    }

    pub fn take_limits_of(&mut self, other: &Self) {
        let Self { max_calls, max_milliseconds, max_memory, max_depth, max_trace, .. } = *other;
        *self = Self { max_calls, max_milliseconds, max_memory, max_depth, max_trace, ..self.clone() };
    }

    /// What a dialect is under these settings.
    pub fn language(&self, dialect: Dialect) -> Language {
        Language::new(dialect, self.has_extras, self.with)
    }

    /// The same settings, with any switched on that a language needs.
    pub fn allowing(self, language: Language) -> Self {
        let with = self.with.union(language.additions());
        Self { has_extras: self.has_extras || language.has_extras(), with, ..self }
    }

    /// Why a dialect cannot run under these settings, if it cannot.
    pub fn conflict_with(&self, language: Language) -> Option<String> {
        match self.scoping {
            Scoping::Dynamic if language.has(Feature::Nameless) => {
                Some(format!("{language} {NO_DYNAMIC_ADDRESSES}"))
            }
            Scoping::Dynamic if self.checks(language) => Some(format!("{language} {NO_DYNAMIC_TYPES}")),
            _ => None,
        }
    }

    /// A sentence on the first addition that a dialect cannot have, if there is one.
    pub fn addition_lost_on(&self, dialect: Dialect) -> Option<String> {
        self.with.iter().find_map(|addition| {
            Some(format!(
                "`with {}` does not apply to {dialect}: {}",
                addition.name(),
                addition.obstacle_in(dialect)?
            ))
        })
    }

    /// Whether a language's programs are typed before they run.
    pub fn checks(&self, language: Language) -> bool {
        self.is_checking && language.has(Feature::Types)
    }

    pub fn has_max_calls(&self) -> bool {
        self.max_calls.is_some()
    }

    pub fn options(&self, family: Family, preset: LimitPreset) -> Options {
        let (duplicates, shadowing) = (self.reject_duplicates, self.reject_shadowing);
        let milliseconds = self.max_milliseconds.unwrap_or(preset.milliseconds());
        Options {
            resolution: if self.scoping == Scoping::Dynamic {
                Resolution::Dynamic
            } else {
                Resolution::ByAddress
            },
            unbound: self.unbound_is_zero.then(|| whole_number(0, family)),
            rebinding: (duplicates || shadowing).then_some(RejectedNames { duplicates, shadowing }),
            time_slice: self.time_slice,
            limits: if preset == LimitPreset::Hint {
                Limits::FOR_A_HINT
            } else {
                Limits {
                    calls: lifted_by_zero(self.max_calls.unwrap_or(preset.calls())),
                    depth: lifted_by_zero(self.max_depth),
                    memory_mib: lifted_by_zero(self.memory_mib()),
                    time: (milliseconds > 0).then(|| Duration::from_millis(milliseconds as u64)),
                }
            },
        }
    }

    /// Whether some run may use more under these settings than under the usual ones.
    pub fn lifts_a_limit(&self) -> bool {
        let sizes = |settings: &Self, preset| {
            let Limits { calls, depth, memory_mib, time } = settings.options(Family::Eopl, preset).limits;
            let milliseconds = time.map_or(usize::MAX, |time| time.as_millis() as usize);
            [calls, depth, memory_mib, milliseconds, settings.steps_recorded()]
        };
        [LimitPreset::Value, LimitPreset::Study, LimitPreset::Check].into_iter().any(|preset| {
            sizes(self, preset)
                .into_iter()
                .zip(sizes(&Self::default(), preset))
                .any(|(own, usual)| own > usual)
        })
    }

    fn memory_mib(&self) -> usize {
        self.max_memory.unwrap_or(1024)
    }

    /// Sets `max-memory`, unless the user has.
    pub fn default_memory_to(&mut self, mib: usize) {
        self.max_memory.get_or_insert(mib);
    }

    pub fn steps_recorded(&self) -> usize {
        lifted_by_zero(self.max_trace)
    }
}

pub(super) fn whole_number(int: i32, family: Family) -> Number {
    match family {
        Family::Eopl => Number::Int(int.into()),
        Family::Varlang => Number::Real(int.into()),
    }
}
