//! The tool `type`.

use serde_json::json;

use crate::commands::desk::Desk;
use crate::commands::follow_up::FollowUp;
use crate::commands::outcome::{Abort, Outcome};
use crate::commands::request::{Format, Request};
use crate::error_kind::ErrorKind;
use crate::markup::{Style, Text};
use crate::report::{Diagnostic, quoted};
use crate::session::Input;
use crate::types::{Guess, Verdict};
use crate::view::export::{json, latex_fragment_of_type, latex_of_type};

pub fn type_of(desk: &mut Desk, input: &Input, request: &Request) -> Outcome<FollowUp> {
    request.check_flags()?;
    let read = |written| {
        let unread =
            || Diagnostic::misuse(format!("cannot read {} as a type", quoted(written))).hinting(Guess::FORMS);
        Guess::read(written).map(|guess| (written, guess)).ok_or_else(unread)
    };
    let guess = request.guess.as_deref().map(read).transpose()?;
    desk.session.premises(input.language)?;
    let program = desk.session.program(input)?;
    let (premises, typing) = (desk.session.premises(input.language)?, desk.session.typing(&program)?);
    let outcome = desk.session.type_in(&typing);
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
                answer["guess"] =
                    json!({"type": written, "right": verdict == Verdict::Right, "verdict": verdict.name()});
            }
            desk.screen.write(&json::line(&answer));
            return outcome
                .map(|_| FollowUp::Stay)
                .map_err(|report| Abort::silent(Abort::from(report).status));
        }
        Format::Latex if request.is_fragment => {
            desk.screen.write(&latex_fragment_of_type(&typing, &premises, view))
        }
        Format::Latex => {
            let outcome = outcome.as_ref().map(ToString::to_string).map_err(Diagnostic::in_short);
            desk.screen.write(&latex_of_type(&typing, &premises, view, outcome));
        }
        _ => {
            if request.type_view.is_some() {
                desk.screen.show(|page| view.show(&typing, &premises, page));
            }
            outcome.iter().for_each(|ty| desk.screen.value(&ty.to_string()));
            if let Some((written, verdict)) = verdict {
                let style = if verdict == Verdict::Right { Style::Good } else { Style::Bad };
                let sentence =
                    Text::prose(format!("Your guess {} ", quoted(written))).with(style, verdict.predicate());
                desk.screen.show(|page| page.hanging(Text::new(), sentence.clone().then(".")));
            }
        }
    }
    Ok(outcome.map(|_| FollowUp::Stay)?)
}
