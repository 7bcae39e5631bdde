//! The `rules` view of a typing: the derivation of a type, with all that is known put into it.

use super::limit::limit_note;
use super::tenvs::{self, TenvNames};
use crate::markup::{Text, TextBuffer};
use crate::syntax::grammar::production_of;
use crate::syntax::{Notation, Printer};
use crate::types::{LONGEST_TYPE, TypePrinter, Typing};
use crate::view::drawing::derivation::{self, Derivation, equation};

pub struct TypeDerivation<'t> {
    typing: &'t Typing,
    tenvs: TenvNames<'t>,
}

impl<'t> TypeDerivation<'t> {
    pub fn new(typing: &'t Typing) -> Self {
        let derivation = Self { typing, tenvs: TenvNames::new(typing, TypePrinter::new(&typing.subst)) };
        // The program's own type is the first to name its variables, so it reads as it is printed.
        derivation.result(0, LONGEST_TYPE);
        derivation
    }
}

impl Derivation for TypeDerivation<'_> {
    fn step_count(&self) -> usize {
        self.typing.steps.len()
    }

    fn premise(&self, step: usize, index: usize) -> Option<usize> {
        self.typing.steps[step].children.get(index).copied()
    }

    fn rule_name(&self, step: usize) -> String {
        production_of(&self.typing.steps[step].expr, self.typing.program.language).constructor.into()
    }

    fn expr(&self, step: usize, max_chars: usize) -> Text {
        Printer::new(Notation::named(self.typing.program.language), max_chars)
            .print(&self.typing.steps[step].expr)
    }

    fn result(&self, step: usize, max_chars: usize) -> Option<Text> {
        Some(self.tenvs.ty(
            self.typing.steps[step].ty.as_ref()?,
            self.typing.end(),
            max_chars.min(LONGEST_TYPE),
        ))
    }

    fn result_letter(&self) -> char {
        'T'
    }

    /// `(type-of «e» tenv) = t`
    fn judgement(&self, step: usize, expr: &Text, ty: Option<Text>) -> Text {
        equation("type-of", expr, &tenvs::name(self.typing.steps[step].tenv), ty)
    }

    fn new_environments(&mut self, step: usize) -> Vec<Text> {
        self.tenvs.introduce(self.typing.steps[step].tenv, self.typing.end())
    }
}

pub fn show(typing: &Typing, out: &mut TextBuffer) {
    derivation::show(&mut TypeDerivation::new(typing), out.options.width, out);
    limit_note(typing).into_iter().for_each(|sentence| out.note(sentence));
}
