// A block: part of a patch's regular grid, in whole-number coordinates from 0 to 2^24.

struct Block {
    uvec4 ends;    // the patch's low and high corner
    uvec4 steps;   // its columns and rows, then the length of each times 256
    uvec4 window;  // the block's first column and row, then its numbers of them
};

// The twin of `Ruler::at`.
uint ruler_at(uint lo, uint hi, uint steps, uint stride, uint mark) {
    uint from_lo = lo + ((mark * stride) >> 8), from_hi = hi - (((steps - mark) * stride) >> 8);
    return 2u * mark == steps ? (lo + hi) >> 1 : 2u * mark < steps ? from_lo : from_hi;
}

vec2 block_site(Block block, uvec2 corner) {
    uvec2 mark = block.window.xy + corner;
    return vec2(ruler_at(block.ends.x, block.ends.z, block.steps.x, block.steps.z, mark.x),
                ruler_at(block.ends.y, block.ends.w, block.steps.y, block.steps.w, mark.y));
}

// The share of the domain that one cell covers.
float block_cell_share(Block block) {
    vec2 sides = vec2(block.steps.zw) / 4294967296.0 * vec2(max(block.steps.xy, 2u)) / vec2(block.steps.xy);
    return sides.x * sides.y;
}
