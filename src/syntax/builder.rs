//! The pieces that both parsers are built from.

use std::rc::Rc;

use chumsky::prelude::*;
use chumsky::primitive::map_ctx;

use super::error::FurthestFailure;
use super::lexer::normalised;
use super::{
    Binder, BinderForm, Construct, Decl, Exp, Expected, Expr, ExprKind, Keyword, Language, Lexeme, Name,
    Reference, Source, Span, Token, Var,
};
use crate::stack;

pub const MAX_NESTING: usize = if stack::IS_FIXED { 200 } else { 10_000 };

/// What a text should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Expression,
    /// The bindings of a `let`, with no body. The tree gets an [`Expr::placeholder`] for one.
    Let,
    /// The same for the procedures of a `letrec`.
    Letrec,
}

impl Goal {
    /// What a tree was parsed as.
    pub fn of(root: &Expr) -> Self {
        match &root.kind {
            ExprKind::Let { body, .. } if body.is_placeholder() => Self::Let,
            ExprKind::Letrec { body, .. } if body.is_placeholder() => Self::Letrec,
            _ => Self::Expression,
        }
    }
}

/// The context of a parser is its depth of nesting.
pub(super) type ParserExtra = extra::Full<FurthestFailure, (), usize>;
pub(super) type Nonterminal<'t, O> = Boxed<'t, 't, &'t [Token], O, ParserExtra>;

/// Builds the parsers for one text. They see bare tokens, and ask the builder how each was spelt.
#[derive(Clone, Copy)]
pub(super) struct ParserBuilder<'t> {
    pub source: &'t Rc<Source>,
    pub words: &'t [Lexeme],
    pub language: Language,
}

impl<'t> ParserBuilder<'t> {
    pub fn span(self, tokens: SimpleSpan) -> Span {
        self.source.span(self.words[tokens.start].range.start..self.words[tokens.end - 1].range.end)
    }

    /// One token, as its place in the source.
    pub fn token(self, token: Token) -> Nonterminal<'t, Span> {
        just(token).map_with(move |_, extra| self.span(extra.span())).boxed()
    }

    pub fn node(
        self,
        kind: impl Parser<'t, &'t [Token], ExprKind, ParserExtra> + 't,
    ) -> Nonterminal<'t, Exp> {
        kind.map_with(move |kind, extra| Expr::new(kind, self.span(extra.span()))).boxed()
    }

    pub fn decl(self) -> Nonterminal<'t, Decl> {
        self.token(Token::Name).map(|span| Decl::new(Some(name_at(&span)), Some(span))).boxed()
    }

    pub fn variable(self) -> Nonterminal<'t, ExprKind> {
        self.token(Token::Name).map(|span| ExprKind::Var(Var::new(Reference::Named(name_at(&span))))).boxed()
    }

    /// The expressions whose forms `forms` builds from the parser of their parts.
    pub fn expression(
        self,
        forms: impl FnOnce(Nonterminal<'t, Exp>) -> Vec<Nonterminal<'t, ExprKind>>,
    ) -> Nonterminal<'t, Exp> {
        nested(Expected::Expression, |part| self.node(choice(forms(part))))
    }

    /// A binding form with no body of its own. See [`Goal::Let`].
    pub fn definition<T: 't>(
        self,
        head: Nonterminal<'t, T>,
        finish: impl Fn(T, Exp) -> ExprKind + 't,
    ) -> Nonterminal<'t, Exp> {
        self.node(head.map_with(move |head, extra| finish(head, Expr::placeholder(&self.span(extra.span())))))
    }
}

/// Something that has parts of its own sort, to a depth of [`MAX_NESTING`].
pub(super) fn nested<'t, O: 't>(
    sort: Expected,
    whole: impl FnOnce(Nonterminal<'t, O>) -> Nonterminal<'t, O>,
) -> Nonterminal<'t, O> {
    let not_too_deep = empty().try_map_with(|(), extra| match *extra.ctx() {
        0..=MAX_NESTING => Ok(()),
        _ => {
            let span: SimpleSpan = extra.span();
            Err(FurthestFailure { at: span.start, too_deep: true, ..FurthestFailure::default() })
        }
    });
    recursive(|itself| {
        let part = map_ctx::<_, _, _, ParserExtra, ParserExtra, _>(|depth| depth + 1, itself).boxed();
        not_too_deep.ignore_then(whole(part)).labelled(sort).boxed()
    })
    .boxed()
}

pub(super) fn name_at(span: &Span) -> Name {
    Name::from(&*normalised(span.text()))
}

pub(super) fn keyword<'t>(keyword: Keyword) -> impl Parser<'t, &'t [Token], Token, ParserExtra> + Clone {
    just(Token::Keyword(keyword))
}

/// Marks a parser as a construct, which a report points at when it is left open.
pub(super) fn construct<'t, O>(
    construct: Construct,
    rule: impl Parser<'t, &'t [Token], O, ParserExtra> + 't,
) -> Nonterminal<'t, O> {
    rule.labelled(construct).as_context_only().boxed()
}

/// A form that evaluates right-hand sides and binds them in one frame.
pub(super) fn let_form(
    form: BinderForm,
    key: Option<Exp>,
    bindings: Vec<(Decl, Exp)>,
    body: Exp,
) -> ExprKind {
    bindings.iter().for_each(|(decl, rhs)| name_procedure(decl, rhs));
    let (decls, rhss): (Vec<_>, Vec<_>) = bindings.into_iter().unzip();
    ExprKind::Let { binder: Binder::new(form, decls), rands: key.into_iter().chain(rhss).collect(), body }
}

/// Tells a procedure the name that it is bound to, for reports and diagrams to call it by.
pub(super) fn name_procedure(decl: &Decl, rhs: &Exp) {
    if let (Some(name), ExprKind::Proc(lambda)) = (&decl.name, &rhs.kind) {
        lambda.params.owner.get_or_init(|| name.clone());
    }
}
