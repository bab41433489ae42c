#version 450

#include "fields/flow/plate.glsl"

layout(location = 0) out vec2 place;

void main() {
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    place = corner * GRAINS;
    gl_Position = to_tile(to_clip(CORNER + SIDES * corner));
}
