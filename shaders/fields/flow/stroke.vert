#version 450
// A tapering stroke for each instance: part of a line, or the shaft or the head of an arrow.

#include "common/view.glsl"
#include "common/plot.glsl"

#define CENTRE values[0].xyz
#define UNIT values[0].w
#define LINE_RADIUS values[1].x

// Places are in units from the centre, and followed by the value to colour by.
layout(location = 0) in vec4 start;
layout(location = 1) in vec4 end;
// The radius at each end. Then 1 for a cone, whose radii are in units and not in those of a line.
layout(location = 2) in vec3 girth;

layout(location = 0) out vec3 local;        // pixels along and across, then the value
layout(location = 1) flat out vec4 shape;   // direction, length, how round the ends look
layout(location = 2) flat out vec2 radii;

void main() {
    vec3 a = CENTRE + start.xyz * UNIT * view.stretch.xyz, b = CENTRE + end.xyz * UNIT * view.stretch.xyz;
    vec4 from = to_clip(a), to = to_clip(b);

    // Cut to what is before the near plane and about the picture.
    const vec4 PLANES[5] = vec4[](vec4(1, 0, 0, 3), vec4(-1, 0, 0, 3), vec4(0, 1, 0, 3), vec4(0, -1, 0, 3), vec4(0, 0, -1, 1));
    vec2 kept = vec2(0.0, 1.0);
    for (int i = 0; i < 5; i++) {
        float p = dot(PLANES[i], from), q = dot(PLANES[i], to);
        if (p < 0.0) kept.x = q < 0.0 ? 2.0 : max(kept.x, p / (p - q));
        else if (q < 0.0) kept.y = min(kept.y, p / (p - q));
    }
    vec4 first = mix(from, to, kept.x), last = mix(from, to, kept.y);
    vec2 w = max(vec2(first.w, last.w), vec2(first.z, last.z));
    vec3 p = vec3(0.5 * view.picture.xy * first.xy, first.z) / w.x, q = vec3(0.5 * view.picture.xy * last.xy, last.z) / w.y;

    bool is_cone = girth.z > 0.0;
    vec2 pixel_sizes = view.right.w * (view.eye.w > 0.0 ? w * view.down.w : vec2(1.0));
    radii = mix(girth.xx, girth.yy, kept) * (is_cone ? UNIT * length(normalize(end.xyz - start.xyz) * view.stretch.xyz) / pixel_sizes : vec2(LINE_RADIUS));
    // The shaft of a small arrow stays a pixel wide.
    if (is_cone && girth.y > 0.0) radii = max(radii, 0.6 * view.picture.z);
    radii = min(radii, view.picture.y);
    vec3 sight = normalize(view.forward.xyz + (a - view.forward.xyz * dot(a, view.forward.xyz)) * (view.eye.w / w.x));
    float roundness = is_cone ? max(abs(dot(normalize((end.xyz - start.xyz) * view.stretch.xyz), sight)), 0.15) : 1.0;

    bool far = (gl_VertexIndex & 1) == 1;
    float size = distance(p.xy, q.xy), reach = max(radii.x, radii.y) + 1.0;
    vec2 along = size > 1e-4 ? (q.xy - p.xy) / size : vec2(1.0, 0.0);
    vec2 at = (2.0 * vec2(far, gl_VertexIndex >> 1) - 1.0) * reach + vec2(far ? size : 0.0, 0.0);
    vec2 pixel = p.xy + along * at.x + vec2(-along.y, along.x) * at.y;
    // It stands proud of a plate that it lies on.
    float depth = far ? q.z : p.z;
    depth += plot.scale.w * (view.eye.w > 0.0 ? depth : 1.0) * (1.0 + girth.z);

    gl_Position = to_tile(vec4(2.0 * pixel / view.picture.xy, clamp(depth, 0.0, 1.0), 1.0));
    if (kept.x > kept.y) gl_Position = vec4(2.0, 2.0, 0.0, 1.0);
    local = vec3(at, mix(start.w, end.w, far ? kept.y : kept.x));
    shape = vec4(along, size, roundness);
}
