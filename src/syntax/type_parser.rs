//! The parser of annotations, and of types that are given as answers.

use std::rc::Rc;

use chumsky::prelude::*;

use super::builder::{Nonterminal, ParserBuilder, construct, keyword, name_at, nested};
use super::{
    Annotated, Annotation, Construct, Dialect, Expected, Feature, Keyword, Language, Name, Primitive, Source,
    Span, Token, words,
};

impl Annotation {
    /// Reads a type that is given as an answer. It may have variables of any names, needs no outer
    /// parentheses, and may have needless ones.
    pub fn of_answer(text: &str) -> Option<Rc<Self>> {
        let text = format!("({}\n)", text.replace("->", " -> ").replace(['\'', '%'], "q"));
        let (source, language) = (Source::new("", text), Language::from(Dialect::Checked).with_extras(true));
        let words = words(&source, language);
        let tokens = Vec::from_iter(words.iter().map(|word| word.token));
        types(ParserBuilder { source: &source, words: &words, language }, true).parse(&tokens).into_output()
    }
}

/// A type, or in `inferred` a `?` in the place of a whole one.
pub(super) fn annotation(builder: ParserBuilder<'_>) -> Nonterminal<'_, Rc<Annotation>> {
    if !builder.language.has(Feature::Inference) {
        return types(builder, false);
    }
    let unknown = builder.token(Token::Question).map(|span| leaf(Annotated::Unknown, span));
    types(builder, false).or(unknown).boxed()
}

fn leaf(kind: Annotated, span: Span) -> Rc<Annotation> {
    Rc::new(Annotation { kind, parts: vec![], span })
}

fn types(builder: ParserBuilder<'_>, is_answer: bool) -> Nonterminal<'_, Rc<Annotation>> {
    let compound = move |kind, parts, tokens| Rc::new(Annotation { kind, parts, span: builder.span(tokens) });
    let word = |word, kind: Annotated| {
        builder.token(Token::Keyword(word)).map(move |span| leaf(kind.clone(), span)).boxed()
    };
    nested(Expected::Type, |part: Nonterminal<Rc<Annotation>>| {
        let params = part.clone().separated_by(just(Token::Primitive(Primitive::Multiply)));
        let params = if builder.language.has(Feature::Nary) { params } else { params.exactly(1) };
        let result = just(Token::To).ignore_then(part.clone());
        let result = if is_answer { result.or_not().boxed() } else { result.map(Some).boxed() };
        let procedure = params
            .collect::<Vec<_>>()
            .then(result)
            .delimited_by(just(Token::Open), just(Token::Close))
            .filter(|(params, result)| result.is_some() || params.len() == 1)
            .map_with(move |(mut parts, result), extra| match result {
                Some(result) => compound(Annotated::Proc, [parts, vec![result]].concat(), extra.span()),
                None => parts.remove(0),
            });
        let list = keyword(Keyword::ListOf)
            .ignore_then(part)
            .map_with(move |element, extra| compound(Annotated::List, vec![element], extra.span()));
        let mut forms = vec![
            word(Keyword::Int, Annotated::Int),
            word(Keyword::Bool, Annotated::Bool),
            construct(Construct::Type, procedure),
            list.boxed(),
        ];
        if is_answer {
            forms.push(
                builder
                    .token(Token::Name)
                    .filter_map(|span| Some(leaf(named(name_at(&span))?, span)))
                    .boxed(),
            );
        }
        choice(forms).boxed()
    })
}

/// Nobody means a variable by another language's word for a type.
fn named(name: Name) -> Option<Annotated> {
    Some(match &*name.to_lowercase() {
        "int" | "integer" | "num" | "number" => Annotated::Int,
        "bool" | "boolean" => Annotated::Bool,
        "float" | "double" | "real" | "nat" | "char" | "string" | "str" | "void" | "unit" | "list" => {
            return None;
        }
        _ => Annotated::Variable(name.to_string()),
    })
}
