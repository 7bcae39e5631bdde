//! A bounded record of one run, which every view reads.

mod frames;
mod history;
mod ids;
mod record;
mod recorder;
mod step;
mod stops;

pub use frames::Frames;
pub use history::{Time, Write};
pub use ids::{FrameId, StepId};
pub use record::Trace;
pub use step::{Event, Step};
pub use stops::{Moment, Stop};
