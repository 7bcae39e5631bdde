//! Recipes about types. A program is written to have some type, and may have one part that does not fit.
//! The checker has the last word on what it comes to.

use std::rc::Rc;

use super::{Draft, pick};
use crate::syntax::Feature;

/// The type that a part is written for.
#[derive(Clone, PartialEq)]
enum TargetType {
    Int,
    Bool,
    /// One that nothing is to fix.
    Open(char),
    Proc(Rc<(TargetType, TargetType)>),
}

use TargetType::{Bool, Int, Open};

fn arrow(from: TargetType, to: TargetType) -> TargetType {
    TargetType::Proc(Rc::new((from, to)))
}

/// A procedure of one parameter after another.
fn curried(params: &[TargetType], result: TargetType) -> TargetType {
    params.iter().rfold(result, |to, from| arrow(from.clone(), to))
}

impl TargetType {
    fn annotation(&self) -> String {
        match self {
            Int => "int".into(),
            Bool => "bool".into(),
            Open(_) => "?".into(),
            Self::Proc(parts) => format!("({} -> {})", parts.0.annotation(), parts.1.annotation()),
        }
    }

    /// The operands after which something of this type gives another.
    fn operands_for(&self, result: &Self) -> Option<Vec<Self>> {
        match self {
            _ if self == result => Some(vec![]),
            Self::Proc(parts) => Some([vec![parts.0.clone()], parts.1.operands_for(result)?].concat()),
            _ => None,
        }
    }
}

struct TypedDraftWriter<'d> {
    draft: &'d mut Draft,
    /// Each name, its type, and whether it has been used.
    scope: Vec<(&'static str, TargetType, bool)>,
    /// Whether some part is still to get the wrong type.
    is_to_slip: bool,
}

impl TypedDraftWriter<'_> {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        pick(&mut self.draft.rng, &Vec::from_iter(choices)).clone()
    }

    fn simple(&mut self) -> TargetType {
        self.pick(&[Int, Int, Bool])
    }

    fn function(&mut self) -> TargetType {
        arrow(self.simple(), self.simple())
    }

    fn annotation(&self, goal: &TargetType) -> String {
        if self.draft.language.has(Feature::Inference) { "?".into() } else { goal.annotation() }
    }

    fn declare(&mut self, goal: &TargetType) -> Option<&'static str> {
        let names: &[_] = match goal {
            Int => &["n", "m", "k"],
            Bool => &["b", "c", "d"],
            Open(_) => &["y", "z", "w"],
            TargetType::Proc(_) => &["f", "g", "h", "p"],
        };
        // A letter would give its type away where that is to be inferred.
        let is_hidden = self.draft.language.has(Feature::Inference) && !matches!(goal, TargetType::Proc(_));
        let names = if is_hidden { &self.draft.letters } else { names };
        let name = *names.iter().find(|&&name| self.scope.iter().all(|(other, ..)| *other != name))?;
        self.scope.push((name, goal.clone(), false));
        Some(name)
    }

    /// An expression of a type, with at most `depth` levels of constructs that the type does not call for.
    fn term(&mut self, goal: &TargetType, depth: usize) -> Option<String> {
        let fits = |(at, (_, own, _)): (usize, &(_, TargetType, _))| Some((at, own.operands_for(goal)?));
        let mut uses = Vec::from_iter(self.scope.iter().enumerate().filter_map(fits));
        uses.retain(|(_, operands)| depth > 0 || operands.is_empty());
        let is_unused = |&(at, _): &(usize, _)| !self.scope[at].2;
        let (has_unused, must_use) = (uses.iter().any(is_unused), matches!(goal, Open(_)));
        uses.retain(|one| !has_unused || is_unused(one));
        if !uses.is_empty() && (must_use || self.draft.chance(if has_unused && depth < 2 { 80 } else { 35 }))
        {
            let (at, operands) = self.pick(&uses);
            self.scope[at].2 = true;
            let name = self.scope[at].0.into();
            return operands
                .iter()
                .try_fold(name, |rator, goal| Some(format!("({rator} {})", self.part(goal, depth)?)));
        }
        Some(match goal {
            TargetType::Proc(parts) => self.procedure(&parts.0, &parts.1, depth)?,
            _ if depth > 1 && self.draft.chance(35) => self.choice(goal, depth)?,
            Int if depth > 0 && self.draft.chance(70) => {
                format!("-({}, {})", self.part(&Int, depth)?, self.part(&Int, 1)?)
            }
            Int => self.draft.constant()?,
            Bool => format!("zero?({})", self.part(&Int, depth)?),
            Open(_) => return None,
        })
    }

    /// A part of a construct, which is where a slip can be.
    fn part(&mut self, goal: &TargetType, depth: usize) -> Option<String> {
        let slips = self.is_to_slip && self.draft.chance(30);
        self.is_to_slip &= !slips;
        let other = if *goal == Int { Bool } else { Int };
        self.term(if slips { &other } else { goal }, depth.saturating_sub(1))
    }

    fn choice(&mut self, goal: &TargetType, depth: usize) -> Option<String> {
        Some(format!(
            "if {} then {} else {}",
            self.part(&Bool, 2)?,
            self.part(goal, depth)?,
            self.part(goal, depth)?
        ))
    }

    fn procedure(&mut self, from: &TargetType, to: &TargetType, depth: usize) -> Option<String> {
        let (name, body) = (self.declare(from)?, self.term(to, depth.max(1))?);
        let (.., is_used) = self.scope.pop()?;
        is_used.then(|| format!("proc ({name} : {}) {body}", self.annotation(from)))
    }

    fn define(&mut self, goal: &TargetType) -> Option<&'static str> {
        let rhs = self.term(goal, 1 + self.draft.growth.min(1))?;
        let name = self.declare(goal)?;
        self.draft.lines.push(format!("let {name} = {rhs}"));
        Some(name)
    }

    fn depth(&self) -> usize {
        2 + self.draft.growth.min(1)
    }
}

impl Draft {
    /// `slips` in a hundred programs are to have a part of the wrong type.
    fn writer(&mut self, slips: u32) -> TypedDraftWriter<'_> {
        TypedDraftWriter { is_to_slip: self.chance(slips), draft: self, scope: vec![] }
    }

    /// `proc (n : int) zero?(-(n, 3))`
    pub fn typed_procedure(&mut self) -> Option<String> {
        let (count, mut writer) = (self.one_or_two(), self.writer(0));
        let (params, result) = ([writer.simple(), writer.simple()], writer.simple());
        let goal = curried(&params[..count], result);
        writer.term(&goal, writer.depth())
    }

    /// `let f = proc (n : int) proc (b : bool) … in (f 3)`
    pub fn typed_call(&mut self) -> Option<String> {
        let mut writer = self.writer(35);
        let (first, rest, simple) = (writer.simple(), writer.function(), writer.simple());
        let result = writer.pick(&[rest.clone(), rest, simple]);
        let name = writer.define(&arrow(first.clone(), result))?;
        Some(format!("({name} {})", writer.part(&first, 2)?))
    }

    /// `proc (f : ?) proc (n : ?) zero?((f -(n, 1)))`
    pub fn uses_of_parameters(&mut self) -> Option<String> {
        let mut writer = self.writer(20);
        let (function, other, result) = (writer.function(), writer.simple(), writer.simple());
        let params = writer.pick(&[
            vec![function.clone()],
            vec![function.clone(), other.clone()],
            vec![other, function],
        ]);
        let goal = curried(&params, result);
        writer.term(&goal, writer.depth())
    }

    /// `proc (f : ?) proc (y : ?) (f (f y))`
    pub fn open_types(&mut self) -> Option<String> {
        let mut writer = self.writer(0);
        let mut any = || writer.pick(&[Open('a'), Open('a'), Open('b'), Open('b'), Int, Bool]);
        let (from, middle, to) = (any(), any(), any());
        let (first, second) = (arrow(from.clone(), middle.clone()), arrow(middle.clone(), to.clone()));
        let (params, result) = writer.pick(&[
            (vec![first.clone()], middle.clone()),
            (vec![first.clone(), from.clone()], middle.clone()),
            (vec![from.clone(), first.clone()], middle.clone()),
            (vec![first.clone(), second.clone()], to.clone()),
            (vec![second, first, from.clone()], to),
            (vec![Bool, from.clone(), from.clone()], from),
        ]);
        let goal = curried(&params, result);
        writer.term(&goal, writer.depth())
    }

    /// `letrec int f(n : int) = if zero?(n) then 3 else (f -(n, 1)) in f`
    pub fn typed_recursion(&mut self) -> Option<String> {
        let mut writer = self.writer(35);
        let result = writer.simple();
        let (name, param) = (writer.declare(&arrow(Int, result.clone()))?, writer.declare(&Int)?);
        let call = format!("({name} -({param}, 1))");
        let step = match result {
            Int => format!("-({call}, {})", writer.part(&Int, 1)?),
            _ => writer.pick(&[call.clone(), format!("if {call} then zero?(1) else zero?(0)")]),
        };
        let (to, from) = (writer.annotation(&result), writer.annotation(&Int));
        // The name is not to be called before its base case.
        let own = writer.scope.remove(0);
        let base = writer.part(&result, 2)?;
        writer.draft.lines.push(format!(
            "letrec {to} {name}({param} : {from}) =\n  if zero?({param}) then {base}\n  else {step}"
        ));
        // Nothing asks for this type, so the parameter's name is neither used nor declared again.
        writer.scope = vec![(own.0, own.1.clone(), false), (param, Open('n'), true)];
        let (simple, function) = (writer.simple(), writer.function());
        let goal = writer.pick(&[own.1, simple, function]);
        writer.term(&goal, 2).filter(|_| writer.scope[0].2)
    }

    /// `let f = proc (y : ?) y in if (f zero?(2)) then (f 3) else 4`
    pub fn one_type_for_a_name(&mut self) -> Option<String> {
        let mut writer = self.writer(0);
        let (given, other, result) = (writer.simple(), writer.simple(), writer.simple());
        let (rhs, lead) = writer.pick(&[
            ("proc (y : ?) y", ""),
            ("proc (y : ?) let z = y in z", ""),
            ("proc (y : ?) if zero?(x) then y else y", ""),
            ("proc (n : ?) proc (y : ?) if zero?(n) then y else y", "0"),
        ]);
        writer.draft.lines.push(format!("let f = {rhs}"));
        let rator = if lead.is_empty() { "f".into() } else { format!("(f {lead})") };
        let mut call = |from: &TargetType, to: &TargetType| {
            let call = format!("({rator} {})", writer.term(from, 1)?);
            Some(match (from, to) {
                (Int, Bool) => format!("zero?({call})"),
                (Bool, Int) => format!("if {call} then 1 else 0"),
                _ => call,
            })
        };
        let (test, then) = (call(&given, &Bool)?, call(&other, &result)?);
        Some(format!("if {test}\n   then {then}\n   else {}", writer.term(&result, 1)?))
    }

    /// `proc (f : ?) proc (g : ?) (f (g f))`
    pub fn names_applied_to_names(&mut self) -> Option<String> {
        let names = &["f", "g", "h"][..1 + self.one_or_two()];
        let mut parts = Vec::from_iter(names.iter().map(ToString::to_string));
        parts.insert(self.rng.u32(..=parts.len() as u32) as usize, pick(&mut self.rng, names).into());
        parts.rotate_left(self.rng.u32(..3) as usize);
        while parts.len() > 1 {
            let at = self.rng.u32(1..parts.len() as u32) as usize;
            let rand = parts.remove(at);
            parts[at - 1] = format!("({} {rand})", parts[at - 1]);
        }
        let body = pick(&mut self.rng, &["#", "#", "zero?(#)", "-(#, 1)", "(# 1)"]).replace('#', &parts[0]);
        Some(String::from_iter(names.iter().map(|name| format!("proc ({name} : ?) "))) + &body)
    }
}
