/* Starts the JVM, once. JNI serves only to ask Java for its upcall, which carries every later call. */
#ifndef PNMIMO_JVM_H
#define PNMIMO_JVM_H

#include "pnmimo.h"

_Static_assert(sizeof(void *) == 8, "Java reads every field of our structs as eight bytes");

/* Java's Header class is printed from these too. */
typedef enum operation {
    CREATE = 0,
    WARM_UP = 1,
    DETECT = 2,
    SCORE = 3,
    TRACK = 4,
    LEARN = 5,
    FIT = 6,
    DESTROY = 7,
    RECEIVE = 8,
    SPECTRUM = 9
} operation;

typedef struct java_detector {
    int64_t slot;
    int64_t streams;
    int64_t bits_per_symbol;
    const double *points;
    const void *points_by_stream; /* an array of pointers to double */
    int64_t delay_vectors;
} java_detector;

/* Starts the JVM unless it runs. Fails where it cannot run, as in a forked child. */
pnmimo_result require_jvm(char *message);

/* Calls Java, after require_jvm. */
pnmimo_result call_java(operation operation, java_detector *detector, const void *argument, char *message);

#endif
