//! The `rules` view: the tree of inference rules, each conclusion above its premises.

use crate::markup::{Look, Page, Style, Text};
use crate::syntax::Kind;
use crate::syntax::grammar::{NUM_EXP, production_of};
use crate::trace::{Step, Trace};
use crate::view::drawing::Outline;
use crate::view::speller::{Introductions, Speller};

/// `(value-of «e» ρ) = v` in about `width` columns. A step that has no value has `?`.
pub fn judgement(trace: &Trace, step: &Step, look: Look, width: usize) -> Text {
    let speller = Speller::of(trace);
    let value =
        step.value.as_ref().map_or_else(|| Text::styled(Style::Bad, "?"), |value| speller.brief(value));
    let before = look.spell(Text::styled(Style::Dim, "(value-of «"));
    let after = Text::styled(Style::Dim, "» ")
        .and(&speller.frame(step.frame))
        .with(Style::Dim, ")")
        .then(" = ")
        .and(&value);
    let after = look.spell(after);
    let room = width.saturating_sub(before.width() + after.width()).max(6);
    before.and(&look.fit(speller.expr(step, room), room)).and(&after)
}

pub fn rule_name(trace: &Trace, step: &Step) -> String {
    let name = production_of(&step.expr, trace.program.dialect).constructor;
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
    let look = page.look;
    let speller = Speller::of(trace);
    let mut introductions = Introductions::new(&trace.frames);
    let mut outline = Outline::new(look.width / 7);
    let mut levels: Vec<usize> = Vec::new();
    for id in trace.step_ids() {
        if page.overflowed() {
            break;
        }
        let step = &trace[id];
        let level = step.parent.map_or(0, |parent| levels[parent.number() - 1] + 1);
        levels.push(level);
        let branch = look.spell(
            outline
                .branch(level, step.parent.is_none_or(|parent| trace[parent].children.last() == Some(&id))),
        );
        let name = Text::styled(Style::Keyword, rule_name(trace, step));
        let room = look.width.saturating_sub(name.width() + 1);
        let conclusion = judgement(trace, step, look, room.saturating_sub(branch.width()));
        page.fitted(look.fit(branch.and(&conclusion), room).padded(room + 1).and(&name));
        for frame in introductions.needed_for(step.frame) {
            page.hanging(
                outline.under(!step.children.is_empty()).with(Style::Dim, "where "),
                speller.definition(frame),
            );
        }
    }
}
