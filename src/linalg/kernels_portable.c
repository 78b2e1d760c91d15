#define LANES 2
#define KERNEL static inline
#include "linalg/kernels_complex.h"

const Kernels *kernels_portable(void) {
    return &KERNELS;
}

const Kernels *kernels_widest(void) {
    const Kernels *kernels = kernels_avx512();
    if (!kernels)
        kernels = kernels_avx2();
    return kernels ? kernels : kernels_portable();
}
