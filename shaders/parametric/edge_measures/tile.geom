#version 450
// Makes the control shader's decisions, and emits one part of the triangles that a tessellator would.

#include "parametric/edge_measures/levels.glsl"
#include "parametric/vertex.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4 * PART_ITEMS) out;

layout(location = 0) in uvec2 primitive[];

// The last tile that starts at a part or before it.
uint tile_of(uint part) {
    uint lo = 0u, hi = uint(tiles.length());
    while (hi - lo > 1u) {
        uint middle = (lo + hi) / 2u;
        if (surveys[tiles[middle].index].first_part <= part) lo = middle;
        else hi = middle;
    }
    return lo;
}

// Up to four corners of a strip.
struct Item {
    uvec4 corners[4];
    uint first, count;
    bool ends_strip;
};

Item ring_item(Levels levels, uint number) {
    uvec4 first, second, apex;
    ring_triangle(levels, number, first, second, apex);
    return Item(uvec4[](first, second, apex, apex), 0u, 3u, true);
}

Item regular_cell(Levels levels, uint number, bool starts_part) {
    uint columns = max(regular_cells(levels).x, 1u), row = number / columns, column = number - row * columns;
    uvec4 low = regular_corner(levels, uvec2(column, row)), right = uvec4(1u, 0u, 0u, 0u), up = right.yxzw;
    return Item(uvec4[](low + up, low, low + up + right, low + right), starts_part || column == 0u ? 0u : 2u, 4u, column + 1u == columns);
}

void main() {
    uint part = primitive[0].x * PARTS_PER_INSTANCE + primitive[0].y;
    Tile tile = tiles[tile_of(part)];
    uint first = (part - surveys[tile.index].first_part) * PART_ITEMS;
    Levels levels = decide(tile, first == 0u);
    span_index = tile.span;

    uint ring = ring_ends(levels).w, end = min(first + PART_ITEMS, items_of(levels));
    for (uint number = first; number < end; number++) {
        Item item = number < ring ? ring_item(levels, number) : regular_cell(levels, number - ring, number == first);
        for (uint k = item.first; k < item.count; k++) {
            uvec4 corner = k < 2u ? (k == 0u ? item.corners[0] : item.corners[1]) : (k == 2u ? item.corners[2] : item.corners[3]);
            write_shared_site(corner_site(tile.rect, corner), levels.label);
            EmitVertex();
        }
        if (item.ends_strip) EndPrimitive();
    }
}
