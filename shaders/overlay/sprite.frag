#version 450

layout(std430, set = 0, binding = 1) readonly buffer Glyphs {
    uint coverage[];
};

layout(location = 0) in vec2 local;
layout(location = 1) flat in vec4 shape;
layout(location = 2) flat in vec4 color;
layout(location = 3) flat in uint extra;

layout(location = 0) out vec4 fragment;

// Lights a stroke as a thin tube, from the upper left.
vec3 tube(vec3 rgb) {
    float across = clamp(local.y / shape.w, -1.0, 1.0);
    vec3 normal = vec3(vec2(-shape.y, shape.x) * across, sqrt(1.0 - across * across));
    return rgb * (0.45 + 0.62 * max(dot(normal, vec3(-0.3, -0.42, 0.86)), 0.0));
}

void main() {
    vec3 rgb = color.rgb;
    float cover = 1.0;
    if (shape.w > 0.0) {
        cover = clamp(shape.w + 0.5 - length(vec2(local.x - clamp(local.x, 0.0, shape.z), local.y)), 0.0, 1.0);
        if (extra == 1u) rgb = tube(rgb);
    } else if (extra > 0u) {
        uvec2 texel = uvec2(clamp(local, vec2(0.0), shape.xy - 1.0));
        uint index = extra - 1u + texel.y * uint(shape.x) + texel.x;
        cover = unpackUnorm4x8(coverage[index >> 2])[index & 3u];
    }
    if (cover < 0.02) discard;
    fragment = vec4(rgb, 1.0) * (color.a * cover);
}
