//! Types in the page: that of the place under the pointer, and any one stop of the solving.

use serde_json::{Value as Json, json};

use super::draft::Draft;
use super::shown::{self, Ruler};
use crate::console::Outcome;
use crate::syntax::{Goal, Span};
use crate::types::{Equations, LONGEST_TYPE, SubstitutionTime, Type, TypePrinter, Typing};
use crate::view::types::ByHand;

/// The characters of an expression or a type, and the rows of a list.
const MAX_CHARS: usize = 60;
const MOST_ROWS: usize = 200;

/// The type of the innermost expression, declared name or `?` at a place in the editor, if one was found.
pub fn type_at(draft: &Draft, at: usize) -> Outcome<Json> {
    let (session, input) = draft.open()?;
    let session = session.without_advice();
    let Ok(typing) =
        session.parse(&input, Goal::Expression, None).and_then(|program| session.typing(&program))
    else {
        return Ok(Json::Null);
    };
    let (ruler, names) = (Ruler::of(&draft.text), TypePrinter::new(&typing.subst));
    // The program's own type is the first to name its variables, so they read as they do there.
    typing.outcome.iter().for_each(|ty| drop(names.print(ty, LONGEST_TYPE)));
    let holds_it =
        |(span, _): &(Span, _)| (ruler.at(span.range.start)..ruler.at(span.range.end)).contains(&at);
    let Some((span, Some(ty))) = places(&typing).filter(holds_it).min_by_key(|(span, _)| span.range.len())
    else {
        return Ok(Json::Null);
    };
    Ok(json!({
        "place": ruler.place(&span.range),
        "type": names.print_at(ty, typing.end(), 5 * MAX_CHARS),
        "isFinal": typing.outcome.is_ok(),
    }))
}

/// Each expression, with its type if the search found one, each declared name, and each `?`.
fn places(typing: &Typing) -> impl Iterator<Item = (Span, Option<&Type>)> {
    let steps = typing.steps.iter().map(|step| (step.expr.span.clone(), step.ty.as_ref()));
    let declared = typing.tenvs.iter().flat_map(|tenv| {
        let decls = tenv.binder.iter().flat_map(|binder| &binder.decls).zip(&tenv.bindings);
        decls.filter_map(|(decl, (_, scheme))| Some((decl.span.clone()?, Some(&scheme.ty))))
    });
    let blanks = typing.blanks().map(|(at, ty)| (typing.program.source().span(at..at + 1), Some(ty)));
    steps.chain(declared).chain(blanks)
}

/// The solving after some moves, or after all of them.
pub fn solving(draft: &Draft, moves: Option<usize>) -> Outcome<Json> {
    let (session, input) = draft.open()?;
    let premises = session.premises(input.language)?;
    let program = session.parse(&input, Goal::Expression, None)?;
    let solving = Equations::of(&program, &premises).solve();
    let (by_hand, count) = (ByHand::new(&solving, program.language), solving.turns.len());
    let moves = moves.map_or(count, |moves| moves.min(count));
    let latest = moves.checked_sub(1).map(|index| (&solving.turns[index], by_hand.turn(index, MAX_CHARS)));
    let current = latest.as_ref().map(|(turn, _)| turn.equation);
    // Of a long list, the rows around the same share of its length are shown.
    let window = |length: usize| {
        let middle = current.unwrap_or(0) * length / by_hand.equation_count().max(1);
        let first = middle.saturating_sub(MOST_ROWS / 2).min(length.saturating_sub(MOST_ROWS));
        first..length.min(first + MOST_ROWS)
    };
    let equation = |index: usize| {
        let [label, sides, from] = by_hand.equation(index, MAX_CHARS).each_ref().map(shown::text);
        json!({"label": label, "sides": sides, "from": from, "isCurrent": Some(index) == current, "isDone": Some(index) < current})
    };
    let variable = |index| by_hand.variable(index, MAX_CHARS).each_ref().map(shown::text);
    let (before, after) = latest
        .as_ref()
        .map_or_else(<(SubstitutionTime, SubstitutionTime)>::default, |(turn, _)| (turn.before, turn.after));
    let place = current
        .map(|index| Ruler::of(&draft.text).place(&solving.equations.equations[index].from.span.range));
    Ok(json!({
        "moves": count,
        "move": latest.map(|(_, words)| json!({
            "label": shown::text(&words.label),
            "sides": shown::text(&words.equation),
            "reasons": Vec::from_iter(words.reasons.iter().map(shown::text)),
        })),
        "place": place,
        "equations": Vec::from_iter(window(by_hand.equation_count()).map(equation)),
        "variables": Vec::from_iter(window(by_hand.variable_count()).map(variable)),
        "isCut": by_hand.equation_count().max(by_hand.variable_count()) > MOST_ROWS,
        "substitution": Vec::from_iter(by_hand.substitution(before, after, 4 * MAX_CHARS).iter().map(shown::text)),
        "conclusion": (moves == count).then(|| shown::sentence(by_hand.conclusion(5 * MAX_CHARS))),
    }))
}
