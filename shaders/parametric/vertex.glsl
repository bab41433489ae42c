// Makes one vertex of a chart. Every path ends here, so all of them agree bit for bit.

#include "common/view.glsl"
#include "common/plot.glsl"
#include "parametric/chart.glsl"
#include "parametric/joints.glsl"

invariant gl_Position;

#ifdef CAPTURE
layout(location = 0, xfb_buffer = 0, xfb_stride = 28, xfb_offset = 0) out vec3 offset;
layout(location = 1, xfb_buffer = 0, xfb_offset = 12) out vec2 parameters;
layout(location = 2, xfb_buffer = 0, xfb_offset = 20) out uint plot_index;
layout(location = 3, xfb_buffer = 0, xfb_offset = 24) out uint vertex_span;
#else
layout(location = 0) centroid out vec3 offset;
layout(location = 1) centroid out vec2 parameters;
layout(location = 2) flat out float cell_share;
layout(location = 3) flat out uint vertex_span;
#endif

void write_vertex(vec2 at, vec3 from_target, float share) {
    precise vec4 clip = to_tile(to_clip(from_target));
    clip.z += plot.scale.w * (view.eye.w > 0.0 ? clip.z : 1.0);
    gl_Position = clip;
    vertex_span = span_index;
    offset = from_target;
    parameters = at;
#ifdef CAPTURE
    plot_index = plot.counts.x;
#else
    cell_share = share;
#endif
}

void write_shared_site(vec2 site, float share) {
    write_vertex(site_parameters(site), shared_offset(site), share);
}
