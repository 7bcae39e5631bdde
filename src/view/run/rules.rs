//! The `rules` view: the tree of inference rules, each conclusion above its premises.

use super::store::{self, Stores};
use crate::markup::{Look, Page, Style, Text};
use crate::syntax::grammar::{NUM_EXP, production_of};
use crate::syntax::{Feature, Kind};
use crate::trace::{Step, Trace};
use crate::view::drawing::Outline;
use crate::view::speller::{Introductions, Speller};

/// `(value-of «e» ρ) = v`, or with a store `(value-of «e» ρ σ0) = (v, σ1)`. A step that has no value has `?`.
pub fn judgement(speller: &Speller, step: &Step, expr: &Text, value: Option<Text>) -> Text {
    let mut call = Text::styled(Style::Dim, "(value-of «")
        .and(expr)
        .with(Style::Dim, "» ")
        .and(&speller.frame(step.frame));
    let mut answer = value;
    if speller.notation.language.has(Feature::State) {
        call = call.then(" ").and(&store::name(step.began));
        answer = answer
            .map(|value| Text::plain("(").and(&value).then(", ").and(&store::name(step.ended)).then(")"));
    }
    call.with(Style::Dim, ")").then(" = ").and(&answer.unwrap_or_else(|| Text::styled(Style::Bad, "?")))
}

/// A step's judgement in about `width` columns.
fn conclusion(speller: &Speller, step: &Step, look: Look, width: usize) -> Text {
    let with = |expr: &Text| {
        look.spell(judgement(speller, step, expr, step.value.as_ref().map(|value| speller.brief(value))))
    };
    let room = width.saturating_sub(with(&Text::new()).width()).max(6);
    with(&look.fit(speller.expr(step, room), room))
}

pub fn rule_name(trace: &Trace, step: &Step) -> String {
    let name = production_of(&step.expr, trace.program.language).constructor;
    let lost_its_names =
        matches!(step.expr.kind, Kind::Var(_) | Kind::Let { .. } | Kind::Proc(_) | Kind::Letrec { .. });
    match &step.expr.kind {
        Kind::Var(_) if step.is_constant() => NUM_EXP.constructor.into(),
        _ if lost_its_names && !Speller::of(trace).has_names() => {
            format!("nameless-{}", name.trim_start_matches("nameless-"))
        }
        _ => name.into(),
    }
}

pub fn show(trace: &Trace, page: &mut Page) {
    let lines = page.draft(|page| show_all(trace, page));
    page.excerpt(lines.len(), |index| vec![lines[index].clone()]);
}

fn show_all(trace: &Trace, page: &mut Page) {
    let look = page.look;
    let speller = Speller::of(trace);
    let mut introductions = Introductions::new(&trace.frames);
    let mut outline = Outline::new(look.width / 7);
    let mut levels: Vec<usize> = Vec::new();
    for id in trace.step_ids() {
        let step = &trace[id];
        let level = step.parent.map_or(0, |parent| levels[parent.number() - 1] + 1);
        levels.push(level);
        let branch = look.spell(
            outline
                .branch(level, step.parent.is_none_or(|parent| trace[parent].children.last() == Some(&id))),
        );
        let name = Text::styled(Style::Keyword, rule_name(trace, step));
        let room = look.width.saturating_sub(name.width() + 1);
        let conclusion = conclusion(&speller, step, look, room.saturating_sub(branch.width()));
        page.fitted(look.fit(branch.and(&conclusion), room).padded(room + 1).and(&name));
        for frame in introductions.needed_for(step.frame) {
            page.hanging(
                outline.under(!step.children.is_empty()).with(Style::Dim, "where "),
                speller.definition(frame),
            );
        }
    }
    for definition in Stores::default().up_to(trace, trace.history.end()) {
        page.hanging(Text::styled(Style::Dim, "where "), definition);
    }
}
