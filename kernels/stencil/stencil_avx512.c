#include "kernels/stencil/stencil_vector.inc"

const sg_stencil_kernels sg_stencil_avx512 = {exponentiate, average, logarithm, divide, tilt};
