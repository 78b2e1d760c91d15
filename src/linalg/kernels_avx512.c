#include "linalg/kernels.h"

#ifdef __x86_64__
#define LANES 8
#define KERNEL __attribute__((target("avx512f"))) static inline
#include "linalg/kernels_body.h"

const Kernels *kernels_avx512(void) {
    return __builtin_cpu_supports("avx512f") ? &KERNELS : NULL;
}
#else
const Kernels *kernels_avx512(void) {
    return NULL;
}
#endif
