//! Damaged input never makes rho panic, or print what a terminal would obey.

use std::io::{Cursor, Write};

use proptest::prelude::*;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::search::{Count, with_floors};
use super::support::texts;
use crate::course::examine::grammar::tests::GRAMMAR;
use crate::fuzz::{DialectGroup, TARGETS, TEXTS_CHECKED};
use crate::syntax::Dialect;

/// Gives each fuzz target a test, which feeds it so many cases of some input.
macro_rules! feed {
    ($($test:ident: $target:literal, $cases:literal, $input:expr;)*) => {
        $(
            #[test]
            fn $test() {
                survives($target, $cases, $input);
            }
        )*

        #[test]
        fn every_fuzz_target_is_fed() {
            assert_eq!([$($target),*][..], TARGETS.map(|(name, _)| name));
        }
    };
}

feed! {
    damaged_programs_of_the_core: "eopl", 1000, programs(DialectGroup::Eopl);
    damaged_programs_with_a_store: "state", 1500, programs(DialectGroup::State);
    damaged_programs_with_types: "types", 1500, programs(DialectGroup::Types);
    damaged_programs_with_control: "control", 1500, programs(DialectGroup::Control);
    damaged_programs_of_varlang: "varlang", 800, programs(DialectGroup::Varlang);
    damaged_test_files: "test-file", 500, damaged(Just(include_str!("../../tests/data/tests.scm")));
    damaged_worksheets: "worksheet", 1500, damaged(Just(include_str!("../../tests/data/worksheet-1.txt")));
    damaged_homework: "homework", 300, damaged(Just(HOMEWORK));
    damaged_classes: "class", 300, prop_oneof![classes(), damaged(classes())];
    damaged_transcripts: "transcript", 150, damaged(Just(include_str!("../../history/10-by-hand.txt")));
    damaged_sessions: "commands", 400, after_choices(1, sessions());
    damaged_reports: "report", 1500, after_choices(7, texts(Dialect::Let.into()));
    damaged_grammars: "grammar", 1500, grammars();
}

/// The target holds the assertions. It passes over bytes that are not text, so most inputs must show something.
fn survives(target: &str, cases: u32, input: impl Strategy<Value = Vec<u8>>) {
    let (_, feed) = TARGETS.into_iter().find(|(name, _)| *name == target).expect("a known target");
    with_floors(|search| {
        let answered = Count::default();
        search.for_all(cases, &input, |bytes| {
            let before = TEXTS_CHECKED.get();
            feed(&bytes);
            answered.add(TEXTS_CHECKED.get() > before);
            Ok(())
        });
        search.more_than(0.6, &answered, format!("inputs of {target} showed something"))
    });
}

/// Most damage to a grammar's brackets only makes it unreadable. So its names are also changed for one another.
fn grammars() -> impl Strategy<Value = Vec<u8>> {
    const PROGRAMS: &str = "\n---\nlet a = push(newstack(), -1) b = list('x', 2) in (a -(b, 1)) % c\nlist()";
    const NAMES: [&str; 5] = ["expression", "identifier", "number", "primitive", "program"];
    let changes = prop::collection::vec((0..NAMES.len(), 0..NAMES.len(), any::<prop::sample::Index>()), 0..8);
    let swapped = changes.prop_map(|changes| {
        let (lexical, productions) = GRAMMAR.split_at(GRAMMAR.find("((program").expect("its start"));
        let mut own = productions.to_string();
        for (old, new, which) in changes {
            let places = Vec::from_iter(own.match_indices(NAMES[old]).map(|(at, name)| at..at + name.len()));
            if !places.is_empty() {
                own.replace_range(which.get(&places).clone(), NAMES[new]);
            }
        }
        [lexical, &own, PROGRAMS].concat()
    });
    prop_oneof![
        swapped.prop_map(Vec::from),
        damaged(Just(PROGRAMS)).prop_map(|programs| [GRAMMAR.as_bytes(), &programs].concat()),
        damaged(Just(format!("{GRAMMAR}{PROGRAMS}"))),
    ]
}

/// Some bytes with a few pieces of syntax, or any bytes, put in or cut out.
fn damaged(text: impl Strategy<Value: Into<Vec<u8>>>) -> impl Strategy<Value = Vec<u8>> {
    let pieces = [
        "(", ")", ",", " in ", "=", "-", "\n", "\r", "\x1b[2J", "é", "変", "\u{200b}", "%", "/*", "\"", "#",
        ":", "'", "λ", "?", "->", " int ", "*",
    ];
    let piece = prop_oneof![3 => prop::sample::select(pieces.to_vec()).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 0..3)];
    (text, prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, piece), 0..3)).prop_map(
        |(text, edits)| {
            let mut bytes: Vec<u8> = text.into();
            for (place, cut, piece) in edits {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..bytes.len().min(start + cut), piece);
            }
            bytes
        },
    )
}

/// The bytes from which a target makes its choices, and then a damaged text.
fn after_choices(count: usize, text: impl Strategy<Value = String>) -> impl Strategy<Value = Vec<u8>> {
    (prop::collection::vec(any::<u8>(), count), damaged(text))
        .prop_map(|(choices, text)| [choices, text].concat())
}

/// The first byte chooses a dialect. Half of the programs are written for it, and half for any of its group.
fn programs(group: DialectGroup) -> impl Strategy<Value = Vec<u8>> {
    any::<(u8, u8, bool)>().prop_flat_map(move |(dialect, other, is_own)| {
        let text = texts(group.language(if is_own { dialect } else { other }));
        after_choices(3, text).prop_map(move |rest| [vec![dialect], rest].concat())
    })
}

const HOMEWORK: &str =
    ":let g = 1\n:letrec f(n) = (g n)\n  h(a) = a\nset g = 2\n\nlet a = 1 b = 2\nin let* c = a in c";

/// Zips of damaged homework, with the names that downloads have and some that a terminal would obey.
fn classes() -> impl Strategy<Value = Vec<u8>> {
    let names = vec![
        "ada/hw.letrec",
        "ada/notes.txt",
        "bob_LATE_102_9002_hw.letrec",
        "Cy D_201_assignsubmission_file_/hw.extended",
        "__MACOSX/._hw.letrec",
        "変\x1b[2J/hw\r.letrec",
        "eve/hw.zip",
    ];
    let method = prop::sample::select(vec![CompressionMethod::Stored, CompressionMethod::Deflated]);
    (prop::sample::subsequence(names, 1..5), damaged(Just(HOMEWORK)), method).prop_map(
        |(names, homework, method)| {
            let inner = zipped(&[("hw.letrec", &homework)], method);
            let file =
                |name: &'static str| (name, if name.ends_with(".zip") { &inner[..] } else { &homework[..] });
            zipped(&Vec::from_iter(names.into_iter().map(file)), method)
        },
    )
}

fn zipped(files: &[(&str, &[u8])], method: CompressionMethod) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, SimpleFileOptions::default().compression_method(method)).expect("an entry");
        zip.write_all(bytes).expect("memory takes it");
    }
    zip.finish().expect("memory takes it").into_inner()
}

fn sessions() -> impl Strategy<Value = String> {
    let commands = ":env|:env 3|:env r1|:trace|:trace calc|:trace subst|:trace cont|:trace threads|:lang threads|:lang exceptions|:set time-slice 1|:schedules|spawn(f)|:let x = mutex()|wait(x)|try (f raise 1) catch (e) e|:lang lexaddr|:lang extended|:lang varlang|:reset|\
        :set scoping dynamic|:set scoping lexical|:set init empty|:set init roman|:set shadowing reject|:set unbound zero|\
        :step||back|over|out|frame|continue|break f|break 1:3|diagram|quit|:compare|:scopes|:diagram|:nameless|:help multi|\
        :let f = proc (y) proc (x) -(x, y)|:let g = (f 1)|:letrec f(n) = -(n, x)|(g 1)|(f 2)|#1|\
        :lang inferred|:lang inferred|:type|:type --view equations|:type --view steps f|:set polymorphism on|:set checking off|:let f = proc (y : ?) y|(f f)|\
        :practice state|skip|7|step last|:lang call-by-need|:lang call-by-need|:lang explicit-refs|:set extras on|:store|:store 2|store|watch x|set x = (f -(x, 1))|:let x = newref(f)|setref(x, newref(x))";
    let entry = prop_oneof![4 => prop::sample::select(commands.split('|').collect::<Vec<_>>()).prop_map(String::from), 1 => texts(Dialect::Proc.into())];
    prop::collection::vec(entry, 1..14).prop_map(|entries| entries.join("\n"))
}
