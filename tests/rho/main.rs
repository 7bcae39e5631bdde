//! Tests of the `rho` binary, as its users meet it.

mod annotations;
mod cases;
mod classes;
mod command_line;
mod control;
mod course;
mod docs;
mod examine;
mod exports;
mod files;
mod finding_names;
mod first_mistakes;
mod help;
mod last_program;
mod layers;
mod limits;
mod long_sessions;
mod marking;
mod near_misses;
mod page;
mod practice;
mod reports;
mod schedules;
mod session;
mod state;
mod support;
#[cfg(unix)]
mod terminal;
mod test_tool;
mod truth;
mod types;
mod types_in_a_course;
mod views;
mod worksheets;
