//! Two parts of a program that disagree about a type, told in the program's own words.
//!
//! The title and the first label give the place where the search failed. The other labels give each
//! earlier place that the conflict needs, so that they alone prove it.

use super::diagnostic::{Diagnostic, quoted};
use crate::error_kind::ErrorKind;
use crate::markup::{Text, count};
use crate::syntax::grammar::keyword_of;
use crate::syntax::{Annotated, Decl, Exp, Kind, Span};
use crate::types::{Blame, Conflict, Demand, Moment, Names, Origin, Shape, Substitution, Type, Typing, Why};

/// More would tangle the picture.
const MOST_LABELS: usize = 6;
const TYPE_ROOM: usize = 60;

pub(super) fn disagreement(typing: &Typing, conflict: &Conflict) -> Diagnostic {
    let (blame, last) = (Blame::of(typing), &typing.demands[typing.demands.len() - 1]);
    let (earlier, conflict) =
        blame.as_ref().map_or((&[][..], conflict), |blame| (&blame.earlier, &blame.conflict));
    // A type that contains itself is plainest without all that has no part in it.
    let (subst, moment) = match &blame {
        Some(blame) if matches!(conflict, Conflict::Occurrence { .. }) => (&blame.subst, blame.subst.now()),
        _ if matches!(conflict, Conflict::Occurrence { .. }) => (&typing.subst, typing.subst.now()),
        _ => (&typing.subst, last.before),
    };
    let report = Diagnostic::new(ErrorKind::IllTyped, "");
    let mut teller = Teller { subst, moment, names: Names::new(subst), report, left_out: 0 };
    match conflict {
        Conflict::Occurrence { variable, ty } => teller.occurrence(last, earlier, variable, ty),
        Conflict::Clash(wanted, found) => teller.clash(last, earlier, wanted, found),
        Conflict::TooLarge => unreachable!("that is an error of its own"),
    }
    teller.finish()
}

struct Teller<'t> {
    subst: &'t Substitution,
    /// Types are given as they were known then.
    moment: Moment,
    names: Names<'t>,
    report: Diagnostic,
    left_out: usize,
}

/// The two kinds of conflict.
impl Teller<'_> {
    /// `wanted` and `found` are the parts of the last demand's types that differ.
    fn clash(&mut self, last: &Demand, earlier: &[&Demand], wanted: &Type, found: &Type) {
        let is_inside = self.head(&last.wanted).is_like(self.head(&last.found));
        let sides = [&last.found, &last.wanted];
        let is_whole = is_inside || self.head(&last.wanted).shape() == self.head(&last.found).shape();
        let [is, needs] = match last.why {
            Why::Operator => sides.map(|ty| self.kind_of(ty)),
            _ => sides.map(|ty| if is_whole { self.in_full(ty) } else { self.noun(ty) }),
        };
        let (construct, part) = (head_of(&last.by), subject(&last.part, "this"));
        let mut message = format!("this is {is}");
        self.report.title = match &last.why {
            Why::Operand if is_a_list_form(&last.by) => {
                format!("one element of this list is {needs}, but another is {is}")
            }
            Why::Operand | Why::Test => format!("{construct} needs {needs}, but {part} is {is}"),
            Why::Branch(_) => format!("one branch of this {construct} is {needs}, but another is {is}"),
            Why::Operator
                if let (Shape::Proc, [params @ .., _]) =
                    (self.head(&last.found).shape(), self.head(&last.found).parts()) =>
            {
                let given = last.wanted.parts().len() - 1;
                message = format!("this is called with {}", count(given, "operand"));
                format!("{construct} takes {}, but is given {given}", count(params.len(), "operand"))
            }
            Why::Operator => {
                message = format!("this is {is}, and it is called");
                format!("{part} is {is}, so it cannot be called")
            }
            Why::Argument(_)
                if earlier.iter().any(|other| is_same_parameter(other, last))
                    && !self.is_declared(wanted) =>
            {
                message = format!("{construct} is given {is} here");
                format!("{construct} is given {needs} in one call, but {is} in another")
            }
            Why::Argument(_) => format!("{construct} needs {needs}, but is given {is}"),
            Why::Body(decl) => format!("{} must give {needs}, but its body is {is}", name_of(decl)),
        };
        self.report.label(&last.part.span, message);
        if let Why::Branch(first) = &last.why {
            self.label(&first.span, format!("this is {needs}"));
        }
        if is_inside {
            let difference =
                format!("one has {} where the other has {}", self.kind_of(found), self.kind_of(wanted));
            self.report.facts.push(("they differ", Text::prose(difference)));
        }
        for side in [wanted, found] {
            self.source_of(side, last, earlier);
        }
        self.links(earlier, last);
        self.report.hints.extend(rule_behind(last, self.head(&last.found)));
    }

    fn occurrence(&mut self, last: &Demand, earlier: &[&Demand], variable: &Type, ty: &Type) {
        // A variable of the algorithm's own making means less to a reader than a name that has the same type.
        let has_it = |demand: &&Demand| [variable, ty].contains(&self.head(&demand.found));
        let holder = [last]
            .into_iter()
            .chain(earlier.iter().copied())
            .filter(has_it)
            .find(|demand| demand.part.name().is_some());
        let owner = match (holder, variable.origin()) {
            (Some(demand), _) => format!("the type of {}", quoted(demand.part.span.text())),
            (None, origin) => meaning(origin),
        };
        self.report.title = format!("{owner} would have to contain itself");
        let equation = format!("`{}` would have to be `{}`", self.names.name(variable), self.spell(ty));
        self.report.facts.push(("the circle", Text::prose(equation)));
        let message = self.link(last).unwrap_or_else(|| "this is called, so it is a procedure".into());
        self.report.label(&last.part.span, message);
        if let Why::Branch(first) = &last.why {
            self.label(&first.span, "this is the first".into());
        }
        self.source_of(ty, last, earlier);
        self.links(earlier, last);
        self.report.hint("No type is a part of itself, since it could never be written out. Testing for that is the occurs check.");
    }

    /// Says what each variable that has been named stands for.
    fn finish(mut self) -> Diagnostic {
        const MOST_VARIABLES: usize = 30;
        for (index, variable) in self.names.named().iter().take(MOST_VARIABLES).enumerate() {
            let meaning =
                format!("`{}` stands for {}", self.names.name(variable), meaning(variable.origin()));
            self.report.facts.push((if index == 0 { "where" } else { "" }, Text::prose(meaning)));
        }
        if self.left_out > 0 {
            let more = count(self.left_out, "more place");
            self.report
                .hint(format!("The types pass through {more}. `:type --view equations` shows every one."));
        }
        self.report
    }
}

/// The labels that explain it.
impl Teller<'_> {
    fn label(&mut self, span: &Span, message: String) {
        if self.report.labels.len() < MOST_LABELS {
            self.report.label(span, message);
        } else if self.report.labels.iter().all(|label| label.span != *span) {
            self.left_out += 1;
        }
    }

    /// Points at the place that makes a type what it is.
    fn source_of(&mut self, ty: &Type, last: &Demand, earlier: &[&Demand]) {
        let kind = self.kind_of(ty);
        let (span, message) = match ty.origin() {
            // Its place says more if it also says where the value goes.
            Origin::Expression(expr)
                if earlier.iter().any(|demand| Exp::ptr_eq(&demand.part, expr) && is_passing(demand)) =>
            {
                return;
            }
            Origin::Expression(expr) => match &expr.kind {
                Kind::Var(_) => {
                    (expr.span.clone(), format!("{} starts out as {kind}", quoted(expr.span.text())))
                }
                Kind::Prim { op, rands } if !rands.is_empty() => {
                    (expr.span.clone(), format!("`{}` gives {kind}", op.text()))
                }
                Kind::Proc(_) if !Exp::ptr_eq(expr, &last.part) => {
                    (start_of(expr, "proc"), format!("this makes {kind}"))
                }
                _ => (expr.span.clone(), format!("this is {kind}")),
            },
            Origin::Needed { by, of } if matches!(by.kind, Kind::Call { .. }) => {
                (of.span.clone(), format!("this is called, so it is {kind}"))
            }
            Origin::Needed { by, of } => (of.span.clone(), format!("{} needs {kind} here", head_of(by))),
            Origin::Name(decl)
                if let Some(span) = &decl.span
                    && self.is_letrec_name(ty, decl) =>
            {
                (span.clone(), format!("{} is {kind}", name_of(decl)))
            }
            Origin::Name(decl) | Origin::Result(decl) if let Some(annotation) = &decl.annotation => {
                let verb = if matches!(ty.origin(), Origin::Name(_)) { "be" } else { "give" };
                (
                    annotation.span.clone(),
                    format!("{} is declared to {verb} {}", name_of(decl), quoted(annotation.span.text())),
                )
            }
            _ => return,
        };
        self.label(&span, message);
    }

    /// Points at each place where a type is handed on.
    fn links(&mut self, earlier: &[&Demand], last: &Demand) {
        for demand in earlier {
            // That an operand is given to the procedure beside it is plain from the last label.
            if let Some(message) = self.link(demand).filter(|_| !Exp::ptr_eq(&demand.part, &last.part)) {
                self.label(&demand.part.span, message);
            }
        }
    }

    fn link(&self, demand: &Demand) -> Option<String> {
        let construct = head_of(&demand.by);
        let given = || match self.head(&demand.found).shape() {
            Shape::Variable(_) => "this".into(),
            Shape::Proc if self.head(&demand.found).has_variables() => "this procedure".into(),
            _ => format!("{} here", self.noun(&demand.found)),
        };
        Some(match &demand.why {
            Why::Operator => return None,
            Why::Operand | Why::Test if !is_passing(demand) => {
                format!("{construct} needs {} here", self.noun(&demand.wanted))
            }
            Why::Operand | Why::Test | Why::Argument(_) => format!("{construct} is given {}", given()),
            Why::Branch(first) => {
                format!("this must have the same type as {}", subject(first, "the first branch"))
            }
            Why::Body(decl) => format!("this is what {} gives", name_of(decl)),
        })
    }

    fn is_declared(&self, ty: &Type) -> bool {
        matches!(ty.origin(), Origin::Name(_) | Origin::Result(_))
    }

    /// Whether a type is that of a `letrec`'s procedure, whose annotation is only of its result.
    fn is_letrec_name(&self, ty: &Type, decl: &Decl) -> bool {
        let is_its_result =
            |result: &Type| matches!(result.origin(), Origin::Result(own) if own.span == decl.span);
        let is_before = |span: &Span| {
            decl.annotation.as_ref().is_none_or(|written| {
                written.span.range.start < span.range.start || written.kind == Annotated::Unknown
            })
        };
        ty.shape() == Shape::Proc
            && (ty.parts().last().is_some_and(is_its_result) || decl.span.as_ref().is_some_and(is_before))
    }
}

/// Types as they stand in a sentence.
impl Teller<'_> {
    fn head<'t>(&'t self, ty: &'t Type) -> &'t Type {
        self.subst.head_at(ty, self.moment)
    }

    fn spell(&self, ty: &Type) -> String {
        self.names.spell_at(ty, self.moment, TYPE_ROOM)
    }

    /// What sort of thing it is, whatever its parts.
    fn kind_of(&self, ty: &Type) -> String {
        match (self.head(ty).shape(), self.head(ty).parts().len()) {
            (Shape::Int, _) => "an `int`".into(),
            (Shape::Bool, _) => "a `bool`".into(),
            (Shape::List, _) => "a list".into(),
            (Shape::Proc, 2) => "a procedure".into(),
            (Shape::Proc, parts) => format!("a procedure of {}", count(parts - 1, "parameter")),
            (Shape::Variable(_), _) => format!("of the type `{}`", self.spell(ty)),
        }
    }

    fn in_full(&self, ty: &Type) -> String {
        match self.head(ty).shape() {
            Shape::Proc => format!("a procedure `{}`", self.spell(ty)),
            Shape::List => format!("a `{}`", self.spell(ty)),
            _ => self.kind_of(ty),
        }
    }

    /// In full if that is short, and needs no variable.
    fn noun(&self, ty: &Type) -> String {
        let aside = Names::new(self.subst);
        let is_plain = !aside.spell_at(ty, self.moment, 30).ends_with('…') && aside.named().is_empty();
        if is_plain { self.in_full(ty) } else { self.kind_of(ty) }
    }
}

/// Whether a construct takes whatever it is given there, and so hands its type on.
fn is_passing(demand: &Demand) -> bool {
    matches!(demand.why, Why::Operand | Why::Argument(_)) && demand.wanted.variable().is_some()
}

fn is_a_list_form(expr: &Exp) -> bool {
    matches!(expr.kind, Kind::Prim { op: crate::syntax::Primitive::List, .. })
}

/// Whether two operands go to the same parameter of one named procedure.
fn is_same_parameter(one: &Demand, other: &Demand) -> bool {
    let parameter = |demand: &Demand| match (&demand.by.kind, &demand.why) {
        (Kind::Call { rator, .. }, &Why::Argument(position)) => Some((rator.name()?.clone(), position)),
        _ => None,
    };
    parameter(one).is_some() && parameter(one) == parameter(other) && one.wanted != other.wanted
}

/// What a construct is called: `if`, `-`, or for a call its operator.
fn head_of(construct: &Exp) -> String {
    match &construct.kind {
        Kind::Prim { op, .. } => quoted(op.text()),
        Kind::Call { rator, .. } => subject(rator, "the procedure"),
        _ => keyword_of(construct).map_or("this".into(), quoted),
    }
}

/// An expression as it was typed, or other words if it is long.
fn subject(expr: &Exp, otherwise: &str) -> String {
    if expr.span.text().len() <= 24 { quoted(expr.span.text()) } else { otherwise.into() }
}

fn name_of(decl: &Decl) -> String {
    quoted(decl.name.as_deref().unwrap_or_default())
}

/// The keyword of an expression, which is less in the way of other labels than all of it.
fn start_of(expr: &Exp, keyword: &str) -> Span {
    let (start, is_plain) = (expr.span.range.start, expr.span.text().starts_with(keyword));
    if is_plain { expr.span.source.span(start..start + keyword.len()) } else { expr.span.clone() }
}

/// What a type variable is the type of.
fn meaning(origin: &Origin) -> String {
    let text = |expr: &Exp| quoted(expr.span.text());
    match origin {
        Origin::Name(decl) => format!("the type of {}", name_of(decl)),
        Origin::Result(decl) => format!("the type that {} gives", name_of(decl)),
        Origin::Needed { by, .. } => format!("the type that {} takes", head_of(by)),
        Origin::Expression(expr) => format!("the type of {}", text(expr)),
        Origin::Elements(list) => format!("the type of the elements of {}", text(list)),
        Origin::Outside => "some type".into(),
    }
}

/// The rule of the language that a newcomer may not expect.
fn rule_behind(last: &Demand, found: &Type) -> Option<String> {
    match (&last.why, found.shape()) {
        (Why::Branch(_), _) => {
            Some("Either branch may be the one that is taken, so they must have the same type.".into())
        }
        (Why::Test, Shape::Int) => Some(format!(
            "A number is neither true nor false. {} tests whether it is zero.",
            quoted(&format!("zero?({})", last.part.span.text()))
        )),
        (Why::Operand, _) if is_a_list_form(&last.by) => {
            Some("All the elements of a list have one type.".into())
        }
        _ => None,
    }
}
