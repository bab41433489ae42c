//! The built-in suite, and its checks.

use anyhow::Result;
use versine_engine::{Measure, Path, Renderer};

use super::cracks::cracks;
use crate::GalleryScene;
use crate::compare::{Comparison, Contender, Run};
use crate::motion::MotionArgs;
use crate::output::say;

/// Each with whether it is closed.
const SCENES: [(&str, bool); 6] = [
    ("torus", true),
    ("peak", false),
    ("trefoil", true),
    ("klein", true),
    ("ripples", false),
    ("seashell", false),
];
/// The patches along each side in the sweep of levels.
pub(super) const GRID: u32 = 8;

/// What is run.
struct Scope {
    scenes: usize,
    size: [u32; 2],
    levels: &'static [u32],
    sizes: &'static [[u32; 2]],
    frames: usize,
    /// In the two sweeps.
    sweep_frames: usize,
}

const FULL: Scope = Scope {
    scenes: SCENES.len(),
    size: [1920, 1080],
    levels: &[1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64],
    sizes: &[
        [640, 360],
        [1280, 720],
        [1920, 1080],
        [2560, 1440],
        [3840, 2160],
    ],
    frames: 60,
    sweep_frames: 20,
};
const QUICK: Scope = Scope {
    scenes: 2,
    size: [1280, 720],
    levels: &[1, 4, 16, 64],
    sizes: &[[640, 360], [1920, 1080], [3840, 2160]],
    frames: 8,
    sweep_frames: 3,
};

/// Each comparison has a run for every path.
#[derive(Default)]
pub(super) struct Results {
    pub scenes: Vec<Comparison>,
    pub levels: Vec<(u32, Comparison)>,
    pub sizes: Vec<(u32, Comparison)>,
    pub failures: Vec<String>,
}

pub(super) fn run(
    renderer: &mut Renderer,
    gallery: &[GalleryScene],
    is_quick: bool,
) -> Result<Results> {
    let (scope, mut results) = (if is_quick { QUICK } else { FULL }, Results::default());
    let by_pixels = Contender::all(&renderer.paths(), &[Measure::Pixel]);
    let mut compare = |(name, is_closed): (&str, bool),
                       size,
                       frames,
                       contenders: &[Contender]|
     -> Result<Comparison> {
        let scene = GalleryScene::find(gallery, name)?.open(&Default::default())?;
        let mut settings = scene.settings();
        // With its back faces culled, a surface would have open edges.
        settings.set("cull", "frustum")?;
        (settings.size, settings.eye, settings.target) = (size, None, None);
        let motion = MotionArgs::default().motion(&scene, &settings, frames)?;
        let mut own = Comparison::new(
            renderer,
            &format!("gallery:{name}"),
            scene,
            motion,
            contenders,
        )?;
        for run in own
            .runs
            .iter_mut()
            .filter(|run| run.stats.error.is_some_and(|error| error.captured))
        {
            run.cracks = Some(cracks(
                &renderer.capture(&own.scene, &run.settings(own.motion.frame(0))?)?,
                is_closed,
            ));
        }
        Ok(own)
    };
    for &scene in &SCENES[..scope.scenes] {
        say(format_args!("{}, at equal error", scene.0));
        results
            .scenes
            .push(compare(scene, scope.size, scope.frames, &by_pixels)?);
    }
    for &level in scope.levels {
        say(format_args!("level {level}"));
        let fixed = |own: &Contender| {
            let own = match own.path {
                Path::Uniform => own.clone().with("grid", GRID * level),
                path => Contender::new(path, Measure::Fixed)
                    .with("grid", GRID)
                    .with("subdivisions", level),
            };
            Contender {
                is_pinned: true,
                ..own
            }
        };
        let contenders: Vec<Contender> = by_pixels.iter().map(fixed).collect();
        results.levels.push((
            level,
            compare(SCENES[0], scope.size, scope.sweep_frames, &contenders)?,
        ));
    }
    for &size @ [width, height] in scope.sizes {
        say(format_args!("size {width}x{height}"));
        let sized = |own: &Contender| own.clone().with("size", format!("{width}x{height}"));
        let contenders: Vec<Contender> = by_pixels.iter().map(sized).collect();
        results.sizes.push((
            height,
            compare(SCENES[0], size, scope.sweep_frames, &contenders)?,
        ));
    }
    let runs = results
        .comparisons()
        .flat_map(|own| own.runs.iter().map(move |run| (own, run)));
    let failure = |(own, run): (&Comparison, &Run)| {
        Some(format!(
            "{}, {}: {}",
            run.scene,
            run.label,
            fault(run, own)?
        ))
    };
    results.failures = runs.filter_map(failure).collect();
    Ok(results)
}

/// What is wrong with a run of a comparison, if anything.
pub(super) fn fault(run: &Run, comparison: &Comparison) -> Option<String> {
    let error = |run: &Run| run.stats.error.unwrap_or_default().max_px;
    if let Some(count) = run.cracks.filter(|&count| count > 0) {
        return Some(format!("{count} edges are open"));
    }
    let Some(level) = comparison.runs.iter().find_map(|own| own.subdivisions) else {
        return (!run.reached).then(|| {
            format!(
                "an error of {:.3} px does not keep the tolerance",
                error(run)
            )
        });
    };
    // Fixed levels promise no error. But they give the vertices of the grid, with either diagonal.
    let (expected, grid) = (2 * u64::from(GRID * level).pow(2), comparison.runs.last()?);
    if run.stats.triangles != expected {
        Some(format!(
            "the device counted {} triangles for {expected}",
            run.stats.triangles
        ))
    } else {
        (error(run) > 2.0 * error(grid) + 0.01).then(|| {
            format!(
                "its error is {:.3} px, and that of the same grid {:.3} px",
                error(run),
                error(grid)
            )
        })
    }
}

impl Results {
    pub fn comparisons(&self) -> impl Iterator<Item = &Comparison> {
        let swept = self.levels.iter().chain(&self.sizes);
        self.scenes.iter().chain(swept.map(|(_, own)| own))
    }

    /// How the checks went, in a sentence.
    pub fn checks(&self) -> String {
        let runs = || self.comparisons().flat_map(|own| &own.runs);
        let count = runs().count();
        match self.failures.len() {
            0 if runs().all(|run| run.cracks.is_some()) => {
                format!("All {count} runs passed the checks of error and cracks on this device.")
            }
            0 => format!(
                "All {count} runs passed as planned. This device cannot hand back its triangles, so cracks were not looked for."
            ),
            failed => format!("{failed} of {count} runs failed a check."),
        }
    }
}
