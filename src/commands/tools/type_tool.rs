//! The tool `type`.

use serde_json::json;

use crate::console::{Abort, Context, FollowUp, Format, Outcome, PrintMode, Request};
use crate::error_kind::ErrorKind;
use crate::eval::Chain;
use crate::markup::{Style, Text};
use crate::report::{Diagnostic, quoted};
use crate::session::Input;
use crate::types::{TypeGuess, TypeVerdict};
use crate::view::export::{json, latex_fragment_of_type, latex_of_type};
use crate::view::types::TypeView;

pub fn type_of(context: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    request.check_flags()?;
    let read = |written| {
        let unread = || {
            Diagnostic::usage_error(format!("cannot read {} as a type", quoted(written)))
                .with_hint(TypeGuess::FORMS)
        };
        TypeGuess::read(written).map(|guess| (written, guess)).ok_or_else(unread)
    };
    let guess = request.guess.as_deref().map(read).transpose()?;
    context.session.typing_context(input.language)?;
    refuse_a_stray_word(context, input, guess.is_some())?;
    let program = context.program(input)?;
    let (typing, outcome) =
        context.screen.with_host(PrintMode::Dropped, |host| context.session.find_type(&program, host)).0?;
    let typing_context = context.session.typing_context(input.language)?;
    // Past a limit, it is not known whether the program has a type.
    let is_known = !outcome.as_ref().is_err_and(|report| report.kind == ErrorKind::Limit);
    let verdict = guess
        .filter(|_| is_known)
        .map(|(written, guess)| (written, guess.judge(typing.outcome.as_ref().ok())));
    let view = request.type_view.unwrap_or_default();
    match request.format {
        Format::Json => {
            let mut answer = match &outcome {
                Ok(ty) => json!({"type": ty.to_string()}),
                Err(report) => json!({"error": report.to_json()}),
            };
            if let Some((written, verdict)) = verdict {
                answer["guess"] = json!({"type": written, "right": verdict == TypeVerdict::Right, "verdict": verdict.name()});
            }
            context.screen.write(&json::line(&answer));
            return outcome
                .map(|_| FollowUp::Stay)
                .map_err(|report| Abort::silent(Abort::from(report).status));
        }
        Format::Latex if request.is_fragment => {
            context.screen.write(&latex_fragment_of_type(&typing, &typing_context, view))
        }
        Format::Latex => {
            let outcome = outcome.as_ref().map(ToString::to_string).map_err(Diagnostic::in_short);
            context.screen.write(&latex_of_type(&typing, &typing_context, view, outcome));
        }
        _ => {
            if request.type_view.is_some() {
                context.screen.show(|out| view.show(&typing, &typing_context, out));
            }
            outcome.iter().for_each(|ty| context.screen.value(&ty.to_string()));
            if let Some((written, verdict)) = verdict {
                let style = if verdict == TypeVerdict::Right { Style::Good } else { Style::Bad };
                let sentence = Text::prose(format!("Your guess {} ", quoted(written)))
                    .append_styled(style, verdict.predicate());
                context.screen.show(|out| out.hanging(Text::new(), sentence.clone().append_plain(".")));
            }
        }
    }
    Ok(outcome.map(|_| FollowUp::Stay)?)
}

/// At the prompt, what was meant for a flag may have been taken for the program.
fn refuse_a_stray_word(context: &Context, input: &Input, has_guess: bool) -> Result<(), Diagnostic> {
    let text = input.source.text[input.source.start..].trim();
    let is_unbound = || context.session.kept(input.language).start.env.search(&text.into()).is_none();
    if has_guess && text.starts_with("->") {
        return Err(Diagnostic::usage_error("the guess ends at its first space")
            .with_hint("Put it in parentheses, as in `--guess (int -> int)`."));
    }
    if TypeView::ALL.iter().any(|view| view.name() == text) && is_unbound() {
        return Err(Diagnostic::usage_error(format!("`{text}` is a view, and no program"))
            .with_hint(format!("Write `--view {text}`.")));
    }
    Ok(())
}
