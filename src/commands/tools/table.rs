//! The table of tools, with the flags of each.

use super::actions::*;
use super::tool::{Tool, Work};
use crate::commands::flags::*;
use crate::commands::request::Format::*;
use crate::commands::{checking, practice, testing};
use crate::view::export::json;

pub static TOOLS: &[Tool] = {
    use Work::{OnPaths, OnProgram, OnText, OnTopic};
    &[
        Tool::new("run", OnProgram(run), &[format(&[Text, Json])], "the value of a program"),
        Tool {
            failure_json: json::empty_trace,
            ..Tool::new(
                "trace",
                OnProgram(trace),
                &[format(&[Text, Json, Latex, Html]), VIEW, FRAGMENT],
                "each step of a run, in one of the views",
            )
        },
        Tool::new("step", OnProgram(step), &[], "walk through a run, forwards and back"),
        Tool::new("tokens", OnText(tokens), &[], "each token with its class and place"),
        Tool::new("ast", OnProgram(ast), &[format(&[Text, Sexp])], "the abstract syntax tree"),
        Tool::new("derive", OnProgram(derive), &[], "the leftmost derivation from the grammar"),
        Tool::new(
            "scopes",
            OnProgram(scopes),
            &[format(&[Text, Json, Svg])],
            "arrows from uses to binders; free names and holes",
        ),
        Tool::new("nameless", OnProgram(nameless), &[], "the translation to lexical addresses"),
        Tool::new(
            "compare",
            OnProgram(compare),
            &[format(&[Text, Json]), GUESS],
            "the outcome under each model and misreading",
        ),
        Tool::new(
            "diagram",
            OnProgram(diagram),
            &[format(&[Text, Dot, Svg]), STEP],
            "the environment diagram",
        ),
        Tool::new(
            "worksheet",
            OnProgram(worksheet),
            &[KEY],
            "a sheet on which to write a run's frames, store and value",
        ),
        Tool::new(
            "test",
            OnPaths(testing::run_tests, &[("PATH", "files of tests, and folders of them")]),
            &[format(&[Text, Json]), ONLY, LANG],
            "run test files and folders",
        ),
        Tool::new(
            "practice",
            OnTopic(practice::practise),
            &[TOPIC, SEED, COUNT, format(&[Text, Json, Latex]), KEY, LANG],
            "answer generated questions, and be corrected",
        ),
        Tool::new(
            "check",
            OnPaths(checking::check_sheets, &[("PATH", "sheets, and folders of them")]),
            &[PROGRAM, format(&[Text, Json, Csv]), LANG],
            "find the mistakes in filled-in worksheets",
        ),
    ]
};
