// How a level cuts an edge. Levels are whole numbers of 256ths, so that every stage rounds them alike.

#include "parametric/ruler.glsl"

#define EQUAL 0
#define FRACTIONAL_EVEN 1
#define FRACTIONAL_ODD 2

const uint ONE = 256u;

uint spaced(float level) {
    uint fine = uint(ceil(level * float(ONE) - 0.01));
    return SPACING == EQUAL ? (fine + ONE - 1u) & ~(ONE - 1u) : SPACING == FRACTIONAL_EVEN ? max(fine, 2u * ONE) : min(fine, 63u * ONE);
}

uint steps_of(uint level) {
    uint whole = (level + ONE - 1u) / ONE;
    return SPACING == EQUAL ? whole : SPACING == FRACTIONAL_EVEN ? whole + (whole & 1u) : whole | uint(whole > 0u);
}

// `share` is measured from the nearer end, so a border glued on in reverse meets the same sites.
float site_at_share(uint lo, uint hi, float share, bool is_from_high) {
    uint reach = uint(share * float(hi - lo));
    return float(share == 0.5 ? (lo + hi) >> 1 : is_from_high ? hi - reach : lo + reach);
}

// For the stages that have no tessellator. Vulkan leaves open where the two short steps lie: here, at the middle.
float site_at_mark(uint lo, uint hi, uint level, uint mark) {
    uint steps = steps_of(level);
    if (SPACING == EQUAL) return float(ruler_at(new_ruler(lo, hi, steps), mark));
    float step = float(ONE) / float(level), innermost = SPACING == FRACTIONAL_EVEN ? 0.5 : 0.5 - 0.5 * step;
    return site_at_share(lo, hi, 2u * mark == steps ? 0.5 : min(float(min(mark, steps - mark)) * step, max(innermost, 0.0)), 2u * mark > steps);
}
