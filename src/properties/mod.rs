//! Property tests on generated programs. They are seeded, so each run tries the same ones.

mod agreement;
mod control;
mod desugaring;
mod fixes;
mod generate;
mod habits;
mod lost_updates;
mod marking;
mod meaning;
mod practice;
mod preludes;
mod robustness;
mod search;
mod sessions;
mod support;
mod types;
mod worksheets;
mod written_types;
