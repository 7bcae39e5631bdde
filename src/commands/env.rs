//! `:env`: the bindings now, those of one name, those at a step, or those of a frame.

use std::collections::HashSet;
use std::rc::Rc;

use crate::console::{Context, Entry, Outcome, step_number, step_numbered, usage_error};
use crate::eval::{Chain, Env, Store, Value};
use crate::markup::{abridged, listed};
use crate::report::quoted;
use crate::session::{FrameNameOrigin, Run, Session};
use crate::syntax::{Name, Token, lex, normalised};
use crate::trace::{FrameId, Trace};
use crate::view::run::env;

/// An environment to show.
struct Place {
    numbering: FrameNameOrigin,
    frame: FrameId,
    /// The store at a step. Without one, locations hold what they were last known to.
    store: Option<Rc<Store>>,
}

pub fn command(context: &mut Context, entry: &Entry) -> Outcome {
    let argument = entry.argument();
    let frame_number = argument.strip_prefix(['ρ', 'r']).and_then(|number| number.parse().ok());
    let words = lex(argument, context.session.language());
    let is_a_name = matches!(&words[..], [word] if word.token == Token::Name);
    if argument.is_empty() {
        show(context, kept(&context.session), None);
        note_frames_out_of_scope(context, entry);
    } else if argument.starts_with(|c: char| c.is_ascii_digit()) {
        let trace = &context.last_run()?.trace;
        let step = &trace[step_numbered(trace, step_number(argument)?)?];
        let store = Some(trace.history.at(step.began).into());
        show(context, Place { numbering: FrameNameOrigin::of(trace), frame: step.frame, store }, None);
    } else if let Some(number) = frame_number {
        let name = Name::from(argument);
        match numbered(&context.session, entry, number) {
            Some(place) => show(context, place, None),
            // A variable may be called `r2`.
            None if is_bound(&context.session, entry, &name) => find(context, entry, &name),
            None => {
                return usage_error(format!(
                    "no frame {} is in the last record, or among those that are kept",
                    quoted(argument)
                ));
            }
        }
    } else if is_a_name {
        find(context, entry, &Name::from(&*normalised(argument)));
    } else {
        return usage_error(
            "write `:env`, `:env x` for a name, `:env 5` for a step, or `:env ρ2` (or `:env r2`) for a frame",
        );
    }
    Ok(())
}

fn kept(session: &Session) -> Place {
    let kept = session.kept(session.language());
    let frame = kept.frames.id_of(&kept.start.env).expect("the kept environment has a number");
    Place { numbering: FrameNameOrigin::Kept(session.language()), frame, store: None }
}

/// The environment of the stepper's stop, if the entry was typed there.
fn at_the_stop(entry: &Entry) -> Option<Place> {
    let (run, stop) = entry.stepping?;
    let trace = &run.trace;
    let store = Some(trace.history.at(trace.time_at(*stop)).into());
    Some(Place { numbering: FrameNameOrigin::of(trace), frame: trace[stop.step].frame, store })
}

/// In the stepper, a frame of its run has the contents of the current stop.
fn numbered(session: &Session, entry: &Entry, number: usize) -> Option<Place> {
    if let Some(frame) = entry.stepping.and_then(|(run, _)| run.trace.frames.numbered(number)) {
        return Some(Place { frame, ..at_the_stop(entry)? });
    }
    let numbering = session.numbering_of(number);
    let frame = session.formatter(&numbering).frames.numbered(number)?;
    Some(Place { numbering, frame, store: None })
}

/// The run that the stepper is in, or else the last.
fn run_in_view(session: &Session, entry: &Entry) -> Option<Rc<Run>> {
    entry.stepping.map(|(run, _)| run).or(session.last_run()).cloned()
}

fn frames_made(trace: &Trace) -> impl Iterator<Item = FrameId> {
    trace.frames.ids().filter(|&frame| trace.frames.first_step(frame).is_some())
}

fn frames_that_bind(trace: &Trace, name: &Name) -> Vec<FrameId> {
    frames_made(trace).filter(|&frame| trace.frames[frame].binder().position(name).is_some()).collect()
}

/// Whether a name is bound now, or in a frame of the run in view.
fn is_bound(session: &Session, entry: &Entry, name: &Name) -> bool {
    session.kept(session.language()).start.env.search(name).is_some()
        || run_in_view(session, entry).is_some_and(|run| !frames_that_bind(&run.trace, name).is_empty())
}

/// A sentence's end on how to see a frame of a run: by its name, unless that has since been shown for another.
fn how_to_see(session: &Session, entry: &Entry, trace: &Trace, frame: FrameId) -> String {
    let is_the_same =
        |place: Place| session.formatter(&place.numbering).frames[place.frame] == trace.frames[frame];
    match trace.frames.first_step(frame) {
        Some(step) if !numbered(session, entry, frame.number()).is_some_and(is_the_same) => {
            format!("`:env {step}` shows its {frame}")
        }
        _ => format!("`:env r{}` shows {frame}", frame.number()),
    }
}

/// Whether no definition, and no switch to a dialect with other bindings, has come after a run.
fn is_recent(session: &Session, trace: &Trace) -> bool {
    trace.env == session.kept(session.language()).start.env
}

/// The frames of the last run may still be on the screen, and a newcomer expects to find them in `:env`.
fn note_frames_out_of_scope(context: &mut Context, entry: &Entry) {
    let session = &context.session;
    let Some(trace) = session.last_run().map(|run| &run.trace).filter(|trace| is_recent(session, trace))
    else {
        return;
    };
    let (which, last) = match Vec::from_iter(frames_made(trace))[..] {
        [] => return,
        [only] => (format!("{only} is"), only),
        [first, last] => (format!("{first} and {last} are"), last),
        [first, .., last] => (format!("{first} to {last} are"), last),
    };
    let how = how_to_see(session, entry, trace, last);
    context.screen.aside(|out| out.note(format!("The last run's {which} out of scope now; {how}.")));
}

/// Shows the bindings that a name has now, and says which other frames of the run in view bind it.
fn find(context: &mut Context, entry: &Entry, name: &Name) {
    let here = at_the_stop(entry).unwrap_or_else(|| kept(&context.session));
    let env = context.session.formatter(&here.numbering).frames[here.frame].clone();
    let (now, the_run) =
        if entry.stepping.is_some() { ("at this step", "This run") } else { ("now", "The last run") };
    let (run, shown) = (run_in_view(&context.session, entry), quoted(name));
    let elsewhere = |session: &Session| other_frames(session, entry, &run.as_ref()?.trace, name, &env);
    if env.search(name).is_some() {
        // This may give a frame's name another meaning, so it comes before the advice.
        show(context, here, Some(name));
        if let Some(frames) = elsewhere(&context.session) {
            context.screen.aside(|out| out.note(format!("{the_run} also bound {shown} in {frames}.")));
        }
        return;
    }
    let rest = match (elsewhere(&context.session), &run) {
        (Some(frames), _) => format!(" {the_run} bound it in {frames}."),
        (None, Some(run)) if run.trace.is_cut => format!(" {the_run} has no recorded frame that binds it."),
        (None, Some(_)) => format!(" {the_run} has no frame that binds it."),
        (None, None) => String::new(),
    };
    run.iter().for_each(|run| context.rely_on(run));
    context.screen.say(format!("{shown} is not bound {now}.{rest}"));
}

/// Lists the frames of a run that bind a name and are not part of `env`, and says how to see the first.
fn other_frames(session: &Session, entry: &Entry, trace: &Trace, name: &Name, env: &Env) -> Option<String> {
    const MOST_LISTED: usize = 4;
    let in_scope = HashSet::<_>::from_iter(env.frames().filter_map(|frame| trace.frames.id_of(frame)));
    let mut frames = frames_that_bind(trace, name);
    frames.retain(|frame| !in_scope.contains(frame));
    let how = how_to_see(session, entry, trace, *frames.first()?);
    let names = abridged(frames.iter().map(FrameId::to_string).collect(), MOST_LISTED);
    let recorded = if trace.is_cut { ", as far as it is recorded" } else { "" };
    Some(format!("{}{recorded}; {how}", listed(names, "and")))
}

/// Shows an environment, or `only` the bindings that one name has in it.
fn show(context: &mut Context, Place { numbering, frame, store }: Place, only: Option<&Name>) {
    let formatter = context.session.formatter(&numbering);
    let is_shown =
        |&id: &FrameId| only.is_none_or(|name| formatter.frames[id].binder().position(name).is_some());
    let frames = Vec::from_iter(formatter.frames.chain(frame).filter(is_shown));
    let mut remark = None;
    if let FrameNameOrigin::Run(run) = &numbering {
        if !run.is_repeatable {
            context.screen.leave_out_entry();
        }
        let mut values = frames.iter().flat_map(|&frame| formatter.frames[frame].values());
        if store.is_none() && values.any(|value| matches!(value, Value::Ref(_))) {
            remark = Some(format!("These are old contents, from {}.", run.last_seen));
        }
    }
    let store = store.unwrap_or_else(|| context.session.store(&numbering));
    context.screen.show(|out| {
        let types = context.session.types_of_names(formatter.notation.language);
        env::show(&formatter, frame, only, &store, &types, out);
        remark.iter().for_each(|remark| out.note(remark));
    });
    note_shown(context, &numbering, &frames, &store);
}

/// Notes that some frames have been spelt out, with the names of others in them.
pub fn note_shown(context: &mut Context, numbering: &FrameNameOrigin, frames: &[FrameId], store: &Store) {
    let formatter = context.session.formatter(numbering);
    let locations = frames
        .iter()
        .flat_map(|&frame| formatter.frames[frame].values())
        .flat_map(|value| value.own_locations());
    let cells = locations.filter_map(|location| store.get(location));
    let named = frames.iter().flat_map(|&frame| formatter.named_by(frame).chain([frame]));
    let named = Vec::from_iter(named.chain(cells.flat_map(|contents| formatter.saved_frames(contents))));
    context.session.note_shown(numbering, named);
}
