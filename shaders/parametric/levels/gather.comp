#version 450
// Lists the patches, which are the leaves that no merged node covers, and counts what was culled.

#include "parametric/levels/tree.glsl"

layout(local_size_x = GROUP_SIZE) in;

void main() {
    uint node = gl_GlobalInvocationID.x;
    if (!is_node(node) || nodes[node].children != 0u) return;
    uint state = nodes[node].state, top = node;
    if ((state & (HAS_LEVELS | FILLER | OUTSIDE | FACING_AWAY)) == 0u) return;
    for (uint above = nodes[node].parent; above != NONE; above = nodes[above].parent) {
        if (nodes[above].children == 0u) return;
        top = above;
    }

    if ((state & (OUTSIDE | FACING_AWAY)) != 0u) {
        if ((state & OUTSIDE) != 0u) atomicAdd(tally.outside, 1u);
        else atomicAdd(tally.facing_away, 1u);
#ifndef SHOWS_CULLED
        return;
#endif
    }
    if ((state & UNBOUNDED) != 0u) tally.batches[top].is_unbounded = 1u;
    if ((state & (FILLER | OUTSIDE | FACING_AWAY)) == 0u) atomicAdd(tally.patches, 1u);
    uint place = atomicAdd(tally.listed, 1u);
    atomicMax(tally.patch_groups_x, groups_for(place + 1u));
    queue[place] = node;
}
