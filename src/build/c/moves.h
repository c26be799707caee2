// Moves numbers between a buffer of any type and the lanes. Steps count numbers.
#pragma once
#include "lanes.h"

// In the order of Carrier's constants.
typedef enum { DOUBLES, FLOATS, INTS, SHORTS, BYTES } Carrier;

// Sixteen bytes of a register, within which all instruction sets shuffle quickly.
#define CHUNK ((int) (16 / sizeof(Number)))
#define CHUNKS (WIDTH / 16)
typedef Number Chunk __attribute__((vector_size(16)));
#define UNROLLED _Pragma("GCC unroll 16") for

// So many numbers of a type, anywhere in memory.
#define LOOSE(type, count) type __attribute__((vector_size((count) * sizeof(type)), aligned(1), may_alias))
#define READ(type, count, at, Result) ({ typedef LOOSE(type, count) Loose; __builtin_convertvector(*(const Loose *) (at), Result); })
#define WRITE(type, count, at, value) ({ typedef LOOSE(type, count) Loose; *(Loose *) (at) = __builtin_convertvector(value, Loose); })
#define READ_ANY(carrier, count, at, Result)                                                                     \
  (carrier == DOUBLES  ? READ(double, count, at, Result)                                                         \
   : carrier == FLOATS ? READ(float, count, at, Result)                                                          \
   : carrier == SHORTS ? ({ typedef LOOSE(int32_t, count) Wide; __builtin_convertvector(READ(int16_t, count, at, Wide), Result); }) \
                       : ({ typedef LOOSE(int32_t, count) Wide; __builtin_convertvector(READ(int8_t, count, at, Wide), Result); }))
#define WRITE_ANY(carrier, count, at, value)                    \
  do {                                                          \
    typedef LOOSE(int32_t, count) Wide;                         \
    if (carrier == DOUBLES) WRITE(double, count, at, value);    \
    else if (carrier == FLOATS) WRITE(float, count, at, value); \
    else if (carrier == INTS) WRITE(int32_t, count, at, value); \
    else WRITE(int8_t, count, at, __builtin_convertvector((value) + ROUNDER - ROUNDER, Wide)); \
  } while (0)

INLINE ptrdiff_t size_of(Carrier carrier) { return carrier == DOUBLES ? 8 : carrier == BYTES ? 1 : carrier == SHORTS ? 2 : 4; }

INLINE double read_one(Carrier carrier, const char *at) {
  typedef double One __attribute__((vector_size(8)));
  return READ_ANY(carrier, 1, at, One)[0];
}

INLINE void write_one(Carrier carrier, char *at, Number value) {
  typedef Number One __attribute__((vector_size(sizeof(Number))));
  WRITE_ANY(carrier, 1, at, (One){value});
}

#if defined(X86) && WIDTH == 32
INLINE Real joined(const Chunk *chunks) { return (Real) _mm256_set_m128((__m128) chunks[1], (__m128) chunks[0]); }
#elif defined(X86)
INLINE Real joined(const Chunk *chunks) {
  __m512 half = _mm512_insertf32x4(_mm512_castps128_ps512((__m128) chunks[0]), (__m128) chunks[1], 1);
  return (Real) _mm512_insertf32x4(_mm512_insertf32x4(half, (__m128) chunks[2], 2), (__m128) chunks[3], 3);
}
#else
INLINE Real joined(const Chunk *chunks) {
  Real all = {0};
  UNROLLED (int lane = 0; lane < LANES; lane++) all[lane] = chunks[lane / CHUNK][lane % CHUNK];
  return all;
}
#endif

INLINE Chunk chunk_of(Real all, int chunk) { return (union { Real all; Chunk chunks[CHUNKS]; }){all}.chunks[chunk]; }

// The same pattern in each chunk of two registers.
#if WIDTH == 16
#define IN_EACH(PATTERN) PATTERN(0)
#elif WIDTH == 32
#define IN_EACH(PATTERN) PATTERN(0), PATTERN(CHUNK)
#else
#define IN_EACH(PATTERN) PATTERN(0), PATTERN(CHUNK), PATTERN(2 * CHUNK), PATTERN(3 * CHUNK)
#endif
#ifdef __clang__
#define SHUFFLED(a, b, PATTERN) __builtin_shufflevector(a, b, IN_EACH(PATTERN))
#else
#define SHUFFLED(a, b, PATTERN) __builtin_shuffle(a, b, (Bits){IN_EACH(PATTERN)})
#endif

// Transposes the square that each chunk forms across the rows.
INLINE void transpose(Real *rows) {
#if SINGLE
#define LOW_ONES(at) at, at + LANES, at + 1, at + 1 + LANES
#define HIGH_ONES(at) LOW_ONES(at + 2)
#define LOW_PAIRS(at) at, at + 1, at + LANES, at + 1 + LANES
#define HIGH_PAIRS(at) LOW_PAIRS(at + 2)
  Real a = SHUFFLED(rows[0], rows[1], LOW_ONES), b = SHUFFLED(rows[0], rows[1], HIGH_ONES);
  Real c = SHUFFLED(rows[2], rows[3], LOW_ONES), d = SHUFFLED(rows[2], rows[3], HIGH_ONES);
  rows[0] = SHUFFLED(a, c, LOW_PAIRS), rows[1] = SHUFFLED(a, c, HIGH_PAIRS);
  rows[2] = SHUFFLED(b, d, LOW_PAIRS), rows[3] = SHUFFLED(b, d, HIGH_PAIRS);
#else
#define LOW_ONES(at) at, at + LANES
#define HIGH_ONES(at) LOW_ONES(at + 1)
  Real low = SHUFFLED(rows[0], rows[1], LOW_ONES);
  rows[1] = SHUFFLED(rows[0], rows[1], HIGH_ONES);
  rows[0] = low;
#endif
}

INLINE void write_chunk(Carrier carrier, char *at, Chunk chunk) {
#if defined(X86) && SINGLE
  if (carrier == BYTES) {
    int32_t four = _mm_cvtsi128_si32(_mm_shuffle_epi8(_mm_cvtps_epi32(chunk), _mm_set1_epi32(0x0c080400)));
    __builtin_memcpy(at, &four, 4);
    return;
  }
#endif
  WRITE_ANY(carrier, CHUNK, at, chunk);
}

INLINE void write_lanes(Carrier carrier, char *at, Real all) {
#if defined(X86) && SINGLE
  if (carrier == BYTES) {
#if WIDTH == 32
    __m256i fours = _mm256_shuffle_epi8(_mm256_cvtps_epi32(all), _mm256_set1_epi32(0x0c080400));
    _mm_storel_epi64((__m128i *) at, _mm_unpacklo_epi32(_mm256_castsi256_si128(fours), _mm256_extracti128_si256(fours, 1)));
#else
    _mm_storeu_si128((__m128i *) at, _mm512_cvtepi32_epi8(_mm512_cvtps_epi32(all)));
#endif
    return;
  }
#endif
  WRITE_ANY(carrier, LANES, at, all);
}

// Each lane in use gets consecutive numbers. A last square that would overhang moves back, and repeats some.
INLINE void gather_rows(Carrier carrier, const char *from, ptrdiff_t laneBytes, int used, Real *to, int count) {
  Bits lanes = {0};
  UNROLLED (int lane = 0; lane < LANES; lane++) lanes[lane] = lane;
  // The lanes read side by side, which hides from the processor that the next tile follows this one.
  const char *ahead = from + LANES * laneBytes;
  for (int next = 0; next < count; next += CHUNK) {
    int element = LEAST(next, count - CHUNK);
    ptrdiff_t squareBytes = CHUNK * LANES * size_of(carrier);
    if (laneBytes == count * size_of(carrier)) {
      UNROLLED (int line = 0; line < squareBytes; line += 64) __builtin_prefetch(ahead + line);
      ahead += squareBytes;
    }
    Real rows[CHUNK];
    UNROLLED (int row = 0; row < CHUNK; row++) {
      Chunk chunks[CHUNKS];
      UNROLLED (int chunk = 0; chunk < CHUNKS; chunk++) {
        const char *at = from + LEAST(chunk * CHUNK + row, used - 1) * laneBytes + element * size_of(carrier);
        chunks[chunk] = READ_ANY(carrier, CHUNK, at, Chunk);
      }
      rows[row] = joined(chunks);
    }
    transpose(rows);
    UNROLLED (int row = 0; row < CHUNK; row++) {
      to[element + row] = used == LANES ? rows[row] : lanes_choose((Mask) (lanes < used), rows[row], to[element + row]);
    }
  }
}

#if defined(X86) && SINGLE
#define PACKS_BYTES
// Four registers' numbers as a word of four bytes in each lane. Bytes are transposed in a quarter of the shuffles.
INLINE Real words_of(const Real *from) {
#define BY_LANE(at) 0x0c080400, 0x0d090501, 0x0e0a0602, 0x0f0b0703
  Register low = WIDEST(packs_epi32)(WIDEST(cvtps_epi32)(from[0]), WIDEST(cvtps_epi32)(from[1]));
  Register high = WIDEST(packs_epi32)(WIDEST(cvtps_epi32)(from[2]), WIDEST(cvtps_epi32)(from[3]));
  return (Real) WIDEST(shuffle_epi8)(WIDEST(packs_epi16)(low, high), (Register) (Bits){IN_EACH(BY_LANE)});
}

// Eight bytes for every lane.
INLINE void scatter_bytes(char *to, ptrdiff_t laneBytes, const Real *from) {
  Real first = words_of(from), second = words_of(from + 4);
  Real pairs[] = {X86(unpacklo)(first, second), X86(unpackhi)(first, second)};
  UNROLLED (int lane = 0; lane < LANES; lane++) {
    double eight = ((__m128d) chunk_of(pairs[lane / 2 % 2], lane / CHUNK))[lane % 2];
    __builtin_memcpy(to + lane * laneBytes, &eight, 8);
  }
}
#endif

INLINE void scatter_rows(Carrier carrier, char *to, ptrdiff_t laneBytes, int used, const Real *from, int count) {
#ifdef PACKS_BYTES
  if (carrier == BYTES && used == LANES && count >= 8) {
    for (int next = 0; next < count; next += 8) scatter_bytes(to + LEAST(next, count - 8), laneBytes, from + LEAST(next, count - 8));
    return;
  }
#endif
  for (int next = 0; next < count; next += CHUNK) {
    int element = LEAST(next, count - CHUNK);
    Real rows[CHUNK];
    UNROLLED (int row = 0; row < CHUNK; row++) rows[row] = from[element + row];
    transpose(rows);
    UNROLLED (int lane = 0; lane < LANES; lane++) {
      if (lane < used) write_chunk(carrier, to + lane * laneBytes + element * size_of(carrier), chunk_of(rows[lane % CHUNK], lane / CHUNK));
    }
  }
}

// A planar buffer has more planes than the processor follows by itself.
#define AHEAD_BYTES 128

INLINE void gather_as(Carrier carrier, const char *from, ptrdiff_t laneStep, ptrdiff_t step, int used, Real *to, int count) {
  ptrdiff_t laneBytes = laneStep * size_of(carrier), bytes = step * size_of(carrier);
  if (used == LANES && laneStep == 1) {
    _Pragma("GCC unroll 4") for (int element = 0; element < count; element++, from += bytes) {
      __builtin_prefetch(from + AHEAD_BYTES);
      to[element] = READ_ANY(carrier, LANES, from, Real);
    }
  } else if (step == 1 && count >= CHUNK && used == LANES) {
    gather_rows(carrier, from, laneBytes, LANES, to, count);
  } else if (step == 1 && count >= CHUNK && used > 1) {
    gather_rows(carrier, from, laneBytes, used, to, count);
  } else {
    for (int element = 0; element < count; element++) {
      for (int lane = 0; lane < used; lane++) {
        ((Number *) (to + element))[lane] = (Number) read_one(carrier, from + lane * laneBytes + element * bytes);
      }
    }
  }
}

INLINE void scatter_as(Carrier carrier, char *to, ptrdiff_t laneStep, ptrdiff_t step, int used, const Real *from, int count) {
  ptrdiff_t laneBytes = laneStep * size_of(carrier), bytes = step * size_of(carrier);
  if (used == LANES && laneStep == 1) {
    _Pragma("GCC unroll 4") for (int element = 0; element < count; element++, to += bytes) write_lanes(carrier, to, from[element]);
  } else if (step == 1 && count >= CHUNK) {
    scatter_rows(carrier, to, laneBytes, used, from, count);
  } else {
    for (int element = 0; element < count; element++) {
      for (int lane = 0; lane < used; lane++) write_one(carrier, to + lane * laneBytes + element * bytes, from[element][lane]);
    }
  }
}

// The lanes from `used` on keep what they hold.
static void gather(Carrier carrier, const char *base, ptrdiff_t start, ptrdiff_t laneStep, ptrdiff_t step, int used, Real *to, int count) {
  if (carrier == FLOATS) gather_as(FLOATS, base + 4 * start, laneStep, step, used, to, count);
  else if (carrier == DOUBLES) gather_as(DOUBLES, base + 8 * start, laneStep, step, used, to, count);
  else if (carrier == SHORTS) gather_as(SHORTS, base + 2 * start, laneStep, step, used, to, count);
  else gather_as(BYTES, base + start, laneStep, step, used, to, count);
}

// The numbers must fit. They are rounded for bytes, and must be whole for ints.
static void scatter(Carrier carrier, char *base, ptrdiff_t start, ptrdiff_t laneStep, ptrdiff_t step, int used, const Real *from, int count) {
  if (carrier == BYTES) scatter_as(BYTES, base + start, laneStep, step, used, from, count);
  else if (carrier == FLOATS) scatter_as(FLOATS, base + 4 * start, laneStep, step, used, from, count);
  else if (carrier == DOUBLES) scatter_as(DOUBLES, base + 8 * start, laneStep, step, used, from, count);
  else scatter_as(INTS, base + 4 * start, laneStep, step, used, from, count);
}
