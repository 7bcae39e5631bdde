//! What to say when a tool is given entries or a transcript, in the place of a program.

use std::path::Path;

use crate::commands::has_commands;
use crate::console::{Abort, transcript};
use crate::error_kind::ErrorKind;
use crate::eval::Settings;
use crate::session::Input;
use crate::syntax::Dialect;

/// Puts the way to run such a text in the place of the hints of its syntax error.
pub fn explained(mut abort: Abort, input: &Input, file: Option<&Path>, settings: &Settings) -> Abort {
    if let Some(report) = abort.report.as_mut().filter(|report| report.kind == ErrorKind::Syntax)
        && let Some(advice) = advice(input, file, settings)
    {
        (report.hints, report.fix) = (vec![advice.into()], None);
    }
    abort
}

fn advice(Input { source, language }: &Input, file: Option<&Path>, settings: &Settings) -> Option<String> {
    let path = file.map(|file| file.display().to_string());
    if transcript::is_transcript(&source.text) {
        let path = shell_word(path.as_deref().unwrap_or("-"));
        return Some(format!("This is a transcript, and not one program. `rho replay {path}` runs it."));
    }
    if !has_commands(&source.text) {
        return None;
    }
    let mut rho = String::from("rho");
    if language.dialect != file.and_then(Dialect::of_file).unwrap_or_default() {
        rho += &format!(" --lang {language}");
    }
    rho.extend(settings.choices().iter().map(|(name, value)| format!(" --{name} {value}")));
    let how = match path {
        Some(path) => {
            let load = format!(":load {path}");
            format!("Enter `{load}` at the prompt, or run `echo {} | {rho}`.", shell_word(&load))
        }
        None => {
            format!("`{rho}`, with no program, takes commands: typed, from a pipe, or with `:load FILE`.")
        }
    };
    Some(format!("This text has commands of the prompt, so it is not one program. {how}"))
}

/// A text as one word of a shell's command.
fn shell_word(text: &str) -> String {
    match text.chars().all(|c| c.is_alphanumeric() || "-_./".contains(c)) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
