//! Constructs that declare several names, or none, as constructs of one name each.

use std::rc::Rc;

use super::sugar::Sugar;
use super::writer::Desugarer;
use crate::syntax::{Annotated, Binder, Decl, Exp, Feature, Keyword, Lambda, LetrecGroup, Name, Token};

const IN: Token = Token::Keyword(Keyword::In);

fn start_of(decl: &Decl) -> Option<usize> {
    Some(decl.span.as_ref()?.range.start)
}

impl Desugarer<'_> {
    pub fn procedure(&mut self, lambda: &Lambda) -> Option<()> {
        self.parameters(&lambda.params, ") proc (")?;
        self.write(&lambda.body)
    }

    /// Up to the closing parenthesis. `after_first` takes the place of the first comma.
    fn parameters(&mut self, params: &Binder, after_first: &str) -> Option<()> {
        if params.decls.is_empty() {
            self.note(Sugar::NoParameter);
            let annotation = if self.target.has(Feature::Types) { " : int" } else { "" };
            self.replace(Token::Open, &format!("({}{annotation}", self.unused_name("d")))?;
        }
        for (position, decl) in params.decls.iter().enumerate().skip(1) {
            self.note(Sugar::SeveralParameters);
            self.replace(Token::Comma, if position == 1 { after_first } else { ") proc (" })?;
            let name = decl.name.as_ref()?;
            if params.position(name) != Some(position) {
                self.rename_repeated(name)?;
            }
        }
        Some(())
    }

    /// Of two equal names the first wins, so the second must not hide it.
    fn rename_repeated(&mut self, name: &Name) -> Option<()> {
        let other = self.unused_name(name);
        self.replace(Token::Name, &other)?;
        self.note(Sugar::RepeatedName(name.clone(), other));
        Some(())
    }

    /// Ends one binding, and starts a construct for the next.
    fn start_another(&mut self, keyword: Keyword) -> Option<()> {
        self.text += " in";
        self.copy_to_next_word()?;
        self.text += if self.text.ends_with(char::is_whitespace) { "" } else { " " };
        self.text += &format!("{} ", keyword.text());
        Some(())
    }

    /// Takes away the keywords of a construct that binds nothing.
    fn only_the_body(&mut self, keyword: Keyword, body: &Exp) -> Option<()> {
        self.note(if keyword == Keyword::Letrec { Sugar::SeveralProcedures } else { Sugar::SeveralNames });
        self.replace(Token::Keyword(keyword), "")?;
        self.replace(IN, "")?;
        self.write(body)
    }

    /// A name that a later right-hand side would wrongly see is bound last, from a name that holds its value.
    pub fn let_exp(&mut self, binder: &Binder, rands: &[Exp], body: &Exp) -> Option<()> {
        let Some(last) = rands.last() else { return self.only_the_body(Keyword::Let, body) };
        // A definition is one entry, which keeps one frame.
        (rands.len() == 1 || !body.is_placeholder()).then_some(())?;
        let mut late = Vec::new();
        for (position, (decl, rhs)) in binder.decls.iter().zip(rands).enumerate() {
            if position > 0 {
                self.note(Sugar::SeveralNames);
                self.start_another(Keyword::Let)?;
            }
            let (name, later) = (decl.name.as_ref()?, rhs.span.range.end..last.span.range.end);
            let would_capture = self
                .uses_of(name)
                .iter()
                .any(|var| later.contains(&var.at) && var.declared_at.is_none_or(|at| !later.contains(&at)));
            if binder.position(name) != Some(position) {
                self.rename_repeated(name)?;
            } else if would_capture {
                let holder = self.reserve_name(name);
                self.replace(Token::Name, &holder)?;
                late.push((name, holder));
            }
            self.write(rhs)?;
        }
        for (name, holder) in late {
            self.text += &format!(" in let {name} = {holder}");
            self.note(Sugar::LateName(name.clone(), holder));
        }
        self.text += if self.source[self.done..].starts_with("in") { " " } else { "" };
        self.write(body)
    }

    pub fn let_star(&mut self, bindings: &[(Rc<Binder>, Exp)], body: &Exp) -> Option<()> {
        if bindings.is_empty() {
            return self.only_the_body(Keyword::LetStar, body);
        }
        self.note(Sugar::SeveralNames);
        self.replace(Token::Keyword(Keyword::LetStar), "let ")?;
        for (position, (_, rhs)) in bindings.iter().enumerate() {
            if position > 0 {
                self.start_another(Keyword::Let)?;
            }
            self.write(rhs)?;
        }
        self.write(body)
    }

    /// The procedures change places if they must, and what stands between them stays.
    pub fn letrec(&mut self, group: &LetrecGroup, body: &Exp) -> Option<()> {
        let count = group.lambdas.len();
        if count == 0 {
            return self.only_the_body(Keyword::Letrec, body);
        }
        // The dialects with a store have a `letrec` of several procedures.
        let is_split = count > 1 && !self.target.has(Feature::State);
        let order = if is_split { self.callees_first(group)? } else { Vec::from_iter(0..count) };
        (!is_split || !body.is_placeholder()).then_some(())?;
        let start = |position: usize| {
            let decl = &group.binder.decls[position];
            decl.annotation.as_ref().map(|written| written.span.range.start).or(start_of(decl))
        };
        // A comment between two procedures could come to stand beside the wrong one.
        let mut after_each =
            group.lambdas.iter().map(|lambda| self.source[lambda.body.span.range.end..].trim_start());
        (order.is_sorted() || !after_each.any(|rest| rest.starts_with(['%', ';']))).then_some(())?;
        for (place, position) in order.into_iter().enumerate() {
            if place > 0 && is_split {
                self.note(Sugar::SeveralProcedures);
                self.start_another(Keyword::Letrec)?;
            }
            self.copy_to(start(place)?);
            self.done = start(position)?;
            self.named_procedure(&group.binder.decls[position], &group.lambdas[position])?;
            self.done = group.lambdas[place].body.span.range.end;
        }
        self.write(body)
    }

    /// An order in which no procedure uses a later one. Procedures that call each other have none.
    fn callees_first(&self, LetrecGroup { binder, lambdas }: &LetrecGroup) -> Option<Vec<usize>> {
        const MOST_PROCEDURES: usize = 30;
        (binder.duplicate().is_none() && lambdas.len() <= MOST_PROCEDURES).then_some(())?;
        let uses = |caller: usize, callee: usize| {
            let mut uses = binder.name(callee).into_iter().flat_map(|name| self.uses_of(name));
            let declared_at = start_of(&binder.decls[callee]);
            uses.any(|var| {
                var.declared_at == declared_at && lambdas[caller].body.span.range.contains(&var.at)
            })
        };
        let (mut left, mut order) = (Vec::from_iter(0..lambdas.len()), Vec::new());
        while !left.is_empty() {
            let ready =
                left.iter().position(|&it| left.iter().all(|&other| other == it || !uses(it, other)))?;
            order.push(left.remove(ready));
        }
        Some(order)
    }

    /// `f(a, b) = e` becomes `f(a) = proc (b) e`, whose result is then a procedure.
    fn named_procedure(&mut self, decl: &Decl, lambda: &Lambda) -> Option<()> {
        let later = lambda.params.decls.get(1..).unwrap_or_default();
        if let Some(result) = decl.annotation.as_ref().filter(|result| result.kind != Annotated::Unknown) {
            for param in later {
                self.text += &format!("({} -> ", param.annotation.as_ref()?.span.text());
            }
            self.copy_to(result.span.range.end);
            self.text += &")".repeat(later.len());
        }
        self.copy_to(decl.span.as_ref()?.range.end);
        self.parameters(&lambda.params, ") = proc (")?;
        if !later.is_empty() {
            self.replace(Token::Equals, "")?;
        }
        self.write(&lambda.body)
    }
}
