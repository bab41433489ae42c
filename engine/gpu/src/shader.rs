//! GLSL to SPIR-V, through shaderc. No device is needed.

use std::sync::{Arc, LazyLock};

use ash::vk;
use shaderc::{
    CompilationArtifact, CompileOptions, Compiler, EnvVersion, ResolvedInclude, ShaderKind,
    TargetEnv,
};

use crate::{Error, Reflection, Result};

/// Stops a file that includes itself.
const MAX_INCLUDE_DEPTH: usize = 32;

static COMPILER: LazyLock<shaderc::Result<Compiler>> = LazyLock::new(Compiler::new);

/// A programmable stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    /// Runs for each vertex.
    Vertex,
    /// Chooses a patch's levels.
    TessControl,
    /// Places the tessellator's vertices.
    TessEvaluation,
    /// Turns a primitive into others.
    Geometry,
    /// Starts mesh shaders.
    Task,
    /// Makes a small mesh.
    Mesh,
    /// Colours pixels.
    Fragment,
    /// Runs outside passes.
    Compute,
}

impl Stage {
    pub(crate) fn is_for_meshes(self) -> bool {
        matches!(self, Self::Task | Self::Mesh)
    }

    fn kind(self) -> ShaderKind {
        match self {
            Self::Vertex => ShaderKind::Vertex,
            Self::TessControl => ShaderKind::TessControl,
            Self::TessEvaluation => ShaderKind::TessEvaluation,
            Self::Geometry => ShaderKind::Geometry,
            Self::Task => ShaderKind::Task,
            Self::Mesh => ShaderKind::Mesh,
            Self::Fragment => ShaderKind::Fragment,
            Self::Compute => ShaderKind::Compute,
        }
    }

    pub(crate) fn flag(self) -> vk::ShaderStageFlags {
        match self {
            Self::Vertex => vk::ShaderStageFlags::VERTEX,
            Self::TessControl => vk::ShaderStageFlags::TESSELLATION_CONTROL,
            Self::TessEvaluation => vk::ShaderStageFlags::TESSELLATION_EVALUATION,
            Self::Geometry => vk::ShaderStageFlags::GEOMETRY,
            Self::Task => vk::ShaderStageFlags::TASK_EXT,
            Self::Mesh => vk::ShaderStageFlags::MESH_EXT,
            Self::Fragment => vk::ShaderStageFlags::FRAGMENT,
            Self::Compute => vk::ShaderStageFlags::COMPUTE,
        }
    }
}

/// A compiled stage. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Shader(Arc<Compiled>);

#[derive(Debug)]
struct Compiled {
    name: String,
    stage: Stage,
    spirv: Vec<u32>,
    reflection: Reflection,
}

impl Shader {
    /// The name it was compiled under.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The stage it was compiled for.
    pub fn stage(&self) -> Stage {
        self.0.stage
    }

    pub(crate) fn spirv(&self) -> &[u32] {
        &self.0.spirv
    }

    /// What it declares.
    pub fn reflection(&self) -> &Reflection {
        &self.0.reflection
    }
}

/// Compiles GLSL, on any thread. `include` maps the text of an `#include` to that file's source.
///
/// The result is not optimised: drivers do that anyway, and it would drop the names and the
/// unused declarations that reflection reports.
pub fn compile(
    stage: Stage,
    name: &str,
    source: &str,
    defines: &[(&str, &str)],
    include: impl Fn(&str) -> Option<String>,
) -> Result<Shader> {
    puffin::profile_function!(name);
    let run = |compiler: &Compiler, options: &CompileOptions<'_>| {
        compiler.compile_into_spirv(source, stage.kind(), name, "main", Some(options))
    };
    let spirv = with_options(stage, [name, source], defines, include, run)?
        .as_binary()
        .to_vec();
    let failed = |log| Error::Shader {
        name: name.into(),
        log,
    };
    Ok(Shader(Arc::new(Compiled {
        reflection: Reflection::of(stage, &spirv).map_err(failed)?,
        name: name.into(),
        stage,
        spirv,
    })))
}

/// The text that [`compile`] compiles, with `#line` directives.
pub fn preprocess(
    stage: Stage,
    name: &str,
    source: &str,
    defines: &[(&str, &str)],
    include: impl Fn(&str) -> Option<String>,
) -> Result<String> {
    let run = |compiler: &Compiler, options: &CompileOptions<'_>| {
        compiler.preprocess(source, name, "main", Some(options))
    };
    Ok(with_options(stage, [name, source], defines, include, run)?.as_text())
}

fn with_options(
    stage: Stage,
    [name, source]: [&str; 2],
    defines: &[(&str, &str)],
    include: impl Fn(&str) -> Option<String>,
    run: impl FnOnce(&Compiler, &CompileOptions<'_>) -> shaderc::Result<CompilationArtifact>,
) -> Result<CompilationArtifact> {
    let failed = |log: String| Error::Shader {
        name: name.into(),
        log,
    };
    // shaderc panics on a NUL in any string.
    let mut texts = (defines.iter().flat_map(|&(key, value)| [key, value])).chain([name, source]);
    if texts.any(|text| text.contains('\0')) {
        return Err(failed("it contains a NUL character".into()));
    }
    let compiler = COMPILER.as_ref().map_err(|e| failed(e.to_string()))?;
    let mut options = CompileOptions::new().map_err(|e| failed(e.to_string()))?;
    // spirv-reflect misreads anything newer than the SPIR-V 1.0 of Vulkan 1.0, which has no mesh stages.
    let version = if stage.is_for_meshes() {
        EnvVersion::Vulkan1_2
    } else {
        EnvVersion::Vulkan1_0
    };
    options.set_target_env(TargetEnv::Vulkan, version as u32);
    for (key, value) in defines {
        options.add_macro_definition(key, Some(value));
    }
    options.set_include_callback(|path, _, _, depth| {
        if depth > MAX_INCLUDE_DEPTH {
            return Err(format!("{path} is included too deeply"));
        }
        match include(path) {
            Some(content) if !path.is_empty() && !content.contains('\0') => Ok(ResolvedInclude {
                resolved_name: path.into(),
                content,
            }),
            _ => Err(format!("there is no GLSL file \"{path}\"")),
        }
    });

    run(compiler, &options).map_err(|error| match error {
        shaderc::Error::CompilationError(_, log) => failed(log.trim_end().into()),
        other => failed(other.to_string()),
    })
}

/// Pays the tenth of a second that the first `#version 450` compilation costs. Call it on another
/// thread at start-up.
pub fn warm_up_compiler() {
    // A broken compiler is reported by the first real compilation.
    let source = "#version 450\nvoid main() {}";
    let _ = compile(Stage::Vertex, "warm-up", source, &[], |_| None);
}
