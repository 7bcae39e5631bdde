//! The parser of the EOPL dialects, whose productions are in `grammar.rs`.
//!
//! The first token decides the form, so nothing is ever parsed twice.

use std::rc::Rc;

use chumsky::prelude::*;

use super::builder::{Nonterminal, ParserBuilder, ParserExtra, construct, keyword, let_form, name_procedure};
use super::lexer::MINUS_SIGNS;
use super::type_parser::annotation;
use super::{
    Annotation, Binder, BinderForm, Construct, Decl, Exp, ExprKind, Feature, Goal, Keyword, Lambda,
    LetrecGroup, Number, Primitive, Reference, Span, Token, Var,
};

pub(super) fn parser(builder: ParserBuilder<'_>, goal: Goal) -> Nonterminal<'_, Exp> {
    let expression = builder.expression(|part| EoplParsers { builder, part }.forms());
    let grammar = EoplParsers { builder, part: expression.clone() };
    match goal {
        Goal::Expression => expression,
        Goal::Let => {
            builder.definition(grammar.bindings(1), |all, body| let_form(BinderForm::Let, None, all, body))
        }
        Goal::Letrec => builder.definition(grammar.procedures(1), letrec),
    }
}

struct EoplParsers<'t> {
    builder: ParserBuilder<'t>,
    /// The parser of a subexpression.
    part: Nonterminal<'t, Exp>,
}

impl<'t> EoplParsers<'t> {
    fn forms(&self) -> Vec<Nonterminal<'t, ExprKind>> {
        let language = self.builder.language;
        let mut forms = vec![self.builder.variable(), self.number().map(ExprKind::Const).boxed()];
        if language.has(Feature::Procedures) {
            forms.push(self.call_exp());
        }
        if language.has(Feature::Nameless) {
            forms.push(self.address(Token::Address));
        }
        if language.has(Feature::Threads) {
            forms.push(self.const_list_exp());
        }
        forms.extend(language.reserved().filter_map(|(_, token)| match token {
            Token::Keyword(word) => self.form_of(word),
            Token::Primitive(op) => Some(self.primitive(op)),
            _ => None,
        }));
        forms
    }

    /// The construct that a keyword starts, if it starts one.
    fn form_of(&self, word: Keyword) -> Option<Nonterminal<'t, ExprKind>> {
        use Keyword::*;
        Some(match word {
            If => self.if_exp(),
            Let => self.let_exp(),
            Proc => self.proc_exp(),
            Letrec => self.letrec_exp(),
            NamelessLet => self.nameless_let_exp(),
            NamelessProc => self.nameless_proc_exp(),
            NamelessLetrec => self.nameless_letrec_exp(),
            Lexref | NamelessVar => form(word, self.address(Token::Number)),
            Cond => self.cond_exp(),
            LetStar => self.let_star_exp(),
            Unpack => self.unpack_exp(),
            Begin => self.begin_exp(),
            Set => self.assign_exp(),
            SetLeft => self.set_part_exp(word, Primitive::SetLeft),
            SetRight => self.set_part_exp(word, Primitive::SetRight),
            Try => self.try_exp(),
            Raise => form(word, self.part().map(ExprKind::Raise)),
            Then | Else | In | End | Lets | Lete | Int | Bool | ListOf | Catch => return None,
        })
    }

    fn is_nary(&self) -> bool {
        self.builder.language.has(Feature::Nary)
    }

    fn part(&self) -> Nonterminal<'t, Exp> {
        self.part.clone()
    }

    fn after(&self, word: Keyword) -> Nonterminal<'t, Exp> {
        keyword(word).ignore_then(self.part()).boxed()
    }

    /// One item, or in an n-ary dialect at least `fewest`.
    fn some<T: 't>(
        &self,
        fewest: usize,
        item: impl Parser<'t, &'t [Token], T, ParserExtra> + 't,
    ) -> Nonterminal<'t, Vec<T>> {
        if self.is_nary() {
            item.repeated().at_least(fewest).collect().boxed()
        } else {
            item.map(|item| vec![item]).boxed()
        }
    }

    /// `(item, item)`: `count` items, or else any number.
    fn in_parentheses<T: 't>(
        &self,
        count: Option<usize>,
        item: Nonterminal<'t, T>,
    ) -> Nonterminal<'t, Vec<T>> {
        let mut items = item.separated_by(just(Token::Comma));
        if let Some(count) = count {
            items = items.exactly(count);
        }
        items.collect().delimited_by(just(Token::Open), just(Token::Close)).boxed()
    }

    fn number(&self) -> Nonterminal<'t, Number> {
        let integer = |span: Span| match span.text().strip_prefix(MINUS_SIGNS) {
            Some(digits) => Number::integer(true, digits),
            None => Number::integer(false, span.text()),
        };
        self.builder.token(Token::Number).map(integer).boxed()
    }

    fn primitive(&self, op: Primitive) -> Nonterminal<'t, ExprKind> {
        let rands = match op {
            Primitive::EmptyList => empty().to(vec![]).boxed(),
            _ => self
                .in_parentheses(op.arity().filter(|_| !self.builder.language.is_a_primcall(op)), self.part()),
        };
        let meant = match op {
            Primitive::IsNull if self.builder.language.has(Feature::Control) => Primitive::IsNullList,
            _ => op,
        };
        let application = just(Token::Primitive(op)).ignore_then(rands);
        construct(
            Construct::Primitive(op),
            application.map(move |rands| ExprKind::Prim { op: meant, rands: rands.into() }),
        )
    }

    fn if_exp(&self) -> Nonterminal<'t, ExprKind> {
        let parts = group((self.part(), self.after(Keyword::Then), self.after(Keyword::Else)));
        form(Keyword::If, parts.map(|(test, then, otherwise)| ExprKind::If { test, then, otherwise }))
    }

    fn bindings(&self, fewest: usize) -> Nonterminal<'t, Vec<(Decl, Exp)>> {
        self.some(fewest, self.builder.decl().then_ignore(just(Token::Equals)).then(self.part()))
    }

    fn let_exp(&self) -> Nonterminal<'t, ExprKind> {
        let parts = self.bindings(0).then(self.after(Keyword::In));
        form(Keyword::Let, parts.map(|(bindings, body)| let_form(BinderForm::Let, None, bindings, body)))
    }

    fn params(&self) -> Nonterminal<'t, Rc<Binder>> {
        let mut param = self.builder.decl();
        if self.builder.language.has(Feature::Types) {
            param =
                param.then_ignore(just(Token::Colon)).then(annotation(self.builder)).map(annotated).boxed();
        }
        let count = (!self.is_nary()).then_some(1);
        self.in_parentheses(count, param).map(|decls| Binder::new(BinderForm::Params, decls)).boxed()
    }

    fn proc_exp(&self) -> Nonterminal<'t, ExprKind> {
        let parts = self.params().then(self.part());
        form(Keyword::Proc, parts.map(|(params, body)| ExprKind::Proc(Lambda::new(params, body))))
    }

    fn call_exp(&self) -> Nonterminal<'t, ExprKind> {
        let parts =
            self.part().then(self.some(0, self.part())).delimited_by(just(Token::Open), just(Token::Close));
        construct(Construct::Call, parts.map(|(rator, rands)| ExprKind::Call { rator, rands: rands.into() }))
    }

    fn procedures(&self, fewest: usize) -> Nonterminal<'t, Vec<(Decl, Rc<Lambda>)>> {
        let lambda = self.params().then_ignore(just(Token::Equals)).then(self.part());
        let mut name = self.builder.decl();
        if self.builder.language.has(Feature::Types) {
            name =
                annotation(self.builder).then(name).map(|(result, name)| annotated((name, result))).boxed();
        }
        let procedure = name.then(lambda.map(|(params, body)| Lambda::new(params, body)));
        if self.builder.language.has(Feature::State) {
            return procedure.repeated().at_least(fewest).collect().boxed();
        }
        self.some(fewest, procedure)
    }

    fn letrec_exp(&self) -> Nonterminal<'t, ExprKind> {
        let parts = self.procedures(0).then(self.after(Keyword::In));
        form(Keyword::Letrec, parts.map(|(procedures, body)| letrec(procedures, body)))
    }

    fn cond_exp(&self) -> Nonterminal<'t, ExprKind> {
        let clause = self.part().then_ignore(just(Token::Arrow)).then(self.part());
        let clauses = clause.repeated().collect::<Vec<_>>().then_ignore(keyword(Keyword::End));
        form(Keyword::Cond, clauses.map(|clauses| ExprKind::Cond { clauses: clauses.into() }))
    }

    fn let_star_exp(&self) -> Nonterminal<'t, ExprKind> {
        let in_own_frame = |(decl, rhs)| {
            name_procedure(&decl, &rhs);
            (Binder::new(BinderForm::LetStar, [decl]), rhs)
        };
        let parts = self.bindings(0).then(self.after(Keyword::In));
        let kind = move |(all, body): (Vec<_>, _)| ExprKind::LetStar {
            bindings: all.into_iter().map(in_own_frame).collect(),
            body,
        };
        form(Keyword::LetStar, parts.map(kind))
    }

    fn unpack_exp(&self) -> Nonterminal<'t, ExprKind> {
        let names = self.builder.decl().repeated().collect::<Vec<_>>().then_ignore(just(Token::Equals));
        let parts = group((names, self.part(), self.after(Keyword::In)));
        let kind = |(decls, list, body)| ExprKind::Let {
            binder: Binder::new(BinderForm::Unpack, decls),
            rands: [list].into(),
            body,
        };
        form(Keyword::Unpack, parts.map(kind))
    }

    fn begin_exp(&self) -> Nonterminal<'t, ExprKind> {
        let parts = self.part().separated_by(just(Token::Semicolon)).at_least(1).collect::<Vec<_>>();
        form(
            Keyword::Begin,
            parts.then_ignore(keyword(Keyword::End)).map(|parts| ExprKind::Begin(parts.into())),
        )
    }

    fn assign_exp(&self) -> Nonterminal<'t, ExprKind> {
        let parts =
            self.builder.node(self.builder.variable()).then_ignore(just(Token::Equals)).then(self.part());
        form(Keyword::Set, parts.map(|(target, rhs)| ExprKind::Set { target, rhs }))
    }

    fn set_part_exp(&self, word: Keyword, op: Primitive) -> Nonterminal<'t, ExprKind> {
        let parts = self.part().then_ignore(just(Token::Equals)).then(self.part());
        form(word, parts.map(move |(pair, rhs)| ExprKind::Prim { op, rands: [pair, rhs].into() }))
    }

    fn try_exp(&self) -> Nonterminal<'t, ExprKind> {
        let name = keyword(Keyword::Catch).ignore_then(self.in_parentheses(Some(1), self.builder.decl()));
        let kind = |(body, name, handler)| ExprKind::Try {
            body,
            binder: Binder::new(BinderForm::Catch, name),
            handler,
        };
        form(Keyword::Try, group((self.part(), name, self.part())).map(kind))
    }

    fn const_list_exp(&self) -> Nonterminal<'t, ExprKind> {
        let numbers = self.number().separated_by(just(Token::Comma)).collect::<Vec<_>>();
        let list = numbers.delimited_by(just(Token::OpenList), just(Token::CloseList));
        construct(Construct::List, list.map(|numbers| ExprKind::ConstList(numbers.into())))
    }

    /// An address too large to read, or a negative one, is past every environment.
    fn address(&self, token: Token) -> Nonterminal<'t, ExprKind> {
        let index = |span: Span| span.text().trim_start_matches('#').parse().unwrap_or(usize::MAX);
        self.builder.token(token).map(index).map(Reference::Numbered).map(Var::new).map(ExprKind::Var).boxed()
    }

    /// A nameless form's keyword stands for the name that it does not have.
    fn nameless(&self, word: Keyword) -> Nonterminal<'t, Decl> {
        self.builder.token(Token::Keyword(word)).map(|span| Decl::new(None, Some(span))).boxed()
    }

    fn nameless_let_exp(&self) -> Nonterminal<'t, ExprKind> {
        let parts = group((self.nameless(Keyword::NamelessLet), self.part(), self.after(Keyword::In)));
        let kind = |(decl, rhs, body)| let_form(BinderForm::Let, None, vec![(decl, rhs)], body);
        construct(Construct::Keyword(Keyword::NamelessLet), parts.map(kind))
    }

    fn nameless_proc_exp(&self) -> Nonterminal<'t, ExprKind> {
        let parts = self.nameless(Keyword::NamelessProc).then(self.part());
        let kind = |(decl, body)| ExprKind::Proc(Lambda::new(Binder::new(BinderForm::Params, [decl]), body));
        construct(Construct::Keyword(Keyword::NamelessProc), parts.map(kind))
    }

    fn nameless_letrec_exp(&self) -> Nonterminal<'t, ExprKind> {
        let parts = group((self.nameless(Keyword::NamelessLetrec), self.part(), self.after(Keyword::In)));
        let kind = |(decl, own, body): (Decl, _, _)| {
            letrec(vec![(decl.clone(), Lambda::new(Binder::new(BinderForm::Params, [decl]), own))], body)
        };
        construct(Construct::Keyword(Keyword::NamelessLetrec), parts.map(kind))
    }
}

/// A keyword, and the rest of the construct that it starts.
fn form<'t>(
    word: Keyword,
    rest: impl Parser<'t, &'t [Token], ExprKind, ParserExtra> + 't,
) -> Nonterminal<'t, ExprKind> {
    construct(Construct::Keyword(word), keyword(word).ignore_then(rest))
}

fn annotated((decl, annotation): (Decl, Rc<Annotation>)) -> Decl {
    Decl { annotation: Some(annotation), ..decl }
}

fn letrec(procedures: Vec<(Decl, Rc<Lambda>)>, body: Exp) -> ExprKind {
    for (decl, lambda) in &procedures {
        if let Some(name) = &decl.name {
            lambda.params.owner.get_or_init(|| name.clone());
        }
    }
    let (decls, lambdas): (Vec<_>, Vec<_>) = procedures.into_iter().unzip();
    let group = LetrecGroup { binder: Binder::new(BinderForm::Letrec, decls), lambdas: lambdas.into() };
    ExprKind::Letrec { group: Rc::new(group), body }
}
