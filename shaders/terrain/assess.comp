#version 450
// The pixel measure's verdict on one square of a height grid, from its pyramid of errors. The twin of
// kinds/terrain/patches.rs, and for the two lowest levels of `Pyramid::work_out`.

#include "common/view.glsl"
#include "common/plot.glsl"
#include "parametric/chart.glsl"
#include "parametric/levels/gauge.glsl"
#include "parametric/levels/round.glsl"

// A square knows its error when it is drawn with 1, 2, 4, 8 or 16 cells a side.
const uint DEPTHS = 5u;
const uint FIRST_STORED = 2u;
// One cell of the grid is cut into at most 2^this columns and rows.
const uint DEEPEST = 8u;
// What one more patch costs in seams and set-up, in triangles.
const float PATCH_COST = 24.0;

struct Summary {
    float lowest, highest;  // the wrong way round where there is no data
    float errors[DEPTHS];   // `HIGHEST` or more where some cell is a hole
};

// Row by row, from the level `FIRST_STORED` up.
layout(std430, set = 0, binding = 5) readonly buffer Pyramid {
    uint level_starts[24];
    Summary summaries[];
};

float twist_of(vec4 corners) { return abs((corners.x - corners.y) - (corners.z - corners.w)) / 4.0; }

vec4 heights_at(ivec2 lo, ivec2 hi) {
    return vec4(sample_at(lo), sample_at(ivec2(hi.x, lo.y)), sample_at(ivec2(lo.x, hi.y)), sample_at(hi));
}

// Of a square of one or two cells a side.
Summary work_out(ivec2 lo, ivec2 hi) {
    vec4 whole = heights_at(lo, hi);
    vec2 range = vec2(HIGHEST, -HIGHEST), rim = vec2(0.0), every = vec2(0.0);
    float twist = 0.0;
    for (ivec2 at = lo; at.y <= hi.y; at = at.x < hi.x ? at + ivec2(1, 0) : ivec2(lo.x, at.y + 1)) {
        vec4 cell = heights_at(at, at + 1);
        float top = max(max(cell.x, cell.y), max(cell.z, cell.w)), bottom = min(min(cell.x, cell.y), min(cell.z, cell.w));
        if (all(lessThan(at, hi))) {
            twist = top < HIGHEST ? max(twist, twist_of(cell)) : HIGHEST;
            range = top < HIGHEST ? vec2(min(range.x, bottom), max(range.y, top)) : range;
        }
        float left = (cell.x - whole.x) - bilinear(whole - whole.x, vec2(at - lo) / vec2(hi - lo));
        every = vec2(min(every.x, left), max(every.y, left));
        if (any(equal(at, lo)) || any(equal(at, hi))) rim = vec2(min(rim.x, left), max(rim.y, left));
    }
    float coarse = twist < HIGHEST ? max(every.y - rim.x, rim.y - every.x) + twist_of(whole) : HIGHEST;
    return Summary(range.x, range.y, float[](coarse, twist, twist / 4.0, twist / 16.0, twist / 64.0));
}

float cost_at(uint depth) { return PATCH_COST + float(2u << 2u * depth); }

void main() {
    uint node = cell_in(round_number);
    if (node == NONE) return;
    Gauge gauge = deciding.gauge;
    uvec4 rect = nodes[node].rect;
    // The domain counts cells, and is a power of two long.
    uint unit_bits = 24u - uint(findMSB(uint(plot.domain.z))), state = ASSESSED;
    uvec2 lo = rect.xy >> unit_bits, hi = rect.zw >> unit_bits;
    uint level = uint(findMSB(max(hi.x - lo.x, hi.y - lo.y) - 1u) + 1);

    Summary summary;
    if (level < FIRST_STORED) {
        summary = work_out(ivec2(lo), ivec2(hi));
    } else {
        uint columns = (uint(CELLS.x) + (1u << level) - 1u) >> level;
        summary = summaries[level_starts[level - FIRST_STORED] + (lo.y >> level) * columns + (lo.x >> level)];
    }
    vec3 from = (vec3(lo, summary.lowest) - ANCHOR) * SCALE + plot.origin.xyz, to = (vec3(hi, summary.highest) - ANCHOR) * SCALE + plot.origin.xyz;
    Box box = Box(min(from, to), max(from, to));
    bool has_data = summary.lowest <= summary.highest;
    if (!has_data || is_outside(gauge, box)) {
        nodes[node].state = state | (has_data ? OUTSIDE : 0u);
        return;
    }

    float weight = weights_in(gauge, box).z * abs(SCALE.z);
    uint deepest = level + min(DEEPEST, unit_bits), depth = NONE;
    for (uint k = 0u; k < DEPTHS; k++) {
        if (depth == NONE && k <= deepest && summary.errors[0] < HIGHEST && summary.errors[k] * weight <= 1.0) depth = k;
    }
    if (level == 0u) {
        // Within a cell, each halving leaves a quarter of the error.
        uint needed = uint(clamp(ceil(0.5 * log2(max(summary.errors[0] * weight, 1.0))), 0.0, 30.0));
        depth = min(needed, deepest);
        state |= needed > deepest ? UNBOUNDED : 0u;
    }
    if (depth != NONE) {
        uint step_bits = unit_bits + level - depth;
        set_levels(node, (rect.zw - rect.xy + (1u << step_bits) - 1u) >> step_bits, cost_at(depth));
        state |= HAS_LEVELS;
    }
    nodes[node].state = state;
    nodes[node].nearness = nearness_at(distance(0.5 * (box.lo + box.hi), gauge.eye.xyz));

    if (level > 0u && (depth == NONE || cost_at(depth) > 4.0 * cost_at(0u))) {
        uvec2 middle = rect.xy + (1u << unit_bits + level - 1u);
        if (round_number + 1u < ROUNDS) split_cell(node, lessThan(middle, rect.zw), 0u, middle, 1.0);
        else tally.is_refused = 1u;
    }
}
