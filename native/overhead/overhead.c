/* The C contestant of measure-overhead. See compare.py for its arguments and what it prints. */
#include <pnmimo.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { BATCHES = 20, BATCH = 1024, SIZE = 4 };

static double channels[BATCHES][BATCH * SIZE * SIZE * 2], received[BATCHES][BATCH * SIZE * 2], scores[BATCH];
static int32_t symbols[BATCHES][BATCH * SIZE];
static uint8_t status[BATCH];

static void check(pnmimo_result result) {
    if (result != PNMIMO_OK) {
        fprintf(stderr, "overhead: %s\n", pnmimo_last_error());
        exit(1);
    }
}

static double now_ns(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

int main(int argc, char **argv) {
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    if (file == NULL || fread(channels, sizeof channels, 1, file) + fread(received, sizeof received, 1, file) != 2) {
        fputs("usage: overhead TRAFFIC PASSES\n", stderr);
        return 2;
    }
    const double snr_db = 35;
    pnmimo_options options = {.size = sizeof options, .streams = SIZE, .receive_antennas = SIZE, .qam = 64,
                              .tx_phase_noise_degrees = 4, .detector = "siw"};
    pnmimo_batch batch = {.size = sizeof batch, .count = BATCH, .snr_db = &snr_db, .scores = scores, .status = status};
    pnmimo_detector *detector;
    check(pnmimo_create(&options, &detector));
    check(pnmimo_warm_up(detector));
    for (int pass = atoi(argv[2]); pass > 0; pass--) {
        double start = now_ns();
        for (int i = 0; i < BATCHES; i++) {
            batch.channels = channels[i], batch.received = received[i], batch.symbols = symbols[i];
            check(pnmimo_detect(detector, &batch));
        }
        printf("%.0f\n", now_ns() - start);
    }
    long sum = 0;
    for (int i = 0; i < BATCHES * BATCH * SIZE; i++) {
        sum += symbols[i / (BATCH * SIZE)][i % (BATCH * SIZE)];
    }
    printf("%ld\n", sum);
    return 0;
}
