//! Each view of a run as LaTeX.

use super::escape::code;
use super::medium::Medium;
use super::setter::{MOST_ROWS, Typesetter};
use crate::markup::{RenderOptions, Text, count};
use crate::trace::Trace;
use crate::view::formatter::cut_notice;
use crate::view::run::equations::EquationLine;
use crate::view::run::rules::ValueDerivation;
use crate::view::run::{View, calc, cont, steps, subst, table};
use crate::view::threads::{Timeline, timeline};

pub fn set(trace: &Trace, view: View, medium: Medium) -> String {
    let mut setter = Typesetter::new(medium);
    if let Some(obstacle) = view.why_not(trace) {
        return setter.finish(String::new(), Some(obstacle.replace('`', "")));
    }
    let body = match view {
        View::Steps => {
            let rows =
                steps::plans(trace).into_iter().map(|plan| plan.row(trace, medium.render_options().width));
            setter.steps("Environment", rows)
        }
        View::Table => environments(trace, &mut setter),
        View::Calc => equations(trace, calc::lines, &mut setter),
        View::Cont => {
            setter.notices.push(cont::conclusion(trace));
            equations(trace, cont::lines, &mut setter)
        }
        View::Threads => turns(trace, &mut setter),
        View::Rules => setter.rules(&mut ValueDerivation::new(trace)),
        View::Subst => rewriting(trace, &mut setter),
    };
    setter.finish(body, (trace.is_cut && view != View::Subst).then(|| cut_notice(trace)))
}

fn environments(trace: &Trace, setter: &mut Typesetter) -> String {
    let medium = setter.medium;
    let rows = table::rows(trace, Medium::Paper.render_options().width - 4, MOST_ROWS);
    let definitions = table::definitions(trace, rows.iter().flatten());
    let definitions = setter.first(definitions.iter().map(|frame| medium.definition(frame)));
    setter.table(
        if trace.has_store() { &[38, 30, 34] } else { &[52, 52] },
        table::headings(trace),
        rows.into_iter(),
    ) + &String::from_iter(definitions.iter().map(|lines| medium.lines(lines)))
}

fn rewriting(trace: &Trace, setter: &mut Typesetter) -> String {
    let subst::Rewriting { lines, notice } = subst::rewriting(trace, MOST_ROWS);
    setter.notices.extend(notice);
    let rows =
        lines.into_iter().zip(1usize..).map(|(line, number)| vec![Text::plain(number.to_string()), line]);
    setter.table(&[5, 100], &["Step", "Program, with the next redex underlined"], rows)
}

fn turns(trace: &Trace, setter: &mut Typesetter) -> String {
    const WIDTH: usize = 98;
    let timeline = Timeline::of(trace);
    let table = timeline::TimelineTable::of(&timeline, WIDTH);
    let (headings, columns) = (table.headings(), table.headings().len() - 1);
    let widths = Vec::from_iter([5].into_iter().chain(vec![WIDTH / columns - 1; columns]));
    setter.notices.push(format!("The time slice is {}.", count(trace.options.time_slice, "tick")));
    setter.notices.extend(timeline.remarks.iter().cloned());
    let rows = timeline.entries.iter().map(|entry| table.cells(entry));
    setter.table(&widths, &Vec::from_iter(headings.iter().map(String::as_str)), rows)
}

fn equations(
    trace: &Trace,
    lines: fn(&Trace, RenderOptions, usize) -> Vec<EquationLine>,
    setter: &mut Typesetter,
) -> String {
    // On a slide, the signs take some of the width.
    let width = setter.medium.render_options().width - if setter.medium == Medium::Slides { 1 } else { 0 };
    let set = |line: &EquationLine| {
        let (sign, text) = match line {
            EquationLine::Equals(text) => ("={}", text),
            EquationLine::First(text) | EquationLine::Continued(text) => ("\\phantom{={}}", text),
            EquationLine::Aside(text) => ("\\qquad", text),
        };
        format!("{sign}\\rhoFit{{{width}\\rhoColumn}}{{{}}}", code(text))
    };
    let lines = lines(trace, RenderOptions { width, ..RenderOptions::STANDARD }, MOST_ROWS);
    let equations = lines.chunk_by(|_, next| !matches!(next, EquationLine::Equals(_)));
    setter.medium.equations(&setter.first(equations.map(|lines| lines.iter().map(set).collect())))
}
