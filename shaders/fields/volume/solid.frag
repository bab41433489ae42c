#version 450
// Isosurfaces and slices, with the depth that a triangle there would have.

#include "fields/volume/march.glsl"
#include "common/shading.glsl"

layout(location = 0) in vec3 place;
layout(location = 0) out vec4 fragment;

void main() {
    Ray ray = ray_through(place.xy);
    Hit hit = first_solid(ray);
    if (hit.s == NEVER) discard;
    vec3 offset = ray.offset + ray.direction * hit.s;
    vec4 clip = to_clip(offset);
    gl_FragDepth = clamp(clip.z / clip.w, 0.0, 1.0);

    // A slice is not lit, so that its colours are those of the bar.
    vec3 color = mapped_color(hit.share);
#ifdef ISOSURFACES
    if (hit.normal == vec3(0.0)) {
        vec3 sight = toward_eye(offset), normal = unit(in_space(gradient_at(ray.origin + ray.heading * hit.s)));
        if (any(isnan(normal))) normal = sight;
        normal = faceforward(normal, -sight, normal);
        color = phong(mix(color, plot.color.rgb, plot.color.a), offset, normal, sight, vec4(1.0), 1.0);
    }
#endif
    fragment = vec4(color, 1.0);
}
