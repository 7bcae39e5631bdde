//! The commands that show or change the session's state.

use super::commands::{Command, Entry, Origin, choose};
use super::kept::Kept;
use super::outcome::misuse;
use super::screen::Printing;
use super::{Entries, Input, Mode, Outcome, Workbench, files, help};
use crate::eval::{Purpose, SETTINGS, Value};
use crate::markup::{Text, count};
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Dialect, Family, Feature, Goal, Source, split_lines};
use crate::trace::{StepId, Trace};
use crate::view::{self, Speller, View};

pub fn lang(bench: &mut Workbench, entry: &Entry) -> Outcome {
    if entry.argument().is_empty() {
        let current = bench.state.dialect;
        bench.screen.show(|page| help::dialects(current, page));
        return Ok(());
    }
    let dialect = choose("dialect", entry.argument(), Dialect::ALL.map(|dialect| (dialect.name(), dialect)))?;
    if let Some(conflict) = bench.state.settings.conflict_with(dialect) {
        return Err(Diagnostic::misuse(conflict).hinting("Write `:set scoping lexical` first.").into());
    }
    bench.state.dialect = dialect;
    Ok(())
}

pub fn step_number(word: &str) -> Result<usize, Diagnostic> {
    word.parse().map_err(|_| Diagnostic::misuse(format!("{} is not the number of a step", quoted(word))))
}

pub fn step_numbered(trace: &Trace, number: usize) -> Outcome<StepId> {
    let missing =
        || misuse(format!("there is no step {number}: the trace has {}", count(trace.steps.len(), "step")));
    trace.step_numbered(number).map_or_else(missing, Ok)
}

pub fn env(bench: &mut Workbench, entry: &Entry) -> Outcome {
    let argument = entry.argument();
    if argument.starts_with(|c: char| c.is_ascii_digit()) {
        let run = bench.last_run()?;
        let step = step_numbered(&run.trace, step_number(argument)?)?;
        bench.screen.show(|page| view::env::show(&Speller::of(&run.trace), run.trace[step].frame, page));
        return Ok(());
    }
    let number = match argument.strip_prefix(['ρ', 'r']).map(str::parse::<usize>) {
        Some(Ok(number)) => Some(number),
        _ if argument.is_empty() => None,
        _ => return misuse("write `:env`, `:env 5` for a step, or `:env ρ2` (or `:env r2`) for a frame"),
    };
    let traced = number
        .zip(bench.last_run.clone())
        .and_then(|(number, run)| Some((run.trace.frames.numbered(number)?, run)));
    if let Some((frame, run)) = traced {
        bench.rely_on(&run);
        bench.screen.show(|page| view::env::show(&Speller::of(&run.trace), frame, page));
        return Ok(());
    }
    let (dialect, lookup) = (bench.state.dialect, bench.rules(bench.state.dialect, Purpose::Value)?.lookup);
    let kept = bench.state.kept(dialect.family());
    let Some(frame) = number.map_or(kept.frames.id_of(&kept.env), |number| kept.frames.numbered(number))
    else {
        return misuse(format!(
            "there is no frame {} in the last trace or among the kept bindings",
            quoted(argument)
        ));
    };
    bench.screen.show(|page| view::env::show(&Speller::new(&kept.frames, dialect, lookup), frame, page));
    Ok(())
}

pub fn keep_let(bench: &mut Workbench, entry: &Entry) -> Outcome {
    keep(bench, entry, Goal::Let)
}

pub fn keep_letrec(bench: &mut Workbench, entry: &Entry) -> Outcome {
    if !bench.state.dialect.has(Feature::Recursion) {
        let report = Diagnostic::misuse(format!("{} has no `letrec`", bench.state.dialect));
        return Err(report.hinting("Switch with `:lang letrec`.").into());
    }
    keep(bench, entry, Goal::Letrec)
}

fn keep(bench: &mut Workbench, entry: &Entry, goal: Goal) -> Outcome {
    let definition = bench.input(entry).parse(goal)?;
    let (dialect, family) = (definition.dialect, definition.dialect.family());
    let (rules, env) = (bench.rules(dialect, Purpose::Value)?, bench.state.kept(family).env.clone());
    let value = bench.value_of(&definition, &env, &rules, Printing::Shown).0;
    // The body of a definition is a procedure, made for the sake of the environment that it saves.
    if let Value::Proc(closure) = value.map_err(|failure| bench.explain(&failure, &definition, &[]))? {
        let kept = bench.state.kept_mut(family);
        let known = kept.frames.ids().len();
        kept.extend(&definition.root, closure.saved_env.clone(), &rules);
        let speller = Speller::new(&kept.frames, dialect, rules.lookup);
        let new = kept.frames.ids().skip(known.max(kept.frames.ids().len().saturating_sub(8)));
        let definitions: Vec<Text> = new.map(|frame| speller.definition(frame)).collect();
        bench.screen.show(|page| {
            definitions.iter().for_each(|definition| page.hanging(Text::new(), definition.clone()))
        });
    }
    Ok(())
}

pub fn trace(bench: &mut Workbench, entry: &Entry) -> Outcome {
    let state = &mut bench.state;
    if entry.argument().is_empty() {
        let (view, run) = (state.view, bench.last_run()?);
        bench.screen.show(|page| {
            view.show(&run, page);
            if let Err(failure) = &run.trace.outcome {
                page.paragraph(format!("Here it ended: {}.", failure.message()));
            }
        });
        bench.show_value(&run);
        return Ok(());
    }
    let views = View::ALL.map(|view| (view.name(), (view, true)));
    let switches = [("on", (state.view, true)), ("off", (state.view, false))];
    (state.view, state.shows_view) = choose("view", entry.argument(), switches.into_iter().chain(views))?;
    Ok(())
}

pub fn set(bench: &mut Workbench, entry: &Entry) -> Outcome {
    let words: Vec<&str> = entry.argument().split([' ', '\t', '=']).filter(|word| !word.is_empty()).collect();
    let setting = |name| choose("setting", name, SETTINGS.iter().map(|setting| (setting.name, setting)));
    let mut settings = bench.state.settings.clone();
    match words[..] {
        [] => bench.screen.show(|page| help::settings(&SETTINGS, &settings, page)),
        [name] => {
            let setting = setting(name)?;
            bench.screen.show(|page| help::settings(std::slice::from_ref(setting), &settings, page));
        }
        [name, value] => setting(name)?.set(&mut settings, value).map_err(Diagnostic::misuse)?,
        _ => return misuse("write `:set NAME VALUE`"),
    }
    if let Some(conflict) = settings.conflict_with(bench.state.dialect) {
        return misuse(conflict);
    }
    if settings.init != bench.state.settings.init {
        [Family::Eopl, Family::Varlang]
            .into_iter()
            .for_each(|family| bench.state.kept_mut(family).restart(&settings, family));
    }
    bench.state.settings = settings;
    Ok(())
}

pub fn reset(bench: &mut Workbench, _: &Entry) -> Outcome {
    for family in [Family::Eopl, Family::Varlang] {
        *bench.state.kept_mut(family) = Kept::new(&bench.state.settings, family);
    }
    (bench.last_program, bench.last_run) = (None, None);
    bench.screen.say("The kept bindings are forgotten.");
    Ok(())
}

pub fn quit(bench: &mut Workbench, _: &Entry) -> Outcome {
    bench.mode = Mode::Finished;
    Ok(())
}

/// Runs a file in the dialect that its ending names. One with commands in it is a file of entries.
pub fn load(bench: &mut Workbench, entry: &Entry) -> Outcome {
    const DEEPEST_NESTING: usize = 8;
    let path = files::path_in(entry.argument());
    let source = files::read_program(&path)?;
    let dialect = Dialect::of_file(&path).unwrap_or(bench.state.dialect);
    if !split_lines(&source.text).any(|line| matches!(Command::parse(line), Some(Ok(_)))) {
        return bench.evaluate_entry(&Input { source, dialect });
    }
    let nesting = if let Origin::Script { nesting, .. } = entry.origin { nesting + 1 } else { 1 };
    if nesting > DEEPEST_NESTING {
        return misuse(format!("files load each other more than {DEEPEST_NESTING} deep"));
    }
    let before = bench.state.clone();
    bench.state.dialect = dialect;
    run_script(bench, &source, nesting).inspect_err(|_| bench.state = before)
}

fn run_script(bench: &mut Workbench, source: &Source, nesting: usize) -> Outcome {
    let mut entries = Entries::default();
    entries.add_block(&source.text);
    entries.close();
    loop {
        let origin =
            Origin::Script { name: source.name.clone(), lines_before: entries.lines_taken(), nesting };
        let Some(entry) = entries.next(bench) else { return Ok(()) };
        bench.dispatch(entry.trim_end(), &origin)?;
    }
}
