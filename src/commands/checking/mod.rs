//! `rho check`: the mistakes in some worksheets.

mod row;
mod tool;

pub use tool::{check_sheets, worksheet};
