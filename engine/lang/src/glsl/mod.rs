//! The GLSL back end. Generated code calls the `op_` functions of `shaders/common/operators.glsl`.

mod interval;
mod loops;
mod wide;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::graph::{Roller, Stage};
use crate::{Binary, Expr, Graph, Node, Unary};

/// Asks for a function with `N` outputs.
#[derive(Clone, Copy, Debug)]
pub struct GlslFunction<'a> {
    pub name: &'a str,
    /// The dimension of `p`.
    pub inputs: usize,
    pub outputs: &'a [Node],
    pub arithmetic: Arithmetic,
}

/// What a generated function computes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// `void NAME(float|vec2|vec3|vec4 p, out float r[N])`
    Fast,
    /// The same, but the driver may not reorder or fuse, so all shader stages get the same bits.
    Precise,
    /// The same again, but what lies between inputs and outputs may leave the range of `f32`. It is
    /// several times slower. The code includes `wide.glsl`.
    Wide,
    /// `uint NAME(vec2 p[INPUTS], out vec2 r[N])`, on ranges. It returns the state of the first
    /// output, and needs `intervals.glsl`.
    Interval,
    /// The same, but it returns the states of all outputs together, and `IV_UNRESOLVED` tells the
    /// inputs along which five samples could miss a feature. It needs `resolution.glsl` too.
    Resolving,
}

/// Generated functions, to be placed after `operators.glsl` and a definition of `UNIFORM(i)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Glsl {
    pub code: String,
    /// What `UNIFORM(i)` must hold. These depend on sliders alone: see [`Graph::values`].
    pub uniforms: Vec<Node>,
}

/// How far long sums of like terms may be written as loops over uniforms. By default, not at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LoopLimits {
    /// In one call of a function.
    pub turns: usize,
    /// The uniforms that all loops may read.
    pub uniforms: usize,
}

/// Writes the functions. No name from the user's source appears in them.
pub fn emit_glsl(graph: &Graph, functions: &[GlslFunction<'_>], limits: LoopLimits) -> Glsl {
    let mut roller = Roller::new(graph, limits.uniforms);
    let stages = |function: &GlslFunction<'_>| match function.arithmetic {
        Arithmetic::Wide => Vec::new(),
        _ => roller.roll(function.outputs, limits.turns),
    };
    let stages: Vec<Vec<Stage>> = functions.iter().map(stages).collect();
    let mut emitter = Emitter {
        graph: &roller.graph,
        glsl: Glsl {
            code: String::new(),
            uniforms: Vec::new(),
        },
        uniform_indices: FxHashMap::default(),
        columns: (roller.columns.iter())
            .map(|(numbers, &node)| (node, &numbers[..]))
            .collect(),
        arithmetic: Arithmetic::Fast,
        inputs: 0,
        names: FxHashMap::default(),
        states: FxHashMap::default(),
        waves: FxHashMap::default(),
        locals: 0,
        indent: 1,
    };
    let files = functions.iter().filter_map(|own| library(graph, own));
    for file in BTreeSet::from_iter(files) {
        emitter.glsl.code += &format!("#include \"common/{file}.glsl\"\n");
    }
    for (function, stages) in functions.iter().zip(&stages) {
        emitter.function(function, stages);
    }
    emitter.glsl
}

/// The file that a function needs beyond the usual ones. Most need none, and compile sooner for it.
fn library(graph: &Graph, function: &GlslFunction<'_>) -> Option<&'static str> {
    use Unary::{Erf, Erfc, Gamma, Polygamma, Sinc};
    let is_special = graph.reachable(function.outputs).into_iter().any(|node| {
        matches!(
            graph.expr(node),
            Expr::Unary(Sinc(_) | Erf | Erfc | Gamma | Polygamma(_), _)
                | Expr::Binary(Binary::BesselJ, ..)
        )
    });
    match (function.arithmetic, is_special) {
        (Arithmetic::Wide, false) => Some("wide"),
        (_, false) => None,
        (Arithmetic::Wide, true) => Some("special_wide"),
        (Arithmetic::Fast | Arithmetic::Precise, true) => Some("special"),
        (Arithmetic::Interval | Arithmetic::Resolving, true) => Some("special_intervals"),
    }
}

/// The arguments of the function that stands for `op`.
fn with_order(op: Unary, x: &str) -> String {
    op.order()
        .map_or_else(|| x.to_owned(), |order| format!("{x}, {order}"))
}

struct Emitter<'a> {
    graph: &'a Graph,
    glsl: Glsl,
    /// For a column, that of its first number.
    uniform_indices: FxHashMap<Node, usize>,
    /// The numbers that a node in a loop stands for, one in each turn.
    columns: FxHashMap<Node, &'a [Node]>,
    arithmetic: Arithmetic,
    inputs: usize,
    names: FxHashMap<Node, String>,
    /// The locals that hold the states of ranges.
    states: FxHashMap<Node, String>,
    /// The local that holds the sine and cosine of each angle.
    waves: FxHashMap<Node, String>,
    locals: usize,
    indent: usize,
}

impl Emitter<'_> {
    fn function(&mut self, function: &GlslFunction<'_>, stages: &[Stage]) {
        self.names.clear();
        self.states.clear();
        self.waves.clear();
        (self.arithmetic, self.inputs, self.locals) = (function.arithmetic, function.inputs, 0);
        let (name, count) = (function.name, function.outputs.len().max(1));
        self.glsl.code += &match function.inputs.max(1) {
            inputs if self.has_ranges() => {
                format!("uint {name}(vec2 p[{inputs}], out vec2 r[{count}]) {{\n")
            }
            1 => format!("void {name}(float p, out float r[{count}]) {{\n"),
            inputs => format!("void {name}(vec{inputs} p, out float r[{count}]) {{\n"),
        };
        let outputs = if function.arithmetic == Arithmetic::Wide {
            self.wide_body(function.inputs, function.outputs)
        } else {
            stages.iter().for_each(|stage| self.stage(stage));
            self.compute(function.outputs);
            function
                .outputs
                .iter()
                .map(|&output| self.value(output))
                .collect()
        };
        for (index, value) in outputs.iter().enumerate() {
            self.line(format!("r[{index}] = {value};"));
        }
        if self.has_ranges() {
            self.return_state(function.outputs);
        }
        self.glsl.code += "}\n";
    }

    fn has_ranges(&self) -> bool {
        matches!(
            self.arithmetic,
            Arithmetic::Interval | Arithmetic::Resolving
        )
    }

    /// Writes all that `roots` need and that has no name yet.
    fn compute(&mut self, roots: &[Node]) {
        let graph = self.graph;
        let is_missing =
            |node: Node| graph.input_mask(node) != 0 && !self.names.contains_key(&node);
        for node in graph.reachable_through(roots, is_missing) {
            let name = if self.has_ranges() {
                self.range_step(node)
            } else {
                self.float_step(node)
            };
            self.names.insert(node, name);
        }
    }

    fn float_step(&mut self, node: Node) -> String {
        match self.graph.expr(node) {
            Expr::Input(0) if self.inputs <= 1 => "p".to_owned(),
            Expr::Input(index) => format!("p[{index}]"),
            Expr::Unary(op, a) => self.unary(op, a),
            Expr::Binary(op, a, b) => self.binary(op, a, b),
            Expr::Select(condition, yes, no) => {
                let operands = [condition, yes, no].map(|node| self.operand(node));
                self.local("float", format!("op_select({})", operands.join(", ")))
            }
            Expr::Constant(_) | Expr::Slider(_) => self.operand(node),
        }
    }

    /// A node as a number or a range, whichever the function computes with.
    fn value(&mut self, node: Node) -> String {
        if self.has_ranges() {
            self.range(node)
        } else {
            self.operand(node)
        }
    }

    fn operand(&mut self, node: Node) -> String {
        if let Some(name) = self.names.get(&node) {
            return name.clone();
        }
        if let Some(value) = self.graph.as_constant(node) {
            return literal(value as f32);
        }
        let column = self.columns.get(&node).copied();
        let index = self.uniform_indices.entry(node).or_insert_with(|| {
            let first = self.glsl.uniforms.len();
            self.glsl.uniforms.extend(column.unwrap_or(&[node]));
            first
        });
        match column {
            Some(_) => format!("UNIFORM({index} + turn)"),
            None => format!("UNIFORM({index})"),
        }
    }

    fn line(&mut self, text: String) {
        self.glsl.code += &format!("{}{text}\n", "    ".repeat(self.indent));
    }

    fn local(&mut self, kind: &str, value: String) -> String {
        let name = format!("t{}", self.locals);
        self.locals += 1;
        let is_precise = matches!(self.arithmetic, Arithmetic::Precise | Arithmetic::Wide);
        let qualifier = if is_precise { "precise " } else { "" };
        self.line(format!("{qualifier}{kind} {name} = {value};"));
        name
    }

    fn unary(&mut self, op: Unary, a: Node) -> String {
        let x = self.operand(a);
        let function = match op {
            Unary::Sin => return self.wave(a, &x) + ".x",
            Unary::Cos => return self.wave(a, &x) + ".y",
            Unary::PowInt(n) => {
                let power = self.whole_power("float", x, n.unsigned_abs());
                return if n < 0 {
                    self.local("float", format!("1.0 / {power}"))
                } else {
                    power
                };
            }
            Unary::Neg => "-".to_owned(),
            Unary::Abs | Unary::Floor | Unary::Ceil => op.name().to_owned(),
            _ => format!("op_{}", op.name()),
        };
        self.local("float", format!("{function}({})", with_order(op, &x)))
    }

    fn binary(&mut self, op: Binary, a: Node, b: Node) -> String {
        let (a, b) = (self.operand(a), self.operand(b));
        let value = match op {
            Binary::Add => format!("{a} + {b}"),
            Binary::Sub => format!("{a} - {b}"),
            Binary::Mul => format!("{a} * {b}"),
            Binary::Div => format!("{a} / {b}"),
            _ => format!("op_{}({a}, {b})", op.name()),
        };
        self.local("float", value)
    }

    fn wave(&mut self, angle: Node, x: &str) -> String {
        if !self.waves.contains_key(&angle) {
            let name = self.local("vec2", format!("op_sincos({x})"));
            self.waves.insert(angle, name);
        }
        self.waves[&angle].clone()
    }

    /// Squares and multiplies, from the exponent's leading bit down.
    fn whole_power(&mut self, kind: &str, x: String, bits: u32) -> String {
        let mut power = x.clone();
        for bit in (0..bits.max(1).ilog2()).rev() {
            let extra = if (bits >> bit) & 1 == 1 {
                format!(" * {x}")
            } else {
                String::new()
            };
            power = self.local(kind, format!("{power} * {power}{extra}"));
        }
        power
    }
}

fn literal(value: f32) -> String {
    if value.is_finite() {
        format!("{value:?}")
    } else {
        format!("uintBitsToFloat({:#x}u)", value.to_bits())
    }
}
