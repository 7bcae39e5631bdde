//! The arrow keys, which move the stepper while the line is empty.

use std::sync::{Arc, OnceLock};

use rustyline::history::History;
use rustyline::{
    Cmd, ConditionalEventHandler, Editor, Event, EventContext, EventHandler, Helper, KeyCode, KeyEvent,
    Modifiers, RepeatCount,
};

const MOVES: [(KeyCode, &str); 4] =
    [(KeyCode::Right, "next"), (KeyCode::Down, "next"), (KeyCode::Left, "back"), (KeyCode::Up, "back")];

/// rustyline lets a key end the line, but not also fill it. So the key leaves its entry in `chosen`.
struct Arrow {
    entry: &'static str,
    chosen: Arc<OnceLock<&'static str>>,
}

impl ConditionalEventHandler for Arrow {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        (context.line().is_empty() && self.chosen.set(self.entry).is_ok()).then_some(Cmd::AcceptLine)
    }
}

/// Reads a line, for which an arrow key may stand.
pub fn read_move(editor: &mut Editor<impl Helper, impl History>, prompt: &str) -> rustyline::Result<String> {
    let chosen = Arc::new(OnceLock::new());
    for (key, entry) in MOVES {
        let arrow = Arrow { entry, chosen: chosen.clone() };
        editor.bind_sequence(KeyEvent(key, Modifiers::NONE), EventHandler::Conditional(Box::new(arrow)));
    }
    let line = editor.readline(prompt);
    for (key, _) in MOVES {
        editor.unbind_sequence(KeyEvent(key, Modifiers::NONE));
    }
    line.map(|line| chosen.get().map_or(line, |&entry| entry.into()))
}
