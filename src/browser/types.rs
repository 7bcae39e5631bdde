//! Types in the page: that of the place under the pointer, and the equations after any move of the solver.

use serde::Serialize;

use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::ranges::{EditorPlaces, TextRange};
use crate::console::Outcome;
use crate::markup::Text;
use crate::syntax::{Goal, Span};
use crate::types::{Equations, LONGEST_TYPE, Solution, SubstitutionTime, Type, TypePrinter, Typing};
use crate::view::types::ByHand;

/// The characters of an expression or a type, and the rows of a list.
const MAX_CHARS: usize = 60;
const MAX_ROWS: usize = 200;

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct TypeAtPosition {
    place: TextRange,
    r#type: String,
    /// It is not final if the type checker failed later on.
    is_final: bool,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct SolverState {
    /// How many moves there are in all.
    moves: usize,
    /// The move that has just been made.
    r#move: Option<SolverMove>,
    /// The expression that the current equation comes from.
    place: Option<TextRange>,
    equations: Vec<EquationRow>,
    /// Each type variable, and what it is the type of.
    variables: Vec<[StyledText; 2]>,
    /// Whether some equations or variables are left out.
    is_cut: bool,
    substitution: Vec<StyledText>,
    /// It comes with the last move.
    conclusion: Option<StyledText>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct SolverMove {
    label: StyledText,
    sides: StyledText,
    reasons: Vec<StyledText>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct EquationRow {
    label: StyledText,
    sides: StyledText,
    from: StyledText,
    /// How many splits it is from an equation of the program.
    depth: usize,
    is_current: bool,
    is_done: bool,
}

#[derive(Clone, Copy)]
enum ListedEquation {
    OfProgram {
        index: usize,
    },
    /// One of those that a turn has made by a split.
    Part {
        turn: usize,
        index: usize,
    },
}

/// The type of the innermost expression, declared name or `?` at a place in the editor, if one was found.
pub fn type_at(draft: &ProgramDraft, at: usize) -> Outcome<Option<TypeAtPosition>> {
    let (session, input) = draft.to_session()?;
    let session = session.without_advice();
    let Ok(typing) =
        session.parse(&input, Goal::Expression, None).and_then(|program| session.typing(&program))
    else {
        return Ok(None);
    };
    let (places, printer) = (EditorPlaces::of(&draft.text), TypePrinter::new(&typing.subst));
    // The program's own type is the first to name its variables, so they read as they do there.
    typing.outcome.iter().for_each(|ty| drop(printer.print(ty, LONGEST_TYPE)));
    let placed = typed_spans(&typing).filter_map(|(span, ty)| Some((places.range(&span)?, ty)));
    let around = placed.filter(|(TextRange { from, to }, _)| (from..to).contains(&&at));
    let Some((place, Some(ty))) = around.min_by_key(|(TextRange { from, to }, _)| to - from) else {
        return Ok(None);
    };
    Ok(Some(TypeAtPosition {
        place,
        r#type: printer.print_at(ty, typing.end(), 5 * MAX_CHARS),
        is_final: typing.outcome.is_ok(),
    }))
}

/// Each expression, with its type if the search found one, each declared name, and each `?`.
fn typed_spans(typing: &Typing) -> impl Iterator<Item = (Span, Option<&Type>)> {
    let steps = typing.steps.iter().map(|step| (step.expr.span.clone(), step.ty.as_ref()));
    let declared = typing.tenvs.iter().flat_map(|tenv| {
        let decls = tenv.binder.iter().flat_map(|binder| &binder.decls).zip(&tenv.bindings);
        decls.filter_map(|(decl, (_, scheme))| Some((decl.span.clone()?, Some(&scheme.ty))))
    });
    let blanks = typing.blanks().map(|(at, ty)| (typing.program.source().span(at..at + 1), Some(ty)));
    steps.chain(declared).chain(blanks)
}

/// The equations after some moves, or after all of them.
pub fn solver_state(draft: &ProgramDraft, moves: Option<usize>) -> Outcome<SolverState> {
    let (session, input) = draft.to_session()?;
    let typing_context = session.typing_context(input.language)?;
    let program = session.parse(&input, Goal::Expression, None)?;
    let solution = Equations::of(&program, &typing_context).solve();
    let (by_hand, count) = (ByHand::new(&solution, program.language), solution.turns.len());
    let moves = moves.map_or(count, |moves| moves.min(count));
    let latest = moves.checked_sub(1).map(|index| (&solution.turns[index], by_hand.turn(index, MAX_CHARS)));
    let (listed, current) = (listed_equations(&solution, moves), moves.checked_sub(1));
    // Of a long list, the rows around the same share of its length are shown.
    let window = |length: usize| {
        let middle = (current.unwrap_or(0) as u64 * length as u64 / listed.len().max(1) as u64) as usize;
        let first = middle.saturating_sub(MAX_ROWS / 2).min(length.saturating_sub(MAX_ROWS));
        first..length.min(first + MAX_ROWS)
    };
    let equation = |row: usize| {
        let (equation, depth) = listed[row];
        let texts = match equation {
            ListedEquation::OfProgram { index } => by_hand.equation(index, MAX_CHARS),
            ListedEquation::Part { turn, index } => {
                let [label, sides] = by_hand.part(turn, index, MAX_CHARS);
                [label, sides, Text::new()]
            }
        };
        let [label, sides, from] = texts.each_ref().map(StyledText::of);
        EquationRow {
            label,
            sides,
            from,
            depth,
            is_current: Some(row) == current,
            is_done: Some(row) < current,
        }
    };
    let variable = |index| by_hand.variable(index, MAX_CHARS).each_ref().map(StyledText::of);
    let (before, after) = latest
        .as_ref()
        .map_or_else(<(SubstitutionTime, SubstitutionTime)>::default, |(turn, _)| (turn.before, turn.after));
    let place = latest.as_ref().and_then(|(turn, _)| {
        EditorPlaces::of(&draft.text).range(&solution.equations.equations[turn.equation].from.span)
    });
    Ok(SolverState {
        moves: count,
        r#move: latest.map(|(_, words)| SolverMove {
            label: StyledText::of(&words.label),
            sides: StyledText::of(&words.equation),
            reasons: words.reasons.iter().map(StyledText::of).collect(),
        }),
        place,
        equations: window(listed.len()).map(equation).collect(),
        variables: window(by_hand.variable_count()).map(variable).collect(),
        is_cut: listed.len().max(by_hand.variable_count()) > MAX_ROWS,
        substitution: by_hand.substitution(before, after, 4 * MAX_CHARS).iter().map(StyledText::of).collect(),
        conclusion: (moves == count).then(|| StyledText::sentence(by_hand.conclusion(5 * MAX_CHARS))),
    })
}

/// The equations that there are after some moves, each with its depth. They are in the order of their solving, so
/// the parts of an equation stand under it, and each move takes the next row.
fn listed_equations(solution: &Solution, moves: usize) -> Vec<(ListedEquation, usize)> {
    let of_program =
        (0..solution.equations.equations.len()).map(|index| (ListedEquation::OfProgram { index }, 0));
    let (mut listed, mut pending) = (Vec::new(), Vec::from_iter(of_program.rev()));
    for (turn, step) in solution.turns[..moves].iter().enumerate() {
        let Some((taken, depth)) = pending.pop() else { break };
        listed.push((taken, depth));
        pending.extend(
            (0..step.parts().len()).rev().map(|index| (ListedEquation::Part { turn, index }, depth + 1)),
        );
    }
    listed.extend(pending.into_iter().rev());
    listed
}
