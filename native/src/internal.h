/* What the parts of the library share. */
#ifndef PNMIMO_INTERNAL_H
#define PNMIMO_INTERNAL_H

#include <limits.h>
#include <stdbool.h>

#include "pnmimo.h"

_Static_assert(sizeof(void *) == 8, "Java reads every field of our structs as eight bytes");

/* Keep these in step with org.pnmimo.capi.Exports. */
enum { MESSAGE_BYTES = 1024 };
typedef enum operation { CREATE, WARM_UP, DETECT, DESTROY, OPERATION_COUNT } operation;
typedef struct java_detector {
    int64_t slot;
    int64_t bits_per_symbol;
    const double *points;
} java_detector;

/* Writes a message of at most MESSAGE_BYTES, and returns the result. */
pnmimo_result fail(char *message, pnmimo_result result, const char *format, ...) __attribute__((format(printf, 3, 4)));

pnmimo_result locate_libjvm(char path[PATH_MAX], char *message);
pnmimo_result locate_jar(char path[PATH_MAX], char *message);

/* Starts the JVM unless it runs, and calls Java. */
pnmimo_result call_java(operation operation, java_detector *detector, const void *argument, char *message);

/* Whether Java fits into what is left of the calling thread's stack. */
bool stack_has_room(void);

/* Runs a task on a new thread with a stack that Java fits into, and waits for it. */
pnmimo_result run_on_large_stack(void *(*task)(void *), void *argument, char *message);

#endif
