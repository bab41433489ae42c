#version 450
// Follows the beam of all the rays of a tile for as long as intervals prove it empty.

#include "implicit/field.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;

// Where the rays of each tile have to start looking, or NEVER.
layout(std430, set = 0, binding = 4) writeonly buffer Tiles {
    float starts[];
};

const int MOST_STEPS = 160;

bool is_empty(vec3 lo, vec3 hi) {
    vec2 range;
#ifdef DISTANCE_FIELD
    // Distances have tight ranges as they are.
    uint state = range_on(lo, hi, range);
    return is_clear(state, range);
#else
    // The mean value form: its excess falls with the square of the box's size.
    vec3 centre = 0.5 * (lo + hi);
    vec2 change, middle;
    uint state = slopes_on(lo, hi, lo - centre, hi - centre, range, change);
    range_on(centre, centre, middle);
    return is_clear(state, range) || (state == 0u && !iv_has_zero(iv_add(middle, change)));
#endif
}

void main() {
    uvec2 tile = gl_GlobalInvocationID.xy;
    if (any(greaterThanEqual(tile, tile_counts()))) return;

    Ray ray = ray_through((vec2(tile) + 0.5) * float(TILE));
    vec3 radius = (abs(view.right.xyz) + abs(view.down.xyz)) * (0.51 * float(TILE));
    vec3 box_lo = to_model(plot.clip_lo.xyz), box_hi = to_model(plot.clip_hi.xyz);
    float deepest = dot(max(plot.clip_lo.xyz * view.forward.xyz, plot.clip_hi.xyz * view.forward.xyz), vec3(1.0));
    vec2 span = span_in_box(ray.offset, ray.direction, radius * (1.0 + deepest * view.down.w));

    float a = max(span.x, view.forward.w), stride = 0.25 * (span.y - a);
    for (int steps = 0; steps < MOST_STEPS && a <= span.y; steps++) {
        float b = a + stride, grain = grain_at(ray, b);
        vec3 near = point_at(ray, a), far = point_at(ray, b);
        vec3 near_radius = radius * (1.0 + a * view.down.w) + grain, far_radius = radius * (1.0 + b * view.down.w) + grain;
        vec3 lo = max(min(near - near_radius, far - far_radius), box_lo - grain);
        vec3 hi = min(max(near + near_radius, far + far_radius), box_hi + grain);

        if (any(greaterThan(lo, hi)) || is_empty(lo, hi)) {
            a = b;
            stride *= 1.5;
        } else if (stride > float(TILE) * pixel_at(a) + grain) {
            stride *= 0.4;
        } else {
            break;
        }
    }
    starts[tile_index(tile)] = a <= span.y ? a : NEVER;
}
