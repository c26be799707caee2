/*
 * Detects raw captures block by block, and prints each vector's points and score.
 *
 *     detect STREAMS ANTENNAS QAM SNR_DB Q.f64 H.cf64 y.cf64
 *
 * The files hold doubles, as NumPy's tofile writes them.
 */
#include <pnmimo.h>
#include <stdio.h>
#include <stdlib.h>

enum { BLOCK = 64, COMPLEX_BYTES = 2 * sizeof(double) };

static void require(int holds, const char *subject, const char *problem) {
    if (!holds) {
        fprintf(stderr, "detect: %s: %s\n", subject, problem);
        exit(2);
    }
}

static FILE *open_file(const char *path) {
    FILE *file = fopen(path, "rb");
    require(file != NULL, path, "cannot open it");
    return file;
}

static void *allocate(size_t count, size_t bytes) {
    void *memory = calloc(count, bytes);
    require(memory != NULL, "memory", "there is not enough");
    return memory;
}

int main(int argc, char **argv) {
    require(argc == 8, "usage", "detect STREAMS ANTENNAS QAM SNR_DB Q.f64 H.cf64 y.cf64");
    size_t streams = strtoul(argv[1], NULL, 10), antennas = strtoul(argv[2], NULL, 10), phases = streams + antennas;
    double snr_db = atof(argv[4]);

    double *covariance = allocate(phases * phases, sizeof(double));
    FILE *q_file = open_file(argv[5]), *h_file = open_file(argv[6]), *y_file = open_file(argv[7]);
    require(fread(covariance, sizeof(double), phases * phases, q_file) == phases * phases, argv[5], "too short");

    pnmimo_options options = {
        .size = sizeof options,
        .streams = streams,
        .receive_antennas = antennas,
        .qam = atoi(argv[3]),
        .phase_covariance_rad2 = covariance,
        .detector = "siw",
    };
    pnmimo_detector *detector;
    require(pnmimo_create(&options, &detector) == PNMIMO_OK, "pnmimo_create", pnmimo_last_error());
    const double *points = pnmimo_constellation(detector);

    double *channels = allocate(BLOCK * antennas * streams, COMPLEX_BYTES);
    double *received = allocate(BLOCK * antennas, COMPLEX_BYTES);
    int32_t *symbols = allocate(BLOCK * streams, sizeof(int32_t));
    double scores[BLOCK];
    uint8_t status[BLOCK];
    pnmimo_batch batch = {
        .size = sizeof batch,
        .channels = channels,
        .received = received,
        .snr_db = &snr_db,
        .symbols = symbols,
        .scores = scores,
        .status = status,
    };

    size_t count;
    while ((count = fread(received, antennas * COMPLEX_BYTES, BLOCK, y_file)) > 0) {
        require(fread(channels, antennas * streams * COMPLEX_BYTES, count, h_file) == count, argv[6], "too short");
        batch.count = count;
        require(pnmimo_detect(detector, &batch) == PNMIMO_OK, "pnmimo_detect", pnmimo_last_error());
        for (size_t vector = 0; vector < count; vector++) {
            require(status[vector] != PNMIMO_STATUS_INVALID, "the capture", "a vector is not finite, or too large");
            for (size_t stream = 0; stream < streams; stream++) {
                const double *point = points + 2 * symbols[vector * streams + stream];
                printf("%.17g %.17g ", point[0], point[1]);
            }
            printf("%.17g\n", scores[vector]);
        }
    }

    pnmimo_destroy(detector);
    free(covariance), free(channels), free(received), free(symbols);
    fclose(q_file), fclose(h_file), fclose(y_file);
    return 0;
}
