// A tetrahedral mesh. Places are measured from the middle of its box, in its longest side.

// The place, then the value as a share of the range.
layout(std430, set = 0, binding = 4) readonly buffer Points { vec4 points[]; };
// In an order that gives the cell a positive volume. Face k lies opposite corner k.
layout(std430, set = 0, binding = 5) readonly buffer Corners { uvec4 corners[]; };
#if defined(SHADED) || defined(LEVEL)
layout(std430, set = 0, binding = 7) readonly buffer Gradients { vec4 gradients[]; };
#endif
