// Which batch a pass works on.

layout(std430, set = 0, binding = 15) readonly buffer Which {
    uint batch;
};
