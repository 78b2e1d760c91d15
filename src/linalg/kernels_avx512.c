#include "linalg/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define WIDEN(address) _mm512_cvtps_pd(_mm256_loadu_ps((const float *)(address)))
#define LANES 8
#define KERNEL __attribute__((target("avx512f"))) static inline
#include "linalg/kernels_complex.h"

const Kernels *kernels_avx512(void) {
    return __builtin_cpu_supports("avx512f") ? &KERNELS : NULL;
}
#else
const Kernels *kernels_avx512(void) {
    return NULL;
}
#endif
