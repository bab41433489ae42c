// What shaders count while they plan a frame. The CPU reads it back as `Tally`.

const uint ROUNDS = 24u;

// The cells that one round assesses: the last `count` of the queue before `end`.
struct Round {
    uint groups_x, groups_y, groups_z;
    uint count, end;
};

// Charts that one set of shaders draws.
struct Batch {
    uint vertices, instances, first_vertex, first_instance;  // its draw command
    uint first_piece, room;  // its part of the buffer of pieces
    uint pieces;
    uint first_chart;
    uint is_unbounded;  // whether the error of some patch has no bound
    Round rounds[ROUNDS];
};

layout(std430, set = 0, binding = 8) buffer Tally {
    uint node_groups_x, node_groups_y, node_groups_z, nodes;
    uint patch_groups_x, patch_groups_y, patch_groups_z, listed;
    uint queued;
    uint is_refused;  // whether the CPU has to plan this view
    uint leaves_f32;  // the same, and more room would not change that
    uint patches, triangles, seam_triangles, collapsed, outside, facing_away;
    // Set by the CPU: the most triangles in a frame, and the most columns and rows in a piece.
    uint budget, most_columns, most_rows;
    uint is_tessellated;
    uint rounds;  // that run in this frame
    Batch batches[];
} tally;

const uint GROUP_SIZE = 32u;

uint groups_for(uint items) { return (items + GROUP_SIZE - 1u) / GROUP_SIZE; }
