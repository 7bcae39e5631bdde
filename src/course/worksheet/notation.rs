//! The many ways to write one value. A closure may be `<proc (z) -(z, x) in r0>`, `<proc z, r0>`, or
//! `(procedure z «-(z, x)» r0)` as in the book.

use unicode_normalization::UnicodeNormalization;

use super::key::KeyValue;
use super::sheet::{Written, WrittenBody, WrittenClosure, WrittenCode, WrittenValue};
use crate::error_kind::ErrorKind;
use crate::models::{Answer, starts_an_arrow};
use crate::syntax::{Goal, Language, Notation, Printer, Source, Span, Token, lex, normalised, parse};

const QUOTES: [(&str, &str); 4] = [("«", "»"), ("<<", ">>"), ("\"", "\""), ("“", "”")];
const PROCEDURES: [&str; 7] = ["procedure", "proc", "closure", "clos", "%lexproc", "lambda", "λ"];
const THUNKS: [&str; 2] = ["thunk", "a-thunk"];
/// Nobody writes a longer value, and a bracket that is never closed is not searched for further.
const LONGEST: usize = 20_000;

/// The bytes of what a text starts with, if that stands in quotes or brackets.
pub fn group(text: &str) -> Option<usize> {
    let text = &text[..text.floor_char_boundary(LONGEST)];
    let mut at = text.chars().next()?.len_utf8();
    if !text.starts_with('(') {
        return quoted(text).or_else(|| angled(text));
    }
    let mut depth = 1;
    while depth > 0 {
        let (rest, next) = (&text[at..], text[at..].chars().next().filter(|&next| next != ']')?);
        depth += i32::from(next == '(') - i32::from(next == ')');
        at += match next {
            '[' => bracketed_length(rest)?,
            _ => quoted(rest).or_else(|| angled(rest)).unwrap_or(next.len_utf8()),
        };
    }
    Some(at)
}

/// The bytes of the square brackets that a text starts with, if they close on that line.
pub fn bracketed_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |&(_, byte): &(usize, u8)| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    };
    let line = text.bytes().take(LONGEST).take_while(|byte| !b"\r\n".contains(byte));
    line.enumerate().find(closes).map(|(at, _)| at + 1).filter(|_| text.starts_with('['))
}

fn quoted(text: &str) -> Option<usize> {
    let (open, close) = QUOTES.into_iter().find(|(open, _)| text.starts_with(open))?;
    let inside = &text[open.len()..];
    let end = inside.find(|c: char| c == ']' || close.starts_with(c) || open.starts_with(c))?;
    let end = if starts_an_arrow(&inside[..end]) { inside.find(close)? } else { end };
    inside[end..].starts_with(close).then_some(open.len() + end + close.len())
}

/// Parentheses need not match in here, since a wrong body is still a body.
fn angled(text: &str) -> Option<usize> {
    let text = &text[..text.floor_char_boundary(LONGEST)];
    let mut at = text.chars().next().filter(|first| "<⟨〈".contains(*first))?.len_utf8();
    loop {
        let (rest, next) = (&text[at..], text[at..].chars().next()?);
        let arrow = ["==>", " ->", "(->", ")->"].into_iter().find(|arrow| rest.starts_with(arrow));
        at += match next {
            _ if let Some(length) = arrow.map(str::len).or_else(|| quoted(rest)) => length,
            '>' | '⟩' | '〉' => return Some(at + next.len_utf8()),
            '[' => bracketed_length(rest)?,
            ']' | '<' | '⟨' | '〈' => return None,
            _ => next.len_utf8(),
        };
    }
}

/// What stands inside a whole group.
fn inside(group: &str) -> &str {
    let width = if group.starts_with("<<") { 2 } else { 1 };
    let mut characters = group.chars();
    characters.nth(width - 1);
    characters.nth_back(width - 1);
    characters.as_str().trim()
}

/// The text after a first word such as `proc`, and whether that is a thunk's.
pub fn after_keyword(text: &str) -> Option<(&str, bool)> {
    let text = text.trim_start().trim_start_matches("struct:");
    let end = text.find(|c: char| !c.is_alphabetic() && !"%-".contains(c)).unwrap_or(text.len());
    // The `-` of `<thunk-(x, 1)>` belongs to the body.
    let word = text[..end].trim_end_matches('-');
    let is_in = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    (is_in(&PROCEDURES) || is_in(&THUNKS)).then(|| (&text[word.len()..], is_in(&THUNKS)))
}

/// One spelling for `r1`, `R1`, `ρ₁`, `p1`, `rho_1` and `\rho_{1}`. A `ρ` that was saved in the Greek
/// code page is read as `ñ`.
pub fn plain_name(name: &str) -> String {
    let name = String::from_iter(name.nfkc().filter(|c| !"_{}\\$ ".contains(*c))).to_lowercase();
    let name = name.trim_end_matches('.').replace('ρ', "r").replace("rho", "r");
    match name.strip_prefix(['p', 'ñ']).filter(|number| number.parse::<usize>().is_ok()) {
        Some(number) => format!("r{number}"),
        None => name,
    }
}

pub fn names_the_start(name: &str) -> bool {
    ["r0", "e0", "env0", "global", "init", "init-env"].contains(&&*plain_name(name))
}

/// Whether a word says that a frame has no parent.
pub fn names_nothing(name: &str) -> bool {
    ["empty", "empty-env", "none", "nil", "∅", "-"].contains(&&*plain_name(name))
}

/// The number in `@3`, `l3`, `ℓ₃` or `loc3`.
pub fn location(word: &str) -> Option<usize> {
    let word = plain_name(word);
    ["@", "location", "loc", "l"].iter().find_map(|sign| word.strip_prefix(sign)?.trim().parse().ok())
}

/// What the values of one sheet are read with.
pub struct Notations<'n> {
    pub language: Language,
    /// The plain names of the sheet's frames.
    pub frames: &'n [String],
}

impl Notations<'_> {
    /// The value at a place, which stands for this text.
    pub fn value(&self, span: &Span, text: &str) -> WrittenValue {
        let text = text.trim().replace(['⌈', '⌉', '⌊', '⌋'], "");
        let read = |text: &str| {
            let mut closures = Vec::new();
            Some((Answer::read(&self.outline(text, &mut closures), self.language.family())?, closures))
        };
        let is_a_value = |text: &str| read(text).is_some();
        let (answer, closures) = match read(&text)
            .or_else(|| Some((error_in(&text)?, vec![])))
            .or_else(|| read(gist(&text, &is_a_value)?))
        {
            _ if text.chars().all(|c| "?_".contains(c)) => (Written::Blank, vec![]),
            Some((answer, closures)) => (Written::Read(answer), closures),
            None => (Written::Unreadable, vec![]),
        };
        WrittenValue { span: span.clone(), answer, closures }
    }

    /// A value as `--guess` would take it, with a placeholder for each closure.
    fn outline(&self, text: &str, closures: &mut Vec<WrittenClosure>) -> String {
        if let Some(closure) = self.closure(text) {
            closures.push(closure);
            return KeyValue::CODE.into();
        }
        let (mut outline, mut rest) = (String::new(), text);
        while let Some(next) = rest.chars().next().filter(|_| outline.len() < LONGEST) {
            let word =
                rest.split(|c: char| !c.is_alphanumeric() && !"@_".contains(c)).next().unwrap_or_default();
            let (length, plain) = match next {
                _ if let Some((length, closure)) = self.closure_in_brackets(rest) => {
                    closures.push(closure);
                    (length, KeyValue::CODE.into())
                }
                _ if let Some(location) = location(word) => (word.len(), format!("@{location}")),
                _ if rest.starts_with("list(") => ("list".len(), String::new()),
                _ if !word.is_empty() => (word.len(), word.into()),
                '<' => (rest.len() - rest[1..].trim_start().len(), "<".into()),
                '[' => (1, "(".into()),
                ']' => (1, ")".into()),
                ',' if !rest[1..].starts_with(|c: char| c.is_ascii_digit()) || outline.contains('(') => {
                    (1, " ".into())
                }
                _ => (next.len_utf8(), next.into()),
            };
            outline += &plain;
            rest = &rest[length..];
        }
        outline
    }

    /// The closure that a text starts with, and its bytes. It may stand in the book's `proc-val`.
    fn closure_in_brackets(&self, text: &str) -> Option<(usize, WrittenClosure)> {
        let lead = text.len() - text.trim_start_matches(['#', '\'']).len();
        let opened = text[lead..].strip_prefix(['(', '<', '⟨', '〈', '«', '"', '“'])?.trim_start_matches('<');
        let wrapped = opened.trim_start().trim_start_matches("struct:").strip_prefix("proc-val");
        if wrapped.is_none() && after_keyword(opened).is_none() {
            // `<z, -(z, x), r0>` has no first word, and is known by its parts.
            let end = angled(text).filter(|&end| {
                text[..end].contains(',')
                    && !["pair", "array"].iter().any(|word| opened.trim_start().starts_with(word))
            })?;
            return Some((end, self.closure(&format!("proc {}", inside(&text[..end])))?));
        }
        let end = lead + group(&text[lead..])?;
        let mut code = inside(&text[lead..end]);
        if wrapped.is_some() {
            code = code.split_once("proc-val")?.1.trim_start().trim_start_matches('#');
            code = if group(code) == Some(code.len()) { inside(code) } else { code };
        }
        Some((end, self.closure(code)?))
    }

    fn closure(&self, text: &str) -> Option<WrittenClosure> {
        let (code, is_thunk) = after_keyword(text)?;
        let (mut readings, code) = (Vec::new(), code.trim());
        // `closure(z, -(z, x), r0)` is written like a call.
        let unwrapped = (code.starts_with('(') && group(code) == Some(code.len())).then(|| inside(code));
        for code in [code].into_iter().chain(unwrapped.filter(|code| code.contains(','))) {
            for (code, frame) in self.less_its_frame(code).into_iter().chain([(code, None)]) {
                for (params, body) in less_its_params(self.less_its_name(code), is_thunk) {
                    let body = body.trim_matches(|c: char| c.is_whitespace() || c == ',');
                    if let Some(body) = if body.is_empty() { Some(None) } else { self.body(body).map(Some) } {
                        readings.push(WrittenCode { params, body, frame: frame.map(String::from) });
                    }
                }
            }
        }
        Some(WrittenClosure { is_thunk, readings })
    }

    /// The procedure of a `letrec` may be written as it is declared: `f(n) -(n, 1)`.
    fn less_its_name<'t>(&self, code: &'t str) -> &'t str {
        let is_a_name = |word| matches!(&lex(word, self.language)[..], [only] if only.token == Token::Name && only.range.len() == word.len());
        code.find('(').filter(|&open| is_a_name(&code[..open])).map_or(code, |open| &code[open..])
    }

    /// The last word is a frame if a sign or a word such as `in` says so, or if the sheet has one so named.
    /// No program has square brackets, so a frame that is spelt out starts at the first.
    fn less_its_frame<'t>(&self, code: &'t str) -> Option<(&'t str, Option<&'t str>)> {
        let is_a_frame = |word: &str| word.starts_with('[') || self.frames.contains(&plain_name(word));
        let last_word = code.trim_end_matches(|c: char| !c.is_whitespace()).len();
        let last_name = code.trim_end_matches(|c: char| c.is_alphanumeric() || "_{}\\$'′-".contains(c)).len();
        let start =
            code.find('[').or(Some(last_word).filter(|&at| is_a_frame(&code[at..]))).unwrap_or(last_name);
        let (frame, before) = (&code[start..], code[..start].trim_end());
        let unmarked = ["in", "IN", "with", "env", "env=", "env:", "->", "→", "@", ",", ";", "|"]
            .iter()
            .find_map(|mark| {
                let rest = before.strip_suffix(mark)?;
                (!mark.starts_with(char::is_alphabetic) || !rest.ends_with(char::is_alphanumeric))
                    .then_some(rest)
            });
        let is_frame = unmarked.is_some()
            || QUOTES.iter().any(|(_, close)| before.ends_with(close))
            || is_a_frame(frame);
        (is_frame && !frame.is_empty()).then(|| (unmarked.unwrap_or(before), Some(frame)))
    }

    /// A text that does not parse is no body, unless an ellipsis cuts it short.
    fn body(&self, text: &str) -> Option<WrittenBody> {
        let text = if quoted(text) == Some(text.len()) { inside(text) } else { text };
        let squeezed = normalised(text).replace("...", "…").split_whitespace().collect::<String>();
        if let (Some((start, _)), Some((_, end))) = (squeezed.split_once('…'), squeezed.rsplit_once('…'))
        {
            return Some(WrittenBody::Cut(start.into(), end.trim_start_matches('.').into()));
        }
        let program = parse(&Source::new("", text), self.language, Goal::Expression).ok()?;
        Some(WrittenBody::Whole(
            Printer::new(Notation::named(self.language), usize::MAX).print(&program.root).as_str().into(),
        ))
    }
}

/// Each way to take parameters from the start of a text: none, some in parentheses, or some bare.
fn less_its_params(code: &str, is_thunk: bool) -> Vec<(Option<Vec<String>>, &str)> {
    const MOST_BARE: usize = 8;
    let is_in_a_name = |c: char| !c.is_whitespace() && !"(),«<\"“.:".contains(c);
    let name = |word: &str| normalised(word.trim_start_matches('\'')).into_owned();
    let (mut ways, mut rest) = (vec![(None, code)], code.trim_start());
    if is_thunk {
        return ways;
    }
    if let Some((names, after)) =
        rest.trim_start_matches('\'').strip_prefix('(').and_then(|rest| rest.split_once(')'))
    {
        let names = names.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty());
        ways.push((Some(names.map(name).collect()), after));
    }
    // Each may have its annotation, as in `(f : (int -> int), n : ?)`.
    if let Some(end) = annotated_list(rest) {
        let names =
            rest[1..end].split(',').map(|param| name(param.split(':').next().unwrap_or(param).trim()));
        ways.push((Some(names.collect()), &rest[end + 1..]));
    }
    let mut names = Vec::new();
    while rest.starts_with(|c: char| c.is_alphabetic() || c == '\'') && names.len() < MOST_BARE {
        let (word, after) = rest.split_at(rest.find(|c| !is_in_a_name(c)).unwrap_or(rest.len()));
        names.push(name(word));
        rest = after.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
        ways.push((
            Some(names.clone()),
            rest.strip_prefix(['.', ':']).filter(|body| !body.starts_with('.')).unwrap_or(rest),
        ));
    }
    ways
}

/// Where the parentheses close that a text starts with, if they hold a colon.
fn annotated_list(text: &str) -> Option<usize> {
    let end = group(text).filter(|_| text.starts_with('('))? - 1;
    text[..end].contains(':').then_some(end)
}

/// A value less the sheet's own `?`, the working that leads up to it, and the reason or the full stop
/// after it: `? 1 - 200 = -199, since x is 200.`
fn gist<'t>(text: &'t str, is_a_value: &dyn Fn(&str) -> bool) -> Option<&'t str> {
    let text = text.trim_start_matches(['?', ' ']);
    let remark = text.find(" (").filter(|&at| text.ends_with(')') && is_a_value(&text[..at]));
    let reasons = [" because ", " since ", " as ", " with ", " where "].map(|word| text.find(word));
    // The `--` of `5 -- 2 = 7` is a subtraction.
    let starts_a_reason = |sign: &str| {
        let (value, reason) = text.split_once(sign)?;
        let is_a_sum = sign == " -- " && !reason.starts_with(char::is_alphabetic);
        (!is_a_sum && is_a_value(value)).then_some(value.len())
    };
    let signs = [": ", ". ", " -- ", " — "].map(starts_a_reason);
    let end = reasons.into_iter().chain(signs).chain([remark]).flatten().min();
    let claim = text[..end.unwrap_or(text.len())].trim_end_matches(['.', ',', ' ']);
    let after = |sign: &&str| Some(claim.rfind(sign)? + sign.len());
    let (working, value) =
        claim.split_at(["=", "→", "⇒", "->", "=>"].iter().filter_map(after).max().unwrap_or(0));
    // None of `x != 1`, `2 = 1` and `9, k = 1` says that it is 1. An arrow may follow what a location held before.
    let is_no_working = |lead: &str| {
        let first = lead.split([',', ';', ':', ' ']).next().unwrap_or_default();
        let goes_on = lead[first.len()..].trim_start().starts_with(|c: char| "+-−–*×/".contains(c));
        lead.ends_with(['!', '<', '>', '/']) || is_a_value(lead) || (is_a_value(first) && !goes_on)
    };
    (!working.strip_suffix('=').is_some_and(is_no_working)).then_some(value)
}

/// `error: y is unbound` and the like.
fn error_in(text: &str) -> Option<Answer> {
    let text = text.to_lowercase();
    let words = Vec::from_iter(text.split(|c: char| !c.is_alphabetic() && c != '-'));
    let kind = words.iter().find_map(|word| ErrorKind::named(word));
    (words[0] == "error" || (kind.is_some() && ErrorKind::named(words[0]) == kind))
        .then_some(Answer::Error(kind))
}
