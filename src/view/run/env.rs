//! An environment in full, as `:env` shows it.

use std::collections::HashSet;
use std::rc::Rc;

use crate::eval::{Procedure, Store, Value};
use crate::markup::{Page, Style, Text};
use crate::syntax::Binder;
use crate::trace::FrameId;
use crate::view::formatter::Speller;

/// `types` gives those of a frame's names, by their positions, as far as they are known.
pub fn show(
    speller: &Speller,
    id: FrameId,
    store: &Store,
    types: &dyn Fn(&Rc<Binder>) -> Vec<Option<String>>,
    page: &mut Page,
) {
    let margin = page.look.spell(speller.frame(id)).width() + 2;
    let mut seen = HashSet::new();
    let mut address = 0;
    for frame in speller.frames.chain(id) {
        let mut lead = speller.frame(frame);
        let binder = speller.frames[frame].binder();
        let types = types(binder);
        for (position, (name, mut value)) in binder.lookup_order().zip(speller.frames[frame].bindings()) {
            let mut line = match speller.has_names() {
                true if let Some(Some(ty)) = types.get(position) => {
                    speller.name(name, " : ").with(Style::Value, ty).then(" = ")
                }
                true => speller.name(name, " = "),
                false => Text::styled(Style::Number, format!("#{address}")).then(" = "),
            };
            address += 1;
            line.append(&speller.value(&value, 4 * page.look.width));
            if let Value::Ref(location) = value
                && let Some(contents) = store.get(location)
            {
                value = contents.clone();
                line = line.with(Style::Dim, " ↦ ").and(&speller.value(&value, 4 * page.look.width));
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
                    .and(&speller.printer(room).print(&closure.lambda().body));
                line.append(&page.look.fit(body, room));
            }
            page.hanging(std::mem::take(&mut lead).padded(margin), line);
        }
        if !lead.is_empty() {
            page.line(lead.padded(margin).with(Style::Dim, "empty"));
        }
    }
}
