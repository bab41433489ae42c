#version 450
// Numbers the primitives. Lavapipe corrupts large batches, so they come in small instances.

layout(location = 0) out uvec2 primitive;

void main() {
    primitive = uvec2(gl_InstanceIndex, gl_VertexIndex);
}
