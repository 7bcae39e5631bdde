//! Copying a program's text, with each construct that the target lacks written anew.

use std::collections::{HashMap, HashSet};

use super::sugar::{Sugar, expansion};
use crate::scope::analyse;
use crate::stack::deeper;
use crate::syntax::{
    BinderForm, Exp, Expr, ExprKind, Feature, Keyword, Language, Lexeme, Name, Primitive, Program, Token,
    lex, words,
};

pub struct Desugared {
    pub text: String,
    /// Each kind that the program had, in the order in which they were met.
    pub sugar: Vec<Sugar>,
}

/// A program in the words of a smaller language, unless it has something that cannot be said there.
pub fn desugar(program: &Program, target: Language) -> Option<Desugared> {
    let mut writer = Desugarer::new(program, target);
    writer.write(&program.root)?;
    writer.copy_to(writer.source.len());
    let tokens = |language| Vec::from_iter(lex(&writer.text, language).into_iter().map(|word| word.token));
    let has_no_foreign_word = tokens(target) == tokens(program.language);
    has_no_foreign_word.then_some(Desugared { text: writer.text, sugar: writer.sugar })
}

/// Where a variable stands, and where the program declares it, if it does.
pub(super) struct Use {
    pub at: usize,
    pub declared_at: Option<usize>,
}

pub(super) struct Desugarer<'p> {
    pub target: Language,
    pub source: &'p str,
    words: Vec<Lexeme>,
    /// It has every name of the program, used or not.
    uses: HashMap<Name, Vec<Use>>,
    made_names: HashSet<String>,
    has_a_procedure_of_nothing: bool,
    pub text: String,
    /// The source up to here has been copied or replaced.
    pub done: usize,
    sugar: Vec<Sugar>,
}

impl<'p> Desugarer<'p> {
    fn new(program: &'p Program, target: Language) -> Self {
        let (analysis, mut uses) = (analyse(&program.root), HashMap::<Name, Vec<Use>>::new());
        for binding in &analysis.bindings {
            let declared_at = Some(binding.span.range.start);
            let own = binding.uses.iter().map(|span| Use { at: span.range.start, declared_at });
            if let Some(name) = &binding.name {
                uses.entry(name.clone()).or_default().extend(own);
            }
        }
        for (var, name) in analysis.free.iter().filter_map(|var| Some((var, var.name()?))) {
            uses.entry(name.clone()).or_default().push(Use { at: var.span.range.start, declared_at: None });
        }
        let constructs = Expr::descendants(&program.root).filter(|expr| !expr.is_placeholder());
        let has_a_procedure_of_nothing = constructs
            .flat_map(|expr| expr.binders())
            .any(|binder| binder.form == BinderForm::Params && binder.decls.is_empty());
        Self {
            target,
            source: &program.source().text,
            words: words(program.source(), program.language),
            uses,
            made_names: HashSet::new(),
            has_a_procedure_of_nothing,
            text: String::new(),
            done: 0,
            sugar: vec![],
        }
    }

    pub fn uses_of(&self, name: &Name) -> &[Use] {
        self.uses.get(name).map_or(&[], |uses| uses)
    }

    /// The stem, or else the stem and a number, such that the program has no such name.
    pub fn unused_name(&self, stem: &str) -> String {
        let is_free =
            |name: &String| !self.uses.contains_key(&Name::from(&**name)) && !self.made_names.contains(name);
        // The number 1 would make a keyword of `add` or `sub`.
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        [stem.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
    }

    /// An unused name that no later one will hide.
    pub fn reserve_name(&mut self, stem: &str) -> String {
        let name = self.unused_name(stem);
        self.made_names.insert(name.clone());
        name
    }

    pub fn note(&mut self, sugar: Sugar) {
        if self.sugar.len() < 20 && !self.sugar.contains(&sugar) {
            self.sugar.push(sugar);
        }
    }

    pub fn copy_to(&mut self, place: usize) {
        self.text += &self.source[self.done..place.max(self.done)];
        self.done = place.max(self.done);
    }

    /// The first token that has not been copied.
    pub fn next_word(&self) -> Option<&Lexeme> {
        self.words.get(self.words.partition_point(|word| word.range.start < self.done))
    }

    /// Copies the white space and the comments before the next token.
    pub fn copy_to_next_word(&mut self) -> Option<()> {
        self.copy_to(self.next_word()?.range.start);
        Some(())
    }

    /// Copies up to the next token of a kind, and writes a text in its place. An empty text takes the
    /// spaces after the token along.
    pub fn replace(&mut self, token: Token, text: &str) -> Option<()> {
        let first = self.words.partition_point(|word| word.range.start < self.done);
        let range = self.words[first..].iter().find(|word| word.token == token)?.range.clone();
        self.copy_to(range.start);
        self.text += text;
        self.done = range.end;
        if text.is_empty() || text.ends_with(['(', ' ']) {
            self.done = self.source.len() - self.source[self.done..].trim_start_matches(' ').len();
        }
        Some(())
    }

    pub fn write(&mut self, expr: &Exp) -> Option<()> {
        if expr.is_placeholder() {
            return Some(());
        }
        self.copy_to(expr.span.range.start);
        let (is_narrow, lacks) =
            (!self.target.has(Feature::Nary), |keyword| !self.target.has_keyword(keyword));
        let (lacks_cond, lacks_let_star) = (lacks(Keyword::Cond), lacks(Keyword::LetStar));
        deeper(|| match &expr.kind {
            ExprKind::Prim { op, rands } if !self.target.has_primitive(*op) && expansion(*op).is_some() => {
                self.primitive(*op, rands)
            }
            ExprKind::Cond { clauses } if lacks_cond => self.cond(clauses),
            ExprKind::Call { rator, rands } if is_narrow && rands.len() != 1 => self.call(rator, rands),
            ExprKind::Proc(lambda) if is_narrow => self.procedure(lambda),
            ExprKind::Let { binder, rands, body } if is_narrow && binder.form == BinderForm::Let => {
                self.let_exp(binder, rands, body)
            }
            ExprKind::LetStar { bindings, body } if lacks_let_star => self.let_star(bindings, body),
            ExprKind::Letrec { group, body } if is_narrow => self.letrec(group, body),
            _ => expr.parts().into_iter().try_for_each(|part| self.write(part)),
        })?;
        self.copy_to(expr.span.range.end);
        Some(())
    }

    fn primitive(&mut self, op: Primitive, rands: &[Exp]) -> Option<()> {
        (op.arity() == Some(rands.len())).then_some(())?;
        self.note(Sugar::Primitive(op));
        self.replace(Token::Primitive(op), "")?;
        let mut pieces = expansion(op)?.split('$');
        for (index, rand) in rands.iter().enumerate() {
            self.replace(if index == 0 { Token::Open } else { Token::Comma }, pieces.next()?)?;
            self.write(rand)?;
        }
        self.replace(Token::Close, pieces.next()?)
    }

    /// Only a `cond` whose last test always holds can be said with `if`, which always has a value.
    fn cond(&mut self, clauses: &[(Exp, Exp)]) -> Option<()> {
        let ((last_test, otherwise), earlier) = clauses.split_last()?;
        (last_test.span.text() == "zero?(0)").then_some(())?;
        self.note(Sugar::Cond);
        self.replace(Token::Keyword(Keyword::Cond), "")?;
        for (test, then) in earlier {
            self.text += "if ";
            self.write(test)?;
            self.keyword_for(Token::Arrow, "then")?;
            self.write(then)?;
            self.copy_to_next_word()?;
            self.text += if self.text.ends_with(char::is_whitespace) { "else " } else { " else " };
        }
        self.copy_to(last_test.span.range.start);
        self.done = self.source.len() - self.source[last_test.span.range.end..].trim_start_matches(' ').len();
        self.replace(Token::Arrow, "")?;
        self.write(otherwise)?;
        self.keyword_for(Token::Keyword(Keyword::End), "")?;
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text += if self.source[self.done..].starts_with(char::is_alphanumeric) { " " } else { "" };
        Some(())
    }

    /// Writes a word in the place of the next token, with a space on each side.
    fn keyword_for(&mut self, token: Token, word: &str) -> Option<()> {
        self.copy_to_next_word()?;
        let space = if self.text.ends_with(char::is_whitespace) { "" } else { " " };
        self.replace(token, &format!("{space}{word} "))
    }

    fn call(&mut self, rator: &Exp, rands: &[Exp]) -> Option<()> {
        // With no such procedure, `(f)` is likelier a group than a call.
        (!rands.is_empty() || self.has_a_procedure_of_nothing).then_some(())?;
        self.note(if rands.is_empty() { Sugar::NoParameter } else { Sugar::SeveralParameters });
        self.text += &"(".repeat(rands.len().saturating_sub(1));
        self.write(rator)?;
        self.text += if rands.is_empty() { " 0" } else { "" };
        for (index, rand) in rands.iter().enumerate() {
            self.text += if index == 0 { "" } else { ")" };
            self.write(rand)?;
        }
        Some(())
    }
}
