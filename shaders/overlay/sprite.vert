#version 450
// A quadrilateral around each stroke, box or glyph. Ends are in pixels of the picture, with depth.

#include "common/view.glsl"

layout(location = 0) in vec3 start;
layout(location = 1) in vec3 end;
layout(location = 2) in float radius;  // of a stroke; zero for a box from `start` to `end`
layout(location = 3) in uint rgba;
layout(location = 4) in uint detail;   // a box's first coverage byte plus one, or the look of a stroke

layout(location = 0) out vec2 local;
layout(location = 1) flat out vec4 shape;  // direction, length, radius; for a box its size
layout(location = 2) flat out vec4 color;
layout(location = 3) flat out uint extra;

void main() {
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1), span = end.xy - start.xy;
    vec2 pixel;
    if (radius > 0.0) {
        float size = length(span), reach = radius + 1.0;
        vec2 along = size > 1e-4 ? span / size : vec2(1.0, 0.0);
        local = (2.0 * corner - 1.0) * reach + vec2(corner.x * size, 0.0);
        pixel = start.xy + along * local.x + vec2(-along.y, along.x) * local.y;
        shape = vec4(along, size, radius);
    } else {
        local = corner * span;
        pixel = start.xy + local;
        shape = vec4(span, 0.0, 0.0);
    }
    color = unpackUnorm4x8(rgba);
    extra = detail;
    float depth = clamp(mix(start.z, end.z, corner.x), 0.0, 1.0);
    gl_Position = to_tile(vec4(2.0 * pixel / view.picture.xy - 1.0, depth, 1.0));
}
