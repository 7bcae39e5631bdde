//! The commands that show or change the session's state.

use std::rc::Rc;

use super::help;
use crate::console::{
    Context, Entry, Outcome, PrintMode, ViewChoice, check_memory, choose, dialect_named, step_number,
    step_numbered, usage_error,
};
use crate::eval::{SETTINGS, Store, Value};
use crate::markup::{Style, Text, TextBuffer};
use crate::report::{Diagnostic, quoted};
use crate::session::FrameNumbering;
use crate::syntax::{Feature, Form, Goal};
use crate::trace::FrameId;
use crate::view::RunFormatter;
use crate::view::run::{View, env, store};

pub fn lang(desk: &mut Context, entry: &Entry) -> Outcome {
    if entry.argument().is_empty() {
        desk.screen.show(|page| help::dialects(desk.session.dialect(), page));
        return Ok(());
    }
    let language = dialect_named(entry.argument())?.into();
    Ok(desk
        .session
        .switch(language)
        .map_err(|report| report.with_hint("Write `:set scoping lexical` first."))?)
}

pub fn env(desk: &mut Context, entry: &Entry) -> Outcome {
    let (argument, language) = (entry.argument(), desk.session.language());
    let mut step_store = None;
    let (legend, frame) = if argument.is_empty() {
        let kept = desk.session.kept(language);
        (FrameNumbering::Kept(language), kept.frames.id_of(&kept.start.env))
    } else if argument.starts_with(|c: char| c.is_ascii_digit()) {
        let trace = &desk.last_run()?.trace;
        let step = &trace[step_numbered(trace, step_number(argument)?)?];
        step_store = Some(Rc::new(trace.history.at(step.began)));
        (FrameNumbering::of(trace), Some(step.frame))
    } else if let Some(Ok(number)) = argument.strip_prefix(['ρ', 'r']).map(str::parse) {
        let legend = match entry.stepping {
            // In the stepper, a frame of its run has the contents of the current stop.
            Some((run, stop)) if run.trace.frames.numbered(number).is_some() => {
                step_store = Some(Rc::new(run.trace.history.at(run.trace.time_at(*stop))));
                FrameNumbering::of(&run.trace)
            }
            _ => desk.session.legend_of(number),
        };
        let frame = desk.session.speller(&legend).frames.numbered(number);
        (legend, frame)
    } else {
        return usage_error("write `:env`, `:env 5` for a step, or `:env ρ2` (or `:env r2`) for a frame");
    };
    let speller = desk.session.speller(&legend);
    let Some(frame) = frame else {
        return usage_error(format!(
            "no frame {} is in the last record, or among those that are kept",
            quoted(argument)
        ));
    };
    let frames = Vec::from_iter(speller.frames.chain(frame));
    let mut remark = None;
    if let FrameNumbering::Run(run) = &legend {
        if !run.is_repeatable {
            desk.screen.leave_out_entry();
        }
        let mut values = frames.iter().flat_map(|&frame| speller.frames[frame].values());
        if step_store.is_none() && values.any(|value| matches!(value, Value::Ref(_))) {
            remark = Some(format!("These are old contents, from {}.", run.last_seen));
        }
    }
    let store = step_store.unwrap_or_else(|| desk.session.store(&legend));
    desk.screen.show(|page| {
        env::show(&speller, frame, &store, &desk.session.types_of_names(speller.notation.language), page);
        remark.iter().for_each(|remark| page.note(remark));
    });
    note_shown(desk, &legend, &frames, &store);
    Ok(())
}

pub fn store(desk: &mut Context, entry: &Entry) -> Outcome {
    const AT_A_STEP: &str = "`:store N` shows the store at step N of the last run.";
    let lacking = |language, hint| {
        let report = Diagnostic::usage_error(format!("{language} has no store"));
        Err(report.with_hint(hint).into())
    };
    let switch = "Switch with `:lang explicit-refs` or `:lang implicit-refs`.";
    if !entry.argument().is_empty() {
        let run = desk.last_run()?;
        let trace = &run.trace;
        if !trace.has_store() {
            return lacking(trace.program.language, switch);
        }
        let step = &trace[step_numbered(trace, step_number(entry.argument())?)?];
        desk.showing(&run);
        desk.screen.show(|page| {
            store::show(&RunFormatter::of(trace), &trace.history.at(step.began), step.frame, page)
        });
        return Ok(());
    }
    let language = desk.session.language();
    let (kept, legend) = (desk.session.kept(language), FrameNumbering::Kept(language));
    let has_written = desk.session.last_run().is_some_and(|run| !run.trace.history.writes.is_empty());
    let Some(frame) = kept.frames.id_of(&kept.start.env).filter(|_| language.has(Feature::State)) else {
        return lacking(language, if has_written { AT_A_STEP } else { switch });
    };
    let speller = desk.session.speller(&legend);
    desk.screen.show(|page| {
        store::show(&speller, &kept.start.store, frame, page);
        if has_written && kept.start.store.cells().is_empty() {
            page.note(format!("Only locations that a kept binding can reach outlast an entry. {AT_A_STEP}"));
        }
    });
    let named =
        Vec::from_iter(kept.start.store.cells().iter().flat_map(|contents| speller.saved_frames(contents)));
    desk.session.note_shown(&legend, named);
    Ok(())
}

/// Notes that some frames have been spelt out, with the names of others in them.
fn note_shown(desk: &mut Context, legend: &FrameNumbering, frames: &[FrameId], store: &Store) {
    let speller = desk.session.speller(legend);
    let locations = frames
        .iter()
        .flat_map(|&frame| speller.frames[frame].values())
        .flat_map(|value| value.own_locations());
    let cells = locations.filter_map(|location| store.get(location));
    let named = frames.iter().flat_map(|&frame| speller.named_by(frame).chain([frame]));
    let named = Vec::from_iter(named.chain(cells.flat_map(|contents| speller.saved_frames(contents))));
    desk.session.note_shown(legend, named);
}

/// Makes a change, and spells out the newest of the kept frames that it has made.
fn showing_new_frames(desk: &mut Context, change: impl FnOnce(&mut Context) -> Outcome) -> Outcome {
    const MOST: usize = 8;
    let legend = FrameNumbering::Kept(desk.session.language());
    let known = desk.session.speller(&legend).frames.count();
    change(desk)?;
    let speller = desk.session.speller(&legend);
    let store = desk.session.store(&legend);
    let new: Vec<FrameId> = speller.frames.ids().filter(|frame| frame.number() >= known).collect();
    desk.screen.show(|page| {
        let types = desk.session.types_of_names(speller.notation.language);
        for &frame in &new[new.len().saturating_sub(MOST)..] {
            let locations = speller.frames[frame].values().flat_map(|value| value.own_locations());
            let cells =
                locations.filter_map(|location| Some(speller.cell(location, " = ", store.get(location)?)));
            page.hanging(Text::new(), Text::join([speller.definition(frame)].into_iter().chain(cells), ", "));
            let binder = speller.frames[frame].binder();
            for (name, ty) in
                binder.names().zip(types(binder)).filter(|_| binder.form != Form::Initial).take(MOST)
            {
                let ty = ty.map_or(Text::styled(Style::Dim, "no type"), |ty| Text::styled(Style::Value, ty));
                page.hanging(speller.name(Some(name), " : "), ty);
            }
        }
    });
    note_shown(desk, &legend, &new, &store);
    Ok(())
}

pub fn keep_let(desk: &mut Context, entry: &Entry) -> Outcome {
    keep(desk, entry, Goal::Let)
}

pub fn keep_letrec(desk: &mut Context, entry: &Entry) -> Outcome {
    if !desk.session.language().has(Feature::Recursion) {
        let report = Diagnostic::usage_error(format!("{} has no `letrec`", desk.session.language()));
        return Err(report.with_hint("Switch with `:lang letrec`.").into());
    }
    keep(desk, entry, Goal::Letrec)
}

fn keep(desk: &mut Context, entry: &Entry, goal: Goal) -> Outcome {
    let input = desk.input(entry);
    showing_new_frames(desk, |desk| {
        Ok(desk.screen.with_host(PrintMode::Shown, |host| desk.session.define(&input, goal, host)).0?)
    })
}

pub fn trace(desk: &mut Context, entry: &Entry) -> Outcome {
    let view = desk.display.view;
    if entry.argument().is_empty() {
        let run = desk.last_run()?;
        check_memory(view.cost(), &run.trace)?;
        desk.showing(&run);
        let (then, now) = (
            run.settings.name_for(run.trace.program.language),
            desk.session.settings().name_for(desk.session.language()),
        );
        desk.screen.stop_paging();
        desk.screen.show(|page| {
            if then != now {
                page.note(format!("This run was made in {then}."));
            }
            view.show(&run.trace, page);
            if let Err(failure) = &run.trace.outcome {
                let lead = if run.trace.is_cut { "Later" } else { "Here" };
                page.paragraph(format!("{lead} it ended: {}.", failure.message()));
            }
        });
        desk.show_value(&run);
        return Ok(());
    }
    let views = View::ALL.map(|view| (view.name(), ViewChoice { view, is_on: true }));
    let switches = [("on", ViewChoice { view, is_on: true }), ("off", ViewChoice { view, is_on: false })];
    desk.display = choose("view", entry.argument(), switches.into_iter().chain(views))?;
    Ok(())
}

pub fn set(desk: &mut Context, entry: &Entry) -> Outcome {
    let words: Vec<&str> = entry.argument().split([' ', '\t', '=']).filter(|word| !word.is_empty()).collect();
    let setting = |name| choose("setting", name, SETTINGS.iter().map(|setting| (setting.name, setting)));
    let mut settings = desk.session.settings().clone();
    let shown = match words[..] {
        [] => &SETTINGS,
        [name] => std::slice::from_ref(setting(name)?),
        [name, value] => {
            setting(name)?.set(&mut settings, value).map_err(Diagnostic::usage_error)?;
            return showing_new_frames(desk, |desk| Ok(desk.session.configure(settings)?));
        }
        _ => return usage_error("write `:set NAME VALUE`"),
    };
    desk.screen.show(|page: &mut TextBuffer| help::settings(shown, &settings, page));
    Ok(())
}

pub fn reset(desk: &mut Context, _: &Entry) -> Outcome {
    desk.session.reset();
    desk.screen.say(if desk.session.language().has(Feature::State) {
        "The kept bindings and the assignments are forgotten."
    } else {
        "The kept bindings are forgotten."
    });
    Ok(())
}
