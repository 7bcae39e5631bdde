//! The `steps` view of a typing: each call of `type-of` beside its type environment, with each type as
//! it was known at the time.

use super::limit::limit_note;
use super::tenvs::{self, TenvNames};
use crate::markup::{Style, Text, TextBuffer, shortened};
use crate::syntax::grammar::keyword_of;
use crate::syntax::{Exp, ExprKind, Feature, Notation, Printer};
use crate::types::{
    Conflict, Constraint, ConstraintReason, LONGEST_TYPE, SubstitutionTime, TypeEvent, TypePrinter, Typing,
};
use crate::view::drawing::{Columns, StepRow};

pub fn show(typing: &Typing, out: &mut TextBuffer) {
    let (rows, last_word) = rows(typing, out.options.width, usize::MAX);
    let columns = Columns::for_rows(rows.iter(), out.options);
    out.excerpt(rows.len(), |index| columns.lines(&rows[index]));
    last_word.into_iter().for_each(|sentence| out.note(sentence));
}

/// About `most` rows at most, with expressions and types of up to `max_chars` characters. If the type of the
/// program is printed with other names than the rows have, or the search reached its limit, a sentence says so.
pub fn rows(typing: &Typing, max_chars: usize, most: usize) -> (Vec<StepRow>, Option<String>) {
    let tenvs = TenvNames::new(typing, TypePrinter::by_hand(&typing.subst, 1));
    let mut writer = TypeStepWriter { typing, tenvs, max_chars, rows: vec![], depths: vec![] };
    // The constraints of one call are one equation of the book's.
    let is_one_call = |one: &TypeEvent, next: &TypeEvent| match (one, next) {
        (TypeEvent::Constraint(..), &TypeEvent::Constraint(next, _)) => {
            matches!(typing.constraints[next].why, ConstraintReason::Argument(_))
        }
        _ => false,
    };
    for events in typing.events.chunk_by(is_one_call) {
        match (events[0], events[events.len() - 1]) {
            _ if writer.rows.len() >= most => return (writer.rows, limit_note(typing).map(String::from)),
            (TypeEvent::Begin(step, moment), _) => writer.begin(step, moment),
            (TypeEvent::End(step, moment), _) => writer.end(step, moment),
            (TypeEvent::Constraint(first, _), TypeEvent::Constraint(last, moment)) => {
                writer.constraints(&typing.constraints[first..=last], moment)
            }
            (TypeEvent::Constraint(..), _) => unreachable!("only demands go together"),
        }
    }
    let is_renamed = |ty| writer.tenvs.names.print(ty, LONGEST_TYPE) != ty.to_string();
    let last_word = typing.outcome.iter().any(is_renamed).then_some(RENAMING).or(limit_note(typing));
    (writer.rows, last_word.map(String::from))
}

const RENAMING: &str = "In the program's type, the variables are renamed t1, t2, … as they appear.";

struct TypeStepWriter<'t> {
    typing: &'t Typing,
    tenvs: TenvNames<'t>,
    max_chars: usize,
    rows: Vec<StepRow>,
    /// The depth of each step that has begun and not ended.
    depths: Vec<usize>,
}

impl TypeStepWriter<'_> {
    fn expr(&self, expr: &Exp) -> Text {
        Printer::new(Notation::named(self.typing.program.language), self.max_chars).print(expr)
    }

    fn begin(&mut self, number: usize, moment: SubstitutionTime) {
        let step = &self.typing.steps[number];
        let is_last_body = |parent: usize| {
            self.typing.steps[parent]
                .expr
                .evaluation()
                .body()
                .is_some_and(|body| Exp::ptr_eq(body, &step.expr))
        };
        let depth =
            self.depths.last().map_or(0, |depth| depth + usize::from(!step.parent.is_some_and(is_last_body)));
        self.depths.push(depth);
        let mut new = self.tenvs.introduce(step.tenv, moment);
        let own = new.pop();
        self.rows.extend(new.into_iter().map(|env| StepRow {
            depth,
            env,
            defines: true,
            ..StepRow::default()
        }));
        let (defines, mut env) = (own.is_some(), own.unwrap_or_else(|| tenvs::name(step.tenv)));
        if let Some(tenv) = step.found_in.filter(|&tenv| tenv != step.tenv) {
            env = env.append_styled(Style::Dim, ", found in ").append(&tenvs::name(tenv));
        }
        self.rows.push(StepRow {
            step: Some(number + 1),
            depth,
            expr: self.expr(&step.expr),
            value: None,
            env,
            defines,
        });
    }

    /// A step with no parts has its type on its own row. That of a `let` is its body's, and needs none.
    fn end(&mut self, number: usize, moment: SubstitutionTime) {
        let (step, depth) = (&self.typing.steps[number], self.depths.pop().unwrap_or(0));
        if step.expr.evaluation().body().is_some() {
            return;
        }
        let value = step.ty.as_ref().map(|ty| self.tenvs.ty(ty, moment, self.max_chars));
        match self.rows.last_mut() {
            Some(row) if step.children.is_empty() => row.value = value,
            _ => {
                let env = Text::styled(Style::Dim, "back in ").append(&tenvs::name(step.tenv));
                self.rows.push(StepRow {
                    depth,
                    expr: self.expr(&step.expr),
                    value,
                    env,
                    ..StepRow::default()
                });
            }
        }
    }

    /// Constraints get a row if they fail, or tell something about a variable that the reader has seen.
    fn constraints(&mut self, constraints: &[Constraint], after: SubstitutionTime) {
        let (first, last, names) = (&constraints[0], &constraints[constraints.len() - 1], &self.tenvs.names);
        let moment = if last.is_met() { after } else { last.before };
        let seen = Vec::from_iter(
            self.typing
                .subst
                .bound_between(first.before, moment)
                .filter(|variable| names.has_named(variable)),
        );
        let ty = |ty| self.tenvs.ty(ty, moment, 4 * self.max_chars);
        let findings = seen.into_iter().map(|variable| {
            Text::styled(Style::Value, names.name(variable)).append_plain(" = ").append(&ty(variable))
        });
        let mut findings = Vec::from_iter(findings);
        if let Some(finding) = findings.first_mut() {
            *finding = Text::styled(Style::Dim, "so ").append(finding);
        }
        if let Some(Conflict::TooLarge) = last.conflict {
            findings.push(Text::styled(Style::Bad, "the limit on work is reached here"));
        } else if !last.is_met() {
            let lead = Text::styled(Style::Bad, "but ");
            findings.push(
                lead.append(&ty(&last.found))
                    .append_styled(Style::Bad, " cannot be ")
                    .append(&ty(&last.wanted)),
            );
        }
        // With no `?`, to compare two types is all that the checker does.
        let language = self.typing.program.language;
        let is_a_check = language.has(Feature::Types) && !language.has(Feature::Inference);
        if findings.is_empty()
            && is_a_check
            && matches!(
                last.why,
                ConstraintReason::Argument(_) | ConstraintReason::Branch(_) | ConstraintReason::Body(_)
            )
        {
            let agreed =
                constraints.iter().filter(|constraint| !matches!(constraint.why, ConstraintReason::Operator));
            let agreed = Text::join(agreed.map(|constraint| ty(&constraint.found)), " * ");
            let lead = if matches!(last.why, ConstraintReason::Argument(_)) {
                "it takes, and is given, "
            } else {
                "both have "
            };
            findings.push(Text::styled(Style::Dim, lead).append(&agreed));
        }
        if !findings.is_empty() {
            let (depth, expr) =
                (self.depths.last().map_or(0, |depth| depth + 1), Text::styled(Style::Dim, reason(last)));
            self.rows.push(StepRow {
                depth,
                expr,
                env: Text::join(findings, ", "),
                defines: true,
                ..StepRow::default()
            });
        }
    }
}

/// What a rule asks for.
fn reason(constraint: &Constraint) -> String {
    match (&constraint.why, &constraint.by.kind) {
        (ConstraintReason::Operand, ExprKind::Prim { op, .. }) => {
            format!("the operand must suit {}(…)", op.text())
        }
        (ConstraintReason::Operand, _) => {
            format!("the operand must suit {}", keyword_of(&constraint.by).unwrap_or_default())
        }
        (ConstraintReason::Test, _) => "the test must be a bool".into(),
        (ConstraintReason::Branch(_), _) => "the branches must agree".into(),
        (ConstraintReason::Operator | ConstraintReason::Argument(_), _) => {
            "the operator must suit the call".into()
        }
        (ConstraintReason::Body(decl), _) => {
            format!("the body must suit {}", shortened(decl.name.as_deref().unwrap_or_default(), 30))
        }
    }
}
