//! Links, version 1: what the fields after the `#` of an address ask for.

use serde_json::{Value as Json, json};

use super::draft::Draft;
use super::practice::Round;
use super::shown;
use super::tools::Panel;
use crate::console::{Outcome, step_number, usage_error};
use crate::eval::SETTINGS;
use crate::markup::nearest;
use crate::report::{Diagnostic, quoted};
use crate::syntax::Dialect;

const FIELDS: [&str; 8] = ["lang", "program", "step", "later", "view", "practice", "seed", "worksheet"];

/// A field that is not known, and a limit that would be lifted, are passed over with a remark.
pub fn read(fields: &[(String, String)]) -> Outcome<Json> {
    let field = |name: &str| fields.iter().rfind(|(own, _)| own == name).map(|(_, value)| &**value);
    let known = || FIELDS.into_iter().chain(SETTINGS.iter().map(|setting| setting.name));
    let mut remarks = Vec::new();
    for (name, _) in fields.iter().filter(|(name, _)| !known().any(|known| known == name)).take(3) {
        let hint = nearest(name, known()).map(|known| format!(" Did it mean `{known}`?"));
        remarks.push(format!(
            "The link's {} means nothing to rho, and is passed over.{}",
            quoted(name),
            hint.unwrap_or_default()
        ));
    }
    let mut link = match (field("practice"), field("program"), field("worksheet")) {
        (Some(topic), ..) => {
            json!({"place": "practice", "round": Round::linked(topic, field("lang"), field("seed"))?})
        }
        (None, None, _) => return usage_error("it has no `program=` and no `practice=`"),
        (None, Some(text), Some("1")) => {
            json!({"place": "worksheet", "draft": draft(text, field, &mut remarks)?})
        }
        (None, Some(_), Some(_)) => return usage_error("a sheet is asked for with `worksheet=1`"),
        (None, Some(text), None) => json!({
            "place": "run",
            "draft": draft(text, field, &mut remarks)?,
            "step": field("step").map(step_number).transpose()?,
            "later": field("later").map(step_number).transpose()?.unwrap_or(0),
            "panel": field("view").filter(|name| !["picture", "step"].contains(name)).map(Panel::named).transpose()?.map(|panel| panel.name),
        }),
    };
    link["remarks"] = remarks.iter().map(shown::sentence).collect();
    Ok(link)
}

fn draft<'f>(
    text: &str,
    field: impl Fn(&str) -> Option<&'f str>,
    remarks: &mut Vec<String>,
) -> Result<Draft, Diagnostic> {
    let lang = field("lang").unwrap_or(Dialect::default().name());
    let mut draft = Draft { text: text.into(), lang: lang.into(), settings: Default::default() };
    for (name, value) in SETTINGS.iter().filter_map(|setting| Some((setting.name, field(setting.name)?))) {
        draft.settings.insert(name.into(), value.into());
        if draft.settings()?.lifts_a_limit() {
            draft.settings.remove(name);
            remarks.push(format!("A link cannot lift a limit, so its `{name}` is passed over."));
        }
    }
    let (session, input) = draft.open()?;
    Ok(Draft::new(text, input.language, session.settings()))
}
