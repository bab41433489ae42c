//! Finds the equations of a chart on a thread of its own, and knows when they have gone stale.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use versine_engine::{Equation, Monitor, Scene, Settings};

use super::trace;
use super::view_state::ViewState;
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
    running: Option<Arc<Monitor>>,
    worker: Worker<Job, Found>,
}

pub struct Outcome {
    /// Or the reason why there are none.
    pub found: Result<Found, String>,
    pub is_stale: bool,
    chart: ChartState,
}

pub struct Found {
    pub equations: Vec<Equation>,
    /// Or the reason why they cannot be drawn.
    pub overlay: Result<Scene, String>,
}

/// All that the equations and their box depend on.
#[derive(Clone, PartialEq)]
struct ChartState {
    scene_number: u64,
    plot: usize,
    sliders: Vec<f64>,
    ranges: BTreeMap<String, [f64; 2]>,
}

#[derive(Clone)]
struct Job {
    chart: ChartState,
    scene: Scene,
    settings: Settings,
    limit: u64,
    monitor: Arc<Monitor>,
}

impl ChartState {
    fn on(state: &ViewState, plot: usize) -> Self {
        let sliders = state.scene.sliders(&state.settings);
        Self {
            scene_number: state.scene_number,
            plot,
            sliders: sliders.iter().map(|slider| slider.value).collect(),
            ranges: state.settings.ranges.clone(),
        }
    }
}

impl Job {
    fn run(&self) -> Result<Found> {
        let progress = &mut |share| self.monitor.report(share);
        let equations =
            (self.scene).implicitize(self.chart.plot, &self.settings, self.limit, progress)?;
        let mut alone = self.settings.clone();
        alone.hidden = (0..self.scene.plots().len())
            .filter(|&plot| plot != self.chart.plot)
            .collect();
        let drawn = &equations[..equations.len().min(MOST_DRAWN)];
        let overlay = self.scene.bounds(&alone).and_then(|bounds| {
            Scene::from_equations(drawn, bounds.unwrap_or([[-1.0; 3], [1.0; 3]]))
        });
        Ok(Found {
            overlay: overlay.map_err(|error| error.to_string()),
            equations,
        })
    }
}

impl Implicitizer {
    pub fn new(wake: &Wake) -> Result<Self> {
        Ok(Self {
            plot: 0,
            draws: true,
            limit: Equation::USUAL_WORK_LIMIT as f64 / 1e9,
            outcome: None,
            running: None,
            worker: Worker::spawn("implicitizer", wake, Job::run)?.detached(),
        })
    }

    pub fn start(&mut self, state: &ViewState) {
        self.clear();
        let job = Job {
            chart: ChartState::on(state, self.plot),
            scene: state.scene.clone(),
            settings: state.settings.clone(),
            limit: (self.limit * 1e9) as u64,
            monitor: Arc::new(Monitor::start()),
        };
        self.running = Some(Arc::clone(&job.monitor));
        self.worker.ask(job);
    }

    /// Stops any work, and forgets its outcome.
    pub fn clear(&mut self) {
        self.outcome = None;
        if let Some(monitor) = self.running.take() {
            monitor.cancel();
        }
    }

    /// While it works: for how long it has, and the share of the limit that is spent.
    pub fn progress(&self) -> Option<(Duration, f32)> {
        self.running.as_deref().map(Monitor::so_far)
    }

    /// Takes the answer, and keeps it drawn for as long as it is true of the chart that is shown.
    pub fn follow(&mut self, state: &mut ViewState) {
        match self.worker.answer() {
            Some((job, _)) if job.monitor.is_cancelled() => {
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
            outcome.is_stale = outcome.chart != ChartState::on(state, outcome.chart.plot);
        }
        self.outcome
            .take_if(|outcome| outcome.is_stale && outcome.found.is_err());
        let current = self
            .outcome
            .as_ref()
            .filter(|outcome| self.draws && !outcome.is_stale);
        state.overlay =
            current.and_then(|outcome| outcome.found.as_ref().ok()?.overlay.clone().ok());
    }
}
