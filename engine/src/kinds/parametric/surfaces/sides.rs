//! Which faces of each chart are culled, and which the back-face reduction coarsens.

use versine_gpu::Facing;

use crate::kinds::parametric::Group;
use crate::render::technique::FrameContext;
use crate::{Measure, Path};

/// For each chart, or for none.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Sides(Vec<Orientation>);

/// Signs of normal · sight, where the normal is that of a counter-clockwise triangle.
#[derive(Clone, Copy, Default, PartialEq)]
struct Orientation {
    hidden: Option<f32>,
    back: Option<f32>,
    handedness: f32,
}

impl Sides {
    /// Only faces that their own surface hides are culled. Where the settings ask for back faces,
    /// the edge measures coarsen those of any other surface that has two sides.
    pub fn of(
        frame: &FrameContext<'_>,
        group: &Group<'_>,
        measure: Measure,
        notices: &mut Vec<String>,
    ) -> Self {
        let (settings, atlas) = (frame.settings, &group.atlas);
        let closed = |chart: usize| {
            let function = group.posed(chart).plot.as_function();
            function.is_some_and(|function| function.declared.closed)
        };
        // What can be seen through hides nothing.
        let is_translucent = group
            .runs()
            .iter()
            .any(|run| group.posed(run.start).opacity(settings).is_some());
        let asked = |chart: usize| {
            !is_translucent && (settings.cull).map_or_else(|| closed(chart), |cull| cull.backface)
        };
        if !group.runs().iter().any(|run| asked(run.start)) {
            return Self::default();
        }
        puffin::profile_function!();
        let coarsens = measure.has_threshold() && frame.path != Path::Uniform;
        let hidden = atlas.hidden_sides(&frame.deciding_lens);
        let mut backs = vec![None; hidden.len()];
        if coarsens && settings.cull.is_some() {
            backs = atlas.back_sides(&frame.deciding_lens);
        }

        let mut sides = vec![Orientation::default(); hidden.len()];
        for run in group.runs().into_iter().filter(|run| asked(run.start)) {
            let mut flaw = None;
            for chart in run.clone() {
                let own_flaw = hidden[chart].err().flatten();
                let back = own_flaw.and(backs[chart]);
                flaw = flaw.or(own_flaw.filter(|_| back.is_none()));
                sides[chart] = Orientation {
                    hidden: hidden[chart].ok(),
                    back,
                    handedness: atlas.chart(chart).handedness(),
                };
            }
            let name = group.posed(run.start).plot.name();
            notices.extend(
                flaw.map(|flaw| format!("back faces of `{name}` are drawn, since it {flaw}")),
            );
        }
        Self(sides)
    }

    /// The sign of (du × dv) · sight on the faces that are hidden.
    pub fn hidden(&self, chart: usize) -> Option<f32> {
        let side = self.0.get(chart)?;
        Some(side.hidden? * side.handedness)
    }

    /// The same for those that are coarsened.
    pub fn back(&self, chart: usize) -> Option<f32> {
        let side = self.0.get(chart)?;
        Some(side.back? * side.handedness)
    }

    /// How the hidden triangles turn in the picture.
    pub fn hidden_facing(&self, chart: usize) -> Option<Facing> {
        let is_away = self.0.get(chart)?.hidden? > 0.0;
        Some(if is_away { Facing::Back } else { Facing::Front })
    }

    /// `sides` in parametric/levels/gauge.glsl.
    pub fn table(&self) -> Vec<[f32; 2]> {
        let both = |chart| [self.hidden(chart), self.back(chart)].map(Option::unwrap_or_default);
        (0..self.0.len()).map(both).collect()
    }
}
