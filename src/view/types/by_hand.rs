//! The variables, the equations and the moves of a solving, in words. The terminal, LaTeX and the
//! browser each lay them out in their own way.

use crate::markup::{Style, Text, count, grouped, listed, shortened};
use crate::syntax::{Exp, Language, Notation, Position, Printer, Span};
use crate::types::{
    Conflict, Solution, SolvingStep, SubstitutionTime, Type, TypeError, TypeKind, TypeOrigin, TypePrinter,
    UnifierMove,
};

/// A longer substitution is shown only by its newest binding, or the output would be quadratic.
const MOST_BINDINGS: usize = 40;

pub struct ByHand<'s> {
    solution: &'s Solution,
    language: Language,
    names: TypePrinter<'s>,
}

pub struct SolvingStepText {
    /// `7`, or `7.2` for a part of that equation.
    pub label: Text,
    pub equation: Text,
    pub reasons: Vec<Text>,
    /// The substitution after it, if it binds a variable. What is new or changed is in focus.
    pub substitution: Vec<Text>,
}

impl<'s> ByHand<'s> {
    pub fn new(solution: &'s Solution, language: Language) -> Self {
        let names = TypePrinter::by_hand(&solution.equations.subst, 0);
        solution.equations.variables.iter().for_each(|(variable, _)| drop(names.name(variable)));
        Self { solution, language, names }
    }

    pub fn variable_count(&self) -> usize {
        self.solution.equations.variables.len()
    }

    pub fn equation_count(&self) -> usize {
        self.solution.equations.equations.len()
    }

    pub fn turn_count(&self) -> usize {
        self.solution.turns.len()
    }

    /// A variable, and what it is the type of.
    pub fn variable(&self, index: usize, max_chars: usize) -> [Text; 2] {
        let (variable, copied_for) = &self.solution.equations.variables[index];
        let meaning = match variable.origin() {
            TypeOrigin::Name(decl) | TypeOrigin::Procedure(decl) | TypeOrigin::Result(decl) => {
                let lead =
                    if matches!(variable.origin(), TypeOrigin::Result(_)) { "the result of " } else { "" };
                let place = decl
                    .span
                    .as_ref()
                    .filter(|span| self.is_in_the_program(span))
                    .map(at)
                    .unwrap_or_default();
                let name = Text::styled(Style::Name, decl.name.as_deref().unwrap_or_default())
                    .shortened(max_chars, Style::Dim);
                Text::styled(Style::Dim, lead).append(&name).append_styled(Style::Dim, place)
            }
            TypeOrigin::Elements(list) => {
                Text::styled(Style::Dim, "an element of ").append(&self.expr(list, max_chars))
            }
            TypeOrigin::Expression(expr) | TypeOrigin::Needed { of: expr, .. } => self.expr(expr, max_chars),
            TypeOrigin::Unbound(_) | TypeOrigin::Outside => Text::new(),
        };
        let meaning = match copied_for {
            Some(kept) if self.solution.equations.kept_variables.contains(variable) => meaning.append_styled(
                Style::Dim,
                format!(", inside the kept {}{}", shortened(kept.span.text(), 20), at(&kept.span)),
            ),
            _ => copy_note(copied_for.as_ref()).append(&meaning),
        };
        [Text::styled(Style::Value, self.names.name(variable)), meaning]
    }

    /// An equation's number, the equation, and the expression that gives it unless that gave the one before.
    pub fn equation(&self, index: usize, max_chars: usize) -> [Text; 3] {
        let all = &self.solution.equations.equations;
        let (this, source) = (&all[index], |at: usize| {
            (Exp::as_ptr(&all[at].from), all[at].copied_for.as_ref().map(Exp::as_ptr))
        });
        let from = match index > 0 && source(index) == source(index - 1) {
            true => Text::new(),
            false => copy_note(this.copied_for.as_ref()).append(&self.expr(&this.from, max_chars)),
        };
        [
            label(index, 0),
            self.sides(&this.left, &this.right, SubstitutionTime::default(), 4 * max_chars),
            from,
        ]
    }

    /// The number and the sides of one of the equations that a turn makes by splitting its own.
    pub fn part(&self, turn: usize, index: usize, max_chars: usize) -> [Text; 2] {
        let turn = &self.solution.turns[turn];
        let (left, right) = &turn.parts()[index];
        [label(turn.equation, turn.first_part + index), self.sides(left, right, turn.before, 4 * max_chars)]
    }

    pub fn turn(&self, index: usize, max_chars: usize) -> SolvingStepText {
        let (turn, max_chars) = (&self.solution.turns[index], 4 * max_chars);
        // A part is made from an equation that had the substitution of that time in it already.
        let equation = self.sides(&turn.left, &turn.right, turn.made, max_chars);
        let now = self.sides(&turn.left, &turn.right, turn.before, max_chars);
        let substituted = (now != equation)
            .then(|| Text::plain("By the substitution, that is ").append(&now).append_plain("."));
        let is_binding = matches!(turn.outcome, Ok(UnifierMove::Bind(_)));
        SolvingStepText {
            label: label(turn.equation, turn.part),
            equation,
            reasons: substituted.into_iter().chain([self.reason(turn, max_chars)]).collect(),
            substitution: if is_binding {
                self.substitution(turn.before, turn.after, max_chars)
            } else {
                vec![]
            },
        }
    }

    /// The substitution at a moment. What has changed since an earlier one is in focus.
    pub fn substitution(
        &self,
        earlier: SubstitutionTime,
        moment: SubstitutionTime,
        max_chars: usize,
    ) -> Vec<Text> {
        let subst = &self.solution.equations.subst;
        let entry = |variable: &Type| {
            let ty = self.names.print_at(variable, moment, max_chars);
            let style = if ty == self.names.print_at(variable, earlier, max_chars) {
                Style::Value
            } else {
                Style::Focus
            };
            Text::styled(style, format!("{} = {ty}", self.names.name(variable)))
        };
        if subst.bound_between(SubstitutionTime::default(), moment).len() <= MOST_BINDINGS {
            return subst.bound_between(SubstitutionTime::default(), moment).map(entry).collect();
        }
        let older = count(subst.bound_between(SubstitutionTime::default(), earlier).len(), "earlier binding");
        [Text::styled(Style::Dim, older)]
            .into_iter()
            .chain(subst.bound_between(earlier, moment).map(entry))
            .collect()
    }

    /// How it ends, in a sentence in which backticks mark code. The type takes about `max_chars` characters at most.
    pub fn conclusion(&self, max_chars: usize) -> String {
        let Solution { equations, outcome, .. } = self.solution;
        match (outcome, &equations.whole) {
            (Ok(ty), Ok(whole)) => {
                let solved = self.names.print(whole, max_chars);
                let renaming = if solved == ty.show(max_chars) {
                    ""
                } else {
                    " In the answer, its variables are renamed t1, t2, … as they appear."
                };
                match equations.equations.is_empty() || whole.variable().is_none() {
                    true => format!("The program gives no equation, and its type is `{solved}`.{renaming}"),
                    false => format!(
                        "No equation is left. The program's type is `{} = {solved}`.{renaming}",
                        self.names.name(whole)
                    ),
                }
            }
            (Err(TypeError::Conflict(_)), _) => {
                "So the equations have no solution, and the program has no type.".into()
            }
            (Err(TypeError::Unbound(var) | TypeError::Untyped(var)), _) => {
                format!(
                    "The equations cannot all be written, since `{}`{} has no type.",
                    self.expr(var, 40).as_str(),
                    at(&var.span)
                )
            }
            (Err(TypeError::OperandCount(expr)), _) => {
                format!(
                    "The equations cannot all be written, since no rule fits the number of operands of `{}`.",
                    self.expr(expr, 40).as_str()
                )
            }
            _ => "There is too much to write out, so this stops at the limit on work. That does not show that the \
                program has no type.".into(),
        }
    }

    fn reason(&self, turn: &SolvingStep, max_chars: usize) -> Text {
        let ty = |ty: &Type| Text::styled(Style::Value, self.names.print_at(ty, turn.before, max_chars));
        match &turn.outcome {
            Ok(UnifierMove::Drop) => Text::plain("Both sides are the same, so drop it."),
            Ok(UnifierMove::Bind(variable)) => {
                ty(variable).append_plain(" is a variable, and is not in the other side, so bind it.")
            }
            Ok(UnifierMove::Split(parts)) => {
                let is_list =
                    self.solution.equations.subst.head_at(&turn.left, turn.before).shape() == TypeKind::List;
                let number = |part| label(turn.equation, turn.first_part + part).as_str().to_owned();
                let parts = match parts.len() {
                    count @ 0..=3 => listed((0..count).map(number), "and"),
                    count => format!("{} to {}", number(0), number(count - 1)),
                };
                Text::plain(format!(
                    "Both are {} types, so equate their parts: {parts}.",
                    if is_list { "list" } else { "procedure" }
                ))
            }
            Err(Conflict::Clash(left, right)) if left.shape() == right.shape() => {
                Text::styled(Style::Bad, "These procedure types have different numbers of parameters.")
            }
            Err(Conflict::Clash(left, right)) => ty(left)
                .append_styled(Style::Bad, " can never be ")
                .append(&ty(right))
                .append_styled(Style::Bad, "."),
            Err(Conflict::Occurrence { variable, .. }) => ty(variable)
                .append_styled(Style::Bad, " occurs inside the other side, and no type contains itself."),
            Err(Conflict::TooLarge) => Text::new(),
        }
    }

    fn sides(&self, left: &Type, right: &Type, moment: SubstitutionTime, max_chars: usize) -> Text {
        let side = |ty| Text::styled(Style::Value, self.names.print_at(ty, moment, max_chars));
        side(left).append_plain(" = ").append(&side(right))
    }

    fn expr(&self, expr: &Exp, max_chars: usize) -> Text {
        Printer::new(Notation::named(self.language), max_chars).print(expr)
    }

    /// A kept type has variables for the names of an earlier entry.
    fn is_in_the_program(&self, span: &Span) -> bool {
        self.solution.equations.equations.first().is_some_and(|first| span.is_in(&first.from.span.source))
    }
}

fn label(equation: usize, part: usize) -> Text {
    let number = grouped(equation + 1);
    Text::styled(Style::Dim, if part == 0 { number } else { format!("{number}.{part}") })
}

fn at(span: &Span) -> String {
    let Position { line, column } = span.position();
    format!(" at {line}:{column}")
}

fn copy_note(copied_for: Option<&Exp>) -> Text {
    let note = |var: &Exp| format!("(copy for {}{}) ", shortened(var.span.text(), 20), at(&var.span));
    Text::styled(Style::Dim, copied_for.map(note).unwrap_or_default())
}
