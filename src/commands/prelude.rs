//! `:prelude`, which shows the prelude. A transcript starts with the form that sets one.

use crate::console::{Context, Entry, Outcome, PrintMode, prelude_text, session_under, usage_error};
use crate::markup::Text;
use crate::report::Diagnostic;
use crate::syntax::split_lines;

pub fn command(context: &mut Context, entry: &Entry) -> Outcome {
    const HOW_TO_GET_ONE: &str = "To use a course's file, start rho with `rho --prelude FILE`.";
    if entry.argument().is_empty() {
        match context.session.settings().prelude.as_deref().map(prelude_text) {
            Some(text) => context.screen.show(|out| {
                split_lines(&text).for_each(|line| out.hanging(Text::plain("  "), Text::plain(line)))
            }),
            None => context.screen.say(format!("There is no prelude. {HOW_TO_GET_ONE}")),
        }
        return Ok(());
    }
    let text: String = serde_json::from_str(entry.argument()).map_err(|_| {
        Diagnostic::usage_error("`:prelude` takes the prelude's text in quotes, or nothing")
            .with_hint(HOW_TO_GET_ONE)
    })?;
    if context.session.has_own_bindings() {
        return usage_error("a prelude comes before your own bindings: `:reset` forgets those");
    }
    let session = session_under(text, &context.session)?;
    context.screen.with_host(PrintMode::Dropped, |host| session.run_prelude(host)).0?;
    context.session.start_again_as(session);
    Ok(())
}
