#define LANES 2
#define KERNEL static inline
#include "linalg/kernels_body.h"

const Kernels *kernels_portable(void) {
    return &KERNELS;
}
