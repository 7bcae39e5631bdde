//! The parser of the EOPL dialects. Each feature of a dialect adds its forms.
//!
//! ```text
//! core        e ::= N | x | -(e, e) | zero?(e) | if e then e else e | let x = e in e
//! procedures      | proc (x) e | (e e)
//! recursion       | letrec f(x) = e in e
//! nameless        | #N | %lexref N | %nameless-var N | %let e in e | %lexproc e | %letrec e in e
//! n-ary           any number of bindings, parameters, operands and procedures
//! exercises       | emptylist | cond e ==> e ... end | let* x = e ... in e | unpack x ... = e in e
//! state           | begin e; ... end, and any number of procedures in a letrec
//! references      | newref(e) | deref(e) | setref(e, e)
//! assignment      | set x = e
//! mutable pairs   | newpair(e, e) | left(e) | right(e) | setleft e = e | setright e = e
//! ```
//!
//! The first token decides the form, so nothing is ever parsed twice.

use std::rc::Rc;

use chumsky::prelude::*;

use super::lexer::MINUS_SIGNS;
use super::reader::{Extra, Reader, Rule, christen, construct, keyword, let_form};
use super::{
    Binder, Construct, Decl, Exp, Feature, Form, Goal, Group, Keyword, Kind, Lambda, Number, Primitive,
    Reference, Span, Token, Var,
};

pub(super) fn parser(reader: Reader<'_>, goal: Goal) -> Rule<'_, Exp> {
    let expression = reader.expression(|part| Grammar { reader, part }.forms());
    let grammar = Grammar { reader, part: expression.clone() };
    match goal {
        Goal::Expression => expression,
        Goal::Let => reader.definition(grammar.bindings(1), |all, body| let_form(Form::Let, None, all, body)),
        Goal::Letrec => reader.definition(grammar.procedures(1), letrec),
    }
}

struct Grammar<'t> {
    reader: Reader<'t>,
    /// The rule for a subexpression.
    part: Rule<'t, Exp>,
}

impl<'t> Grammar<'t> {
    fn forms(&self) -> Vec<Rule<'t, Kind>> {
        let has = |feature| self.reader.dialect.has(feature);
        let mut forms = vec![self.reader.variable(), self.number(), self.let_exp(), self.if_exp()];
        if has(Feature::Procedures) {
            forms.extend([self.call_exp(), self.proc_exp()]);
        }
        let primitives = Primitive::ALL.into_iter().filter(|op| self.reader.dialect.has_primitive(*op));
        forms.extend(primitives.map(|op| self.primitive(op)));
        if has(Feature::Recursion) {
            forms.push(self.letrec_exp());
        }
        if has(Feature::Nameless) {
            forms.extend(self.nameless_forms());
        }
        if has(Feature::Exercises) {
            forms.extend([self.cond_exp(), self.let_star_exp(), self.unpack_exp()]);
        }
        forms.extend(has(Feature::State).then(|| self.begin_exp()));
        forms.extend(has(Feature::Assignment).then(|| self.assign_exp()));
        if has(Feature::MutablePairs) {
            forms.push(self.set_part_exp(Keyword::SetLeft, Primitive::SetLeft));
            forms.push(self.set_part_exp(Keyword::SetRight, Primitive::SetRight));
        }
        forms
    }

    fn part(&self) -> Rule<'t, Exp> {
        self.part.clone()
    }

    fn after(&self, word: Keyword) -> Rule<'t, Exp> {
        keyword(word).ignore_then(self.part()).boxed()
    }

    /// One item, or in an n-ary dialect at least `fewest`.
    fn some<T: 't>(
        &self,
        fewest: usize,
        item: impl Parser<'t, &'t [Token], T, Extra> + 't,
    ) -> Rule<'t, Vec<T>> {
        if self.reader.dialect.has(Feature::Nary) {
            item.repeated().at_least(fewest).collect().boxed()
        } else {
            item.map(|item| vec![item]).boxed()
        }
    }

    /// `(item, item)`: `count` items, or in an n-ary dialect any number unless it `is_exact`.
    fn in_parentheses<T: 't>(&self, count: usize, is_exact: bool, item: Rule<'t, T>) -> Rule<'t, Vec<T>> {
        let items = item.separated_by(just(Token::Comma));
        let items =
            if self.reader.dialect.has(Feature::Nary) && !is_exact { items } else { items.exactly(count) };
        items.collect().delimited_by(just(Token::Open), just(Token::Close)).boxed()
    }

    fn number(&self) -> Rule<'t, Kind> {
        let integer = |span: Span| match span.text().strip_prefix(MINUS_SIGNS) {
            Some(digits) => Number::integer(true, digits),
            None => Number::integer(false, span.text()),
        };
        self.reader.token(Token::Number).map(integer).map(Kind::Const).boxed()
    }

    fn primitive(&self, op: Primitive) -> Rule<'t, Kind> {
        let rands = match op {
            Primitive::EmptyList => empty().to(vec![]).boxed(),
            _ => self.in_parentheses(op.arity().unwrap_or(0), op.uses_store(), self.part()),
        };
        let application = just(Token::Primitive(op)).ignore_then(rands);
        construct(
            Construct::Primitive(op),
            application.map(move |rands| Kind::Prim { op, rands: rands.into() }),
        )
    }

    fn if_exp(&self) -> Rule<'t, Kind> {
        let parts = group((self.part(), self.after(Keyword::Then), self.after(Keyword::Else)));
        form(Keyword::If, parts.map(|(test, then, otherwise)| Kind::If { test, then, otherwise }))
    }

    fn bindings(&self, fewest: usize) -> Rule<'t, Vec<(Decl, Exp)>> {
        self.some(fewest, self.reader.decl().then_ignore(just(Token::Equals)).then(self.part()))
    }

    fn let_exp(&self) -> Rule<'t, Kind> {
        let parts = self.bindings(0).then(self.after(Keyword::In));
        form(Keyword::Let, parts.map(|(bindings, body)| let_form(Form::Let, None, bindings, body)))
    }

    fn params(&self) -> Rule<'t, Rc<Binder>> {
        self.in_parentheses(1, false, self.reader.decl())
            .map(|decls| Binder::new(Form::Params, decls))
            .boxed()
    }

    fn proc_exp(&self) -> Rule<'t, Kind> {
        let parts = self.params().then(self.part());
        form(Keyword::Proc, parts.map(|(params, body)| Kind::Proc(Lambda::new(params, body))))
    }

    fn call_exp(&self) -> Rule<'t, Kind> {
        let parts =
            self.part().then(self.some(0, self.part())).delimited_by(just(Token::Open), just(Token::Close));
        construct(Construct::Call, parts.map(|(rator, rands)| Kind::Call { rator, rands: rands.into() }))
    }

    fn procedures(&self, fewest: usize) -> Rule<'t, Vec<(Decl, Rc<Lambda>)>> {
        let lambda = self.params().then_ignore(just(Token::Equals)).then(self.part());
        let procedure = self.reader.decl().then(lambda.map(|(params, body)| Lambda::new(params, body)));
        if self.reader.dialect.has(Feature::State) {
            return procedure.repeated().at_least(fewest).collect().boxed();
        }
        self.some(fewest, procedure)
    }

    fn letrec_exp(&self) -> Rule<'t, Kind> {
        let parts = self.procedures(0).then(self.after(Keyword::In));
        form(Keyword::Letrec, parts.map(|(procedures, body)| letrec(procedures, body)))
    }

    fn cond_exp(&self) -> Rule<'t, Kind> {
        let clause = self.part().then_ignore(just(Token::Arrow)).then(self.part());
        let clauses = self.some(0, clause).then_ignore(keyword(Keyword::End));
        form(Keyword::Cond, clauses.map(|clauses| Kind::Cond { clauses: clauses.into() }))
    }

    fn let_star_exp(&self) -> Rule<'t, Kind> {
        let in_own_frame = |(decl, rhs)| {
            christen(&decl, &rhs);
            (Binder::new(Form::LetStar, [decl]), rhs)
        };
        let parts = self.bindings(0).then(self.after(Keyword::In));
        let kind = move |(all, body): (Vec<_>, _)| Kind::LetStar {
            bindings: all.into_iter().map(in_own_frame).collect(),
            body,
        };
        form(Keyword::LetStar, parts.map(kind))
    }

    fn unpack_exp(&self) -> Rule<'t, Kind> {
        let names = self.some(0, self.reader.decl()).then_ignore(just(Token::Equals));
        let parts = group((names, self.part(), self.after(Keyword::In)));
        let kind = |(decls, list, body)| Kind::Let {
            binder: Binder::new(Form::Unpack, decls),
            rands: [list].into(),
            body,
        };
        form(Keyword::Unpack, parts.map(kind))
    }

    fn begin_exp(&self) -> Rule<'t, Kind> {
        let parts = self.part().separated_by(just(Token::Semicolon)).at_least(1).collect::<Vec<_>>();
        form(Keyword::Begin, parts.then_ignore(keyword(Keyword::End)).map(|parts| Kind::Begin(parts.into())))
    }

    fn assign_exp(&self) -> Rule<'t, Kind> {
        let parts =
            self.reader.node(self.reader.variable()).then_ignore(just(Token::Equals)).then(self.part());
        form(Keyword::Set, parts.map(|(target, rhs)| Kind::Set { target, rhs }))
    }

    fn set_part_exp(&self, word: Keyword, op: Primitive) -> Rule<'t, Kind> {
        let parts = self.part().then_ignore(just(Token::Equals)).then(self.part());
        form(word, parts.map(move |(pair, rhs)| Kind::Prim { op, rands: [pair, rhs].into() }))
    }

    fn nameless_forms(&self) -> [Rule<'t, Kind>; 6] {
        // A nameless form's keyword stands for the name that it does not have.
        let head =
            |word| self.reader.token(Token::Keyword(word)).map(|span| Decl { name: None, span: Some(span) });
        let lambda = |decl, body| Lambda::new(Binder::new(Form::Params, [decl]), body);
        let two_parts = |word| group((head(word), self.part(), self.after(Keyword::In)));
        let marked = |word, rule: Rule<'t, Kind>| construct(Construct::Keyword(word), rule);
        let nameless_let = two_parts(Keyword::NamelessLet)
            .map(|(decl, rhs, body)| let_form(Form::Let, None, vec![(decl, rhs)], body));
        let nameless_proc = head(Keyword::NamelessProc)
            .then(self.part())
            .map(move |(decl, body)| Kind::Proc(lambda(decl, body)));
        let nameless_letrec = two_parts(Keyword::NamelessLetrec)
            .map(move |(decl, own, body)| letrec(vec![(decl.clone(), lambda(decl, own))], body));
        // An address too large to read, or a negative one, is past every environment.
        let variable = |span: Span| {
            let index = span.text().trim_start_matches('#').parse().unwrap_or(usize::MAX);
            Kind::Var(Var::new(Reference::Numbered(index)))
        };
        [
            self.reader.token(Token::Address).map(variable).boxed(),
            form(Keyword::Lexref, self.reader.token(Token::Number).map(variable)),
            form(Keyword::NamelessVar, self.reader.token(Token::Number).map(variable)),
            marked(Keyword::NamelessLet, nameless_let.boxed()),
            marked(Keyword::NamelessProc, nameless_proc.boxed()),
            marked(Keyword::NamelessLetrec, nameless_letrec.boxed()),
        ]
    }
}

/// A keyword, and the rest of the construct that it starts.
fn form<'t>(word: Keyword, rest: impl Parser<'t, &'t [Token], Kind, Extra> + 't) -> Rule<'t, Kind> {
    construct(Construct::Keyword(word), keyword(word).ignore_then(rest))
}

fn letrec(procedures: Vec<(Decl, Rc<Lambda>)>, body: Exp) -> Kind {
    for (decl, lambda) in &procedures {
        if let Some(name) = &decl.name {
            lambda.params.owner.get_or_init(|| name.clone());
        }
    }
    let (decls, lambdas): (Vec<_>, Vec<_>) = procedures.into_iter().unzip();
    let group = Group { binder: Binder::new(Form::Letrec, decls), lambdas: lambdas.into() };
    Kind::Letrec { group: Rc::new(group), body }
}
