// Emission and absorption along a ray, front to back. Needs ray.glsl.

#include "common/shading.glsl"

// The mean colour and opacity of a step, by the values at its two ends.
layout(set = 0, binding = 6) uniform sampler2D table;

layout(location = 0) in vec3 place;
layout(location = 0) out vec4 fragment;

// What is left of the light behind is then less than half a level of eight bits.
const float OPAQUE = 0.998;

vec2 entries_of(float a, float b) {
    return clamp((vec2(a, b) - TABLE_RANGE.x) * TABLE_RANGE.y + 0.5, 0.0, TABLE_SIDE - 0.5);
}

vec4 step_between(float a, float b) {
    return min(a, b) > HOLE ? texelFetch(table, ivec2(entries_of(a, b)), 0) : vec4(0.0);
}

// Where the values hardly change there is no surface to light.
vec3 lit(vec3 color, Ray ray, vec3 gradient) {
    float steepness = smoothstep(0.0, 1.0, length(gradient * LAST_NODE));
    vec3 normal = unit(in_space(gradient));
    if (any(isnan(normal))) return color;
    float facing = abs(dot(normal, normalize(toward_light(0, ray.offset) - normalize(ray.direction))));
    vec3 shaded = color * (0.3 + 0.8 * facing) + view.material.z * pow(max(facing, 1e-6), view.material.w);
    return mix(color, min(shaded, 1.0), steepness);
}

// Lays a step of this optical length behind `sum`.
void absorb(inout vec4 sum, vec4 matter, float thickness) {
    sum += vec4(matter.rgb, 1.0) * ((1.0 - sum.a) * (1.0 - exp(-matter.a * thickness)));
}

// The part of the ray that this fragment is for.
vec2 own_span(Ray ray) {
    vec2 span = span_in(ray, OCCUPIED_LO, OCCUPIED_HI);
#ifdef SLABS
    float slab = round(place.z);
    span = vec2(max(span.x, FAR_SIDE - (slab + 1.0) * SLAB), min(span.y, FAR_SIDE - slab * SLAB));
#endif
    return span;
}

void finish(vec4 sum) {
#ifdef SLABS
    // Rounded alike, many faint slabs would add up to nothing in eight bits.
    float dither = fract(dot(floor(place.xy), vec2(0.7548777, 0.5698403)) + 0.618034 * round(place.z));
    sum = floor(sum * 255.0 + 0.999 * dither) / 255.0;
#endif
    fragment = sum;
}
