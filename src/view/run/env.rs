//! An environment in full, as `:env` shows it.

use std::collections::HashSet;
use std::rc::Rc;

use crate::eval::{Procedure, Store, Value};
use crate::markup::{Style, Text, TextBuffer};
use crate::syntax::Binder;
use crate::trace::FrameId;
use crate::view::formatter::RunFormatter;

/// `types` gives those of a frame's names, by their positions, as far as they are known.
pub fn show(
    speller: &RunFormatter,
    id: FrameId,
    store: &Store,
    types: &dyn Fn(&Rc<Binder>) -> Vec<Option<String>>,
    page: &mut TextBuffer,
) {
    let margin = page.look.transliterate(speller.frame(id)).width() + 2;
    let mut seen = HashSet::new();
    let mut address = 0;
    for frame in speller.frames.chain(id) {
        let mut lead = speller.frame(frame);
        let binder = speller.frames[frame].binder();
        let types = types(binder);
        for (position, (name, mut value)) in binder.lookup_order().zip(speller.frames[frame].bindings()) {
            let mut line = match speller.has_names() {
                true if let Some(Some(ty)) = types.get(position) => {
                    speller.name(name, " : ").append_styled(Style::Value, ty).append_plain(" = ")
                }
                true => speller.name(name, " = "),
                false => Text::styled(Style::Number, format!("#{address}")).append_plain(" = "),
            };
            address += 1;
            line.push_text(&speller.value(&value, 4 * page.look.width));
            if let Value::Ref(location) = value
                && let Some(contents) = store.get(location)
            {
                value = contents.clone();
                line =
                    line.append_styled(Style::Dim, " ↦ ").append(&speller.value(&value, 4 * page.look.width));
            }
            if let (false, Some(name)) = (speller.has_names(), name) {
                line.push(Style::Dim, format!("   also {name}"));
            }
            if name.is_some_and(|name| !seen.insert(name)) {
                line.push(Style::Dim, "   shadowed");
            }
            let room = page.look.width.saturating_sub(margin + line.width());
            if let (Value::Proc(closure), 16..) = (&value, room) {
                let body = Text::styled(Style::Dim, "   body ")
                    .append(&speller.printer(room).print(&closure.lambda().body));
                line.push_text(&page.look.fit(body, room));
            }
            page.hanging(std::mem::take(&mut lead).padded(margin), line);
        }
        if !lead.is_empty() {
            page.line(lead.padded(margin).append_styled(Style::Dim, "empty"));
        }
    }
}
