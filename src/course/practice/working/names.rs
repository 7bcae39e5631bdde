//! The working for questions about the text alone: free names, binders and addresses.

use super::rows::{Working, the_binder};
use crate::markup::{Text, listed};
use crate::scope::{Analysis, Binding};
use crate::syntax::Span;

/// The bindings in whose scopes a use stands, nearest first.
fn around<'a>(analysis: &'a Analysis, var: &Span) -> Vec<&'a Binding> {
    analysis.bindings.iter().rev().filter(|binding| binding.scope.contains(var)).collect()
}

fn namesakes<'a>(analysis: &'a Analysis, var: &Span) -> Vec<&'a Binding> {
    analysis.bindings.iter().filter(|binding| binding.span.text() == var.text()).collect()
}

fn binding_of<'a>(analysis: &'a Analysis, var: &Span) -> Option<&'a Binding> {
    analysis.bindings.iter().find(|binding| binding.uses.contains(var))
}

fn outside(binders: Vec<String>) -> String {
    format!("outside the scope{} of {}", if binders.len() == 1 { "" } else { "s" }, listed(binders, "and"))
}

pub fn of_free_names(analysis: &Analysis) -> Option<Working> {
    let (free, mut rows) = (analysis.free_names(), vec![]);
    for &name in &free {
        let var = &analysis.free.iter().find(|var| var.name() == Some(name))?.span;
        let binders =
            Vec::from_iter(namesakes(analysis, var).iter().map(|other| the_binder(&other.span, analysis)));
        let reason = match binders.is_empty() {
            true => "has no binder anywhere".into(),
            false => format!("is {}", outside(binders)),
        };
        rows.push(format!("`{name}` is free: its use at {} {reason}.", var.position()));
    }
    let bound = Vec::from_iter(analysis.bound_names().difference(&free).map(|name| format!("`{name}`")));
    if !bound.is_empty() {
        rows.push(format!("Every use of {} is in the scope of a binder of that name.", listed(bound, "and")));
    }
    let first = analysis.bindings.iter().min_by_key(|binding| binding.span.range.start)?;
    let hint = format!(
        "Mark the scope of each binder, and look for uses outside it. The scope of {} starts at {}.",
        the_binder(&first.span, analysis),
        first.scope.position()
    );
    Some(Working::in_sentences(Text::prose(hint), rows.iter().map(Text::prose)))
}

/// There is none if the name has only one binder, since then there is nothing to work out.
pub fn of_a_binder(analysis: &Analysis, var: &Span) -> Option<Working> {
    let (own, all) = (binding_of(analysis, var)?, namesakes(analysis, var));
    let row = |binding: &&Binding| {
        let binder = the_binder(&binding.span, analysis);
        Text::prose(match binding.scope.contains(var) {
            false => format!("The use is outside the scope of {binder}."),
            true if binding.span == own.span => {
                format!("The use is in the scope of {binder}, and of no nearer one.")
            }
            true => format!("The use is in the scope of {binder}, but a nearer one hides that."),
        })
    };
    let hint = format!(
        "`{}` has binders on lines {}. Which of their scopes is the use in?",
        var.text(),
        listed(all.iter().map(|binding| binding.span.position().line), "and")
    );
    (all.len() > 1).then(|| Working::in_sentences(Text::prose(hint), all.iter().map(row)))
}

pub fn of_an_address(analysis: &Analysis, var: &Span) -> Option<Working> {
    let (own, around) = (binding_of(analysis, var)?, around(analysis, var));
    let depth = around.iter().position(|binding| binding.span == own.span)?;
    let mut rows =
        vec![(String::new(), Text::plain("Going outwards, the use is in the scopes of these binders:"))];
    for (number, binding) in around[..=depth].iter().enumerate() {
        let end = if number == depth { ", which binds it" } else { "" };
        rows.push((format!("#{number}"), Text::prose(the_binder(&binding.span, analysis) + end)));
    }
    let is_passed_by = |other: &&Binding| {
        (own.span.range.end..var.range.start).contains(&other.span.range.start) && !other.scope.contains(var)
    };
    let others = Vec::from_iter(
        analysis.bindings.iter().filter(is_passed_by).map(|other| the_binder(&other.span, analysis)),
    );
    if !others.is_empty() {
        rows.push((String::new(), Text::prose(format!("The use is {}.", outside(others)))));
    }
    let hint = format!(
        "Its binder is {}. Count the nearer binders whose scopes the use is in.",
        the_binder(&own.span, analysis)
    );
    Some(Working { hint: Text::prose(hint), rows })
}
