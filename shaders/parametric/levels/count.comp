#version 450
// Counts the pieces of each patch, and of every node above it.

#include "parametric/levels/layout.glsl"
