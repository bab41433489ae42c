#version 450
// A rectangle around the volume for each slab, from the back, at the depth of the slab's middle.

#include "fields/volume/layout.glsl"

// The pixel, then the slab.
layout(location = 0) out vec3 place;

void main() {
    vec2 pixel = mix(RECTANGLE.xy, RECTANGLE.zw, vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1));
    place = vec3(pixel, gl_InstanceIndex);
    vec4 clip = to_clip(view.forward.xyz * (FAR_SIDE - (place.z + 0.5) * SLAB));
    gl_Position = to_tile(vec4(2.0 * pixel / view.picture.xy - 1.0, clamp(clip.z / clip.w, 0.0, 1.0), 1.0));
}
