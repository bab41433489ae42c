#version 450
// A vertex of a mesh. In a geomorph it is on its way out of its ancestor in a coarser level.

#include "common/view.glsl"
#include "common/plot.glsl"

#define UP values[0].xyz
#define SHARE values[0].w

layout(location = 0) in vec3 end_place;  // from the mesh's centre
layout(location = 1) in vec3 end_normal;
layout(location = 2) in uint end_color;
layout(location = 3) in float end_fraction;
#ifdef MORPH
layout(location = 4) in vec3 start_place;
layout(location = 5) in vec3 start_normal;
layout(location = 6) in uint start_color;
layout(location = 7) in float start_fraction;
#endif

layout(location = 0) centroid out vec3 offset;
layout(location = 1) centroid out vec3 normal;
layout(location = 2) centroid out vec4 paint;  // its own colour, then the value for the colour map

void main() {
    precise vec3 place = end_place;
    normal = end_normal;
    paint = vec4(unpackUnorm4x8(end_color).rgb, end_fraction);
#ifdef MORPH
    place = start_place + (end_place - start_place) * SHARE;
    normal = mix(start_normal, normal, SHARE);
    paint = mix(vec4(unpackUnorm4x8(start_color).rgb, start_fraction), paint, SHARE);
#endif
#ifdef HEIGHTS
    paint.a = dot(place, UP);
#endif
    offset = place * view.stretch.xyz + plot.origin.xyz;
    normal *= min(view.stretch.x, min(view.stretch.y, view.stretch.z)) / view.stretch.xyz;
    gl_Position = to_tile(to_clip(offset));
#ifdef POINT_SIZE
    gl_PointSize = POINT_SIZE * view.picture.z;
#endif
}
