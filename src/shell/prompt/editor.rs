//! Reading what someone types: with rustyline, or line by line on a terminal that has no cursor keys.

use std::io::{self, BufRead, IsTerminal, Write};

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, Cmd, ColorMode, CompletionType, Config, KeyCode, KeyEvent, Modifiers};

use super::arrows;
use super::helper::EditorHelper;
use super::history::REMEMBERED;
use crate::commands::Vocabulary;
use crate::shell::interrupt;

/// How a line is to be asked for.
pub struct LineRequest {
    pub prompt: String,
    /// The prompt that follows a Ctrl-C.
    pub fresh_prompt: String,
    /// What an unfinished entry waits for.
    pub awaited: Option<String>,
    pub is_stepping: bool,
    pub vocabulary: Vocabulary,
}

pub struct Editor {
    editor: rustyline::Editor<EditorHelper, DefaultHistory>,
    colour: bool,
    is_dumb: bool,
    /// Whether the last line that was asked for went on with an entry.
    was_continuing: bool,
    /// On a dumb terminal: a line that was typed after a Ctrl-C, which must be told of first.
    held: Option<String>,
}

impl Editor {
    pub fn new(colour: bool) -> rustyline::Result<Self> {
        // With the output in a file or a pipe, the prompt still belongs on the terminal.
        let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
        // The helper is in charge of colour. It runs without colour too, to clean what is pasted.
        let config = Config::builder()
            .max_history_size(REMEMBERED)?
            .completion_type(CompletionType::List)
            .color_mode(ColorMode::Enabled);
        let mut editor = rustyline::Editor::with_config(config.behavior(behavior).build())?;
        editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
        let is_dumb = std::env::var("TERM").is_ok_and(|name| ["dumb", "cons25", "emacs"].contains(&&*name));
        Ok(Self { editor, colour, is_dumb, was_continuing: false, held: None })
    }

    /// Lets Up reach an entry. Tells whether it differs from the one before.
    pub fn remember(&mut self, entry: &str) -> bool {
        self.editor.add_history_entry(entry).unwrap_or(false)
    }

    pub fn read(&mut self, request: LineRequest) -> rustyline::Result<String> {
        let LineRequest { prompt, fresh_prompt, awaited, is_stepping, vocabulary } = request;
        let waiting = awaited.map(|awaited| format!("(waiting for {awaited}; an empty line ends the entry)"));
        let was_continuing = std::mem::replace(&mut self.was_continuing, waiting.is_some());
        if !self.is_dumb {
            self.editor.set_helper(Some(EditorHelper::new(vocabulary, self.colour, waiting)));
            return match is_stepping {
                true => arrows::read_move(&mut self.editor, &prompt),
                false => self.editor.readline(&prompt),
            };
        }
        if let Some(line) = self.held.take() {
            return Ok(line);
        }
        // A dumb terminal cannot take words back, so it gets them once for each entry.
        let prompt = match waiting {
            Some(waiting) if !was_continuing => format!("{waiting}\n{prompt}"),
            _ => prompt,
        };
        // A Ctrl-C must be answered from the moment that the prompt shows.
        let line = interrupt::answering(format!("\n{fresh_prompt}"), || {
            io::stderr().write_all(prompt.as_bytes())?;
            io::stdin().lock().lines().next().transpose()
        })?;
        if interrupt::is_requested() {
            self.held = line;
            return Err(ReadlineError::Interrupted);
        }
        line.ok_or(ReadlineError::Eof)
    }
}
