//! `:save` and `:export`, which ask before they replace a file.

use std::path::{Path, PathBuf};

use crate::console::{Context, Entry, FileKind, FollowUp, Outcome, check_memory, choose, io_error, path_in};
use crate::eval::MAX_PRINTED;
use crate::markup::{RenderOptions, Text, TextBuffer};
use crate::report::Diagnostic;
use crate::trace::{Stop, Trace};
use crate::view::Cost;
use crate::view::export::{dot, events, html, latex, svg};
use crate::view::run::View;

fn propose(context: &mut Context, path: PathBuf, contents: String) -> Outcome<FollowUp> {
    let name = path.display().to_string();
    let exists = match context.files.kind(&path) {
        Some(FileKind::File) => format!("{name} exists already"),
        Some(FileKind::Folder) => {
            return Err(Diagnostic::about_file(&name, format!("{name} is a folder: name a file")).into());
        }
        _ => return write(context, &path, &contents).map(|()| FollowUp::Stay),
    };
    if !context.screen.console.can_ask() {
        let hint = "With no terminal to ask on, it is not replaced. Remove it, or choose another name.";
        return Err(Diagnostic::about_file(&name, exists).with_hint(hint).into());
    }
    context.screen.say_of(&path, format!("{exists}."));
    Ok(FollowUp::Replace(path, contents))
}

pub fn answer(context: &mut Context, path: &Path, contents: &str, answer: &str) -> Outcome {
    if matches!(&*answer.trim().to_lowercase(), "y" | "yes") {
        return write(context, path, contents);
    }
    leave_alone(context, path);
    Ok(())
}

pub fn leave_alone(context: &mut Context, path: &Path) {
    context.screen.say_of(path, format!("{} is left as it was.", path.display()));
}

fn write(context: &mut Context, path: &Path, contents: &str) -> Outcome {
    context.files.write(path, contents).map_err(|error| io_error("write", path.display(), &error))?;
    context.screen.say_of(path, format!("Wrote {}.", path.display()));
    Ok(())
}

pub fn save(context: &mut Context, entry: &Entry) -> Outcome<FollowUp> {
    propose(context, path_in(entry.argument(), context.files), context.screen.transcript().into())
}

pub fn export(context: &mut Context, entry: &Entry) -> Outcome<FollowUp> {
    type Writer = fn(&Trace, Option<Stop>, View, RenderOptions) -> Text;
    let view = context.display.view;
    let formats: [(&str, (Cost, Writer)); 6] = [
        (".html", (Cost::PAGE, |trace, _, view, _| html(trace, view))),
        (".tex", (Cost::LATEX, |trace, _, view, _| latex(trace, view))),
        (".json", (Cost::JSON, |trace, _, _, _| events::trace(trace, None))),
        (".dot", (Cost::PICTURE, |trace, stop, _, options| dot(trace, stop, options))),
        (".svg", (Cost::PICTURE, |trace, stop, _, _| svg(trace, stop))),
        (".txt", (view.cost(), |trace, _, view, options| as_text(trace, view, options))),
    ];
    let path = path_in(entry.argument(), context.files);
    let ending = format!(".{}", path.extension().unwrap_or_default().to_string_lossy());
    let (cost, format) = choose("format with the ending", &ending, formats)?;
    let options =
        RenderOptions { ascii: context.screen.console.render_options().ascii, ..RenderOptions::STANDARD };
    // A picture is of the stepper's stop, or else of the last step.
    let (run, stop) = match entry.stepping.cloned() {
        Some((run, stop)) => (run, Some(stop)),
        None => context.last_run().map(|run| (run.clone(), run.trace.stop_to_draw()))?,
    };
    check_memory(cost, &run.trace)?;
    let contents = format(&run.trace, stop, view, options);
    propose(context, path, contents.as_str().into())
}

fn as_text(trace: &Trace, view: View, options: RenderOptions) -> Text {
    let mut out = TextBuffer::new(options);
    view.show(trace, &mut out);
    out.line(Text::plain(match &trace.outcome {
        Ok(value) => value.show(MAX_PRINTED),
        Err(failure) => failure.to_string(),
    }));
    out.into_text()
}
