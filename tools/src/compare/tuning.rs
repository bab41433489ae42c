//! Finds the cheapest setting at which a contender's measured error keeps a tolerance.

use anyhow::Result;
use versine_engine::{MeasuredError, Renderer, Scene, Settings};

use super::{Contender, worst_error};

/// Thresholds are first tried this many times apart, and then bisected.
const THRESHOLD_STRIDE: f64 = 4.0;
const THRESHOLDS: std::ops::RangeInclusive<f64> = 1e-11..=1e3;
const MOST_SUBDIVISIONS: u32 = 64;
const BISECTIONS: usize = 6;
/// How often a grid may grow after the device measured it as too coarse.
const GRID_RETRIES: usize = 5;

/// A contender, with what was found for it.
#[derive(Clone)]
pub(super) struct Tuning {
    pub contender: Contender,
    tolerance: f64,
    threshold: Option<f64>,
    subdivisions: Option<u32>,
    grid: Option<Vec<[u32; 2]>>,
}

impl Tuning {
    pub fn applied(&self, settings: Settings) -> Result<Settings> {
        let mut settings = self.contender.applied(settings)?;
        settings.threshold = self.threshold.or(settings.threshold);
        settings.subdivisions = self.subdivisions.unwrap_or(settings.subdivisions);
        settings.grid = self.grid.clone().unwrap_or(settings.grid);
        Ok(settings)
    }
}

type Trial = (Tuning, MeasuredError);

struct Bench<'a> {
    renderer: &'a mut Renderer,
    scene: &'a Scene,
    views: &'a [Settings],
}

/// Where nothing keeps the tolerance, the result is the nearest miss.
pub(super) fn tune(
    renderer: &mut Renderer,
    scene: &Scene,
    views: &[Settings],
    contender: &Contender,
) -> Result<Trial> {
    let mut bench = Bench {
        renderer,
        scene,
        views,
    };
    let tolerance = contender
        .applied(views.first().cloned().unwrap_or_default())?
        .tolerance;
    let tuning = Tuning {
        contender: contender.clone(),
        tolerance,
        threshold: None,
        subdivisions: None,
        grid: None,
    };
    match contender.searched_key().filter(|_| !contender.is_pinned) {
        None => bench.measure(tuning),
        Some("grid") => bench.cheapest_grid(tuning),
        Some("subdivisions") => bench.fewest_subdivisions(&tuning),
        Some(_) => bench.loosest_threshold(&tuning),
    }
}

fn passes((tuning, error): &Trial) -> bool {
    error.is_within(tuning.tolerance)
}

/// The error in tolerances.
fn excess((tuning, error): &Trial) -> f64 {
    error.tolerance_kept() / tuning.tolerance
}

impl Bench<'_> {
    fn measure(&mut self, tuning: Tuning) -> Result<Trial> {
        let errors = self.views.iter().map(|view| {
            Ok(self
                .renderer
                .verify(self.scene, &tuning.applied(view.clone())?)?)
        });
        let worst = worst_error(errors.collect::<Result<Vec<_>>>()?).unwrap_or_default();
        Ok((tuning, worst))
    }

    fn cheapest_grid(&mut self, tuning: Tuning) -> Result<Trial> {
        let views: Vec<Settings> = self
            .views
            .iter()
            .map(|view| tuning.applied(view.clone()))
            .collect::<Result<_>>()?;
        let mut trial = self.measure(Tuning {
            grid: Some(self.scene.cheapest_grids(&views)?),
            ..tuning
        })?;
        for _ in 0..GRID_RETRIES {
            // A miss by far comes from a jump or a singular point, which no finer grid mends.
            if passes(&trial) || excess(&trial) > 2.0 {
                break;
            }
            let finer = |count: u32| {
                ((f64::from(count) * 1.002 * excess(&trial).sqrt()).ceil() as u32).min(8192)
            };
            let grid = trial
                .0
                .grid
                .as_ref()
                .map(|grids| grids.iter().map(|grid| grid.map(finer)).collect());
            trial = self.measure(Tuning {
                grid,
                ..trial.0.clone()
            })?;
        }
        Ok(trial)
    }

    /// Errors fall with the square of the level, which gives the next one to try.
    fn fewest_subdivisions(&mut self, tuning: &Tuning) -> Result<Trial> {
        let (mut failing, mut passing, mut level) = (0, None::<Trial>, 4);
        loop {
            let trial = self.measure(Tuning {
                subdivisions: Some(level),
                ..tuning.clone()
            })?;
            let guess = (f64::from(level) * excess(&trial).sqrt()).ceil() as u32;
            if passes(&trial) {
                passing = Some(trial.clone());
            } else {
                failing = level;
            }
            let beyond = passing
                .as_ref()
                .and_then(|own| own.0.subdivisions)
                .unwrap_or(MOST_SUBDIVISIONS + 1);
            if failing + 1 == beyond {
                return Ok(passing.unwrap_or(trial));
            }
            level = guess.clamp(failing + 1, beyond - 1);
        }
    }

    fn loosest_threshold(&mut self, tuning: &Tuning) -> Result<Trial> {
        let mut at = |threshold: f64| {
            self.measure(Tuning {
                threshold: Some(threshold),
                ..tuning.clone()
            })
        };
        let mut threshold = tuning.contender.measure.default_threshold();
        let mut best = at(threshold)?;
        if passes(&best) {
            while THRESHOLDS.contains(&(threshold * THRESHOLD_STRIDE)) {
                let looser = at(threshold * THRESHOLD_STRIDE)?;
                if !passes(&looser) {
                    break;
                }
                (threshold, best) = (threshold * THRESHOLD_STRIDE, looser);
            }
        }
        let mut stalls = 0;
        while !passes(&best) {
            threshold /= THRESHOLD_STRIDE;
            // A measure that is blind to some feature gets no better, however tight it is.
            if stalls == 3 || !THRESHOLDS.contains(&threshold) {
                return Ok(best);
            }
            let tighter = at(threshold)?;
            let improves = passes(&tighter) || excess(&tighter) < 0.97 * excess(&best);
            (stalls, best) = if improves {
                (0, tighter)
            } else {
                (stalls + 1, best)
            };
        }
        let mut failing = threshold * THRESHOLD_STRIDE;
        for _ in 0..BISECTIONS {
            let middle = (threshold * failing).sqrt();
            let trial = at(middle)?;
            if passes(&trial) {
                (threshold, best) = (middle, trial)
            } else {
                failing = middle
            }
        }
        Ok(best)
    }
}
