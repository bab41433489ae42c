//! A range of cameras for which the CPU's triangles are made once, so that they can be kept.

use glam::DVec3;
use versine_geometry::Aabb;

use crate::base::lens::Lens;

/// The share of its distance from the surface by which the eye may come nearer.
const LEEWAY: f64 = 0.25;
/// The eye is well outside a scene from this many of its radii on.
const WELL_OUTSIDE: f64 = 1.5;
/// Nothing is culled, so the scene may span at most this many pictures.
const MOST_PICTURES: f64 = 6.0;
/// Triangles that are this many times finer than needed are made again.
const WASTEFUL: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vantage {
    /// The most tolerances that a model unit spans at distance 1, in any direction.
    unit: f64,
    eyes: Eyes,
}

/// Where the eye may be. It may look any way.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Eyes {
    /// In an orthographic view, where every distance counts as 1.
    Anywhere,
    /// At least `gap` from a ball that holds the scene.
    Outside {
        centre: DVec3,
        radius: f64,
        gap: f64,
    },
    /// Within `reach` of a point.
    Near { centre: DVec3, reach: f64 },
}

impl Vantage {
    /// Cameras like this one, for a scene that the points outline. `None` in a view so narrow that
    /// culling cannot be done without.
    pub fn around(lens: &Lens, tolerance: f64, outline: &[DVec3]) -> Option<Self> {
        let centre = Aabb::enclosing(outline.iter().copied()).centre();
        let farthest = outline.iter().map(|point| point.distance(centre));
        // The outline is made of samples.
        let radius = 1.05 * farthest.reduce(f64::max)?;
        let (away, unit) = (lens.eye.distance(centre), unit_of(lens, tolerance));
        let (eyes, unit, span) = if !lens.perspective {
            (Eyes::Anywhere, unit / (1.0 - LEEWAY), radius)
        } else if away > WELL_OUTSIDE * radius {
            let gap = (1.0 - LEEWAY) * (away - radius);
            let eyes = Eyes::Outside {
                centre,
                radius,
                gap,
            };
            (eyes, unit, radius / away)
        } else {
            let (centre, reach) = (lens.eye, 0.0);
            (Eyes::Near { centre, reach }, unit, 1.0)
        };
        let pictures = 2.0 * span * lens.scale_at(1.0) / lens.size.max_element();
        (pictures <= MOST_PICTURES).then_some(Self { unit, eyes })
    }

    /// Tells it the least [`Vantage::distance_to`] that anything was planned for.
    pub(super) fn reaching(mut self, nearest: f64) -> Self {
        if let Eyes::Near { reach, .. } = &mut self.eyes {
            *reach = nearest * LEEWAY / (1.0 - LEEWAY);
        }
        self
    }

    /// Whether its eyes may come close to the surface.
    pub(super) fn is_near(&self) -> bool {
        matches!(self.eyes, Eyes::Near { .. })
    }

    /// Tolerances per model unit at a distance.
    pub(super) fn scale_at(&self, distance: f64) -> f64 {
        self.unit / distance.max(f64::MIN_POSITIVE.sqrt())
    }

    /// The least distance from any of its eyes to the surface within a box.
    pub(super) fn distance_to(&self, bounds: Aabb) -> f64 {
        match self.eyes {
            Eyes::Anywhere => 1.0,
            Eyes::Outside {
                centre,
                radius,
                gap,
            } => {
                let corner = (bounds.lo - centre).abs().max((bounds.hi - centre).abs());
                gap + (radius - corner.length()).max(0.0)
            }
            Eyes::Near { centre, .. } => (1.0 - LEEWAY) * bounds.distance_to(centre),
        }
    }

    /// Whether what was planned for it keeps the tolerance of a camera.
    pub fn covers(&self, lens: &Lens, tolerance: f64) -> bool {
        self.slack(lens, tolerance) >= 0.0
    }

    /// Whether it does so with room to move, and without much waste.
    pub fn suits(&self, lens: &Lens, tolerance: f64) -> bool {
        let slack = self.slack(lens, tolerance);
        (0.5..WASTEFUL / LEEWAY).contains(&slack) && self.unit < WASTEFUL * unit_of(lens, tolerance)
    }

    /// The share of the leeway that is left: 1 for the camera that it was made around.
    fn slack(&self, lens: &Lens, tolerance: f64) -> f64 {
        let unit = unit_of(lens, tolerance);
        let left = |planned: f64, actual: f64| (actual / planned - 1.0) * (1.0 - LEEWAY) / LEEWAY;
        match self.eyes {
            Eyes::Anywhere if !lens.perspective => left(unit, self.unit),
            _ if !lens.perspective || unit > self.unit => -1.0,
            Eyes::Anywhere => -1.0,
            Eyes::Outside {
                centre,
                radius,
                gap,
            } => left(gap, lens.eye.distance(centre) - radius),
            Eyes::Near { centre, reach } => 1.0 - lens.eye.distance(centre) / reach,
        }
    }
}

/// In a corner of the picture a point is nearer in depth than in distance, and a step is stretched.
fn unit_of(lens: &Lens, tolerance: f64) -> f64 {
    let slopes = lens.size / 2.0 / lens.focal * f64::from(u8::from(lens.perspective));
    lens.scale_at(1.0) * (1.0 + slopes.length_squared()) / tolerance
}
