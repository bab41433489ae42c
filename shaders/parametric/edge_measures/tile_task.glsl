// What tile.task hands to tile.mesh. Needs ring.glsl.

// A meshlet is so many of the ring's triangles, or so many columns and rows of the cells within.
const uint MESHLET_RING = 32u, MESHLET_SIDE = 8u;

struct Task {
    uvec4 rect;
    Levels levels;
    uint span;
};

taskPayloadSharedEXT Task task;

uint ring_meshlets(Levels levels) { return (ring_ends(levels).w + MESHLET_RING - 1u) / MESHLET_RING; }
uvec2 regular_meshlets(Levels levels) { return (regular_cells(levels) + MESHLET_SIDE - 1u) / MESHLET_SIDE; }
