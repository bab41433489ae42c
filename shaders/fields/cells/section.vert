#version 450
// Faces of the boundary, three vertices each; or what a plane or an isosurface has in common with
// a cell, which is a triangle or a quadrilateral, as six.

#include "fields/cells/section.glsl"
#include "fields/cells/mesh.glsl"

// Cells, or for faces four times the cell plus the face.
layout(std430, set = 0, binding = 8) readonly buffer Chosen { uint chosen[]; };

layout(location = 0) centroid out vec4 point;
layout(location = 1) centroid out vec3 normal;
layout(location = 2) out vec4 weights;  // of the cell's corners; an edge is where one is zero

const ivec3 FACES[4] = ivec3[](ivec3(1, 2, 3), ivec3(0, 3, 2), ivec3(0, 1, 3), ivec3(0, 2, 1));

vec4 corner(int k) { return vec4(equal(ivec4(0, 1, 2, 3), ivec4(k))); }

void main() {
#ifdef FACE
    uint side = chosen[gl_VertexIndex / 3];
    uvec4 own = corners[side / 4u];
    ivec3 face = FACES[side % 4u];
    int k = face[gl_VertexIndex % 3];
    point = points[own[k]];
    vec3 first = points[own[face.x]].xyz;
    normal = cross(points[own[face.y]].xyz - first, points[own[face.z]].xyz - first);
    weights = corner(k) + corner(int(side % 4u));
#else
    uvec4 own = corners[chosen[gl_VertexIndex / 6]];
    mat4 cell = mat4(points[own.x], points[own.y], points[own.z], points[own.w]);
    mat4 rows = transpose(cell);
#ifdef LEVEL
    precise vec4 heights = rows[3] - SURFACE.w;
#else
    precise vec4 heights = rows[0] * SURFACE.x + rows[1] * SURFACE.y + rows[2] * SURFACE.z + SURFACE.w;
#endif
    ivec4 bits = ivec4(greaterThanEqual(heights, vec4(0.0))) * ivec4(1, 2, 4, 8);
    int above = bits.x | bits.y | bits.z | bits.w, below = 15 - above;
    // Each vertex lies on an edge from a corner above to one below. They form a strip of four.
    int strip = (0x321210 >> (4 * (gl_VertexIndex % 6))) & 3;
    ivec2 skipped = bitCount(above) == 2 ? ivec2(strip >> 1, strip & 1) : ivec2(min(strip, 2));
    ivec2 sets = ivec2(above, below);
    for (int i = 0; i < 2; i++) {
        ivec2 rest = sets & (sets - 1);
        sets = mix(sets, rest, bvec2(skipped.x > i && rest.x != 0, skipped.y > i && rest.y != 0));
    }
    ivec2 edge = max(findLSB(sets), 0);
    precise float share = heights[edge.x] / (heights[edge.x] - heights[edge.y]);
    precise vec4 between = cell[edge.x] + (cell[edge.y] - cell[edge.x]) * share;
    point = above == 0 || below == 0 ? vec4(0.0) : between;
    weights = mix(corner(edge.x), corner(edge.y), share);
#ifdef LEVEL
    normal = mix(gradients[own[edge.x]].xyz, gradients[own[edge.y]].xyz, share);
#else
    normal = SURFACE.xyz;
#endif
#endif
    precise vec3 offset = CENTRE + point.xyz * UNIT;
    gl_Position = to_tile(to_clip(offset));
}
