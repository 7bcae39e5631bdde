//! Terms back to programs that a student could type, with names chosen so that nothing is captured.
//!
//! A recursive procedure has no literal. Its `letrec` is put around the whole program instead, and
//! its name stands for it, much as one does by hand.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::term::{ClosedProcedure, Term, TermNode, Value};
use super::translation::Translation;
use crate::eval::{Chain, Env};
use crate::stack::deeper;
use crate::syntax::{
    Binder, Decl, Exp, Expr, ExprKind, Language, LetrecGroup, Name, Number, Primitive, Reference, Span, Var,
};

/// The whole program at one moment.
pub struct Stage {
    pub program: Exp,
    /// The parts that are rewritten next: one redex, or at first the names of the environment.
    pub redexes: Vec<Exp>,
}

pub struct Namer {
    /// Every name that the user wrote or started with, and those made since.
    taken: HashSet<Name>,
    /// The names that nothing binds.
    unbound: HashSet<Name>,
    /// The binders that must change their names, and what they become.
    renamed: HashMap<*const Binder, Rc<Binder>>,
    /// The names of the procedures of each `letrec` that has stood around the program. They stay
    /// the same from stage to stage. The node is held so that no other takes its address.
    lifted: HashMap<*const TermNode, (Rc<TermNode>, Rc<Binder>)>,
    /// The last number given to each stem.
    numbers: HashMap<Name, usize>,
    /// The nodes that may still be read back.
    nodes_left: usize,
    nowhere: Span,
    /// Without `cons`, a list is written with `list`.
    has_cons: bool,
}

impl Namer {
    pub fn new(
        Translation { texts, unbound, .. }: &Translation,
        env: &Env,
        language: Language,
        nodes_left: usize,
    ) -> Self {
        let all: Vec<&Exp> = texts.iter().flat_map(Expr::descendants).collect();
        let binders = all.iter().flat_map(|expr| expr.binders()).chain(env.frames().map(Env::binder));
        let mut namer = Self {
            taken: binders.flat_map(|binder| binder.names()).chain(unbound).cloned().collect(),
            unbound: unbound.clone(),
            renamed: HashMap::new(),
            lifted: HashMap::new(),
            numbers: HashMap::new(),
            nodes_left,
            nowhere: texts[0].span.clone(),
            has_cons: language.has_primitive(Primitive::Cons),
        };
        // Only a procedure can carry an unbound name into the scope of a binder of that name. An
        // address can see past a name, so where there are addresses every binder gets a new one.
        let has_procedures = all.iter().any(|expr| expr.evaluation().procedures().is_some());
        let has_addresses = texts.iter().any(Expr::has_addresses);
        let captures = if has_procedures { namer.unbound.clone() } else { HashSet::new() };
        for binder in all.iter().flat_map(|expr| expr.binders()) {
            if has_addresses || binder.is_nameless() || binder.names().any(|name| captures.contains(name)) {
                let renamed = renaming(
                    binder,
                    |name| has_addresses || captures.contains(name),
                    &namer.taken,
                    &mut namer.numbers,
                );
                namer.taken.extend(renamed.names().cloned());
                namer.renamed.insert(Rc::as_ptr(binder), renamed);
            }
        }
        namer
    }

    /// The program that a term stands for, unless there is no room left for it.
    pub fn stage(&mut self, whole: &Term, redex: Option<&Rc<TermNode>>) -> Option<Stage> {
        let mut summary = TermSummary { nodes_left: self.nodes_left, ..TermSummary::default() };
        summary.term(whole)?;
        self.nodes_left = summary.nodes_left;
        let mut in_use = summary.declared;
        let known = summary.groups.iter().filter_map(|(node, _)| self.lifted.get(&Rc::as_ptr(node)));
        in_use.extend(known.flat_map(|(_, binder)| binder.names()).cloned());
        for (node, group) in &summary.groups {
            if !self.lifted.contains_key(&Rc::as_ptr(node)) {
                let clashes = |name: &Name| in_use.contains(name) || self.unbound.contains(name);
                let binder = renaming(&self.binder(&group.binder), clashes, &self.taken, &mut self.numbers);
                in_use.extend(binder.names().cloned());
                self.lifted.insert(Rc::as_ptr(node), (node.clone(), binder));
            }
        }
        let mut builder = TreeBuilder { namer: self, redex, marked: None };
        let body = builder.term(whole, None);
        let program =
            summary.groups.iter().rev().fold(body, |body, (node, group)| builder.letrec(node, group, body));
        Some(Stage { program, redexes: builder.marked.into_iter().collect() })
    }

    fn binder(&self, binder: &Rc<Binder>) -> Rc<Binder> {
        self.renamed.get(&Rc::as_ptr(binder)).unwrap_or(binder).clone()
    }
}

/// A binder like this one, with new names where it has none or they must change. `numbers` holds
/// the last number given to each stem.
fn renaming(
    binder: &Binder,
    must_change: impl Fn(&Name) -> bool,
    taken: &HashSet<Name>,
    numbers: &mut HashMap<Name, usize>,
) -> Rc<Binder> {
    let mut fresh = |stem: Name| loop {
        let number = numbers.entry(stem.clone()).and_modify(|number| *number += 1).or_insert(1);
        let name = Name::from(&*format!("{stem}_{number}"));
        if !taken.contains(&name) {
            return name;
        }
    };
    let rename = |decl: &Decl| match &decl.name {
        Some(name) if !must_change(name) => decl.clone(),
        name => {
            Decl { name: Some(fresh(name.clone().unwrap_or_else(|| "v".into()))), span: None, ..decl.clone() }
        }
    };
    Binder::new(binder.form, binder.decls.iter().map(rename).collect::<Vec<_>>())
}

/// A first pass over a term: its size, the names it declares, and the `letrec`s that it needs.
#[derive(Default)]
struct TermSummary {
    nodes_left: usize,
    declared: HashSet<Name>,
    /// Each comes after those that it uses.
    groups: Vec<(Rc<TermNode>, Rc<LetrecGroup>)>,
    seen: HashSet<*const TermNode>,
}

impl TermSummary {
    fn term(&mut self, term: &Term) -> Option<()> {
        match term {
            Term::Value(value) => self.value(value),
            Term::Node(node) => self.node(node),
            Term::Var(_) | Term::Unbound(_) => self.spend(),
        }
    }

    fn spend(&mut self) -> Option<()> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        Some(())
    }

    fn node(&mut self, node: &TermNode) -> Option<()> {
        self.spend()?;
        self.declared.extend(node.shape.binders().flat_map(|binder| binder.names()).cloned());
        deeper(|| node.parts.iter().try_for_each(|part| self.term(part)))
    }

    fn value(&mut self, value: &Value) -> Option<()> {
        self.spend()?;
        match value {
            Value::Pair(pair) => deeper(|| self.value(&pair.car).and_then(|()| self.value(&pair.cdr))),
            Value::Proc(closed) => match &closed.node.shape.kind {
                ExprKind::Letrec { group, .. } => self.group(&closed.node, group),
                _ => self.node(&closed.node),
            },
            _ => Some(()),
        }
    }

    fn group(&mut self, node: &Rc<TermNode>, group: &Rc<LetrecGroup>) -> Option<()> {
        if self.seen.insert(Rc::as_ptr(node)) {
            self.declared.extend(group.lambdas.iter().flat_map(|lambda| lambda.params.names()).cloned());
            deeper(|| node.parts[..group.lambdas.len()].iter().try_for_each(|body| self.term(body)))?;
            self.groups.push((node.clone(), group.clone()));
        }
        Some(())
    }
}

/// The second pass, which builds the tree.
struct TreeBuilder<'n> {
    namer: &'n Namer,
    redex: Option<&'n Rc<TermNode>>,
    marked: Option<Exp>,
}

/// Inside the procedures of a lifted `letrec`: its binder as it was written, and as it is named now.
type LiftedBinder<'b> = Option<(&'b Rc<Binder>, &'b Rc<Binder>)>;

impl TreeBuilder<'_> {
    fn expr(&self, kind: ExprKind) -> Exp {
        Expr::new(kind, self.namer.nowhere.clone())
    }

    fn variable(&self, binder: &Binder, position: usize) -> Exp {
        let reference =
            binder.name(position).cloned().map_or(Reference::Numbered(position), Reference::Named);
        self.expr(ExprKind::Var(Var::new(reference)))
    }

    fn binder(&self, binder: &Rc<Binder>, own: LiftedBinder) -> Rc<Binder> {
        match own {
            Some((written, lifted)) if Rc::ptr_eq(written, binder) => lifted.clone(),
            _ => self.namer.binder(binder),
        }
    }

    fn term(&mut self, term: &Term, own: LiftedBinder) -> Exp {
        match term {
            Term::Value(value) => self.value(value),
            Term::Var(bound) => self.variable(&self.binder(&bound.binder, own), bound.declared.position),
            Term::Unbound(var) => var.clone(),
            Term::Node(node) => self.node(node, own),
        }
    }

    fn node(&mut self, node: &Rc<TermNode>, own: LiftedBinder) -> Exp {
        let parts = deeper(|| node.parts.iter().map(|part| self.term(part, own)).collect());
        let expr = node.shape.rebuilt(parts, &mut |binder| self.binder(binder, own));
        if self.redex.is_some_and(|redex| Rc::ptr_eq(redex, node)) {
            self.marked = Some(expr.clone());
        }
        expr
    }

    fn value(&mut self, value: &Value) -> Exp {
        let (op, rands) = match value {
            Value::True => (Primitive::IsZero, vec![self.expr(ExprKind::Const(Number::Int(0)))]),
            Value::False => (Primitive::IsZero, vec![self.expr(ExprKind::Const(Number::Int(1)))]),
            _ if !self.namer.has_cons
                && let Some(elements) = value.elements() =>
            {
                (
                    Primitive::List,
                    deeper(|| elements.into_iter().map(|element| self.value(element)).collect()),
                )
            }
            Value::Empty => (Primitive::EmptyList, vec![]),
            Value::Pair(pair) => {
                (Primitive::Cons, deeper(|| vec![self.value(&pair.car), self.value(&pair.cdr)]))
            }
            Value::Proc(closed) => return self.procedure(closed),
            number => return self.expr(ExprKind::Const(number.as_number().unwrap_or(Number::Int(0)))),
        };
        self.expr(ExprKind::Prim { op, rands: rands.into() })
    }

    fn procedure(&mut self, closed: &ClosedProcedure) -> Exp {
        match self.namer.lifted.get(&Rc::as_ptr(&closed.node)) {
            Some((_, binder)) => self.variable(binder, closed.index),
            None => self.node(&closed.node, None),
        }
    }

    fn letrec(&mut self, node: &Rc<TermNode>, group: &LetrecGroup, body: Exp) -> Exp {
        let lifted = self.namer.lifted[&Rc::as_ptr(node)].1.clone();
        let own = Some((&group.binder, &lifted));
        let bodies = node.parts[..group.lambdas.len()].iter().map(|part| self.term(part, own));
        let parts = bodies.chain([body]).collect();
        node.shape.rebuilt(parts, &mut |binder| self.binder(binder, own))
    }
}
