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

/// The shortest first. For a question, some are no smaller, and may have fewer labels.
pub fn simpler(program: &Tree, is_a_question: bool) -> Vec<String> {
    let (mut texts, mut renumbered) = (Vec::new(), Vec::new());
    for tree in program.descendants() {
        let parts =
            tree.operands().flat_map(|(_, part)| [part].into_iter().chain(part.operands().map(|(_, it)| it)));
        let others = parts.map(Tree::to_string).chain(["1", "2"].map(String::from));
        let others = others.chain(omissions(tree)).chain(inlined(tree)).chain(flattened(tree));
        texts.extend(others.map(|other| program.replacing(tree, &other)));
        renumbered.extend(with_other_numbers(tree).iter().map(|other| program.replacing(tree, other)));
    }
    let own = size(&program.to_string());
    texts.retain(|text| size(text) < own);
    texts.extend(renumbered.into_iter().filter(|text| is_a_question || size(text) < own));
    texts.extend(is_a_question.then(|| plainer(program)).into_iter().flatten());
    texts.sort_by_cached_key(|text| (size(text), text.clone()));
    texts.dedup();
    texts
}

/// With no zeros or negative numbers at all, or with a new name in the place of one that stands twice.
fn plainer(program: &Tree) -> Vec<String> {
    fn positive(tree: &Tree, zero: &str, lead: &str) -> String {
        tree.written_with(|_, piece| match piece {
            Piece::Operand(_, operand) => Some(positive(operand, zero, lead)),
            Piece::Number(_, digits) if digits == "0" => Some(zero.into()),
            Piece::Number(_, digits) => Some(digits.replace('-', lead)),
            _ => None,
        })
    }
    let mut texts = Vec::from(
        [("7", ""), ("7", "1"), ("1", ""), ("2", "")].map(|(zero, lead)| positive(program, zero, lead)),
    );
    for tree in program.descendants().filter(|tree| tree.names().len() > 1) {
        let names = (0..tree.0.len()).filter(|&at| matches!(tree.0[at], Piece::Name(..)));
        texts.extend(
            names.map(|at| {
                program.replacing(tree, &tree.written_with(|own, _| (own == at).then(|| "w".into())))
            }),
        );
    }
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

/// One `begin`, in the place of several or of a `let` whose name is not used.
fn flattened(tree: &Tree) -> Option<String> {
    fn statements(tree: &Tree) -> Vec<String> {
        match tree.form() {
            Form::Let { name, rhs, body } if !body.mentions(name) => {
                [statements(rhs), statements(body)].concat()
            }
            Form::Begin => tree.operands().flat_map(|(_, part)| statements(part)).collect(),
            _ => vec![tree.to_string()],
        }
    }
    Some(statements(tree)).filter(|all| all.len() > 1).map(|all| format!("begin {} end", all.join("; ")))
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
