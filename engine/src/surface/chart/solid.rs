//! Decides whether joined charts enclose a solid, and on which side of it the eye is.
//!
//! Back faces are hidden only on a closed surface with two sides that does not pass through
//! itself, and from within it is the outer faces that are hidden.

use glam::{DMat3, DVec3, Vec3Swizzles};
use versine_geometry::Aabb;

use super::{Atlas, Border, Chart, Survey};
use crate::base::lens::Lens;
use crate::surface::tessellation::lattice::{Rect, Side};

/// Rays along each side of the bundle that looks for self-intersections.
const RAYS: usize = 40;
/// Rectangles that may be examined to tell inside from outside.
const MOST_RECTS: usize = 4000;
/// About how many samples tell which side of an open surface is seen, in how many parts each way.
const VOTERS: usize = 1024;
const PARTS: usize = 8;

/// Charts that hang together.
pub(super) struct Solid {
    /// Each with the sign that turns its normal outward.
    pub charts: Vec<(usize, f32)>,
    /// Why it is no solid after all.
    flaw: Option<&'static str>,
    is_one_sided: bool,
    /// Holds all of it.
    hull: Aabb,
}

impl Solid {
    pub fn all(atlas: &Atlas) -> Vec<Self> {
        puffin::profile_function!();
        let mut signs = vec![0.0; atlas.charts().len()];
        let mut solids = Vec::new();
        while let Some(start) = signs.iter().position(|&sign| sign == 0.0) {
            solids.push(Self::around(atlas, start, &mut signs));
        }
        solids
    }

    /// `signs` is zero for the charts that no solid has yet.
    fn around(atlas: &Atlas, start: usize, signs: &mut [f32]) -> Self {
        signs[start] = 1.0;
        let mut solid = Self {
            charts: vec![(start, 1.0)],
            flaw: None,
            is_one_sided: false,
            hull: Aabb::EMPTY,
        };
        let mut next = 0;
        while let Some(&(chart, sign)) = solid.charts.get(next) {
            next += 1;
            solid.hull = solid.hull.union(atlas.chart(chart).hull);
            for side in Side::ALL {
                let border = Border { chart, side };
                if atlas.joints(border).len() != 1 && !atlas.is_collapsed(border) {
                    solid.flaw = Some("is not closed");
                }
                for joint in atlas.joints(border) {
                    let wanted = if joint.keeps_orientation(side) {
                        sign
                    } else {
                        -sign
                    };
                    let given = &mut signs[joint.other.chart];
                    if *given == 0.0 {
                        *given = wanted;
                        solid.charts.push((joint.other.chart, wanted));
                    } else if *given != wanted {
                        solid.flaw = solid.flaw.or(Some("has only one side"));
                        solid.is_one_sided = true;
                    }
                }
            }
        }
        if solid.flaw.is_none() {
            solid.examine(atlas);
        }
        solid
    }

    /// Turns the normals outward, and looks for holes and self-intersections.
    fn examine(&mut self, atlas: &Atlas) {
        let triangles: Vec<[DVec3; 3]> = (self.charts.iter())
            .flat_map(|&(chart, sign)| coarse_mesh(&atlas.chart(chart).survey, sign))
            .collect();
        let apex = triangles[0][0];
        let volume: f64 = triangles
            .iter()
            .map(|[a, b, c]| (a - apex).dot((b - apex).cross(c - apex)))
            .sum();
        if volume < 0.0 {
            self.charts.iter_mut().for_each(|(_, sign)| *sign = -*sign);
        }
        let whole = |chart: &Chart| chart.clip == Aabb::EVERYWHERE && !chart.breaks(Rect::WHOLE);
        if !self
            .charts
            .iter()
            .all(|&(chart, _)| whole(atlas.chart(chart)))
        {
            self.flaw = Some("may have holes");
            return;
        }
        if [0.4, 1.5, 2.6]
            .into_iter()
            .any(|angle| !crossings_alternate(&triangles, angle))
        {
            self.flaw = Some("passes through itself");
        }
    }

    /// 1 if the eye sees more of the side that the normals point to, and -1 if of the other. In each
    /// part of the picture, the nearest sample tells which.
    pub fn back_side(&self, atlas: &Atlas, lens: &Lens) -> Option<f32> {
        let all = self.charts.len() * atlas.chart(self.charts[0].0).survey.jets.len();
        let samples = self.charts.iter().flat_map(|&(chart, sign)| {
            let chart = atlas.chart(chart);
            let drawn = (chart.survey.jets.iter()).filter(|jet| chart.clip.contains(jet.position));
            drawn.map(move |jet| (jet, f64::from(sign * chart.handedness())))
        });
        // An odd stride does not keep to one column.
        let seen = samples
            .step_by((all / VOTERS) | 1)
            .filter_map(|(jet, sign)| {
                let (at, sight) = (
                    lens.project(jet.position),
                    lens.sight(jet.position).normalize_or_zero(),
                );
                (at.z > lens.depths[0]).then(|| (at, sign * jet.normal().dot(sight)))
            });
        let mut seen: Vec<(DVec3, f64)> = seen.collect();
        if seen.iter().any(|&(at, _)| lens.sees(at)) {
            seen.retain(|&(at, _)| lens.sees(at));
        }
        let reach = Aabb::enclosing(seen.iter().map(|&(at, _)| at));
        let mut nearest = [[(f64::INFINITY, 0.0); PARTS]; PARTS];
        for (at, away) in seen {
            let part = (at - reach.lo) / reach.size() * PARTS as f64;
            let [column, row] = [part.x, part.y].map(|place| (place as usize).min(PARTS - 1));
            if at.z < nearest[row][column].0 {
                nearest[row][column] = (at.z, away);
            }
        }
        let away: f64 = nearest.as_flattened().iter().map(|&(_, away)| away).sum();
        (!self.is_one_sided).then_some(if away > 0.0 { -1.0 } else { 1.0 })
    }

    /// 1 outside and -1 inside. The error is the flaw, or nothing if the eye is too near to tell.
    pub fn eye_side(&self, atlas: &Atlas, lens: &Lens) -> Result<f32, Option<&'static str>> {
        if self.flaw.is_some() {
            return Err(self.flaw);
        }
        if !lens.perspective || self.hull.distance_to(lens.eye) > 10.0 * lens.depths[0] {
            return Ok(1.0);
        }
        let mut turns = 0.0;
        for &(chart, sign) in &self.charts {
            turns += f64::from(sign) * solid_angle(atlas.chart(chart), lens).ok_or(None)?
                / (4.0 * std::f64::consts::PI);
        }
        match turns {
            -0.2..0.2 => Ok(1.0),
            0.8..1.2 => Ok(-1.0),
            _ => Err(None),
        }
    }
}

fn coarse_mesh(survey: &Survey, sign: f32) -> impl Iterator<Item = [DVec3; 3]> {
    survey.triangles().map(move |[a, b, c]| {
        (if sign > 0.0 { [a, b, c] } else { [a, c, b] }).map(|k| survey.jets[k].position)
    })
}

/// Whether each of a bundle of parallel rays goes in and out by turns.
fn crossings_alternate(triangles: &[[DVec3; 3]], angle: f64) -> bool {
    let turn = DMat3::from_rotation_x(0.7 * angle) * DMat3::from_rotation_y(angle);
    let reach = Aabb::enclosing(triangles.iter().flatten().map(|&point| turn * point));
    let mut crossings: Vec<(usize, f64, bool)> = Vec::new();
    for triangle in triangles {
        let [a, b, c] =
            triangle.map(|point| (turn * point - reach.lo) / reach.size() * RAYS as f64 - 0.5);
        let area = (b - a).xy().perp_dot((c - a).xy());
        let (lo, hi) = (a.min(b).min(c).ceil(), a.max(b).max(c).floor());
        for (x, y) in (lo.x as i32..=hi.x as i32)
            .flat_map(|x| (lo.y as i32..=hi.y as i32).map(move |y| (x, y)))
        {
            let ray = glam::IVec2::new(x, y).as_dvec2();
            let weights =
                [(b, c), (c, a), (a, b)].map(|(p, q)| (p.xy() - ray).perp_dot(q.xy() - ray) / area);
            if weights.iter().all(|weight| (0.0..=1.0).contains(weight)) {
                let depth = weights[0] * a.z + weights[1] * b.z + weights[2] * c.z;
                crossings.push((x as usize * RAYS + y as usize, depth, area > 0.0));
            }
        }
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    crossings
        .windows(2)
        .all(|pair| pair[0].0 != pair[1].0 || pair[0].2 != pair[1].2)
}

/// A rectangle in space.
#[derive(Clone, Copy)]
pub(super) struct Quad {
    bounds: Aabb,
    /// Counter-clockwise.
    corners: [DVec3; 4],
}

impl Quad {
    fn new(chart: &Chart, rect @ Rect { lo, hi }: Rect) -> Self {
        let sites = [lo, [hi[0], lo[1]], hi, [lo[0], hi[1]]];
        Self {
            bounds: chart.enclose_position(rect).0,
            corners: sites.map(|site| chart.position(chart.parameters(site.map(f64::from)))),
        }
    }
}

/// The solid angle of a chart at the eye, from quadrilaterals that are each far from it.
fn solid_angle(chart: &Chart, lens: &Lens) -> Option<f64> {
    let mut pending: Vec<Rect> = Rect::WHOLE
        .tiles([chart.survey.row().div_ceil(4) as u32; 2])
        .collect();
    let mut angle = 0.0;
    for _ in 0..MOST_RECTS {
        let Some(rect) = pending.pop() else {
            return Some(angle);
        };
        let Quad { bounds, corners } = chart.quads.get(rect, || Quad::new(chart, rect));
        // The near plane must not cut into the surface either.
        if bounds.distance_to(lens.eye) <= (bounds.diagonal() / 2.0).max(10.0 * lens.depths[0]) {
            pending.extend(rect.tiles([2, 2]));
            continue;
        }
        let [a, b, c, d] = corners.map(|corner| (corner - lens.eye).normalize());
        let triangle = |a: DVec3, b: DVec3, c: DVec3| {
            2.0 * a
                .dot(b.cross(c))
                .atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
        };
        angle += triangle(a, b, c) + triangle(a, c, d);
    }
    None
}
