// What one primitive of the tessellation or geometry stage makes: a block, which is part of a patch's
// regular grid, or part of a seam, which joins the marks of two lines.

#include "parametric/ruler.glsl"

struct Piece {
    uvec4 ends;    // of its two rulers: both low ends, then both high ones
    uvec4 steps;   // their steps, then their strides
    uvec4 window;  // the first mark of each. Then a block's columns and rows, or a seam's triangles and
                   // a bit for each that is set if its base lies on the first line
    uvec4 tags;    // the span, the bits of its patch's label, and a seam's lines
};

// A line is its constant coordinate, with these bits.
const uint ALONG_V = 0x40000000u, SEAM = 0x80000000u;
// The most triangles in a piece of seam.
const uint LONGEST_SEAM = 32u;
// Lavapipe corrupts an instance of more than 65,536 vertices. Pieces of zeros fill the last.
const uint PIECES_PER_INSTANCE = 8u;

bool is_seam(Piece piece) { return piece.tags.z >= SEAM; }
float label_of(Piece piece) { return uintBitsToFloat(piece.tags.y); }

// A vertex of a block by its column and row, or of a seam by its step and its line.
vec2 piece_site(Piece piece, uvec2 corner) {
    uvec2 marks = piece.window.xy + (is_seam(piece) ? corner.xx : corner);
    uvec2 at = uvec2(ruler_at(Ruler(piece.ends.x, piece.ends.z, piece.steps.x, piece.steps.z), marks.x),
                     ruler_at(Ruler(piece.ends.y, piece.ends.w, piece.steps.y, piece.steps.w), marks.y));
    uint line = corner.y == 0u ? piece.tags.z : piece.tags.w;
    uvec2 on_line = uvec2(corner.y == 0u ? at.x : at.y, line & (ALONG_V - 1u));
    return vec2(is_seam(piece) ? ((line & ALONG_V) != 0u ? on_line.yx : on_line) : at);
}

// 0 if a seam's triangle has its base on the first line, and 1 if on the second.
uint base_line(Piece piece, uint triangle) { return ~piece.window.w >> triangle & 1u; }

// The corner on one line of the edge that follows so many of a seam's triangles.
uvec2 seam_corner(Piece piece, uint triangles, uint line) {
    uint on_first = uint(bitCount(bitfieldExtract(piece.window.w, 0, int(min(triangles, 32u)))));
    return uvec2(line == 0u ? on_first : triangles - on_first, line);
}
