//! The one table of tools, with the flags of each.

use super::actions::*;
use super::diagram::{DIAGRAM_FLAGS, diagram};
use super::type_tool::type_of;
use crate::console::Format::*;
use crate::console::flags::*;
use crate::console::{Tool, ToolAction};
#[cfg(feature = "cli")]
use crate::course::examine::examine;
use crate::course::marking::mark;
use crate::course::practice::{TOPIC, practise};
use crate::course::tests::run_tests;
use crate::course::worksheet::{check_sheets, worksheet};
use crate::view::export::events;

pub static TOOLS: &[Tool] = &[
    Tool::new("run", ToolAction::Program(run), &[format(&[Text, Json])], "the value of a program"),
    Tool {
        failure_json: events::empty_trace,
        ..Tool::new(
            "trace",
            ToolAction::Program(trace),
            &[
                format(&[Text, Json, Latex, Html]),
                VIEW,
                FRAGMENT,
                #[cfg(feature = "cli")]
                INTERPRETER,
                #[cfg(feature = "cli")]
                RACKET,
            ],
            "each step of a run, in one of the views",
        )
    },
    Tool::new("step", ToolAction::Program(step), &[], "walk through a run, forwards and back"),
    Tool::new("tokens", ToolAction::AnyText(tokens), &[], "each token with its class and place"),
    Tool::new("ast", ToolAction::Program(ast), &[format(&[Text, Sexp])], "the abstract syntax tree"),
    Tool::new("derive", ToolAction::Program(derive), &[], "the leftmost derivation from the grammar"),
    Tool::new(
        "scopes",
        ToolAction::Program(scopes),
        &[format(&[Text, Json, Svg])],
        "arrows from uses to binders; free names and holes",
    ),
    Tool::new("nameless", ToolAction::Program(nameless), &[], "the translation to lexical addresses"),
    Tool::new(
        "compare",
        ToolAction::Program(compare),
        &[format(&[Text, Json]), GUESS],
        "the outcome under each model and misreading",
    ),
    Tool::new(
        "schedules",
        ToolAction::Program(schedules),
        &[format(&[Text, Json])],
        "the outcomes of threads under 100 time slices",
    ),
    Tool::new("diagram", ToolAction::Program(diagram), DIAGRAM_FLAGS, "the environment diagram"),
    Tool::new(
        "type",
        ToolAction::Program(type_of),
        &[
            format(&[Text, Json, Latex]),
            TYPE_VIEW,
            Flag { value: "TYPE", summary: "a type to judge, or `error`", ..GUESS },
            FRAGMENT,
        ],
        "the type of a program, and how it is found",
    ),
    Tool::new(
        "worksheet",
        ToolAction::Program(worksheet),
        &[KEY],
        "a sheet on which to write a run's frames, store and value",
    ),
    Tool::new(
        "test",
        ToolAction::Paths(run_tests, &[("PATH", "files of tests, and folders of them")]),
        &[format(&[Text, Json]), ONLY, LANG],
        "run test files and folders",
    ),
    Tool::new(
        "practice",
        ToolAction::Flags(practise, &TOPIC),
        &[
            TOPIC,
            SEED,
            COUNT,
            format(&[Text, Json, Latex]),
            TITLE,
            KEY,
            Flag { summary: "ask only about programs of this dialect", ..LANG },
        ],
        "answer generated questions, and be corrected",
    ),
    // The prompt has no command for these three, so a browser needs none of their code.
    #[cfg(feature = "cli")]
    Tool::new(
        "examine",
        ToolAction::Paths(
            examine,
            &[(
                "PATH",
                "an interpreter in Racket (its folder or main file), or a class's zip. Or else give --command",
            )],
        ),
        &[
            COMMAND,
            TESTS,
            REFERENCE,
            IGNORE,
            format(&[Text, Json, Csv, Gradescope, Tests]),
            Flag { summary: "the same seed gives the same programs; 0 by default", ..SEED },
            Flag { summary: "the number of programs to generate, 300 by default", ..COUNT },
            RACKET,
            STUDENTS,
            BOM,
            DEADLINE,
            VISIBILITY,
            LANG,
        ],
        "find what is wrong with your own interpreter",
    ),
    #[cfg(feature = "cli")]
    Tool::new(
        "check",
        ToolAction::Paths(check_sheets, &[("PATH", "sheets, folders of them, or a class's zip")]),
        &[PROGRAM, format(&[Text, Json, Csv]), STUDENTS, BOM, LANG],
        "find the mistakes in filled-in worksheets",
    ),
    #[cfg(feature = "cli")]
    Tool::new(
        "mark",
        ToolAction::Paths(
            mark,
            &[
                ("TESTS", "tests, in any shape that `rho test` reads"),
                ("PATH", "students' files, folders of them, or a class's zip"),
            ],
        ),
        &[format(&[Text, Json, Csv, Gradescope]), STUDENTS, BOM, DEADLINE, VISIBILITY, LANG],
        "run a teacher's tests on each student's definitions",
    ),
];

pub fn tool_named(name: &str) -> Option<&'static Tool> {
    TOOLS.iter().find(|tool| tool.name == name)
}
