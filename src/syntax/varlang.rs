//! The parser of Varlang, into the same tree as the other dialects.

use chumsky::prelude::*;

use super::builder::{Nonterminal, ParserBuilder, ParserExtra, construct, keyword, let_form};
use super::{BinderForm, Construct, Exp, ExprKind, Goal, Keyword, Number, Primitive, Token};

pub(super) fn parser(builder: ParserBuilder<'_>, goal: Goal) -> Nonterminal<'_, Exp> {
    let expression =
        builder.expression(|part| vec![builder.variable(), number(builder), compound(builder, &part)]);
    if goal == Goal::Expression {
        return expression;
    }
    let binding = builder.decl().then_ignore(just(Token::Equals)).then(expression);
    let bindings = binding.repeated().at_least(1).collect().boxed();
    builder.definition(bindings, |bindings, body| let_form(BinderForm::VarlangLet, None, bindings, body))
}

fn number(builder: ParserBuilder<'_>) -> Nonterminal<'_, ExprKind> {
    let minus = just(Token::Primitive(Primitive::Subtract));
    let size = builder.token(Token::Number).map(|span| span.text().parse().unwrap_or(f64::NAN));
    let real = minus.or_not().then(size).map(|(minus, size)| if minus.is_some() { -size } else { size });
    real.map(|real| ExprKind::Const(Number::Real(real))).boxed()
}

/// Everything in parentheses. The `(` is read once, and the token after it decides the form.
fn compound<'t>(builder: ParserBuilder<'t>, part: &Nonterminal<'t, Exp>) -> Nonterminal<'t, ExprKind> {
    let binding = builder.decl().then(part.clone()).delimited_by(just(Token::Open), just(Token::Close));
    let bindings = construct(Construct::Binding, binding).repeated().at_least(1).collect::<Vec<_>>();
    let scope = bindings.delimited_by(just(Token::Open), just(Token::Close)).then(part.clone());
    let binding_form = |word, form, key: Nonterminal<'t, Option<Exp>>| {
        let parts = keyword(word).ignore_then(key).then(scope.clone());
        closed(
            Construct::Keyword(word),
            parts.map(move |(key, (bindings, body))| let_form(form, key, bindings, body)),
        )
    };
    let application = |op, rands: Nonterminal<'t, Vec<Exp>>| {
        let rands = just(Token::Primitive(op)).ignore_then(rands);
        closed(Construct::Primitive(op), rands.map(move |rands| ExprKind::Prim { op, rands: rands.into() }))
    };
    let arithmetic = |op| application(op, part.clone().repeated().at_least(2).collect().boxed());
    let key_and_name = part.clone().then(builder.node(builder.variable())).map(|(key, name)| vec![key, name]);
    let forms = choice([
        arithmetic(Primitive::Add),
        arithmetic(Primitive::Subtract),
        arithmetic(Primitive::Multiply),
        arithmetic(Primitive::Divide),
        binding_form(Keyword::Let, BinderForm::VarlangLet, empty().to(None).boxed()),
        binding_form(Keyword::Lets, BinderForm::Lets, empty().to(None).boxed()),
        binding_form(Keyword::Lete, BinderForm::Lete, part.clone().map(Some).boxed()),
        application(Primitive::Dec, key_and_name.boxed()),
    ]);
    construct(Construct::BinderForm, just(Token::Open).ignore_then(forms))
}

fn closed<'t>(
    what: Construct,
    inside: impl Parser<'t, &'t [Token], ExprKind, ParserExtra> + 't,
) -> Nonterminal<'t, ExprKind> {
    construct(what, inside.then_ignore(just(Token::Close)))
}
