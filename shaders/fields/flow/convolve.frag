#version 450
// Line integral convolution: the weighted mean of an image along the streamline through a pixel.

#include "fields/flow/plate.glsl"
#include "common/shading.glsl"

// The velocity, the value to colour by, and 1 except in holes.
layout(set = 0, binding = 4) uniform sampler2D nodes;
layout(set = 0, binding = 5) uniform sampler2D image;

layout(location = 0) in vec2 place;
layout(location = 0) out vec4 fragment;

// The image is sampled twice in each step.
const float STEP = 2.0;
// The error of adaptive Euler, as a share of the distance, and the most parts of a step.
const float TOLERANCE = 0.005, MOST_PARTS = 16.0;

vec4 node_at(vec2 point) {
    vec2 size = vec2(textureSize(nodes, 0)), indices = point / GRAINS * (size - 1.0);
#ifdef FILTERED
    return textureLod(nodes, (indices + 0.5) / size, 0.0);
#else
    ivec2 low = ivec2(clamp(indices, vec2(0.0), size - 2.0));
    vec2 t = clamp(indices - vec2(low), 0.0, 1.0);
#define ROW(y) mix(texelFetch(nodes, low + ivec2(0, y), 0), texelFetch(nodes, low + ivec2(1, y), 0), t.x)
    return mix(ROW(0), ROW(1), t.y);
#endif
}

// Of unit length, or zero where the field rests.
vec2 heading_at(vec2 point) {
    vec2 velocity = node_at(point).xy;
    return velocity * inversesqrt(max(dot(velocity, velocity), 1e-36));
}

vec2 advance(vec2 from, float h) {
    vec2 k1 = heading_at(from);
#if defined(RK4)
    vec2 k2 = heading_at(from + 0.5 * h * k1), k3 = heading_at(from + 0.5 * h * k2), k4 = heading_at(from + h * k3);
    return from + (k1 + 2.0 * (k2 + k3) + k4) * (h / 6.0);
#elif defined(ADAPTIVE_EULER)
    float parts = clamp(ceil(0.5 * distance(heading_at(from + h * k1), k1) / TOLERANCE), 1.0, MOST_PARTS);
    vec2 point = from + k1 * (h / parts);
    for (float part = 1.0; part < parts; part++) point += heading_at(point) * (h / parts);
    return point;
#else
    return from + h * k1;
#endif
}

// The weight of the grain at `s` from the kernel's middle.
float kernel(float s) {
    float inside = clamp(0.5 * KERNEL_LENGTH + 0.5 - abs(s), 0.0, 1.0);
#ifdef HANN
    return inside * (0.5 + 0.5 * cos(6.2831853 * clamp(s / KERNEL_LENGTH, -0.5, 0.5)));
#else
    return inside;
#endif
}

// One kernel slides upstream and fades as the next arrives, so the pattern drifts with the flow.
float weight(float s) {
    return mix(kernel(s + PHASE * KERNEL_LENGTH), kernel(s + (PHASE - 1.0) * KERNEL_LENGTH), PHASE);
}

// The weighted colour, then the weight.
vec4 weighed(vec2 point, float amount) {
#ifdef USER_IMAGE
    vec2 at = point / GRAINS;
    return vec4(textureLod(image, vec2(at.x, 1.0 - at.y), IMAGE_LEVEL).rgb, 1.0) * amount;
#else
    return vec4(textureLod(image, point / vec2(textureSize(image, 0)), 0.0).rrr - 0.5, 1.0) * amount;
#endif
}

vec4 follow(float way, float reach) {
    vec4 sum = vec4(0.0);
    vec2 point = place;
    for (float s = 0.0; s < reach; s += STEP) {
        vec2 next = advance(point, way * STEP);
        if (distance(next, point) < 0.25 * STEP) break;
        sum += weighed(0.5 * (point + next), weight(way * (s + 0.5 * STEP))) + weighed(next, weight(way * (s + STEP)));
        point = next;
    }
    return sum;
}

void main() {
    vec4 here = node_at(place);
    if (here.w < 0.5) discard;
    vec4 sum = weighed(place, max(weight(0.0), 1e-3));
    sum += follow(-1.0, (0.5 + PHASE) * KERNEL_LENGTH);
    sum += follow(1.0, (PHASE > 0.0 ? 1.5 - PHASE : 0.5) * KERNEL_LENGTH);
#ifdef USER_IMAGE
    fragment = vec4(sum.rgb / sum.a, 1.0);
#else
    vec3 color = mix(mapped_color(here.z / here.w), plot.color.rgb, plot.color.a);
    // Streaks both darken and lighten, so that they show at either end of a colour map.
    float streak = clamp(sum.r * CONTRAST, -1.0, 1.0);
    fragment = vec4(streak < 0.0 ? color * (1.0 + 0.8 * streak) : mix(color, vec3(1.0), 0.45 * streak), 1.0);
#endif
}
