// The function whose zeros are drawn, at points and along rays.

#include "common/view.glsl"
#include "common/intervals.glsl"
#include "common/plot.glsl"
#include "implicit/rays.glsl"

// An implicit surface has no parameters, so their place holds what the CPU found out about it.
#define SURFACE_SIZE plot.domain.x
#define STEEPEST_SLOPE plot.domain.y
#define USUAL_SLOPE plot.domain.z

struct Ray {
    vec3 offset;     // from the target, where the ray's parameter is 0
    vec3 origin;     // the same point in model space
    vec3 direction;  // one unit of depth long
};

vec3 to_model(vec3 offset) { return view.target_high.xyz + (view.target_low.xyz + offset); }

// `pixel` is counted from the corner of the part that is being drawn.
Ray ray_through(vec2 pixel) {
    vec2 centred = part_corner() + pixel;
    vec3 offset = view.right.xyz * centred.x + view.down.xyz * centred.y;
    return Ray(offset, to_model(offset), view.forward.xyz + offset * view.down.w);
}

// Neighbouring stretches of a ray have to agree on the point between them.
vec3 point_at(Ray ray, float s) {
    precise vec3 point = ray.origin + ray.direction * s;
    return point;
}

// The least step along a ray that f32 is sure to notice.
float grain_at(Ray ray, float s) {
    vec3 size = abs(ray.origin);
    return 2.0 * IV_ULP * (max(max(size.x, size.y), size.z) + abs(s) + 1e-2 * view.right.w);
}

float pixel_at(float s) { return view.right.w * (1.0 + s * view.down.w); }

// Where a line enters and leaves the plot's box, grown by `margin`.
vec2 span_in_box(vec3 offset, vec3 direction, vec3 margin) {
    vec3 pace = 1.0 / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20)));
    vec3 a = (plot.clip_lo.xyz - margin - offset) * pace, b = (plot.clip_hi.xyz + margin - offset) * pace;
    vec3 near = min(a, b), far = max(a, b);
    return vec2(max(max(near.x, near.y), near.z), min(min(far.x, far.y), far.z));
}

float value_at(vec3 point) {
    float r[1];
    field_value(point, r);
    return r[0];
}

// The gradient, then the value.
vec4 jet_at(vec3 point) {
    float r[4];
    field_jet(point, r);
    return vec4(r[1], r[2], r[3], r[0]);
}

// The values on a box. Returns their state.
uint range_on(vec3 lo, vec3 hi, out vec2 range) {
    vec2 r[1];
    uint state = field_range(vec2[](vec2(lo.x, hi.x), vec2(lo.y, hi.y), vec2(lo.z, hi.z)), r);
    range = r[0];
    return state;
}

// Also the derivatives by every vector from `least` to `most`.
uint slopes_on(vec3 lo, vec3 hi, vec3 least, vec3 most, out vec2 range, out vec2 slope) {
    vec2 r[2];
    uint state = field_slope(vec2[](vec2(lo.x, hi.x), vec2(lo.y, hi.y), vec2(lo.z, hi.z),
        vec2(least.x, most.x), vec2(least.y, most.y), vec2(least.z, most.z)), r);
    range = r[0];
    slope = r[1];
    return state;
}

// Whether a box with these values holds no surface. Where f is 0 throughout, it is solid.
bool is_clear(uint state, vec2 range) {
    return state >= IV_VOID || !iv_has_zero(range) || range == vec2(0.0);
}

// Safe from overflow and underflow at any scale.
float magnitude(vec3 v) {
    float most = max(max(abs(v.x), abs(v.y)), abs(v.z));
    return most > 0.0 ? most * length(v / most) : most;
}
