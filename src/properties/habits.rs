//! A program that is rewritten into another language's habit gets a fix with the same value.

use std::cell::Cell;

use proptest::prelude::*;

use super::support::{for_all, options, outcome_under, parsed, settings, texts};
use crate::eval::{Purpose, Unattended};
use crate::session::{Input, Session};
use crate::syntax::{Dialect, Exp, Form, Goal, Kind, Lambda, Language, Notation, Primitive, Printer, Source};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Habit {
    Infix,
    /// Infix with no spaces, where `n-1` is one name.
    TightInfix,
    Calls,
    Lisp,
    Grouping,
    Lambda,
    /// Infix, calls and `lambda` together.
    Python,
}

struct Writer {
    habit: Habit,
    language: Language,
}

/// How tightly an infix operator binds.
fn precedence(expr: &Exp) -> Option<u8> {
    match &expr.kind {
        Kind::Prim { op: Primitive::Add | Primitive::Subtract, .. } => Some(1),
        Kind::Prim { op: Primitive::Multiply | Primitive::Divide, .. } => Some(2),
        _ => None,
    }
}

impl Writer {
    fn all(&self, exprs: &[Exp], between: &str) -> String {
        Vec::from_iter(exprs.iter().map(|expr| self.write(expr))).join(between)
    }

    /// An expression that something follows, in parentheses unless it binds at least so tightly.
    fn operand(&self, expr: &Exp, least: u8) -> String {
        let is_closed =
            matches!(expr.kind, Kind::Const(_) | Kind::Var(_) | Kind::Call { .. } | Kind::Prim { .. })
                || self.language.dialect == Dialect::Varlang;
        if precedence(expr).map_or(is_closed, |own| own >= least) {
            self.write(expr)
        } else {
            format!("({})", self.write(expr))
        }
    }

    fn lisp_lambda(&self, lambda: &Lambda) -> String {
        format!("(lambda {}{})", lambda.show_params(99).replace(',', ""), self.write(&lambda.body))
    }

    fn write(&self, expr: &Exp) -> String {
        use Habit::*;
        match (&expr.kind, self.habit) {
            (Kind::Prim { op, rands }, Infix | TightInfix | Python) if let Some(own) = precedence(expr) => {
                let sign =
                    if self.habit == TightInfix { op.text().into() } else { format!(" {} ", op.text()) };
                let later = rands[1..].iter().map(|rand| sign.clone() + &self.operand(rand, own + 1));
                let text = self.operand(&rands[0], own) + &later.collect::<String>();
                if self.language.dialect == Dialect::Varlang { format!("({text})") } else { text }
            }
            (Kind::Call { rator, rands }, Calls | Python) => {
                format!("{}({})", self.operand(rator, 3), self.all(rands, ", "))
            }
            // `(lambda () e)` is a procedure, and never a call.
            (Kind::Proc(lambda), Lambda) if lambda.params.decls.is_empty() => self.lisp_lambda(lambda),
            (Kind::Proc(lambda), Lambda) => {
                format!("lambda {}{}", lambda.show_params(99), self.write(&lambda.body))
            }
            (Kind::Proc(lambda), Python) => format!(
                "lambda {}: {}",
                lambda.show_params(99).trim_matches(['(', ')', ' ']),
                self.write(&lambda.body)
            ),
            (Kind::Proc(lambda), Lisp) => self.lisp_lambda(lambda),
            (Kind::Prim { op, rands }, Lisp) if !rands.is_empty() => {
                format!("({} {})", op.text(), self.all(rands, " "))
            }
            (Kind::If { test, then, otherwise }, Lisp) => {
                format!("(if {} {} {})", self.write(test), self.write(then), self.write(otherwise))
            }
            (Kind::Let { binder, rands, body }, Lisp) if binder.form == Form::Let => {
                let bindings =
                    binder.names().zip(rands).map(|(name, rhs)| format!("[{name} {}]", self.write(rhs)));
                format!("(let ({}) {})", bindings.collect::<String>(), self.write(body))
            }
            (Kind::Letrec { group, body }, Lisp) => {
                let bindings = group
                    .binder
                    .names()
                    .zip(&group.lambdas)
                    .map(|(name, lambda)| format!("({name} {})", self.lisp_lambda(lambda)));
                format!("(letrec ({}) {})", bindings.collect::<String>(), self.write(body))
            }
            (Kind::Prim { .. } | Kind::Const(_), Grouping) => format!("({})", self.native(expr)),
            _ => self.native(expr),
        }
    }

    fn native(&self, expr: &Exp) -> String {
        let stand_in = |_, part: &Exp| Some(crate::markup::Text::plain(self.write(part)));
        Printer::new(Notation::named(self.language), usize::MAX)
            .with_stand_ins(&stand_in)
            .print(expr)
            .as_str()
            .into()
    }
}

fn is_mended(habit: Habit, dialects: &[Dialect]) {
    for language in dialects.iter().copied().map(Language::from) {
        let mended = Cell::new(0);
        for_all(80, texts(language), |text| {
            let original = parsed(&text, language);
            let Ok(value) = outcome_under(&original, &options(&original)) else { return Ok(()) };
            let input = Input {
                source: Source::new("test", Writer { habit, language }.write(&original.root)),
                language,
            };
            let session = Session::new(language, settings());
            let ran = session
                .parse(&input, Goal::Expression, None)
                .and_then(|program| session.value_of(&program, Purpose::Check, &mut Unattended));
            let Err(report) = ran else { return Ok(()) };
            let fix =
                report.fix.ok_or_else(|| TestCaseError::fail(format!("no fix for {}", input.source.text)))?;
            let program = parsed(&fix.entry, fix.language);
            // Lisp's arithmetic is also Varlang's, whose numbers are not exact.
            if fix.language.family() == language.family() {
                prop_assert_eq!(
                    outcome_under(&program, &options(&program)),
                    Ok(value),
                    "{} became {}",
                    input.source.text,
                    fix.entry
                );
                mended.set(mended.get() + 1);
            }
            Ok(())
        });
        assert!(mended.get() > 10, "only {} programs of {language} needed a fix", mended.get());
    }
}

const WITH_PROCEDURES: [Dialect; 2] = [Dialect::Letrec, Dialect::Extended];

#[test]
fn infix_is_mended() {
    is_mended(Habit::Infix, &[Dialect::Let, Dialect::Letrec, Dialect::Extended, Dialect::Varlang]);
    is_mended(Habit::TightInfix, &WITH_PROCEDURES);
}

#[test]
fn calls_with_parentheses_are_mended() {
    is_mended(Habit::Calls, &WITH_PROCEDURES);
}

#[test]
fn lisp_is_mended() {
    is_mended(Habit::Lisp, &WITH_PROCEDURES);
}

#[test]
fn grouping_is_mended() {
    is_mended(Habit::Grouping, &[Dialect::Let, Dialect::Letrec, Dialect::Extended, Dialect::Varlang]);
}

#[test]
fn lambda_is_mended() {
    is_mended(Habit::Lambda, &WITH_PROCEDURES);
}

#[test]
fn several_habits_at_once_are_mended() {
    is_mended(Habit::Python, &WITH_PROCEDURES);
}
