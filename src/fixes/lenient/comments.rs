//! Telling a comment from code. `;`, `//` and `%` start a comment in one language and are part of the
//! program in another, so what follows one has to decide.

use std::collections::HashSet;
use std::ops::Range;

use super::spellings::is_foreign_word;
use crate::report::quoted;
use crate::syntax::{Family, Feature, Language, Name};

/// A sign comes before any shorter one that it starts with.
const SIGNS: [&str; 5] = [";;", ";", "//", "%", "# "];

/// A longer text than this is never mended, and would be slow to judge.
const LONGEST: usize = 200_000;

/// A sign that starts a comment in some language, with the rest of its line.
pub struct CommentCandidate {
    pub sign: &'static str,
    pub range: Range<usize>,
    pub meaning: CommentVerdict,
    /// Whether the dialect takes it for a comment.
    pub is_skipped: bool,
}

impl CommentCandidate {
    pub fn describe(&self, text: &str) -> String {
        format!(
            "`{}` starts a comment here, so {} was not read.",
            self.sign,
            quoted(&text[self.range.clone()])
        )
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum CommentVerdict {
    Comment,
    Code,
    /// `x % 2` may be a remainder, or a note of the value that is expected.
    Unclear,
}

/// The remarks of a text, in order. `outer` are the names that the program starts with.
pub fn remarks(text: &str, language: Language, outer: &[Name]) -> Vec<CommentCandidate> {
    if text.len() > LONGEST {
        return vec![];
    }
    // `try`, `wait` and the like are common in prose, so they count only in their own dialects.
    let languages = Language::all().filter(|other| !other.has(Feature::Control)).chain([language]);
    let reserved = languages.flat_map(Language::reserved).map(|(word, _)| word);
    let mut judge =
        CommentClassifier { keywords: reserved.collect(), names: outer.iter().map(|name| &**name).collect() };
    let (mut remarks, mut line_start) = (Vec::new(), 0);
    for line in text.split(['\n', '\r']) {
        let mut done = 0;
        for (at, _) in line.match_indices([';', '/', '%', '#']) {
            let Some(sign) = SIGNS.into_iter().find(|sign| at >= done && line[at..].starts_with(sign)) else {
                continue;
            };
            let rest = &line[at + sign.len()..];
            if sign == "%" && pieces(rest).next().is_some_and(|word| judge.is_nameless_keyword(word, rest)) {
                continue;
            }
            judge.names.extend(pieces(&line[done..at]));
            let meaning = judge.meaning(sign, &line[..at], rest, language);
            let is_skipped = match (sign, language.family()) {
                (";" | ";;", Family::Eopl) => !language.has(Feature::State),
                (_, family) => sign == own_sign(family),
            };
            remarks.push(CommentCandidate {
                sign,
                range: line_start + at..line_start + line.len(),
                meaning,
                is_skipped,
            });
            done = if meaning == CommentVerdict::Code { at + sign.len() } else { line.len() };
        }
        judge.names.extend(pieces(&line[done..]));
        line_start += line.len() + 1;
    }
    remarks
}

/// What starts a comment in every dialect of a family.
pub fn own_sign(family: Family) -> &'static str {
    if family == Family::Varlang { "//" } else { "%" }
}

/// The words and numbers of a text, and each of its other characters but spaces.
pub fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let word = text.find(|c: char| !c.is_alphanumeric() && !"_?".contains(c)).unwrap_or(text.len());
        let piece;
        (piece, text) = text.split_at(word.max(text.chars().next()?.len_utf8()));
        Some(piece)
    })
}

struct CommentClassifier<'j> {
    /// Those of this dialect, and of most others.
    keywords: HashSet<&'static str>,
    /// The words of the code so far.
    names: HashSet<&'j str>,
}

impl CommentClassifier<'_> {
    /// Whether the word after a `%` makes a keyword with it, as in `%let`.
    fn is_nameless_keyword(&self, word: &str, rest: &str) -> bool {
        rest.starts_with("nameless-var")
            || (rest.starts_with(word) && self.keywords.contains(&*format!("%{word}")))
    }

    fn is_keyword(&self, word: &str) -> bool {
        self.keywords.contains(word) || is_foreign_word(word)
    }

    /// Whether it is a name or a number.
    fn is_operand(&self, word: &str) -> bool {
        word.starts_with(char::is_alphanumeric) && !self.is_keyword(word)
    }

    /// Whether some words have one that the code has not had, and that they do not declare or call.
    /// A single letter is likelier a name than prose.
    fn has_new_word(&self, words: &[&str]) -> bool {
        words.iter().enumerate().any(|(at, word)| {
            word.starts_with(char::is_alphabetic)
                && word.len() > 1
                && !(self.is_keyword(word) || self.names.contains(word) || words[..at].contains(word))
                && !matches!(words[at + 1..], ["(" | ")" | "," | "=", ..])
        })
    }

    /// Whether what follows a `;` is prose. It starts with plain words that have nothing between them,
    /// and does not go on as statements do. `incr x` starts so too, so where `;` parts statements, a
    /// sentence must also start with an article or be mostly of new words.
    fn is_sentence(&self, words: &[&str], is_separator: bool) -> bool {
        let plain = words.iter().take_while(|word| word.starts_with(char::is_alphanumeric)).count();
        let has_article = ["a", "an", "the", "this"].iter().any(|word| words[0].eq_ignore_ascii_case(word));
        let ends_a_part =
            matches!(words[1], "end" | "in" | "then" | "else") && (is_separator || !has_article);
        let goes_on = words.contains(&";") || words.windows(2).any(|pair| pair == [":", "="]);
        let operands = || words.iter().filter(|word| self.is_operand(word));
        let new = operands().filter(|&&word| self.has_new_word(&[word])).count();
        let may_be_a_statement = words.contains(&"=")
            || words.last() == Some(&"end")
            || (!has_article && 2 * new <= operands().count());
        self.is_operand(words[0])
            && plain >= 2
            && self.has_new_word(&words[..plain])
            && !(ends_a_part || goes_on || (is_separator && may_be_a_statement))
    }

    /// `before` and `rest` are the line on each side of the sign.
    fn meaning(&self, sign: &str, before: &str, rest: &str, language: Language) -> CommentVerdict {
        const ENOUGH: usize = 40;
        // In `7 % 2 # parity`, the words after the second sign say nothing of what stands between the two.
        let second_sign = rest.find(" # ").into_iter().chain(rest.find(" % ")).min().filter(|_| sign == "%");
        let words = Vec::from_iter(pieces(&rest[..second_sign.unwrap_or(rest.len())]).take(ENOUGH));
        let is_separator = sign == ";" && language.has(Feature::State);
        let starts_line = before.trim_end().is_empty();
        let is_attached = !before.ends_with(char::is_whitespace) && !starts_line;
        // As in `=> 5`, where a comment gives the value.
        let has_arrow = matches!(words[..], ["=" | ">", ..] | ["-", ">" | "-", ..]);
        let count = |sign| words.iter().filter(|&&word| word == sign).count();
        let is_code = match (sign, &words[..]) {
            ("%" | "//", _)
                if rest.starts_with('=')
                    && !rest.starts_with("=>")
                    && !rest.starts_with("==")
                    && !starts_line =>
            {
                true
            }
            _ if sign == "# " || has_arrow || (starts_line && !is_separator) => false,
            (_, []) => sign == ";" && !starts_line,
            // A word or two is a note only where it stands apart, as in `e ; 5`.
            (";" | ";;", [_]) if is_attached => true,
            (";", [_, _]) if is_attached && is_separator => true,
            (";" | ";;", [_]) if is_separator && !starts_line => true,
            (";" | ";;", [only]) => self.names.contains(only) && only.starts_with(char::is_alphabetic),
            (";" | ";;", _) => !self.is_sentence(&words, is_separator),
            _ if self.has_new_word(&words) => false,
            // The dialect's own sign is in doubt only before what could be the operand of an operator.
            (_, [first, ..]) if sign == own_sign(language.family()) => {
                let ends_something = count(")") > count("(")
                    || ["in", "then", "else", "end", ";"].into_iter().any(|word| count(word) > 0);
                if !ends_something && (self.is_operand(first) || matches!(*first, "(" | "-")) {
                    return CommentVerdict::Unclear;
                }
                self.is_operand(first)
            }
            _ => true,
        };
        if is_code { CommentVerdict::Code } else { CommentVerdict::Comment }
    }
}

/// The first comment of a text that may be meant as code.
pub fn skipped_code(text: &str, language: Language, outer: &[Name]) -> Option<CommentCandidate> {
    let has_text =
        |remark: &CommentCandidate| !text[remark.range.clone()][remark.sign.len()..].trim().is_empty();
    let mut skipped = remarks(text, language, outer);
    skipped
        .retain(|remark| remark.is_skipped && remark.meaning != CommentVerdict::Comment && has_text(remark));
    skipped.into_iter().min_by_key(|remark| remark.meaning != CommentVerdict::Code)
}
