//! The scene on show, with its settings and its latest pictures.

mod camera;
mod device;
mod orders;
mod preview;
mod saving;
mod timing;

use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use versine_engine::{
    Color, Coloring, DrawAs, Hit, Key, Monitor, PlotKind, Scene, Settings, ShaderFiles, Slider,
};
use versine_gpu::PresentMode;

use self::orders::Order;
use self::preview::Previewer;
use super::formulas::Change;
use super::painter::{Painter, Picture};
use super::playback::Players;
use super::reader::bears_on_reading;
use super::sources::Compiled;
use super::view_block::{Fitted, merge};
use super::worker::{Wake, Worker};

pub use preview::Coarse;
pub use timing::{HISTORY, Times, Timing};

/// The settings that each side of a split view has for itself.
const OF_EACH_SIDE: [&str; 13] = [
    "path",
    "planner",
    "measure",
    "tolerance",
    "threshold",
    "subdivisions",
    "spacing",
    "exponent",
    "far",
    "grid",
    "segments",
    "cull",
    "reduce",
];

/// Radians a second.
const ROTATION_SPEED: f64 = 0.4;
/// After a longer frame than this, motion slows down rather than jumps.
const LONGEST_STEP: f64 = 0.25;

pub struct ViewState {
    pub scene: Scene,
    /// Equations that are drawn over the scene, and are no part of it.
    pub overlay: Option<Scene>,
    /// What the panels edit. Its size is that of one side of the view.
    pub settings: Settings,
    /// The right of a split view. Only its settings of tessellation count.
    pub split: Option<Settings>,
    /// Whether frames are drawn even while nothing changes.
    pub is_continuous: bool,
    pub present_mode: PresentMode,
    /// Those that the window offers.
    pub present_modes: Vec<PresentMode>,
    /// The user's shaders as they were last read.
    pub shader_files: ShaderFiles,
    pub rotates: bool,
    /// Whether a drag turns the head instead of the scene.
    pub flies: bool,
    pub players: Players,
    /// The last that could be drawn, one for each side.
    pub pictures: Vec<Picture>,
    /// Present while they only stand in for the true ones.
    pub coarse: Option<Coarse>,
    /// Counts the pictures.
    pub revision: u64,
    /// Why the pictures are out of date.
    pub error: Option<String>,
    pub timing: Timing,
    /// What lies under the pointer.
    pub hit: Option<Hit>,
    /// From the eye to the target, when the camera was last fitted or reset.
    pub home_distance: f64,
    /// What the scene's `view` blocks say.
    declared: Settings,
    /// What of that had only been fitted.
    fitted: Fitted,
    /// What they say with the command line's settings, which wait here for the first scene.
    home: Settings,
    overrides: Vec<(String, String)>,
    /// True until the camera is moved. So long, it follows the view's shape.
    is_fitted: bool,
    /// Whether the next scene gets a new camera, unless this one has been moved.
    refits: bool,
    /// The values of sliders that have left the scene, in case an edit brings them back.
    former_sliders: Vec<(Slider, f64)>,
    /// Zero before the first scene.
    pub scene_number: u64,
    framing_number: u64,
    framed_number: u64,
    last_step: Option<Instant>,
    ordered: Option<Order>,
    /// The last that was answered.
    timed: Option<Order>,
    pointed: Option<[f64; 2]>,
    /// Absent while the device is.
    painter: Option<Worker<Order, Vec<Picture>>>,
    previewer: Option<Previewer>,
    /// Cancels the orders that were given so far.
    monitor: Arc<Monitor>,
    picker: Worker<(Order, [f64; 2]), Option<Hit>>,
    wake: Wake,
}

impl ViewState {
    pub fn new(painter: Painter, overrides: Vec<(String, String)>, wake: &Wake) -> Result<Self> {
        let pick =
            |(order, pixel): &(Order, [f64; 2])| Ok(order.scene.pick(&order.sides[0], *pixel)?);
        Ok(Self {
            scene: Scene::joined(&[]),
            settings: Settings::default(),
            overlay: None,
            split: None,
            rotates: false,
            flies: false,
            players: Players::new(),
            pictures: Vec::new(),
            revision: 0,
            error: None,
            timing: Timing::default(),
            is_continuous: false,
            present_mode: PresentMode::Fifo,
            present_modes: Vec::new(),
            shader_files: ShaderFiles::default(),
            hit: None,
            home_distance: 0.0,
            declared: Settings::default(),
            fitted: Fitted::default(),
            home: Settings::default(),
            overrides,
            is_fitted: true,
            refits: false,
            former_sliders: Vec::new(),
            scene_number: 0,
            framing_number: 0,
            framed_number: 0,
            last_step: None,
            ordered: None,
            timed: None,
            pointed: None,
            coarse: None,
            monitor: Arc::new(Monitor::start()),
            previewer: Some(Previewer::spawn(painter.for_previews(), wake)?),
            painter: Some(device::spawn(painter, wake)?),
            picker: Worker::spawn("picker", wake, pick)?,
            wake: wake.clone(),
        })
    }

    /// Puts a scene on show. It fails only for the command line's settings, and then without them.
    /// Returns news of those that do nothing.
    pub fn show(
        &mut self,
        Compiled {
            scene,
            is_new,
            fitted,
        }: Compiled,
    ) -> Result<Option<String>> {
        // A list without plots does not compile, but still has its `view` blocks.
        let declared = if scene.plots().len() == 0 && !is_new {
            self.declared.clone()
        } else {
            scene.settings()
        };
        let size = self.settings.size;
        self.remember_sliders();
        self.home = merge(&self.declared, &declared, &self.home);
        self.settings = merge(&self.declared, &declared, &self.settings);
        self.settings.size = size;
        let has_new_camera =
            (declared.eye, declared.target) != (self.declared.eye, self.declared.target);
        // A slider whose start or range was edited in the source goes there.
        let (before, unset) = (
            self.scene.sliders(&Settings::default()),
            Settings::default(),
        );
        for slider in scene
            .sliders(&unset)
            .into_iter()
            .filter(|slider| !before.contains(slider))
        {
            let is_back = before.iter().all(|own| own.name != slider.name);
            let former = self.former_sliders.iter().find(|(own, _)| *own == slider);
            if let Some(&(_, value)) = former.filter(|_| is_back) {
                self.settings.sliders.insert(slider.name, value);
            } else if !declared.sliders.contains_key(&slider.name) {
                self.settings.sliders.remove(&slider.name);
            }
        }
        (self.scene, self.declared, self.hit) = (scene, declared, None);
        self.fitted = fitted;
        if has_new_camera {
            self.reset_camera();
        }
        if std::mem::take(&mut self.refits) && self.is_fitted {
            self.fit_camera();
        }
        self.scene_number += 1;
        self.draw_anew();
        let started = if is_new {
            self.start_afresh()
        } else {
            Ok(None)
        };
        self.scene.prune(&mut self.settings);
        started
    }

    fn remember_sliders(&mut self) {
        for slider in self.scene.sliders(&Settings::default()) {
            self.former_sliders
                .retain(|(own, _)| own.name != slider.name);
            let value = self.settings.sliders.get(&slider.name).copied();
            self.former_sliders
                .extend(value.map(|value| (slider, value)));
        }
    }

    /// Gets ready for the scene that an edit of the list will bring.
    pub fn expect_list(&mut self, change: &Change) {
        self.refits |= change.reshapes;
        // Any other colouring would hide the choice.
        if change.recolors {
            self.settings.coloring = Coloring::Solid;
        }
        for name in &change.ranges {
            self.settings.ranges.remove(name);
        }
    }

    /// Drops what belonged to the scene before, and keeps the way of drawing.
    fn start_afresh(&mut self) -> Result<Option<String>> {
        let (settings, own) = (&mut self.settings, self.declared.clone());
        self.home = own.clone();
        for key in Settings::keys().iter().filter(|key| bears_on_reading(key)) {
            key.copy(&own, settings);
        }
        (settings.sliders, settings.ranges, settings.hidden) =
            (own.sliders, own.ranges, own.hidden);
        (settings.color_range, settings.grid, settings.frozen_camera) =
            (own.color_range, own.grid, None);
        (settings.method, settings.scale) = (own.method, own.scale);
        settings.mesh = own.mesh;
        // A point light has its place in the scene before.
        if settings.lights.iter().any(|light| light.position.is_some()) {
            settings.lights = own.lights;
        }
        if matches!(settings.coloring, Coloring::Function(_)) {
            settings.coloring = own.coloring;
        }
        if settings.morse.as_deref() != Some("height") {
            settings.morse = own.morse;
        }
        self.players.clear();
        self.former_sliders.clear();
        self.timing = Timing::default();
        self.split.iter_mut().for_each(|right| right.grid.clear());
        let overrides = std::mem::take(&mut self.overrides);
        let applied = overrides
            .iter()
            .filter(|(name, _)| name != "size")
            .try_for_each(|(name, value)| {
                self.home.set(name, value)?;
                self.settings.set(name, value)
            });
        self.reset_camera();
        applied?;
        let unused = versine_tools::unused_flags(
            &overrides,
            &self.scene,
            std::slice::from_ref(&self.settings),
        );
        let mut pruned = self.settings.clone();
        self.scene.prune(&mut pruned);
        if pruned != self.settings {
            // This names the slider or plot that the scene lacks.
            self.scene.defects(&self.settings)?;
        }
        Ok((!unused.is_empty()).then(|| unused.join("; ")))
    }

    /// What data files are read with before they are on show.
    pub fn opening_settings(&self) -> Settings {
        let mut settings = Settings::default();
        for (name, value) in &self.overrides {
            // The command line has been checked.
            let _ = settings.set(name, value);
        }
        settings
    }

    /// Whether a plot is drawn as one of these kinds.
    pub fn has_plot(&self, kinds: &[PlotKind]) -> bool {
        let drawn = |kind| match (kind, self.settings.draw_as) {
            (PlotKind::Graph, Some(DrawAs::Implicit | DrawAs::Sdf)) => PlotKind::Implicit,
            _ => kind,
        };
        self.scene
            .plots()
            .any(|plot| kinds.contains(&drawn(plot.kind())))
    }

    /// Whether it holds only images, which stay flat.
    pub fn is_flat(&self) -> bool {
        let mut plots = self.scene.plots();
        plots.len() > 0 && plots.all(|plot| plot.kind() == PlotKind::Image)
    }

    pub fn shows_axes(&self) -> bool {
        self.settings.axes != Some(false)
    }

    /// Axes that are on only because this is the window stay out of a saved view.
    pub fn set_axes(&mut self, on: bool) {
        self.settings.axes = if on {
            self.declared.axes.filter(|&declared| declared)
        } else {
            Some(false)
        };
    }

    /// The settings as they are drawn, on a screen with `scale` pixels to the point.
    pub fn settings_to_draw(&self, scale: f64) -> Settings {
        let mut settings = self.settings.clone();
        settings.axes = Some(self.shows_axes());
        settings.overlay_scale = (settings.overlay_scale * scale).clamp(0.25, 32.0);
        settings
    }

    /// The same for each side of the view.
    pub fn sides_to_draw(&self, scale: f64) -> Vec<Settings> {
        let mut left = self.settings_to_draw(scale);
        left.background = over_white(left.background);
        let right = self.split.as_ref().map(|own| {
            let mut right = left.clone();
            keys_of_each_side().for_each(|key| key.copy(own, &mut right));
            right
        });
        [left].into_iter().chain(right).collect()
    }

    /// Whether one frame follows another without the user.
    pub fn keeps_drawing(&self) -> bool {
        self.is_continuous || self.rotates || self.is_playing()
    }

    pub fn stop_drawing(&mut self) {
        (self.is_continuous, self.rotates) = (false, false);
        (self.players.values_mut()).for_each(|player| player.is_playing = false);
    }

    /// The medians of a side, or else the times of its picture.
    pub fn times(&self, side: usize) -> Times {
        let own = || {
            self.pictures
                .get(side)
                .map(|picture| Times::of(&picture.stats))
        };
        self.timing
            .medians
            .get(side)
            .copied()
            .or_else(own)
            .unwrap_or_default()
    }

    pub fn is_playing(&self) -> bool {
        let plays = |name: &String| {
            self.players
                .get(name)
                .is_some_and(|player| player.is_playing)
        };
        self.scene
            .sliders(&self.settings)
            .iter()
            .any(|slider| plays(&slider.name))
    }

    /// Moves what moves by itself. Each picture wakes the UI, which brings the next step.
    pub fn animate(&mut self) {
        let now = (self.rotates || self.is_playing()).then(Instant::now);
        let last = std::mem::replace(&mut self.last_step, now);
        let Some(now) = now else { return };
        let seconds = last.map_or(0.01, |last| (now - last).as_secs_f64().min(LONGEST_STEP));
        for slider in self.scene.sliders(&self.settings) {
            if let Some(player) = self
                .players
                .get_mut(&slider.name)
                .filter(|player| player.is_playing)
            {
                self.settings.sliders.insert(
                    slider.name,
                    player.advance(slider.value, slider.range, seconds),
                );
            }
        }
        if let Some(camera) = self.camera().filter(|_| self.rotates) {
            self.move_camera(camera.orbited(ROTATION_SPEED * seconds, 0.0));
        }
    }
}

fn keys_of_each_side() -> impl Iterator<Item = &'static Key> {
    Settings::keys()
        .iter()
        .filter(|key| OF_EACH_SIDE.contains(&key.name))
}

/// A window cannot be transparent, and the engine letters a transparent picture as for white.
pub fn over_white(Color([red, green, blue, alpha]): Color) -> Color {
    let [red, green, blue] = [red, green, blue]
        .map(|channel| 255 - (u16::from(255 - channel) * u16::from(alpha) / 255) as u8);
    Color::rgb(red, green, blue)
}
