// Makes one vertex of a chart. Every path ends here, so all of them agree bit for bit.

#include "common/view.glsl"
#include "common/plot.glsl"
#include "parametric/chart.glsl"
#include "parametric/joints.glsl"

#ifdef MESHLET
// Which of its vertices a mesh shader is writing.
uint vertex_slot;
#define EACH []
#define OWN [vertex_slot]
#define BUILT_IN(name) gl_MeshVerticesEXT[vertex_slot].name
#else
#define EACH
#define OWN
#define BUILT_IN(name) name
invariant gl_Position;
#endif

#if defined(CAPTURE) && defined(MESHLET)
shared vec3 offset[MESHLET_VERTICES];
shared vec2 parameters[MESHLET_VERTICES];
#elif defined(CAPTURE)
layout(location = 0, xfb_buffer = 0, xfb_stride = 28, xfb_offset = 0) out vec3 offset;
layout(location = 1, xfb_buffer = 0, xfb_offset = 12) out vec2 parameters;
layout(location = 2, xfb_buffer = 0, xfb_offset = 20) out uint plot_index;
layout(location = 3, xfb_buffer = 0, xfb_offset = 24) out uint vertex_span;
#else
layout(location = 0) centroid out vec3 offset EACH;
layout(location = 1) centroid out vec2 parameters EACH;
layout(location = 2) flat out float vertex_label EACH;
layout(location = 3) flat out uint vertex_span EACH;
#endif

// `label` is that of its patch: see label.glsl.
void write_vertex(vec2 at, vec3 from_target, float label) {
    offset OWN = from_target;
    parameters OWN = at;
#if !(defined(CAPTURE) && defined(MESHLET))
    precise vec4 clip = to_tile(to_clip(from_target));
    clip.z += plot.scale.w * (view.eye.w > 0.0 ? clip.z : 1.0);
    BUILT_IN(gl_Position) = clip;
    vertex_span OWN = span_index;
#ifdef CAPTURE
    plot_index = plot.counts.x;
#else
    vertex_label OWN = label;
#endif
#ifdef POINT_SIZE
    BUILT_IN(gl_PointSize) = POINT_SIZE * view.picture.z;
#endif
#endif
}

void write_shared_site(vec2 site, float label) {
    write_vertex(site_parameters(site), shared_offset(site), label);
}
