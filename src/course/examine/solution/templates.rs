//! The ways in which each construct is used: the kinds of its operands and of its result, and the numbers seen.

use std::collections::{BTreeMap, BTreeSet};

use super::coverage::Coverage;
use super::evaluation::{Evaluation, Kind, Usage};
use super::experiments::Observer;
use super::grammar::{Form, Piece, Slot, Tree};

#[derive(Clone, PartialEq)]
pub struct Template {
    pub construct: String,
    /// With `1` for each operand, and `a` for each name.
    pub form: Tree,
    pub result: Kind,
    /// One that was not evaluated has no kind here.
    pub operands: BTreeMap<Slot, Kind>,
    /// The names that were bound already, as that of an assignment is.
    pub outer_names: BTreeMap<Slot, Kind>,
    /// An operand, a name that it sees, and that name's kind.
    pub scopes: BTreeSet<(Slot, Slot, Kind)>,
    /// Whether it was evaluated for its effect.
    pub is_statement: bool,
    pub has_a_value: bool,
    /// Whether an example has it.
    pub is_seen: bool,
}

#[derive(Default)]
pub struct Templates {
    /// A common one is here several times.
    pub all: Vec<Template>,
    numbers: BTreeMap<(String, Slot), BTreeSet<i64>>,
    /// The operands at which some example has a construct, and not only a number or a variable.
    computed: BTreeSet<(String, Slot)>,
}

impl Template {
    /// A form that no example has, with a guess at the kinds of its operands.
    pub fn guessed(form: &Tree, operands: BTreeMap<Slot, Kind>) -> Self {
        let names = form.names();
        let scope = |&operand: &Slot| names.iter().map(move |&(name, _)| (operand, name, Kind::Number));
        Self {
            construct: form.construct(),
            form: form.clone(),
            result: Kind::Number,
            scopes: operands.keys().last().into_iter().flat_map(scope).collect(),
            operands,
            outer_names: BTreeMap::new(),
            is_statement: false,
            has_a_value: true,
            is_seen: false,
        }
    }

    /// The kinds that it works on.
    pub fn inputs(&self) -> impl Iterator<Item = &Kind> {
        self.operands.values().chain(self.outer_names.values())
    }
}

impl Templates {
    pub fn has(&self, construct: &str) -> bool {
        self.all.iter().any(|template| template.construct == construct)
    }

    pub fn numbers(&self, construct: &str, slot: Slot) -> Vec<i64> {
        self.numbers.get(&(construct.into(), slot)).into_iter().flatten().copied().collect()
    }

    pub fn is_computed(&self, construct: &str, slot: Slot) -> bool {
        self.computed.contains(&(construct.into(), slot))
    }

    /// Whether an operand is the first number beside an object that some construct looks into with a number.
    pub fn is_a_key(&self, template: &Template, slot: Slot) -> bool {
        let first_number = |it: &Template| {
            it.operands.iter().find(|(_, kind)| **kind == Kind::Number).map(|(slot, _)| *slot)
        };
        let object =
            |it: &Template| it.operands.values().find(|kind| matches!(kind, Kind::Object(_))).cloned();
        let looks_up =
            |it: &Template| !it.is_statement && first_number(it).is_some() && object(it) == object(template);
        first_number(template) == Some(slot) && object(template).is_some() && self.all.iter().any(looks_up)
    }

    /// Each kind that some template has at an operand.
    pub fn kinds_at(&self, construct: &str, slot: Slot) -> impl Iterator<Item = &Kind> {
        self.all
            .iter()
            .filter(move |it| it.construct == construct)
            .filter_map(move |it| it.operands.get(&slot))
    }

    /// The kinds that some construct gives.
    pub fn results(&self) -> BTreeSet<Kind> {
        self.all
            .iter()
            .filter(|template| template.has_a_value)
            .map(|template| template.result.clone())
            .collect()
    }

    /// The constructs that may only look at an object, those that give a boolean first.
    pub fn observers(&self) -> Vec<Observer> {
        let observer = |template: &Template| {
            let (is_boolean, pieces) = (template.result == Kind::Boolean, template.form.0.iter());
            let (kind, number) = match Vec::from_iter(&template.operands)[..] {
                [(_, kind)] => (kind, None),
                [(_, kind), (&slot, Kind::Number)] | [(&slot, Kind::Number), (_, kind)] if is_boolean => {
                    (kind, Some(slot))
                }
                _ => return None,
            };
            let is_wanted = matches!(
                (kind, &template.result),
                (Kind::Object(_), Kind::Number | Kind::Boolean) | (Kind::Data(_), Kind::Boolean)
            );
            let is_whole =
                pieces.filter(|piece| !matches!(piece, Piece::Keyword(_))).count() == template.operands.len();
            (is_wanted && is_whole).then(|| Observer {
                kind: kind.clone(),
                form: template.form.clone(),
                number,
                is_boolean,
            })
        };
        let mut all = Vec::new();
        for own in self.all.iter().filter_map(observer) {
            all.extend((!all.contains(&own)).then_some(own));
        }
        all.sort_by_key(|observer| !observer.is_boolean);
        all
    }

    /// The names that are always bound already, as that of an assignment is.
    pub fn name_uses(&self) -> BTreeSet<Slot> {
        let is_a_use = |&slot: &Slot| {
            let mut own =
                self.all.iter().filter(|it| it.form.names().iter().any(|(other, _)| *other == slot));
            own.all(|template| template.outer_names.contains_key(&slot))
        };
        self.all.iter().flat_map(|template| template.outer_names.keys().copied()).filter(is_a_use).collect()
    }

    pub fn learn(&mut self, run: &Evaluation, number: usize, coverage: &Coverage, is_seen: bool) {
        const MOST_COPIES: usize = 4;
        let (tree, Some(result)) = (run.steps[number].tree, run.kind(Some(number))) else { return };
        let (construct, operands) = (tree.construct(), run.operands(number));
        let kind_of = |step: usize| {
            let maker = run.steps[run.makers[step]].tree;
            let is_for_effect =
                maker.form() == Form::Construct && !coverage.uses_result_of(&maker.construct());
            let is_a_body = matches!(run.usages[step], Usage::GivenTo(_) | Usage::Discarded) && is_for_effect;
            if is_seen && is_a_body { Some(Kind::Nothing) } else { run.kinds[step].clone() }
        };
        let mut scopes = BTreeSet::new();
        for (slot, name) in tree.names() {
            let kind = (number..run.steps.len()).find_map(|step| kind_of_name(run, step, name));
            let users = operands.iter().filter(|operand| operand.tree.free_names().contains(name));
            scopes.extend(users.filter_map(|operand| Some((operand.slot, slot, kind?.clone()))));
        }
        let outer = |(slot, name)| Some((slot, outer_kind(run, number, name)?));
        let template = Template {
            form: blank(tree),
            result: result.clone(),
            operands: operands
                .iter()
                .filter_map(|operand| Some((operand.slot, kind_of(operand.step?)?)))
                .collect(),
            outer_names: tree.names().into_iter().filter_map(outer).collect(),
            scopes,
            is_statement: *result == Kind::Nothing
                || (is_seen && kind_of(number) == Some(Kind::Nothing))
                || run.usages[number] == Usage::Discarded,
            has_a_value: *result != Kind::Nothing && (!is_seen || coverage.uses_result_of(&construct)),
            is_seen,
            construct,
        };
        let computed = operands.iter().filter(|it| is_seen && it.tree.operands().next().is_some());
        self.computed.extend(computed.map(|operand| (template.construct.clone(), operand.slot)));
        for (slot, digits) in run.numbers(number) {
            let small = digits.parse().ok().filter(|number: &i64| (-1000..=1000).contains(number));
            self.numbers.entry((template.construct.clone(), slot)).or_default().extend(small);
        }
        if self.all.iter().filter(|&known| *known == template).count() < MOST_COPIES {
            self.all.push(template);
        }
    }
}

fn blank(tree: &Tree) -> Tree {
    let piece = |piece: &Piece| match piece {
        Piece::Operand(slot, _) => Piece::Operand(*slot, Tree::number("1")),
        Piece::Name(slot, _) => Piece::Name(*slot, "a".into()),
        other => other.clone(),
    };
    Tree(tree.0.iter().map(piece).collect())
}

/// The kind of a name, if a step looks it up or is a `let` that binds it.
fn kind_of_name<'k>(run: &'k Evaluation, step: usize, name: &str) -> Option<&'k Kind> {
    match run.steps[step].tree.form() {
        Form::Variable(own) if own == name => run.kind(Some(step)),
        Form::Let { name: own, .. } if own == name => run.kind(run.steps[step].children.first().copied()),
        _ => None,
    }
}

fn outer_kind(run: &Evaluation, number: usize, name: &str) -> Option<Kind> {
    let mut around = std::iter::successors(run.steps[number].parent, |&step| run.steps[step].parent);
    let binder = around.find(|&step| run.steps[step].tree.names().iter().any(|(_, own)| *own == name))?;
    Some(kind_of_name(run, binder, name).cloned().unwrap_or(Kind::Number))
}
