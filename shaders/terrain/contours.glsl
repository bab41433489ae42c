// Lines of equal height, every fifth of them darker. Needs chart.glsl and shading.glsl.

vec3 contoured(vec3 color, vec2 at, mat2 pixels_per_parameter) {
    // The lines follow the bilinear surface, so their width needs its own gradient.
    vec4 corners = corners_of(ivec2(at));
    vec2 share = fract(at);
    vec2 gradient = mix(corners.yz - corners.x, corners.w - corners.zy, share.yx);
    float level = terrain_height(at) * PER_CONTOUR;
    float slope = length(gradient * inverse(pixels_per_parameter)) * PER_CONTOUR;
    return ruled(mix(color, ruled(color, level, slope), 0.6), level / 5.0, slope / 5.0);
}
