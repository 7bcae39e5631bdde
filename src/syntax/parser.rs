//! The way in to both parsers, and the pieces that they share.

use std::rc::Rc;

use chumsky::prelude::*;
use chumsky::primitive::map_ctx;

use super::error::Miss;
use super::lexer::normalised;
use super::{
    Binder, Construct, Decl, Dialect, Exp, Expected, Expr, Family, Form, Keyword, Kind, Lexeme, MAX_DIGITS,
    MAX_SOURCE_BYTES, Mismatch, Name, Reference, Source, Span, SyntaxError, Token, Var, eopl, varlang, words,
};

pub const MAX_NESTING: usize = 10_000;

/// A parsed program.
#[derive(Clone, Debug)]
pub struct Program {
    pub dialect: Dialect,
    pub root: Exp,
}

impl Program {
    pub fn source(&self) -> &Rc<Source> {
        &self.root.span.source
    }
}

/// What a text should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Expression,
    /// The bindings of a `let`, with no body. The tree gets an [`Expr::placeholder`] for one.
    Let,
    /// The same for the procedures of a `letrec`.
    Letrec,
}

pub fn parse(source: &Rc<Source>, dialect: Dialect, goal: Goal) -> Result<Program, SyntaxError> {
    if source.text.len() > MAX_SOURCE_BYTES {
        return Err(SyntaxError::TooLarge);
    }
    let words = words(source, dialect);
    if let Some(number) = words.iter().find(|word| has_too_many_digits(source, word)) {
        return Err(SyntaxError::TooManyDigits(source.span(number.range.clone())));
    }
    let tokens: Vec<Token> = words.iter().map(|word| word.token).collect();
    let reader = Reader { source, words: &words, dialect };
    let parsed = reader.parser(goal).parse(&tokens).into_result();
    parsed.map(|root| Program { dialect, root }).map_err(|mut misses| {
        let Miss { at, expected, inside, too_deep } = misses.pop().unwrap_or_default();
        if too_deep {
            let place = &words[at.min(words.len() - 1)];
            return SyntaxError::TooDeep(source.span(place.range.clone()));
        }
        SyntaxError::Mismatch(Mismatch { words, at, expected, inside })
    })
}

fn has_too_many_digits(source: &Source, word: &Lexeme) -> bool {
    let digits = || source.text[word.range.clone()].trim_start_matches(|c| !matches!(c, '1'..='9'));
    word.token == Token::Number && word.range.len() > MAX_DIGITS && digits().len() > MAX_DIGITS
}

/// How many of these tokens make the expression that they start with.
pub fn expression_length(source: &Rc<Source>, words: &[Lexeme], dialect: Dialect) -> Option<usize> {
    let tokens: Vec<Token> = words.iter().map(|word| word.token).collect();
    let expression = Reader { source, words, dialect }.parser(Goal::Expression);
    expression.map_with(|_, extra| extra.span().end).lazy().parse(&tokens).into_output()
}

/// The context of a rule is its depth of nesting.
pub(super) type Extra = extra::Full<Miss, (), usize>;
pub(super) type Rule<'t, O> = Boxed<'t, 't, &'t [Token], O, Extra>;

/// Builds rules for one text. The rules see bare tokens, and ask the reader how each was spelt.
#[derive(Clone, Copy)]
pub(super) struct Reader<'t> {
    source: &'t Rc<Source>,
    words: &'t [Lexeme],
    pub dialect: Dialect,
}

impl<'t> Reader<'t> {
    fn parser(self, goal: Goal) -> Rule<'t, Exp> {
        match self.dialect.family() {
            Family::Eopl => eopl::parser(self, goal),
            Family::Varlang => varlang::parser(self, goal),
        }
    }

    fn span(self, tokens: SimpleSpan) -> Span {
        self.source.span(self.words[tokens.start].range.start..self.words[tokens.end - 1].range.end)
    }

    /// One token, as its place in the source.
    pub fn token(self, token: Token) -> Rule<'t, Span> {
        just(token).map_with(move |_, extra| self.span(extra.span())).boxed()
    }

    pub fn node(self, kind: impl Parser<'t, &'t [Token], Kind, Extra> + 't) -> Rule<'t, Exp> {
        kind.map_with(move |kind, extra| Expr::new(kind, self.span(extra.span()))).boxed()
    }

    pub fn decl(self) -> Rule<'t, Decl> {
        self.token(Token::Name).map(|span| Decl { name: Some(name_at(&span)), span: Some(span) }).boxed()
    }

    pub fn variable(self) -> Rule<'t, Kind> {
        self.token(Token::Name).map(|span| Kind::Var(Var::new(Reference::Named(name_at(&span))))).boxed()
    }

    /// The expressions whose forms `forms` builds from the rule for their parts.
    pub fn expression(self, forms: impl FnOnce(Rule<'t, Exp>) -> Vec<Rule<'t, Kind>>) -> Rule<'t, Exp> {
        let not_too_deep = empty().try_map_with(|(), extra| match *extra.ctx() {
            0..=MAX_NESTING => Ok(()),
            _ => {
                let span: SimpleSpan = extra.span();
                Err(Miss { at: span.start, too_deep: true, ..Miss::default() })
            }
        });
        recursive(|expression| {
            let part = map_ctx::<_, _, _, Extra, Extra, _>(|depth| depth + 1, expression).boxed();
            not_too_deep.ignore_then(self.node(choice(forms(part)))).labelled(Expected::Expression).boxed()
        })
        .boxed()
    }

    /// A binding form with no body of its own. See [`Goal::Let`].
    pub fn definition<T: 't>(self, head: Rule<'t, T>, finish: impl Fn(T, Exp) -> Kind + 't) -> Rule<'t, Exp> {
        self.node(head.map_with(move |head, extra| finish(head, Expr::placeholder(&self.span(extra.span())))))
    }
}

fn name_at(span: &Span) -> Name {
    Name::from(&*normalised(span.text()))
}

pub(super) fn keyword<'t>(keyword: Keyword) -> impl Parser<'t, &'t [Token], Token, Extra> + Clone {
    just(Token::Keyword(keyword))
}

/// Marks a rule as a construct, which a report points at when it is left open.
pub(super) fn construct<'t, O>(
    construct: Construct,
    rule: impl Parser<'t, &'t [Token], O, Extra> + 't,
) -> Rule<'t, O> {
    rule.labelled(construct).as_context_only().boxed()
}

/// A form that evaluates right-hand sides and binds them in one frame.
pub(super) fn let_form(form: Form, key: Option<Exp>, bindings: Vec<(Decl, Exp)>, body: Exp) -> Kind {
    bindings.iter().for_each(|(decl, rhs)| christen(decl, rhs));
    let (decls, rhss): (Vec<_>, Vec<_>) = bindings.into_iter().unzip();
    Kind::Let { binder: Binder::new(form, decls), rands: key.into_iter().chain(rhss).collect(), body }
}

/// Tells a procedure the name that it is bound to, for reports and diagrams to call it by.
pub(super) fn christen(decl: &Decl, rhs: &Exp) {
    if let (Some(name), Kind::Proc(lambda)) = (&decl.name, &rhs.kind) {
        lambda.params.owner.get_or_init(|| name.clone());
    }
}
