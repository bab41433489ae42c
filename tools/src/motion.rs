//! Animation: the settings of each frame, which depend on its number alone.

use std::str::FromStr;

use anyhow::{Result, anyhow};
use versine_engine::{Scene, Settings};

/// The moments at which the camera is fitted to a moving scene.
const FITTED_MOMENTS: usize = 9;

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Animation")]
pub struct MotionArgs {
    /// Turn the camera about the up axis [default: 360 degrees]
    #[arg(long, value_name = "DEG", num_args = 0..=1, default_missing_value = "360", allow_negative_numbers = true)]
    pub orbit: Option<f64>,
    /// Move a slider from end to end, or between two values; repeats
    #[arg(long, value_name = "NAME[=FROM:TO]")]
    pub animate: Vec<Sweep>,
    /// Move the sliders there and back, so that the animation loops
    #[arg(long, requires = "animate")]
    pub bounce: bool,
}

/// A slider's range in an animation.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub name: String,
    /// By default the slider's range.
    pub ends: Option<[f64; 2]>,
}

impl FromStr for Sweep {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some((name, ends)) = text.split_once('=') else {
            return Ok(Self {
                name: text.to_owned(),
                ends: None,
            });
        };
        let (from, to) = ends
            .split_once(':')
            .ok_or("expected NAME or NAME=FROM:TO")?;
        let mut settings = Settings::default();
        settings
            .set("set", &format!("from={from};to={to}"))
            .map_err(|_| format!("expected two numbers FROM:TO, found `{ends}`"))?;
        Ok(Self {
            name: name.to_owned(),
            ends: settings
                .sliders
                .get("from")
                .zip(settings.sliders.get("to"))
                .map(|(from, to)| [*from, *to]),
        })
    }
}

/// An animation of a number of frames.
pub struct Motion {
    start: Settings,
    camera: versine_engine::Camera,
    args: MotionArgs,
    sweeps: Vec<(String, [f64; 2])>,
    frames: usize,
}

impl MotionArgs {
    pub fn moves(&self) -> bool {
        self.orbit.is_some() || !self.animate.is_empty()
    }

    pub(crate) fn slider_names(&self) -> Vec<String> {
        self.animate
            .iter()
            .map(|sweep| sweep.name.clone())
            .collect()
    }

    pub fn motion(&self, scene: &Scene, settings: &Settings, frames: usize) -> Result<Motion> {
        let sliders = scene.sliders(settings);
        let sweep = |Sweep { name, ends }: &Sweep| {
            let names = || {
                sliders
                    .iter()
                    .map(|slider| slider.name.as_str())
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            let missing = || {
                anyhow!(
                    "there is no slider `{name}` to animate; the scene has {}",
                    if sliders.is_empty() {
                        "none".to_owned()
                    } else {
                        names()
                    }
                )
            };
            let slider = sliders
                .iter()
                .find(|slider| slider.name == *name)
                .ok_or_else(missing)?;
            Ok((name.clone(), ends.unwrap_or(slider.range)))
        };
        let sweeps = self.animate.iter().map(sweep).collect::<Result<_>>()?;
        let mut motion = Motion {
            start: settings.clone(),
            camera: scene.camera(settings)?,
            args: self.clone(),
            sweeps,
            frames,
        };
        if self.moves() {
            let moments: Vec<Settings> = (0..FITTED_MOMENTS)
                .map(|k| motion.swept(k as f64 / (FITTED_MOMENTS - 1) as f64))
                .collect();
            motion.camera = scene.animation_camera(settings, &moments)?;
        }
        Ok(motion)
    }
}

impl Motion {
    pub fn frame(&self, number: usize) -> Settings {
        // A loop stops one frame short of its start, and a one-way sweep ends on its last value.
        let lap = number as f64 / self.frames as f64;
        let share = if self.args.bounce {
            1.0 - (2.0 * lap - 1.0).abs()
        } else {
            number as f64 / (self.frames.max(2) - 1) as f64
        };
        let mut settings = self.swept(share);
        let turned = self
            .args
            .orbit
            .map(|degrees| self.camera.orbited(degrees.to_radians() * lap, 0.0));
        settings.set_camera(turned.unwrap_or(self.camera));
        settings
    }

    pub fn frames(&self) -> usize {
        self.frames
    }

    pub fn moves(&self) -> bool {
        self.args.moves()
    }

    /// At most `most` frames, spread evenly. Just one where nothing moves.
    pub fn key_frames(&self, most: usize) -> Vec<Settings> {
        let count = if self.moves() {
            most.min(self.frames)
        } else {
            1
        };
        (0..count)
            .map(|k| self.frame(k * (self.frames - 1) / (count - 1).max(1)))
            .collect()
    }

    fn swept(&self, share: f64) -> Settings {
        let mut settings = self.start.clone();
        settings.sliders.extend(
            self.sweeps
                .iter()
                .map(|(name, [from, to])| (name.clone(), from * (1.0 - share) + to * share)),
        );
        settings
    }
}
