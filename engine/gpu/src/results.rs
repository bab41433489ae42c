//! What the GPU reports about a finished frame, as plain data.

use std::ops::AddAssign;

/// The number of a submitted frame, counted from 0 by each [`Frames`](crate::Frames).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FrameId(pub u64);

/// The queries of one frame, each list in the order of recording.
#[derive(Clone, Debug)]
pub struct FrameResults {
    /// Which frame.
    pub id: FrameId,
    /// Timed passes, dispatches and scopes; empty without timestamps.
    pub scopes: Vec<Scope>,
    /// Statistics by name; empty without that feature.
    pub statistics: Vec<(String, Statistics)>,
    /// The words of each [`Frame::read_back`](crate::Frame::read_back).
    pub readbacks: Vec<Vec<u32>>,
}

impl FrameResults {
    /// The sum of the statistics with this name.
    pub fn statistics(&self, name: &str) -> Option<Statistics> {
        let named = self.statistics.iter().filter(|(known, _)| known == name);
        named.map(|&(_, counts)| counts).reduce(|mut sum, counts| {
            sum += counts;
            sum
        })
    }

    /// The total duration of the scopes with this name.
    pub fn scope_ns(&self, name: &str) -> Option<u64> {
        let named = self.scopes.iter().filter(|scope| scope.name == name);
        named
            .map(|scope| scope.duration_ns)
            .reduce(u64::saturating_add)
    }
}

/// A timed stretch of a frame.
#[derive(Clone, Debug)]
pub struct Scope {
    /// Its name.
    pub name: String,
    /// How many scopes enclose it.
    pub depth: usize,
    /// When it began, after the start of the frame.
    pub start_ns: u64,
    /// How long it took.
    pub duration_ns: u64,
}

/// A pipeline statistic. The order is that of Vulkan's flag bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Counter {
    /// Vertices read by input assembly.
    InputVertices,
    /// Primitives formed by input assembly.
    InputPrimitives,
    /// Runs of the vertex shader.
    VertexInvocations,
    /// Runs of the geometry shader.
    GeometryInvocations,
    /// Primitives that the geometry shader emitted.
    GeometryPrimitives,
    /// Primitives that reached clipping: what was drawn. May be 0 in a capture.
    ClippingInvocations,
    /// Primitives that left clipping.
    ClippingPrimitives,
    /// Runs of the fragment shader.
    FragmentInvocations,
    /// Patches seen by the tessellation control shader.
    TessControlPatches,
    /// Runs of the tessellation evaluation shader.
    TessEvaluationInvocations,
    /// Runs of a compute shader.
    ComputeInvocations,
    /// Runs of the task shader.
    TaskInvocations,
    /// Runs of the mesh shader.
    MeshInvocations,
    /// Primitives that mesh shaders made. It has a query of its own, and no flag.
    MeshPrimitives,
}

impl Counter {
    /// Every counter, in order.
    pub const ALL: [Self; 14] = [
        Self::InputVertices,
        Self::InputPrimitives,
        Self::VertexInvocations,
        Self::GeometryInvocations,
        Self::GeometryPrimitives,
        Self::ClippingInvocations,
        Self::ClippingPrimitives,
        Self::FragmentInvocations,
        Self::TessControlPatches,
        Self::TessEvaluationInvocations,
        Self::ComputeInvocations,
        Self::TaskInvocations,
        Self::MeshInvocations,
        Self::MeshPrimitives,
    ];

    /// Its name in snake case.
    pub fn name(self) -> &'static str {
        match self {
            Self::InputVertices => "input_vertices",
            Self::InputPrimitives => "input_primitives",
            Self::VertexInvocations => "vertex_invocations",
            Self::GeometryInvocations => "geometry_invocations",
            Self::GeometryPrimitives => "geometry_primitives",
            Self::ClippingInvocations => "clipping_invocations",
            Self::ClippingPrimitives => "clipping_primitives",
            Self::FragmentInvocations => "fragment_invocations",
            Self::TessControlPatches => "tessellation_control_patches",
            Self::TessEvaluationInvocations => "tessellation_evaluation_invocations",
            Self::ComputeInvocations => "compute_invocations",
            Self::TaskInvocations => "task_invocations",
            Self::MeshInvocations => "mesh_invocations",
            Self::MeshPrimitives => "mesh_primitives",
        }
    }
}

/// The counters of one statistics query.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics(pub(crate) [Option<u64>; Counter::ALL.len()]);

impl Statistics {
    /// A counter's value; `None` if the device lacks its stage.
    pub fn get(&self, counter: Counter) -> Option<u64> {
        self.0[counter as usize]
    }

    /// The counters that have values.
    pub fn iter(&self) -> impl Iterator<Item = (Counter, u64)> {
        let values = Counter::ALL.into_iter().zip(self.0);
        values.filter_map(|(counter, value)| Some((counter, value?)))
    }
}

impl AddAssign for Statistics {
    fn add_assign(&mut self, other: Self) {
        for (counter, value) in other.iter() {
            let sum = self.0[counter as usize].get_or_insert(0);
            *sum = sum.saturating_add(value);
        }
    }
}
