/* Kernels that are compiled for several vector widths and chosen at run time. */
#ifndef CLEAVE_SUPPORT_SIMD_H
#define CLEAVE_SUPPORT_SIMD_H

/* The body of a kernel: plain loops that the compiler vectorises for whichever variant it is in. */
#define KERNEL static inline __attribute__((always_inline))

/* Defines `void name parameters`, which runs `kernel arguments` with the widest vectors that the
 * processor has. A test and a jump cost nothing beside a kernel, and unlike an ifunc they work
 * under every sanitiser and C library. */
#ifdef __x86_64__
#define VECTORISED(name, kernel, parameters, arguments)                                            \
    __attribute__((                                                                                \
        target("avx512f,avx512bw,avx512dq,avx512vl,avx512vpopcntdq,bmi,bmi2"))) static void        \
        name##_avx512 parameters {                                                                 \
        kernel arguments;                                                                          \
    }                                                                                              \
    __attribute__((target("avx2,bmi,bmi2,popcnt"))) static void name##_avx2 parameters {           \
        kernel arguments;                                                                          \
    }                                                                                              \
    void name parameters {                                                                         \
        if (__builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("avx512bw")) {     \
            name##_avx512 arguments;                                                               \
        } else if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {             \
            name##_avx2 arguments;                                                                 \
        } else {                                                                                   \
            kernel arguments;                                                                      \
        }                                                                                          \
    }
#else
#define VECTORISED(name, kernel, parameters, arguments)                                            \
    void name parameters {                                                                         \
        kernel arguments;                                                                          \
    }
#endif

#endif
