//! `rho replay`.

use std::path::Path;

use crate::commands::Workbench;
use crate::console::transcript::{MAX_TRANSCRIPT_BYTES, picked_out};
use crate::console::{Abort, Context, Outcome, Status, read_file, read_source};
use crate::markup::{Style, Text};

/// With `check` it shows only what differs, and fails if anything does.
pub fn replay_file(context: &mut Context, path: &Path, check: bool) -> Outcome {
    let source = match path.as_os_str() == "-" {
        true => read_source("stdin", std::io::stdin(), MAX_TRANSCRIPT_BYTES)?,
        false => read_file(context.files, path, MAX_TRANSCRIPT_BYTES)?,
    };
    let (old, new) = Workbench::replay(&source, context.screen.console, context.files)?;
    if !check {
        context.screen.write_for(|options| options.transliterate(picked_out(&new)));
        return Ok(());
    }
    if old.trim_end() == new.trim_end() {
        context.screen.say_of(path, format!("{} replays the same.", source.name));
        return Ok(());
    }
    let diff =
        similar::TextDiff::configure().timeout(std::time::Duration::from_secs(2)).diff_lines(&old, &new);
    let mut text = Text::new();
    for line in diff.unified_diff().header(&source.name, "replayed").to_string().lines() {
        let style =
            [('-', Style::Bad), ('+', Style::Value)].into_iter().find(|&(sign, _)| line.starts_with(sign));
        text.push(style.map_or(Style::Plain, |(_, style)| style), format!("{line}\n"));
    }
    context.screen.write_for(|options| options.transliterate(text.clone()));
    Err(Abort::silent(Status::Failed))
}
