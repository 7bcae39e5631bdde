//! Each view of a typing as LaTeX.

use super::escape::prose;
use super::medium::Medium;
use super::setter::{MOST_ROWS, Typesetter};
use crate::markup::Text;
use crate::types::{Equations, Typing, TypingContext};
use crate::view::types::{ByHand, TypeDerivation, TypeView, limit_note, steps};

pub fn set(typing: &Typing, typing_context: &TypingContext, view: TypeView, medium: Medium) -> String {
    let mut setter = Typesetter::new(medium);
    let (body, last_word) = match view {
        TypeView::Steps => {
            let (rows, last_word) = steps::rows(typing, medium.render_options().width, MOST_ROWS + 1);
            (setter.steps("Type environment", rows.into_iter()), last_word)
        }
        TypeView::Rules => {
            (setter.rules(&mut TypeDerivation::new(typing)), limit_note(typing).map(String::from))
        }
        TypeView::Equations => {
            let solution = Equations::of(&typing.program, typing_context).solve();
            (equations(&ByHand::new(&solution, typing.program.language), &mut setter), None)
        }
    };
    setter.finish(body, last_word)
}

fn equations(by_hand: &ByHand, setter: &mut Typesetter) -> String {
    const MAX_CHARS: usize = 200;
    let mut tables = Vec::new();
    if by_hand.variable_count() > 0 {
        let variables = (0..by_hand.variable_count()).map(|index| by_hand.variable(index, MAX_CHARS).into());
        tables.push(setter.table(&[14, 88], &["Variable", "is the type of"], variables));
    }
    if by_hand.equation_count() > 0 {
        let equations = (0..by_hand.equation_count()).map(|index| by_hand.equation(index, MAX_CHARS).into());
        tables.push(setter.table(&[5, 46, 50], &["No.", "Equation", "comes from"], equations));
    }
    // A move and the substitution that it leaves stand side by side, as in the book. The move is folded
    // here, or each of its folds would leave a gap in the substitution.
    let width = if setter.medium == Medium::Slides { 34 } else { 48 };
    let rows = |index| {
        let turn = by_hand.turn(index, MAX_CHARS);
        let mut moves =
            [turn.equation].into_iter().chain(turn.reasons).flat_map(move |said| said.wrapped(width));
        let (mut label, mut entries) = (Some(turn.label), turn.substitution.into_iter());
        std::iter::from_fn(move || match (moves.next(), entries.next()) {
            (None, None) => None,
            (said, entry) => Some([label.take(), said, entry].map(Option::unwrap_or_default).into()),
        })
        .chain([vec![Text::plain(" "), Text::new(), Text::new()]])
    };
    if by_hand.turn_count() > 0 {
        let turns = (0..by_hand.turn_count()).flat_map(rows);
        tables.push(setter.table(&[5, 50, 46], &["No.", "Move", "Substitution"], turns));
    }
    let legend = if by_hand.turn_count() > 0 {
        " In a substitution, what is new or changed is underlined."
    } else {
        ""
    };
    tables.join(setter.medium.between_tables())
        + &setter.medium.notice(&prose(&Text::prose(by_hand.conclusion(width) + legend)))
}
