//! Two parts of a program that disagree about a type, told in the program's own words.
//!
//! The title and the first label give the place where the search failed. The other labels give where
//! each of the two types comes from, and each earlier place that the conflict needs.

use super::diagnostic::{Diagnostic, quoted};
use super::type_words::{TypeWords, as_typed, head_of, label_for, meaning_of_variable, name_of};
use crate::error_kind::ErrorKind;
use crate::markup::{Text, count};
use crate::syntax::{Exp, ExprKind, Primitive, Span, lex};
use crate::types::{Blame, Conflict, Constraint, ConstraintReason, Type, TypeKind, TypeOrigin, Typing};

/// More would tangle the picture.
const MOST_LABELS: usize = 6;

const ZERO: &str = "this has no binding, so it counts as 0, an `int`";

pub(super) fn explain_conflict(typing: &Typing, conflict: &Conflict) -> Diagnostic {
    let (blame, last) = (Blame::of(typing), &typing.constraints[typing.constraints.len() - 1]);
    let (earlier, conflict, subst) = match &blame {
        Some(blame) => (&blame.earlier[..], &blame.conflict, &blame.subst),
        None => (&[][..], conflict, &typing.subst),
    };
    let report = Diagnostic::new(ErrorKind::IllTyped, "");
    let writer = |words| TypeErrorWriter { typing, last, earlier, words, report };
    match conflict {
        // A type that contains itself is plainest without all that has no part in the circle.
        Conflict::Occurrence { variable, ty } => {
            writer(TypeWords::new(subst, subst.now())).occurrence(variable, ty)
        }
        Conflict::Clash(wanted, found) => {
            writer(TypeWords::new(&typing.subst, last.before)).clash(wanted, found)
        }
        Conflict::TooLarge => unreachable!("that is an error of its own"),
    }
}

struct TypeErrorWriter<'t> {
    typing: &'t Typing,
    /// The constraint that failed, and those before it that are to blame too.
    last: &'t Constraint,
    earlier: &'t [&'t Constraint],
    words: TypeWords<'t>,
    report: Diagnostic,
}

/// The two kinds of conflict.
impl TypeErrorWriter<'_> {
    /// `wanted` and `found` are the parts of the last constraint's types that differ.
    fn clash(mut self, wanted: &Type, found: &Type) -> Diagnostic {
        self.words.counts_parameters = wanted.shape() == found.shape();
        let (last, words) = (self.last, &self.words);
        let (its_type, its_place) = (words.head(&last.found), words.head(&last.wanted));
        let [is, needs] = [its_type, its_place].map(|ty| match last.why {
            ConstraintReason::Operator => words.kind_of(ty),
            _ if its_type.shape() == its_place.shape() => words.in_full(ty),
            _ => words.noun(ty),
        });
        let (construct, part) = (head_of(&last.by), as_typed(&last.part));
        let mut message = format!("{} is {is}", label_for(&last.part));
        self.report.title = match &last.why {
            ConstraintReason::Operand if is_a_list(&last.by) => {
                format!("one element of this list is {needs}, but another is {is}")
            }
            ConstraintReason::Operand => {
                format!("{construct} needs {needs}, but {} is {is}", part.as_deref().unwrap_or("its operand"))
            }
            ConstraintReason::Test => {
                format!("{construct} needs {needs}, but {} is {is}", part.as_deref().unwrap_or("its test"))
            }
            ConstraintReason::Branch(_) => {
                format!("one branch of this {construct} is {needs}, but another is {is}")
            }
            ConstraintReason::Operator
                if let (TypeKind::Proc, [params @ .., _]) = (its_type.shape(), its_type.parts()) =>
            {
                let given = its_place.parts().len() - 1;
                message = format!("this is called with {}", count(given, "operand"));
                format!("{construct} takes {}, but is given {given}", count(params.len(), "operand"))
            }
            ConstraintReason::Operator => format!("{construct} is {is}, so it cannot be called"),
            ConstraintReason::Argument(_) if self.is_fixed_by_another_call() => {
                message = format!("{construct} is given {is} here");
                format!("{construct} is given {needs} in one call, but {is} in another")
            }
            ConstraintReason::Argument(_) => format!("{construct} needs {needs}, but is given {is}"),
            ConstraintReason::Body(decl) => {
                format!("{} must give {needs}, but its body is {is}", name_of(decl))
            }
        };
        if matches!(its_type.origin(), TypeOrigin::Expression(var) if var.name().is_some() && Exp::ptr_eq(var, &last.part))
        {
            message += ", from the starting environment";
        } else if matches!(its_type.origin(), TypeOrigin::Unbound(var) if Exp::ptr_eq(var, &last.part)) {
            message = ZERO.into();
        }
        self.report.label(&last.part.span, message);
        if let ConstraintReason::Branch(first) = &last.why {
            self.report.label(&first.span, format!("{} is {needs}", label_for(first)));
        }
        if its_type.is_like(its_place) {
            let difference =
                format!("one has {} where the other has {}", words.kind_of(wanted), words.kind_of(found));
            self.report.facts.push(("they differ", Text::prose(difference)));
        }
        self.report.hints.extend(rule_behind(last, its_type, its_place).map(Into::into));
        self.finish(&[wanted.clone(), found.clone()])
    }

    fn occurrence(mut self, variable: &Type, ty: &Type) -> Diagnostic {
        let (last, words) = (self.last, &self.words);
        let (its_name, its_form) = (words.code(variable), words.code(ty));
        // A name that has the type means more to a reader than a variable of the search's own making.
        let holder = |wanted: &Type| {
            let mut constraints = [last].into_iter().chain(self.earlier.iter().copied());
            let constraint = constraints.find(|constraint| {
                constraint.part.name().is_some() && words.head(&constraint.found) == wanted
            })?;
            Some(quoted(constraint.part.span.text()))
        };
        let (owner, circle) = match holder(ty) {
            Some(name) => (
                format!("the type of {name}"),
                format!(
                    "{name} has a type of the form {its_form}, and {its_name} would have to be {its_form} too"
                ),
            ),
            None => (
                meaning_of_variable(variable.origin(), &self.typing.program.root),
                format!("{its_name} would have to be {its_form}"),
            ),
        };
        self.report.title = format!("{owner} would have to contain itself");
        self.report.facts.push(("the circle", Text::prose(circle)));
        let message = self.link(last).unwrap_or_else(|| "this is called, so it is a procedure".into());
        self.report.label(&last.part.span, message);
        match &last.why {
            ConstraintReason::Branch(first) => self.report.label(&first.span, "this is the first"),
            ConstraintReason::Body(decl) if let Some(span) = &decl.span => {
                self.report.label(span, format!("what {} gives is a part of its own type", name_of(decl)))
            }
            _ => {}
        }
        // A call is what puts one type inside another.
        for call in
            self.earlier.iter().filter(|constraint| matches!(constraint.why, ConstraintReason::Operator))
        {
            let message = match call.part.name() {
                Some(name) => format!("{} is called, so it is a procedure", quoted(name)),
                None if Exp::ptr_eq(&call.by, &last.by) => "this is the procedure that is called".into(),
                None => continue,
            };
            self.report.label(&call.part.span, message);
        }
        self.report.hint(
            "No type is a part of itself, since it would have no end. The test for that is the occurs check.",
        );
        // The first label has said where the wanted type comes from.
        self.finish(if *ty == last.wanted { &[] } else { std::slice::from_ref(ty) })
    }

    /// Whether it is an earlier call of the same name, and nothing in the procedure, that fixes its parameter.
    fn is_fixed_by_another_call(&self) -> bool {
        let parameter = |constraint: &Constraint| match (&constraint.by.kind, &constraint.why) {
            (ExprKind::Call { rator, .. }, &ConstraintReason::Argument(position)) => {
                // Two names that are spelt alike may have types of their own.
                let operator =
                    self.typing.constraints.iter().find(|other| Exp::ptr_eq(&other.part, rator))?;
                Some((rator.name()?.clone(), operator.found.clone(), position))
            }
            _ => None,
        };
        let own = parameter(self.last);
        let gave_the_type = |other: &&Constraint| {
            parameter(other) == own && self.words.head(&other.found) == self.words.head(&self.last.wanted)
        };
        own.is_some() && self.earlier.iter().any(gave_the_type)
    }
}

/// What explains a conflict.
impl TypeErrorWriter<'_> {
    fn finish(mut self, sides: &[Type]) -> Diagnostic {
        let links = self
            .earlier
            .iter()
            .filter_map(|constraint| Some((constraint.part.span.clone(), self.link(constraint)?)));
        let labels = Vec::from_iter(sides.iter().filter_map(|ty| self.source_of(ty)).chain(links));
        labels.into_iter().for_each(|(span, message)| self.report.label(&span, message));
        if let more @ 1.. = self.report.labels.len().saturating_sub(MOST_LABELS) {
            self.report.labels.truncate(MOST_LABELS);
            let more = count(more, "more place");
            self.report.hint(format!(
                "The types pass through {more}. The `equations` view of `type` shows every one."
            ));
        }
        // A label that holds another would hide it, so it keeps only its first token.
        let spans = Vec::from_iter(self.report.labels.iter().map(|label| label.span.clone()));
        for (index, span) in spans.iter().enumerate() {
            if spans.iter().any(|other| other != span && span.contains(other)) {
                self.report.labels[index].span = self.first_token(span);
            }
        }
        let mut meanings = Vec::new();
        for variable in self.words.names.named() {
            let meaning = meaning_of_variable(variable.origin(), &self.typing.program.root);
            let other = if meanings.contains(&meaning) { ", at another use" } else { "" };
            let fact = Text::prose(format!("{} is {meaning}{other}", self.words.code(&variable)));
            self.report.facts.push((if meanings.is_empty() { "where" } else { "" }, fact));
            meanings.push(meaning);
        }
        self.report
    }

    /// The place that makes a type what it is.
    fn source_of(&self, ty: &Type) -> Option<(Span, String)> {
        let kind = self.words.kind_of(ty);
        let is_given_here = |expr: &Exp| {
            self.earlier
                .iter()
                .any(|constraint| Exp::ptr_eq(&constraint.part, expr) && is_passing(constraint))
        };
        Some(match ty.origin() {
            // The label of that constraint says more.
            TypeOrigin::Expression(expr) if is_given_here(expr) => return None,
            TypeOrigin::Expression(expr) => {
                let message = match &expr.kind {
                    ExprKind::Var(_) => format!("this is {kind}, from the starting environment"),
                    ExprKind::Prim { op, rands } if !rands.is_empty() => {
                        format!("`{}` gives {kind}", op.text())
                    }
                    _ => format!("the {} comes from here", kind.split_once(' ')?.1),
                };
                (expr.span.clone(), message)
            }
            TypeOrigin::Needed { by, of } => {
                let is_call = matches!(by.kind, ExprKind::Call { .. });
                let construct = if is_call { "a call".into() } else { head_of(by) };
                match of.name() {
                    _ if Exp::ptr_eq(of, &self.last.part) => {
                        (self.first_token(&by.span), format!("{construct} needs {kind}"))
                    }
                    Some(name) if is_call => {
                        (of.span.clone(), format!("{} is called, so it is {kind}", quoted(name)))
                    }
                    Some(name) => (
                        of.span.clone(),
                        format!("{construct} needs {kind} here, so {} is one", quoted(name)),
                    ),
                    None => (of.span.clone(), format!("{construct} needs {kind} here")),
                }
            }
            TypeOrigin::Unbound(var) => (var.span.clone(), ZERO.into()),
            TypeOrigin::Procedure(decl) => (decl.span.clone()?, format!("{} is {kind}", name_of(decl))),
            TypeOrigin::Name(decl) | TypeOrigin::Result(decl) => {
                let (verb, span) = (
                    if matches!(ty.origin(), TypeOrigin::Name(_)) { "be" } else { "give" },
                    &decl.annotation.as_ref()?.span,
                );
                (span.clone(), format!("{} is declared to {verb} {}", name_of(decl), quoted(span.text())))
            }
            TypeOrigin::Elements(_) | TypeOrigin::Outside => return None,
        })
    }

    /// How a constraint hands a type on. That an operator is called needs no saying.
    fn link(&self, constraint: &Constraint) -> Option<String> {
        let construct = head_of(&constraint.by);
        Some(match (&constraint.why, &constraint.by.kind) {
            (ConstraintReason::Operator, _) => return None,
            (ConstraintReason::Argument(_), ExprKind::Call { rator, .. })
                if rator.name().is_some_and(|name| Some(name) == constraint.part.name()) =>
            {
                format!("{construct} is given itself")
            }
            _ if is_passing(constraint) => match self.words.in_full_if_short(&constraint.found) {
                Some(given) => format!("{construct} is given {given} here"),
                None => format!("{construct} is given this"),
            },
            (ConstraintReason::Branch(first), _) => {
                format!(
                    "this branch must have the type of the first{}",
                    as_typed(first).map_or(String::new(), |first| format!(", {first}"))
                )
            }
            (ConstraintReason::Body(decl), _) => format!("this is what {} gives", name_of(decl)),
            (_, ExprKind::Prim { op: Primitive::Cons, .. }) => "`cons` needs a list of what it adds".into(),
            _ => format!("{construct} needs {} here", self.words.kind_of(&constraint.wanted)),
        })
    }

    fn first_token(&self, span: &Span) -> Span {
        let start = &span.text()[..span.text().floor_char_boundary(100)];
        let length =
            lex(start, self.typing.program.language).first().map_or(start.len(), |word| word.range.end);
        span.source.span(span.range.start..span.range.start + length)
    }
}

/// Whether a construct has no type of its own in mind for a part, and so hands the part's type on.
fn is_passing(constraint: &Constraint) -> bool {
    matches!(constraint.why, ConstraintReason::Operand | ConstraintReason::Argument(_))
        && constraint.wanted.variable().is_some()
}

fn is_a_list(expr: &Exp) -> bool {
    matches!(expr.kind, ExprKind::Prim { op: Primitive::List, .. })
}

/// The rule of the language that a newcomer may not expect.
fn rule_behind(last: &Constraint, found: &Type, wanted: &Type) -> Option<String> {
    Some(match (&last.why, &last.by.kind, found.shape()) {
        (ConstraintReason::Branch(_), ..) => {
            "Any branch may be the one that is taken, so they must have the same type.".into()
        }
        (ConstraintReason::Body(decl), ..)
            if matches!(wanted.origin(), TypeOrigin::Result(_))
                && wanted.parts().last().is_some_and(|result| result.is_like(found)) =>
        {
            format!(
                "The type before {} is that of its result alone, and not that of the whole procedure.",
                name_of(decl)
            )
        }
        (ConstraintReason::Test, _, TypeKind::Int) => {
            let test =
                quoted(&format!("zero?({})", as_typed(&last.part).map_or("…", |_| last.part.span.text())));
            format!("A number is neither true nor false. {test} tests whether it is zero.")
        }
        (ConstraintReason::Operand, ExprKind::Prim { op: Primitive::List | Primitive::Cons, .. }, _) => {
            "All the elements of a list have one type, and the rest of a list is a list.".into()
        }
        _ => return None,
    })
}
