//! What a student must be told, besides a program and its dialect, to work out its answer.

use crate::eval::{Closure, Env, LimitPreset, Procedure, SETTINGS, Scoping, Settings, Start, Value};
use crate::markup::{Style, Text, count};
use crate::scope::analyse;
use crate::session::Session;
use crate::syntax::{Expr, ExprKind, Feature, Language, Notation, Printer, Program};
use crate::trace::{FrameId, Frames};

/// A list that shares its parts can be far longer than the text that made it.
const MAX_VALUE_CHARS: usize = 10_000;

const MOST_LOCATIONS: usize = 200;

/// A sentence for each setting that changes what programs mean.
pub(super) fn settings_of(settings: &Settings, language: Language) -> Vec<Text> {
    let sentence = |(name, value): (&str, String)| {
        let help = SETTINGS.iter().find(|setting| setting.name == name).map(|setting| setting.description());
        // A setting's help may explain just this value, as `zero: an unbound name is 0` does.
        let meaning =
            help.as_ref().and_then(|help| help.strip_prefix(&value)).filter(|rest| rest.starts_with(':'));
        Text::prose(format!("The setting `{name}` is `{value}`{}.", meaning.unwrap_or_default()))
    };
    let slice = format!("A thread gets {} each time it starts running.", count(settings.time_slice, "tick"));
    let slice = language.has(Feature::Threads).then(|| Text::plain(slice));
    settings.choices().into_iter().map(sentence).chain(slice).collect()
}

/// The lines that give the starting environment and store, if the answer may depend on those.
pub(super) fn start_of(session: &Session, program: &Program, answer: &Text) -> Vec<Text> {
    let (settings, language) = (session.settings(), program.language);
    let kept = session.kept(language);
    let matters = !analyse(&program.root).free.is_empty()
        || settings.scoping == Scoping::Dynamic
        || settings.options(language.family(), LimitPreset::Check).rebinding.is_some_and(|rejected| rejected.shadowing)
        // The numbers of new locations go on from those of the start.
        || (answer.as_str().contains('@') && !kept.start.store.cells().is_empty());
    if matters { lines_of(&kept.start, kept.frames.clone(), language) } else { vec![] }
}

/// A line for each frame and each location that a start reaches. The first is its environment's own frame.
fn lines_of(Start { env, store }: &Start, mut frames: Frames, language: Language) -> Vec<Text> {
    let mut reached = Vec::new();
    let saved =
        |value: &Value| Vec::from_iter(value.procedures().iter().map(|closure| closure.saved_env.clone()));
    let mut waiting: Vec<Env> = store.cells().iter().flat_map(saved).chain([env.clone()]).collect();
    while let Some(next) = waiting.pop() {
        let id = frames.add(&next, None);
        if !reached.contains(&id) {
            reached.push(id);
            waiting.extend(frames[id].values().flat_map(|value| saved(&value)));
            waiting.extend(frames.parent(id).map(|parent| frames[parent].clone()));
        }
    }
    let name = |id: FrameId| Text::styled(Style::Frame, id.to_string());
    let with_its_text = |closure: &Closure, is_thunk: bool| {
        let (lambda, printer) = (closure.lambda(), Printer::new(Notation::of(language), usize::MAX));
        let code = match is_thunk {
            true => Text::plain("thunk ").append(&printer.print(&lambda.body)),
            false => printer.print(&Expr::new(ExprKind::Proc(lambda.clone()), lambda.body.span.clone())),
        };
        let saved = name(frames.id_of(&closure.saved_env)?);
        Some(Text::plain("<").append(&code).append_plain(" in ").append(&saved).append_plain(">"))
    };
    let spelt = |value: &Value| value.show_with(MAX_VALUE_CHARS, &with_its_text);
    let frame = |&id: &FrameId| {
        let bindings = frames[id].bindings().map(|(name, value)| {
            Text::plain(name.map(|name| format!("{name}=")).unwrap_or_default()).append(&spelt(&value))
        });
        let parent = frames.parent(id).map(name).unwrap_or_default();
        name(id).append_plain(" = [").append(&Text::join(bindings, ", ")).append_plain("]").append(&parent)
    };
    let cell = |(location, contents)| Text::plain(format!("@{location} = ")).append(&spelt(contents));
    let more = (store.cells().len() > MOST_LOCATIONS).then(|| Text::plain("…"));
    let cells = Some(Text::join(store.iter().take(MOST_LOCATIONS).map(cell).chain(more), ", "))
        .filter(|cells| !cells.is_empty());
    reached.iter().map(frame).chain(cells).collect()
}

#[cfg(test)]
mod tests {
    use super::start_of;
    use crate::eval::{NullHost, Settings};
    use crate::markup::Text;
    use crate::session::Session;
    use crate::syntax::{Dialect, Goal, Source};

    #[test]
    fn a_starting_procedure_has_its_text_and_the_frame_that_it_saved() {
        let mut session = Session::new(Dialect::Checked.into(), Settings::default());
        let input = |session: &Session, text| session.input(Source::new("", text), Dialect::Checked);
        let definition = input(&session, "f = let k = 3 in proc (z : int) -(z, k)");
        assert!(session.define(&definition, Goal::Let, &mut NullHost).is_ok());
        let program = session.program(&input(&session, "(f 1)")).expect("a program");
        assert_eq!(
            Text::join(start_of(&session, &program, &Text::new()), "; ").as_str(),
            "ρ2 = [f=<proc (z : int) -(z, k) in ρ1>]ρ0; ρ0 = [i=1, v=5, x=10]; ρ1 = [k=3]ρ0"
        );
    }
}
