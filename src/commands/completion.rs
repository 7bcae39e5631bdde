//! What Tab offers, and how an entry is coloured as it is typed.

use super::command::{Argument, Command};
use super::help;
use super::table::{self, COMMANDS};
use crate::console::flags::Flag;
use crate::course::lessons::LESSONS;
use crate::course::practice::Topic;
use crate::eval::{Chain, Env, SETTINGS, SettingKind};
use crate::markup::{Style, Text};
use crate::syntax::{Dialect, Language, Token, highlight, lex};
use crate::view::run::View;

/// What the line editor needs to know of the session.
#[derive(Default)]
pub struct Vocabulary {
    language: Language,
    /// Its names are listed only when Tab is pressed, since a long session has many.
    env: Option<Env>,
    /// Those of the stepper, or of a round of practice.
    words: Vec<&'static str>,
}

#[derive(Debug, PartialEq)]
pub enum Completion {
    /// Words to put in the place of the text from `start` on.
    Words {
        start: usize,
        words: Vec<String>,
    },
    Files,
}

impl Vocabulary {
    pub(super) fn new(language: Language, env: &Env, words: impl IntoIterator<Item = &'static str>) -> Self {
        Self { language, env: Some(env.clone()), words: words.into_iter().collect() }
    }

    /// The completions of the text before the cursor.
    pub fn complete(&self, line: &str) -> Completion {
        let after_last = |is_break: fn(char) -> bool| {
            line.rsplit(is_break).next().map_or(0, |word| line.len() - word.len())
        };
        let word_start = after_last(char::is_whitespace);
        if line.trim_start().starts_with(':') && line[..word_start].trim().is_empty() {
            return offer(line, word_start, COMMANDS.iter().map(|command| format!(":{}", command.name)));
        }
        let name_start = after_last(|c| !c.is_alphanumeric() && !"_-?$%".contains(c));
        let Some(Ok((command, start))) = table::parse(line) else {
            return offer(line, name_start, self.code_words(line, name_start));
        };
        let previous = line[start.min(word_start)..word_start].split_whitespace().next_back();
        if let Some(words) = flag_words(command, previous, &line[word_start..]) {
            return offer(line, word_start, words);
        }
        let words: Vec<&str> = match (command.argument, previous) {
            (Argument::File, _) => return Completion::Files,
            (Argument::Code(_), _) => return offer(line, name_start, self.code_words(line, name_start)),
            (Argument::Dialect, None) => Dialect::ALL.map(Dialect::name).into(),
            (Argument::View, None) => ["on", "off"].into_iter().chain(View::ALL.map(View::name)).collect(),
            (Argument::Topic, None) => help::topics(&COMMANDS),
            (Argument::Example, None) => LESSONS.iter().map(|lesson| lesson.name).collect(),
            (Argument::Practice, None) => Topic::ALL.map(Topic::name).into(),
            (Argument::Setting, None) => SETTINGS.iter().map(|setting| setting.name).collect(),
            (Argument::Setting, Some(_)) => {
                let name = line[start..].split_whitespace().next();
                let Some(setting) = SETTINGS.iter().find(|setting| Some(setting.name) == name) else {
                    return offer(line, word_start, Vec::<&str>::new());
                };
                if setting.values == SettingKind::Additions {
                    return offer(line, after_last(|c| c == ',' || c.is_whitespace()), setting.words());
                }
                if previous == name { setting.words() } else { vec![] }
            }
            _ => vec![],
        };
        offer(line, word_start, words)
    }

    /// Keywords, bound names, and the names that the line itself has used so far.
    fn code_words(&self, line: &str, end: usize) -> Vec<String> {
        let start = if let Some(Ok((_, start))) = table::parse(line) { start.min(end) } else { 0 };
        let code = &line[start..end];
        let used = lex(code, self.language)
            .into_iter()
            .filter(|lexeme| lexeme.token == Token::Name)
            .map(|lexeme| &code[lexeme.range]);
        let keywords = self.language.reserved().map(|(word, _)| word).filter(|word| word.len() > 1);
        let bound = self.env.iter().flat_map(Env::frames).flat_map(|frame| frame.binder().names());
        keywords
            .chain(used)
            .chain(bound.map(|name| &**name))
            .chain(self.words.iter().copied())
            .map(String::from)
            .collect()
    }

    /// A line in colour. The parenthesis at the cursor, if there is one, is marked with its partner.
    pub fn colour(&self, line: &str, cursor: Option<usize>) -> Text {
        let (start, is_code) = match table::parse(line) {
            None => (0, true),
            Some(Ok((command, start))) => (start, matches!(command.argument, Argument::Code(_))),
            Some(Err(_)) => return Text::plain(line),
        };
        let (command, code) = line.split_at(start);
        let pair = cursor.and_then(|cursor| self.parentheses_at(code, cursor.checked_sub(start)?));
        let marked: Vec<_> = pair.into_iter().flatten().map(|at| at..at + 1).collect();
        Text::styled(Style::Code, command).append(&if is_code {
            highlight(code, self.language, &marked)
        } else {
            Text::plain(code)
        })
    }

    fn parentheses_at(&self, code: &str, cursor: usize) -> Option<[usize; 2]> {
        let mut open = Vec::new();
        let mut pairs = Vec::new();
        for lexeme in lex(code, self.language) {
            match lexeme.token {
                Token::Open | Token::OpenList => open.push(lexeme.range.start),
                Token::Close | Token::CloseList => {
                    pairs.extend(open.pop().map(|start| [start, lexeme.range.start]))
                }
                _ => {}
            }
        }
        let with = |at: usize| pairs.iter().find(|pair| pair.contains(&at)).copied();
        with(cursor).or_else(|| with(cursor.checked_sub(1)?))
    }
}

/// A tool's flags, or the values of the flag before the word, if the word is one of those.
fn flag_words(command: &Command, previous: Option<&str>, word: &str) -> Option<Vec<String>> {
    let spelt = |flag: &Flag| format!("--{}", flag.name);
    match command.flags().iter().find(|flag| Some(&*spelt(flag)) == previous && !flag.value.is_empty()) {
        Some(flag) => Some(flag.choices().into_iter().map(String::from).collect()),
        None => word.starts_with("--").then(|| command.flags().iter().map(spelt).collect()),
    }
}

fn offer(line: &str, start: usize, words: impl IntoIterator<Item = impl Into<String>>) -> Completion {
    let mut words: Vec<String> =
        words.into_iter().map(Into::into).filter(|word| word.starts_with(&line[start..])).collect();
    words.sort_unstable();
    words.dedup();
    Completion::Words { start, words }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(line: &str) -> Vec<String> {
        match (Vocabulary { env: None, words: vec!["double"], ..Vocabulary::default() }).complete(line) {
            Completion::Words { words, .. } => words,
            Completion::Files => vec!["FILES".into()],
        }
    }

    #[test]
    fn commands_and_their_arguments_are_completed() {
        assert_eq!(words(":le"), [":let", ":letrec"]);
        assert_eq!(words(":lang le"), ["let", "letrec", "lexaddr"]);
        assert_eq!(words(":set scoping d"), ["dynamic"]);
        assert_eq!(words(":set with cond,ar"), ["arithmetic", "arrays"]);
        assert_eq!(words(":ast --format s"), ["sexp"]);
        assert_eq!(words(":help bi"), ["bind", "binder", "binding"]);
        assert_eq!(words(":help kept"), ["kept", "kept-binding"]);
        assert_eq!(words(":load ho"), ["FILES"]);
    }

    #[test]
    fn code_is_completed_from_keywords_and_names() {
        assert_eq!(words("if z"), ["zero?"]);
        assert_eq!(words(":let y = (do"), ["double"]);
        assert_eq!(words("let total = 1 in -(to"), ["total"]);
    }

    #[test]
    fn the_matching_parenthesis_is_marked_and_comments_do_not_count() {
        let marks = Vocabulary::default().colour("-(1, (f 2)) % )", Some(11)).underline();
        assert_eq!(marks.as_ref().map(Text::as_str), Some(" ^        ^"));
    }
}
