//! What can be asked of a tool.

use std::path::PathBuf;

use crate::course::practice::Topic;
use crate::syntax::Dialect;
use crate::table::table;
use crate::view::run::View;

table! {
    #[derive(Default)]
    pub enum Format: &'static str {
        #[default]
        Text => "text",
        Json => "json",
        Latex => "latex",
        Html => "html",
        Sexp => "sexp",
        Dot => "dot",
        Svg => "svg",
        Csv => "csv",
        Gradescope => "gradescope",
    }
}

/// The paths that a tool is given, and what its flags ask for. `flags.rs` says what each one means.
#[derive(Default)]
pub struct Request {
    pub paths: Vec<PathBuf>,
    pub format: Format,
    pub dialect: Option<Dialect>,
    pub view: View,
    pub step: Option<usize>,
    pub guess: Option<String>,
    pub only: Option<String>,
    pub topic: Option<Topic>,
    pub seed: Option<u64>,
    pub count: Option<usize>,
    pub teachers_program: Option<PathBuf>,
    pub is_fragment: bool,
    pub is_key: bool,
    pub is_check: bool,
}

impl Format {
    pub fn name(self) -> &'static str {
        self.row()
    }
}
