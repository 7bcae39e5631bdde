//! Damaged input never makes rho panic, or print what a terminal would obey.

use proptest::prelude::*;

use super::search::for_all;
use super::support::texts;
use crate::fuzz::TARGETS;
use crate::syntax::{Dialect, Language};

/// A text with a few pieces of syntax, or any bytes, put in or cut out.
fn damaged(text: impl Strategy<Value = String>) -> impl Strategy<Value = Vec<u8>> {
    let pieces = [
        "(", ")", ",", " in ", "=", "-", "\n", "\r", "\x1b[2J", "é", "変", "\u{200b}", "%", "/*", "\"", "#",
        ":", "'", "λ", "?", "->", " int ", "*",
    ];
    let piece = prop_oneof![3 => prop::sample::select(pieces.to_vec()).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 0..3)];
    (text, prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, piece), 0..3)).prop_map(
        |(text, edits)| {
            let mut bytes = text.into_bytes();
            for (place, cut, piece) in edits {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..bytes.len().min(start + cut), piece);
            }
            bytes
        },
    )
}

/// Feeds a target some bytes of choices, and then damaged texts. The target holds the assertions.
fn survives(target: &str, cases: u32, choices: usize, text: impl Strategy<Value = String>) {
    let (_, feed) = TARGETS.into_iter().find(|(name, _)| *name == target).expect("a known target");
    for_all(cases, (prop::collection::vec(any::<u8>(), choices), damaged(text)), |(choices, text)| {
        feed(&[choices, text].concat());
        Ok(())
    });
}

#[test]
fn no_program_makes_a_tool_panic_or_print_unsafe_text() {
    survives("eopl", 1000, 4, prop_oneof![texts(Dialect::Letrec.into()), texts(Dialect::Extended.into())]);
    survives(
        "state",
        1500,
        4,
        prop_oneof![
            texts(Dialect::ExplicitRefs.into()),
            texts(Dialect::ImplicitRefs.into()),
            texts(Language::from(Dialect::CallByNeed).with_extras(true))
        ],
    );
    let typed = |dialect, has_extras| texts(Language::from(dialect).with_extras(has_extras));
    survives(
        "types",
        1500,
        4,
        prop_oneof![
            typed(Dialect::Checked, false),
            typed(Dialect::Inferred, false),
            typed(Dialect::Inferred, true)
        ],
    );
    let control = prop_oneof![texts(Dialect::Exceptions.into()), texts(Dialect::Threads.into())];
    survives("control", 1500, 4, control);
    survives("varlang", 800, 4, texts(Dialect::Varlang.into()));
    survives("report", 1500, 7, texts(Dialect::Let.into()));
}

#[test]
fn no_test_file_worksheet_or_transcript_makes_rho_panic_or_print_unsafe_text() {
    survives("test-file", 500, 0, Just(include_str!("../../tests/data/tests.scm").to_owned()));
    survives("worksheet", 1500, 0, Just(include_str!("../../tests/data/worksheet-1.txt").to_owned()));
    survives(
        "homework",
        300,
        0,
        Just(
            ":let g = 1\n:letrec f(n) = (g n)\n  h(a) = a\nset g = 2\n\nlet a = 1 b = 2\nin let* c = a in c"
                .into(),
        ),
    );
    survives("transcript", 150, 0, Just(include_str!("../../history/10-by-hand.txt").to_owned()));
}

#[test]
fn no_session_makes_rho_panic_or_print_unsafe_text() {
    let commands = ":env|:env 3|:env r1|:trace|:trace calc|:trace subst|:trace cont|:trace threads|:lang threads|:lang exceptions|:set time-slice 1|:schedules|spawn(f)|:let x = mutex()|wait(x)|try (f raise 1) catch (e) e|:lang lexaddr|:lang extended|:lang varlang|:reset|\
        :set scoping dynamic|:set scoping lexical|:set init empty|:set init roman|:set shadowing reject|:set unbound zero|\
        :step||back|over|out|frame|continue|break f|break 1:3|diagram|quit|:compare|:scopes|:diagram|:nameless|:help multi|\
        :let f = proc (y) proc (x) -(x, y)|:let g = (f 1)|:letrec f(n) = -(n, x)|(g 1)|(f 2)|#1|\
        :lang inferred|:lang inferred|:type|:type --view equations|:type --view steps f|:set polymorphism on|:set checking off|:let f = proc (y : ?) y|(f f)|\
        :practice state|skip|7|step last|:lang call-by-need|:lang call-by-need|:lang explicit-refs|:set extras on|:store|:store 2|store|watch x|set x = (f -(x, 1))|:let x = newref(f)|setref(x, newref(x))";
    let entry = prop_oneof![4 => prop::sample::select(commands.split('|').collect::<Vec<_>>()).prop_map(String::from), 1 => texts(Dialect::Proc.into())];
    survives("commands", 400, 1, prop::collection::vec(entry, 1..14).prop_map(|entries| entries.join("\n")));
}
