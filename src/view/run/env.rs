//! An environment in full, as `:env` shows it.

use std::collections::HashSet;
use std::rc::Rc;

use crate::eval::{Procedure, Store, Value};
use crate::markup::{Style, Text, TextBuffer};
use crate::syntax::{Binder, Name};
use crate::trace::FrameId;
use crate::view::formatter::RunFormatter;

/// With `only`, it leaves out the other names.
/// `types` gives those of a frame's names, by their positions, as far as they are known.
pub fn show(
    formatter: &RunFormatter,
    id: FrameId,
    only: Option<&Name>,
    store: &Store,
    types: &dyn Fn(&Rc<Binder>) -> Vec<Option<String>>,
    out: &mut TextBuffer,
) {
    let margin = out.options.transliterate(formatter.frame(id)).width() + 2;
    let mut seen = HashSet::new();
    let mut address = 0;
    for frame in formatter.frames.chain(id) {
        let mut lead = formatter.frame(frame);
        let binder = formatter.frames[frame].binder();
        let types = types(binder);
        for (position, (name, mut value)) in binder.lookup_order().zip(formatter.frames[frame].bindings()) {
            address += 1;
            if only.is_some() && name != only {
                continue;
            }
            let mut line = match formatter.has_names() {
                true if let Some(Some(ty)) = types.get(position) => {
                    formatter.name(name, " : ").append_styled(Style::Value, ty).append_plain(" = ")
                }
                true => formatter.name(name, " = "),
                false => Text::styled(Style::Number, format!("#{}", address - 1)).append_plain(" = "),
            };
            line.push_text(&formatter.value(&value, 4 * out.options.width));
            if let Value::Ref(location) = value
                && let Some(contents) = store.get(location)
            {
                value = contents.clone();
                line = line
                    .append_styled(Style::Dim, " ↦ ")
                    .append(&formatter.value(&value, 4 * out.options.width));
            }
            if let (false, Some(name)) = (formatter.has_names(), name) {
                line.push(Style::Dim, format!("   also {name}"));
            }
            if name.is_some_and(|name| !seen.insert(name)) {
                line.push(Style::Dim, "   shadowed");
            }
            let max_chars = out.options.width.saturating_sub(margin + line.width());
            if let (Value::Proc(closure), 16..) = (&value, max_chars) {
                let body = Text::styled(Style::Dim, "   body ")
                    .append(&formatter.printer(max_chars).print(&closure.lambda().body));
                line.push_text(&out.options.fit(body, max_chars));
            }
            out.hanging(std::mem::take(&mut lead).padded(margin), line);
        }
        if !lead.is_empty() && only.is_none() {
            out.line(lead.padded(margin).append_styled(Style::Dim, "empty"));
        }
    }
}
