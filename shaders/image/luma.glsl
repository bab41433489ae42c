// Pixels as they are stored.

vec4 levels_of(uint pixel) {
    return vec4((uvec4(pixel) >> uvec4(0, 8, 16, 24)) & 255u);
}

// With the weights of Rec. 709.
float luma(vec3 color) {
    return dot(color, vec3(0.2126, 0.7152, 0.0722));
}
