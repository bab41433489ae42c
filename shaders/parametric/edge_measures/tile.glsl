// A patch of the fixed grid, and what its samples show whatever the camera.

// Samples along a line.
const int ROW = 9;
// A tile has five lines along u and then five along v: the low side, three interior ones, the high side.
const uint LINES = 10u;

// Lengths are in units of the scene's radius.
struct Line {
    vec3 middle;
    uint chart;
    float chord;
    float excess;     // of the arc over the chord
    float section;    // the area between them
    float curvature;  // the largest size of the Gaussian curvature
    uint normals[ROW];
};

// As the CPU lays it out.
struct Tile {
    uvec4 rect;
    uvec4 edges;  // the line that each side takes its level from, which its neighbour shares
    uint index, chart, span, padding;
};

struct Survey {
    vec3 lo;  // a box around all of it
    uint is_resolved;
    vec3 hi;
    uint is_counted;
    uint first_part;  // of those that the geometry path draws its batch in
};

layout(std430, set = 0, binding = 9) readonly buffer Tiles {
    Tile tiles[];
};

layout(std430, set = 0, binding = 10) ACCESS buffer Lines {
    Line lines[];
};

layout(std430, set = 0, binding = 11) buffer Surveys {
    Survey surveys[];
};

uint packed_normal(vec3 normal) {
    uvec3 parts = uvec3(normal * 511.0 + 511.5);
    return parts.x | parts.y << 10 | parts.z << 20;
}

vec3 unpacked_normal(uint bits) { return (vec3(uvec3(bits, bits >> 10, bits >> 20) & 1023u) - 511.0) / 511.0; }
