// What generated code calls and the generator does not translate: the methods marked @Supplied, and some of the JDK's.
// A method's name is its class's and its own, and then its parameters' types if it is overloaded.
#pragma once
#include "lanes.h"

// The image of a Java object. An array's is its first element, with the length in the word before.
typedef void *Object;
#define length_of(array) ((int32_t) ((const int64_t *) (array))[-1])

#define LEAST(a, b) ((a) < (b) ? (a) : (b))
#define GREATEST(a, b) ((a) > (b) ? (a) : (b))

// The head of a matrix, as NativeMemory writes it. The numbers follow on the next cache line.
typedef struct {
  int32_t rows, columns, stride;
} Matrix;
#define numbers_of(matrix) ((Real *) ((char *) (matrix) + 64))
INLINE int32_t elements_of(const Matrix *matrix) { return matrix->rows * matrix->stride; }

#define Matrix_at_int_int(matrix, lane, index) ((double) ((Number *) numbers_of(matrix))[(index) * LANES + (lane)])
#define Matrix_put_int_int_double(matrix, lane, index, value) \
  (((Number *) numbers_of(matrix))[(index) * LANES + (lane)] = (Number) (value))
INLINE void Matrix_putAll(Matrix *matrix, int32_t row, int32_t column, double value) {
  numbers_of(matrix)[row * matrix->stride + column] = all_Real(value);
}
INLINE void Matrix_fill(Matrix *matrix, double value) {
  for (int32_t i = 0, end = elements_of(matrix); i < end; i++) numbers_of(matrix)[i] = all_Real(value);
}
INLINE void Matrix_copyFrom(Matrix *matrix, Matrix *other) {
  for (int32_t i = 0, end = LEAST(elements_of(matrix), elements_of(other)); i < end; i++) {
    numbers_of(matrix)[i] = numbers_of(other)[i];
  }
}
INLINE bool Matrix_isSameAs(Matrix *matrix, Matrix *other) {
  Bits differences = {0};
  for (int32_t i = 0; i < elements_of(matrix); i++) differences |= (Bits) numbers_of(matrix)[i] ^ (Bits) numbers_of(other)[i];
  return !lanes_any((Mask) (differences != 0));
}
INLINE void Matrix_copyLane(Matrix *matrix, int32_t lane, Matrix *other, int32_t otherLane) {
  Number *to = (Number *) numbers_of(matrix) + lane, *from = (Number *) numbers_of(other) + otherLane;
  for (ptrdiff_t i = 0, end = elements_of(matrix) * LANES; i < end; i += LANES) to[i] = from[i];
}

#define Kernels_lanes(kernels) LANES
#define Kernels_isSingle(kernels) SINGLE
#define Settings_get(settings, index) (((double *) (settings))[index])
#define Settings_set(settings, index, value) (((double *) (settings))[index] = (value))

INLINE int64_t Double_doubleToRawLongBits(double value) {
  return (union { double value; int64_t bits; }){value}.bits;
}
INLINE double Double_longBitsToDouble(int64_t bits) {
  return (union { int64_t bits; double value; }){bits}.value;
}
#define Double_isNaN_double __builtin_isnan
#define Long_numberOfTrailingZeros(value) ((value) == 0 ? 64 : __builtin_ctzll(value))
#define Integer_numberOfTrailingZeros(value) ((value) == 0 ? 32 : __builtin_ctz(value))
#define Math_abs_double __builtin_fabs
#define Math_abs_int __builtin_abs
#define Math_sqrt __builtin_sqrt
#define Math_rint __builtin_rint
#define Math_copySign_double_double __builtin_copysign
#define Math_getExponent_double(value) ((int32_t) (Double_doubleToRawLongBits(value) >> 52 & 0x7ff) - 1023)
INLINE double Math_min_double_double(double a, double b) {
  return a != a || a < b || (a == b && __builtin_signbit(a)) ? a : b;
}
INLINE double Math_max_double_double(double a, double b) { return -Math_min_double_double(-a, -b); }
INLINE double Math_clamp_double_double_double(double value, double least, double most) {
  return Math_min_double_double(most, Math_max_double_double(value, least));
}
#define Arrays_fill_doubles_double(array, value) \
  for (int32_t i = 0; i < length_of(array); i++) array[i] = value
#define Arrays_fill_longs_long Arrays_fill_doubles_double
#define System_arraycopy(source, from, target, to, count) \
  __builtin_memmove(target + to, source + from, (size_t) (count) * sizeof *source)
