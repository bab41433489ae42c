// Colour maps, lines on surfaces, and Phong lighting. Needs view.glsl and plot.glsl.

#ifndef MATERIAL
#define MATERIAL view.material
#define LIGHT_COLORS view.light_colors
#endif
#ifdef OWN_MATERIAL
#undef MATERIAL
#define MATERIAL plot.material
#endif

const int COLORMAP_STOPS = 65;

layout(std140, set = 0, binding = 3) uniform Colormap {
    vec4 stops[COLORMAP_STOPS];
};

vec3 mapped_color(float value) {
    float share = (value - plot.scale.x) * plot.scale.y;
    if (isnan(share)) return vec3(0.5);
    float stop = clamp(share, 0.0, 1.0) * float(COLORMAP_STOPS - 1);
    int below = min(int(stop), COLORMAP_STOPS - 2);
    return mix(stops[below].rgb, stops[below + 1].rgb, stop - float(below));
}

// Darkens `color` where `value` is whole. `slope` is its change per pixel.
vec3 ruled(vec3 color, float value, float slope) {
    float width = view.picture.z;
    float cover = clamp(0.5 + 0.6 * width - abs(value - round(value)) / slope, 0.0, 1.0);
    // Lines fade where they crowd, and a level that fills a whole plateau is no curve.
    cover *= 1.0 - smoothstep(0.15, 0.5, slope * width);
    return slope > 1e-7 && !isnan(cover) ? color * (1.0 - 0.7 * cover) : color;
}

vec3 toward_eye(vec3 offset) {
    return normalize(view.eye.xyz - offset * view.eye.w);
}

// The same direction at a length that is safe from overflow and underflow.
vec3 tamed(vec3 v) {
    return v * (1.0 / max(max(abs(v.x), abs(v.y)), abs(v.z)));
}

vec3 unit(vec3 v) {
    return normalize(tamed(v));
}

// `exposure` is how much of each light arrives, and `openness` how much of the ambient light.
vec3 phong(vec3 color, vec3 offset, vec3 normal, vec3 sight, vec4 exposure, float openness) {
    vec3 matt = vec3(MATERIAL.x * openness), gloss = vec3(0.0);
    vec3 mirrored = reflect(-sight, normal);
    for (int i = 0; i < LIGHTS; i++) {
        vec3 direction = toward_light(i, offset), light = LIGHT_COLORS[i].rgb * exposure[i];
        float facing = max(dot(normal, direction), 0.0);
        matt += light * (MATERIAL.y * facing);
#ifndef MATT
        float highlight = pow(max(dot(mirrored, direction), 1e-6), MATERIAL.w);
        gloss += light * (MATERIAL.z * highlight * min(8.0 * facing, 1.0));
#endif
    }
    // Light adds up linearly, and squaring is near enough to sRGB's curve.
    return sqrt(color * color * matt + gloss);
}
