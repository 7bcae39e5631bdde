//! How the views write types and type environments.

use crate::markup::{Style, Text, shortened};
use crate::syntax::Name;
use crate::types::{Scheme, SubstitutionTime, Type, TypePrinter, Typing};
use crate::view::formatter::MAX_NAME_CHARS;

/// The characters that a type may take inside a type environment.
const MAX_TYPE_CHARS: usize = 120;

pub struct TenvNames<'t> {
    typing: &'t Typing,
    pub names: TypePrinter<'t>,
    /// Each is spelt out once, and named afterwards.
    is_introduced: Vec<bool>,
}

pub fn name(tenv: usize) -> Text {
    Text::styled(Style::Frame, format!("tenv{tenv}"))
}

impl<'t> TenvNames<'t> {
    pub fn new(typing: &'t Typing, names: TypePrinter<'t>) -> Self {
        Self { typing, names, is_introduced: vec![false; typing.tenvs.len()] }
    }

    pub fn ty(&self, ty: &Type, moment: SubstitutionTime, max_chars: usize) -> Text {
        Text::styled(Style::Value, self.names.print_at(ty, moment, max_chars))
    }

    /// `tenv1 = [x : int]tenv0`, for each frame of a type environment that is new to the reader, oldest first.
    pub fn introduce(&mut self, tenv: usize, moment: SubstitutionTime) -> Vec<Text> {
        let chain = std::iter::successors(Some(tenv), |&tenv| self.typing.tenvs[tenv].parent);
        let new =
            Vec::from_iter(chain.take_while(|&tenv| !std::mem::replace(&mut self.is_introduced[tenv], true)));
        new.into_iter().rev().map(|tenv| self.definition(tenv, moment)).collect()
    }

    fn definition(&self, tenv: usize, moment: SubstitutionTime) -> Text {
        let frame = &self.typing.tenvs[tenv];
        let bindings = Text::join(frame.bindings.iter().map(|binding| self.binding(binding, moment)), ", ");
        name(tenv)
            .append_plain(" = [")
            .append(&bindings)
            .append_plain("]")
            .append(&frame.parent.map(name).unwrap_or_default())
    }

    /// Under polymorphism, `∀t1.` says that each use may put another type in the place of `t1`.
    fn binding(&self, (name, scheme): &(Name, Scheme), moment: SubstitutionTime) -> Text {
        let mut general = Vec::new();
        let ty = self.names.print_noting(&scheme.ty, moment, MAX_TYPE_CHARS, &mut |variable| {
            if scheme.is_general_in(variable, &self.typing.subst) && !general.contains(variable) {
                general.push(variable.clone());
            }
        });
        let general = Vec::from_iter(general.iter().map(|variable| self.names.name(variable)));
        let for_all = if general.is_empty() { String::new() } else { format!("∀{}. ", general.join(",")) };
        Text::styled(Style::Name, shortened(name, MAX_NAME_CHARS))
            .append_plain(" : ")
            .append_styled(Style::Value, for_all + &ty)
    }
}
