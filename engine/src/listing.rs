//! The shaders of a picture, for people to read.

use versine_gpu::{
    ComputePipeline, Executable, Gpu, GraphicsDesc, GraphicsPipeline, Shader, Stage,
};

use crate::planner::FrameRequest;
use crate::render::pipelines::{Generated, Recipe};
use crate::render::shader_files::stage_of;
use crate::render::technique::Purpose;
use crate::{DeviceOptions, FrameKind, Renderer, Result, Scene, Settings, ShaderFiles};

/// A pipeline that a picture is drawn or planned with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PipelineListing {
    /// Its name, which is also that of its scope in a profile.
    pub name: &'static str,
    /// In the order in which they run.
    pub stages: Vec<StageListing>,
    /// Empty unless the driver has `VK_KHR_pipeline_executable_properties`.
    pub statistics: Vec<StageStatistics>,
}

/// One shader.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StageListing {
    /// Such as `tessellation control`.
    pub stage: &'static str,
    /// The path of its main file.
    pub file: &'static str,
    /// Its GLSL after preprocessing. Comments say which file each part comes from.
    pub source: String,
}

/// What a driver's compiler made of a stage, or of several that it joined.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StageStatistics {
    /// The driver's name for it.
    pub name: String,
    /// Registers, instructions and so on, by the driver's names.
    pub counts: Vec<(String, f64)>,
}

impl Renderer {
    /// Every pipeline of a picture. The statistics come from its own driver, or from that of a `compiler`,
    /// which only has to build pipelines.
    pub fn shaders(
        &self,
        scene: &Scene,
        settings: &Settings,
        compiler: Option<&DeviceOptions>,
    ) -> Result<Vec<PipelineListing>> {
        let other = compiler
            .map(|options| -> Result<Gpu> { Ok(Gpu::new(&options.gpu_desc()?)?) })
            .transpose()?;
        let mut planner = self.planner.fresh();
        (planner.expects_edits, planner.pipelines.recipes) =
            (self.planner.expects_edits, Some(Vec::new()));
        planner.plan(
            FrameRequest {
                scene,
                settings,
                purpose: Purpose::Picture,
                kind: FrameKind::Still,
            },
            false,
        )?;
        let (mut seen, mut listings) = (Vec::new(), Vec::new());
        for recipe in planner.pipelines.recipes.iter().flatten() {
            if !seen.contains(&recipe.parts()) {
                seen.push(recipe.parts());
                listings.push(recipe.listing(
                    &planner.pipelines.files,
                    other.as_ref().unwrap_or(&self.gpu),
                )?);
            }
        }
        Ok(listings)
    }

    /// From now on it has the shaders of a window, in which the numbers of formulas are uniforms.
    #[doc(hidden)]
    pub fn expect_edits(&mut self) {
        self.planner.expects_edits = true;
    }
}

impl Recipe {
    fn parts(&self) -> (&'static str, &[&'static str], &Generated) {
        match self {
            Self::Graphics(key, _) => (key.name, &key.files, &key.generated),
            Self::Compute((file, generated)) => (file, std::slice::from_ref(file), generated),
        }
    }

    fn listing(&self, files: &ShaderFiles, gpu: &Gpu) -> Result<PipelineListing> {
        let (name, own, generated) = self.parts();
        let shaders = own
            .iter()
            .map(|file| files.compile(file, generated))
            .collect::<Result<Vec<_>>>()?;
        let shaders: Vec<&Shader> = shaders.iter().collect();
        let executables = match self {
            Self::Graphics(key, state) => GraphicsPipeline::executables(
                gpu,
                &GraphicsDesc {
                    name,
                    shaders: &shaders,
                    samples: key.samples,
                    ..*state
                },
            )?,
            Self::Compute(_) => ComputePipeline::executables(gpu, shaders[0])?,
        };
        let stage = |&file: &&'static str| {
            Ok(StageListing {
                stage: stage_name(file),
                file,
                source: tidied(&files.preprocess(file, generated)?, |path| {
                    files.text(path, generated)
                }),
            })
        };
        let statistics = |Executable { name, statistics }| StageStatistics {
            name,
            counts: statistics
                .into_iter()
                .filter(|(name, _)| !name.to_lowercase().contains("hash"))
                .collect(),
        };
        Ok(PipelineListing {
            name,
            stages: own.iter().map(stage).collect::<Result<_>>()?,
            statistics: executables.into_iter().map(statistics).collect(),
        })
    }
}

fn stage_name(file: &str) -> &'static str {
    match stage_of(file) {
        Some(Stage::Vertex) => "vertex",
        Some(Stage::TessControl) => "tessellation control",
        Some(Stage::TessEvaluation) => "tessellation evaluation",
        Some(Stage::Geometry) => "geometry",
        Some(Stage::Task) => "task",
        Some(Stage::Mesh) => "mesh",
        Some(Stage::Fragment) => "fragment",
        Some(Stage::Compute) | None => "compute",
    }
}

/// Without the empty lines that comments leave, and with a comment in place of each `#line` that matters.
/// The preprocessor spaces tokens oddly, so a line with no macro in it is given as `text_of` its file has it.
fn tidied<'a>(preprocessed: &str, text_of: impl Fn(&str) -> Option<&'a str>) -> String {
    let tokens = |line: &str| line.split_whitespace().collect::<String>();
    let mut written = Vec::<&str>::new();
    let (mut text, mut place, mut is_gap) = (String::new(), None::<(usize, &str)>, false);
    let mut shown = "";
    for line in preprocessed.lines().map(str::trim_end) {
        if let Some((number, file)) = line
            .strip_prefix("#line ")
            .and_then(|rest| rest.split_once(' '))
        {
            place = Some((number.parse().unwrap_or(0), file.trim_matches('"')));
            written = text_of(file.trim_matches('"'))
                .unwrap_or_default()
                .lines()
                .collect();
            continue;
        }
        if line.is_empty() || line.starts_with("#extension GL_GOOGLE") {
            is_gap = true;
        } else {
            if let Some((number, file)) =
                place.filter(|&(_, file)| std::mem::replace(&mut shown, file) != file)
            {
                text += &format!("\n// {file}:{number}\n");
            } else if is_gap && !text.is_empty() && !line.starts_with(' ') {
                text.push('\n');
            }
            is_gap = false;
            let own = place.and_then(|(number, _)| written.get(number.checked_sub(1)?));
            match own
                .filter(|own| tokens(own.split("//").next().unwrap_or_default()) == tokens(line))
            {
                Some(own) => text += own,
                None => text += &line.replace(" . ", "."),
            }
            text.push('\n');
        }
        place = place.map(|(number, file)| (number + 1, file));
    }
    text
}
