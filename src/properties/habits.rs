//! A program that is rewritten into another language's habit gets a fix with the same value.

use proptest::prelude::*;

use super::search::{Count, for_all, with_floors};
use super::support::{options, outcome_under, parsed, settings, texts};
use crate::eval::{LimitPreset, NullHost};
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{
    BinderForm, Dialect, Exp, Expr, ExprKind, Goal, Lambda, Language, Notation, Primitive, Printer, Program,
    Source,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Habit {
    Infix,
    /// Infix with no spaces, where `n-1` is one name.
    TightInfix,
    Calls,
    Lisp,
    Grouping,
    Lambda,
    /// Infix, calls and `lambda` together.
    Python,
    /// `ref`, `!`, `:=`, `fst`, `snd` and `(a; b)`.
    Ml,
    /// `{ a; b; }`, with `=` for `set` and `!=` for `zero?`.
    Java,
    /// `a; b` as the whole program, or as the body of the `let`s that it starts with.
    NoBegin,
}

/// A program as a student with some habit would write it.
pub fn written(program: &Program, habit: Habit) -> String {
    let writer = Writer { habit, language: program.language };
    if habit == Habit::NoBegin { writer.without_begin(&program.root) } else { writer.write(&program.root) }
}

/// The report of a text, unless it has a value as it is.
pub fn report_of(text: &str, language: Language) -> Option<Diagnostic> {
    let session = Session::new(language, settings());
    let parsed =
        session.parse(&Input { source: Source::new("test", text), language }, Goal::Expression, None);
    parsed.and_then(|program| session.value_of(&program, LimitPreset::Check, &mut NullHost)).err()
}

struct Writer {
    habit: Habit,
    language: Language,
}

/// How tightly an infix operator binds.
fn precedence(expr: &Exp) -> Option<u8> {
    match &expr.kind {
        ExprKind::Prim { op: Primitive::Add | Primitive::Subtract, .. } => Some(1),
        ExprKind::Prim { op: Primitive::Multiply | Primitive::Divide, .. } => Some(2),
        _ => None,
    }
}

impl Writer {
    fn all(&self, exprs: &[Exp], between: &str) -> String {
        Vec::from_iter(exprs.iter().map(|expr| self.write(expr))).join(between)
    }

    /// An expression that something follows, in parentheses unless it binds at least so tightly.
    fn operand(&self, expr: &Exp, least: u8) -> String {
        let is_closed = matches!(
            expr.kind,
            ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Call { .. } | ExprKind::Prim { .. }
        ) || self.language.dialect == Dialect::Varlang;
        if precedence(expr).map_or(is_closed, |own| own >= least) {
            self.write(expr)
        } else {
            format!("({})", self.write(expr))
        }
    }

    fn lisp_lambda(&self, lambda: &Lambda) -> String {
        format!("(lambda {}{})", lambda.show_params(99).replace(',', ""), self.write(&lambda.body))
    }

    fn without_begin(&self, expr: &Exp) -> String {
        match &expr.kind {
            ExprKind::Begin(parts) => {
                // A `let` or a `proc` would take the parts after it for its body.
                let part = |part: &Exp| {
                    if let ExprKind::Set { .. } = part.kind {
                        self.write(part)
                    } else {
                        self.operand(part, 0)
                    }
                };
                Vec::from_iter(parts.iter().map(part)).join("; ")
            }
            ExprKind::Let { binder, rands, body }
                if let ([decl], [rhs]) = (&binder.decls[..], &rands[..]) =>
            {
                format!(
                    "let {} = {} in {}",
                    decl.name.as_deref().unwrap(),
                    self.write(rhs),
                    self.without_begin(body)
                )
            }
            _ => format!("0; {}", self.write(expr)),
        }
    }

    fn write(&self, expr: &Exp) -> String {
        use Habit::*;
        match (&expr.kind, self.habit) {
            (ExprKind::Prim { op, rands }, Infix | TightInfix | Python)
                if let Some(own) = precedence(expr) =>
            {
                let sign =
                    if self.habit == TightInfix { op.text().into() } else { format!(" {} ", op.text()) };
                let later = rands[1..].iter().map(|rand| sign.clone() + &self.operand(rand, own + 1));
                let text = self.operand(&rands[0], own) + &later.collect::<String>();
                if self.language.dialect == Dialect::Varlang { format!("({text})") } else { text }
            }
            (ExprKind::Call { rator, rands }, Calls | Python) => {
                format!("{}({})", self.operand(rator, 3), self.all(rands, ", "))
            }
            // `(lambda () e)` is a procedure, and never a call.
            (ExprKind::Proc(lambda), Lambda) if lambda.params.decls.is_empty() => self.lisp_lambda(lambda),
            (ExprKind::Proc(lambda), Lambda) => {
                format!("lambda {}{}", lambda.show_params(99), self.write(&lambda.body))
            }
            (ExprKind::Proc(lambda), Python) => format!(
                "lambda {}: {}",
                lambda.show_params(99).trim_matches(['(', ')', ' ']),
                self.write(&lambda.body)
            ),
            (ExprKind::Proc(lambda), Lisp) => self.lisp_lambda(lambda),
            (ExprKind::Prim { op, rands }, Lisp) if !rands.is_empty() => {
                format!("({} {})", op.text(), self.all(rands, " "))
            }
            (ExprKind::If { test, then, otherwise }, Lisp) => {
                format!("(if {} {} {})", self.write(test), self.write(then), self.write(otherwise))
            }
            (ExprKind::Let { binder, rands, body }, Lisp) if binder.form == BinderForm::Let => {
                let bindings =
                    binder.names().zip(rands).map(|(name, rhs)| format!("[{name} {}]", self.write(rhs)));
                format!("(let ({}) {})", bindings.collect::<String>(), self.write(body))
            }
            (ExprKind::Letrec { group, body }, Lisp) => {
                let bindings = group
                    .binder
                    .names()
                    .zip(&group.lambdas)
                    .map(|(name, lambda)| format!("({name} {})", self.lisp_lambda(lambda)));
                format!("(letrec ({}) {})", bindings.collect::<String>(), self.write(body))
            }
            (ExprKind::Begin(parts), Lisp) => format!("(begin {})", self.all(parts, " ")),
            (ExprKind::Set { target, rhs }, Lisp) => {
                format!("(set! {} {})", self.write(target), self.write(rhs))
            }
            (ExprKind::Begin(parts), Ml) => {
                format!("({})", Vec::from_iter(parts.iter().map(|part| self.operand(part, 0))).join("; "))
            }
            (ExprKind::Set { target, rhs }, Ml) => format!("{} := {}", self.write(target), self.write(rhs)),
            (ExprKind::Prim { op, rands }, Ml) if op.uses_store() => match op {
                Primitive::NewRef => format!("ref {}", self.operand(&rands[0], 0)),
                Primitive::Deref => format!("!{}", self.operand(&rands[0], 0)),
                Primitive::SetRef => format!("({} := {})", self.operand(&rands[0], 0), self.write(&rands[1])),
                Primitive::Left => format!("fst({})", self.write(&rands[0])),
                Primitive::Right => format!("snd({})", self.write(&rands[0])),
                _ => self.native(expr),
            },
            (ExprKind::Begin(parts), Java) => {
                let statement = |part: &Exp| match &part.kind {
                    ExprKind::Set { target, rhs } => {
                        format!("{} = {}; ", self.write(target), self.write(rhs))
                    }
                    _ => format!("{}; ", self.operand(part, 0)),
                };
                format!("{{ {}}}", String::from_iter(parts.iter().map(statement)))
            }
            (ExprKind::Prim { op: Primitive::IsZero, rands }, Java) => {
                format!("!({} != 0)", self.operand(&rands[0], 0))
            }
            (ExprKind::Prim { .. } | ExprKind::Const(_), Grouping) => format!("({})", self.native(expr)),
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

/// A known gap. In `==> x (lambda p, q: p)(0, 1) ==>` and in `list(x - (lambda p, q: p)(0, 1))`, the first
/// parentheses of the call are read as the operands of what stands before them, and there is no fix.
fn has_a_call_like_operands(program: &Program, habit: Habit) -> bool {
    let writer = Writer { habit, language: program.language };
    let is_like_operands = |part: &Exp| match &part.kind {
        ExprKind::Call { .. } => {
            let written = writer.write(part);
            written.starts_with('(') && written.contains(',')
        }
        _ => false,
    };
    habit == Habit::Python
        && Expr::descendants(&program.root).any(|expr| match &expr.kind {
            ExprKind::Cond { clauses } => clauses.iter().skip(1).any(|(test, _)| is_like_operands(test)),
            ExprKind::Prim {
                op:
                    Primitive::Add
                    | Primitive::Subtract
                    | Primitive::Multiply
                    | Primitive::Divide
                    | Primitive::IsEqual
                    | Primitive::IsLess
                    | Primitive::IsGreater,
                rands,
            } => rands.iter().skip(1).any(is_like_operands),
            _ => false,
        })
}

/// A fix has the value of the original. There must be one, but for `has_a_call_like_operands`.
fn is_mended(habit: Habit, dialects: &[Dialect]) {
    for language in dialects.iter().copied().map(Language::from) {
        with_floors(|search| {
            let mended = Count::default();
            search.for_all(80, texts(language), |text| {
                let original = parsed(&text, language);
                let Ok(value) = outcome_under(&original, &options(&original)) else { return Ok(()) };
                let text = written(&original, habit);
                let Some(report) = report_of(&text, language) else { return Ok(()) };
                let Some(fix) = report.fix else {
                    prop_assert!(has_a_call_like_operands(&original, habit), "no fix for {}", text);
                    return Ok(());
                };
                let program = parsed(&fix.entry, fix.language);
                // Lisp's arithmetic is also Varlang's, whose numbers are not exact.
                if fix.language.family() == language.family() {
                    prop_assert_eq!(
                        outcome_under(&program, &options(&program)),
                        Ok(value),
                        "{} became {}",
                        text,
                        fix.entry
                    );
                    mended.add(true);
                }
                Ok(())
            });
            search.more_than(0.125, &mended, format!("programs of {language} needed a fix"))
        });
    }
}

const WITH_PROCEDURES: [Dialect; 2] = [Dialect::Letrec, Dialect::Extended];

const WITH_A_STORE: [Dialect; 2] = [Dialect::ExplicitRefs, Dialect::MutablePairs];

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
    is_mended(Habit::Lisp, &WITH_A_STORE);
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

#[test]
fn the_store_in_other_languages_words_is_mended() {
    is_mended(Habit::Ml, &WITH_A_STORE);
    is_mended(Habit::Java, &WITH_A_STORE);
}

#[test]
fn a_missing_begin_is_mended() {
    is_mended(Habit::NoBegin, &WITH_A_STORE);
}

/// `not` or nothing, and a comparison of two digits.
type Test = (bool, u64, usize, u64);

/// Each operand adds its digit to a log, so the log shows which were evaluated, and in what order.
#[test]
fn logic_keeps_its_precedence_its_order_and_its_short_cuts() {
    type Comparison = (&'static str, fn(&u64, &u64) -> bool);
    const COMPARISONS: [Comparison; 6] =
        [("==", u64::eq), ("!=", u64::ne), ("<", u64::lt), ("<=", u64::le), (">", u64::gt), (">=", u64::ge)];
    let language = Language::from(Dialect::ImplicitRefs).with_extras(true);
    let test = (any::<bool>(), 1..4u64, 0..COMPARISONS.len(), 1..4u64);
    let alternatives = prop::collection::vec(prop::collection::vec(test, 1..4), 1..4);
    for_all(60, (alternatives, any::<bool>()), |(alternatives, is_java)| {
        let spelt = |&(is_denied, left, sign, right): &Test| {
            let comparison = format!("(note {left}) {} (note {right})", COMPARISONS[sign].0);
            match (is_denied, is_java) {
                (false, _) => comparison,
                (true, false) => format!("not {comparison}"),
                (true, true) => format!("!({comparison})"),
            }
        };
        let (and, or) = if is_java { (" && ", " || ") } else { (" and ", " or ") };
        let all = |tests: &Vec<Test>| Vec::from_iter(tests.iter().map(spelt)).join(and);
        let text = format!(
            "let log = 0 in let note = proc (n) {{ log *= 10; log += n; n }} in if {} then log else -(0, log)",
            Vec::from_iter(alternatives.iter().map(all)).join(or)
        );
        let mut log = String::new();
        let mut holds = |&(is_denied, left, sign, right): &Test| {
            log += &format!("{left}{right}");
            COMPARISONS[sign].1(&left, &right) != is_denied
        };
        let sign = if alternatives.iter().any(|tests| tests.iter().all(&mut holds)) { "" } else { "-" };
        let fix = report_of(&text, language).and_then(|report| report.fix);
        let fix = fix.ok_or_else(|| TestCaseError::fail(format!("no fix for {text}")))?;
        let program = parsed(&fix.entry, fix.language);
        prop_assert_eq!(outcome_under(&program, &options(&program)), Ok(format!("{sign}{log}")), "{}", text);
        Ok(())
    });
}
