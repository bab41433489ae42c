// What piece.task hands to piece.mesh.

#include "parametric/piece.glsl"

// The most columns and rows of a block in one meshlet. A seam is one meshlet.
const uint MESHLET_SIDE = 8u;

struct Task {
    Piece pieces[PIECES_PER_INSTANCE];
    uint meshlets[PIECES_PER_INSTANCE];
};

taskPayloadSharedEXT Task task;

uvec2 meshlets_in(Piece piece) { return is_seam(piece) ? uvec2(1u) : (piece.window.zw + MESHLET_SIDE - 1u) / MESHLET_SIDE; }
