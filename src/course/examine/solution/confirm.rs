//! Whether each finding shows when its program runs alone. An interpreter may keep its store from one program to
//! the next.

use super::finding::Finding;
use crate::course::examine::interpreter::{Interpreter, Question};
use crate::eval::Host;
use crate::report::Diagnostic;

const MOST_PROCESSES: usize = 8;

/// All run in one new process. If any reply is then another, each gets a process of its own.
pub fn confirmed(
    findings: Vec<Finding>,
    student: &mut dyn Interpreter,
    question: impl Fn(&Finding) -> Question,
    host: &mut dyn Host,
) -> Result<Vec<Finding>, Diagnostic> {
    let (mut kept, mut others): (Vec<_>, Vec<_>) = findings.into_iter().partition(Finding::has_hung);
    let mut is_steady = true;
    if !others.is_empty() {
        student.forget();
    }
    for finding in &others {
        is_steady &= student.run(&question(finding), host)?.in_a_word() == finding.reply.in_a_word();
    }
    if is_steady {
        kept.append(&mut others);
    }
    others.sort_by_key(|finding| finding.labels.len());
    for finding in others.into_iter().take(MOST_PROCESSES) {
        student.forget();
        let reply = student.run(&question(&finding), host)?;
        if reply.in_a_word() == finding.reply.in_a_word() {
            kept.push(finding);
        } else if finding.sample.differs_from(&reply) {
            kept.push(Finding { reply, divergence: None, ..finding });
        } else if !kept.iter().any(|known| known.needs_history) {
            kept.push(Finding { needs_history: true, divergence: None, ..finding });
        }
    }
    Ok(kept)
}
