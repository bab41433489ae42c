#version 450
// A geometry shader's output is small, so a tile takes many primitives. This gives each as many as its
// levels would need with no reduction. It decides nothing: surplus ones emit nothing.

#include "parametric/edge_measures/levels.glsl"
#include "parametric/levels/batch.glsl"

const uint WORKERS = 128u;
layout(local_size_x = WORKERS) in;

shared uint totals[WORKERS];

uint most_parts(Gauge gauge, Rule rule, Tile tile) {
    vec4 outer = vec4(0.0);
    vec2 inner = vec2(0.0);
    uint test = NO_TEST;
    for (uint number = 0u; number < LINES; number++) {
        // Another stage may round differently.
        include_level(outer, inner, number, bounded_level((rule.switches.x == FIXED ? 1.0 : 1.001) * full_level(gauge, rule, line_of(tile, number), test)));
    }
    return (items_of(rounded(outer, inner)) + PART_ITEMS - 1u) / PART_ITEMS;
}

void main() {
    Gauge gauge = deciding.gauge;
    Rule rule = deciding.rule;
    uint count = uint(tiles.length()), share = (count + WORKERS - 1u) / WORKERS, own = gl_LocalInvocationIndex;
    uint first = min(own * share, count), last = min(first + share, count), total = 0u;
    for (uint k = first; k < last; k++) {
        surveys[tiles[k].index].first_part = total;
        total += most_parts(gauge, rule, tiles[k]);
    }
    totals[own] = total;
    barrier();

    uint before = 0u;
    for (uint k = 0u; k < own; k++) before += totals[k];
    for (uint k = first; k < last; k++) surveys[tiles[k].index].first_part += before;
    if (own + 1u == WORKERS) {
        tally.batches[batch].vertices = PARTS_PER_INSTANCE;
        tally.batches[batch].instances = (before + total + PARTS_PER_INSTANCE - 1u) / PARTS_PER_INSTANCE;
    }
}
