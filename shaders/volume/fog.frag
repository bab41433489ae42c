#version 450
// Emission and absorption along a ray, front to back.

#include "volume/march.glsl"
#include "common/shading.glsl"

// The mean colour and opacity of a step, by the values at its two ends.
layout(set = 0, binding = 6) uniform sampler2D table;

layout(location = 0) in vec3 place;
layout(location = 0) out vec4 fragment;

// What is left of the light behind is then less than half a level of eight bits.
const float OPAQUE = 0.998;

vec4 step_between(float a, float b) {
    vec2 entry = clamp((vec2(a, b) - TABLE_RANGE.x) * TABLE_RANGE.y + 0.5, 0.0, TABLE_SIDE - 0.5);
    return min(a, b) > HOLE ? texelFetch(table, ivec2(entry), 0) : vec4(0.0);
}

// Where the values hardly change there is no surface to light.
vec3 lit(vec3 color, Ray ray, float s) {
    vec3 gradient = gradient_at(ray.origin + ray.heading * s);
    float steepness = smoothstep(0.0, 1.0, length(gradient * LAST_NODE));
    vec3 normal = unit(in_space(gradient));
    if (any(isnan(normal))) return color;
    float facing = abs(dot(normal, normalize(view.light_directions[0].xyz - normalize(ray.direction))));
    vec3 shaded = color * (0.3 + 0.8 * facing) + view.material.z * pow(max(facing, 1e-6), view.material.w);
    return mix(color, min(shaded, 1.0), steepness);
}

void main() {
    Ray ray = ray_through(place.xy);
    vec2 span = span_in(ray, OCCUPIED_LO, OCCUPIED_HI);
#ifdef SLABS
    float slab = round(place.z);
    span = vec2(max(span.x, FAR_SIDE - (slab + 1.0) * SLAB), min(span.y, FAR_SIDE - slab * SLAB));
#else
    span.y = min(span.y, first_solid(ray).s);
#endif
    float extinction = DENSITY * length(ray.direction), s = span.x;
    vec4 sum = vec4(0.0);
    while (s < span.y && sum.a < OPAQUE) {
        float start = s, leave = leap(ray, s, span.y);
        if (s >= span.y) break;
        // Samples keep their places along the ray, so that bricks leave no marks.
        s = start + floor((s - start) / ray.stride) * ray.stride;
        float a = share_on(ray, s);
        while (s < leave && sum.a < OPAQUE) {
            float next = min(s + max(ray.stride, 4e-7 * abs(s)), span.y), b = share_on(ray, next);
            vec4 matter = step_between(a, b);
#ifdef SHADED
            matter.rgb = lit(matter.rgb, ray, 0.5 * (s + next));
#endif
            sum += vec4(matter.rgb, 1.0) * ((1.0 - sum.a) * (1.0 - exp(-matter.a * extinction * (next - s))));
            s = next;
            a = b;
        }
    }
#ifdef SLABS
    // Rounded alike, many faint slabs would add up to nothing in eight bits.
    float dither = fract(dot(floor(place.xy), vec2(0.7548777, 0.5698403)) + 0.618034 * slab);
    sum = floor(sum * 255.0 + 0.999 * dither) / 255.0;
#endif
    fragment = sum;
}
