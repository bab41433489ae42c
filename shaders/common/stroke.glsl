// A stroke with round ends. `shape` is its direction, length and radius, and `local` a pixel's
// place along and across it.

float stroke_cover(vec2 local, vec4 shape) {
    return clamp(shape.w + 0.5 - length(vec2(local.x - clamp(local.x, 0.0, shape.z), local.y)), 0.0, 1.0);
}

// From the upper left.
const vec3 STROKE_LIGHT = vec3(-0.3, -0.42, 0.86);

// Lights it as a thin tube.
vec3 tube(vec3 rgb, vec2 local, vec4 shape) {
    float across = clamp(local.y / shape.w, -1.0, 1.0);
    vec3 normal = vec3(vec2(-shape.y, shape.x) * across, sqrt(1.0 - across * across));
    return rgb * (0.45 + 0.62 * max(dot(normal, STROKE_LIGHT), 0.0));
}
