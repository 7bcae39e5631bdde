//! The tool `diagram`.

use super::actions::run_with_steps;
use crate::console::flags::{FRAGMENT, Flag, STEP, STEPS, format};
use crate::console::{Context, FollowUp, Format, Outcome, Request, check_memory, step_numbered, usage_error};
use crate::markup::count;
use crate::session::Input;
use crate::trace::{Stop, Trace};
use crate::view::export::{LEGIBLE_POINTS, LatexDiagram};
use crate::view::{self, Cost, cut_notice, export};

pub const DIAGRAM_FLAGS: &[Flag] =
    &[format(&[Format::Text, Format::Dot, Format::Svg, Format::Latex]), STEP, STEPS, FRAGMENT];

/// pdflatex reads the whole frame again for each overlay.
const MOST_OVERLAYS: usize = 100;

pub fn diagram(context: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    request.check_flags()?;
    if request.step.is_some() && request.steps.is_some() {
        return usage_error("give `--step` for one picture or `--steps` for overlays, but not both");
    }
    let steps = request.steps.as_deref().map(first_and_last).transpose()?;
    let (run, last, outcome) = run_with_steps(context, input)?;
    check_memory(Cost::PICTURE, &run.trace)?;
    let stop = match request.step {
        Some(number) => Stop::at(step_numbered(&run.trace, number)?),
        None => run.trace.stop_to_draw().unwrap_or(Stop::at(last)),
    };
    match steps {
        Some(steps) => show_overlays(context, &run.trace, steps, request.is_fragment)?,
        None => show_diagram(context, &run.trace, stop, request),
    }
    outcome.map(|()| FollowUp::Stay)
}

pub fn show_diagram(context: &mut Context, trace: &Trace, stop: Stop, request: &Request) {
    match request.format {
        Format::Svg => context.screen.write(&export::svg(trace, Some(stop))),
        Format::Dot => context.screen.write_for(|options| export::dot(trace, Some(stop), options)),
        Format::Latex => {
            let advice = "Choose another `--step`, or give the program shorter names and fewer bindings.";
            show_latex(context, &LatexDiagram::at(trace, stop, request.is_fragment), advice);
        }
        _ => context.screen.show(|out| {
            view::run::diagram::show(trace, stop, out);
            if trace.is_cut && Some(stop.now) == trace.last_step() {
                out.note(cut_notice(trace));
            }
        }),
    }
}

/// Reads `3-9`, or `3` for `3-3`.
fn first_and_last(steps: &str) -> Outcome<(usize, usize)> {
    let (first, last) = steps.split_once('-').unwrap_or((steps, steps));
    match (first.parse(), last.parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok((first, last)),
        (Ok(first), Ok(last)) => {
            usage_error(format!("`--steps` takes the earlier step first: `{last}-{first}`"))
        }
        _ => usage_error("`--steps` takes the numbers of the first and the last step, as in `--steps 3-9`"),
    }
}

/// The stops of a step are its beginning, and those that come before the next step begins.
fn show_overlays(
    context: &mut Context,
    trace: &Trace,
    (first, last): (usize, usize),
    is_fragment: bool,
) -> Outcome {
    let steps = step_numbered(trace, first)?..=step_numbered(trace, last)?;
    let stops = Vec::from_iter(trace.stops().into_iter().filter(|stop| steps.contains(&stop.now)));
    if let Some(excess) = stops.get(MOST_OVERLAYS) {
        let advice = match excess.now.number() - 1 {
            fitting if fitting >= first => format!("try `--steps {first}-{fitting}`"),
            _ => format!("step {first} alone has more, so try `--step {first}`"),
        };
        let overlays = count(stops.len(), "overlay");
        return usage_error(format!("that would make {overlays}, and the most is {MOST_OVERLAYS}: {advice}"));
    }
    let Some(diagram) = LatexDiagram::overlays(trace, &stops, is_fragment) else {
        return usage_error("the picture of those steps is too large for TeX: give `--steps` fewer");
    };
    show_latex(
        context,
        &diagram,
        "Overlays share one layout, so give `--steps` fewer, or draw one `--step` on each frame.",
    );
    Ok(())
}

fn show_latex(context: &mut Context, diagram: &LatexDiagram, advice: &str) {
    context.screen.write(&diagram.text);
    let too_small = diagram.points_on_slide.filter(|&points| points < LEGIBLE_POINTS);
    context.screen.warn_of(too_small.map(|points| {
        let points = (points * 10.0).floor() / 10.0;
        format!("to fit a slide, this picture's smallest type may shrink to {points:.1}pt, which is below {LEGIBLE_POINTS}pt. {advice}")
    }));
}
