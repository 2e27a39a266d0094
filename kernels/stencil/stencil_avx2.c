#include "kernels/stencil/stencil_vector.inc"

const sg_stencil_kernels sg_stencil_avx2 = {exponentiate, average, logarithm, divide, tilt};
