// An image on a chart. Its texels are linear light, multiplied by their alpha.

layout(set = 0, binding = 6) uniform sampler2D picture;

// Along the longer side of a pixel's footprint, so that a slanted surface stays sharp.
const float MOST_TAPS = 8.0;

vec3 srgb_to_light(vec3 c) {
    return mix(pow((c + 0.055) / 1.055, vec3(2.4)), c / 12.92, lessThan(c, vec3(0.04045)));
}

vec3 light_to_srgb(vec3 c) {
    return mix(1.055 * pow(c, vec3(1.0 / 2.4)) - 0.055, 12.92 * c, lessThan(c, vec3(0.0031308)));
}

// The image over `color`. The footprint comes from exact derivatives, so triangles do not show.
vec3 textured(vec3 color, vec2 parameters, mat2 pixels_per_parameter) {
#ifdef TEXTURE_MAP
    float map[6];
    plot_texture_map(parameters, map);
    vec2 at = vec2(map[0], map[1]);
    mat2 slopes = mat2(map[2], map[3], map[4], map[5]);
#else
    vec4 shares = share_map();
    vec2 at = parameters * shares.xy + shares.zw;
    mat2 slopes = mat2(shares.x, 0.0, 0.0, shares.y);
#endif
    if (any(isnan(at)) || any(isinf(at))) return color;
    // An image's rows run downward.
    vec2 scale = TEXTURE_REPEAT * vec2(1.0, -1.0), size = vec2(textureSize(picture, 0));
    at = at * scale + vec2(0.0, 1.0);
    mat2 texels = mat2(size.x * scale.x, 0.0, 0.0, size.y * scale.y) * slopes * inverse(pixels_per_parameter);

    // The axes of the ellipse that a pixel covers.
    mat2 form = texels * transpose(texels);
    float mean = 0.5 * (form[0][0] + form[1][1]), lean = 0.5 * (form[0][0] - form[1][1]);
    float spread = length(vec2(lean, form[0][1])), longer = sqrt(mean + spread);
    vec2 axis = lean > 0.0 ? vec2(lean + spread, form[0][1]) : vec2(form[0][1], spread - lean);
    axis = spread > 1e-6 * mean ? normalize(axis) : vec2(1.0, 0.0);
    float shorter = abs(determinant(texels)) / longer;
    // At a pole or on a silhouette the footprint has no bounds.
    if (!(longer < 1e9)) longer = shorter = 1e9, axis = vec2(0.0);

    float width = max(max(longer > 0.0 ? shorter : 0.0, longer / MOST_TAPS), 1.0);
    float taps = clamp(ceil(longer / width - 0.05), 1.0, MOST_TAPS);
    vec4 sum = vec4(0.0);
    for (float k = 0.5; k < taps; k++) {
        sum += textureLod(picture, at + axis / size * (longer * (k / taps - 0.5)), log2(width));
    }
    sum /= taps;
    return light_to_srgb(sum.rgb + (1.0 - sum.a) * srgb_to_light(color));
}
