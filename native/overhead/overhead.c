/* The C contestant of measure-overhead. See compare.py for its arguments and what it prints. */
#include <pnmimo.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { BATCHES = 26, BATCH = 792, SIZE = 4, BITS = 6 };

static float channels[BATCHES][BATCH * SIZE * SIZE * 2], received[BATCHES][BATCH * SIZE * 2], llrs[BATCH * SIZE * BITS];

static double now_ns(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

static void report(pnmimo_result result, double start_ns) {
    printf("%.0f\n", now_ns() - start_ns);
    if (result != PNMIMO_OK) {
        fprintf(stderr, "overhead: %s\n", pnmimo_last_error());
        exit(1);
    }
}

int main(int argc, char **argv) {
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    if (file == NULL || fread(channels, sizeof channels, 1, file) + fread(received, sizeof received, 1, file) != 2) {
        fputs("usage: overhead TRAFFIC CALLS\n", stderr);
        return 2;
    }
    const double snr_db = 20;
    pnmimo_options options = {.size = sizeof options, .streams = SIZE, .receive_antennas = SIZE, .qam = 1 << BITS,
                              .tx_phase_noise_degrees = 4, .detector = "fan", .soft = 1, .precision = "single"};
    pnmimo_batch batch = {
        .size = sizeof batch, .count = BATCH, .single_precision = 1, .snr_db = &snr_db, .llrs_float = llrs};
    pnmimo_detector *detector;
    double start = now_ns();
    report(pnmimo_create(&options, &detector), start);
    for (int call = 1; call <= atoi(argv[2]); call++) {
        batch.channels = channels[call % BATCHES], batch.received = received[call % BATCHES];
        start = now_ns();
        report(pnmimo_detect(detector, &batch), start);
    }
    int ones = 0;
    for (int i = 0; i < BATCH * SIZE * BITS; i++) {
        ones += llrs[i] < 0;
    }
    printf("%d\n", ones);
    return 0;
}
