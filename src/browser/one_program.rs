//! A draft's entries as one program, so that `compare` can misread its definitions too.

use super::draft::{ProgramDraft, QuickHost};
use crate::console::EntryKind;
use crate::error_kind::ErrorKind;
use crate::eval::{Chain, LimitPreset, MAX_PRINTED};
use crate::syntax::{Feature, Goal, words};

/// There is none unless it is quickly seen to end as the entries do.
pub fn as_one_program(draft: &ProgramDraft) -> Option<ProgramDraft> {
    let joined = ProgramDraft { text: joined_text(draft)?, ..draft.clone() };
    // Under a prelude's frames, `compare` says that it has run no entry again.
    let start = draft.start_session(&mut QuickHost::default()).ok()?;
    if start.kept(start.language()).start.env.parent().is_some() {
        return None;
    }
    (outcome_of(&joined)? == outcome_of(draft)?).then_some(joined)
}

/// `:let a = 1` becomes `let a = 1 in …`, and an earlier program `begin PROGRAM; … end`. Each word keeps its
/// line and its column.
fn joined_text(draft: &ProgramDraft) -> Option<String> {
    let language = draft.language().ok()?;
    // An entry waits for all its threads, and `begin` does not.
    if !draft.has_earlier_entries() || language.has(Feature::Threads) {
        return None;
    }
    let (mut text, mut ends, mut line) = (String::new(), String::new(), 0);
    let mut entries = draft.entries(language).peekable();
    while let Some((kind, input)) = entries.next() {
        let source = &input.source;
        let (before, keyword, after) = match kind {
            EntryKind::Definition(Goal::Let, _) => ("", "let", " in"),
            EntryKind::Definition(..) => ("", "letrec", " in"),
            _ if entries.peek().is_none() => ("", "", ""),
            _ if source.lines_before == 0 => return None,
            _ => {
                ends += " end";
                (" begin", "", ";")
            }
        };
        let code = &source.text[source.start..words(source, language).last()?.range.end];
        let (breaks, columns) = ("\n".repeat(source.lines_before - line), source.start);
        text += &format!("{before}{breaks}{keyword:columns$}{code}{after}");
        line = source.lines_before + code.matches('\n').count();
    }
    Some(text + &ends)
}

/// The value as it prints, or the title of the error.
fn outcome_of(draft: &ProgramDraft) -> Option<Result<String, String>> {
    let (session, input) = draft.to_session().ok()?;
    let session = session.without_advice();
    let program = session.parse(&input, Goal::Expression, None).ok()?;
    match session.value_of(&program, LimitPreset::Value, &mut QuickHost::default()) {
        Err(report) if report.kind == ErrorKind::Interrupted => None,
        outcome => Some(outcome.map(|value| value.show(MAX_PRINTED)).map_err(|report| report.title)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn joined(lang: &str, text: &str) -> Option<String> {
        let draft = ProgramDraft { text: text.into(), lang: lang.into(), ..ProgramDraft::default() };
        as_one_program(&draft).map(|draft| draft.text)
    }

    #[test]
    fn each_word_keeps_its_place() {
        let entries = ":let a = 1 % one\n\n% two\n:letrec f(n) =\n  set a = n\n(f 9)\n-(a, 2) % three\n";
        let program = "let  a = 1 in\n\n\nletrec  f(n) =\n  set a = n in begin\n(f 9);\n-(a, 2) end";
        assert_eq!(joined("implicit-refs", entries).as_deref(), Some(program));
    }

    #[test]
    fn entries_that_one_program_cannot_stand_for_are_left_apart() {
        assert_eq!(joined("threads", ":let a = 1\na"), None);
        assert_eq!(joined("varlang", ":let a = 1\n(+ a 2)"), None);
        assert_eq!(joined("letrec", ":letrec f(n) = (f n)\n(f 0)"), None);
        assert_eq!(joined("letrec", ":let a = 1\n:env\na"), None);
    }
}
