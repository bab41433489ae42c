//! The volume, area and curvature measures of Fernández de la Higuera (2021), and his reductions.
//!
//! The domain is cut into a fixed grid of patches. Each edge gets its level from evenly spaced
//! samples of that edge alone, and the inside gets the mean of three interior lines. Thresholds
//! are in units of the scene's radius, so that one value suits surfaces of any size.
//! This is the CPU's twin of shaders/parametric/edge_measures.

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, DVec4, UVec4, Vec4};
use rayon::prelude::*;
use versine_geometry::Jet;

use super::cell::Cell;
use super::lattice::{Rect, Side};
use super::{Gauge, Patch, Placement, Test, Unseen};
use crate::base::lens::Lens;
use crate::surface::chart::Chart;
use crate::{Culled, Measure, Reductions, Spacing};

/// Samples along a line.
const ROW: usize = 9;
/// The lines, of `ROW`, that set the inner levels.
const INTERIOR: [usize; 3] = [2, 4, 6];
const HIGHEST_LEVEL: f64 = 64.0;
/// What is left of a level away from silhouettes and in dim light.
const REDUCED: f64 = 2.0 / 3.0;
/// Light factors below this count as dim.
const DIM: f64 = 0.5;
/// Lines whose normal comes this close to a right angle with the sight count as silhouettes.
const GRAZING: f64 = 0.15;
/// The distance, in scene radii, at which a threshold holds as it is given.
const REFERENCE_DISTANCE: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub measure: Measure,
    /// Under the fixed measure, the level.
    pub threshold: f64,
    pub spacing: Spacing,
    pub exponent: f64,
    pub reductions: Reductions,
    /// Nothing is refined beyond this many scene radii.
    pub far: f64,
    pub radius: f64,
    pub lens: Lens,
    /// Toward the main light.
    pub light: DVec3,
    /// The sign of normal · sight on back faces, if those are coarsened.
    pub back_side: Option<f32>,
}

/// `Rule` in parametric/levels/gauge.glsl.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct RuleBlock {
    numbers: Vec4,
    light: Vec4,
    switches: UVec4,
}

impl Rule {
    /// The steps that a level makes. Only shaders make two of them shorter.
    fn steps(&self, level: f64) -> u32 {
        let whole = (level - 1e-5).ceil() as u32;
        match self.spacing {
            Spacing::Equal => whole,
            Spacing::FractionalEven => whole.next_multiple_of(2),
            Spacing::FractionalOdd => whole.min(63) | 1,
        }
    }

    pub fn block(&self) -> RuleBlock {
        let by = self.reductions;
        let measure = match self.measure {
            Measure::Area => 1,
            Measure::Volume => 2,
            Measure::Fixed => 3,
            _ => 0,
        };
        RuleBlock {
            numbers: DVec4::new(self.threshold, self.exponent, self.far, self.radius).as_vec4(),
            light: self.light.extend(self.lens.target_distance).as_vec4(),
            switches: UVec4::new(
                measure,
                by.distance.into(),
                by.silhouette.into(),
                by.light.into(),
            ),
        }
    }
}

/// The sampled patches of one chart at one setting of its sliders.
#[derive(Clone, Debug)]
pub(crate) struct TileGrid {
    pub counts: [u32; 2],
    tiles: Vec<MeasuredCell>,
}

#[derive(Clone, Debug)]
struct MeasuredCell {
    cell: Cell,
    /// For each axis, the lines along it: the low side, the interior ones and the high side.
    lines: [[IsoCurve; 5]; 2],
    broken: bool,
}

#[derive(Clone, Copy, Debug)]
struct IsoCurve {
    middle: DVec3,
    normals: [glam::Vec3; ROW],
    chord: f64,
    arc: f64,
    /// The area between the chord and the curve.
    section: f64,
    /// The largest size of the Gaussian curvature.
    curvature: f64,
}

impl TileGrid {
    pub fn new(chart: &Chart, counts: [u32; 2]) -> Self {
        puffin::profile_function!();
        let rects: Vec<Rect> = Rect::WHOLE.tiles(counts).collect();
        Self {
            counts,
            tiles: rects
                .into_par_iter()
                .map(|rect| MeasuredCell::new(chart, rect))
                .collect(),
        }
    }

    pub fn patches(&self, gauge: &Gauge, rule: &Rule, culled: &mut Culled) -> Vec<Patch> {
        puffin::profile_function!();
        let verdicts: Vec<_> = (self.tiles.par_iter())
            .map(|tile| tile.patch(gauge, rule))
            .collect();
        let drawn = |(verdict, tile): (Result<Patch, Unseen>, &MeasuredCell)| {
            verdict.map_or_else(
                |why| {
                    why.count_in(culled);
                    why.shown(&tile.cell, gauge)
                },
                Some,
            )
        };
        verdicts
            .into_iter()
            .zip(&self.tiles)
            .filter_map(drawn)
            .collect()
    }
}

impl MeasuredCell {
    fn new(chart: &Chart, rect: Rect) -> Self {
        let jets = chart.jets::<ROW, { ROW * ROW }>(rect);
        let line = |along: usize, index: usize| {
            IsoCurve::new(std::array::from_fn(|k| {
                jets[if along == 0 {
                    index * ROW + k
                } else {
                    k * ROW + index
                }]
            }))
        };
        let chosen = [0, INTERIOR[0], INTERIOR[1], INTERIOR[2], ROW - 1];
        let cell = Cell::new(chart, rect);
        let lines = [0, 1].map(|along| chosen.map(|index| line(along, index)));
        Self {
            broken: cell.broken && chart.breaks(rect),
            cell,
            lines,
        }
    }

    fn patch(&self, gauge: &Gauge, rule: &Rule) -> Result<Patch, Unseen> {
        gauge.misses(&self.cell).map_or(Ok(()), Err)?;
        let levels = self
            .lines
            .each_ref()
            .map(|lines| lines.each_ref().map(|line| line.level(rule)));
        let inner =
            levels.map(|lines| rule.steps(lines[1..4].iter().map(|own| own.0).sum::<f64>() / 3.0));
        if self.cell.is_resolved()
            && gauge.faces_away(&gauge.read(&self.cell), inner.map(|n| n as f32))
        {
            return Err(Unseen::FacingAway);
        }
        let placement = if self.broken {
            Placement::Cut
        } else {
            Placement::Device
        };
        let mut patch = Patch::new(self.cell.rect, inner, placement);
        patch.outer =
            Side::ALL.map(|side| rule.steps(levels[side.along][if side.high { 4 } else { 0 }].0));
        let tests = levels
            .iter()
            .flat_map(|lines| &lines[1..4])
            .map(|own| own.1);
        patch.test = tests.max().unwrap_or_default();
        Ok(patch)
    }
}

impl IsoCurve {
    fn new(jets: [Jet; ROW]) -> Self {
        let (start, end) = (jets[0].position, jets[ROW - 1].position);
        let chord = start.distance(end);
        let direction = (end - start).normalize_or_zero();
        let height = |jet: &Jet| {
            (jet.position - start)
                .reject_from_normalized(direction)
                .length()
        };
        Self {
            middle: jets[ROW / 2].position,
            normals: jets.map(|jet| jet.normal().as_vec3()),
            chord,
            arc: jets
                .windows(2)
                .map(|pair| pair[0].position.distance(pair[1].position))
                .sum(),
            section: jets.iter().map(height).sum::<f64>() * chord / (ROW - 1) as f64,
            curvature: jets
                .iter()
                .map(|jet| jet.curvatures()[0].abs())
                .filter(|k| k.is_finite())
                .fold(0.0, f64::max),
        }
    }

    fn level(&self, rule: &Rule) -> (f64, Test) {
        if rule.measure == Measure::Fixed {
            return (rule.threshold, Test::None);
        }
        let facing = {
            let sight = rule.lens.sight(self.middle).normalize_or_zero();
            self.normals.map(|normal| -normal.as_dvec3().dot(sight))
        };
        let is_back = |side: f32| facing.iter().all(|f| -f * f64::from(side) > GRAZING);
        if rule.back_side.is_some_and(is_back) {
            return (1.0, Test::BackFace);
        }
        let (mut threshold, mut test) = (rule.threshold, Test::None);
        if rule.reductions.distance {
            let distance = if rule.lens.perspective {
                self.middle.distance(rule.lens.eye)
            } else {
                rule.lens.target_distance
            };
            if distance > rule.far * rule.radius {
                return (1.0, Test::Distance);
            }
            if distance > REFERENCE_DISTANCE * rule.radius {
                test = Test::Distance;
            }
            threshold *= distance / (REFERENCE_DISTANCE * rule.radius);
        }
        // Cut into n pieces, the section and the excess length fall with n², the length with n.
        let level = match rule.measure {
            Measure::Volume => (self.section / rule.radius.powi(2) / threshold).sqrt(),
            Measure::Area if self.arc < 1e-9 * rule.radius => 1.0,
            Measure::Area => ((self.arc / self.chord - 1.0) / threshold).sqrt(),
            _ => {
                (self.curvature * rule.radius.powi(2)).powf(rule.exponent) * self.arc
                    / rule.radius
                    / threshold
            }
        };
        let (level, test) = if self.may_coarsen(rule, facing) {
            (level * REDUCED, Test::SilhouetteOrLight)
        } else {
            (level, test)
        };
        (
            if level.is_nan() {
                1.0
            } else {
                level.clamp(1.0, HIGHEST_LEVEL)
            },
            test,
        )
    }

    /// Each reduction that is switched on has to agree.
    fn may_coarsen(&self, rule: &Rule, facing: [f64; ROW]) -> bool {
        let Reductions {
            silhouette, light, ..
        } = rule.reductions;
        let inland = facing.iter().all(|&f| f > GRAZING) || facing.iter().all(|&f| f < -GRAZING);
        let lit = |k: usize| self.normals[k].as_dvec3().dot(rule.light) * facing[k].signum();
        let dim = (0..ROW).all(|k| lit(k) < DIM);
        (silhouette || light) && (inland || !silhouette) && (dim || !light)
    }
}
