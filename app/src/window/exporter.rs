//! Writes pictures, animations and meshes on a thread of its own.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use versine_engine::{DeviceOptions, Monitor, Renderer, Scene, Settings};
use versine_tools::exporting::{self, Animation, AnimationFormat, Cancelled, MeshOptions};

use super::trace;
use super::worker::{Wake, Worker};

/// All but the name of the file.
pub struct Export {
    pub scene: Scene,
    pub settings: Settings,
    pub product: Product,
    /// For a name that has none.
    pub extension: &'static str,
}

pub enum Product {
    Picture,
    Animation(Animation),
    Mesh(MeshOptions),
}

pub struct Exporter {
    /// What the last export left out or could not keep, until it is dismissed.
    pub warnings: Vec<String>,
    running: Option<(PathBuf, Arc<Monitor>)>,
    worker: Worker<Job, Vec<String>>,
}

struct Job {
    export: Export,
    path: PathBuf,
    monitor: Arc<Monitor>,
}

impl Job {
    /// Returns its warnings.
    fn run(&self, device: &DeviceOptions) -> Result<Vec<String>> {
        let (scene, settings, path) = (&self.export.scene, &self.export.settings, &self.path);
        let progress = &mut |share| self.monitor.report(share);
        let animation = match &self.export.product {
            Product::Mesh(options) => {
                let written = exporting::mesh(scene, settings, options, path, progress)?;
                return Ok([written.warnings, written.notices].concat());
            }
            Product::Animation(animation) => Some(animation),
            Product::Picture => None,
        };
        let mut renderer = Renderer::new(device)?;
        let stats = match animation {
            Some(own) => exporting::animation(&mut renderer, scene, settings, own, path, progress),
            None => exporting::still(&mut renderer, scene, settings, path, progress),
        };
        let closed = renderer.close();
        let notices = stats?.notices;
        closed?;
        Ok(notices)
    }
}

impl Export {
    /// The file to write for a name that the user gave, whose extension decides the format.
    fn settle_format(&mut self, named: &Path) -> Result<PathBuf> {
        let mut path = named.to_owned();
        if path.extension().is_none() {
            path.set_extension(self.extension);
            // The dialog has not asked about this one.
            ensure!(
                !path.exists(),
                "{} exists; give its whole name to replace it",
                path.display()
            );
        }
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match (&mut self.product, extension.to_str()) {
            (Product::Picture, Some("png")) => {}
            (Product::Picture, _) => bail!("a picture is a PNG, so name it .png"),
            (Product::Animation(own), Some("png" | "apng")) => own.format = AnimationFormat::Apng,
            (Product::Animation(own), Some("gif")) => own.format = AnimationFormat::Gif,
            (Product::Animation(_), _) => bail!("name an animation .gif, .apng or .png"),
            (Product::Mesh(_), _) => _ = exporting::mesh_format(&path)?,
        }
        Ok(path)
    }
}

impl Exporter {
    pub fn new(device: DeviceOptions, wake: &Wake) -> Result<Self> {
        Ok(Self {
            warnings: Vec::new(),
            running: None,
            worker: Worker::spawn("exporter", wake, move |job: &Job| job.run(&device))?,
        })
    }

    pub fn start(&mut self, mut export: Export, named: &Path) -> Result<()> {
        let path = export.settle_format(named).with_context(|| cannot(named))?;
        let monitor = Arc::new(Monitor::start());
        self.warnings.clear();
        self.running = Some((path.clone(), Arc::clone(&monitor)));
        self.worker.ask(Job {
            export,
            path,
            monitor,
        });
        Ok(())
    }

    /// While it works: the file, the time so far, and the share that is done.
    pub fn progress(&self) -> Option<(&Path, Duration, f32)> {
        let (path, monitor) = self.running.as_ref()?;
        let (time, share) = monitor.so_far();
        Some((path, time, share))
    }

    pub fn cancel(&self) {
        self.running.iter().for_each(|(_, own)| own.cancel());
    }

    pub fn is_cancelled(&self) -> bool {
        (self.running.as_ref()).is_some_and(|(_, monitor)| monitor.is_cancelled())
    }

    /// Takes the outcome. Returns news for the user.
    pub fn collect(&mut self) -> Result<Option<String>> {
        let Some((job, outcome)) = self.worker.answer() else {
            return Ok(None);
        };
        self.running = None;
        match outcome {
            Ok(warnings) => {
                trace::event(format_args!("export ok"));
                self.warnings = warnings;
                Ok(Some(format!("Exported {}", job.path.display())))
            }
            Err(error) if error.is::<Cancelled>() => {
                trace::event(format_args!("export cancelled"));
                Ok(Some("The export was cancelled".to_owned()))
            }
            Err(error) => {
                trace::event(format_args!("export error {error:#}"));
                Err(error.context(cannot(&job.path)))
            }
        }
    }
}

impl Drop for Exporter {
    /// The worker is waited for, so that it leaves no temporary file.
    fn drop(&mut self) {
        self.cancel();
    }
}

fn cannot(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    format!("cannot export {}", name.display())
}
