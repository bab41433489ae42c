//! Finds the equations of a chart on a thread of its own, and knows when they have gone stale.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::Result;
use versine_engine::internal::{Budget, DEFAULT_WORK_LIMIT, Equation, implicitize, veils};
use versine_engine::{Scene, Settings};

use super::stage::Stage;
use super::trace;
use super::worker::{Wake, Worker};

/// A curve may have many equations, each a surface through it.
const MOST_DRAWN: usize = 2;

pub struct Implicitizer {
    /// The plot that the user chose.
    pub plot: usize,
    pub draws: bool,
    /// In billions of units of work.
    pub limit: f64,
    pub outcome: Option<Outcome>,
    running: Option<(Job, Instant)>,
    worker: Worker<Job, Found>,
}

pub struct Outcome {
    /// Or the reason why there are none.
    pub found: Result<Found, String>,
    pub is_stale: bool,
    chart: Chart,
}

pub struct Found {
    pub equations: Vec<Equation>,
    /// Or the reason why they cannot be drawn.
    pub veils: Result<Scene, String>,
}

/// All that the equations and their box depend on.
#[derive(Clone, PartialEq)]
struct Chart {
    scene_number: u64,
    plot: usize,
    sliders: Vec<f64>,
    ranges: BTreeMap<String, [f64; 2]>,
}

#[derive(Clone)]
struct Job {
    chart: Chart,
    scene: Scene,
    settings: Settings,
    limit: u64,
    work: Arc<AtomicU64>,
    cancel: Arc<AtomicBool>,
}

impl Chart {
    fn on(stage: &Stage, plot: usize) -> Self {
        let sliders = stage.scene.sliders(&stage.settings);
        Self {
            scene_number: stage.scene_number,
            plot,
            sliders: sliders.iter().map(|slider| slider.value).collect(),
            ranges: stage.settings.ranges.clone(),
        }
    }
}

impl Job {
    fn run(&self) -> Result<Found> {
        let budget = Budget::new(self.limit).cancelled_by(&self.cancel);
        let mut budget = budget.on_progress(|progress| self.work.store(progress.work, Relaxed));
        let equations = implicitize(&self.scene, &self.settings, self.chart.plot, &mut budget)?;
        let mut alone = self.settings.clone();
        alone.hidden = (0..self.scene.plots().len())
            .filter(|&plot| plot != self.chart.plot)
            .collect();
        let drawn = &equations[..equations.len().min(MOST_DRAWN)];
        let veils = self
            .scene
            .bounds(&alone)
            .and_then(|bounds| veils(drawn, bounds.unwrap_or([[-1.0; 3], [1.0; 3]])));
        Ok(Found {
            veils: veils.map_err(|error| error.to_string()),
            equations,
        })
    }
}

impl Implicitizer {
    pub fn new(wake: &Wake) -> Result<Self> {
        Ok(Self {
            plot: 0,
            draws: true,
            limit: DEFAULT_WORK_LIMIT as f64 / 1e9,
            outcome: None,
            running: None,
            worker: Worker::spawn("implicitizer", wake, Job::run)?.detached(),
        })
    }

    pub fn start(&mut self, stage: &Stage) {
        self.clear();
        let job = Job {
            chart: Chart::on(stage, self.plot),
            scene: stage.scene.clone(),
            settings: stage.settings.clone(),
            limit: (self.limit * 1e9) as u64,
            work: Arc::default(),
            cancel: Arc::default(),
        };
        self.worker.ask(job.clone());
        self.running = Some((job, Instant::now()));
    }

    /// Stops any work, and forgets its outcome.
    pub fn clear(&mut self) {
        self.outcome = None;
        if let Some((job, _)) = self.running.take() {
            job.cancel.store(true, Relaxed);
        }
    }

    /// While it works: for how long it has, and the share of the limit that is spent.
    pub fn progress(&self) -> Option<(Duration, f32)> {
        let (job, start) = self.running.as_ref()?;
        Some((
            start.elapsed(),
            job.work.load(Relaxed) as f32 / job.limit as f32,
        ))
    }

    /// Takes the answer, and keeps it drawn for as long as it is true of the chart on the stage.
    pub fn follow(&mut self, stage: &mut Stage) {
        match self.worker.answer() {
            Some((job, _)) if job.cancel.load(Relaxed) => {
                trace::event(format_args!("equation cancelled"))
            }
            Some((job, found)) => {
                match &found {
                    Ok(found) => found.equations.iter().for_each(|own| {
                        trace::event(format_args!("equation ok {}", own.polynomial))
                    }),
                    Err(error) => trace::event(format_args!("equation error {error}")),
                }
                let found = found.map_err(|error| error.to_string());
                self.outcome = Some(Outcome {
                    found,
                    is_stale: false,
                    chart: job.chart,
                });
                self.running = None;
            }
            None => {}
        }
        if let Some(outcome) = &mut self.outcome {
            outcome.is_stale = outcome.chart != Chart::on(stage, outcome.chart.plot);
        }
        self.outcome
            .take_if(|outcome| outcome.is_stale && outcome.found.is_err());
        let current = self
            .outcome
            .as_ref()
            .filter(|outcome| self.draws && !outcome.is_stale);
        stage.veils = current.and_then(|outcome| outcome.found.as_ref().ok()?.veils.clone().ok());
    }
}
