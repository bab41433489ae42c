#version 450
// Stores the pieces of each patch, and the draw command of each batch.

#define WRITES
#include "parametric/levels/layout.glsl"
