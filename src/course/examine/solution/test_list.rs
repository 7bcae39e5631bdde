//! `--format tests`: programs with the solution's answers, as a `test-list` that needs no solution to run.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use super::comparison::Comparison;
use super::evaluation::DataTags;
use super::finding::{Finding, Ignored, Labels};
use super::samples::Sample;
use super::suite::Suite;
use crate::course::examine::interpreter::Observed;
use crate::eval::Host;
use crate::markup::{Text, count};
use crate::report::Diagnostic;

/// The generated programs that stay within what the examples do. The examples themselves may be secret.
pub fn suite_as_tests(suite: &Suite, ignored: &Ignored, host: &mut dyn Host) -> Result<Text, Diagnostic> {
    let mut lines = Vec::new();
    for sample in suite.samples.iter().filter(|sample| !sample.is_example) {
        let is_ignored = !ignored.matching(&Labels::new(), &sample.program.constructs()).is_empty();
        if !is_ignored && suite.new_facts(sample, host)?.is_empty() {
            lines.push(entry(&format!("generated-{}", lines.len() + 1), sample, suite));
        }
    }
    Ok(module(&lines))
}

/// The program of each finding. That of a question is in a comment, until the teacher takes it out.
pub fn findings_as_tests<'c>(suite: &Suite, class: impl Iterator<Item = &'c Comparison>) -> Text {
    let mut groups = BTreeMap::<_, (BTreeSet<usize>, Vec<&Finding>)>::new();
    for (student, comparison) in class.enumerate() {
        for finding in comparison.faults.iter().chain(&comparison.questions) {
            let (students, own) = groups.entry((!finding.is_a_fault(), finding.heading())).or_default();
            students.insert(student);
            own.extend(
                own.iter().all(|known| known.sample.program != finding.sample.program).then_some(finding),
            );
        }
    }
    let (mut lines, mut number) = (Vec::new(), 0);
    for ((is_a_question, heading), (students, findings)) in groups {
        let (kind, lead) = if is_a_question { ("question", "#;") } else { ("fault", "") };
        lines.push(format!(
            ";; A {kind} in {}: {}",
            count(students.len(), "interpreter"),
            heading.replace(['\r', '\n'], " ")
        ));
        for finding in findings {
            number += 1;
            lines.push(format!("{lead}{}", entry(&format!("{kind}-{number}"), &finding.sample, suite)));
        }
    }
    module(&lines)
}

fn module(lines: &[String]) -> Text {
    let lines = String::from_iter(lines.iter().map(|line| format!("    {line}\n")));
    Text::plain(format!("#lang eopl\n(provide test-list)\n\n(define test-list\n  '(\n{lines}    ))\n"))
}

/// Scheme reads a string of JSON's as one of its own.
fn entry(name: &str, sample: &Sample, suite: &Suite) -> String {
    let expected = sample.expected.as_ref().map_or("error".into(), |value| datum(value, &suite.dotted));
    format!("({name} {} {expected})", json!(sample.program.to_string()))
}

/// As the examples write a value: with no constructor.
fn datum(value: &Observed, dotted: &BTreeSet<String>) -> String {
    let all = |parts: &[Observed]| Vec::from_iter(parts.iter().map(|part| datum(part, dotted)));
    match value {
        Observed::Variant(_, fields) if fields.len() == 1 => datum(&fields[0], dotted),
        Observed::Variant(_, fields) => {
            let is_a_pair =
                fields.len() == 2 && DataTags::tag_of(value).is_some_and(|tag| dotted.contains(tag));
            format!("({})", all(fields).join(if is_a_pair { " . " } else { " " }))
        }
        Observed::List(items, tail) => {
            let tail = tail.as_ref().map(|tail| format!(" . {}", datum(tail, dotted))).unwrap_or_default();
            format!("({}{tail})", all(items).join(" "))
        }
        _ => value.to_string(),
    }
}
