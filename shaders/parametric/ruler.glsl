// Even steps between two whole-number coordinates from 0 to 2^24. The twin of `Ruler`.

struct Ruler {
    uint lo, hi, steps;
    uint stride;  // the length of a step, times 256
};

// On terrain a step is a power of two long, and the last one ends with the grid.
uint aligned_step_bits(uint length, uint steps) { return uint(findMSB((length + steps - 1u) / steps - 1u) + 1); }

Ruler new_ruler(uint lo, uint hi, uint steps) {
    uint length = hi - lo, parts = max(steps, 2u);
#ifdef ALIGNED_MARKS
    return Ruler(lo, hi, steps, 256u << min(aligned_step_bits(length, max(steps, 1u)), 23u));
#else
    return Ruler(lo, hi, steps, (length / parts << 8) + (length % parts << 8) / parts);
#endif
}

// Marks are counted from the nearer end, so a border glued on in reverse meets the same ones.
uint ruler_at(Ruler ruler, uint mark) {
    uint from_lo = ruler.lo + ((mark * ruler.stride) >> 8), from_hi = ruler.hi - (((ruler.steps - mark) * ruler.stride) >> 8);
#ifdef ALIGNED_MARKS
    return mark < ruler.steps ? from_lo : ruler.hi;
#else
    return 2u * mark == ruler.steps ? (ruler.lo + ruler.hi) >> 1 : 2u * mark < ruler.steps ? from_lo : from_hi;
#endif
}
