//! Trees back to text, on one line. Printing stops when its room is used up, so showing the start
//! of a huge expression costs no more than showing a small one.

use std::rc::Rc;

use super::{
    Address, Binder, Dialect, Exp, Expr, Family, Feature, Form, Group, Keyword, Kind, Lambda, Number,
    Primitive, Reference, Var, spell_integer,
};
use crate::markup::{Style, Text};
use crate::stack::deeper;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    pub family: Family,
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
    pub fn named(family: Family) -> Self {
        Self { family, naming: Naming::Names }
    }

    pub fn nameless(dialect: Dialect) -> Self {
        let naming = if dialect.has_wide_frames() { Naming::DepthsAndPositions } else { Naming::Indices };
        Self { family: dialect.family(), naming }
    }

    /// The notation in which a dialect runs its programs.
    pub fn of(dialect: Dialect) -> Self {
        if dialect.has(Feature::Nameless) { Self::nameless(dialect) } else { Self::named(dialect.family()) }
    }
}

/// Printing stops as soon as this is returned.
struct Full;
type Printed = Result<(), Full>;

pub struct Printer<'p> {
    notation: Notation,
    /// The characters left.
    room: usize,
    out: Text,
    /// The binders and the expressions between the root and the place being printed.
    binders: u32,
    nesting: usize,
    root_parts_seen: usize,
    in_focus: bool,
    focus: &'p [Exp],
    stand_ins: &'p dyn Fn(usize) -> Option<Text>,
    substitution: &'p dyn Fn(Address) -> Option<Number>,
}

impl<'p> Printer<'p> {
    pub fn new(notation: Notation, room: usize) -> Self {
        Self {
            notation,
            room,
            out: Text::new(),
            binders: 0,
            nesting: 0,
            root_parts_seen: 0,
            in_focus: false,
            focus: &[],
            stand_ins: &|_| None,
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

    /// Prints other text in the place of some of the root's parts, which it is asked for by number.
    pub fn with_stand_ins(self, stand_ins: &'p dyn Fn(usize) -> Option<Text>) -> Self {
        Self { stand_ins, ..self }
    }

    /// Prints numbers in the place of some free variables, given their addresses from the root.
    pub fn substituting(self, substitution: &'p dyn Fn(Address) -> Option<Number>) -> Self {
        Self { substitution, ..self }
    }

    pub fn print(mut self, expr: &Expr) -> Text {
        match self.expr(expr) {
            Ok(()) => self.out,
            Err(Full) => self.out.with(Style::Dim, "…"),
        }
    }

    fn word(&mut self, style: Style, word: &str) -> Printed {
        let style = if self.in_focus { Style::Focus } else { style };
        if let Some((end, _)) = word.char_indices().nth(self.room) {
            self.out.push(style, &word[..end]);
            return Err(Full);
        }
        self.room -= word.chars().count();
        self.out.push(style, word);
        Ok(())
    }

    fn sign(&mut self, sign: &str) -> Printed {
        self.word(Style::Plain, sign)
    }

    fn keyword(&mut self, keyword: Keyword) -> Printed {
        self.word(Style::Keyword, keyword.text())
    }

    fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        between: &str,
        print: impl Fn(&mut Self, T) -> Printed,
    ) -> Printed {
        items.into_iter().enumerate().try_for_each(|(index, item)| {
            self.sign(if index == 0 { "" } else { between })?;
            print(self, item)
        })
    }

    fn part(&mut self, part: &Exp) -> Printed {
        if part.is_placeholder() {
            return self.word(Style::Dim, "…");
        }
        if self.nesting == 1 {
            self.root_parts_seen += 1;
            if let Some(stand_in) = (self.stand_ins)(self.root_parts_seen - 1) {
                return stand_in.runs().try_for_each(|(style, run)| self.word(style, run));
            }
        }
        deeper(|| self.expr(part))
    }

    /// A space, then a part.
    fn next(&mut self, part: &Exp) -> Printed {
        self.sign(" ")?;
        self.part(part)
    }

    /// ` then part`, and the like.
    fn after(&mut self, keyword: Keyword, part: &Exp) -> Printed {
        self.sign(" ")?;
        self.keyword(keyword)?;
        self.next(part)
    }

    fn expr(&mut self, expr: &Expr) -> Printed {
        let outer = (self.binders, self.nesting, self.in_focus);
        self.nesting += 1;
        if let [next, later @ ..] = self.focus
            && std::ptr::eq(&**next, expr)
        {
            (self.in_focus, self.focus) = (true, later);
        }
        match (&expr.kind, self.notation.family) {
            (Kind::Const(number), _) => self.number(number),
            (Kind::Var(var), _) => self.var(var),
            (Kind::Prim { op, rands }, Family::Eopl) => self.primitive(*op, rands),
            (Kind::Prim { op, rands }, Family::Varlang) => self.varlang_primitive(*op, rands),
            (Kind::If { test, then, otherwise }, _) => self.if_exp(test, then, otherwise),
            (Kind::Cond { clauses }, _) => self.cond_exp(clauses),
            (Kind::Let { binder, rands, body }, Family::Eopl) => self.let_exp(binder, rands, body),
            (Kind::Let { binder, rands, body }, Family::Varlang) => self.varlang_let(binder, rands, body),
            (Kind::LetStar { bindings, body }, _) => self.let_star_exp(bindings, body),
            (Kind::Proc(lambda), _) => self.proc_exp(lambda),
            (Kind::Call { rator, rands }, _) => self.call_exp(rator, rands),
            (Kind::Letrec { group, body }, _) => self.letrec_exp(group, body),
        }?;
        (self.binders, self.nesting, self.in_focus) = outer;
        Ok(())
    }

    fn number(&mut self, number: &Number) -> Printed {
        let text = match *number {
            Number::Int(int) => int.to_string(),
            Number::Big(ref big) => spell_integer(big, self.room),
            // These three have no literal, so they are written as the divisions that make them.
            Number::Real(f64::INFINITY) => "(/ 1 0)".into(),
            Number::Real(f64::NEG_INFINITY) => "(/ -1 0)".into(),
            Number::Real(real) if real.is_nan() => "(/ 0 0)".into(),
            Number::Real(real) => real.to_string(),
        };
        self.word(Style::Number, &text)
    }

    fn substitute_for(&self, var: &Var) -> Option<Number> {
        let address = var.address.filter(|_| self.notation.family == Family::Varlang)?;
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

    fn hides_names(&self, binder: &Binder) -> bool {
        self.notation.naming != Naming::Names || binder.is_nameless()
    }

    fn name(&mut self, binder: &Binder, position: usize) -> Printed {
        self.word(Style::Name, binder.name(position).map_or("", |name| name))
    }

    fn names(&mut self, binder: &Binder, between: &str) -> Printed {
        self.each(0..binder.decls.len(), between, |printer, position| printer.name(binder, position))
    }

    /// What is left of a list of names in a nameless form: their number, unless it is one.
    fn name_count(&mut self, binder: &Binder) -> Printed {
        match binder.decls.len() {
            1 => Ok(()),
            count => self.sign(&format!("[{count}]")),
        }
    }

    fn primitive(&mut self, op: Primitive, rands: &[Exp]) -> Printed {
        self.word(Style::Keyword, op.text())?;
        if op == Primitive::EmptyList {
            return Ok(());
        }
        self.sign("(")?;
        self.each(rands, ", ", Self::part)?;
        self.sign(")")
    }

    fn if_exp(&mut self, test: &Exp, then: &Exp, otherwise: &Exp) -> Printed {
        self.keyword(Keyword::If)?;
        self.next(test)?;
        self.after(Keyword::Then, then)?;
        self.after(Keyword::Else, otherwise)
    }

    fn cond_exp(&mut self, clauses: &[(Exp, Exp)]) -> Printed {
        self.keyword(Keyword::Cond)?;
        for (test, then) in clauses {
            self.next(test)?;
            self.sign(" ==>")?;
            self.next(then)?;
        }
        self.sign(" ")?;
        self.keyword(Keyword::End)
    }

    /// The keyword of a binding form, marked with `%` if the form is nameless.
    fn head(&mut self, keyword: Keyword, nameless: bool) -> Printed {
        self.word(Style::Keyword, if nameless { "%" } else { "" })?;
        self.keyword(keyword)
    }

    /// ` x = rhs`, or in a nameless form the right-hand side alone.
    fn binding(&mut self, binder: &Binder, position: usize, rhs: &Exp, first: bool) -> Printed {
        if self.hides_names(binder) {
            self.sign(if first { "" } else { "," })?;
        } else {
            self.sign(" ")?;
            self.name(binder, position)?;
            self.sign(" =")?;
        }
        self.next(rhs)
    }

    fn let_exp(&mut self, binder: &Binder, rands: &[Exp], body: &Exp) -> Printed {
        let nameless = self.hides_names(binder);
        if let (Form::Unpack, [list]) = (binder.form, rands) {
            self.head(Keyword::Unpack, nameless)?;
            if nameless {
                self.name_count(binder)?;
            } else {
                self.sign(if binder.decls.is_empty() { "" } else { " " })?;
                self.names(binder, " ")?;
                self.sign(" =")?;
            }
            self.next(list)?;
        } else {
            self.head(Keyword::Let, nameless)?;
            rands
                .iter()
                .enumerate()
                .try_for_each(|(position, rhs)| self.binding(binder, position, rhs, position == 0))?;
        }
        self.binders += 1;
        self.after(Keyword::In, body)
    }

    fn let_star_exp(&mut self, bindings: &[(Rc<Binder>, Exp)], body: &Exp) -> Printed {
        self.head(Keyword::LetStar, self.notation.naming != Naming::Names)?;
        for (index, (binder, rhs)) in bindings.iter().enumerate() {
            self.binding(binder, 0, rhs, index == 0)?;
            self.binders += 1;
        }
        self.after(Keyword::In, body)
    }

    fn params(&mut self, params: &Binder) -> Printed {
        self.sign("(")?;
        self.names(params, ", ")?;
        self.sign(")")
    }

    fn proc_exp(&mut self, lambda: &Lambda) -> Printed {
        if self.hides_names(&lambda.params) {
            self.keyword(Keyword::NamelessProc)?;
            self.name_count(&lambda.params)?;
        } else {
            self.keyword(Keyword::Proc)?;
            self.sign(" ")?;
            self.params(&lambda.params)?;
        }
        self.binders += 1;
        self.next(&lambda.body)
    }

    fn call_exp(&mut self, rator: &Exp, rands: &[Exp]) -> Printed {
        self.sign("(")?;
        self.part(rator)?;
        rands.iter().try_for_each(|rand| self.next(rand))?;
        self.sign(")")
    }

    fn letrec_exp(&mut self, group: &Group, body: &Exp) -> Printed {
        let nameless = self.hides_names(&group.binder);
        self.head(Keyword::Letrec, nameless)?;
        self.binders += 2;
        for (position, lambda) in group.lambdas.iter().enumerate() {
            if nameless {
                self.sign(if position == 0 { "" } else { "," })?;
                self.sign(if lambda.params.decls.len() == 1 { "" } else { " " })?;
                self.name_count(&lambda.params)?;
            } else {
                self.sign(" ")?;
                self.name(&group.binder, position)?;
                self.params(&lambda.params)?;
                self.sign(" =")?;
            }
            self.next(&lambda.body)?;
        }
        self.binders -= 1;
        self.after(Keyword::In, body)
    }

    fn varlang_primitive(&mut self, op: Primitive, rands: &[Exp]) -> Printed {
        self.sign("(")?;
        // `dec` takes a name. Once a number stands for the name, what is left is a subtraction.
        let is_name = |name: &Exp| matches!(&name.kind, Kind::Var(var) if self.substitute_for(var).is_none());
        if let (Primitive::Dec, [key, name]) = (op, rands)
            && !is_name(name)
        {
            self.word(Style::Keyword, "- ")?;
            self.expr(name)?;
            self.next(key)?;
        } else {
            self.word(Style::Keyword, op.text())?;
            rands.iter().try_for_each(|rand| self.next(rand))?;
        }
        self.sign(")")
    }

    fn varlang_let(&mut self, binder: &Binder, rands: &[Exp], body: &Exp) -> Printed {
        let nameless = self.hides_names(binder);
        let (key, rhss) = rands.split_at(rands.len() - binder.decls.len());
        self.sign("(")?;
        self.head(binder.form.keyword(), nameless)?;
        key.iter().try_for_each(|key| self.next(key))?;
        self.sign(" (")?;
        self.each(rhss.iter().enumerate(), " ", |printer, (position, rhs)| {
            if nameless {
                return printer.part(rhs);
            }
            printer.sign("(")?;
            printer.name(binder, position)?;
            printer.next(rhs)?;
            printer.sign(")")
        })?;
        self.sign(")")?;
        self.binders += 1;
        self.next(body)?;
        self.sign(")")
    }
}
