/* The public functions. They check what only C can check, and leave all else to Java. */
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "jvm.h"
#include "message.h"

/* The sizes in the first release, which stay valid. */
#define FIRST_OPTIONS_BYTES (offsetof(pnmimo_options, llr_sign) + 8)
#define FIRST_BATCH_BYTES (offsetof(pnmimo_batch, llrs) + 8)
enum { MAX_STRUCT_BYTES = 4096 };

struct pnmimo_detector {
    java_detector java;
    atomic_bool busy;
};

static _Thread_local char last_error[MESSAGE_BYTES];

/* Copies a struct from an older or a newer header into ours, which is zeroed. */
static pnmimo_result adopt(void *ours, size_t our_size, size_t first_size, const void *theirs, const char *type) {
    if (theirs == NULL) {
        return fail(last_error, PNMIMO_ERROR_ARGUMENT, "the %s is NULL", type);
    }
    size_t size = *(const size_t *)theirs;
    if (size < first_size || size > MAX_STRUCT_BYTES) {
        return fail(last_error, PNMIMO_ERROR_ARGUMENT, "size must be sizeof(%s), found %zu", type, size);
    }
    for (size_t i = our_size; i < size; i++) {
        if (((const char *)theirs)[i] != 0) {
            return fail(last_error, PNMIMO_ERROR_UNSUPPORTED, "the %s sets a field newer than this library", type);
        }
    }
    memcpy(ours, theirs, size < our_size ? size : our_size);
    return PNMIMO_OK;
}

static pnmimo_result call_alone(operation operation, pnmimo_detector *detector, const void *argument) {
    if (detector == NULL) {
        return fail(last_error, PNMIMO_ERROR_ARGUMENT, "the detector is NULL");
    }
    /* First, since in a forked child the detector may be busy for ever. */
    if (require_jvm(last_error) != PNMIMO_OK) {
        return PNMIMO_ERROR_JVM;
    }
    if (atomic_exchange(&detector->busy, true)) {
        return fail(last_error, PNMIMO_ERROR_BUSY, "another thread is using this detector: create one for each thread");
    }
    pnmimo_result result = call_java(operation, &detector->java, argument, last_error);
    atomic_store(&detector->busy, false);
    return result;
}

pnmimo_result pnmimo_create(const pnmimo_options *options, pnmimo_detector **detector) {
    if (detector == NULL) {
        return fail(last_error, PNMIMO_ERROR_ARGUMENT, "the place for the detector is NULL");
    }
    *detector = NULL;
    pnmimo_options ours = {0};
    pnmimo_result result = adopt(&ours, sizeof ours, FIRST_OPTIONS_BYTES, options, "pnmimo_options");
    if (result != PNMIMO_OK) {
        return result;
    }
    pnmimo_detector *created = calloc(1, sizeof *created);
    if (created == NULL) {
        return fail(last_error, PNMIMO_ERROR_MEMORY, "out of memory");
    }
    result = call_alone(CREATE, created, &ours);
    if (result == PNMIMO_OK) {
        *detector = created;
    } else {
        free(created);
    }
    return result;
}

pnmimo_result pnmimo_warm_up(pnmimo_detector *detector) {
    return call_alone(WARM_UP, detector, NULL);
}

static pnmimo_result call_on_batch(operation operation, pnmimo_detector *detector, const pnmimo_batch *batch) {
    pnmimo_batch ours = {0};
    pnmimo_result result = adopt(&ours, sizeof ours, FIRST_BATCH_BYTES, batch, "pnmimo_batch");
    return result == PNMIMO_OK ? call_alone(operation, detector, &ours) : result;
}

pnmimo_result pnmimo_detect(pnmimo_detector *detector, const pnmimo_batch *batch) {
    return call_on_batch(DETECT, detector, batch);
}

pnmimo_result pnmimo_score(pnmimo_detector *detector, const pnmimo_batch *batch) {
    return call_on_batch(SCORE, detector, batch);
}

pnmimo_result pnmimo_track(pnmimo_detector *detector, const pnmimo_batch *batch) {
    return call_on_batch(TRACK, detector, batch);
}

int64_t pnmimo_delay_vectors(const pnmimo_detector *detector) {
    return detector == NULL ? 0 : detector->java.delay_vectors;
}

pnmimo_result pnmimo_learn(pnmimo_detector *detector, const pnmimo_batch *batch) {
    return call_on_batch(LEARN, detector, batch);
}

pnmimo_result pnmimo_fit(pnmimo_detector *detector, const pnmimo_link_fit **fit) {
    if (fit == NULL) {
        return fail(last_error, PNMIMO_ERROR_ARGUMENT, "the place for the fit is NULL");
    }
    *fit = NULL;
    return call_alone(FIT, detector, fit);
}

pnmimo_result pnmimo_receive(pnmimo_detector *detector, const pnmimo_batch *batch) {
    return call_on_batch(RECEIVE, detector, batch);
}

pnmimo_result pnmimo_spectrum(pnmimo_detector *detector, double offset_hz, double *dbc_per_hz) {
    if (dbc_per_hz == NULL) {
        return fail(last_error, PNMIMO_ERROR_ARGUMENT, "the place for the level is NULL");
    }
    /* Java replaces the offset by its level. */
    double number = offset_hz;
    pnmimo_result result = call_alone(SPECTRUM, detector, &number);
    if (result == PNMIMO_OK) {
        *dbc_per_hz = number;
    }
    return result;
}

const double *pnmimo_constellation(const pnmimo_detector *detector) {
    return detector == NULL ? NULL : detector->java.points;
}

const double *pnmimo_stream_constellation(const pnmimo_detector *detector, int64_t stream) {
    if (detector == NULL || stream < 0 || stream >= detector->java.streams) {
        return NULL;
    }
    return ((const double *const *)detector->java.points_by_stream)[stream];
}

int pnmimo_bits_per_symbol(const pnmimo_detector *detector) {
    return detector == NULL ? 0 : (int)detector->java.bits_per_symbol;
}

void pnmimo_destroy(pnmimo_detector *detector) {
    /* A leak does less harm than freeing what another thread still uses. */
    if (detector != NULL && call_alone(DESTROY, detector, NULL) != PNMIMO_ERROR_BUSY) {
        free(detector);
    }
}

const char *pnmimo_last_error(void) {
    return last_error;
}
