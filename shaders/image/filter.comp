#version 450
// One filter, on levels from 0 to 255 as the file has them. Only a blend changes alpha.

#include "image/luma.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

// In the order of `FilterKind`.
const uint NEGATIVE = 0u, EDGES = 1u, BRIGHTNESS = 2u, CONTRAST = 3u, SHARPEN = 4u, BLEND = 5u;

layout(std140, set = 0, binding = 0) uniform Step {
    uvec2 size;
    float amount;
    uint kind;
};
layout(std430, set = 0, binding = 1) readonly buffer Source { uint source[]; };
layout(std430, set = 0, binding = 2) readonly buffer Other { uint other[]; };
layout(std430, set = 0, binding = 3) writeonly buffer Result { uint result[]; };

// The border continues outward.
vec3 neighbour(int x, int y) {
    uvec2 at = uvec2(clamp(ivec2(gl_GlobalInvocationID.xy) + ivec2(x, y), ivec2(0), ivec2(size) - 1));
    return levels_of(source[at.y * size.x + at.x]).rgb;
}

void main() {
    uvec2 at = gl_GlobalInvocationID.xy;
    if (any(greaterThanEqual(at, size))) return;
    uint index = at.y * size.x + at.x;
    vec4 pixel = levels_of(source[index]);

    if (kind == NEGATIVE) {
        pixel.rgb = mix(pixel.rgb, 255.0 - pixel.rgb, amount);
    } else if (kind == BRIGHTNESS) {
        pixel.rgb *= amount;
    } else if (kind == CONTRAST) {
        pixel.rgb = 127.5 + (pixel.rgb - 127.5) * amount;
    } else if (kind == BLEND) {
        // Each colour counts as much as it is opaque.
        vec4 second = levels_of(other[index]);
        float alpha = mix(pixel.a, second.a, amount);
        pixel = vec4(mix(pixel.rgb, second.rgb, alpha > 0.0 ? amount * second.a / alpha : amount), alpha);
    } else {
        // The binomial blur and Sobel's two kernels have the same weights but for their signs.
        vec3 blurred = vec3(0.0);
        vec2 gradient = vec2(0.0);
        for (int y = -1; y <= 1; y++) {
            for (int x = -1; x <= 1; x++) {
                vec3 weighted = neighbour(x, y) * float((2 - abs(x)) * (2 - abs(y)));
                blurred += weighted / 16.0;
                gradient += vec2(x, y) * luma(weighted);
            }
        }
        pixel.rgb = kind == EDGES ? mix(pixel.rgb, vec3(min(length(gradient), 255.0)), amount)
                                  : pixel.rgb + (pixel.rgb - blurred) * amount;
    }
    uvec4 bytes = uvec4(clamp(pixel, 0.0, 255.0) + 0.5) << uvec4(0, 8, 16, 24);
    result[index] = bytes.r | bytes.g | bytes.b | bytes.a;
}
