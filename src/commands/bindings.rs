//! The commands that show or change the session's state.

use super::command::Command;
use super::env::note_shown;
use super::{help, near_misses};
use crate::console::{
    Context, Entry, Outcome, PrintMode, ViewChoice, check_memory, choose, dialect_named, step_number,
    step_numbered, usage_error,
};
use crate::eval::{SETTINGS, SettingKind, Value};
use crate::markup::{Style, Text, TextBuffer};
use crate::report::{Diagnostic, check_additions, contents_of};
use crate::session::FrameNameOrigin;
use crate::syntax::{BinderForm, Feature, Goal};
use crate::trace::FrameId;
use crate::view::RunFormatter;
use crate::view::run::{View, store};

pub fn lang(context: &mut Context, entry: &Entry) -> Outcome {
    if entry.argument().is_empty() {
        context.screen.show(|out| help::dialects(context.session.dialect(), out));
        return Ok(());
    }
    let dialect = dialect_named(entry.argument())?;
    context
        .session
        .switch(dialect.into())
        .map_err(|report| report.with_hint("Write `:set scoping lexical` first."))?;
    if let Some(lost) = context.session.settings().addition_lost_on(dialect) {
        context.screen.warn(|out| out.note(format!("{lost}.")));
    }
    if let Err(report) =
        context.screen.with_host(PrintMode::Dropped, |host| context.session.run_prelude(host)).0
    {
        let note = format!(
            "The prelude does not run in {dialect}, so its names are not bound here: {}.",
            report.title
        );
        context.screen.warn(|out| out.note(&note));
    }
    Ok(())
}

pub fn store(context: &mut Context, entry: &Entry) -> Outcome {
    const AT_A_STEP: &str = "`:store N` shows the store at step N of the last run.";
    let lacking = |language, hint| {
        let report = Diagnostic::usage_error(format!("{language} has no store"));
        Err(report.with_hint(hint).into())
    };
    let switch = "Switch with `:lang explicit-refs` or `:lang implicit-refs`.";
    if !entry.argument().is_empty() {
        let run = context.last_run()?;
        let trace = &run.trace;
        if !trace.has_store() {
            return lacking(trace.program.language, switch);
        }
        let step = &trace[step_numbered(trace, step_number(entry.argument())?)?];
        context.showing(&run);
        context.screen.show(|out| {
            store::show(&RunFormatter::of(trace), &trace.history.at(step.began), step.frame, out)
        });
        return Ok(());
    }
    let language = context.session.language();
    let (kept, numbering) = (context.session.kept(language), FrameNameOrigin::Kept(language));
    let has_written = context.session.last_run().is_some_and(|run| !run.trace.history.writes.is_empty());
    let Some(frame) = kept.frames.id_of(&kept.start.env).filter(|_| language.has(Feature::State)) else {
        return lacking(language, if has_written { AT_A_STEP } else { switch });
    };
    let formatter = context.session.formatter(&numbering);
    context.screen.show(|out| {
        store::show(&formatter, &kept.start.store, frame, out);
        if has_written && kept.start.store.cells().is_empty() {
            out.note(format!("Only locations that a kept binding can reach outlast an entry. {AT_A_STEP}"));
        }
    });
    let named =
        Vec::from_iter(kept.start.store.cells().iter().flat_map(|contents| formatter.saved_frames(contents)));
    context.session.note_shown(&numbering, named);
    Ok(())
}

/// Makes a change, and spells out the newest of the kept frames that it has made.
fn showing_new_frames(context: &mut Context, change: impl FnOnce(&mut Context) -> Outcome) -> Outcome {
    const MOST: usize = 8;
    let numbering = FrameNameOrigin::Kept(context.session.language());
    let known = context.session.formatter(&numbering).frames.count();
    change(context)?;
    let formatter = context.session.formatter(&numbering);
    let store = context.session.store(&numbering);
    let new: Vec<FrameId> =
        (known..formatter.frames.count()).filter_map(|number| formatter.frames.numbered(number)).collect();
    context.screen.show(|out| {
        let types = context.session.types_of_names(formatter.notation.language);
        for &frame in &new[new.len().saturating_sub(MOST)..] {
            let cell = |location, contents: &Value| formatter.cell(location, " = ", contents);
            let cells = contents_of(formatter.frames[frame].values(), &store, cell);
            out.hanging(
                Text::new(),
                Text::join([formatter.definition(frame)].into_iter().chain(cells), ", "),
            );
            let binder = formatter.frames[frame].binder();
            for (name, ty) in
                binder.names().zip(types(binder)).filter(|_| binder.form != BinderForm::Initial).take(MOST)
            {
                let ty = ty.map_or(Text::styled(Style::Dim, "no type"), |ty| Text::styled(Style::Value, ty));
                out.hanging(formatter.name(Some(name), " : "), ty);
            }
        }
    });
    note_shown(context, &numbering, &new, &store);
    Ok(())
}

pub fn keep_let(context: &mut Context, entry: &Entry) -> Outcome {
    keep(context, entry, Goal::Let)
}

pub fn keep_letrec(context: &mut Context, entry: &Entry) -> Outcome {
    keep(context, entry, Goal::Letrec)
}

fn keep(context: &mut Context, entry: &Entry, goal: Goal) -> Outcome {
    let input = context.input(entry);
    showing_new_frames(context, |context| {
        context.screen.with_host(PrintMode::Shown, |host| context.session.define(&input, goal, host)).0?;
        context.note_skipped_code(&input);
        Ok(())
    })
}

pub fn trace(context: &mut Context, entry: &Entry) -> Outcome {
    if entry.argument().is_empty() {
        let run = context.last_run()?;
        let view = context.view_for(&run.trace);
        check_memory(view.cost(), &run.trace)?;
        context.showing(&run);
        let (then, now) = (
            run.settings.name_for(run.trace.program.language),
            context.session.settings().name_for(context.session.language()),
        );
        context.screen.stop_paging();
        context.screen.show(|out| {
            if then != now {
                out.note(format!("This run was made in {then}."));
            }
            view.show(&run.trace, out);
            if let Err(failure) = &run.trace.outcome {
                let lead = if run.trace.is_cut { "Later" } else { "Here" };
                out.paragraph(format!("{lead} it ended: {}.", failure.message()));
            }
        });
        let legend = context.legend_for(view, &run.trace);
        context.screen.aside(|out| legend.iter().for_each(|line| out.note(line)));
        context.show_value(&run);
        return Ok(());
    }
    let view = context.display.view;
    let views = View::ALL.map(|view| (view.name(), ViewChoice { view, is_on: true }));
    let switches = [("on", ViewChoice { view, is_on: true }), ("off", ViewChoice { view, is_on: false })];
    context.display = choose("view", entry.argument(), switches.into_iter().chain(views))?;
    Ok(())
}

pub fn set(context: &mut Context, entry: &Entry, commands: &[Command]) -> Outcome {
    let words: Vec<&str> = entry.argument().split([' ', '\t', '=']).filter(|word| !word.is_empty()).collect();
    let setting = |name| choose("setting", name, SETTINGS.iter().map(|setting| (setting.name, setting)));
    if let Some(Err(report)) = words.first().map(|name| setting(name))
        && let Some(advice) = near_misses::command_as_setting(entry.argument(), commands)
    {
        return Err(Diagnostic { hints: vec![advice.into()], ..report }.into());
    }
    let mut settings = context.session.settings().clone();
    let shown = match words[..] {
        [] => &SETTINGS,
        [name] => std::slice::from_ref(setting(name)?),
        [name, ref values @ ..] if values.len() == 1 || setting(name)?.values == SettingKind::Additions => {
            setting(name)?.set(&mut settings, &values.join(" ")).map_err(Diagnostic::usage_error)?;
            if setting(name)?.values == SettingKind::Additions {
                check_additions(&settings, context.session.dialect())?;
            }
            return showing_new_frames(context, |context| Ok(context.session.configure(settings)?));
        }
        _ => return usage_error("write `:set NAME VALUE`"),
    };
    context.screen.show(|out: &mut TextBuffer| help::settings(shown, &settings, out));
    Ok(())
}

pub fn reset(context: &mut Context, _: &Entry) -> Outcome {
    context.session.reset();
    context.screen.say(if context.session.settings().prelude.is_some() {
        "The bindings, the dialect and the settings are the prelude's again."
    } else if context.session.language().has(Feature::State) {
        "The kept bindings and the assignments are forgotten."
    } else {
        "The kept bindings are forgotten."
    });
    Ok(())
}
