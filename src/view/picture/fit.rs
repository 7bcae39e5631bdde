//! Choosing, among scenes and their layouts, the one that suits a viewport.

use super::geometry::{CHARACTER, MARGIN, NOTE_LINE, SMALL, Viewport, width_of};
use super::layout::{Layout, LayoutPlan};
use super::node::NodeRow;
use super::scene::Scene;
use crate::markup::Text;

/// No layout is preferred for having larger type than this.
const AMPLE: f32 = 1.1;
/// How much larger the type must become for it to be worth stacking more boxes.
const WORTHWHILE: f32 = 1.04;
const MOST_STACKS: usize = 7;

pub struct Fit {
    pub scene: Scene,
    pub plan: LayoutPlan,
    pub arrangement: Arrangement,
    pub is_legible: bool,
}

pub struct Arrangement {
    pub layout: Layout,
    /// The lines of each of the scene's notes, which stand under the boxes.
    pub notes: Vec<Vec<NodeRow>>,
    pub width: f32,
    pub height: f32,
    pub scale: f32,
}

impl Fit {
    /// Of some scenes, the legible one whose worth times its scale is the greatest; or, if none is
    /// legible, the nearest to it. The worthiest come first, so most need never be made.
    pub fn best(
        offers: impl Iterator<Item = (f32, impl FnOnce() -> Scene)>,
        viewport: Viewport,
    ) -> Option<Self> {
        let mut best: Option<((bool, f32), Self)> = None;
        for (worth, scene) in offers {
            let beats = |score| best.as_ref().is_none_or(|(most, _)| score > *most);
            if !beats((true, worth * AMPLE)) {
                break;
            }
            let fit = Self::of(scene(), viewport);
            let scale = fit.arrangement.scale;
            let score = (fit.is_legible, if fit.is_legible { worth * scale.min(AMPLE) } else { scale });
            if beats(score) {
                best = Some((score, fit));
            }
        }
        best.map(|(_, fit)| fit)
    }

    /// A scene in as many columns as suit a viewport.
    pub fn of(scene: Scene, viewport: Viewport) -> Self {
        let plan = LayoutPlan::of(&scene);
        let most = plan.tree.most_columns();
        let mut best = Arrangement::of(&scene, plan.lay_out(most), viewport);
        for columns in (1..most.min(MOST_STACKS + 1)).rev() {
            if best.scale < AMPLE {
                let other = Arrangement::of(&scene, plan.lay_out(columns), viewport);
                let needed =
                    if best.scale < viewport.legible_scale() { best.scale } else { WORTHWHILE * best.scale };
                best = if other.scale > needed { other } else { best };
            }
        }
        Self { is_legible: best.scale >= viewport.legible_scale(), scene, plan, arrangement: best }
    }
}

impl Arrangement {
    fn of(scene: &Scene, layout: Layout, viewport: Viewport) -> Self {
        let across = viewport.width / viewport.scale_for(layout.width, layout.height + NOTE_LINE).min(1.0);
        let notes = Vec::from_iter(scene.notes.iter().map(|note| wrapped(note, across)));
        let widths = notes.iter().flatten().map(|line| SMALL * width_of(&line.text) + 2.0 * MARGIN);
        let width = widths.fold(layout.width, f32::max).ceil();
        let height =
            (layout.height + NOTE_LINE * notes.iter().map(Vec::len).max().unwrap_or(0) as f32).ceil();
        Self { layout, notes, width, height, scale: viewport.scale_for(width, height) }
    }
}

fn wrapped(note: &NodeRow, width: f32) -> Vec<NodeRow> {
    let characters = ((width - 2.0 * MARGIN) / (SMALL * CHARACTER)) as usize;
    let lines = Text::plain(&note.text).wrapped(characters.max(30));
    lines.iter().map(|line| NodeRow { text: line.as_str().into(), ..note.clone() }).collect()
}
