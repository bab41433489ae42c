#version 450
// Hands one piece of a span per instance to the tessellation or geometry stage.

layout(location = 0) in uvec4 piece;
layout(location = 1) in vec2 range;

layout(location = 0) out uvec4 own_piece;
layout(location = 1) out vec2 own_range;

void main() {
    own_piece = piece;
    own_range = range;
}
