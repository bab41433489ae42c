#version 450
// Two halves become one patch wherever that is cheaper. It goes through the rounds again, from the last.

#include "parametric/levels/round.glsl"
#include "parametric/levels/demand.glsl"

// What a seam adds per cell along a patch's sides, the collapsed triangles of its fans included, and
// what one more patch costs, in triangles.
const float SEAM_COST = 0.7, PATCH_COST = 3.0;

void settle(uint node) {
    uint state = nodes[node].state, children = nodes[node].children, first = children & ~AXIS_BIT;
    bool is_leaf = children == 0u;
    float parts = is_leaf ? 0.0 : nodes[first].cost + nodes[first + 1u].cost;
    // The parts were sampled more densely, so their word counts for more than this cell's.
    bool merges = !is_leaf && (nodes[first].state & nodes[first + 1u].state & MERGEABLE) != 0u;
    if (!is_leaf) nodes[node].nearness = max(nodes[first].nearness, nodes[first + 1u].nearness);

#ifndef ALIGNED_MARKS
    if (merges || (state & HAS_DEMAND) != 0u) {
        Demand cells = demand_of(merges ? first : node);
        uvec2 size = nodes[node].rect.zw - nodes[node].rect.xy;
        if (merges) {
            // Where the length is odd, the first half is a little shorter.
            uint axis = children / AXIS_BIT;
            float uneven = (size[axis] & 1u) == 0u ? 1.0 : 1.0 + 3.0 / float(size[axis]);
            Demand second = demand_of(first + 1u);
            for (int q = 0; q < QUADS; q++) cells[q] = max(cells[q] * uneven, second[q]);
            cells = doubled(cells, axis);
            set_demand(node, cells);
        }
        vec2 levels = min(whole_levels(cells), vec2(size));
        state |= merges ? MERGEABLE : 0u;
        if (max(levels.x, levels.y) <= MOST_LEVEL) {
            set_levels(node, uvec2(levels), 2.0 * levels.x * levels.y + SEAM_COST * 2.0 * (levels.x + levels.y) + PATCH_COST);
            state |= HAS_LEVELS;
        } else if (is_leaf) {
            tally.is_refused = 1u;
        }
    }
#endif

    if ((state & HAS_LEVELS) != 0u && (is_leaf || nodes[node].cost <= parts)) {
        nodes[node].children = 0u;
    } else {
        state &= ~(HAS_LEVELS | (merges ? 0u : MERGEABLE));
        nodes[node].cost = parts;
    }
    nodes[node].state = state;
}

void main() {
    uint node = cell_in(tally.rounds - 1u - round_number);
    if (node == NONE) return;
    // A cell that was split along both axes has two halves that are no cells.
    uint first = nodes[node].children & ~AXIS_BIT;
    bool has_halves = first != 0u && (nodes[first].state & ASSESSED) == 0u;
    for (uint k = has_halves ? 0u : 2u; k < 3u; k++) settle(k < 2u ? first + k : node);
}
