//! Ways to feed arbitrary bytes to each parser, for the fuzzer in .ci/fuzz and for the seeded
//! property tests. Each panics if rho does, or if something unsafe would reach the terminal.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::Duration;

use crate::commands::{TOOLS, Workbench, tool_named};
use crate::console::transcript::picked_out;
use crate::console::{Console, MemoryFiles, Request, ToolAction};
use crate::course::examine::grammar::Grammar;
use crate::error_kind::ErrorKind;
use crate::eval::{SETTINGS, Settings};
use crate::markup::{RenderOptions, Text, is_unsafe};
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Additions, Family, Feature, Language, Source, decode, split_lines};

/// A target's name, and the function that takes its bytes.
pub type Target = (&'static str, fn(&[u8]));

/// Every target.
pub const TARGETS: [Target; 13] = [
    ("eopl", |bytes| program(bytes, DialectGroup::Eopl)),
    ("state", |bytes| program(bytes, DialectGroup::State)),
    ("types", |bytes| program(bytes, DialectGroup::Types)),
    ("control", |bytes| program(bytes, DialectGroup::Control)),
    ("varlang", |bytes| program(bytes, DialectGroup::Varlang)),
    ("test-file", test_file),
    ("worksheet", |bytes| run_on_files("check", &[("sheet.txt", bytes)])),
    ("homework", |bytes| {
        run_on_files("mark", &[TESTS, ("a.letrec", bytes), ("b.call-by-need", bytes), ("c.extended", bytes)])
    }),
    ("class", |bytes| run_on_files("mark", &[TESTS, ("class.zip", bytes)])),
    ("transcript", transcript),
    ("commands", commands),
    ("report", report),
    ("grammar", grammar),
];

const TESTS: (&str, &[u8]) = ("tests.scm", br#"(check-run (one "(f 1)" 1) (bad "(g f)" error))"#);

/// The dialects that share a target. Each dialect is in one group.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DialectGroup {
    /// Those of the book that are in no other group.
    Eopl,
    State,
    Types,
    Control,
    Varlang,
}

impl DialectGroup {
    fn of(language: Language) -> Self {
        match language.family() {
            Family::Varlang => Self::Varlang,
            Family::Eopl if language.has(Feature::Control) => Self::Control,
            Family::Eopl if language.has(Feature::Types) => Self::Types,
            Family::Eopl if language.has(Feature::State) => Self::State,
            Family::Eopl => Self::Eopl,
        }
    }

    /// The dialect that a byte chooses: as it is, with extras, or with some additions.
    pub fn language(self, byte: u8) -> Language {
        let members = Vec::from_iter(Language::all().filter(|&language| Self::of(language) == self));
        let language = members[usize::from(byte) % members.len()];
        match byte {
            ..128 => language,
            128..192 => language.with_extras(true),
            192.. => language.with(Additions::from_bits(byte.into())),
        }
    }
}

thread_local! {
    /// Counts the texts that are checked, so that a test can tell when a target passes over its input.
    pub(crate) static TEXTS_CHECKED: Cell<usize> = const { Cell::new(0) };
}

/// Checks what it is shown, and interrupts every run that gets long.
struct Inspector(RenderOptions);

impl Inspector {
    /// A narrow or a wide one, with or without ASCII, as a byte says.
    fn chosen_by(byte: u8) -> Self {
        Self(RenderOptions {
            interface: RenderOptions::STANDARD.interface,
            width: [80, 20, 31, 200][usize::from(byte % 4)],
            ascii: byte & 4 != 0,
            on_screen: byte & 8 != 0,
        })
    }

    fn inspect(shown: &str) {
        TEXTS_CHECKED.set(TEXTS_CHECKED.get() + 1);
        assert!(!shown.chars().any(|c| c != '\n' && is_unsafe(c)), "unsafe output: {shown:?}");
    }
}

impl Console for Inspector {
    fn render_options(&self) -> RenderOptions {
        self.0
    }

    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn random_seed(&self) -> u64 {
        0
    }

    fn write(&mut self, text: &Text) {
        Self::inspect(text.as_str());
    }

    fn report(&mut self, report: &Diagnostic) {
        Self::inspect(&report.draw(self.0, false));
        report.draw(self.0, true);
    }

    fn warn(&mut self, warning: &Text) {
        self.write(warning);
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        if calls > 100 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

pub(crate) fn set(settings: &mut Settings, name: &str, value: &str) {
    let setting = SETTINGS.iter().find(|setting| setting.name == name).expect("a known setting");
    setting.set(settings, value).expect("one of its values");
}

fn small_limits() -> Settings {
    let mut settings = Settings::default();
    set(&mut settings, "max-calls", "12");
    set(&mut settings, "max-trace", "150");
    settings
}

/// The first bytes choose a dialect, a look, a tool and its flags. The rest are the program.
fn program(bytes: &[u8], group: DialectGroup) {
    let Some((&[dialect, options, tool, flags], bytes)) = bytes.split_first_chunk() else { return };
    let Ok(text) = decode(bytes).map(|decoded| decoded.text) else { return };
    let language = group.language(dialect);
    let tools = Vec::from_iter(
        TOOLS.iter().filter(|tool| matches!(tool.work, ToolAction::Program(_) | ToolAction::AnyText(_))),
    );
    let tool = tools[usize::from(tool) % tools.len()];
    let mut request = Request::default();
    let mut turn = usize::from(flags);
    for flag in tool.flags {
        let choices = flag.choices();
        if let Some(choice) = choices.get(turn % choices.len().max(1)) {
            turn /= choices.len();
            flag.set(&mut request, choice).expect("one of its values");
        }
    }
    // The end of a text is tried as a guess, so that the reader of types gets what follows a colon.
    request.guess = text
        .rsplit_once(':')
        .filter(|_| flags >= 224)
        .map(|(_, end)| end.split(')').next().unwrap_or(end).into());
    let mut settings = small_limits();
    (settings.is_polymorphic, settings.time_slice) = (options >= 128, 1 + usize::from(options / 16));
    let (mut console, files) = (Inspector::chosen_by(options), MemoryFiles::default());
    let mut bench = Workbench::new(Session::new(language, settings), &mut console, &files);
    let outcome =
        bench.run_tool(tool, &request, || Ok(Input { source: Source::new("fuzz", text), language }));
    bench.context.screen.report_outcome(outcome);
}

/// Runs a tool on all of some files.
fn run_on_files(tool: &str, all: &[(&str, &[u8])]) {
    let (mut console, files) = (Inspector(RenderOptions::STANDARD), MemoryFiles::of(all));
    let mut bench = Workbench::new(Session::new(Language::default(), small_limits()), &mut console, &files);
    let request = Request { paths: all.iter().map(|(name, _)| name.into()).collect(), ..Request::default() };
    let outcome =
        bench.run_tool(tool_named(tool).expect("a tool"), &request, || unreachable!("it needs no program"));
    bench.context.screen.report_outcome(outcome);
}

/// The text is run as tests of each kind, and is also the file that they mark.
fn test_file(bytes: &[u8]) {
    run_on_files("test", &[("tests.scm", bytes), ("a.let", bytes), ("a.varlang", bytes)]);
    run_on_files("mark", &[("tests", bytes), ("a.letrec", bytes)]);
}

/// The text of some bytes, unless it might play a lesson, which is slow.
fn harmless(bytes: &[u8]) -> Option<String> {
    let text = decode(bytes).ok()?.text;
    (!text.to_lowercase().contains(":exa")).then_some(text)
}

fn transcript(bytes: &[u8]) {
    let Some(text) = harmless(bytes) else { return };
    let (mut console, files) = (Inspector(RenderOptions::STANDARD), MemoryFiles::default());
    match Workbench::replay(&Source::new("fuzz", text), &mut console, &files) {
        Ok((_, replayed)) => console.write(&picked_out(&replayed)),
        Err(abort) => abort.report.iter().for_each(|report| console.report(report)),
    }
}

fn commands(bytes: &[u8]) {
    let Some((&options, bytes)) = bytes.split_first() else { return };
    let Some(text) = harmless(bytes) else { return };
    let (mut console, files) = (Inspector::chosen_by(options), MemoryFiles::default());
    let mut bench = Workbench::new(Session::new(Language::default(), small_limits()), &mut console, &files);
    let mut entries = bench.entries();
    if options & 16 == 0 {
        entries.add_block(&text)
    } else {
        split_lines(&text).for_each(|line| entries.add_line(line))
    }
    entries.close();
    while let Some(entry) = bench.next_entry(&mut entries) {
        let vocabulary = bench.vocabulary();
        vocabulary.complete(&entry);
        Inspector::inspect(vocabulary.colour(&entry, Some(entry.len())).as_str());
        bench.enter(&entry);
    }
}

/// The first bytes choose a look and three spans. The rest are the source, and the words too.
fn report(bytes: &[u8]) {
    let Some((&[options, ref places @ ..], bytes)) = bytes.split_first_chunk::<7>() else { return };
    let source =
        Source::new(String::from_utf8_lossy(&bytes[..bytes.len().min(8)]), String::from_utf8_lossy(bytes));
    let offset = |place: u8| source.text.floor_char_boundary(source.text.len() * usize::from(place) / 255);
    let mut report = Diagnostic::new(ErrorKind::Syntax, &source.name).with_hint(&*source.text);
    for ends in places.chunks(2) {
        let span = source.span(offset(ends[0].min(ends[1]))..offset(ends[0].max(ends[1])));
        report = report.with_label(&span, crate::report::quoted(span.text()));
    }
    Inspector::chosen_by(options).report(&report);
}

/// A solution's lexical specification and grammar, and after a line `---` some programs, one on each line.
fn grammar(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (syntax, programs) = text.split_once("\n---\n").unwrap_or((&text, ""));
    let Some(grammar) = Grammar::read(syntax) else { return };
    TEXTS_CHECKED.set(TEXTS_CHECKED.get() + 1);
    let forms = Vec::from_iter(grammar.forms().iter().take(20).map(ToString::to_string));
    for program in
        programs.lines().chain(forms.iter().map(|form| &**form)).filter_map(|text| grammar.program(text))
    {
        assert_eq!(program.rewritten(&mut |_| None), program.to_string());
        assert!(program.free_names().iter().all(|name| program.mentions(name)));
        assert!(program.constructs().len() <= program.descendants().count());
    }
}
