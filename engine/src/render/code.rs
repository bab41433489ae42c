//! The GLSL that is generated from a plot's formula.

use std::sync::Arc;

use glam::{DVec4, Vec4};
use rustc_hash::FxHashMap;
use versine_lang::{
    Argument, Arithmetic, Glsl, GlslFunction, Graph, LoopLimits, Node, Tape, Template, emit_glsl,
};

use super::technique::FrameContext;
use crate::Result;
use crate::scene::{Function, Posed};

/// Beyond so many numbers and sliders, in its first function or in all, a formula keeps its numbers in
/// its code. The first decides, so that a plot which is joined to this one gets the same bits.
const MOST_ARGUMENTS: [usize; 2] = [192, 2048];
/// Lavapipe ends all loops after 65,535 turns, and a shader may call a function a hundred times.
const MOST_TURNS: usize = 512;
/// The numbers in a uniform block on desktop devices.
const USUAL_VALUES: usize = 16_384;

/// The numbers that `values` in plot.glsl may hold.
pub(super) fn most_values(frame: &FrameContext<'_>) -> usize {
    USUAL_VALUES.min(frame.gpu.info().limits.max_uniform_range as usize / 4)
}

/// A function to generate.
#[derive(PartialEq)]
pub(crate) struct ShaderFunction {
    pub name: &'static str,
    pub inputs: usize,
    pub outputs: Vec<Node>,
    pub arithmetic: Arithmetic,
    /// The most turns that its loops may take.
    pub turns: usize,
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
            turns: MOST_TURNS,
        }
    }
}

pub(crate) struct Code {
    pub text: Arc<str>,
    pub lines: usize,
    /// The sliders of `values`, unless those are the plot's own.
    arguments: Option<Vec<Argument>>,
    values: Tape,
    count: usize,
}

impl Code {
    /// Shared code has uniforms for its numbers, so that formulas of one shape have one pipeline.
    fn new(
        plot: &Function,
        functions: &[ShaderFunction],
        is_shared: bool,
        most_values: usize,
    ) -> Self {
        let (original, roots) = (&plot.program().graph, roots_of(functions));
        let first = roots_of(&functions[..functions.len().min(1)]);
        let is_short = || Template::new(original, &first).sliders.len() <= MOST_ARGUMENTS[0];
        let template = (is_shared && is_short()).then(|| Template::new(original, &roots));
        let template = template.filter(|own| own.sliders.len() <= MOST_ARGUMENTS[1]);
        let (graph, roots) =
            (template.as_ref()).map_or((original, &roots), |own| (&own.graph, &own.roots));
        let glsl = emit(graph, functions, roots, most_values);
        Self {
            lines: glsl.code.lines().count(),
            text: glsl.code.into(),
            values: Tape::new(graph, &glsl.uniforms),
            count: glsl.uniforms.len(),
            arguments: template.map(|own| own.sliders),
        }
    }

    /// What `UNIFORM` reads, at a plot's sliders.
    pub fn values(&self, posed: &Posed) -> Vec<Vec4> {
        let value = |argument: &Argument| match *argument {
            Argument::Number(number) => number,
            Argument::Slider(index) => posed.sliders[index],
        };
        let arguments = (self.arguments.as_ref()).map(|all| Vec::from_iter(all.iter().map(value)));
        let sliders = arguments.as_deref().unwrap_or(&posed.sliders);
        let mut values = vec![0.0; 4 * self.count.div_ceil(4).max(1)];
        (self.values.bind(sliders)).point(&[], &mut values[..self.count]);
        let vectors = values.as_chunks().0.iter();
        vectors.map(|&own| DVec4::from(own).as_vec4()).collect()
    }
}

struct Entry {
    /// It keeps its address from being used again.
    _plot: Arc<Function>,
    made_from: (Vec<ShaderFunction>, bool),
    code: Arc<Code>,
}

/// Remembers the code last generated for each plot, for as long as that is shown.
#[derive(Default)]
pub(crate) struct CodeCache {
    /// By the function's address.
    entries: FxHashMap<usize, Entry>,
}

impl CodeCache {
    pub fn get(
        &mut self,
        frame: &FrameContext<'_>,
        posed: &Posed,
        functions: Vec<ShaderFunction>,
    ) -> Result<Arc<Code>> {
        let (plot, address) = (posed.plot.function()?, |own: &Arc<Function>| {
            Arc::as_ptr(own).addr()
        });
        let made_from = (functions, frame.shares_code);
        if let Some(known) = self
            .entries
            .get(&address(plot))
            .filter(|own| own.made_from == made_from)
        {
            return Ok(Arc::clone(&known.code));
        }
        let shown = || {
            frame
                .plots
                .iter()
                .filter_map(|posed| posed.plot.as_function())
        };
        (self.entries).retain(|&known, _| shown().any(|own| address(own) == known));
        let code = Arc::new(Code::new(
            plot,
            &made_from.0,
            made_from.1,
            most_values(frame),
        ));
        self.entries.insert(
            address(plot),
            Entry {
                _plot: Arc::clone(plot),
                made_from,
                code: Arc::clone(&code),
            },
        );
        Ok(code)
    }
}

/// With its numbers in place where it has no loop, for people to read.
pub(crate) fn generate(plot: &Function, functions: &[ShaderFunction]) -> Glsl {
    emit(
        &plot.program().graph,
        functions,
        &roots_of(functions),
        USUAL_VALUES,
    )
}

fn roots_of(functions: &[ShaderFunction]) -> Vec<Node> {
    functions
        .iter()
        .flat_map(|own| &own.outputs)
        .copied()
        .collect()
}

/// `roots` stand for the outputs of all the functions, one after another.
fn emit(
    graph: &Graph,
    functions: &[ShaderFunction],
    mut roots: &[Node],
    most_values: usize,
) -> Glsl {
    puffin::profile_function!();
    let asked = functions.iter().map(|function| {
        let outputs;
        (outputs, roots) = roots.split_at(function.outputs.len());
        GlslFunction {
            name: function.name,
            inputs: function.inputs,
            outputs,
            arithmetic: function.arithmetic,
        }
    });
    let limits = LoopLimits {
        turns: functions.iter().map(|own| own.turns).min().unwrap_or(0),
        // The rest is for sliders, and for the plots that are joined to it.
        uniforms: most_values * 3 / 4,
    };
    emit_glsl(graph, &asked.collect::<Vec<_>>(), limits)
}
