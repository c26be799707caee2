// The operations in lanes that C has no operator for, on each instruction set. Each gives the bits that Java gives.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define INLINE static inline __attribute__((always_inline, unused))
#define APART __attribute__((noinline))
#define EXPORTED __attribute__((visibility("default")))

#if SINGLE
typedef float Number;
typedef int32_t Integer;
typedef uint32_t Natural;
#define BY_PRECISION(single, double) single
#else
typedef double Number;
typedef int64_t Integer;
typedef uint64_t Natural;
#define BY_PRECISION(single, double) double
#endif

#if defined(PORTABLE) || defined(__AVX512F__)
#define WIDTH 64
#elif defined(__AVX2__)
#define WIDTH 32
#else
#define WIDTH 16
#endif
// The copies for usual sizes are the same text at every width, and most of the time that compiling takes.
#ifndef PORTABLE
#define UNROLLS 1
#endif
#define LANES ((int32_t) (WIDTH / sizeof(Number)))

typedef Number Real __attribute__((vector_size(WIDTH)));
typedef Integer Bits __attribute__((vector_size(WIDTH)));
typedef Natural Unsigned __attribute__((vector_size(WIDTH)));
// All ones where a condition holds.
typedef Bits Mask;

#define ROUNDER BY_PRECISION(0x1.8p23f, 0x1.8p52)

// Subtracting zero keeps the sign of a zero.
#define all_Real(value) ((Number) (value) - (Real){0})
#define all_Bits(value) ((Integer) (value) + (Bits){0})
#define all_Mask(holds) all_Bits(-(Integer) (holds))

INLINE Real lanes_abs(Real a) { return (Real) ((Unsigned) a & ((Natural) -1 >> 1)); }

#if defined(PORTABLE)
#define EACH_LANE(name, parameters, value)                 \
  static APART __attribute__((unused)) Real name parameters { \
    Real out = {0};                                        \
    for (int i = 0; i < LANES; i++) out[i] = value;        \
    return out;                                            \
  }
EACH_LANE(lanes_fma, (Real a, Real b, Real c), BY_PRECISION(__builtin_fmaf, __builtin_fma)(a[i], b[i], c[i]))
EACH_LANE(lanes_sqrt, (Real a), BY_PRECISION(__builtin_sqrtf, __builtin_sqrt)(a[i]))
EACH_LANE(lanes_round, (Real a), BY_PRECISION(__builtin_copysignf, __builtin_copysign)(a[i] + ROUNDER - ROUNDER, a[i]))
EACH_LANE(lanes_min, (Real a, Real b), a[i] < b[i] ? a[i] : b[i])
EACH_LANE(lanes_max, (Real a, Real b), a[i] > b[i] ? a[i] : b[i])
#define lanes_fnma(a, b, c) lanes_fma(-(a), b, c)
static APART __attribute__((unused)) bool lanes_any(Mask holds) {
  Integer any = 0;
  for (int i = 0; i < LANES; i++) any |= holds[i];
  return any != 0;
}

#elif defined(__AVX2__)
#include <immintrin.h>
#define X86(name) BY_PRECISION(WIDEST(name##_ps), WIDEST(name##_pd))
#if WIDTH == 64 || SINGLE
#define X86_INTEGERS(name, a, b) (Bits) BY_PRECISION(WIDEST(name##_epi32), WIDEST(name##_epi64))((Register) a, (Register) b)
#endif
#if WIDTH == 64
#define WIDEST(name) _mm512_##name
typedef __m512i Register;
#define lanes_round(a) X86(roundscale)(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)
INLINE bool lanes_any(Mask holds) { return _mm512_movepi32_mask((Register) holds) != 0; }
#else
#define WIDEST(name) _mm256_##name
typedef __m256i Register;
#define lanes_round(a) X86(round)(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)
INLINE bool lanes_any(Mask holds) { return X86(movemask)((Real) holds) != 0; }
#define lanes_choose(holds, then, otherwise) ((Real) X86(blendv)(otherwise, then, (Real) (holds)))
#endif
#define lanes_fma X86(fmadd)
#define lanes_fnma X86(fnmadd)
#define lanes_sqrt X86(sqrt)
#define lanes_min X86(min)
#define lanes_max X86(max)

#else
#include <arm_neon.h>
#define NEON(name) BY_PRECISION(name##_f32, name##_f64)
typedef BY_PRECISION(float32x4_t, float64x2_t) Neon;
INLINE Real lanes_fma(Real a, Real b, Real c) { return (Real) NEON(vfmaq)((Neon) c, (Neon) a, (Neon) b); }
INLINE Real lanes_fnma(Real a, Real b, Real c) { return (Real) NEON(vfmsq)((Neon) c, (Neon) a, (Neon) b); }
INLINE Real lanes_sqrt(Real a) { return (Real) NEON(vsqrtq)((Neon) a); }
INLINE Real lanes_round(Real a) { return (Real) NEON(vrndnq)((Neon) a); }
INLINE bool lanes_any(Mask holds) { return vmaxvq_u32((uint32x4_t) holds) != 0; }
// NEON's own minimum treats NaN and zeros in another way.
#define lanes_min(a, b) lanes_choose((Mask) (a < b), a, b)
#define lanes_max(a, b) lanes_choose((Mask) (a > b), a, b)
#endif

#ifndef lanes_choose
INLINE Real lanes_choose(Mask holds, Real then, Real otherwise) {
  return (Real) ((holds & (Bits) then) | (~holds & (Bits) otherwise));
}
#endif

#ifdef X86_INTEGERS
INLINE Bits bits_min(Bits a, Bits b) { return X86_INTEGERS(min, a, b); }
INLINE Bits bits_max(Bits a, Bits b) { return X86_INTEGERS(max, a, b); }
#else
INLINE Bits bits_min(Bits a, Bits b) { return (Bits) lanes_choose((Mask) (a < b), (Real) a, (Real) b); }
INLINE Bits bits_max(Bits a, Bits b) { return (Bits) lanes_choose((Mask) (a > b), (Real) a, (Real) b); }
#endif
