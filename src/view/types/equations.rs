//! The `equations` view: the variables, the equations, and then the solving, one move at a time.

use super::by_hand::ByHand;
use crate::markup::{Style, Text, TextBuffer};
use crate::syntax::Language;
use crate::types::Solution;

pub fn show(solution: &Solution, language: Language, out: &mut TextBuffer) {
    let (by_hand, width) = (ByHand::new(solution, language), out.options.width);
    let variables = Vec::from_iter((0..by_hand.variable_count()).map(|index| by_hand.variable(index, width)));
    let margin = widest(variables.iter().map(|[name, _]| name), width / 3);
    section("Each variable stands for a type", variables, out, |[name, meaning], out| {
        out.fitted(name.append_plain("  ").padded(margin).append(&meaning));
    });

    let equations = Vec::from_iter((0..by_hand.equation_count()).map(|index| by_hand.equation(index, width)));
    let margin = widest(equations.iter().map(|[number, ..]| number), width / 3);
    let column = margin + widest(equations.iter().map(|[_, equation, _]| equation), width / 2);
    section("Each expression gives its equations", equations, out, |[number, equation, from], out| {
        let (number, mut line) = (number.padded(margin), Text::new());
        if margin + equation.width() < column {
            line = number.append(&equation);
        } else {
            out.hanging(number, equation);
        }
        if !from.is_empty() {
            line = line.padded(column).append_styled(Style::Dim, "from ").append(&from);
        }
        if !line.is_empty() {
            out.fitted(line);
        }
    });

    let margin = margin + if solution.turns.iter().any(|turn| turn.part > 0) { 2 } else { 0 };
    section("Solve them in order", 0..by_hand.turn_count(), out, |index, out| {
        let (turn, indent) = (by_hand.turn(index, width), Text::new().padded(margin));
        out.hanging(turn.label.append_plain(" ").padded(margin), turn.equation);
        turn.reasons.into_iter().for_each(|reason| out.hanging(indent.clone(), reason));
        let lead = indent.append_styled(Style::Dim, "│ ");
        for line in packed(turn.substitution, width.saturating_sub(lead.width())) {
            out.hanging(lead.clone(), line);
        }
    });
    out.paragraph(by_hand.conclusion(5 * width));
}

/// The width of a column that holds all the cells that are no wider than `most`, with a gap after it.
fn widest<'t>(cells: impl Iterator<Item = &'t Text>, most: usize) -> usize {
    cells.map(Text::width).filter(|&width| width <= most).max().unwrap_or(0) + 2
}

fn section<T>(
    heading: &str,
    rows: impl IntoIterator<Item = T>,
    out: &mut TextBuffer,
    show: impl Fn(T, &mut TextBuffer),
) {
    let mut rows = rows.into_iter().peekable();
    if rows.peek().is_some() {
        out.hanging(Text::new(), Text::styled(Style::Heading, format!("{heading}:")));
        while let Some(row) = rows.next_if(|_| !out.is_closed()) {
            show(row, out);
        }
        out.blank();
    }
}

/// As many bindings on each line as fit there whole.
fn packed(bindings: Vec<Text>, width: usize) -> Vec<Text> {
    const GAP: &str = ",  ";
    let mut lines: Vec<Text> = Vec::new();
    for binding in bindings {
        match lines.last_mut() {
            Some(line) if line.width() + GAP.len() + binding.width() <= width => {
                line.push_text(&Text::plain(GAP).append(&binding))
            }
            _ => lines.push(binding),
        }
    }
    lines
}
