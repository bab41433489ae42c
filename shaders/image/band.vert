#version 450
// The rectangle of one band of rows. `plot.origin` is the picture's top left corner.

#include "common/view.glsl"
#include "common/plot.glsl"

#define SHOWN values[0]  // the band's first and last corner, in pixels

layout(location = 0) out vec2 place;

void main() {
    place = mix(SHOWN.xy, SHOWN.zw, bvec2(gl_VertexIndex & 1, gl_VertexIndex >> 1));
    gl_Position = to_tile(to_clip(plot.origin.xyz + vec3(place.x, -place.y, 0.0)));
}
