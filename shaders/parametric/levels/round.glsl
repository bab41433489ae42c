// One round of growing the tree: each invocation takes a cell, and may queue its parts for the next.

#include "parametric/levels/tree.glsl"
#include "parametric/levels/batch.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(push_constant) uniform Progress {
    uint round_number;
};

#define BATCH tally.batches[batch]

// `NONE` for a surplus invocation.
uint cell_in(uint round) {
    uint count = BATCH.rounds[round].count, own = gl_GlobalInvocationID.x;
    return own < count ? queue[BATCH.rounds[round].end - count + own] : NONE;
}

// Its parent's cell is split in as many places as the siblings of that one were.
float kin_of(uint node) {
    uint elder = nodes[node].elder;
    return nodes[node].kin * (elder == NONE ? 1.0 : float(nodes[elder].splitting));
}

uvec4 part_of(uvec4 rect, uint axis, uvec2 at, uint which) {
    uint moved = axis + 2u * (1u - which);
    return mix(rect, at.xyxy, equal(uvec4(0u, 1u, 2u, 3u), uvec4(moved)));
}

// Splits a cell at `at` along one axis or both. With both, the halves along `first` can merge alone.
void split_cell(uint node, bvec2 axes, uint first, uvec2 at, float kin) {
    bool both = all(axes);
    uint count = both ? 6u : 2u, cells = both ? 4u : 2u, axis = both ? first : uint(axes.y);
    uint start = atomicAdd(tally.nodes, count);
    if (start + count > uint(nodes.length())) return;
    atomicMax(tally.node_groups_x, groups_for(start + count));

    uint queued = atomicAdd(tally.queued, cells), next = round_number + 1u;
    atomicMax(BATCH.rounds[next].end, queued + cells);
    atomicMax(BATCH.rounds[next].groups_x, groups_for(atomicAdd(BATCH.rounds[next].count, cells) + cells));

    uvec4 rect = nodes[node].rect;
    uint chart = nodes[node].chart, elder = nodes[node].assessed_parent;
    float cancellation = nodes[node].cancellation;
    nodes[node].children = start | axis * AXIS_BIT;
    nodes[node].split = at[axis];
    if (elder != NONE) atomicAdd(nodes[elder].splitting, 1u);
    for (uint k = 0u; k < count; k++) {
        bool is_half = k < 2u;
        uint own_half = is_half ? k : (k >> 1) - 1u;
        uvec4 part = part_of(rect, axis, at, own_half);
        if (!is_half) part = part_of(part, 1u - axis, at, k & 1u);
        uint children = both && is_half ? (start + 2u + 2u * k) | (1u - axis) * AXIS_BIT : 0u;
        nodes[start + k] = Node(part, children, at[1u - axis], is_half ? node : start + own_half, chart,
                                0u, 0u, 0.0, 0u, 0u, elder, kin, 0u, cancellation, node, uvec2(0u));
        if (children == 0u) queue[queued + (both ? k - 2u : k)] = start + k;
    }
}
