// Widens a segment of a curve to a quadrilateral on screen. Every path ends here.

#include "common/view.glsl"
#include "common/plot.glsl"
#include "spline/curve/span.glsl"

#ifdef CAPTURE
// A segment is captured as a triangle without area, in the layout of parametric/vertex.glsl.
#define CORNERS 3

layout(location = 0, xfb_buffer = 0, xfb_stride = 28, xfb_offset = 0) out vec3 offset;
layout(location = 1, xfb_buffer = 0, xfb_offset = 12) out vec2 parameters;
layout(location = 2, xfb_buffer = 0, xfb_offset = 20) out uint plot_index;
layout(location = 3, xfb_buffer = 0, xfb_offset = 24) out uint vertex_span;

bool cut_to_view(inout mat2x4 ends) {
    return true;
}

void write_corner(uvec4 piece, mat2x4 ends, int corner) {
    vec4 end = corner == 0 ? ends[0] : ends[1];
    gl_Position = to_clip(end.xyz);
    offset = end.xyz;
    parameters = vec2(end.w, 0.0);
    plot_index = plot.counts.x;
    vertex_span = piece.w;
}

#else
#define CORNERS 4

layout(location = 0) out vec3 local;       // pixels along and across, then 1 / w
layout(location = 1) out vec4 place;       // the offset and the parameter, over w
layout(location = 2) flat out vec4 shape;  // direction, length, radius
layout(location = 3) flat out uvec2 net;

float stroke_radius() {
    return 0.5 * STROKE_WIDTH * view.picture.z;
}

// Shortens a segment to what is before the near plane and about the picture. False if nothing is.
bool cut_to_view(inout mat2x4 ends) {
    vec2 reach = 1.0 + 2.0 * (stroke_radius() + 2.0) / view.picture.xy;
    vec4 planes[5] = vec4[](vec4(1.0, 0.0, 0.0, reach.x), vec4(-1.0, 0.0, 0.0, reach.x), vec4(0.0, 1.0, 0.0, reach.y),
                            vec4(0.0, -1.0, 0.0, reach.y), vec4(0.0, 0.0, -1.0, 1.0));
    vec4 from = to_clip(ends[0].xyz), to = to_clip(ends[1].xyz);
    float enter = 0.0, leave = 1.0;
    for (int i = 0; i < 5; i++) {
        float a = dot(planes[i], from), b = dot(planes[i], to);
        if (a < 0.0) enter = b < 0.0 ? 2.0 : max(enter, a / (a - b));
        else if (b < 0.0) leave = min(leave, a / (a - b));
    }
    ends = mat2x4(mix(ends[0], ends[1], enter), mix(ends[0], ends[1], leave));
    return enter <= leave;
}

// The pixel, the depth and 1 / w.
vec4 on_screen(vec3 offset) {
    vec4 clip = to_clip(offset);
    // Rounding may have left a cut end just behind the near plane.
    return vec4(0.5 * view.picture.xy * clip.xy, clip.z, 1.0) / max(clip.w, clip.z);
}

void write_corner(uvec4 piece, mat2x4 ends, int corner) {
    vec4 from = on_screen(ends[0].xyz), to = on_screen(ends[1].xyz);
    bool far = (corner & 1) == 1;
    vec4 own = far ? to : from;
    float size = distance(from.xy, to.xy), radius = stroke_radius();
    vec2 along = size > 1e-4 ? (to.xy - from.xy) / size : vec2(1.0, 0.0);
    vec2 at = (2.0 * vec2(corner & 1, corner >> 1) - 1.0) * (radius + 1.0) + vec2(far ? size : 0.0, 0.0);
    vec2 pixel = from.xy + along * at.x + vec2(-along.y, along.x) * at.y;
    // Its near side stands proud of a surface that it lies on.
    float depth = own.z + plot.scale.w * (view.eye.w > 0.0 ? own.z : 1.0);

    gl_Position = to_tile(vec4(2.0 * pixel / view.picture.xy, clamp(depth, 0.0, 1.0), 1.0));
    local = vec3(at, own.w);
    place = (far ? ends[1] : ends[0]) * own.w;
    shape = vec4(along, size, radius);
    net = piece.xy;
}
#endif

#ifdef EMITS
void emit_stroke(uvec4 piece, mat2x4 ends) {
    if (!cut_to_view(ends)) return;
    for (int corner = 0; corner < CORNERS; corner++) {
        write_corner(piece, ends, corner);
        EmitVertex();
    }
    EndPrimitive();
}
#endif
