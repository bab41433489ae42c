//! Reads a curve off the patches of a chart that does not depend on v.

use glam::DVec3;

use super::cut::break_on;
use super::{Patch, Placement};
use crate::surface::chart::Chart;

/// A straight piece of a curve: the parameter and the position at each end.
pub(crate) type Segment = [(f64, DVec3); 2];

pub(crate) fn segments(chart: &Chart, patches: &[Patch]) -> Vec<Segment> {
    let point = |mark: u32| {
        let at = chart.rounded_parameters([mark.into(), 0.0]).map(f64::from);
        (at[0], chart.position(at))
    };
    let mut segments = Vec::new();
    for patch in patches {
        let marks: Vec<u32> = patch.rect.ruler(0, patch.inner[0]).marks().collect();
        for pair in marks.windows(2) {
            let ends = [point(pair[0]), point(pair[1])];
            let may_break = patch.placement == Placement::Cut;
            match may_break
                .then(|| break_on(chart, [[pair[0], 0], [pair[1], 0]]))
                .flatten()
            {
                None => segments.push(ends),
                Some(exits) => {
                    segments.extend(ends.into_iter().zip(exits).filter_map(|(end, exit)| {
                        let (at, position) = exit?.resolve(chart);
                        Some([end, (at[0], position)])
                    }))
                }
            }
        }
    }
    segments.retain_mut(|segment| trim(segment, chart));
    segments
}

/// Shortens a segment to the chart's limits. False if nothing is left.
fn trim(segment: &mut Segment, chart: &Chart) -> bool {
    let [(t0, from), (t1, to)] = *segment;
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for axis in 0..3 {
        let step = to[axis] - from[axis];
        let shares =
            [chart.clip.lo[axis], chart.clip.hi[axis]].map(|limit| (limit - from[axis]) / step);
        enter = enter.max(shares[0].min(shares[1]));
        leave = leave.min(shares[0].max(shares[1]));
    }
    *segment = [enter, leave].map(|share| (t0 + share * (t1 - t0), from.lerp(to, share)));
    enter < leave && from.is_finite() && to.is_finite()
}
