// The native side of Port, and the functions that Java calls with a caller's buffers.
#pragma once
#include "supplied.h"
#include "moves.h"

// As NativePort writes it. The base is that of the call under way, since the collector may move an array between calls.
typedef struct {
  char *base;
  int64_t carrier, origin, entryStep, elementStep;
} Port;

#define Port_isOpen(port) (((Port *) (port))->carrier >= 0)
INLINE ptrdiff_t start_of(const Port *port, int32_t entry, int32_t element) {
  return (entry - port->origin) * port->entryStep + element * port->elementStep;
}

INLINE double Port_get(Port *port, int32_t entry, int32_t element) {
  return read_one(port->carrier, port->base + start_of(port, entry, element) * size_of(port->carrier));
}

INLINE void Port_gather(Port *port, int32_t entry, int32_t step, int32_t used, int32_t element, int32_t count, Object matrix, int32_t at) {
  gather(port->carrier, port->base, start_of(port, entry, element), step * port->entryStep, port->elementStep, used, numbers_of(matrix) + at, count);
}

INLINE void Port_toLane(Port *port, int32_t entry, int32_t lane, Matrix *matrix) {
  for (int32_t row = 0; row < matrix->rows; row++) {
    for (int32_t column = 0; column < matrix->columns; column++) {
      Matrix_put_int_int_double(matrix, lane, row * matrix->stride + column, Port_get(port, entry, row * matrix->columns + column));
    }
  }
}

INLINE void Port_scatter(Port *port, int32_t entry, int32_t step, int32_t used, Object matrix) {
  scatter(port->carrier, port->base, start_of(port, entry, 0), step * port->entryStep, port->elementStep, used, numbers_of(matrix), elements_of(matrix));
}

static int32_t SlabWork_run_virtual(Object work, int32_t from, int32_t to, bool first);

EXPORTED int64_t pnmimo_slab(Object work, Port **ports, int64_t from, int64_t to, int64_t first, char *b0, char *b1, char *b2, char *b3,
                             char *b4, char *b5, char *b6, char *b7, char *b8, char *b9, char *b10, char *b11) {
  char *bases[] = {b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11};
  for (int i = 0; i < length_of(ports); i++) ports[i]->base = bases[i];
  return SlabWork_run_virtual(work, (int32_t) from, (int32_t) to, first != 0);
}

EXPORTED void pnmimo_move(int64_t outwards, int64_t carrier, char *base, int64_t start, int64_t laneStep, int64_t step, int64_t used,
                          Real *numbers, int64_t count) {
  if (outwards) scatter(carrier, base, start, laneStep, step, (int) used, numbers, (int) count);
  else gather(carrier, base, start, laneStep, step, (int) used, numbers, (int) count);
}

// So many bytes of each of some planes.
EXPORTED void pnmimo_copy(int64_t toOffset, int64_t toStep, int64_t fromOffset, int64_t fromStep, int64_t bytes, int64_t planes, char *to,
                          const char *from) {
  for (int64_t plane = 0; plane < planes; plane++) {
    __builtin_memcpy(to + toOffset + plane * toStep, from + fromOffset + plane * fromStep, bytes);
  }
}
