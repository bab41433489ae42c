// Turns a patch into pieces: blocks for its regular inside, and seams where its outer row meets other
// vertices. The twin of tessellation/layout.rs. It runs twice: first it counts, and then, with `WRITES`,
// it stores the pieces nearest first, in an order that does not depend on how the device schedules.

#include "parametric/levels/tree.glsl"
#include "parametric/label.glsl"
#include "parametric/piece.glsl"
#include "parametric/levels/neighbours.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(std430, set = 0, binding = 14) writeonly buffer Pieces {
    Piece pieces[];
};

Patch own;
uvec2 tags;  // the span and the label
uint next_piece, triangles, seam_triangles, collapsed;
// False until every loop has run to its end. Lavapipe leaves loops in silence after 65,535 turns.
bool is_whole;

void add_piece(Ruler a, Ruler b, uvec4 window, uvec2 lines) {
#ifdef WRITES
    pieces[next_piece] = Piece(uvec4(a.lo, b.lo, a.hi, b.hi), uvec4(a.steps, b.steps, a.stride, b.stride), window, uvec4(tags, lines));
#endif
    next_piece++;
}

// Vertices in a row: the marks of one ruler, or those of a side, stretch by stretch.
struct Chain {
    Ruler ruler;
    uint mark, last;
    uint side, level;  // a chain that is no side runs along that side's axis
    uint end;          // more stretches follow while the ruler ends before this
    uvec2 trimmed;     // the marks to leave out at the start and at the end
};

Chain marks_of(Ruler ruler, uint first, uint last, uint side, uint level) {
    return Chain(ruler, first, last, side, level, 0u, uvec2(0u));
}

Chain point_at(uint along, uint at, uint level) { return marks_of(Ruler(at, at, 1u, 0u), 0u, 0u, 2u * along, level); }

Chain side_between(uint side, uint from, uint end, uvec2 trimmed) {
    return Chain(Ruler(from, from, 1u, 0u), 0u, 0u, side, level_of(own.rect, side), end, trimmed);
}

Chain whole_side(uint side, uvec2 trimmed) {
    return side_between(side, own.rect[along_of(side)], own.rect[along_of(side) + 2u], trimmed);
}

bool needs_stretch(Chain chain) { return chain.mark == chain.last && chain.ruler.hi < chain.end; }

void take_stretch(inout Chain chain) {
    Stretch stretch = stretch_at(own, chain.side, chain.ruler.hi, chain.end);
    chain.ruler = new_ruler(chain.ruler.hi, stretch.end, stretch.steps);
    chain.mark = chain.trimmed.x, chain.trimmed.x = 0u;
    chain.last = chain.ruler.steps - (stretch.end == chain.end ? chain.trimmed.y : 0u);
}

// Twice the middle of the next step.
uint next_middle(Chain chain) { return ruler_at(chain.ruler, chain.mark) + ruler_at(chain.ruler, chain.mark + 1u); }

uint line_of(Chain chain) { return chain.level | along_of(chain.side) * ALONG_V; }

// Joins two chains that run along an axis, always by the shorter new edge.
void zip(Chain low, inout Chain high, uint along) {
    bool makes_fans = tally.is_tessellated != 0u, is_done = false;
    while (!is_done) {
        if (needs_stretch(low)) take_stretch(low);
        if (needs_stretch(high)) take_stretch(high);
        uvec2 first = uvec2(low.mark, high.mark);
        uint count = 0u, low_steps = 0u;
        bool is_full = false;
        while (!is_full && !needs_stretch(low) && !needs_stretch(high) && (low.mark < low.last || high.mark < high.last)) {
            bool low_moves = high.mark == high.last || (low.mark < low.last && next_middle(low) <= next_middle(high));
            low_steps |= uint(low_moves) << count++;
            low.mark += uint(low_moves), high.mark += uint(!low_moves);
            // Triangles share a corner while all but the first and the last have their bases on one line.
            is_full = count == LONGEST_SEAM || (makes_fans && count > 2u && low_moves != ((low_steps & 2u) != 0u));
        }
        if (count > 0u) {
            // The second chain of a piece lies to the left of the first.
            bool turned = along == 1u;
            uvec2 lines = uvec2(line_of(low), line_of(high)) | SEAM;
            add_piece(turned ? high.ruler : low.ruler, turned ? low.ruler : high.ruler,
                      turned ? uvec4(first.yx, count, ~low_steps) : uvec4(first, count, low_steps), turned ? lines.yx : lines);
            seam_triangles += count, collapsed += makes_fans ? min(count, 2u) : 0u;
        }
        is_done = low.mark == low.last && high.mark == high.last && !needs_stretch(low) && !needs_stretch(high);
    }
    is_whole = is_whole && is_done;
}

void add_block(Ruler u, Ruler v, uvec2 first, uvec2 cells) {
    // A tessellator puts a second row into a block of one, unless that is a single cell.
    bool is_thin = tally.is_tessellated != 0u && min(cells.x, cells.y) == 1u;
    uvec2 most = is_thin ? uvec2(1u) : uvec2(tally.most_columns, tally.most_rows), counts = (cells + most - 1u) / most;
    uint last = next_piece + counts.x * counts.y;
#ifdef WRITES
    for (uvec2 k = uvec2(0u); next_piece < last; k = k.x + 1u < counts.x ? k + uvec2(1u, 0u) : uvec2(0u, k.y + 1u)) {
        uvec2 from = k * cells / counts, to = (k + 1u) * cells / counts;
        add_piece(u, v, uvec4(first + from, to - from), uvec2(0u));
    }
    is_whole = is_whole && next_piece == last;
#endif
    next_piece = last;
    triangles += 2u * cells.x * cells.y;
}

// Shows a cell that was culled, as a coarse grid that nothing is joined to.
void lay_out_culled(uint node) {
    uvec4 rect = nodes[node].rect;
    uvec2 levels = max(rect.zw - rect.xy >> 17, 1u);
    uint test = (nodes[node].state & OUTSIDE) != 0u ? CULLED_OUTSIDE : CULLED_BACK;
    tags.y = floatBitsToUint(patch_label(rect, levels, 0u, test));
    add_block(new_ruler(rect.x, rect.z, levels.x), new_ruler(rect.y, rect.w, levels.y), uvec2(0u), levels);
}

// A filler closes the slit between the marks that the CPU has kept on a side and those of this frame.
void lay_out(uint node) {
#ifdef SHOWS_CULLED
    if ((nodes[node].state & (OUTSIDE | FACING_AWAY)) != 0u) {
        lay_out_culled(node);
        return;
    }
#endif
    bool is_filler = (nodes[node].state & FILLER) != 0u;
    uint source = is_filler ? nodes[node].elder : node, filled_side = nodes[node].split;
    own = Patch(nodes[source].rect, levels_of(source), nodes[node].chart);
    uvec4 rect = nodes[node].rect;
    uvec2 levels = levels_of(node);
    tags.y = floatBitsToUint(patch_label(own.rect, own.levels, own.chart, NO_TEST));
    Ruler u = new_ruler(rect.x, rect.z, levels.x), v = new_ruler(rect.y, rect.w, levels.y);

    // A side needs a seam unless its vertices are exactly those of the patch's own grid.
    uvec4 seamed = uvec4(0u), second_marks = uvec4(0u);
    for (uint side = is_filler ? filled_side : 0u; side < (is_filler ? filled_side + 1u : 4u); side++) {
        uint along = along_of(side);
        Stretch stretch = stretch_at(own, side, rect[along], rect[along + 2u]);
        bool fits = stretch.end == rect[along + 2u] && (stretch.steps == levels[along] || !stretch.is_shared);
        uvec4 is_this = uvec4(equal(uvec4(0u, 1u, 2u, 3u), uvec4(side)));
        seamed += is_this * uint(!fits);
        second_marks += is_this * ruler_at(new_ruler(rect[along], stretch.end, stretch.steps), 1u);
    }
    uvec2 first = is_filler ? uvec2(0u) : seamed.zx, last = is_filler ? levels : levels - seamed.wy;

    // A patch of one row with seams on both sides is zipped between those, with a fan at each end.
    bool is_ladder = any(greaterThan(first, last));
    uint rails = uint(first.x > last.x), apex = 0u;
    for (uint side = 0u; side < 4u; side++) {
        if (is_ladder ? side == 3u : seamed[side] == 0u) continue;
        uint along = is_ladder ? rails ^ uint(side > 0u) : along_of(side);
        Chain low, high;
        if (!is_ladder) {
            bool is_high = (side & 1u) != 0u;
            uint level = is_filler ? level_of(own.rect, side) : ruler_at(along == 0u ? v : u, is_high ? last[1u - along] : first[1u - along]);
            Chain inner = marks_of(along == 0u ? u : v, first[along], last[along], side, level);
            Chain outer = side_between(side, rect[along], rect[along + 2u], uvec2(0u));
            low = is_high ? inner : outer, high = is_high ? outer : inner;
        } else if (side == 0u) {
            low = whole_side(2u * rails, uvec2(1u, 0u)), high = whole_side(2u * rails + 1u, uvec2(0u, 1u));
        } else if (side == 1u) {
            low = whole_side(2u * along, uvec2(0u)), high = point_at(rails, second_marks[2u * rails], level_of(rect, 2u * rails));
        } else {
            low = point_at(rails, apex, level_of(rect, 2u * rails + 1u)), high = whole_side(2u * along + 1u, uvec2(0u));
        }
        zip(low, high, along);
        apex = side == 0u ? ruler_at(high.ruler, high.mark) : apex;
    }
    if (!is_ladder && !is_filler) add_block(u, v, first, last - first);
}

void main() {
    if (gl_GlobalInvocationID.x >= tally.listed) return;
    uint node = queue[gl_GlobalInvocationID.x], top = node;
    next_piece = triangles = seam_triangles = collapsed = 0u, is_whole = true, tags = uvec2(0u);

#ifdef WRITES
    for (uint above = nodes[top].parent; above != NONE; top = above, above = nodes[top].parent) {
        uint first = nodes[above].children & ~AXIS_BIT, sibling = top == first ? first + 1u : first;
        if (nodes[sibling].nearness + uint(sibling == first) > nodes[top].nearness) next_piece += nodes[sibling].pieces;
    }
    uint all = nodes[top].pieces, instances = (all + PIECES_PER_INSTANCE - 1u) / PIECES_PER_INSTANCE;
    uint first = tally.batches[top].first_piece, padded = instances * PIECES_PER_INSTANCE;
    tally.batches[top].pieces = padded;
    if (padded > tally.batches[top].room || tally.is_refused != 0u) return;
    tally.batches[top].vertices = PIECES_PER_INSTANCE, tally.batches[top].instances = instances;
    next_piece += first;
    tags.x = nodes[node].chart - tally.batches[top].first_chart;
    lay_out(node);
    const uvec4 ZERO = uvec4(0u);
    for (uint k = next_piece == first + all ? all : padded; k < padded; k++) pieces[first + k] = Piece(ZERO, ZERO, ZERO, ZERO);
#else
    lay_out(node);
    for (uint nearness = nodes[node].nearness; top != NONE; top = nodes[top].parent) {
        atomicAdd(nodes[top].pieces, next_piece);
        atomicMax(nodes[top].nearness, nearness);
    }
    atomicAdd(tally.seam_triangles, seam_triangles + collapsed);
    atomicAdd(tally.collapsed, collapsed);
    uint all = triangles + seam_triangles + collapsed;
    is_whole = is_whole && top == NONE && atomicAdd(tally.triangles, all) + all <= tally.budget;
#endif
    if (!is_whole) tally.is_refused = 1u;
}
