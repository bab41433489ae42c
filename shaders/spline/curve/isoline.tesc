#version 450

layout(vertices = 1) out;

layout(location = 0) in uvec4 piece[];
layout(location = 1) in vec2 range[];

layout(location = 0) patch out uvec4 own_piece;
layout(location = 1) patch out vec2 own_range;

void main() {
    own_piece = piece[0];
    own_range = range[0];
    gl_TessLevelOuter[0] = 1.0;
    gl_TessLevelOuter[1] = float(piece[0].z);
}
