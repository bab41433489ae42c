// A cell as the gauge sees it, from 5 x 5 samples.

// Past this share of the tolerance, f32 is too coarse. The CPU keeps such cells for itself.
const float ROUNDING_SHARE = 0.5;
// Where the error varies more than this allows for, it peaks at the edge of the cell.
const float MOST_HEADROOM = 0.06;
const float EPSILON = 1.1920929e-7;
const int ROW = 5;

struct Reading {
    Demand demand;
    vec3 largest, mean;  // of the uu, uv and vv errors. Samples that are not seen count as zero
    vec2 variation;      // of their sum, along u and v
    mat3 sag;            // the largest size of each coordinate of the three, in model units
    vec2 lengths;        // of the cell, at the largest speeds
    Box box;             // around the samples, with room for what lies between them
    bool is_outside;     // whether the same hull lies outside the frustum
    bool is_finite;
    bool looms;          // whether it is so near that the samples cannot tell its largest magnification
    float depth;         // the least
    float spare;         // the share of the tolerance that rounding leaves
    float facing;        // the least cosine between the hidden side's normal and the line of sight
    vec2 turning;        // its largest change between two samples along u and v
};

// A small step in view space as an error on screen and in depth, at a point seen along `slope`. A step
// toward the eye costs little, and one at a silhouette costs most.
vec3 on_screen(vec3 step, vec2 slope) { return vec3(step.xy - slope * step.z, step.z / DEPTH_ALLOWANCE); }

float size_of(vec3 error) { return max(length(error.xy), abs(error.z)); }
float sum(vec3 parts) { return parts.x + parts.y + parts.z; }

Reading read_cell(Gauge gauge, uvec4 rect, float hidden_side, float cancellation) {
    Reading r;
    Demand squares;
    for (int q = 0; q < QUADS; q++) squares[q] = vec4(0.0);
    r.largest = r.mean = vec3(0.0), r.variation = r.turning = vec2(0.0), r.sag = mat3(0.0);
    r.box = NOWHERE, r.is_finite = true, r.depth = HUGE, r.facing = 1.0;

    vec2 from = site_parameters(vec2(rect.xy)), to = site_parameters(vec2(rect.zw));
    vec2 limit = vec2(gauge.right.w, gauge.up.w), speeds = vec2(0.0), bulge = vec2(0.0);
    vec3 factors = sag_factors(rect);
    float heights[5] = float[](-HUGE, -HUGE, -HUGE, -HUGE, -HUGE);
    // The sizes of the three errors and the facing at the last two rows of samples, the latest first.
    vec4 earlier[2 * ROW];
    for (int k = 0; k < 2 * ROW; k++) earlier[k] = vec4(0.0);

    for (ivec2 step = ivec2(0); step.y < ROW; step = step.x + 1 < ROW ? step + ivec2(1, 0) : ivec2(0, step.y + 1)) {
        Jet jet = jet_at(mix(from, to, vec2(step) / float(ROW - 1)));
        mat3 sag = mat3(jet.duu * factors.x, jet.duv * factors.y, jet.dvv * factors.z);
        vec3 view = in_view_axes(gauge, jet.offset - gauge.eye.xyz);
        // A point out of view is treated as if it stood at the picture's edge.
        float depth = gauge.eye.w > 0.0 ? max(view.z, depth_at(gauge, length(view))) : 1.0;
        vec2 slope = clamp(view.xy / depth, -limit, limit);
        mat3 errors;
        for (int part = 0; part < 3; part++) {
            errors[part] = clamp(on_screen(in_view_axes(gauge, sag[part]), slope) * (gauge.scale.x / depth), -LARGEST, LARGEST);
            r.sag[part] = max(r.sag[part], abs(sag[part]));
        }
        include_bend(squares, errors[0], errors[1], errors[2]);

        float facing = hidden_side * dot(normal_of(jet), sight_of(gauge, jet.offset));
        vec4 here = vec4(size_of(errors[0]), size_of(errors[1]), size_of(errors[2]), facing);
        bool is_seen = all(lessThanEqual(abs(view.xy), gauge.scale.zw * (gauge.eye.w > 0.0 ? view.z : 1.0))) || gauge.scale.z >= HUGE;
        r.largest = max(r.largest, here.xyz);
        r.mean += is_seen && facing <= 0.0 ? here.xyz / float(ROW * ROW) : vec3(0.0);
        r.facing = min(r.facing, facing), r.depth = min(r.depth, depth);
        r.box = Box(min(r.box.lo, jet.offset), max(r.box.hi, jet.offset));
        r.is_finite = r.is_finite && sum(abs(jet.offset) + abs(sag[0]) + abs(sag[1]) + abs(sag[2])) < 3e38;
        speeds = max(speeds, vec2(length(jet.du), length(jet.dv)));
        for (int k = 0; k < 5; k++) heights[k] = max(heights[k], dot(gauge.planes[k], vec4(jet.offset, 1.0)));

        vec2 has_one = vec2(greaterThan(step, ivec2(0))), has_two = vec2(greaterThan(step, ivec2(1)));
        vec4 along_u = abs(here - earlier[0]), along_v = abs(here - earlier[ROW - 1]);
        r.variation += has_one * vec2(sum(along_u.xyz), sum(along_v.xyz));
        r.turning = max(r.turning, has_one * vec2(along_u.w, along_v.w));
        vec4 arch_u = 2.0 * earlier[0] - earlier[1] - here, arch_v = 2.0 * earlier[ROW - 1] - earlier[2 * ROW - 1] - here;
        bulge = max(bulge, has_two * vec2(sum(max(arch_u.xyz, 0.0)), sum(max(arch_v.xyz, 0.0))));
        for (int k = 0; k < 2 * ROW; k++) earlier[2 * ROW - 1 - k] = k + 1 < 2 * ROW ? earlier[max(2 * ROW - 2 - k, 0)] : here;
    }

    float radius = 0.5 * distance(r.box.lo, r.box.hi), size = distance(0.5 * (r.box.lo + r.box.hi), own_origin()) + radius;
    float rounding = max(cancellation, EPSILON * (size + dot(speeds, max(abs(from), abs(to)))));
    r.spare = 1.0 - min(rounding * gauge.scale.x / r.depth, ROUNDING_SHARE);
    r.looms = gauge.eye.w > 0.0 && radius > 0.5 * r.depth;
    r.lengths = speeds * abs(to - from);

    // A parabola peaks an eighth of its second difference above two samples that straddle it.
    float headroom = 1.0 + min((bulge.x + bulge.y) / (8.0 * max(sum(r.largest), 1e-9)), MOST_HEADROOM);
    r.demand = completed(squares, r.largest.xz, headroom / r.spare);

    // Samples are a quarter of the cell apart; twice their sag leaves room for variation.
    vec3 slack = (r.sag[0] + r.sag[1] + r.sag[2]) / 8.0 + rounding;
    r.box = Box(r.box.lo - slack, r.box.hi + slack);
    r.is_outside = false;
    for (int k = 0; k < 5; k++) r.is_outside = r.is_outside || heights[k] + dot(abs(gauge.planes[k].xyz), slack) < 0.0;
    return r;
}

// Whether every triangle of a resolved cell faces away, when it is cut at `levels`.
bool faces_away(Reading r, vec2 levels) {
    // The surface turns between samples, and a flat triangle leans against the true normal.
    return !r.looms && r.facing > dot(r.turning, 0.25 + 0.25 * float(ROW - 1) / levels);
}
