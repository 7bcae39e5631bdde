//! Entries that are almost commands: one without its colon, a setting given as a command or a command
//! as a setting, and the words of other prompts.

use super::command::Command;
use crate::eval::SETTINGS;
use crate::markup::nearest;
use crate::report::{Diagnostic, quoted};
use crate::syntax::Dialect;
use crate::view::run::View;

/// Other words for some commands.
const SYNONYMS: [(&[&str], &str); 4] = [
    (&["exit", "bye"], "quit"),
    (&["?", "man"], "help"),
    (&["dialect", "language"], "lang"),
    (&["view"], "trace"),
];

/// Words of Python's prompt or of a shell, and what does their work here.
const FOREIGN_WORDS: [(&[&str], &str); 4] = [
    (&["examine"], "In a shell, `rho examine FOLDER` looks for the faults in your own interpreter."),
    (&["clear", "cls"], "In a terminal, Ctrl-L clears the screen."),
    (&["dir", "globals", "locals", "vars", "ls"], "`:env` lists the names that are bound."),
    (&["history"], "The Up key recalls earlier entries."),
];

/// The first word in lower case, and what follows it. `help(let)` is read as `help let`.
fn split(text: &str) -> (String, &str) {
    let text = text.trim();
    let (word, rest) = text.split_at(text.find([' ', '\t', '(', '=']).unwrap_or(text.len()));
    let inside = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    (word.to_lowercase(), inside.map_or(rest, |inside| inside.trim_matches(['"', '\''])).trim())
}

fn command_called<'c>(word: &str, commands: &'c [Command]) -> Option<&'c Command> {
    let name = SYNONYMS.iter().find(|(words, _)| words.contains(&word)).map_or(word, |(_, name)| name);
    commands.iter().find(|command| command.name == name)
}

fn is_a_setting(word: &str) -> bool {
    SETTINGS.iter().any(|setting| setting.name == word)
}

fn foreign_advice(word: &str) -> Option<String> {
    FOREIGN_WORDS.iter().find(|(words, _)| words.contains(&word)).map(|&(_, advice)| advice.into())
}

/// What to write, if some words are a setting's name and perhaps its value.
fn setting_advice(words: &str) -> Option<String> {
    let (word, value) = split(words);
    let entry = quoted(&format!(":set {word} {}", value.trim_start_matches('=')));
    is_a_setting(&word).then(|| format!("`{word}` is a setting: write {entry}."))
}

/// What to write, if the words after `:set` are a command. With a number, as in `trace 100`, a limit is meant.
pub fn command_as_setting(words: &str, commands: &[Command]) -> Option<String> {
    let (word, argument) = split(words);
    let argument = argument.trim_start_matches(['=', ' ']);
    let command = command_called(&word, commands).filter(|_| argument.parse::<usize>().is_err())?;
    let entry = command.entry_with(argument);
    Some(format!("That has a command of its own: write {}.", quoted(&entry)))
}

/// `words` are all that follows the colon, and `name` is the letters that they start with.
pub fn unknown_command(name: &str, words: &str, commands: &[Command]) -> Diagnostic {
    let (word, argument) = split(words);
    let advice = match word.as_str() {
        _ if let Some(command) = command_called(&word, commands) => {
            Some(format!("Write {}.", quoted(&command.entry_with(argument))))
        }
        word if Dialect::named(word).is_some() => {
            Some(format!("`{word}` is a dialect: write `:lang {word}`."))
        }
        word if View::ALL.iter().any(|view| view.name() == word) => {
            Some(format!("`{word}` is a view: write `:trace {word}`."))
        }
        word => setting_advice(words).or_else(|| foreign_advice(word)),
    };
    let shown = if advice.is_some() && !name.is_empty() { &word } else { name };
    let report = Diagnostic::usage_error(format!("there is no command {}", quoted(&format!(":{shown}"))));
    report.with_hint(advice.unwrap_or_else(|| {
        let guess = nearest(name, commands.iter().map(|command| command.name));
        guess.map(|name| format!("Did you mean `:{name}`? ")).unwrap_or_default() + "`:help all` lists them."
    }))
}

/// What to use, if an entry with no colon reads as a command: `help`, `lang proc`, `exit()`, `clear`.
pub fn without_colon(entry: &str, commands: &[Command]) -> Option<String> {
    let entry = entry.trim().trim_start_matches(['.', '/']);
    let (word, argument) = split(entry);
    if argument.starts_with('=') || word.starts_with("let") {
        return None;
    }
    if word == "rho" && split(argument).0 == "examine" {
        return foreign_advice("examine");
    }
    if ["python", "python3", "racket", "rho"].contains(&&*word) && argument.contains('.') {
        return Some("To run a file of one of rho's dialects, write `:load FILE`.".into());
    }
    let Some(command) = command_called(&word, commands) else {
        return if argument.is_empty() { foreign_advice(&word) } else { setting_advice(entry) };
    };
    // `set x = 1` is an assignment, and `test(3)` a call.
    let is_a_call = entry.split(' ').next().is_some_and(|first| first.contains('('));
    match command.name {
        _ if argument.is_empty() => {}
        "set" if argument.contains('=') => return None,
        "set" if !is_a_setting(&split(argument).0) => return command_as_setting(argument, commands),
        name if command.usage.is_empty() && name != "quit" => return None,
        name if is_a_call && !["help", "quit"].contains(&name) => return None,
        _ => {}
    }
    Some(format!("A command starts with a colon: write {}.", quoted(&command.entry_with(argument))))
}
