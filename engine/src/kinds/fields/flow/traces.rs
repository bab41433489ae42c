//! Where arrows stand, and the curves that streamlines and particles follow.

use std::cell::Cell;

use glam::DVec3;
use rayon::prelude::*;
use versine_geometry::data;
use versine_geometry::data::{Direction, Lattice, Pace, Sampler, Tracer};
use versine_lang::Evaluator;

use crate::base::quantile::quantile;
use crate::kinds::fields::Sampled;
use crate::kinds::fields::cells::Cells;
use crate::kinds::fields::scalars::Scalars;
use crate::kinds::fields::support::Support;
use crate::{FlowSettings, Integrator};

/// The steps along the field's diagonal, for a streamline and for a particle at the usual speed.
const LINE_STEPS: f64 = 300.0;
const PARTICLE_STEPS: f64 = 150.0;
/// The most points on all curves together.
const MOST_POINTS: usize = 4_000_000;
/// The places that are tried for each curve that is wanted.
const TRIES: usize = 20;
const EULER_TOLERANCE: f64 = 0.005;

/// A vector field at any place.
pub(crate) struct Probe<'a> {
    pub lattice: &'a Lattice,
    /// Nine tenths of the moving nodes are slower.
    pub usual_speed: f64,
    pub diagonal: f64,
    inverse_steps: glam::DMat3,
    source: Source<'a>,
    scalars: &'a Scalars,
}

enum Source<'a> {
    Grid {
        vectors: Sampler<'a>,
        exact: Option<&'a Evaluator>,
        tints: Sampler<'a>,
    },
    Cells(&'a Cells),
}

/// A place, and its share of the colour range.
pub(super) type Point = (DVec3, f32);

pub(crate) struct Trace {
    pub points: Vec<Point>,
    /// The steps that it would have if the field did not end.
    pub steps: usize,
}

impl<'a> Probe<'a> {
    pub fn new(field: &'a Sampled, scalars: &'a Scalars) -> Self {
        let (support, count) = (&field.support, field.support.node_count());
        let nodes = (0..count).step_by(count / 50_000 * 2 + 1);
        let speeds = nodes.map(|node| support.vector(node).length());
        let mut speeds: Vec<f64> = speeds.filter(|&speed| speed > 0.0).collect();
        Self {
            lattice: support.lattice(),
            usual_speed: quantile(&mut speeds, 0.9).unwrap_or(1.0),
            diagonal: support.bounds().diagonal(),
            inverse_steps: support.lattice().inverse_steps(),
            source: match support {
                Support::Cells(cells) => Source::Cells(cells),
                Support::Grid(grid) => Source::Grid {
                    vectors: grid.sampler(0),
                    exact: field.exact.as_ref(),
                    tints: grid.sampler(scalars.index),
                },
            },
            scalars,
        }
    }

    fn indices(&self, position: DVec3) -> DVec3 {
        self.inverse_steps * (position - self.lattice.origin)
    }

    pub fn velocity(&self, position: DVec3) -> Option<DVec3> {
        self.follower()(position)
    }

    /// The velocity along one curve, whose next place is mostly in the same cell as the last.
    fn follower(&self) -> impl Fn(DVec3) -> Option<DVec3> {
        let hint = Cell::new(None);
        move |position| match &self.source {
            Source::Cells(cells) => {
                let place = cells.locate(position, hint.get())?;
                hint.set(Some(place.cell));
                Some(cells.field.vector_at(&cells.field.point_arrays[0], place))
                    .filter(|velocity| velocity.is_finite())
            }
            Source::Grid {
                exact: Some(exact), ..
            } => self.exact_velocity(exact, position),
            Source::Grid { vectors, .. } => vectors.vector(position),
        }
    }

    fn exact_velocity(&self, exact: &Evaluator, position: DVec3) -> Option<DVec3> {
        let (indices, mut velocity) = (self.indices(position), [0.0; 3]);
        let components = if self.is_flat() { 2 } else { 3 };
        exact.point(&position.to_array(), &mut velocity[..components]);
        let inside = indices.abs_diff_eq(indices.clamp(DVec3::ZERO, self.lattice.last()), 1e-6);
        Some(DVec3::from(velocity)).filter(|velocity| inside && velocity.is_finite())
    }

    pub fn share(&self, position: DVec3, velocity: DVec3) -> f32 {
        let value = match &self.source {
            _ if self.scalars.index == 0 => Some(velocity.length()),
            Source::Cells(cells) => (cells.locate(position, None))
                .map(|place| cells.scalar_at(self.scalars.index, place)),
            Source::Grid { tints, .. } if self.scalars.components == 1 => tints.scalar(position),
            Source::Grid { tints, .. } => tints.vector(position).map(DVec3::length),
        };
        value.map_or(0.0, |value| self.scalars.stored(value))
    }

    pub fn is_flat(&self) -> bool {
        self.lattice.dimensions[2] == 1
    }

    /// The middles of about `count` even cells.
    pub fn even_places(&self, count: usize) -> Vec<DVec3> {
        let cells = (self.lattice.last() * self.lattice.spacing
            / spacing(&self.scalars.support, count))
        .round()
        .max(DVec3::ONE);
        let grid = Lattice {
            dimensions: cells.to_array().map(|count| count as usize),
            ..*self.lattice
        };
        let middle = |cell: [usize; 3]| (DVec3::from(cell.map(|index| index as f64)) + 0.5) / cells;
        grid.indices()
            .map(|cell| self.lattice.position(middle(cell) * self.lattice.last()))
            .collect()
    }

    /// Places where the field moves, from a sequence that fills space evenly at any length.
    fn scattered_places(&self, seed: u32, tries: usize) -> impl Iterator<Item = DVec3> {
        // The powers of the root of x^4 = x + 1, or in the plane of x^3 = x + 1.
        let root: f64 = if self.is_flat() {
            1.324_717_957_244_746
        } else {
            1.220_744_084_605_759_6
        };
        let stride = DVec3::from([-1, -2, -3].map(|power| root.powi(power)));
        let start = DVec3::from([0, 1, 2].map(|k| unit_random(seed, k)));
        let share = move |k: usize| (start + stride * k as f64).fract();
        let tries = (tries as f64 / self.scalars.support.fill()) as usize;
        let places = (0..tries).map(move |k| self.lattice.position(share(k) * self.lattice.last()));
        places.filter(|&place| {
            self.velocity(place)
                .is_some_and(|velocity| velocity != DVec3::ZERO)
        })
    }

    fn starts(&self, settings: &FlowSettings, count: usize) -> Vec<DVec3> {
        if settings.starts.is_empty() {
            self.scattered_places(settings.seed, TRIES * count)
                .take(count)
                .collect()
        } else {
            settings.starts.iter().map(|&start| start.into()).collect()
        }
    }

    fn trace(&self, places: Vec<DVec3>, steps: usize) -> Trace {
        let velocity = self.follower();
        let point = |place| {
            (
                place,
                self.share(place, velocity(place).unwrap_or_default()),
            )
        };
        Trace {
            points: places.into_iter().map(point).collect(),
            steps,
        }
    }

    /// `length` is a share of the diagonal.
    pub fn streamlines(&self, settings: &FlowSettings, count: usize, length: f64) -> Vec<Trace> {
        puffin::profile_function!();
        let is_spaced = self.is_flat() && settings.starts.is_empty();
        let starts = if is_spaced {
            Vec::new()
        } else {
            self.starts(settings, count)
        };
        let spacing = 0.5 * spacing(&self.scalars.support, count);
        let step =
            (self.diagonal / LINE_STEPS).min(if is_spaced { spacing / 3.0 } else { f64::MAX });
        let reach = 0.5 * length * self.diagonal;
        let steps = (reach / step).ceil().max(1.0);
        let tracer = Tracer {
            integrator: integrator(settings),
            pace: Pace::Length,
            step: reach / steps,
            steps: (steps as usize).min(MOST_POINTS / (2 * starts.len().max(1))),
            direction: Direction::Both,
        };
        let lines = if is_spaced {
            self.spaced_lines(&tracer, settings.seed, count, spacing)
        } else {
            starts
                .par_iter()
                .map(|&start| tracer.trace(self.follower(), start))
                .collect()
        };
        let lines = lines.into_par_iter().filter(|line| line.len() > 1);
        lines
            .map(|line| self.trace(line, 2 * tracer.steps))
            .collect()
    }

    /// Each line starts `spacing` from the others, and ends where it comes within half of that.
    fn spaced_lines(
        &self,
        tracer: &Tracer,
        seed: u32,
        count: usize,
        spacing: f64,
    ) -> Vec<Vec<DVec3>> {
        const PARTS: usize = 4;
        let scale = self.lattice.spacing * (PARTS as f64 / spacing);
        let cell = |indices: DVec3| [0, 1].map(|k| (indices[k] * scale[k]) as usize + PARTS);
        let [width, height] = cell(self.lattice.last()).map(|last| last + PARTS + 1);
        let slot = |place: DVec3| {
            let [i, j] = cell(self.indices(place).min(self.lattice.last()));
            j * width + i
        };
        // The squared distance to the nearest line, in cells.
        let mut gaps = vec![u8::MAX; width * height];
        let (mut lines, mut points) = (Vec::new(), 0);
        for start in self.scattered_places(seed, TRIES * count) {
            if usize::from(gaps[slot(start)]) < PARTS * PARTS || points > MOST_POINTS {
                continue;
            }
            let is_free = |place| usize::from(gaps[slot(place)]) >= PARTS * PARTS / 4;
            let line = tracer.trace(|at| self.velocity(at).filter(|_| is_free(at)), start);
            if (line.len() as f64) < (3.0 * spacing / tracer.step).min(tracer.steps as f64) {
                continue;
            }
            for &place in &line {
                let corner = slot(place) - PARTS * (width + 1);
                for (j, i) in (0..=2 * PARTS).flat_map(|j| (0..=2 * PARTS).map(move |i| (j, i))) {
                    let gap = &mut gaps[corner + j * width + i];
                    *gap = (*gap).min((i.abs_diff(PARTS).pow(2) + j.abs_diff(PARTS).pow(2)) as u8);
                }
            }
            points += line.len();
            lines.push(line);
        }
        lines
    }

    /// The path of each particle in even steps of time, in which the usual speed covers `length`.
    pub fn paths(&self, settings: &FlowSettings, count: usize, length: f64) -> Vec<Trace> {
        puffin::profile_function!();
        let starts = self.starts(settings, count);
        let steps = ((length * PARTICLE_STEPS) as usize)
            .min(MOST_POINTS / starts.len().max(1))
            .max(16);
        let tracer = Tracer {
            integrator: integrator(settings),
            pace: Pace::Time,
            step: length * self.diagonal / self.usual_speed / steps as f64,
            steps,
            direction: Direction::Forward,
        };
        let path = |&start: &DVec3| self.trace(tracer.trace(self.follower(), start), steps);
        starts.par_iter().map(path).collect()
    }
}

/// The side of a square or a cube, of which `count` fill a field.
pub(crate) fn spacing(support: &Support, count: usize) -> f64 {
    let (lattice, count) = (support.lattice(), count as f64 / support.fill());
    let mut sides = (lattice.last() * lattice.spacing).to_array();
    sides.sort_by(|a, b| b.total_cmp(a));
    // A field that is thinner than the spacing gets one layer.
    let filling =
        |axes: usize| (sides[..axes].iter().product::<f64>() / count).powf((axes as f64).recip());
    filling(1).max(filling(2)).max(filling(3))
}

fn integrator(settings: &FlowSettings) -> data::Integrator {
    match settings.integrator {
        Integrator::Rk4 => data::Integrator::Rk4,
        Integrator::Euler => data::Integrator::Euler,
        Integrator::AdaptiveEuler => data::Integrator::AdaptiveEuler {
            tolerance: EULER_TOLERANCE,
        },
    }
}

/// The `index`-th number from 0 to below 1 that a seed gives, by SplitMix64.
pub(crate) fn unit_random(seed: u32, index: u32) -> f64 {
    let mut bits = ((u64::from(seed) << 32 | u64::from(index)).wrapping_add(1))
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    ((bits ^ bits >> 31) >> 11) as f64 / (1_u64 << 53) as f64
}
