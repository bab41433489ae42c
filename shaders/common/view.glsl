// The camera and the lights. Positions are offsets from the camera's target, so that a close-up
// far from the origin keeps its precision.

layout(std140, set = 0, binding = 0) uniform View {
    mat4 clip_from_offset;
    vec4 tile;         // scale and shift from the picture's clip space to this tile's
    vec4 target_high;  // the target is the sum of these two
    vec4 target_low;
    vec4 eye;          // an offset with w = 1, or in an orthographic view a direction with w = 0
    vec4 right;        // a pixel on the plane through the target, then its length
    vec4 down;         // the same, then how fast rays spread: 1 / the target's distance, or 0
    vec4 forward;      // a unit vector, then the near plane's offset along it
    vec4 up_axis;
    vec4 picture;      // width, height, overlay scale
    vec4 stretch;      // the factors from true units to offsets
    vec4 material;     // ambient, diffuse, specular, shininess
    vec4 light_directions[4];  // with w = 0, or the offset of a point light with w = 1
    vec4 light_colors[4];
} view;

vec4 to_tile(vec4 clip) {
    precise vec2 moved = clip.xy * view.tile.xy + view.tile.zw * clip.w;
    return vec4(moved, clip.zw);
}

// Spelt out, because every stage has to round alike along a shared edge.
vec4 to_clip(vec3 offset) {
    mat4 m = view.clip_from_offset;
    precise vec4 clip = (m[0] * offset.x + m[1] * offset.y) + (m[2] * offset.z + m[3]);
    return clip;
}

vec3 to_offset(vec3 position) {
    precise vec3 offset = (position - view.target_high.xyz) - view.target_low.xyz;
    return offset;
}

// In true units.
float height_of(vec3 offset) {
    return dot((offset + view.target_low.xyz + view.target_high.xyz) / view.stretch.xyz, view.up_axis.xyz);
}

vec3 toward_light(int light, vec3 offset) {
#ifdef POINT_LIGHTS
    return normalize(view.light_directions[light].xyz - offset * view.light_directions[light].w);
#else
    return view.light_directions[light].xyz;
#endif
}

// The pixels that a small step from a point spans.
vec2 pixel_step(vec4 clip, vec3 step) {
    vec4 moved = view.clip_from_offset * vec4(step, 0.0);
    return (moved.xy - clip.xy / clip.w * moved.w) / clip.w * 0.5 * view.picture.xy;
}
