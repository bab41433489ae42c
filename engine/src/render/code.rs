//! The GLSL that is generated from a plot's formula.

use std::sync::Arc;

use glam::{DVec4, Vec4};
use versine_lang::{Arithmetic, GlslFunction, Node, Tape, emit_glsl};

use super::technique::FrameContext;
use crate::Result;
use crate::scene::{Function, Posed};

/// A function to generate.
#[derive(PartialEq)]
pub(crate) struct ShaderFunction {
    pub name: &'static str,
    pub inputs: usize,
    pub outputs: Vec<Node>,
    pub arithmetic: Arithmetic,
}

impl ShaderFunction {
    pub fn new(
        name: &'static str,
        inputs: usize,
        outputs: &[Node],
        arithmetic: Arithmetic,
    ) -> Self {
        Self {
            name,
            inputs,
            outputs: outputs.to_vec(),
            arithmetic,
        }
    }
}

pub(crate) struct Code {
    pub text: Arc<str>,
    values: Tape,
    count: usize,
}

impl Code {
    /// What `UNIFORM` reads, at a plot's sliders.
    pub fn values(&self, posed: &Posed) -> Vec<Vec4> {
        let mut values = vec![0.0; 4 * self.count.div_ceil(4).max(1)];
        (self.values.bind(&posed.sliders)).point(&[], &mut values[..self.count]);
        let vectors = values.as_chunks().0.iter();
        vectors.map(|&own| DVec4::from(own).as_vec4()).collect()
    }
}

/// Remembers the code last generated for each plot, for as long as that is shown.
#[derive(Default)]
pub(crate) struct CodeCache {
    entries: Vec<(Arc<Function>, Vec<ShaderFunction>, Arc<Code>)>,
}

impl CodeCache {
    pub fn get(
        &mut self,
        frame: &FrameContext<'_>,
        posed: &Posed,
        functions: Vec<ShaderFunction>,
    ) -> Result<Arc<Code>> {
        let plot = posed.plot.function()?;
        let shown = || {
            frame
                .plots
                .iter()
                .filter_map(|posed| posed.plot.as_function())
        };
        self.entries.retain(|(known, made_from, _)| {
            shown().any(|function| Arc::ptr_eq(function, known))
                && (!Arc::ptr_eq(known, plot) || *made_from == functions)
        });
        if let Some((.., code)) = self
            .entries
            .iter()
            .find(|(known, ..)| Arc::ptr_eq(known, plot))
        {
            return Ok(Arc::clone(code));
        }
        let glsl = generate(plot, &functions);
        let code = Arc::new(Code {
            text: glsl.code.into(),
            values: Tape::new(&plot.program().graph, &glsl.uniforms),
            count: glsl.uniforms.len(),
        });
        self.entries
            .push((Arc::clone(plot), functions, Arc::clone(&code)));
        Ok(code)
    }
}

pub(crate) fn generate(plot: &Function, functions: &[ShaderFunction]) -> versine_lang::Glsl {
    puffin::profile_function!();
    let asked = functions.iter().map(|function| GlslFunction {
        name: function.name,
        inputs: function.inputs,
        outputs: &function.outputs,
        arithmetic: function.arithmetic,
    });
    emit_glsl(&plot.program().graph, &asked.collect::<Vec<_>>())
}
