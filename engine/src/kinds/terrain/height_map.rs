//! A height grid as a chart, whose parameters count columns and rows.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use versine_geometry::{Aabb, Jet};
use versine_lang::Regularity;

use super::pyramid::{Pyramid, Square, Summary};
use crate::surface::chart::{Enclosure, Map, Ranges, Subdivision};

/// The bilinear surface through the samples, stretched as the settings say.
#[derive(Clone)]
pub(crate) struct HeightMap {
    pub pyramid: Arc<Pyramid>,
    /// Where the first sample stands at a height of zero.
    pub origin: DVec3,
    /// What a column, a row and a unit of height measure in the scene.
    pub scale: DVec3,
    /// The same without the stretch of a picture.
    pub true_scale: DVec3,
}

impl HeightMap {
    /// From a column, a row and a height to the scene.
    pub fn place(&self, point: DVec3) -> DVec3 {
        self.origin + point * self.scale
    }

    pub fn unplace(&self, point: DVec3) -> DVec3 {
        (point - self.origin) / self.scale
    }

    pub fn bounds_of(&self, square: Square, summary: &Summary) -> Aabb {
        if summary.is_empty() {
            return Aabb::EMPTY;
        }
        let corners = self.pyramid.corners(square);
        let [lo, hi] = [0, 1].map(|end| {
            let [x, y] = corners[end].map(|k| k as f64);
            self.place(DVec3::new(x, y, summary.range[end].into()))
        });
        Aabb { lo, hi }
    }

    pub fn bounds(&self) -> Aabb {
        let whole = |root| self.bounds_of(root, &self.pyramid.summary(root));
        self.pyramid.root().map_or(Aabb::EMPTY, whole)
    }

    /// In degrees, without exaggeration.
    pub fn slope(&self, at: DVec2) -> f64 {
        let gradient = self.gradient(at) * self.true_scale.z / self.true_scale.truncate();
        gradient.length().atan().to_degrees()
    }

    /// NaN in holes and beyond the grid.
    fn height(&self, at: DVec2) -> f64 {
        blend(at, |sample| self.sample(sample))
    }

    /// The twin of `terrain_gradient` in terrain/chart.glsl.
    fn gradient(&self, at: DVec2) -> DVec2 {
        let along = |step: DVec2| {
            blend(at, |sample| {
                let [before, here, after] =
                    [-step, DVec2::ZERO, step].map(|k| self.sample(sample + k));
                let sides = [here - before, after - here].into_iter();
                let known = sides.filter(|rise| rise.is_finite());
                known.clone().sum::<f64>() / known.count().max(1) as f64
            })
        };
        DVec2::new(along(DVec2::X), along(DVec2::Y))
    }

    fn sample(&self, at: DVec2) -> f64 {
        let grid = &self.pyramid.grid;
        let [column, row] = [at.x as usize, at.y as usize];
        if at.min_element() >= 0.0 && column < grid.dimensions[0] && row < grid.dimensions[1] {
            grid.height(column, row).into()
        } else {
            f64::NAN
        }
    }

    fn write_positions(&self, ats: impl Iterator<Item = [f64; 2]>, out: &mut [f64]) {
        let count = out.len() / 3;
        for (k, at) in ats.enumerate() {
            let position = self.position(at);
            (0..3).for_each(|axis| out[axis * count + k] = position[axis]);
        }
    }
}

/// Samples without weight are not asked, so that the rim of a hole has a value.
fn blend(at: DVec2, value: impl Fn(DVec2) -> f64) -> f64 {
    let first = at.floor();
    let term = |corner: DVec2| {
        let weight = (1.0 - (at - first - corner).abs()).element_product();
        if weight == 0.0 {
            0.0
        } else {
            weight * value(first + corner)
        }
    };
    [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE]
        .map(term)
        .iter()
        .sum()
}

fn crossed<'a>(us: &'a [f64], vs: &'a [f64]) -> impl Iterator<Item = [f64; 2]> {
    vs.iter().flat_map(|&v| us.iter().map(move |&u| [u, v]))
}

impl Map for HeightMap {
    fn position(&self, at: [f64; 2]) -> DVec3 {
        self.place(DVec2::from(at).extend(self.height(at.into())))
    }

    fn positions(&self, us: &[f64], vs: &[f64], out: &mut [f64]) {
        self.write_positions(us.iter().zip(vs).map(|(&u, &v)| [u, v]), out);
    }

    fn position_grid(&self, us: &[f64], vs: &[f64], out: &mut [f64]) {
        self.write_positions(crossed(us, vs), out);
    }

    fn jets(&self, us: &[f64], vs: &[f64], out: &mut [Jet]) {
        for (jet, at) in out.iter_mut().zip(crossed(us, vs)) {
            let gradient = self.gradient(at.into());
            *jet = Jet {
                position: self.position(at),
                du: DVec3::new(1.0, 0.0, gradient.x) * self.scale,
                dv: DVec3::new(0.0, 1.0, gradient.y) * self.scale,
                ..Jet::default()
            };
        }
    }

    /// Its pyramid chooses its patches, so nothing needs tight bounds.
    fn enclose(&self, _: Ranges) -> Enclosure {
        Enclosure {
            bounds: self.bounds(),
            first: [Aabb::EVERYWHERE; 2],
            second: [Aabb::EVERYWHERE; 3],
            regularity: Regularity::default(),
        }
    }

    fn enclose_position(&self, _: Ranges) -> (Aabb, Regularity) {
        (self.bounds(), Regularity::default())
    }

    fn subdivision(&self) -> Option<&dyn Subdivision> {
        Some(self)
    }
}
