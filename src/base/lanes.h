/* Arithmetic on several cells, or points, at once. */
#pragma once

#include <stdlib.h> /* for __GLIBC__ */

enum { LANES = 8 };

typedef double Lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(64)));

/* A KERNEL is compiled once for each instruction set, and the loader picks one. What it calls must
 * be IN_KERNEL to share that set. ThreadSanitizer starts too late for the loader's choice. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) &&                  \
    !defined(__clang__)
#define KERNEL static __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define KERNEL static
#endif
#define IN_KERNEL static inline __attribute__((always_inline))
