#version 450
// Enlarged pixels stay square, and reduced ones are averaged.

#include "common/view.glsl"
#include "common/plot.glsl"
#include "common/shading.glsl"
#include "image/luma.glsl"

#define HELD values[1]  // the first and last corner of what `pixels` holds

layout(std430, set = 0, binding = 4) readonly buffer Pixels { uint pixels[]; };

layout(location = 0) in vec2 place;

layout(location = 0) out vec4 fragment;

// Each way.
const float MOST_TAPS = 8.0;

vec4 pixel_at(vec2 at) {
    uvec2 own = uvec2(clamp(at, HELD.xy, HELD.zw - 0.5) - HELD.xy);
    vec4 levels = levels_of(pixels[own.y * uint(HELD.z) + own.x]);
#ifdef MAPPED_COLORS
    return vec4(mapped_color(luma(levels.rgb)), levels.a / 255.0);
#else
    return levels / 255.0;
#endif
}

void main() {
#ifdef VERBATIM
    fragment = pixel_at(place);
#else
    mat2 footprint = mat2(dFdx(place), dFdy(place));
    vec2 taps = clamp(ceil(vec2(length(footprint[0]), length(footprint[1])) - 0.01), 1.0, MOST_TAPS);
    vec4 sum = vec4(0.0);
    for (float y = 0.5; y < taps.y; y++) {
        for (float x = 0.5; x < taps.x; x++) {
            vec4 pixel = pixel_at(place + footprint * (vec2(x, y) / taps - 0.5));
            sum += vec4(pixel.rgb, 1.0) * pixel.a;
        }
    }
    if (sum.a == 0.0) discard;
    fragment = sum / (taps.x * taps.y);
#endif
}
