//! Each view of a run as LaTeX.

use super::escape::code;
use super::medium::Medium;
use super::setter::{MOST_ROWS, Setter};
use crate::markup::{Look, Text};
use crate::trace::Trace;
use crate::view::cut_notice;
use crate::view::run::rules::OfValue;
use crate::view::run::{View, calc, steps, subst, table};

pub fn set(trace: &Trace, view: View, medium: Medium) -> String {
    let mut setter = Setter::new(medium);
    let body = match view {
        View::Steps => {
            let rows = steps::plans(trace).into_iter().map(|plan| plan.row(trace, medium.look().width));
            setter.steps("Environment", rows)
        }
        View::Table => environments(trace, &mut setter),
        View::Calc => equations(trace, &mut setter),
        View::Rules => setter.rules(&mut OfValue::new(trace)),
        View::Subst => rewriting(trace, &mut setter),
    };
    setter.finish(body, (trace.is_cut && view != View::Subst).then(|| cut_notice(trace)))
}

fn environments(trace: &Trace, setter: &mut Setter) -> String {
    let medium = setter.medium;
    let rows = table::rows(trace, Medium::Paper.look().width - 4, MOST_ROWS);
    let definitions = table::definitions(trace, rows.iter().flatten());
    let definitions = setter.first(definitions.iter().map(|frame| medium.definition(frame)));
    setter.table(
        if trace.has_store() { &[38, 30, 34] } else { &[52, 52] },
        table::headings(trace),
        rows.into_iter(),
    ) + &String::from_iter(definitions.iter().map(|lines| medium.lines(lines)))
}

fn rewriting(trace: &Trace, setter: &mut Setter) -> String {
    let subst::Rewriting { lines, notice } = subst::rewriting(trace, MOST_ROWS);
    setter.notices.extend(notice);
    let rows =
        lines.into_iter().zip(1usize..).map(|(line, number)| vec![Text::plain(number.to_string()), line]);
    setter.table(&[5, 100], &["Step", "Program, with the next redex underlined"], rows)
}

fn equations(trace: &Trace, setter: &mut Setter) -> String {
    // On a slide, the signs take some of the width.
    let width = setter.medium.look().width - if setter.medium == Medium::Slides { 1 } else { 0 };
    let set = |line: &calc::Line| {
        let (sign, text) = match line {
            calc::Line::Equals(text) => ("={}", text),
            calc::Line::First(text) | calc::Line::Continued(text) => ("\\phantom{={}}", text),
            calc::Line::Where(text) => ("\\qquad", text),
        };
        format!("{sign}\\rhoFit{{{width}\\rhoColumn}}{{{}}}", code(text))
    };
    let lines = calc::lines(trace, Look { width, ..Look::STANDARD }, MOST_ROWS);
    let equations = lines.chunk_by(|_, next| !matches!(next, calc::Line::Equals(_)));
    setter.medium.equations(&setter.first(equations.map(|lines| lines.iter().map(set).collect())))
}
