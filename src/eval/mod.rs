//! Values, environments, the machine and its limits.

mod chain;
mod code;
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
mod store;
pub mod threads;
mod value;

pub use chain::{Chain, Shortcuts};
pub use code::TALLEST_SIMPLE;
pub use env::{Closure, Env, Value};
pub use failure::{Failure, Pending, Scene};
pub use fault::{Fault, Limit};
pub use heap::Charge;
pub use limits::{Budget, Host, Unattended};
pub use machine::evaluate;
pub use observer::Observer;
pub use options::{Options, Resolution};
pub use settings::{
    NO_DYNAMIC_ADDRESSES, NO_DYNAMIC_TYPES, Purpose, SETTINGS, Scoping, Setting, Settings, Values,
};
pub use show::MAX_PRINTED;
pub use store::{Start, Store, VALUE_OF_SET, value_of_set};
pub use value::{ExpVal, Pair, Procedure, Type};
