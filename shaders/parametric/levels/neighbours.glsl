// Agrees on the vertices of the edges that patches share, within a chart and across its borders. Between
// one patch corner and the next, a line is cut as finely as the finer patch needs.

// Each is the other chart times 32, its side times 8, 4 if it runs in reverse, and its shift in quarters.
layout(std430, set = 0, binding = 13) readonly buffer Joints {
    uint joints[];
};

const uint FULL = 1u << 24;

// Sides 0 and 1 run along u, at low and high v. Sides 2 and 3 run along v.
uint along_of(uint side) { return side >> 1; }
uint level_of(uvec4 rect, uint side) { return rect[1u - along_of(side) + 2u * (side & 1u)]; }

struct Patch {
    uvec4 rect;
    uvec2 levels;
    uint chart;
};

// Part of a side, up to the next corner of a patch.
struct Stretch {
    uint end, steps;
    bool is_shared;
};

// The leaf that holds the unit square at a site.
uint locate(uint chart, uvec2 site) {
    uint node = charts[chart].root;
    for (uint children = nodes[node].children; children != 0u; children = nodes[node].children) {
        node = (children & ~AXIS_BIT) + uint(site[children / AXIS_BIT] >= nodes[node].split);
    }
    return node;
}

// Steps per lattice unit. Both sides of an edge have to get the same bits.
float density_of(uint length, uint steps) {
#ifdef ALIGNED_MARKS
    return exp2(-float(aligned_step_bits(length, steps)));
#else
    precise float density = float(steps) / float(length);
    return density;
#endif
}

uint steps_for(uint length, float density) {
    precise float steps = float(length) * density * 0.999999;
    return clamp(uint(ceil(steps)), 1u, length);
}

// The stretch of a side that starts at `from`, and ends at `end` or earlier.
Stretch stretch_at(Patch own, uint side, uint from, uint end) {
    uint along = along_of(side), level = level_of(own.rect, side);
    bool on_border = level == level_of(nodes[charts[own.chart].root].rect, side);
    uint first = on_border ? charts[own.chart].joints[side] : 0u, last = on_border ? charts[own.chart].joints[side + 1u] : 1u;
    float own_density = density_of(own.rect[along + 2u] - own.rect[along], own.levels[along]), density = own_density;

    // Neighbours that are not drawn need no vertices, so a stretch runs on past them.
    uint at = from, reach = end, first_reach = end;
    bool is_shared = false;
    while (at < end && !is_shared) {
        reach = end;
        for (uint k = first; k < last; k++) {
            uint joint = on_border ? joints[k] : own.chart * 32u + (side ^ 1u) * 8u;
            uint other_side = joint >> 3 & 3u, axis = along_of(other_side);
            bool reversed = (joint & 4u) != 0u;
            uint there = ((reversed ? FULL - 1u - at : at) + (joint & 3u) * (FULL / 4u)) & (FULL - 1u);
            uint across = (on_border ? (other_side & 1u) * FULL : level) - (other_side & 1u);
            uint other = locate(joint >> 5, axis == 0u ? uvec2(there, across) : uvec2(across, there));
            uint lo = nodes[other].rect[axis], hi = nodes[other].rect[axis + 2u];
            reach = min(reach, at + (reversed ? there + 1u - lo : hi - there));
            if ((nodes[other].state & (HAS_LEVELS | HOSTED)) != 0u) {
                is_shared = true;
                density = max(density, density_of(hi - lo, levels_of(other)[axis]));
            }
        }
        first_reach = at == from ? reach : first_reach;
        at = is_shared ? at : reach;
    }
    if (at == from) return Stretch(reach, steps_for(reach - from, density), true);
#ifdef ALIGNED_MARKS
    // Marks have to stay on multiples of their step.
    at = from == own.rect[along] && at == end ? end : first_reach;
#endif
    return Stretch(at, steps_for(at - from, own_density), false);
}
