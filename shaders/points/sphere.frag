#version 450
// A sphere that is lit from the eye, so that its middle has exactly the colour of the colour bar.

layout(location = 0) in vec2 on_disc;
layout(location = 1) flat in vec4 look;
layout(location = 2) flat in vec2 depth;

layout(location = 0) out vec4 fragment;

void main() {
    float inside = 1.0 - dot(on_disc, on_disc);
    if (inside < 0.0) discard;
    float bulge = sqrt(inside);
    gl_FragDepth = min(depth.x + depth.y * bulge, 1.0);
    fragment = vec4(look.rgb * mix(1.0, bulge, look.a), 1.0);
}
