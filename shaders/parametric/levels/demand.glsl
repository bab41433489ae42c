// How finely a cell has to be cut: the cells that a grid over it needs, at each of 32 ratios of
// columns to rows. The twin of tessellation/demand.rs, which gives the reasoning.

const int QUADS = 8;
#define Demand vec4[QUADS]

layout(std430, set = 0, binding = 10) buffer Demands {
    vec4 demands[];
};

const float ROOT_TWO = 1.41421356;
// Keeps squares within f32.
const float LARGEST = 1e15;

// They rise by the root of 2, with 1 at the start of the fifth quad.
vec4 ratios(int quad) { return vec4(1.0, ROOT_TWO, 2.0, 2.0 * ROOT_TWO) * (float(1 << 2 * quad) / 256.0); }

// Of equal grids the squarest wins.
vec4 biases(int quad) { return 1.0 + 2e-4 * abs(vec4(0.0, 1.0, 2.0, 3.0) + float(4 * quad - 16)); }

// Raises squared demands to those of one sample. Each part is the error of a step across the whole
// cell, in tolerances: across the screen in x and y, and in depth in z.
void include_bend(inout Demand squares, vec3 uu, vec3 uv, vec3 vv) {
    float wide = dot(uu.xy, uu.xy), tall = dot(vv.xy, vv.xy), level = 2.0 * dot(uu.xy, vv.xy) + dot(uv.xy, uv.xy);
    vec2 twists = 2.0 * vec2(dot(uu.xy, uv.xy), dot(vv.xy, uv.xy));
    for (int q = 0; q < QUADS; q++) {
        vec4 ratio = ratios(q), inverse = 1.0 / ratio;
        vec4 across = wide * (inverse * inverse) + tall * (ratio * ratio) + level + abs(twists.x * inverse + twists.y * ratio);
        vec4 deep = abs(uu.z * inverse + vv.z * ratio) + abs(uv.z);
        squares[q] = max(squares[q], max(across, deep * deep));
    }
}

// From the squares of the diagonals and the largest errors along u and v to the demand itself.
Demand completed(Demand squares, vec2 sides, float factor) {
    Demand cells;
    for (int q = 0; q < QUADS; q++) {
        vec4 ratio = ratios(q);
        cells[q] = min(factor * max(sqrt(squares[q]), max(sides.x / ratio, sides.y * ratio)), LARGEST);
    }
    // A cell also holds steps of every other slope. On a saddle one can miss by more than a diagonal.
    const float SHORTER = 1.0 / ROOT_TWO;
    float last = 0.0;
    for (int q = 0; q < QUADS; q++) {
        last = cells[q].x = max(cells[q].x, last * SHORTER);
        last = cells[q].y = max(cells[q].y, last * SHORTER);
        last = cells[q].z = max(cells[q].z, last * SHORTER);
        last = cells[q].w = max(cells[q].w, last * SHORTER);
    }
    for (int q = 0; q < QUADS; q++) {
        int back = QUADS - 1 - q;
        last = cells[back].w = max(cells[back].w, last * SHORTER);
        last = cells[back].z = max(cells[back].z, last * SHORTER);
        last = cells[back].y = max(cells[back].y, last * SHORTER);
        last = cells[back].x = max(cells[back].x, last * SHORTER);
    }
    return cells;
}

// The demand of a bend whose three parts might all point the same way.
Demand demand_at_most(vec3 parts) {
    Demand cells;
    for (int q = 0; q < QUADS; q++) cells[q] = min(parts.x / ratios(q) + parts.y + parts.z * ratios(q), LARGEST);
    return cells;
}

// The cheapest of four grids so far, each as its cost, columns and rows.
struct Grids {
    vec4 costs, columns, rows;
};

const Grids NO_GRIDS = Grids(vec4(3e38), vec4(1.0), vec4(1.0));

void consider(inout Grids best, vec4 columns, vec4 rows, vec4 bias) {
    vec4 costs = columns * rows * bias;
    bvec4 wins = lessThan(costs, best.costs);
    best = Grids(mix(best.costs, costs, wins), mix(best.columns, columns, wins), mix(best.rows, rows, wins));
}

vec2 cheapest(Grids best) {
    consider(best, best.columns.zwxy, best.rows.zwxy, best.costs.zwxy / (best.columns * best.rows).zwxy);
    return best.costs.y < best.costs.x ? vec2(best.columns.y, best.rows.y) : vec2(best.columns.x, best.rows.x);
}

// The cheapest columns and rows before rounding, at least one of each.
vec2 ideal_levels(Demand cells) {
    Grids squared = NO_GRIDS;
    for (int q = 0; q < QUADS; q++) {
        consider(squared, max(cells[q] * ratios(q), 1.0), max(cells[q] / ratios(q), 1.0), biases(q));
    }
    return sqrt(cheapest(squared));
}

// The whole columns and rows with the fewest cells.
vec2 whole_levels(Demand cells) {
    Grids best = NO_GRIDS;
    for (int q = 0; q < QUADS; q++) {
        vec4 ratio = ratios(q), next = vec4(cells[q].yzw, q + 1 < QUADS ? cells[min(q + 1, QUADS - 1)].x : cells[q].w * ROOT_TWO);
        vec4 columns = sqrt(cells[q] * ratio), rows = columns / ratio;
        vec4 more_columns = sqrt(next * ratio * ROOT_TWO), fewer_rows = more_columns / (ratio * ROOT_TWO);
        // The admissible grids bulge toward the origin, so the chord between two entries is safe.
        vec4 whole = max(ceil(columns), 1.0);
        vec4 share = min((whole - columns) / max(more_columns - columns, 1e-9), 1.0);
        consider(best, whole, max(ceil(mix(rows, fewer_rows, share)), 1.0), biases(q));
        whole = max(ceil(fewer_rows), 1.0);
        share = min((whole - fewer_rows) / max(rows - fewer_rows, 1e-9), 1.0);
        consider(best, max(ceil(mix(more_columns, columns, share)), 1.0), whole, biases(q));
    }
    return cheapest(best);
}

// The demand of a cell from one that holds on both its halves along an axis.
Demand doubled(Demand cells, uint axis) {
    // Beyond the table, a cell fits into a larger one of the last known shape.
    vec4 before = cells[0].x * vec4(0.0, 0.0, 2.0, ROOT_TWO), after = cells[QUADS - 1].w * vec4(ROOT_TWO, 2.0, 0.0, 0.0);
    Demand whole;
    for (int q = 0; q < QUADS; q++) {
        vec4 lower = q > 0 ? cells[max(q - 1, 0)] : before, higher = q + 1 < QUADS ? cells[min(q + 1, QUADS - 1)] : after;
        whole[q] = min(2.0 * (axis == 0u ? vec4(lower.zw, cells[q].xy) : vec4(cells[q].zw, higher.xy)), LARGEST);
    }
    return whole;
}

Demand demand_of(uint node) {
    Demand cells;
    for (int q = 0; q < QUADS; q++) cells[q] = demands[node * uint(QUADS) + uint(q)];
    return cells;
}

void set_demand(uint node, Demand cells) {
    for (int q = 0; q < QUADS; q++) demands[node * uint(QUADS) + uint(q)] = cells[q];
}
