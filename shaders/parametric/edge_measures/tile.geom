#version 450
// Makes the control shader's decisions, and emits one part of the triangles that a tessellator would.

#include "parametric/edge_measures/levels.glsl"
#include "parametric/ruler.glsl"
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

// Up to four vertices, each as its marks along u and v, and the steps that those count.
struct Item {
    uvec4 corners[4];
    uint first, count;
    bool ends_strip;
};

// Each step of a side, and of the inner line beside it, takes the nearest mark of the other as its tip.
Item ring_triangle(Levels levels, uint side, uint number) {
    uint along = side >> 1, edge = levels.outer[side], inner = levels.inner[along], rows = levels.inner[1u - along];
    bool is_outer = number < edge, is_high = (side & 1u) != 0u;
    uint base = is_outer ? number : number - edge + 1u, own = is_outer ? edge : inner, other = is_outer ? inner : edge;
    uint tip = ((2u * base + 1u) * other + own - uint(is_outer)) / (2u * own);
    if (is_outer) tip = clamp(tip, 1u, inner - 1u);
    uint outer_row = is_high ? rows : 0u, inner_row = is_high ? rows - 1u : 1u;
    uvec4 from = uvec4(base, is_outer ? outer_row : inner_row, own, rows), to = from + uvec4(1u, 0u, 0u, 0u);
    uvec4 apex = uvec4(tip, is_outer ? inner_row : outer_row, other, rows);
    if (along == 1u) from = from.yxwz, to = to.yxwz, apex = apex.yxwz;
    bool is_forward = (is_outer != is_high) == (along == 0u);
    return Item(uvec4[](is_forward ? from : to, is_forward ? to : from, apex, apex), 0u, 3u, true);
}

Item regular_cell(Levels levels, uint number, bool starts_part) {
    uint columns = max(regular_cells(levels).x, 1u), row = number / columns, column = number - row * columns;
    uvec4 low = uvec4(uvec2(column, row) + uint(levels.inner.x > 1u), levels.inner), right = uvec4(1u, 0u, 0u, 0u), up = right.yxzw;
    return Item(uvec4[](low + up, low, low + up + right, low + right), starts_part || column == 0u ? 0u : 2u, 4u, column + 1u == columns);
}

void main() {
    uint part = primitive[0].x * PARTS_PER_INSTANCE + primitive[0].y;
    Tile tile = tiles[tile_of(part)];
    uint first = (part - surveys[tile.index].first_part) * PART_ITEMS;
    Levels levels = decide(tile, first == 0u);
    span_index = tile.span;

    uvec4 ring = ring_triangles(levels), ends = uvec4(ring.x, ring.x + ring.y, ring.x + ring.y + ring.z, ring.x + ring.y + ring.z + ring.w);
    vec2 sides = vec2(tile.rect.zw - tile.rect.xy) / vec2(levels.inner) / 16777216.0;
    for (uint number = first; number < min(first + PART_ITEMS, items_of(levels)); number++) {
        uint side = uint(number >= ends.x) + uint(number >= ends.y) + uint(number >= ends.z);
        Item item = number < ends.w ? ring_triangle(levels, side, number - (ends[side] - ring[side])) : regular_cell(levels, number - ends.w, number == first);
        for (uint k = item.first; k < item.count; k++) {
            uvec4 corner = k < 2u ? (k == 0u ? item.corners[0] : item.corners[1]) : (k == 2u ? item.corners[2] : item.corners[3]);
            vec2 site = vec2(ruler_at(new_ruler(tile.rect.x, tile.rect.z, corner.z), corner.x),
                             ruler_at(new_ruler(tile.rect.y, tile.rect.w, corner.w), corner.y));
            write_shared_site(site, sides.x * sides.y);
            EmitVertex();
        }
        if (item.ends_strip) EndPrimitive();
    }
}
