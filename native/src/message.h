/* The cause of a failure, in words. */
#ifndef PNMIMO_MESSAGE_H
#define PNMIMO_MESSAGE_H

#include "pnmimo.h"

/* Java's Header class is printed from this too. */
enum { MESSAGE_BYTES = 1024 };

/* Writes a message of at most MESSAGE_BYTES, and returns the result. */
pnmimo_result fail(char *message, pnmimo_result result, const char *format, ...) __attribute__((format(printf, 3, 4)));

#endif
