//! Values, environments, the machine and its limits.

mod chain;
mod code;
mod compile;
mod env;
mod failure;
mod fault;
mod frame_pool;
pub mod heap;
mod limits;
mod locations;
mod machine;
mod observer;
mod options;
pub mod primitives;
mod settings;
mod show;
mod stacks;
mod start;
mod store;
mod store_primitives;
pub mod threads;
mod value;

pub use chain::{Chain, LookupCache};
pub use code::MAX_SIMPLE_HEIGHT;
pub use env::{Closure, Env, Value};
pub use failure::{Failure, Pending, StateAtFailure};
pub use fault::{Fault, Limit};
pub use heap::MemoryCharge;
pub use limits::{Budget, Host, NullHost};
pub use machine::evaluate;
pub use observer::Observer;
pub use options::{Options, Resolution};
pub use settings::{
    Init, LimitPreset, NO_DYNAMIC_ADDRESSES, NO_DYNAMIC_TYPES, Prelude, PreludeDefinition, SETTINGS, Scoping,
    Setting, SettingKind, Settings,
};
pub use show::MAX_PRINTED;
pub use start::Start;
pub use store::{Settled, Store};
pub use store_primitives::{VALUE_OF_SET, value_of_set};
pub use value::{ExpVal, Pair, Procedure, ValueKind};
