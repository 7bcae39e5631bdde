//! The forms that a grammar allows, each with `1` for its operands and `a` for its names.

use super::fuel::Fuel;
use super::scanner::Action;
use super::{Grammar, Item, Piece, Tree};

/// Of one production.
const MOST_FORMS: usize = 40;
const DEEPEST: usize = 6;

impl Grammar {
    pub fn forms(&self) -> Vec<Tree> {
        let (mut forms, fuel) = (Vec::new(), Fuel::new(200_000));
        for items in &self.productions[self.expression] {
            for repetitions in [2, 1, 3, 0] {
                for form in self.expansions(items, repetitions, DEEPEST, &fuel).into_iter().map(Tree) {
                    if !forms.contains(&form) {
                        forms.push(form);
                    }
                }
            }
        }
        forms
    }

    fn expansions(&self, items: &[Item], repetitions: usize, depth: usize, fuel: &Fuel) -> Vec<Vec<Piece>> {
        let Some(depth) = depth.checked_sub(1) else { return vec![] };
        let mut starts = vec![vec![]];
        for item in items {
            let endings = match item {
                Item::Keyword(word) => vec![vec![Piece::Keyword(word.clone())]],
                &Item::Token(slot, class) => match self.classes[class].action {
                    Action::Number => vec![vec![Piece::Number(slot, "1".into())]],
                    Action::Symbol => vec![vec![Piece::Name(slot, "a".into())]],
                    Action::Skip | Action::String => vec![],
                },
                &Item::Nonterminal(slot, index) if index == self.expression => {
                    vec![vec![Piece::Operand(slot, Tree::number("1"))]]
                }
                Item::Nonterminal(_, index) => {
                    let all = self.productions[*index].iter().take_while(|_| fuel.spend().is_some());
                    all.flat_map(|items| self.expansions(items, repetitions, depth, fuel))
                        .take(MOST_FORMS)
                        .collect()
                }
                Item::Repetition(slot, ..) if repetitions == 0 => vec![vec![Piece::NoRepetition(*slot)]],
                Item::Repetition(_, inner, separator) => {
                    let separator = Vec::from_iter(separator.clone().map(Piece::Keyword));
                    let once = self.expansions(inner, repetitions, depth, fuel);
                    once.into_iter().map(|row| vec![row; repetitions].join(&separator[..])).collect()
                }
            };
            let both =
                starts.iter().flat_map(|start| endings.iter().map(move |end| [&start[..], end].concat()));
            let is_affordable = |form: &Vec<Piece>| form.iter().all(|_| fuel.spend().is_some());
            starts = both.take(MOST_FORMS).take_while(is_affordable).collect();
        }
        starts
    }
}
