//! The texts that are one step simpler than a program. Many do not parse, or have no value.

use super::grammar::{Form, Piece, Tree};

/// Of two texts that are as long, the smaller has fewer letters, or else lower digits.
pub fn size(text: &str) -> (usize, usize, u32) {
    (
        text.len(),
        text.chars().filter(|c| c.is_alphabetic()).count(),
        text.chars().filter_map(|c| c.to_digit(10)).sum(),
    )
}

/// The shortest first. With `any_numbers`, some are as large and only have other numbers.
pub fn simpler(program: &Tree, any_numbers: bool) -> Vec<String> {
    let (mut texts, mut renumbered) = (Vec::new(), Vec::new());
    for tree in program.descendants() {
        let parts =
            tree.operands().flat_map(|(_, part)| [part].into_iter().chain(part.operands().map(|(_, it)| it)));
        let others = parts.map(Tree::to_string).chain(["1", "2"].map(String::from));
        let others = others.chain(omissions(tree)).chain(inlined(tree));
        texts.extend(others.map(|other| program.replacing(tree, &other)));
        renumbered.extend(with_other_numbers(tree).iter().map(|other| program.replacing(tree, other)));
    }
    let own = size(&program.to_string());
    texts.retain(|text| size(text) < own);
    texts.extend(renumbered.into_iter().filter(|text| any_numbers || size(text) < own));
    texts.sort_by_cached_key(|text| (size(text), text.clone()));
    texts.dedup();
    texts
}

/// Leaves out a few neighbouring pieces, which may be one repetition.
fn omissions(tree: &Tree) -> Vec<String> {
    const LONGEST: usize = 5;
    let operands = Vec::from_iter(tree.operands().map(|(slot, _)| slot));
    let may_repeat =
        tree.form() == Form::Begin || (1..operands.len()).any(|at| operands[..at].contains(&operands[at]));
    let may_repeat = may_repeat || operands.len() > 2 || tree.names().len() > 1;
    let starts = (1..tree.0.len()).filter(|_| may_repeat);
    let ranges = starts
        .flat_map(|start| (start + 1..tree.0.len().min(start + LONGEST + 1)).map(move |end| start..end));
    ranges.map(|range| tree.written_with(|at, _| range.contains(&at).then(String::new))).collect()
}

/// Writes the right-hand side of a `let` in the place of its name.
fn inlined(tree: &Tree) -> Option<String> {
    let Form::Let { name, rhs, body } = tree.form() else { return None };
    Some(body.rewritten(&mut |part| (part.form() == Form::Variable(name)).then(|| rhs.to_string())))
}

fn with_other_numbers(tree: &Tree) -> Vec<String> {
    let numbers = tree.0.iter().enumerate().filter_map(|(at, piece)| match piece {
        Piece::Number(_, digits) => Some((at, digits)),
        _ => None,
    });
    let others = numbers.flat_map(|(at, digits)| {
        let others = ["0", "1", "2", "3", "4", "-1", digits.trim_start_matches('-')];
        others.into_iter().filter(move |other| other != digits).map(move |other| (at, other))
    });
    others.map(|(at, other)| tree.written_with(|own, _| (own == at).then(|| other.into()))).collect()
}
