#version 450
// One triangle over the whole target, for each sample.

layout(location = 0) flat out uint which_sample;

void main() {
    gl_Position = vec4(4.0 * vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) - 1.0, 0.5, 1.0);
    which_sample = uint(gl_InstanceIndex);
}
