//! What can be asked of a tool.

use std::path::PathBuf;
use std::time::Duration;

use crate::report::Diagnostic;
use crate::syntax::Dialect;
use crate::table::table;
use crate::view::run::View;
use crate::view::types::TypeView;

table! {
    #[derive(Default)]
    pub enum Format: FormatRow(name: &'static str, file_ending: &'static str) {
        #[default]
        Text => ("text", "txt"),
        Json => ("json", "json"),
        Latex => ("latex", "tex"),
        Html => ("html", "html"),
        Sexp => ("sexp", "scm"),
        Dot => ("dot", "dot"),
        Svg => ("svg", "svg"),
        Csv => ("csv", "csv"),
        Gradescope => ("gradescope", "json"),
        Tests => ("tests", "scm"),
    }
}

table! {
    /// When Gradescope shows a student the results.
    pub enum Visibility: &'static str {
        Visible => "visible",
        Hidden => "hidden",
        AfterDueDate => "after_due_date",
        AfterPublished => "after_published",
    }
}

/// What makes one row of results.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Grouping {
    /// Only a zip is a class.
    #[default]
    ByFile,
    /// A folder is a class too.
    ByStudent,
    /// All the paths are one student's.
    Together,
}

/// The paths that a tool is given, and what its flags ask for. `flags.rs` says what each one means.
#[derive(Default)]
pub struct Request {
    pub paths: Vec<PathBuf>,
    pub format: Format,
    pub dialect: Option<Dialect>,
    pub view: View,
    pub type_view: Option<TypeView>,
    pub step: Option<usize>,
    pub steps: Option<String>,
    pub guess: Option<String>,
    pub only: Option<String>,
    /// The names of topics of practice.
    pub topics: Vec<&'static str>,
    pub title: Option<String>,
    pub seed: Option<u64>,
    pub count: Option<usize>,
    pub teachers_program: Option<PathBuf>,
    pub interpreter: Option<PathBuf>,
    pub command: Option<String>,
    pub racket: Option<PathBuf>,
    pub tests: Option<PathBuf>,
    pub reference: Option<PathBuf>,
    pub ignored: Vec<String>,
    pub grouping: Grouping,
    pub deadline: Option<Duration>,
    pub visibility: Option<Visibility>,
    pub has_bom: bool,
    pub is_fragment: bool,
    pub is_key: bool,
    pub is_check: bool,
}

impl Request {
    /// Refuses a flag that the format would pass over in silence.
    pub fn check_flags(&self) -> Result<(), Diagnostic> {
        let flags = [
            ("fragment", self.is_fragment, Format::Latex),
            ("steps", self.steps.is_some(), Format::Latex),
            ("title", self.title.is_some(), Format::Latex),
            ("bom", self.has_bom, Format::Csv),
            ("visibility", self.visibility.is_some(), Format::Gradescope),
        ];
        match flags.into_iter().find(|&(_, is_given, format)| is_given && format != self.format) {
            Some((flag, _, format)) => {
                Err(Diagnostic::usage_error(format!("`--{flag}` goes with `--format {}`", format.name())))
            }
            None => Ok(()),
        }
    }
}

impl Visibility {
    pub fn name(self) -> &'static str {
        self.row()
    }
}

impl Format {
    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn ending(self) -> &'static str {
        self.row().file_ending
    }
}
