//! The point of a chart that is nearest to a point in space.
//!
//! Newton's method fails at the very places where this is asked, so it searches along lines.

use glam::{DVec2, DVec3};
use versine_geometry::mesh::share_along;

use super::Chart;

const ROUNDS: usize = 4;

impl Chart {
    /// Looks in a window of the domain, from `start`, and stops at a point within `enough`
    /// tolerances. A model unit is `scale` tolerances. Limit points count.
    pub fn nearest(
        &self,
        point: DVec3,
        start: DVec2,
        [lo, hi]: [DVec2; 2],
        scale: f64,
        enough: f64,
    ) -> Option<DVec3> {
        let size = hi - lo;
        // Each starts at the point itself, which may be the tip of a needle.
        let ways = [DVec2::X, DVec2::Y, DVec2::ONE, DVec2::new(1.0, -1.0)]
            .map(|way| [way * size, -way * size]);
        let (mut best, mut least, mut at) = (None, f64::INFINITY, start.max(lo).min(hi));
        for _ in 0..ROUNDS {
            let (from, earlier) = (at, least);
            for &way in ways[..if self.is_curve() { 1 } else { 4 }].as_flattened() {
                // NaN, along an axis that the line does not move on, is ignored.
                let steps =
                    (DVec2::select(way.cmpgt(DVec2::ZERO), hi, lo) - from).abs() / way.abs();
                let room = way * steps.x.min(steps.y).min(1.0);
                // A little too far, so that it ends exactly on the border.
                let ends = [from, (from + 1.001 * room).max(lo).min(hi)];
                let section = self.section(ends, &|_| scale);
                for [a, b] in section.segments() {
                    let along = share_along(point, a.position, b.position);
                    let found = a.position.lerp(b.position, along);
                    if found.distance(point) * scale < least {
                        (best, least) = (Some(found), found.distance(point) * scale);
                        at = section.at(a.share + (b.share - a.share) * along);
                    }
                }
                // Endless detail is not worth more lines.
                if least <= enough || !section.is_complete {
                    return best;
                }
            }
            if least >= 0.98 * earlier {
                break;
            }
        }
        best
    }
}
