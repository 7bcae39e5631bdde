//! Sessions of many definitions, and searches for a type that reach the limit on work.

use crate::control::assert_says;
use crate::support::{rho, rho_in, scratch, write};

#[test]
fn each_name_of_a_long_session_has_its_newest_binding_also_after_a_file_that_fails() {
    let folder = scratch();
    write(folder.path(), "broken", ":let a1 = zero?(0)\n:let a2 = 0\n:let a3 = nobody\n");
    for dialect in ["letrec", "inferred", "implicit-refs", "explicit-refs"] {
        // A program holds on to the bindings that it started with, so those that follow it are shared.
        let entry = |n| {
            format!(":let a{n} = -(a{}, -1)\n:let x = a{n}\n{}", n - 1, if n % 7 == 0 { "x\n" } else { "" })
        };
        let entries = format!(
            ":lang {dialect}\n:trace off\n:let a0 = 0\n{}:load broken\n-(-(a600, a1), -(a2, x))\n",
            String::from_iter((1..=600).map(entry))
        );
        let shown = rho_in(folder.path(), &[], entries);
        assert_eq!(
            (shown.out.lines().last(), shown.err.matches("error").count()),
            (Some("1197"), 1),
            "{dialect}"
        );
    }
}

#[test]
fn a_limit_on_types_is_told_as_a_limit_in_every_view() {
    let program = format!("let f = 1 in\n{}1", "let f = proc (g) (g f) in\n".repeat(1500));
    for view in ["steps", "rules", "equations"] {
        for format in ["", "--format latex --fragment"] {
            let shown = rho(&format!("type --view {view} {format}"), &program);
            shown.fails(1, "limit error");
            assert_says(&shown.out, "That does not show that the program has no type");
            assert!(!shown.out.replace('~', " ").contains("cannot be"), "{view} {format}");
        }
    }
}

#[test]
fn a_name_whose_type_reached_the_limit_is_not_said_to_have_none() {
    let definition = format!(":let big = let f = 1 in {}f", "let f = proc (g) (g f) in ".repeat(1500));
    let shown = rho("", format!("{definition}\n:let other = big\n:type other\n"));
    shown.fails(1, "limit error");
    assert!(!shown.err.contains("no type"), "{}", shown.err);
}
