//! `versine check`

use anyhow::Result;
use versine_engine::PipelineListing;

use crate::cli::DeviceArgs;
use crate::output::{note, print, say};
use crate::{GalleryScene, SceneArgs};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Emit {
    /// The functions that are generated from the formulas
    Glsl,
    /// Every stage of every pipeline, as it is compiled for these options. It opens a device
    Shaders,
}

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    /// Print code
    #[arg(long, value_name = "glsl|shaders")]
    emit: Option<Emit>,
    /// With --emit shaders, take registers and instructions from another device's driver
    #[arg(long, value_name = "N|NAME", requires = "emit")]
    compiler: Option<String>,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    device: DeviceArgs,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    let (scene, settings) = args.scene.load(gallery)?;
    note(&scene.defects(&settings)?.0);
    note(&args.scene.unused(&scene, std::slice::from_ref(&settings)));
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    match args.emit {
        Some(Emit::Glsl) => print(scene.glsl(&settings)?.trim_end()),
        Some(Emit::Shaders) => args.device.with_renderer(|renderer| {
            if !renderer.paths().contains(&settings.path) {
                say(format_args!(
                    "note: this device has no {} stage, so these are the shaders of another path",
                    settings.path
                ));
            }
            let compiler = args.compiler.as_ref().map(|name| {
                let mut options = args.device.options();
                options.device = Some(name.clone());
                options
            });
            let pipelines = renderer.shaders(&scene, &settings, compiler.as_ref())?;
            if pipelines.iter().all(|own| own.statistics.is_empty()) {
                say("note: this driver does not tell registers and instructions");
            }
            print(pipelines.iter().map(listed).collect::<String>().trim_end())
        }),
        None => print(format_args!(
            "ok: {}, {}",
            counted(scene.plots().len(), "plot"),
            counted(scene.sliders(&settings).len(), "slider")
        )),
    }
}

fn listed(pipeline: &PipelineListing) -> String {
    let mut text = format!("//// pipeline: {}\n", pipeline.name);
    for own in &pipeline.statistics {
        let counts = own
            .counts
            .iter()
            .map(|(name, count)| format!("{name} {count}"));
        text += &format!(
            "// {}: {}\n",
            own.name,
            counts.collect::<Vec<_>>().join(", ")
        );
    }
    for stage in &pipeline.stages {
        text += &format!(
            "\n/// {} stage: {}\n{}",
            stage.stage, stage.file, stage.source
        );
    }
    text + "\n"
}
