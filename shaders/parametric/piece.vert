#version 450
// Hands pieces to the tessellation or geometry stage.

#include "parametric/piece.glsl"

layout(std430, set = 0, binding = 14) readonly buffer Pieces {
    Piece pieces[];
};

layout(location = 0) out uvec4 piece_ends;
layout(location = 1) out uvec4 piece_steps;
layout(location = 2) out uvec4 piece_window;
layout(location = 3) out uvec4 piece_tags;

void main() {
    Piece piece = pieces[uint(gl_InstanceIndex) * PIECES_PER_INSTANCE + uint(gl_VertexIndex)];
    piece_ends = piece.ends;
    piece_steps = piece.steps;
    piece_window = piece.window;
    piece_tags = piece.tags;
}
