//! New programs from templates: a few objects, some operations on them, and a look at the result. Many have no
//! value, and only the solution can tell which.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::book::CoreForms;
use super::evaluation::Kind;
use super::grammar::{Form, Piece, Slot, Tree};
use super::templates::{Template, Templates};

/// To evaluate it is an error.
const UNBOUND: &str = "unbound";

pub struct Generator<'g> {
    templates: &'g Templates,
    core: &'g CoreForms,
    pub rng: Rng,
    /// The newest stands last.
    scope: Vec<(&'static str, Kind)>,
    /// Whether this program may go beyond the examples: with 0 or negative numbers, other kinds, or other constructs.
    is_bold: bool,
    /// A guess at how much each object holds. A statement with several operands adds, and any other takes away.
    contents: BTreeMap<&'static str, i32>,
    /// The variable to take at the next chance.
    target: Option<&'static str>,
    /// Those in the program so far. Two that are equal are a case of their own.
    numbers: Vec<i64>,
    /// The first numbers of the operations on objects that have keys or indices.
    keys: Vec<String>,
    /// An operand that is to count how often it is evaluated.
    counted: Option<(Slot, &'static str)>,
}

impl<'g> Generator<'g> {
    pub fn new(templates: &'g Templates, core: &'g CoreForms, seed: u64) -> Self {
        Self {
            templates,
            core,
            rng: Rng::with_seed(seed),
            scope: vec![],
            is_bold: false,
            contents: BTreeMap::new(),
            target: None,
            numbers: vec![],
            keys: vec![],
            counted: None,
        }
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn boldly(&mut self, percent: u8) -> bool {
        self.is_bold && self.chance(percent)
    }

    pub fn start(&mut self, is_bold: bool) {
        *self = Self { is_bold, ..Self::new(self.templates, self.core, self.rng.u64(..)) };
    }

    /// First a construct and then one of its templates, so that a common construct crowds out no other.
    fn template(&mut self, fits: impl Fn(&Template) -> bool) -> Option<&'g Template> {
        let mut all = Vec::from_iter(self.templates.all.iter().filter(|template| fits(template)));
        if !self.is_bold && all.iter().any(|template| template.is_seen) {
            all.retain(|template| template.is_seen);
        }
        let construct = self.rng.choice(BTreeSet::from_iter(all.iter().map(|it| &it.construct)))?;
        self.rng.choice(Vec::from_iter(all.into_iter().filter(|template| template.construct == *construct)))
    }

    fn variable(&mut self, kind: &Kind) -> Option<&'static str> {
        if let Some(name) = self.target.take_if(|name| self.scope.contains(&(name, kind.clone()))) {
            return Some(name);
        }
        let is_visible = |at: usize| self.scope[at + 1..].iter().all(|(name, _)| *name != self.scope[at].0);
        let all = (0..self.scope.len()).filter(|&at| self.scope[at].1 == *kind && is_visible(at));
        self.rng.choice(Vec::from_iter(all)).map(|at| self.scope[at].0)
    }

    fn new_name(&self) -> Option<&'static str> {
        self.core.names.iter().copied().find(|name| self.scope.iter().all(|(own, _)| own != name))
    }

    /// `let a = … in `
    fn binding(&mut self, kind: &Kind, rhs: String) -> Option<String> {
        let name = self.new_name()?;
        self.scope.push((name, kind.clone()));
        Some(format!("let {name} = {rhs} in "))
    }
}

/// Whole programs.
impl Generator<'_> {
    /// One that is about a template. With `ends_in_it`, its value is that template's.
    pub fn program(&mut self, focus: &Template, ends_in_it: bool) -> Option<String> {
        let is_last = ends_in_it
            || (focus.has_a_value && focus.result.is_comparable() && (!self.core.has_let || self.chance(75)));
        let mut text = if self.core.has_let { self.objects(focus)? } else { String::new() };
        if !is_last && focus.has_a_value && !focus.is_statement && self.core.has_let {
            let before = Vec::from_iter((0..self.rng.usize(..=3)).map_while(|_| self.statement(1)));
            let rhs = self.instance(focus, 2)?;
            let rhs = self.sequence(before, rhs);
            text += &self.binding(&focus.result, rhs)?;
        }
        let most = if self.chance(12) { 14 } else { 6 };
        let mut statements = Vec::from_iter((0..self.rng.usize(..=most)).map_while(|_| self.statement(1)));
        if !is_last && (focus.is_statement || !focus.has_a_value) {
            let own = self.instance(focus, 2)?;
            statements.insert(self.rng.usize(statements.len() / 2..=statements.len()), own);
        }
        let fullest = self.contents.iter().max_by_key(|(_, count)| **count).map(|(name, _)| *name);
        self.target = fullest.filter(|_| self.chance(60));
        let last = if is_last { self.instance(focus, 2)? } else { self.observations()? };
        Some(text + &self.sequence(statements, last))
    }

    /// One whose value tells how often an operand of a template is evaluated, if the language can count.
    pub fn counting(&mut self, focus: &Template) -> Option<String> {
        let slot = self.rng.choice(Vec::from_iter(focus.form.operands().map(|(slot, _)| slot)));
        let Some((slot, [start, count, reading])) = slot.zip(self.core.counter) else {
            return self.program(focus, false);
        };
        self.counted = Some((slot, count));
        Some(format!("{start} begin {}; {reading} end", self.program(focus, true)?))
    }

    fn objects(&mut self, focus: &Template) -> Option<String> {
        let numbers =
            if focus.form.names().is_empty() { usize::from(self.chance(15)) } else { self.rng.usize(1..=3) };
        let own = Vec::from_iter(focus.inputs().chain([&focus.result]).filter(|kind| kind.is_compound()));
        let count = match own.iter().any(|kind| matches!(kind, Kind::Object(_))) {
            true => self.rng.choice([1, 1, 1, 2, 2, 2, 3, 4])?,
            false => self.rng.choice([0, 0, 0, 1, 2])?.min(2 * own.len()),
        };
        let mut kinds = vec![Kind::Number; numbers];
        for at in 0..count {
            let others = Vec::from_iter(self.templates.results().into_iter().filter(Kind::is_compound));
            let other = self.rng.choice(others).filter(|_| at > 0 && self.chance(20));
            kinds.push(other.unwrap_or_else(|| own[at % own.len()].clone()));
        }
        let mut text = String::new();
        for kind in &kinds {
            let rhs = match kind {
                Kind::Number => self.number(&[]),
                _ if self.chance(8) => self.expression(kind, &[], 1)?,
                _ => self.made(kind, 2)?,
            };
            text += &self.binding(kind, rhs)?;
        }
        Some(text)
    }

    /// An operation on something that is in scope, if the language has any statement for that.
    fn statement(&mut self, depth: i8) -> Option<String> {
        let (templates, is_bold) = (&self.templates.all, self.is_bold);
        let works_on = |template: &Template, kind: &Kind| {
            let objects = template.operands.values().filter(|kind| matches!(kind, Kind::Object(_))).take(1);
            (template.is_seen || is_bold)
                && objects.chain(template.outer_names.values()).any(|own| own == kind)
        };
        let can_change =
            |(_, kind): &&(_, Kind)| templates.iter().any(|it| it.is_statement && works_on(it, kind));
        let (name, kind) = self.rng.choice(Vec::from_iter(self.scope.iter().filter(can_change)))?.clone();
        let adds = |template: &Template| {
            template.form.0.iter().filter(|it| !matches!(it, Piece::Keyword(_))).count() > 1
        };
        let must_add =
            self.contents.get(name).is_none_or(|&count| count < 1) && !self.boldly(50) || self.chance(30);
        // What only looks at an object in the solution may change it in a student's code.
        let may_look = self.chance(20);
        let template =
            (self.template(|it| must_add && works_on(it, &kind) && it.is_statement && adds(it)))
                .or_else(|| self.template(|it| works_on(it, &kind) && (it.is_statement || may_look)))?;
        *self.contents.entry(name).or_default() +=
            if adds(template) { 1 } else { -i32::from(template.is_statement) };
        self.target = Some(name);
        self.instance(template, depth)
    }

    /// Several numbers are told in one, as their difference.
    fn observations(&mut self) -> Option<String> {
        let (mut text, kind) = self.observation()?;
        for _ in 0..if kind == Kind::Number && self.core.has_difference { self.rng.usize(..3) } else { 0 } {
            if let Some((more, Kind::Number)) = self.observation() {
                text = format!("-({text}, {more})");
            }
        }
        Some(text)
    }

    fn observation(&mut self) -> Option<(String, Kind)> {
        let (name, kind) =
            self.rng.choice(self.scope.clone()).filter(|_| self.chance(50)).or(self.scope.last().cloned())?;
        if kind.is_comparable() && self.chance(60) {
            return Some((name.into(), kind));
        }
        let looks_at_it = |it: &Template| {
            it.has_a_value && it.result.is_comparable() && it.inputs().any(|own| *own == kind)
        };
        let template = self.template(looks_at_it)?;
        Some((self.instance(template, 1)?, template.result.clone()))
    }

    fn sequence(&self, statements: Vec<String>, last: String) -> String {
        match self.core.has_begin && !statements.is_empty() {
            true => format!("begin {}; {last} end", statements.join("; ")),
            false => {
                String::from_iter(statements.iter().map(|statement| format!("let unused = {statement} in ")))
                    + &last
            }
        }
    }
}

/// Their parts.
impl Generator<'_> {
    pub fn number(&mut self, seen: &[i64]) -> String {
        let number = match self.rng.choice(seen) {
            _ if self.boldly(40) => [0, 0, 1, -1, -2, -3, -5, -7][self.rng.usize(..8)],
            _ if let Some(&again) = self.rng.choice(&self.numbers).filter(|_| self.rng.u8(..4) == 0) => again,
            Some(&seen) if seen < 0 && self.chance(50) => -self.rng.i64(1..=9),
            Some(&seen) if self.chance(50) => seen,
            _ if let Some(&most) = seen.last().filter(|_| self.chance(50)) => {
                self.rng.i64(1..=most.clamp(1, 9))
            }
            _ => self.rng.i64(1..=9),
        };
        self.numbers.extend(Some(number).filter(|&number| number > 0));
        if self.core.has_negatives { number } else { number.abs() }.to_string()
    }

    pub fn expression(&mut self, kind: &Kind, seen: &[i64], depth: i8) -> Option<String> {
        let inner = self.bare_expression(kind, seen, depth)?;
        let Some(name) = self.new_name().filter(|_| self.chance(5)) else { return Some(inner) };
        Some(match (self.rng.u8(..4), self.core.separator) {
            (0, _) if self.core.has_calls => format!("(proc ({name}) {name} {inner})"),
            (1, _) if self.core.has_calls => format!("(proc ({name}) {inner} 1)"),
            (2, Some(separator)) => format!("(proc ({name}{separator}unused) {name} {inner} 1)"),
            _ if self.core.has_let => format!("let {name} = {inner} in {name}"),
            _ => inner,
        })
    }

    fn bare_expression(&mut self, kind: &Kind, seen: &[i64], depth: i8) -> Option<String> {
        let likely = if let Kind::Object(_) = kind { 90 } else { 50 };
        if let Some(name) = self.variable(kind).filter(|_| self.chance(likely)) {
            return Some(name.into());
        }
        match kind {
            Kind::Number
                if let Some(name) =
                    self.variable(&Kind::Procedure(1)).filter(|_| depth > -2 && self.chance(60)) =>
            {
                Some(format!("({name} {})", self.expression(kind, seen, depth - 1)?))
            }
            Kind::Number if depth <= 0 || self.chance(65) => Some(self.number(seen)),
            Kind::Number => self.made(kind, depth).or_else(|| Some(self.number(seen))),
            Kind::Nothing => {
                let last = self.statement(depth.min(1) - 1).filter(|_| depth > -2)?;
                let first = if self.chance(30) { self.statement(0) } else { None };
                Some(self.sequence(Vec::from_iter(first), last))
            }
            &Kind::Procedure(count) => {
                let outside = self.scope.len();
                for _ in 0..count {
                    self.scope.push((self.new_name()?, Kind::Number));
                }
                let parameters = Vec::from_iter(self.scope[outside..].iter().map(|(name, _)| *name));
                let body = self.using(&parameters, seen, depth.clamp(0, 1));
                self.scope.truncate(outside);
                Some(format!("proc ({}) {}", parameters.join(self.core.separator.unwrap_or(", ")), body?))
            }
            _ => self.made(kind, depth),
        }
    }

    /// A number that is likely to depend on some names that have just been bound.
    fn using(&mut self, names: &[&'static str], seen: &[i64], depth: i8) -> Option<String> {
        let mut names = names.to_vec();
        self.rng.shuffle(&mut names);
        match (&names[..], self.rng.u8(..10)) {
            ([one, other, ..], 0..5) if self.core.has_difference => Some(format!("-({one}, {other})")),
            ([one, ..], 0..6) if self.chance(50) || !self.core.has_difference => Some(one.to_string()),
            ([one, ..], 0..6) => Some(format!("-({one}, {})", self.expression(&Kind::Number, seen, 0)?)),
            _ => self.expression(&Kind::Number, seen, depth),
        }
    }

    /// By a construct. Past the depth, that is one which needs no more of the kind.
    fn made(&mut self, kind: &Kind, depth: i8) -> Option<String> {
        let gives_it = |template: &Template| template.has_a_value && template.result == *kind && depth > -4;
        let is_simple = |template: &Template| {
            template.inputs().all(|own| *own == Kind::Number) && template.scopes.is_empty()
        };
        let is_new_object = matches!(kind, Kind::Object(_)) && self.chance(70);
        let simple = if depth <= 0 || is_new_object {
            self.template(|it| gives_it(it) && is_simple(it))
        } else {
            None
        };
        let template = simple.or_else(|| self.template(gives_it))?;
        // A chain such as that of a list needs some length.
        let is_a_chain = template.inputs().filter(|own| *own == kind).count() == 1 && kind.is_compound();
        let more = i8::from(is_a_chain && self.chance(50));
        self.instance(template, depth - 1 + more)
    }

    /// Its own form, or another of its construct with more or fewer repetitions.
    fn form_of(&mut self, template: &Template) -> Tree {
        let is_like = |form: &&Tree| {
            let is_empty = form.0.iter().any(|piece| matches!(piece, Piece::NoRepetition(_)));
            form.form() == Form::Construct
                && form.construct() == template.construct
                && (self.is_bold || !is_empty)
        };
        let others = Vec::from_iter(self.core.forms.iter().filter(is_like));
        let other = self.rng.choice(&others).filter(|_| others.len() > 1 && self.chance(50));
        other.map_or(&template.form, |form| form).clone()
    }

    fn instance(&mut self, template: &Template, depth: i8) -> Option<String> {
        let (form, outside) = (self.form_of(template), self.scope.len());
        let (mut names, mut texts) = (Vec::<(Slot, &'static str)>::new(), Vec::new());
        for piece in &form.0 {
            texts.push(match piece {
                Piece::Name(slot, _) => {
                    let name = self.name_for(template, *slot, &names)?;
                    names.push((*slot, name));
                    Some(name.into())
                }
                Piece::Number(_, own) if form.operands().next().is_some() && self.chance(70) => {
                    Some(own.clone())
                }
                Piece::Number(slot, _) => {
                    Some(self.number(&self.templates.numbers(&template.construct, *slot)))
                }
                Piece::Operand(slot, _) => {
                    for (_, name_slot, kind) in template.scopes.iter().filter(|(operand, ..)| operand == slot)
                    {
                        // In a repetition, an operand sees at most the names before its own.
                        let own = usize::from(form.operands().filter(|(other, _)| other == slot).count() > 1);
                        let seen = Vec::from_iter(names.iter().filter(|(other, _)| other == name_slot));
                        self.scope
                            .extend(seen.iter().rev().skip(own).rev().map(|(_, name)| (*name, kind.clone())));
                    }
                    let bound = self.scope[outside..].iter().filter(|(_, kind)| *kind == Kind::Number);
                    let bound = Vec::from_iter(bound.map(|(name, _)| *name));
                    let count =
                        self.counted.take_if(|(own, _)| own == slot).map(|(_, count)| count.to_string());
                    let operand = self
                        .operand(template, *slot, &bound, depth)
                        .map(|it| self.sequence(Vec::from_iter(count), it));
                    self.scope.truncate(outside);
                    Some(operand?)
                }
                _ => None,
            });
        }
        Some(form.written_with(|at, _| texts[at].take()))
    }

    /// Half of the new names hide an outer one, since that is where scope goes wrong.
    fn name_for(
        &mut self,
        template: &Template,
        slot: Slot,
        taken: &[(Slot, &'static str)],
    ) -> Option<&'static str> {
        let may_repeat = self.chance(15);
        let is_free = |name: &&str| may_repeat || taken.iter().all(|(_, other)| other != name);
        let outer = template.outer_names.get(&slot).or(self.chance(50).then_some(&Kind::Number));
        let fresh = self
            .core
            .names
            .iter()
            .copied()
            .filter(|name| self.scope.iter().all(|(own, _)| own != name))
            .find(is_free);
        let fresh = fresh.filter(|_| !template.outer_names.contains_key(&slot));
        outer.and_then(|kind| (0..3).find_map(|_| self.variable(kind).filter(is_free))).or(fresh)
    }

    /// `bound` has the numbers that the construct binds for it.
    fn operand(
        &mut self,
        template: &Template,
        slot: Slot,
        bound: &[&'static str],
        depth: i8,
    ) -> Option<String> {
        let Template { construct, operands, result, .. } = template;
        let (all, own) = (Vec::from_iter(self.templates.kinds_at(construct, slot)), operands.get(&slot));
        if own.is_none() && self.chance(25) {
            return Some(UNBOUND.into());
        }
        let mut kind = own.or(self.rng.choice(all)).unwrap_or(result).clone();
        if self.boldly(6) {
            let plain = Some(Kind::Boolean)
                .filter(|it| kind == Kind::Number && self.templates.results().contains(it));
            kind = self.kind_beside(&kind).or(plain).unwrap_or(kind);
        }
        let seen = self.templates.numbers(construct, slot);
        if kind == Kind::Number && !bound.is_empty() {
            return self.using(bound, &seen, depth);
        }
        if kind == Kind::Number && self.templates.is_a_key(template, slot) && self.chance(80) {
            let key = self
                .rng
                .choice(self.keys.clone())
                .filter(|_| self.chance(50))
                .unwrap_or_else(|| self.number(&seen));
            self.keys.push(key.clone());
            return Some(key);
        }
        let is_plain =
            kind == Kind::Number && !self.templates.is_computed(construct, slot) && self.chance(60);
        let target = self.target.take();
        // An effect shows how often an operand is evaluated.
        let effect = if depth > 0 && self.chance(8) { self.statement(0) } else { None };
        self.target = target;
        let operand = self.expression(&kind, &seen, if is_plain { 0 } else { depth })?;
        Some(self.sequence(Vec::from_iter(effect), operand))
    }

    /// Another kind that some operand takes as well.
    fn kind_beside(&mut self, kind: &Kind) -> Option<Kind> {
        let templates = self.templates;
        let places =
            templates.all.iter().flat_map(|it| it.operands.iter().map(move |(slot, own)| (it, slot, own)));
        let others = places
            .filter(|(.., own)| *own == kind)
            .flat_map(|(it, slot, _)| templates.kinds_at(&it.construct, *slot));
        self.rng.choice(Vec::from_iter(others.filter(|&other| other != kind))).cloned()
    }
}
