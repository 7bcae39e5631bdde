//! A program of a lesson as a draft for the editor, with the earlier entries that it needs.

use std::ops::ControlFlow;

use crate::browser::draft::{ProgramDraft, QuickHost, SOURCE_NAME};
use crate::commands::kind_of_entry;
use crate::console::EntryKind;
use crate::error_kind::ErrorKind;
use crate::eval::{Chain, Host, LimitPreset, MAX_PRINTED, Start};
use crate::scope::analyse;
use crate::session::{Input, Session};
use crate::syntax::{Dialect, Goal, Name, Source};

/// More would bury the program, and each draft of a long transcript would have to make them all.
const MAX_ENTRIES: usize = 40;
/// How much of a step's value is compared.
const MAX_STEP_CHARS: usize = 100;

/// The definitions so far, and the programs that have assigned to what is kept.
#[derive(Default)]
pub struct EarlierEntries(Vec<EarlierEntry>);

struct EarlierEntry {
    text: String,
    is_definition: bool,
    bindings_owner: Dialect,
}

impl EarlierEntries {
    /// Takes note of an entry that has just succeeded in a session.
    pub fn note(&mut self, entry: &str, session: &Session) {
        let (language, kind) = (session.language(), kind_of_entry(entry));
        let (bindings_owner, is_definition) =
            (language.bindings_owner(), matches!(kind, EntryKind::Definition(..)));
        let has_assigned = session.last_run().is_some_and(|run| {
            let history = &run.trace.history;
            history.writes.iter().any(|write| history.initial.get(write.location).is_some())
        });
        if !session.kept(language).has_own_definitions() {
            self.0.retain(|earlier| earlier.bindings_owner != bindings_owner || !earlier.is_definition);
        }
        if is_definition || (kind == EntryKind::Program && has_assigned) {
            self.0.push(EarlierEntry { text: entry.trim().into(), is_definition, bindings_owner });
        }
    }

    /// A draft that does what a program is about to do in a session, if one is found. That is the program
    /// alone if it needs nothing else. Otherwise it starts as the session does, so that its frames have the
    /// lesson's names, or at least has the definitions and the same value at each step.
    pub fn draft_of(&self, program: &str, session: &Session) -> Option<ProgramDraft> {
        let language = session.language();
        let own =
            Vec::from_iter(self.0.iter().filter(|entry| entry.bindings_owner == language.bindings_owner()));
        let draft_with = |is_wanted: fn(&EarlierEntry) -> bool| {
            let entries = own.iter().filter(|entry| is_wanted(entry)).map(|entry| &*entry.text);
            let text = Vec::from_iter(entries.chain([program])).join("\n");
            ProgramDraft::new(&text, language, session.settings())
        };
        let input = Input { source: Source::new(SOURCE_NAME, program), language };
        let starts_alike = |draft: &ProgramDraft| {
            let start = |session: &Session| contents(&session.kept(language).start);
            draft
                .to_session()
                .is_ok_and(|(new, last)| last.source.text == program && start(&new) == start(session))
        };
        let runs_alike = |draft: &ProgramDraft| {
            let course = draft.to_session().ok().and_then(|(new, last)| course_of(&last, &new));
            course.is_some() && course == course_of(&input, session)
        };
        let alone = draft_with(|_| false);
        if starts_alike(&alone) || (!names_a_kept_binding(&input, session) && runs_alike(&alone)) {
            return Some(alone);
        }
        if own.len() > MAX_ENTRIES {
            return None;
        }
        Some(draft_with(|_| true))
            .filter(starts_alike)
            .or_else(|| Some(draft_with(|entry| entry.is_definition)).filter(runs_alike))
    }
}

fn names_a_kept_binding(input: &Input, session: &Session) -> bool {
    let env = &session.kept(input.language).start.env;
    let is_kept = |name: &&Name| env.search(name).is_some_and(|(frame, _)| frame.parent().is_some());
    session
        .parse(input, Goal::Expression, None)
        .is_ok_and(|program| analyse(&program.root).free_names().iter().any(is_kept))
}

/// Each name and value in an environment and in a store.
fn contents(Start { env, store }: &Start) -> Vec<String> {
    let names = env.frames().flat_map(|frame| frame.binder().names().map(ToString::to_string));
    let values = env.frames().flat_map(|frame| frame.values()).chain(store.cells().iter().cloned());
    names.chain(values.map(|value| value.show(MAX_PRINTED))).collect()
}

/// What a program prints, the value of each of its steps, and its outcome, unless that takes long to find out.
fn course_of(input: &Input, session: &Session) -> Option<Vec<String>> {
    let mut copy = Session::new(session.language(), session.settings().clone()).without_advice();
    copy.restore(session.snapshot());
    let mut host = PrintKeeper::default();
    let run = copy.program(input).and_then(|program| copy.record(&program, LimitPreset::Value, &mut host));
    let values = run.iter().flat_map(|run| run.trace.step_ids().flat_map(|step| &run.trace[step].value));
    host.lines.extend(values.map(|value| value.show(MAX_STEP_CHARS)));
    host.lines.push(match run.and_then(|run| Ok(run.value()?.show(MAX_PRINTED))) {
        Ok(value) => value,
        Err(report) if report.kind == ErrorKind::Interrupted => return None,
        Err(report) => report.title,
    });
    Some(host.lines)
}

#[derive(Default)]
struct PrintKeeper {
    lines: Vec<String>,
    quick: QuickHost,
}

impl Host for PrintKeeper {
    fn print(&mut self, line: &dyn Fn() -> String) {
        self.lines.push(line());
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        self.quick.poll(calls)
    }
}
