#version 450
// Copies a target, which holds sRGB-encoded values, to the window.

layout(binding = 0) uniform sampler2D picture;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
    vec3 value = textureLod(picture, uv, 0.0).rgb;
#if SRGB_WINDOW
    // The window encodes what is written to it, so undo the encoding that is already there.
    vec3 curve = pow((value + 0.055) / 1.055, vec3(2.4));
    value = mix(value / 12.92, curve, greaterThan(value, vec3(0.04045)));
#endif
    color = vec4(value, 1.0);
}
