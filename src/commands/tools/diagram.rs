//! The tool `diagram`.

use super::actions::run_with_steps;
use crate::console::flags::{FRAGMENT, Flag, STEP, STEPS, format};
use crate::console::{Context, FollowUp, Format, Outcome, Request, check_memory, step_numbered};
use crate::session::Input;
use crate::trace::{Stop, Trace};
use crate::view::{self, Cost, cut_notice, export};

pub const DIAGRAM_FLAGS: &[Flag] =
    &[format(&[Format::Text, Format::Dot, Format::Svg, Format::Latex]), STEP, STEPS, FRAGMENT];

pub fn diagram(context: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let (run, last, outcome) = run_with_steps(context, input)?;
    check_memory(Cost::PICTURE, &run.trace)?;
    let stop = match request.step {
        Some(number) => Stop::at(step_numbered(&run.trace, number)?),
        None => run.trace.stop_to_draw().unwrap_or(Stop::at(last)),
    };
    show_diagram(context, &run.trace, stop, request.format);
    outcome.map(|()| FollowUp::Stay)
}

pub fn show_diagram(context: &mut Context, trace: &Trace, stop: Stop, format: Format) {
    match format {
        Format::Svg => context.screen.write(&export::svg(trace, Some(stop))),
        Format::Dot => context.screen.write_for(|options| export::dot(trace, Some(stop), options)),
        _ => context.screen.show(|out| {
            view::run::diagram::show(trace, stop, out);
            if trace.is_cut && Some(stop.now) == trace.last_step() {
                out.note(cut_notice(trace));
            }
        }),
    }
}
