//! A program after a prelude has the outcome that it has after the same entries at the prompt.

use std::cell::RefCell;

use proptest::prelude::*;

use super::generate;
use super::search::{Count, with_floors};
use super::support::{Capture, languages, tapes};
use crate::commands::Workbench;
use crate::console::{MemoryFiles, Overrides, prelude_text};
use crate::error_kind::ErrorKind;
use crate::eval::{NullHost, Settings};
use crate::session::Session;
use crate::syntax::{Language, Source};

/// What the last of some entries shows last, unless an earlier one fails.
fn outcome(session: Session, entries: &[String], program: &str) -> Option<Result<String, ErrorKind>> {
    let capture = RefCell::new(Capture::default());
    let (mut console, files) = (&capture, MemoryFiles::default());
    let mut bench = Workbench::new(session.without_advice(), &mut console, &files);
    entries.iter().for_each(|entry| _ = bench.enter(entry));
    capture.take().error.is_none().then_some(())?;
    bench.enter(program);
    let shown = capture.take();
    Some(shown.error.map_or_else(|| Ok(shown.out.lines().last().unwrap_or_default().into()), Err))
}

fn session_under(prelude: &str) -> Option<Session> {
    let (dialect, settings) = Overrides::default().over(Some(&Source::new("prelude", prelude))).ok()?;
    let session = Session::new(settings.language(dialect), settings).without_advice();
    session.run_prelude(&mut NullHost).ok().map(|()| session)
}

#[test]
fn a_prelude_is_as_good_as_its_entries_and_so_is_the_text_that_is_carried() {
    let change = || {
        prop::sample::select(
            &["init empty", "init roman", "scoping dynamic", "unbound zero", "init book"][..],
        )
    };
    for language in languages() {
        with_floors(|search| {
            let valued = Count::default();
            search.for_all(80, (tapes(), change(), change()), |(tape, before, later)| {
                let generate::Session { definitions, program, .. } = generate::session(&tape, language);
                let set = |change: &str| format!(":set {change}");
                let mut entries = vec![format!(":lang {language}"), set("max-calls 2000"), set(before)];
                entries.extend(
                    Settings::default()
                        .allowing(language)
                        .choices()
                        .iter()
                        .map(|(name, value)| set(&format!("{name} {value}"))),
                );
                entries.extend([":let i = 1", ":let v = 5", ":let x = 10"].map(String::from));
                entries.extend(definitions.into_iter().chain([set(later)]));
                let fresh = Session::new(Language::default(), Settings::default());
                let Some(expected) = outcome(fresh, &entries, &program) else { return Ok(()) };
                valued.add(expected.is_ok());
                let session = session_under(&entries.join("\n")).expect("a sound prelude");
                let carried = prelude_text(session.settings().prelude.as_ref().expect("a prelude"));
                prop_assert_eq!(outcome(session, &[], &program), Some(expected.clone()), "{:?}", entries);
                let again = session_under(&carried).expect("a sound text");
                let after_reset = [set("max-calls 2000"), ":let x = 0".into(), ":reset".into()];
                prop_assert_eq!(outcome(again, &after_reset, &program), Some(expected), "{}", carried);
                Ok(())
            });
            search.more_than(0.2, &valued, format!("programs of {language} had a value"))
        });
    }
}
