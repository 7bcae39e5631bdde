//! The `derive` tool: the leftmost derivation, one rewriting a line. Varlang's follows figure 3.2
//! of its chapter, down to single letters and digits.

use crate::markup::{Style, Text, TextBuffer, shortened};
use crate::syntax::grammar::production_of;
use crate::syntax::{
    Annotated, Annotation, Exp, ExprKind, Family, Feature, Language, Lexeme, Primitive, Program, Span, Token,
    words,
};

/// A form of more symbols than this is shown only around the place being rewritten, so that the
/// output is linear in the size of the program.
const LONGEST_WHOLE: usize = 200;
const REACH: usize = 12;
/// A longer name or number is spelt in one step.
const LONGEST_SPELT_OUT: usize = 12;

struct GrammarSymbol<'e> {
    label: String,
    becomes: Expansion<'e>,
    /// Whether it stands against a `(` that follows it, as a primitive does.
    hugs: bool,
}

enum Expansion<'e> {
    /// It is a terminal.
    Nothing,
    These(Vec<GrammarSymbol<'e>>),
    /// What the production of this expression makes of `Expression`.
    Production(&'e Exp),
    /// The same for `Type`.
    Type(&'e Annotation),
}

fn terminal<'e>(label: impl Into<String>) -> GrammarSymbol<'e> {
    GrammarSymbol { label: label.into(), becomes: Expansion::Nothing, hugs: false }
}

fn nonterminal<'e>(
    label: impl Into<String>,
    becomes: impl IntoIterator<Item = GrammarSymbol<'e>>,
) -> GrammarSymbol<'e> {
    GrammarSymbol { becomes: Expansion::These(becomes.into_iter().collect()), ..terminal(label) }
}

fn type_symbol(annotation: &Annotation) -> GrammarSymbol<'_> {
    GrammarSymbol { becomes: Expansion::Type(annotation), ..terminal("Type") }
}

pub fn show(program: &Program, out: &mut TextBuffer) {
    let grammar = Grammar {
        language: program.language,
        words: words(program.source(), program.language),
        text: &program.source().text,
    };
    let start = if grammar.is_varlang() { "program" } else { "Program" };
    let mut done: Vec<GrammarSymbol> = Vec::new();
    // The rest of the sentential form, leftmost symbol last.
    let mut pending = vec![nonterminal(start, [grammar.expression(&program.root)])];
    let mut lead = "  ";
    loop {
        let lead = Text::styled(Style::Dim, std::mem::replace(&mut lead, "⇒ "));
        let form = sentential_form(&done, &pending);
        if out.options.on_screen {
            out.hanging(lead, form)
        } else {
            out.line(lead.append(&form))
        }
        let Some(leftmost) = pending.pop().filter(|_| !out.is_closed()) else { return };
        let mut symbols = match leftmost.becomes {
            Expansion::These(symbols) => symbols,
            Expansion::Production(expr) => grammar.production(expr),
            Expansion::Type(annotation) => grammar.type_production(annotation),
            Expansion::Nothing => vec![],
        };
        if let Some(last) = symbols.last_mut() {
            last.hugs |= leftmost.hugs;
        }
        pending.extend(symbols.into_iter().rev());
        while let Some(terminal) = pending.pop_if(|symbol| matches!(symbol.becomes, Expansion::Nothing)) {
            done.push(terminal);
        }
    }
}

fn sentential_form(done: &[GrammarSymbol], pending: &[GrammarSymbol]) -> Text {
    let reach = if done.len() + pending.len() <= LONGEST_WHOLE { LONGEST_WHOLE } else { REACH };
    let (before, after) = (done.len().min(reach), pending.len().min(reach));
    let mut form = Text::styled(Style::Dim, if before < done.len() { "… " } else { "" });
    let mut previous: Option<&GrammarSymbol> = None;
    for symbol in done[done.len() - before..].iter().chain(pending.iter().rev().take(after)) {
        let label = &*symbol.label;
        let is_glued = previous.is_none_or(|previous| {
            matches!(&*previous.label, "(" | "[")
                || matches!(label, ")" | "]" | "," | ";")
                || (previous.hugs && label == "(")
        });
        form.push(Style::Plain, if is_glued { "" } else { " " });
        form.push(if matches!(symbol.becomes, Expansion::Nothing) { Style::Name } else { Style::Env }, label);
        previous = Some(symbol);
    }
    form.append_styled(Style::Dim, if after < pending.len() { " …" } else { "" })
}

struct Grammar<'p> {
    language: Language,
    words: Vec<Lexeme>,
    text: &'p str,
}

impl<'p> Grammar<'p> {
    fn is_varlang(&self) -> bool {
        self.language.family() == Family::Varlang
    }

    fn expression(&self, expr: &'p Exp) -> GrammarSymbol<'p> {
        GrammarSymbol {
            becomes: Expansion::Production(expr),
            ..terminal(if self.is_varlang() { "exp" } else { "Expression" })
        }
    }

    fn production(&self, expr: &'p Exp) -> Vec<GrammarSymbol<'p>> {
        let symbols = self.right_hand_side(expr);
        if !self.is_varlang() {
            return symbols;
        }
        // Varlang's grammar names each form, and then unfolds its `+` in a step of its own.
        let production = production_of(expr, self.language);
        let pattern = production.pattern_in(self.language);
        let symbols = if pattern.contains("+ ") { vec![nonterminal(pattern, symbols)] } else { symbols };
        vec![nonterminal(production.constructor.to_lowercase(), symbols)]
    }

    /// An expression's own tokens, with a nonterminal in the place of each of its parts.
    fn right_hand_side(&self, expr: &'p Exp) -> Vec<GrammarSymbol<'p>> {
        if let (true, ExprKind::Const(_)) = (self.is_varlang(), &expr.kind) {
            return self.varlang_number(expr);
        }
        let is_dec = matches!(&expr.kind, ExprKind::Prim { op: Primitive::Dec, .. });
        let is_set = matches!(&expr.kind, ExprKind::Set { .. });
        let parts = expr.parts().into_iter().skip(is_set.into()).take(if is_dec { 1 } else { usize::MAX });
        let annotations =
            expr.binders().flat_map(|binder| &binder.decls).filter_map(|decl| decl.annotation.as_deref());
        let mut parts = Vec::from_iter(parts.map(|part| (&part.span, self.expression(part))));
        parts.extend(annotations.map(|annotation| (&annotation.span, self.annotation(annotation))));
        parts.sort_by_key(|(span, _)| span.range.start);
        self.around(parts, &expr.span, matches!(expr.kind, ExprKind::Letrec { .. }))
    }

    fn annotation(&self, annotation: &'p Annotation) -> GrammarSymbol<'p> {
        match (self.language.has(Feature::Inference), &annotation.kind) {
            (true, Annotated::Unknown) => nonterminal("Optional-type", [terminal("?")]),
            (true, _) => nonterminal("Optional-type", [type_symbol(annotation)]),
            (false, _) => type_symbol(annotation),
        }
    }

    fn type_production(&self, annotation: &'p Annotation) -> Vec<GrammarSymbol<'p>> {
        let parts = annotation.parts.iter().map(|part| (&part.span, type_symbol(part)));
        let mut symbols = self.around(parts.collect(), &annotation.span, false);
        // The `*` of a type is no primitive.
        symbols
            .iter_mut()
            .filter(|symbol| symbol.label == "Primitive")
            .for_each(|star| *star = terminal("*"));
        symbols
    }

    /// The tokens of a stretch of the text, with a symbol in the place of each of some parts.
    fn around(
        &self,
        parts: Vec<(&Span, GrammarSymbol<'p>)>,
        whole: &Span,
        names_hug: bool,
    ) -> Vec<GrammarSymbol<'p>> {
        let (mut parts, mut symbols, mut offset) =
            (parts.into_iter().peekable(), Vec::new(), whole.range.start);
        while let Some(word) = self.word_from(offset).filter(|word| word.range.end <= whole.range.end) {
            let part = parts.next_if(|(span, _)| span.range.start == word.range.start);
            offset = part.as_ref().map_or(word.range.end, |(span, _)| span.range.end);
            symbols.push(part.map_or_else(|| self.token(word, names_hug), |(_, symbol)| symbol));
        }
        symbols
    }

    fn word_from(&self, offset: usize) -> Option<&Lexeme> {
        self.words.get(self.words.partition_point(|word| word.range.start < offset))
    }

    fn token(&self, word: &Lexeme, names_hug: bool) -> GrammarSymbol<'p> {
        let text = shortened(word.token.text().unwrap_or(&self.text[word.range.clone()]), 100);
        match word.token {
            Token::Name if self.is_varlang() => spelt_out("Identifier", &text, "Letter", "LetterOrDigit"),
            _ if self.is_varlang() => terminal(format!("'{text}'")),
            Token::Name => GrammarSymbol { hugs: names_hug, ..nonterminal("Identifier", [terminal(text)]) },
            Token::Number => nonterminal("Number", [terminal(text)]),
            Token::Address => nonterminal("#Number", [terminal(text)]),
            Token::Primitive(Primitive::EmptyList) => terminal(text),
            Token::Primitive(op) if op.is_a_form() => {
                GrammarSymbol { hugs: true, ..terminal(&self.text[word.range.clone()]) }
            }
            Token::Primitive(op) if self.language.is_a_primcall(op) => {
                GrammarSymbol { hugs: true, ..nonterminal("Primitive", [terminal(text)]) }
            }
            token => GrammarSymbol { hugs: matches!(token, Token::Primitive(_)), ..terminal(text) },
        }
    }

    fn varlang_number(&self, expr: &Exp) -> Vec<GrammarSymbol<'p>> {
        let mut size = self.word_from(expr.span.range.start);
        let mut symbols = Vec::new();
        if let Some(minus) = size.filter(|word| word.token != Token::Number) {
            symbols.push(terminal("'-'"));
            size = self.word_from(minus.range.end);
        }
        for (index, digits) in size.map_or("", |word| &self.text[word.range.clone()]).split('.').enumerate() {
            if index > 0 {
                symbols.push(terminal("'.'"));
            }
            symbols.push(spelt_out("Number", &shortened(digits, 100), "DIGIT", "DIGIT"));
        }
        symbols
    }
}

/// A word that becomes one symbol for each character, and then the characters.
fn spelt_out<'e>(label: &str, word: &str, first: &str, later: &str) -> GrammarSymbol<'e> {
    if word.chars().count() > LONGEST_SPELT_OUT {
        return nonterminal(label, [terminal(format!("'{word}'"))]);
    }
    let character = |(at, c)| nonterminal(if at == 0 { first } else { later }, [terminal(format!("'{c}'"))]);
    nonterminal(label, word.char_indices().map(character))
}
