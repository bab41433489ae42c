#version 450
// The pixel measure's verdict on one cell of a formula or spline: culled, drawn whole, or split. The twin
// of the smooth cases in tessellation/assess.rs.

#include "parametric/levels/chart.glsl"
#include "parametric/levels/round.glsl"
#include "parametric/levels/demand.glsl"
#include "parametric/levels/reading.glsl"

// Splitting a cell has to promise at least this many triangles saved.
const float WORTHWHILE = 7.0;
// Less will do where the bound is loose, since it also keeps the cell's neighbours from merging.
const float WORTH_RESOLVING = 1.0;
// Among more kin than this the price grows with them, which keeps planning a small part of a frame.
const float FREE_KIN = 64.0;
// Among more than this, only triangles that the samples really ask for justify a split.
const float MOST_KIN = 16384.0;
// A patch of more cells than this may have at most `DENSEST` per square tolerance.
const float ALWAYS_ALLOWED_CELLS = 1024.0, DENSEST = 8.0;
// How much more than its samples show a resolved cell may bend.
const float SAMPLED_SAG = 1.25;
// A cell of at most this many tolerances a side, and one high, is not worth a notice.
const float SPECK = 4.0;

float triangles(vec2 levels) { return 2.0 * levels.x * levels.y; }

// About the cells for errors that add up.
float cells_for(vec3 parts) { return max(parts.y + 2.0 * sqrt(parts.x) * sqrt(parts.z), sqrt(max(parts.x, parts.z))); }

// The triangles that the samples call for on average, where the worst of them calls for `seen`.
float average_need(Reading r, vec2 seen) {
    vec3 shrinking = 1.0 / (seen.xxy * seen.xyy);
    float used = dot(r.mean, shrinking) / max(dot(r.largest, shrinking), 1e-9);
    // With one row, the count only grows with the root of the error.
    return max(triangles(seen) * (min(seen.x, seen.y) <= 1.0 ? sqrt(used) : used), 2.0);
}

// The uu, uv and vv errors by bounds on the sag. Clears `mergeable` if they hold only within the cell.
vec3 bounded_errors(Gauge gauge, Box box, bool is_clipped, mat3 sag, float spare, inout bool mergeable) {
    vec3 weights = weights_in(gauge, box), curved = min(weights * sag / spare, LARGEST);
    // A coordinate that hardly varies cannot miss by more than it varies, however it ripples.
    vec3 swings = (box.hi - box.lo) * weights, slight = vec3(lessThan(swings, vec3(0.9 * spare)));
    float left = spare - dot(slight, min(swings, 1.0));
    vec3 calm = min((weights - slight * weights) * sag / left, LARGEST);
    mergeable = is_clipped || left <= 0.05 || max(cells_for(calm), 1.0) + WORTHWHILE / 2.0 >= cells_for(curved);
    return mergeable ? curved : calm;
}

// Of the `allowed` axes, those that do not weigh far less than the other.
bvec2 heavier_axes(bvec2 allowed, vec2 weights) {
    return all(allowed) ? not(lessThan(4.0 * weights, weights.yx)) : allowed;
}

// A twist bends neither axis, and is mended best by keeping cells square.
vec2 bending(vec3 parts, vec2 size) { return parts.xz + parts.y * size / (size.x + size.y); }

void main() {
    uint node = cell_in(round_number);
    if (node == NONE) return;
    Gauge gauge = deciding.gauge;
    uvec4 rect = nodes[node].rect;
    uvec2 size = rect.zw - rect.xy;
    uint chart = nodes[node].chart, state = ASSESSED;
    uvec2 blur = charts[chart].blur;
    choose_chart(chart);

    Enclosure bounds = enclose(rect, blur);
    Reading r = read_cell(gauge, rect, sides_of(chart).x, nodes[node].cancellation);
    bool is_resolved = !any(bounds.unresolved) && r.is_finite, is_sampled = is_resolved && !r.looms;
    Box whole = is_resolved ? intersection(bounds.box, r.box) : bounds.box, box = intersection(whole, clip_box());
    vec2 seen = ideal_levels(r.demand);

    bool is_unseen = (is_resolved && r.is_outside) || is_outside(gauge, box);
    if (is_empty(box) || is_unseen || (is_resolved && faces_away(r, seen))) {
        nodes[node].state = state | (is_empty(box) ? 0u : is_unseen ? OUTSIDE : FACING_AWAY);
        return;
    }

    // The CPU has seen that all of it is finite in f64.
    if (!r.is_finite) {
        tally.leaves_f32 = tally.is_refused = 1u;
        return;
    }

    vec3 factors = sag_factors(rect);
    mat3 sag = mat3(bounds.second[0] * factors.x, bounds.second[1] * factors.y, bounds.second[2] * factors.z);
    for (int part = 0; part < 3; part++) sag[part] = min(sag[part], is_resolved ? SAMPLED_SAG * r.sag[part] : vec3(HUGE));
    bool mergeable;
    vec3 errors = bounded_errors(gauge, box, whole != box, sag, r.spare, mergeable);
    Demand bound = demand_at_most(errors);
    vec2 wanted = is_sampled ? seen : ideal_levels(bound);

    // The cell's sides in tolerances at the chart's usual speed, which a pole does not distort.
    vec2 nominal = charts[chart].lengths * vec2(size) / 16777216.0 * gauge.scale.x / depth_at(gauge, distance_to(gauge, box));
    float most_cells = max(ALWAYS_ALLOWED_CELLS, DENSEST * max(nominal.x, 1.0) * max(nominal.y, 1.0));
    float kin = kin_of(node), price = (is_resolved ? WORTHWHILE : WORTH_RESOLVING) * max(kin / FREE_KIN, 1.0);
    bool may_split = kin < MOST_KIN || (kin < MOST_KIN * MOST_KIN && (r.looms || min(triangles(seen), most_cells) > price));
    bool pays = triangles(wanted) - average_need(r, seen) > price;
    bvec2 too_fine = greaterThan(seen * sqrt(min(2.0 * most_cells / triangles(seen), 1.0)), vec2(0.5 * MOST_LEVEL));

    bvec2 axes = greaterThanEqual(size, 8u * blur);
    uvec2 doubtful = uvec2(axes) & uvec2(bounds.unresolved);
    // Samples may all fall on cusps, where the speed is zero.
    vec2 lengths = max(r.lengths, vec2(bounds.unresolved) * charts[chart].lengths * vec2(size) / 16777216.0);
    if (r.looms) axes = heavier_axes(axes, lengths * lengths);
    else if (is_sampled) axes = heavier_axes(axes, bending(r.largest, vec2(size)));
    else axes = heavier_axes(doubtful != uvec2(0u) ? bvec2(doubtful) : axes, bending(errors, vec2(size)));
    bool splits = any(axes) && ((pays && may_split) || any(too_fine));

    // Where splitting has to stop, a bound that is still far off would only waste triangles.
    bool is_last = round_number + 1u == ROUNDS;
    bool is_hopeless = triangles(wanted) > 16.0 * triangles(seen) + 64.0 || max(wanted.x, wanted.y) > 0.5 * MOST_LEVEL;
    bool gives_up = !is_sampled && is_hopeless && (!splits || is_last);
    if (splits && is_last && is_hopeless) tally.is_refused = 1u;

    // Nor does a patch chase detail far below a pixel, as in sin(1 / x) near zero.
    float curb = splits ? 1.0 : min(2.0 * most_cells / triangles(gives_up ? seen : wanted), 1.0);
    for (int q = 0; q < QUADS; q++) bound[q] = curb * (is_sampled || gives_up ? r.demand[q] : bound[q]);
    set_demand(node, bound);

    bool is_speck = max(nominal.x, nominal.y) <= SPECK && sum(r.largest) <= 1.0;
    bool is_bounded = !gives_up && curb == 1.0;
    state |= (is_bounded && (is_sampled || mergeable) ? MERGEABLE : 0u) | (is_bounded || is_speck ? 0u : UNBOUNDED);
    nodes[node].state = state | HAS_DEMAND;
    nodes[node].nearness = nearness_at(dot(0.5 * (r.box.lo + r.box.hi) - gauge.eye.xyz, gauge.forward.xyz));
    if (splits && !is_last) split_cell(node, axes, uint(r.variation.y > r.variation.x), rect.xy + size / 2u, kin);
}
