#include "linalg/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define WIDEN(address) _mm256_cvtps_pd(_mm_loadu_ps((const float *)(address)))
#define LANES 4
#define KERNEL __attribute__((target("avx2,fma"))) static inline
#include "linalg/kernels_complex.h"

const Kernels *kernels_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? &KERNELS : NULL;
}
#else
const Kernels *kernels_avx2(void) {
    return NULL;
}
#endif
