#version 450

#include "common/stroke.glsl"

layout(std430, set = 0, binding = 1) readonly buffer Glyphs {
    uint coverage[];
};

layout(location = 0) in vec2 local;
layout(location = 1) flat in vec4 shape;
layout(location = 2) flat in vec4 color;
layout(location = 3) flat in uint extra;

layout(location = 0) out vec4 fragment;

void main() {
    vec3 rgb = color.rgb;
    float cover = 1.0;
    if (shape.w > 0.0) {
        cover = stroke_cover(local, shape);
        if (extra == 1u) rgb = tube(rgb, local, shape);
    } else if (extra > 0u) {
        uvec2 texel = uvec2(clamp(local, vec2(0.0), shape.xy - 1.0));
        uint index = extra - 1u + texel.y * uint(shape.x) + texel.x;
        cover = unpackUnorm4x8(coverage[index >> 2])[index & 3u];
    }
    if (cover < 0.02) discard;
    fragment = vec4(rgb, 1.0) * (color.a * cover);
}
