//! Builds pipelines from shader files and generated code, and keeps the recent ones.

use std::hash::Hash;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use versine_gpu::{ComputePipeline, Gpu, GraphicsDesc, GraphicsPipeline, Shader, Stage};

use crate::{Error, Result};

/// Entries that stay besides those of the frame at hand.
const SPARE_ENTRIES: usize = 24;

/// Code written for one plot, which shaders get by `#include "generated"`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Generated {
    pub code: Arc<str>,
    pub defines: Vec<(&'static str, String)>,
}

/// A pipeline, named by what it is made from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Recipe {
    /// Tells apart recipes with the same shaders and different fixed state.
    pub name: &'static str,
    pub files: Vec<&'static str>,
    pub generated: Generated,
    pub samples: u32,
}

pub(crate) struct Pipelines {
    gpu: Gpu,
    shaders: Recent<(&'static str, Generated), Shader>,
    pipelines: Recent<Recipe, GraphicsPipeline>,
    computes: Recent<(&'static str, Generated), ComputePipeline>,
    spent: Duration,
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: gpu.clone(),
            shaders: Recent::default(),
            pipelines: Recent::default(),
            computes: Recent::default(),
            spent: Duration::ZERO,
        }
    }

    /// `state` gives all but the name, the shaders and the samples.
    pub fn get(&mut self, recipe: Recipe, state: GraphicsDesc<'_>) -> Result<GraphicsPipeline> {
        if let Some(pipeline) = self.pipelines.get(&recipe) {
            return Ok(pipeline);
        }
        puffin::profile_scope!("build pipeline", recipe.name);
        let start = Instant::now();
        let known: Vec<_> = recipe
            .files
            .iter()
            .map(|&file| (file, self.shaders.get(&(file, recipe.generated.clone()))))
            .collect();
        let shader = |(file, known): (&str, Option<Shader>)| {
            known.map_or_else(|| compile(file, &recipe.generated), Ok)
        };
        let shaders: Vec<Shader> = known.into_par_iter().map(shader).collect::<Result<_>>()?;
        for (&file, shader) in recipe.files.iter().zip(&shaders) {
            self.shaders
                .insert((file, recipe.generated.clone()), shader.clone());
        }
        let shaders: Vec<&Shader> = shaders.iter().collect();
        let desc = GraphicsDesc {
            name: recipe.name,
            shaders: &shaders,
            samples: recipe.samples,
            ..state
        };
        let pipeline = GraphicsPipeline::new(&self.gpu, &desc)?;
        self.pipelines.insert(recipe, pipeline.clone());
        self.spent += start.elapsed();
        Ok(pipeline)
    }

    pub fn compute(
        &mut self,
        file: &'static str,
        generated: &Generated,
    ) -> Result<ComputePipeline> {
        let key = (file, generated.clone());
        if let Some(pipeline) = self.computes.get(&key) {
            return Ok(pipeline);
        }
        puffin::profile_scope!("build pipeline", file);
        let start = Instant::now();
        let pipeline = ComputePipeline::new(&self.gpu, &compile(file, generated)?)?;
        self.computes.insert(key, pipeline.clone());
        self.spent += start.elapsed();
        Ok(pipeline)
    }

    /// Forgets what has long been unused, and returns the time spent building since the last call.
    pub fn end_frame(&mut self) -> Duration {
        self.shaders.end_frame();
        self.pipelines.end_frame();
        self.computes.end_frame();
        std::mem::take(&mut self.spent)
    }
}

pub(crate) fn compile(file: &str, generated: &Generated) -> Result<Shader> {
    let stage = match file.rsplit('.').next() {
        Some("vert") => Stage::Vertex,
        Some("tesc") => Stage::TessControl,
        Some("tese") => Stage::TessEvaluation,
        Some("geom") => Stage::Geometry,
        Some("frag") => Stage::Fragment,
        _ => Stage::Compute,
    };
    let source = versine_shaders::source(file)
        .ok_or_else(|| Error::Device(format!("the shader {file} is missing")))?;
    let defines: Vec<(&str, &str)> = generated
        .defines
        .iter()
        .map(|(name, value)| (*name, value.as_str()))
        .collect();
    let include = |path: &str| match path {
        "generated" => Some(generated.code.to_string()),
        path => versine_shaders::source(path).map(str::to_owned),
    };
    Ok(versine_gpu::compile(
        stage, file, source, &defines, include,
    )?)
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
