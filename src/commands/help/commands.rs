//! The help on commands: the first screen, the whole list, and one with its flags.

use crate::commands::command::{Command, Purpose};
use crate::markup::TextBuffer;
use crate::syntax::Dialect;

/// It fits a screen of 24 rows, with the entry above it and the next prompt below.
pub fn overview(dialect: Dialect, commands: &[Command], out: &mut TextBuffer) {
    // The prompt opens in `letrec`, also for a student who has only met `let`.
    let example = if dialect == Dialect::Letrec { Dialect::Let.example() } else { dialect.example() };
    out.paragraph(format!("Type a program to run it, such as `{example}`."));
    let rows = |purpose| {
        let serving = commands.iter().filter(|command| command.purpose == Some(purpose));
        serving.map(|command| (format!("  {}", command.synopsis()), command.summary)).collect()
    };
    out.headed_columns(&Purpose::ALL.map(|purpose| (purpose.heading(), rows(purpose))));
    out.paragraph(format!(
        "More: `:help all` for every command, `:help {dialect}` for the grammar, `:help glossary` for rho's words."
    ));
}

pub fn all(commands: &[Command], out: &mut TextBuffer) {
    out.two_columns(commands.iter().map(|command| (command.synopsis(), command.summary)));
    out.blank();
    out.paragraph("A tool with no PROGRAM works on the last one. The start of a command is enough.");
}

pub fn one(command: &Command, out: &mut TextBuffer) {
    let mut rows = vec![(command.synopsis(), command.summary.to_owned())];
    rows.extend(command.flags().iter().map(|flag| match flag.choices() {
        few if (1..=3).contains(&few.len()) => {
            (format!("  --{} {}", flag.name, few.join("|")), flag.summary.into())
        }
        none if none.is_empty() => (format!("  --{} {}", flag.name, flag.value), flag.summary.into()),
        many => (
            format!("  --{} {}", flag.name, flag.value),
            format!("{}. One of {}", flag.summary, many.join(", ")),
        ),
    }));
    out.two_columns(rows);
}
