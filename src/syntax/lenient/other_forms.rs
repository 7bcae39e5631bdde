//! The whole program, `if`, `cond` and procedures, however they are written.

use super::draft::{Doubt, Draft, Proposal, Read};
use super::expressions::Company::{self, Alone, InSequence};
use super::habit::Habit;
use crate::markup::nearest;
use crate::stack::deeper;
use crate::syntax::{Keyword, Token};

const ARROWS: [&str; 4] = ["->", "=>", "→", "↦"];

impl Draft<'_> {
    /// The whole text, as a program or a definition.
    pub fn propose(&mut self) -> Option<Proposal> {
        self.program()?;
        while self.drop_any(&[")", "end", ".", ";"]) {}
        self.token(0).is_none().then(|| self.proposal())
    }

    /// The rest of the construct that a keyword starts.
    pub(super) fn keyword_form(&mut self, keyword: Keyword, start: usize, company: Company) -> Read {
        match keyword {
            Keyword::Let | Keyword::LetStar | Keyword::Letrec => {
                return self.let_form(keyword, start, company);
            }
            Keyword::Proc => return self.procedure(start, company, false),
            Keyword::If => self.if_form(start, company)?,
            Keyword::Cond => self.clauses(start)?,
            Keyword::Begin => self.parts_of_begin(start)?,
            Keyword::Set | Keyword::SetLeft | Keyword::SetRight => {
                self.assignment(keyword, start, company)?
            }
            Keyword::Unpack => {
                while self.token(0) == Some(Token::Name) {
                    self.take();
                }
                self.equals()?;
                self.value_in_body(start, company)?;
            }
            Keyword::NamelessLet | Keyword::NamelessLetrec => self.value_in_body(start, company)?,
            Keyword::NamelessProc | Keyword::Lexref | Keyword::NamelessVar => {
                self.expression(company)?;
            }
            Keyword::Then | Keyword::Else | Keyword::In | Keyword::End | Keyword::Lets | Keyword::Lete => {
                return None;
            }
        }
        Some(self.since(start))
    }

    fn value_in_body(&mut self, start: usize, company: Company) -> Read<()> {
        self.expression(Alone)?;
        self.keyword("in", start);
        self.expression(company).map(drop)
    }

    /// Reads a keyword that must come next. It may be misspelt, or missing.
    pub(super) fn keyword(&mut self, wanted: &'static str, start: usize) {
        let word = self.word(0);
        let is_misspelt = self.token(0) == Some(Token::Name)
            && self.token(1).is_some()
            && nearest(word, [wanted]).is_some();
        if is_misspelt && let Some(range) = self.take() {
            let habit = if word.eq_ignore_ascii_case(wanted) { Habit::Capitals } else { Habit::Misspelt };
            self.rewrite(range, wanted.into(), habit);
        } else if self.respell(wanted, &[":", ","]).is_none() {
            self.supply(&format!(" {wanted}"), start);
        }
        self.drop_any(&[":"]);
    }

    fn if_form(&mut self, start: usize, company: Company) -> Read<()> {
        let has_keywords = self.is_coming("then", 0);
        let inner = if has_keywords { Alone } else { InSequence };
        self.expression(inner)?;
        self.keyword("then", start);
        self.expression(inner)?;
        if let Some(range) = self.take_any(&["elif", "elsif", "elseif"]) {
            self.rewrite(range, "else if".into(), Habit::ForeignSign);
            return deeper(|| self.if_form(start, company));
        }
        self.keyword("else", start);
        self.expression(company)?;
        self.drop_any(&["fi", "endif"]);
        Some(())
    }

    fn clauses(&mut self, start: usize) -> Read<()> {
        while self.word(0) == "else" || !(self.is_at_close() || self.word(0) == "end") {
            self.test()?;
            self.respell("==>", &ARROWS)?;
            self.expression(InSequence)?;
            self.drop_any(&[","]);
        }
        if self.take_any(&["end"]).is_none() {
            self.supply(" end", start);
        }
        Some(())
    }

    fn parts_of_begin(&mut self, start: usize) -> Read<()> {
        let is_over =
            |draft: &Self, ahead| matches!(draft.word(ahead), "end" | "" | ")" | "in" | "then" | "else");
        loop {
            self.expression(Alone)?;
            while matches!(self.word(0), ";" | ",") && (is_over(self, 1) || self.word(1) == ";") {
                let sign = self.take()?;
                self.rewrite(sign, String::new(), Habit::Separator);
            }
            if is_over(self, 0) {
                break;
            }
            if self.respell(";", &[","]).is_none() {
                self.supply(";", start);
            }
        }
        if self.take_any(&["end"]).is_none() {
            self.supply(" end", start);
        }
        Some(())
    }

    fn assignment(&mut self, keyword: Keyword, start: usize, company: Company) -> Read<()> {
        if self.is_glued(0) {
            self.drop_any(&["!"]);
        }
        if keyword == Keyword::Set {
            self.declared_name()?;
        } else {
            self.application(InSequence)?;
        }
        if self.respell("=", &[":=", "<-", "←", "=="]).is_none() {
            self.supply(" =", start);
        }
        self.expression(company).map(drop)
    }

    /// `x := e`, and `x = e` where no test is meant.
    pub(super) fn bare_assignment(&mut self, company: Company) -> Read {
        let (start, is_a_part) = (self.here(), matches!(self.previous_word(), "begin" | ";"));
        let name = self.declared_name()?;
        self.take_any(if is_a_part { &[":=", "<-", "←", "="] } else { &[":=", "<-", "←"] })?;
        self.rewrite(self.since(start), format!("set {name} ="), Habit::Assignment);
        self.expression(company).map(|_| self.since(start))
    }

    fn test(&mut self) -> Read {
        match self.take_any(&["else"]) {
            Some(range) => Some(self.rewrite(range, "zero?(0)".into(), Habit::ForeignSign)),
            None => self.expression(InSequence),
        }
    }

    /// The forms that Lisp and Varlang put in parentheses, after the opening one.
    pub(super) fn lisp_form(&mut self, start: usize) -> Read {
        if self.token(0) != Some(Token::Keyword(Keyword::Cond)) {
            return self.lisp_let(start);
        }
        self.take();
        let mut text = String::from("cond");
        while self.open().is_some() {
            let (test, then) = (self.test()?, self.expression(InSequence)?);
            text += &format!(" {} ==> {}", self.text(&test), self.text(&then));
            self.close(start)?;
        }
        self.close(start)?;
        Some(self.rewrite(self.since(start), text + " end", Habit::ForeignForm))
    }

    /// `lambda (n) e`, `λn.e`, `fun n -> e`, `(a, b) => e` and the like.
    pub(super) fn foreign_procedure(&mut self, company: Company) -> Read {
        let start = self.here();
        if self.word(0).starts_with('λ') && self.word(0) != "λ" && !self.guess(Doubt::PlainName) {
            self.split('λ'.len_utf8());
        }
        let is_word = self.sees(&["lambda", "λ", "fn", "fun", "function", "procedure", "\\"]).is_some();
        if is_word && !self.guess(Doubt::PlainName) {
            self.take();
            return self.procedure(start, company, true);
        }
        // In a `cond`, an arrow follows a test.
        let has_arrow = if self.opens(0) { self.is_coming("=", 0) } else { self.word(1) == "=" };
        let params = (has_arrow && self.is_outside_cond()).then(|| self.parameter_names())??;
        self.take_any(&["=>"])?;
        self.rewrite(self.since(start), format!("proc ({params})"), Habit::Lambda);
        self.expression(company).map(|_| self.since(start))
    }

    fn is_outside_cond(&self) -> bool {
        !self.is_coming("end", 0) && self.previous_word() != "cond"
    }

    fn procedure(&mut self, start: usize, company: Company, is_foreign: bool) -> Read {
        let had_parentheses = self.opens(0);
        let params = if had_parentheses { self.parameters()? } else { self.parameter_names()? };
        let has_arrow = self.take_any(&ARROWS).or_else(|| self.take_any(&[".", ":", "="])).is_some();
        if is_foreign || has_arrow || !had_parentheses {
            let space = if self.is_glued(0) { " " } else { "" };
            self.rewrite(self.since(start), format!("proc ({params}){space}"), Habit::Lambda);
        }
        self.expression(company).map(|_| self.since(start))
    }

    /// Parameters, which are edited into parentheses with commas. It gives what stands inside those.
    pub(super) fn parameters(&mut self) -> Read<String> {
        let (start, is_bare) = (self.here(), !self.opens(0));
        let names = self.parameter_names()?;
        let typed = self.text(&self.since(start));
        if is_bare || typed.matches(',').count() != names.matches(',').count() {
            self.rewrite(self.since(start), format!("({names})"), Habit::Parameters);
        }
        Some(names)
    }

    /// Names in parentheses, or without them as far as a sign. With neither, there is one.
    fn parameter_names(&mut self) -> Read<String> {
        let (start, has_parentheses) = (self.here(), self.open().is_some());
        let length =
            (0..).take_while(|&ahead| matches!(self.token(ahead), Some(Token::Name | Token::Comma))).count();
        let is_closed = has_parentheses
            || matches!(self.word(length), "." | ":" | "=" | "→" | "↦" | ">")
            || self.word(length + 1) == ">";
        let mut names = Vec::new();
        for _ in 0..if is_closed { length } else { length.min(1) } {
            // In `n->e`, the hyphen would be part of the name.
            if self.word(0).ends_with('-') && self.word(1) == ">" {
                self.split(self.word(0).len() - 1);
            }
            names.extend((self.word(0) != ",").then(|| self.word(0)));
            self.take();
        }
        if has_parentheses {
            self.close(start)?;
        }
        (has_parentheses || !names.is_empty() || self.word(0) == ":").then(|| names.join(", "))
    }
}
