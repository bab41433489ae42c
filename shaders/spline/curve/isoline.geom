#version 450
// Only widens the tessellator's lines: Vulkan promises none wider than a pixel.

#define EMITS
#include "spline/curve/stroke.glsl"

layout(lines) in;
layout(triangle_strip, max_vertices = CORNERS) out;

layout(location = 0) in uvec4 piece[];
layout(location = 1) in vec4 end[];

void main() {
    emit_stroke(piece[0], mat2x4(end[0], end[1]));
}
