// The body of a mesh shader. The file that includes it defines `MESHLET_VERTICES` before, and the functions below after.

layout(local_size_x = 32) in;
layout(triangles, max_vertices = MESHLET_VERTICES, max_primitives = 128) out;

#define MESHLET
#include "parametric/vertex.glsl"

// Sets `span_index`, and returns the counts of vertices and triangles.
uvec2 begin_meshlet();
// Its site, and its patch's label.
vec3 meshlet_vertex(uint number);
// Counter-clockwise in (u, v).
uvec3 meshlet_triangle(uint number);

// One of the two in a cell of a grid, whose vertices are numbered row by row.
uvec3 grid_triangle(uint number, uint columns) {
    uint cell = number >> 1, low = cell + cell / columns, high = low + columns + 1u;
    return (number & 1u) == 0u ? uvec3(low, low + 1u, high) : uvec3(low + 1u, high + 1u, high);
}

#ifdef CAPTURE
// Mesh shaders have no transform feedback. Triangles that do not fit are only counted.
layout(std430, set = 0, binding = 16) buffer Captured {
    uint count;
    uint words[];
} captured;

void capture(uvec3 corners) {
    uint place = atomicAdd(captured.count, 1u);
    if (place >= uint(captured.words.length()) / 21u) return;
    for (uint k = 0u; k < 3u; k++) {
        uint at = 21u * place + 7u * k;
        uvec3 where = floatBitsToUint(offset[corners[k]]);
        uvec2 uv = floatBitsToUint(parameters[corners[k]]);
        captured.words[at] = where.x, captured.words[at + 1u] = where.y, captured.words[at + 2u] = where.z;
        captured.words[at + 3u] = uv.x, captured.words[at + 4u] = uv.y;
        captured.words[at + 5u] = plot.counts.x, captured.words[at + 6u] = span_index;
    }
}
#endif

void main() {
    uvec2 counts = begin_meshlet();
#ifdef CAPTURE
    SetMeshOutputsEXT(0u, 0u);
#else
    SetMeshOutputsEXT(counts.x, counts.y);
#endif
    for (vertex_slot = gl_LocalInvocationIndex; vertex_slot < counts.x; vertex_slot += gl_WorkGroupSize.x) {
        vec3 vertex = meshlet_vertex(vertex_slot);
        write_shared_site(vertex.xy, vertex.z);
    }
#ifdef CAPTURE
    barrier();
#endif
    for (uint k = gl_LocalInvocationIndex; k < counts.y; k += gl_WorkGroupSize.x) {
#ifdef CAPTURE
        capture(meshlet_triangle(k));
#else
        gl_PrimitiveTriangleIndicesEXT[k] = meshlet_triangle(k);
#endif
    }
}
