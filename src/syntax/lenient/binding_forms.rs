//! `let`, `letrec` and definitions, however they are written.

use std::ops::Range;

use super::draft::{Draft, Meant, Read};
use super::expressions::Company::{self, Alone, InSequence};
use super::habit::Habit;
use crate::stack::deeper;
use crate::syntax::{Feature, Keyword, Token};

/// One binding, with its parts mended.
struct Binding {
    range: Range<usize>,
    name: String,
    /// For a procedure, whether they follow the name or a `proc`. Then `value` is its body.
    params: Option<String>,
    has_params_after_name: bool,
    value: String,
}

impl Binding {
    fn new(range: Range<usize>, name: &str, params: Option<String>, value: String) -> Self {
        let has_params_after_name = params.is_some();
        let as_procedure = || value.strip_prefix("proc")?.trim_start().strip_prefix('(')?.split_once(')');
        let (params, value) = match (params, as_procedure()) {
            (None, Some((params, body))) => (Some(params.into()), body.trim_start_matches(' ').into()),
            (params, _) => (params, value),
        };
        Self { range, name: name.into(), params, has_params_after_name, value }
    }

    /// All that comes before the value.
    fn start(&self, has_params_after_name: bool) -> String {
        match &self.params {
            Some(params) if has_params_after_name => format!("{}({params}) =", self.name),
            Some(params) => format!("{} = proc ({params})", self.name),
            None => format!("{} =", self.name),
        }
    }

    fn head(&self, keyword: Keyword, has_params_after_name: bool) -> String {
        format!("{} {} …", keyword.text(), self.start(has_params_after_name))
    }

    fn under(&self, keyword: Keyword) -> String {
        format!("{} {}", self.start(keyword == Keyword::Letrec), self.value)
    }
}

impl Draft<'_> {
    /// An expression, after any definitions such as `y = 5` or `(define y 5)`.
    pub(super) fn program(&mut self) -> Read {
        let start = self.here();
        let Some(binding) = self.attempt(Self::definition) else { return self.expression(Alone) };
        let bindings = [binding];
        let keyword = self.keyword_for_bindings(Keyword::Let, &bindings).0;
        let head = format!("{} {}", keyword.text(), bindings[0].under(keyword));
        if self.is_bare_definition(start) {
            return Some(self.rewrite(self.since(start), head, Habit::Definition));
        }
        if self.is_varlang() {
            let body = deeper(|| self.program())?;
            return Some(self.rewrite(
                self.since(start),
                self.let_text(keyword, "", &bindings, &body),
                Habit::Definition,
            ));
        }
        self.take_any(&["in"]);
        self.rewrite(self.since(start), head + " in", Habit::Definition);
        deeper(|| self.program()).map(|_| self.since(start))
    }

    fn definition(&mut self) -> Read<Binding> {
        let start = self.here();
        if !(self.opens(0) && self.word(1) == "define") {
            let has_keyword = self.token(1) == Some(Token::Name)
                && self.take_any(&["def", "var", "val", "const", "function", "fun", "letproc"]).is_some();
            let is_comparison = self.word(1) == "=" && matches!(self.word(2), "=" | ">");
            return (!is_comparison && (has_keyword || self.token(1) != Some(Token::Name)))
                .then(|| self.binding(false))?;
        }
        self.take_any(&["("])?;
        self.take();
        let has_params = self.take_any(&["("]).is_some();
        let name = self.declared_name()?;
        let params =
            has_params.then(|| Vec::from_iter(std::iter::from_fn(|| self.declared_name())).join(", "));
        if has_params {
            self.close(start)?;
        }
        let value = self.expression(InSequence)?;
        self.close(start)?;
        Some(Binding::new(self.since(start), name, params, self.text(&value)))
    }

    /// Notes that the whole text is bindings with no body, if it is.
    fn is_bare_definition(&mut self, start: usize) -> bool {
        self.is_definition = self.token(0).is_none() && self.is_first(start);
        self.is_definition
    }

    pub(super) fn equals(&mut self) -> Read<()> {
        self.respell("=", &[":=", "==", "<-", "←"])
    }

    /// Where there must be a binding, its `=` may be missing.
    fn binding(&mut self, is_needed: bool) -> Read<Binding> {
        let (start, name) = (self.here(), self.declared_name()?);
        let params =
            if self.opens(0) || self.token(0) == Some(Token::Name) { Some(self.parameters()?) } else { None };
        match (&params, self.sees(&[":=", ":", "{"])) {
            (Some(_), Some(":")) => self.respell("=", &[":"])?,
            (Some(_), Some("{")) => self.supply(" =", start),
            _ if self.equals().is_some() => {}
            _ if is_needed && !self.is_at_close() => self.supply(" =", start),
            _ => return None,
        }
        let value = self.expression(Alone)?;
        Some(Binding::new(self.since(start), name, params, self.text(&value)))
    }

    /// The keyword that some bindings need, and the habit that it was if they were written with another.
    fn keyword_for_bindings(&self, written: Keyword, bindings: &[Binding]) -> (Keyword, Habit) {
        let is_used_as = |meant: Meant| {
            let is_used = |name: &str| bindings.iter().any(|binding| binding.value.contains(name));
            bindings.iter().any(|binding| self.meant(&binding.name) == Some(&meant) && is_used(&binding.name))
        };
        match (written, bindings.iter().all(|binding| binding.params.is_some())) {
            (Keyword::Letrec, false) => (Keyword::Let, Habit::LetrecWithoutParameters),
            (Keyword::Letrec, true) => (written, Habit::LetrecWithoutParameters),
            (_, true) if is_used_as(Meant::Itself) => (Keyword::Letrec, Habit::OwnName),
            _ if bindings.len() > 1 && is_used_as(Meant::Sibling) => (Keyword::LetStar, Habit::SiblingName),
            _ => (written, Habit::LetWithParameters),
        }
    }

    /// A whole binding form in the dialect's own syntax. Without `let*`, it nests one `let` in another.
    fn let_text(&self, keyword: Keyword, key: &str, bindings: &[Binding], body: &Range<usize>) -> String {
        let whole = |keyword: Keyword, bindings: &[Binding], body: String| {
            let written = |binding: &Binding| match self.is_varlang() {
                true => format!("({} {})", binding.name, binding.value),
                false => binding.under(keyword),
            };
            let (keyword, bindings) =
                (keyword.text(), Vec::from_iter(bindings.iter().map(written)).join(" "));
            if self.is_varlang() {
                format!("({keyword} {key}({bindings}) {body})")
            } else {
                format!("{keyword} {bindings} in {body}")
            }
        };
        if keyword == Keyword::LetStar && !self.language.has(Feature::Exercises) {
            return bindings
                .chunks(1)
                .rev()
                .fold(self.text(body), |body, one| whole(Keyword::Let, one, body));
        }
        whole(keyword, bindings, self.text(body))
    }

    /// The rest of a `let`, `let*` or `letrec` with an `in`.
    pub(super) fn let_form(&mut self, mut written: Keyword, start: usize, company: Company) -> Read {
        if self.word(0) == "rec" && self.token(1) == Some(Token::Name) {
            self.take();
            written = Keyword::Letrec;
            self.rewrite(self.since(start), "letrec".into(), Habit::ForeignSign);
        }
        let keyword_range = self.since(start);
        let mut bindings = Vec::new();
        while let Some(binding) = self.attempt(|draft| {
            if !bindings.is_empty() {
                draft.drop_any(&[",", "and"]);
            }
            draft.binding(bindings.is_empty())
        }) {
            bindings.push(binding);
        }
        let (keyword, habit) = self.keyword_for_bindings(written, &bindings);
        let is_rewritten_whole =
            self.is_varlang() || (keyword == Keyword::LetStar && !self.language.has(Feature::Exercises));
        for (index, binding) in bindings.iter().enumerate().filter(|_| !is_rewritten_whole) {
            let is_recursive = keyword == Keyword::Letrec;
            let example =
                (binding.head(written, binding.has_params_after_name), binding.head(keyword, is_recursive));
            if index == 0 && keyword != written {
                self.rewrite_as(keyword_range.clone(), keyword.text().into(), habit, example.clone());
            }
            if binding.has_params_after_name != is_recursive {
                self.rewrite_as(binding.range.clone(), binding.under(keyword), habit, example);
            }
        }
        if !self.is_bare_definition(start) {
            self.keyword("in", start);
            let body = self.expression(company)?;
            if is_rewritten_whole {
                let habit = if keyword == written { Habit::ForeignForm } else { habit };
                self.rewrite(self.since(start), self.let_text(keyword, "", &bindings, &body), habit);
            }
        }
        Some(self.since(start))
    }

    /// `(let ((a 1) (b 2)) body)`, after the first parenthesis.
    pub(super) fn lisp_let(&mut self, start: usize) -> Read {
        let mut written = match (self.token(0)?, self.word(0)) {
            (Token::Keyword(keyword @ (Keyword::Let | Keyword::LetStar | Keyword::Letrec)), _) => keyword,
            (_, "lets") if self.is_varlang() => Keyword::Lets,
            (_, "lete") if self.is_varlang() => Keyword::Lete,
            (Token::Name, word) if word.eq_ignore_ascii_case("let") => Keyword::Let,
            _ => return None,
        };
        let mut is_plain = self.word(0) == written.text();
        self.take();
        if self.is_glued(0) && self.take_any(&["*"]).is_some() {
            (written, is_plain) = (Keyword::LetStar, false);
        }
        let key = if written == Keyword::Lete {
            self.expression(InSequence).map(|key| self.text(&key) + " ")?
        } else {
            String::new()
        };
        let bindings = self.lisp_bindings(&mut is_plain)?;
        is_plain &= self.take_any(&["in"]).is_none();
        let body = self.expression(InSequence)?;
        self.close(start)?;
        let (keyword, habit) = self.keyword_for_bindings(written, &bindings);
        let habit = match self.is_varlang() {
            false => Habit::ForeignForm,
            true if keyword != written => habit,
            true if is_plain => return Some(self.since(start)),
            true => Habit::BindingList,
        };
        Some(self.rewrite(self.since(start), self.let_text(keyword, &key, &bindings, &body), habit))
    }

    /// `((a 1) (b 2))`. It is not plain if it lacks some of those parentheses, or has more signs.
    fn lisp_bindings(&mut self, is_plain: &mut bool) -> Read<Vec<Binding>> {
        let start = self.here();
        self.open()?;
        let (mut bindings, lacks_parentheses) = (Vec::new(), !self.opens(0));
        while !self.is_at_close() {
            let (start, is_enclosed) = (self.here(), self.open().is_some());
            let name = self.declared_name()?;
            let has_sign = self.take_any(&["=", ":=", ","]).is_some();
            let value = self.expression(InSequence)?;
            if is_enclosed {
                self.close(start)?;
            }
            *is_plain &= self.take_any(&[","]).is_none() && is_enclosed && !has_sign;
            bindings.push(Binding::new(self.since(start), name, None, self.text(&value)));
        }
        self.close(start)?;
        // In `(let (a 1) (b 2) body)`, the list has no parentheses.
        let is_binding = self.opens(0)
            && self.token(1) == Some(Token::Name)
            && !matches!(self.word(2), "+" | "-" | "*" | "/" | ")");
        if lacks_parentheses && is_binding && self.is_varlang() {
            bindings
                .extend(self.attempt(|draft| deeper(|| draft.lisp_bindings(is_plain))).unwrap_or_default());
        }
        Some(bindings)
    }
}
