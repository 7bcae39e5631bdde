//! Why a call's frame extends the frame that it does.

use std::rc::Rc;

use super::rows::Working;
use crate::markup::{Style, Text};
use crate::syntax::LetrecGroup;
use crate::trace::{FrameId, Trace};
use crate::view::RunFormatter;

pub fn of_a_frame(trace: &Trace, frame: FrameId) -> Option<Working> {
    let (call, saved) = (&trace[trace.call_of(frame)?], trace.frames.parent(frame)?);
    let parameter = trace.frames[frame].binder().decls[0].span.as_ref()?;
    let (line, name) = (parameter.position().line, |frame| RunFormatter::of(trace).frame(frame));
    let made = name(frame)
        .append_plain(" is made by the call ")
        .append_styled(Style::Code, format!("`{}`", call.expr.span.text()))
        .append_plain(format!(" on line {}", call.expr.span.position().line));
    let is_of_the_letrec = |group: &Rc<LetrecGroup>| {
        group.lambdas.iter().any(|lambda| Rc::ptr_eq(&lambda.params, trace.frames[frame].binder()))
    };
    let closure = match trace.frames[saved].group().is_some_and(is_of_the_letrec) {
        true => format!("It calls the procedure of line {line}, which saves the frame of its `letrec`, "),
        false => format!(
            "It calls the `proc ({})` of line {line}, which saved the frame it was made in, ",
            parameter.text()
        ),
    };
    let rows = [
        made.clone().append_plain(", which is evaluated in ").append(&name(call.frame)).append_plain("."),
        Text::prose(closure).append(&name(saved)).append_plain("."),
        Text::plain("A call's frame extends the saved frame, whatever the caller's is."),
    ];
    Some(Working::in_sentences(made.append_plain(". In which frame was its procedure made?"), rows))
}
