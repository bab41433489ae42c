//! Finds the cheapest setting at which a contender's measured error keeps a tolerance.

use anyhow::Result;
use versine_engine::{Measure, MeasuredError, Path, Renderer, Scene, Settings};

use super::{Contender, worst_error};

/// Thresholds are first tried this many times apart, and then bisected.
const THRESHOLD_STRIDE: f64 = 4.0;
const THRESHOLDS: std::ops::RangeInclusive<f64> = 1e-11..=1e3;
const BISECTIONS: usize = 6;
/// How often a grid may grow after the device measured it as too coarse.
const GRID_RETRIES: usize = 5;

#[derive(Clone, Debug)]
pub(super) struct Tuning {
    pub contender: Contender,
    pub tolerance: f64,
    pub threshold: Option<f64>,
    grid: Option<Vec<[u32; 2]>>,
}

impl Tuning {
    pub fn applied(&self, mut settings: Settings) -> Settings {
        (settings.path, settings.measure) = (self.contender.path, self.contender.measure);
        (settings.tolerance, settings.threshold) = (self.tolerance, self.threshold);
        settings.grid = self.grid.clone().unwrap_or(settings.grid);
        settings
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
    contender: Contender,
    tolerance: f64,
) -> Result<Trial> {
    let mut bench = Bench {
        renderer,
        scene,
        views,
    };
    let tuning = Tuning {
        contender,
        tolerance,
        threshold: None,
        grid: None,
    };
    match contender {
        Contender {
            path: Path::Uniform,
            ..
        } => bench.cheapest_grid(tuning),
        Contender {
            measure: Measure::Pixel,
            ..
        } => bench.measure(tuning),
        _ => bench.loosest_threshold(&tuning),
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
            self.renderer
                .verify(self.scene, &tuning.applied(view.clone()))
        });
        let worst = worst_error(errors.collect::<Result<Vec<_>, _>>()?).unwrap_or_default();
        Ok((tuning, worst))
    }

    fn cheapest_grid(&mut self, tuning: Tuning) -> Result<Trial> {
        let views: Vec<Settings> = self
            .views
            .iter()
            .map(|view| tuning.applied(view.clone()))
            .collect();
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
