//! The GLSL back end. Generated code calls the `op_` functions of `shaders/common/operators.glsl`.

mod interval;
mod wide;

use rustc_hash::FxHashMap;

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

/// Writes the functions as straight-line code. No name from the user's source appears in it.
pub fn emit_glsl(graph: &Graph, functions: &[GlslFunction<'_>]) -> Glsl {
    let mut emitter = Emitter {
        graph,
        glsl: Glsl {
            code: String::new(),
            uniforms: Vec::new(),
        },
        uniform_indices: FxHashMap::default(),
        names: FxHashMap::default(),
        waves: FxHashMap::default(),
        locals: 0,
        qualifier: "",
    };
    if functions
        .iter()
        .any(|own| own.arithmetic == Arithmetic::Wide)
    {
        emitter.glsl.code += "#include \"common/wide.glsl\"\n";
    }
    functions
        .iter()
        .for_each(|function| emitter.function(function));
    emitter.glsl
}

struct Emitter<'a> {
    graph: &'a Graph,
    glsl: Glsl,
    uniform_indices: FxHashMap<Node, usize>,
    names: FxHashMap<Node, String>,
    /// The local that holds the sine and cosine of each angle.
    waves: FxHashMap<Node, String>,
    locals: usize,
    qualifier: &'static str,
}

impl Emitter<'_> {
    fn function(&mut self, function: &GlslFunction<'_>) {
        self.names.clear();
        self.waves.clear();
        self.locals = 0;
        self.qualifier = if matches!(function.arithmetic, Arithmetic::Precise | Arithmetic::Wide) {
            "precise "
        } else {
            ""
        };
        if let Arithmetic::Interval | Arithmetic::Resolving = function.arithmetic {
            return self.interval_function(function);
        }
        let argument = match function.inputs {
            0 | 1 => "float".to_owned(),
            dimension => format!("vec{dimension}"),
        };
        let (name, count) = (function.name, function.outputs.len().max(1));
        self.glsl.code += &format!("void {name}({argument} p, out float r[{count}]) {{\n");
        let outputs = match function.arithmetic {
            Arithmetic::Wide => self.wide_body(function.inputs, function.outputs),
            _ => self.float_body(function),
        };
        for (index, value) in outputs.iter().enumerate() {
            self.glsl.code += &format!("    r[{index}] = {value};\n");
        }
        self.glsl.code += "}\n";
    }

    fn float_body(&mut self, function: &GlslFunction<'_>) -> Vec<String> {
        let graph = self.graph;
        for node in graph.reachable_through(function.outputs, |node| graph.input_mask(node) != 0) {
            let name = match graph.expr(node) {
                Expr::Input(0) if function.inputs <= 1 => "p".to_owned(),
                Expr::Input(index) => format!("p[{index}]"),
                Expr::Unary(op, a) => self.unary(op, a),
                Expr::Binary(op, a, b) => self.binary(op, a, b),
                Expr::Select(condition, yes, no) => {
                    let operands = [condition, yes, no].map(|node| self.operand(node));
                    self.local("float", format!("op_select({})", operands.join(", ")))
                }
                Expr::Constant(_) | Expr::Slider(_) => self.operand(node),
            };
            self.names.insert(node, name);
        }
        function
            .outputs
            .iter()
            .map(|&output| self.operand(output))
            .collect()
    }

    fn operand(&mut self, node: Node) -> String {
        if let Some(name) = self.names.get(&node) {
            return name.clone();
        }
        if let Some(value) = self.graph.as_constant(node) {
            return literal(value as f32);
        }
        let index = self.uniform_indices.entry(node).or_insert_with(|| {
            self.glsl.uniforms.push(node);
            self.glsl.uniforms.len() - 1
        });
        format!("UNIFORM({index})")
    }

    fn local(&mut self, kind: &str, value: String) -> String {
        let name = format!("t{}", self.locals);
        self.locals += 1;
        self.glsl.code += &format!("    {}{kind} {name} = {value};\n", self.qualifier);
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
        self.local("float", format!("{function}({x})"))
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
