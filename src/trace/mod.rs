//! A bounded record of one run, whichever evaluator made it. Views, questions and worksheets read it.

mod flow;
mod frames;
mod history;
mod ids;
mod influence;
mod lookups;
mod queues;
mod raises;
mod record;
mod recorder;
mod step;
mod stops;

pub use flow::LostUpdate;
pub use frames::Frames;
pub use history::{StoreHistory, Time, Write};
pub use ids::{FrameId, StepId};
pub use lookups::{Lookup, LookupResult};
pub use queues::Queues;
pub use record::Trace;
pub use step::{Event, Step};
pub use stops::{Moment, Stop};
