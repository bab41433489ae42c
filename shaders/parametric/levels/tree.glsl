// The tree of cells that is grown anew in each frame. The CPU provides its top: a root for each batch,
// then nodes down to the seeds. `Node` and `ChartEntry` in tessellation/seeds.rs are the twins of these.

#include "parametric/levels/tally.glsl"

// Bits of a node's state.
const uint ASSESSED = 2u;
const uint HAS_DEMAND = 4u;    // it could be one patch, with the levels that its demand asks for
const uint HAS_LEVELS = 8u;    // the same, and its levels and cost are set
const uint MERGEABLE = 16u;    // its demand also holds for triangles that reach beyond it
const uint UNBOUNDED = 32u;    // as one patch it would keep no promise
const uint OUTSIDE = 64u;      // culled by the frustum
const uint FACING_AWAY = 128u;
const uint HOSTED = 256u;      // a patch that the CPU draws
const uint FILLER = 512u;      // a stretch of such a patch's side, with the CPU's steps as its levels

const uint NONE = 0xffffffffu;
const uint AXIS_BIT = 0x80000000u;
// The most columns or rows in a patch.
const float MOST_LEVEL = 256.0;

struct Node {
    uvec4 rect;     // its low and high corner
    uint children;  // the first of two, with `AXIS_BIT` if v was split. Zero in a leaf
    uint split;     // where the second begins. In a filler, the side
    uint parent, chart;
    uint state;
    uint levels;    // columns, and rows times 2^16
    float cost;     // in triangles
    uint pieces, nearness;  // of all the patches below it
    uint elder;     // the cell that was assessed two rounds earlier. In a filler, the hosted patch
    float kin;      // about how many cells of its chart were split along with the one a round earlier
    uint splitting; // how many of the cells made from it were split in turn
    float cancellation;  // how far f32 may move a vertex, where that is worse than usual
    uint assessed_parent;
    uvec2 padding;
};

struct Chart {
    uint root;
    uint joints[5];  // where those of each side start, and the last end
    vec2 lengths;    // of a parameter line along u and v, at the usual speed
    uvec2 blur;      // by how many lattice steps rounding may move a parameter
};

layout(std430, set = 0, binding = 9) buffer Nodes {
    Node nodes[];
};

// The cells of every round, and later the patches.
layout(std430, set = 0, binding = 11) buffer Queue {
    uint queue[];
};

layout(std430, set = 0, binding = 12) readonly buffer Charts {
    Chart charts[];
};

uvec2 levels_of(uint node) {
    uint levels = nodes[node].levels;
    return uvec2(levels & 0xffffu, levels >> 16);
}

void set_levels(uint node, uvec2 levels, float cost) {
    nodes[node].levels = levels.x | levels.y << 16;
    nodes[node].cost = cost;
}

// Greater for nearer cells.
uint nearness_at(float depth) { return floatBitsToUint(1.0 / max(depth, 1e-30)); }

// False for a surplus invocation, and where the tree has outgrown its buffer.
bool is_node(uint index) { return index < tally.nodes && tally.nodes <= uint(nodes.length()); }
