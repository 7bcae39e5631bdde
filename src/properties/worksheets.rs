//! Worksheets are checked fairly.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::TestCaseResult;

use super::support::{for_all, languages, parsed, texts};
use crate::course::worksheet::{Assessment, Task, assess, read, write};
use crate::error_kind::ErrorKind;
use crate::eval::{Scoping, Settings, Unattended};
use crate::models::Misreading;
use crate::syntax::{Feature, Language, Source};

/// A property of the keys of generated programs. It fails if many of those have none, since only a
/// run that is too long may be refused.
fn for_keys(languages: &[Language], scoping: Scoping, property: impl Fn(&str, Index) -> TestCaseResult) {
    for &language in languages {
        let (written, refused) = (Cell::new(0), Cell::new(0));
        for_all(60, (texts(language), any::<Index>()), |(text, index)| {
            let mut settings = Settings::default().allowing(language);
            settings.scoping = scoping;
            let key = write(&Task { program: parsed(&text, language), settings }, true, &mut Unattended);
            if key.is_ok() { &written } else { &refused }.update(|count| count + 1);
            match key {
                Ok(key) => property(&key, index)?,
                Err(report) => prop_assert_eq!(report.kind, ErrorKind::Limit, "{}", report.title),
            }
            Ok(())
        });
        assert!(written.get() > 4 * refused.get(), "{} programs of {language} have no key", refused.get());
    }
}

fn assessed(sheet: &str) -> Option<Assessment> {
    let read =
        read(&Source::new("sheet", sheet)).unwrap_or_else(|report| panic!("{}\n{sheet}", report.title));
    assess(&read, &mut Unattended).ok()
}

fn mistaken_lines(sheet: &str) -> Vec<usize> {
    assessed(sheet)
        .expect("a short run")
        .mistakes
        .iter()
        .map(|mistake| mistake.span.position().line)
        .collect()
}

#[test]
fn a_key_is_right_also_with_other_names_and_spacing() {
    for_keys(&languages(), Scoping::Lexical, |key, _| {
        prop_assert_eq!(mistaken_lines(key), [0; 0], "{}", key);
        let (head, body) = key.rsplit_once("frames:").expect("a heading");
        let renamed = body
            .replace("  r", "E_")
            .replace("]r", "] E_")
            .replace(" in r", " in E_")
            .replace("E_0", "global");
        let respaced = renamed
            .replace(" = ", "=")
            .replace(", ", " ,  ")
            .replace('[', "[ ")
            .replace('\n', "  % done\r\n\r\n");
        prop_assert_eq!(mistaken_lines(&format!("{head} Frames :{respaced}")), [0; 0], "{}", respaced);
        Ok(())
    });
}

#[test]
fn a_key_with_one_thing_changed_has_exactly_that_mistake() {
    for_keys(&languages(), Scoping::Lexical, |key, index| {
        let lines = Vec::from_iter(key.lines());
        let with = |at: usize, new: &[&str]| [&lines[..at], new, &lines[at + 1..]].concat().join("\n");
        let last = lines.len() - 1;
        prop_assert_eq!(mistaken_lines(&with(last, &["value: 123456"])), [last + 1]);

        let answers = Vec::from_iter((0..last).filter(|&at| {
            lines[at].starts_with("  @") || (lines[at].starts_with("  r") && !lines[at].starts_with("  r0"))
        }));
        let Some(&at) = answers.get(index.index(answers.len().max(1))) else { return Ok(()) };
        let (line, (name, _)) = (lines[at], lines[at].split_once(" = ").expect("a name"));
        let changes = match line.rsplit_once(']') {
            Some((frame, _)) => vec![format!("{frame}]{}", name.trim()), line.replacen('[', "[stray=1, ", 1)],
            None => vec![format!("{name} = 123456")],
        };
        for changed in changes {
            prop_assert_eq!(mistaken_lines(&with(at, &[&changed])), [at + 1], "{} in {}", changed, key);
        }
        prop_assert_eq!(mistaken_lines(&with(at, &[])).len(), 1, "without {} in {}", line, key);
        prop_assert_eq!(
            mistaken_lines(&with(at, &["extra = [stray=1]r0", line])).len(),
            1,
            "before {} in {}",
            line,
            key
        );
        Ok(())
    });
}

#[test]
fn the_sheet_of_a_run_under_dynamic_scope_is_diagnosed_as_such() {
    let mut dynamic = languages();
    dynamic.retain(|language| language.has(Feature::Procedures) && !language.has(Feature::Nameless));
    let diagnosed = Cell::new(0);
    for_keys(&dynamic, Scoping::Dynamic, |sheet, _| {
        prop_assert!(mistaken_lines(sheet).is_empty(), "{}", sheet);
        if let Some(found) =
            assessed(&sheet.replace("scoping: dynamic\n", "")).filter(Assessment::has_wrong_answers)
        {
            prop_assert!(found.misreadings.contains(&Misreading::dynamic()), "{}", sheet);
            diagnosed.update(|count| count + 1);
        }
        Ok(())
    });
    assert!(diagnosed.get() > 20, "only {} sheets were wrong under lexical scope", diagnosed.get());
}
