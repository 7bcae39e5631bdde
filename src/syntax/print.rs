//! Trees back to text, on one line. Printing stops at a given number of characters, so showing the start
//! of a huge expression costs no more than showing a small one.

use super::grammar::{Field, written, written_type};
use super::pattern::{Symbol, symbols};
use super::{
    Address, Annotation, Exp, Expr, ExprKind, Family, Feature, Language, Number, Primitive, Reference, Var,
    format_integer,
};
use crate::markup::{Style, Text};
use crate::stack::deeper;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    pub language: Language,
    pub naming: Naming,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Names,
    /// `#2`
    Indices,
    /// `#2.0`
    DepthsAndPositions,
}

impl Notation {
    pub fn named(language: Language) -> Self {
        Self { language, naming: Naming::Names }
    }

    pub fn nameless(language: Language) -> Self {
        let naming = if language.has_wide_frames() { Naming::DepthsAndPositions } else { Naming::Indices };
        Self { language, naming }
    }

    /// The notation in which a dialect runs its programs.
    pub fn of(language: Language) -> Self {
        if language.has(Feature::Nameless) { Self::nameless(language) } else { Self::named(language) }
    }
}

/// Printing stops as soon as this is returned.
struct LengthExceeded;
type Printed = Result<(), LengthExceeded>;

/// It is asked about each part, with the part's number.
pub type StandIns<'p> = &'p dyn Fn(usize, &Exp) -> Option<Text>;

#[derive(Clone)]
pub struct Printer<'p> {
    notation: Notation,
    /// The characters left.
    max_chars: usize,
    out: Text,
    /// The binders and the expressions between the root and the place being printed.
    binders: u32,
    nesting: usize,
    root_parts_seen: usize,
    in_focus: bool,
    focus: &'p [Exp],
    stand_ins: StandIns<'p>,
    substitution: &'p dyn Fn(Address) -> Option<Number>,
}

impl<'p> Printer<'p> {
    pub fn new(notation: Notation, max_chars: usize) -> Self {
        Self {
            notation,
            max_chars,
            out: Text::new(),
            binders: 0,
            nesting: 0,
            root_parts_seen: 0,
            in_focus: false,
            focus: &[],
            stand_ins: &|_, _| None,
            substitution: &|_| None,
        }
    }

    /// Marks some subexpressions, given in the order in which they are written.
    pub fn focusing(self, focus: &'p [Exp]) -> Self {
        Self { focus, ..self }
    }

    /// Says that the expression stands under some binders that the substitution knows nothing of.
    pub fn under(self, binders: u32) -> Self {
        Self { binders, ..self }
    }

    /// Prints other text in the place of some of the root's parts.
    pub fn with_stand_ins(self, stand_ins: StandIns<'p>) -> Self {
        Self { stand_ins, ..self }
    }

    /// Prints numbers in the place of some free variables, given their addresses from the root.
    pub fn substituting(self, substitution: &'p dyn Fn(Address) -> Option<Number>) -> Self {
        Self { substitution, ..self }
    }

    pub fn print(mut self, expr: &Expr) -> Text {
        match self.expr(expr) {
            Ok(()) => self.out,
            Err(LengthExceeded) => self.out.append_styled(Style::Dim, "…"),
        }
    }

    fn word(&mut self, style: Style, word: &str) -> Printed {
        let style = if self.in_focus { Style::Focus } else { style };
        if let Some((end, _)) = word.char_indices().nth(self.max_chars) {
            self.out.push(style, &word[..end]);
            return Err(LengthExceeded);
        }
        self.max_chars -= word.chars().count();
        self.out.push(style, word);
        Ok(())
    }

    fn sign(&mut self, sign: &str) -> Printed {
        self.word(Style::Plain, sign)
    }

    fn part(&mut self, part: &Exp) -> Printed {
        if part.is_placeholder() {
            return self.word(Style::Dim, "…");
        }
        if self.nesting == 1 {
            self.root_parts_seen += 1;
            if let Some(stand_in) = (self.stand_ins)(self.root_parts_seen - 1, part) {
                return stand_in.runs().try_for_each(|(style, run)| self.word(style, run));
            }
        }
        deeper(|| self.expr(part))
    }

    fn expr(&mut self, expr: &Expr) -> Printed {
        let outer = (self.binders, self.nesting, self.in_focus);
        self.nesting += 1;
        if let [next, later @ ..] = self.focus
            && std::ptr::eq(&**next, expr)
        {
            (self.in_focus, self.focus) = (true, later);
        }
        match &expr.kind {
            ExprKind::Const(number) => self.number(number)?,
            ExprKind::Var(var) => self.var(var)?,
            // `dec` takes a name. Once a number stands for the name, what is left is a subtraction.
            ExprKind::Prim { op: Primitive::Dec, rands }
                if let [key, name] = &**rands
                    && !self.is_name(name) =>
            {
                self.sign("(")?;
                self.word(Style::Keyword, "- ")?;
                self.expr(name)?;
                self.sign(" ")?;
                self.part(key)?;
                self.sign(")")?;
            }
            _ => {
                let written = written(expr, self.notation.language, self.notation.naming != Naming::Names);
                self.fill(written.pattern(), written.fields, expr)?;
            }
        }
        (self.binders, self.nesting, self.in_focus) = outer;
        Ok(())
    }

    fn number(&mut self, number: &Number) -> Printed {
        let text = match *number {
            Number::Int(int) => int.to_string(),
            Number::Big(ref big) => format_integer(big, self.max_chars),
            // These three have no literal, so they are written as the divisions that make them.
            Number::Real(f64::INFINITY) => "(/ 1 0)".into(),
            Number::Real(f64::NEG_INFINITY) => "(/ -1 0)".into(),
            Number::Real(real) if real.is_nan() => "(/ 0 0)".into(),
            Number::Real(real) => real.to_string(),
        };
        self.word(Style::Number, &text)
    }

    fn substitute_for(&self, var: &Var) -> Option<Number> {
        let address = var.address.filter(|_| self.notation.language.family() == Family::Varlang)?;
        (self.substitution)(Address { depth: address.depth.checked_sub(self.binders)?, ..address })
    }

    fn var(&mut self, var: &Var) -> Printed {
        if let Some(number) = self.substitute_for(var) {
            return self.number(&number);
        }
        match (self.notation.naming, var.address, &var.reference) {
            (Naming::Indices, Some(at), _) => self.word(Style::Number, &format!("#{}", at.index)),
            (Naming::DepthsAndPositions, Some(at), _) => {
                self.word(Style::Number, &format!("#{}.{}", at.depth, at.position))
            }
            (_, _, Reference::Named(name)) => self.word(Style::Name, name),
            (_, _, Reference::Numbered(index)) => self.word(Style::Number, &format!("#{index}")),
        }
    }

    fn is_name(&self, expr: &Exp) -> bool {
        matches!(&expr.kind, ExprKind::Var(var) if self.substitute_for(var).is_none())
    }

    fn annotation(&mut self, annotation: Option<&Annotation>, whole: &Expr) -> Printed {
        let written = written_type(annotation);
        deeper(|| self.fill(written.pattern(), written.fields, whole))
    }

    /// Writes a pattern of an expression with these fields in its places.
    fn fill(&mut self, pattern: &'static str, fields: Vec<Field>, whole: &Expr) -> Printed {
        let mut fields = fields.into_iter();
        for symbol in symbols(pattern) {
            let field = if symbol.takes_a_field() { fields.next() } else { None };
            match (symbol, field) {
                (Symbol::Keyword(word), _) => self.word(Style::Keyword, word)?,
                (Symbol::Signs(signs), _) => self.sign(signs)?,
                (Symbol::Repetition { lead, item, between }, Some(Field::Many(count, fields_of))) => {
                    for index in 0..count {
                        self.sign(if index == 0 { lead } else { between })?;
                        self.fill(item, fields_of(index), whole)?;
                    }
                }
                (_, Some(Field::Part(part))) => {
                    // Only Varlang substitutes, and a `let` is its only binder.
                    self.binders += u32::from(
                        matches!(&whole.kind, ExprKind::Let { body, .. } if Exp::ptr_eq(body, part)),
                    );
                    self.part(part)?;
                }
                (_, Some(Field::Number(number))) => self.number(number)?,
                (_, Some(Field::Name(decl))) => {
                    self.word(Style::Name, decl.name.as_deref().unwrap_or_default())?
                }
                (_, Some(Field::Annotation(annotation))) => self.annotation(annotation, whole)?,
                (_, Some(Field::Type(part))) => self.annotation(Some(part), whole)?,
                (_, Some(Field::Operator(op))) => self.word(Style::Keyword, op.text())?,
                (_, Some(Field::Count(count))) => self.sign(&count)?,
                (_, Some(Field::Leaf | Field::Many(..)) | None) => {}
            }
        }
        Ok(())
    }
}
