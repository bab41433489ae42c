#version 450
// A rectangle around the occupied tiles of each block, so that empty space starts no fragments.

#include "common/view.glsl"
#include "implicit/rays.glsl"

layout(std430, set = 0, binding = 4) readonly buffer Tiles {
    float starts[];
};

// With several samples to a pixel, each instance traces one of them.
layout(location = 0) flat out uint which_sample;

const uvec2 CORNERS[6] = uvec2[](uvec2(0, 0), uvec2(1, 0), uvec2(0, 1), uvec2(0, 1), uvec2(1, 0), uvec2(1, 1));

void main() {
    uvec2 tiles = tile_counts();
    uint index = uint(gl_VertexIndex) / 6u, columns = (tiles.x + BLOCK - 1u) / BLOCK;
    uvec2 first = uvec2(index % columns, index / columns) * BLOCK, end = min(first + BLOCK, tiles);
    uvec2 lo = end, hi = first;
    for (uint y = first.y; y < end.y; y++) {
        for (uint x = first.x; x < end.x; x++) {
            if (starts[tile_index(uvec2(x, y))] < NEVER) {
                lo = min(lo, uvec2(x, y));
                hi = max(hi, uvec2(x, y) + 1u);
            }
        }
    }
    uvec2 corner = min(lo, hi) + CORNERS[gl_VertexIndex % 6] * (hi - min(lo, hi));
    gl_Position = vec4(2.0 * vec2(min(corner * TILE, part_size())) / vec2(part_size()) - 1.0, 0.5, 1.0);
    which_sample = uint(gl_InstanceIndex);
}
