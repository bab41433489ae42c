//! Builds pipelines from shader files and generated code, and keeps the recent ones.

use std::hash::Hash;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use versine_gpu::{
    ComputePipeline, Facing, Gpu, GraphicsDesc, GraphicsPipeline, PolygonMode, Shader,
};

use super::shader_files::ShaderFiles;

use crate::{Error, Result};

/// Entries that stay besides those of the frame at hand.
const SPARE_ENTRIES: usize = 24;

pub(crate) type Defines = Vec<(&'static str, String)>;

/// Code written for one plot, which shaders get by `#include "generated"`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Generated {
    pub code: Arc<str>,
    pub defines: Defines,
}

/// A pipeline, named by what it is made from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PipelineKey {
    /// Tells apart pipelines with the same shaders and different fixed state.
    pub name: &'static str,
    pub files: Vec<&'static str>,
    pub generated: Generated,
    pub samples: u32,
}

/// A compute shader's file, and what it is given.
pub(crate) type ComputeKey = (&'static str, Generated);
type Built = Vec<(ComputeKey, Result<ComputePipeline>)>;

/// All that it takes to build a pipeline again, on any device.
pub(crate) enum Recipe {
    Graphics(PipelineKey, GraphicsDesc<'static>),
    Compute(ComputeKey),
}

pub(crate) struct Pipelines {
    gpu: Gpu,
    pub files: ShaderFiles,
    /// Where present, it gets every pipeline that is asked for.
    pub recipes: Option<Vec<Recipe>>,
    keeps_all: bool,
    /// Kernels that another thread is to compile once the frame is planned, and that thread.
    wanted: Vec<ComputeKey>,
    compiler: Option<JoinHandle<Built>>,
    shaders: Recent<(&'static str, Generated), Shader>,
    pipelines: Recent<(PipelineKey, (Option<Facing>, PolygonMode)), GraphicsPipeline>,
    computes: Recent<ComputeKey, ComputePipeline>,
    spent: Duration,
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: gpu.clone(),
            files: ShaderFiles::default(),
            recipes: None,
            keeps_all: false,
            wanted: Vec::new(),
            compiler: None,
            shaders: Recent::default(),
            pipelines: Recent::default(),
            computes: Recent::default(),
            spent: Duration::ZERO,
        }
    }

    /// Drops all that is built.
    pub fn replace(&mut self, files: ShaderFiles) {
        *self = Self::new(&self.gpu);
        self.files = files;
    }

    /// Whether the shaders of the last frame would compile from other files.
    pub fn try_files(&self, files: &ShaderFiles) -> Result<()> {
        let stages = self
            .pipelines
            .of_last_frame()
            .flat_map(|(key, _)| key.files.iter().map(|&file| (file, &key.generated)));
        let kernels = self
            .computes
            .of_last_frame()
            .map(|(file, generated)| (*file, generated));
        let all: Vec<_> = stages.chain(kernels).collect();
        all.into_par_iter()
            .try_for_each(|(file, generated)| files.compile(file, generated).map(drop))
    }

    /// From now on it forgets nothing, so that many ways of drawing can take turns.
    pub fn keep_all(&mut self) {
        self.keeps_all = true;
    }

    fn record(&mut self, recipe: impl FnOnce() -> Recipe) {
        if let Some(recipes) = &mut self.recipes {
            recipes.push(recipe());
        }
    }

    /// `state` gives all but the name, the shaders and the samples.
    pub fn get(
        &mut self,
        spec: PipelineKey,
        state: GraphicsDesc<'static>,
    ) -> Result<GraphicsPipeline> {
        self.record(|| Recipe::Graphics(spec.clone(), state));
        let key = (spec, (state.culled, state.polygon_mode));
        if let Some(pipeline) = self.pipelines.get(&key) {
            return Ok(pipeline);
        }
        let spec = &key.0;
        puffin::profile_scope!("build pipeline", spec.name);
        let start = Instant::now();
        let known: Vec<_> = spec
            .files
            .iter()
            .map(|&file| (file, self.shaders.get(&(file, spec.generated.clone()))))
            .collect();
        let shader = |(file, known): (&str, Option<Shader>)| {
            known.map_or_else(|| self.files.compile(file, &spec.generated), Ok)
        };
        let shaders: Vec<Shader> = known.into_par_iter().map(shader).collect::<Result<_>>()?;
        for (&file, shader) in spec.files.iter().zip(&shaders) {
            self.shaders
                .insert((file, spec.generated.clone()), shader.clone());
        }
        let shaders: Vec<&Shader> = shaders.iter().collect();
        let desc = GraphicsDesc {
            name: spec.name,
            shaders: &shaders,
            samples: spec.samples,
            ..state
        };
        let pipeline = GraphicsPipeline::new(&self.gpu, &desc)?;
        self.pipelines.insert(key, pipeline.clone());
        self.spent += start.elapsed();
        Ok(pipeline)
    }

    pub fn compute(
        &mut self,
        file: &'static str,
        generated: &Generated,
    ) -> Result<ComputePipeline> {
        let kernel = (file, generated.clone());
        self.record(|| Recipe::Compute(kernel.clone()));
        self.build_all([&kernel].into_iter())?;
        let built = self.computes.get(&kernel);
        built.ok_or_else(|| Error::Device(format!("the shader {file} is missing")))
    }

    /// Builds those that are missing, side by side.
    pub fn build_all<'a>(&mut self, kernels: impl Iterator<Item = &'a ComputeKey>) -> Result<()> {
        let mut seen = FxHashSet::default();
        let mut missing: Vec<&ComputeKey> = kernels
            .filter(|&own| self.computes.get(own).is_none() && seen.insert(own))
            .collect();
        if missing.is_empty() {
            return Ok(());
        }
        let start = Instant::now();
        self.join_compiler();
        missing.retain(|&own| self.computes.get(own).is_none());
        let (gpu, files) = (&self.gpu, &self.files);
        let built: Vec<_> = (missing.par_iter())
            .map(|own| build(gpu, own, files))
            .collect();
        for (kernel, pipeline) in missing.into_iter().zip(built) {
            self.computes.insert(kernel.clone(), pipeline?);
        }
        self.spent += start.elapsed();
        Ok(())
    }

    /// Whether these are all built. If not, another thread builds them.
    pub fn has_or_starts<'a>(&mut self, kernels: impl Iterator<Item = &'a ComputeKey>) -> bool {
        if self.compiler.as_ref().is_some_and(JoinHandle::is_finished) && !self.join_compiler() {
            // Building one again gives its error to the frame.
            return true;
        }
        let mut are_built = true;
        for kernel in kernels.filter(|&own| self.computes.get(own).is_none()) {
            are_built = false;
            if !self.wanted.contains(kernel) {
                self.wanted.push(kernel.clone());
            }
        }
        are_built
    }

    /// Says whether all went well.
    fn join_compiler(&mut self) -> bool {
        let Some(Ok(built)) = self.compiler.take().map(JoinHandle::join) else {
            return false;
        };
        let add = |(kernel, built): (ComputeKey, Result<_>)| {
            built.map(|own| self.computes.insert(kernel, own))
        };
        built.into_iter().try_for_each(add).is_ok()
    }

    fn start_compiler(&mut self) {
        let wanted = std::mem::take(&mut self.wanted);
        if wanted.is_empty() || self.compiler.is_some() {
            return;
        }
        let (gpu, files) = (self.gpu.clone(), self.files.clone());
        let work = move || {
            let built = |kernel| {
                let pipeline = build(&gpu, &kernel, &files);
                (kernel, pipeline)
            };
            wanted.into_iter().map(built).collect()
        };
        // Without a thread, the next still builds them.
        self.compiler = (std::thread::Builder::new().name("compiler".to_owned()))
            .spawn(work)
            .ok();
    }

    /// Forgets what has long been unused, and returns the time spent building since the last call.
    pub fn end_frame(&mut self) -> Duration {
        self.start_compiler();
        if !self.keeps_all {
            self.shaders.end_frame();
            self.pipelines.end_frame();
            self.computes.end_frame();
        }
        std::mem::take(&mut self.spent)
    }
}

impl Drop for Pipelines {
    /// The device must not outlive its owner in another thread.
    fn drop(&mut self) {
        self.join_compiler();
    }
}

fn build(
    gpu: &Gpu,
    (file, generated): &ComputeKey,
    files: &ShaderFiles,
) -> Result<ComputePipeline> {
    puffin::profile_scope!("build pipeline", file);
    Ok(ComputePipeline::new(gpu, &files.compile(file, generated)?)?)
}

/// A map that drops its least recently used entries between frames.
pub(crate) struct Recent<K, V> {
    entries: FxHashMap<K, (V, u64)>,
    frame: u64,
}

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self {
            entries: FxHashMap::default(),
            frame: 0,
        }
    }
}

impl<K: Eq + Hash, V: Clone> Recent<K, V> {
    pub fn get(&mut self, key: &K) -> Option<V> {
        let (value, used) = self.entries.get_mut(key)?;
        *used = self.frame;
        Some(value.clone())
    }

    fn of_last_frame(&self) -> impl Iterator<Item = &K> {
        let newest = self.entries.values().map(|&(_, used)| used).max();
        self.entries
            .iter()
            .filter(move |(_, (_, used))| Some(*used) == newest)
            .map(|(key, _)| key)
    }

    pub fn insert(&mut self, key: K, value: V) {
        self.entries.insert(key, (value, self.frame));
    }

    pub fn end_frame(&mut self) {
        let mut idle: Vec<u64> = self
            .entries
            .values()
            .map(|&(_, used)| used)
            .filter(|&used| used < self.frame)
            .collect();
        if let Some(surplus) = idle.len().checked_sub(SPARE_ENTRIES + 1) {
            let newest_dropped = *idle.select_nth_unstable(surplus).1;
            self.entries.retain(|_, (_, used)| *used > newest_dropped);
        }
        self.frame += 1;
    }
}
