// What the C++ detectors share. Each prints one line of nanoseconds for each pass over all vectors.
#pragma once

#include <algorithm>
#include <vector>

#include "inputs.h"

// The mean of ‖y − Hx‖² within the column space of H, for the sent x and Rayleigh fading.
inline double expected_distance(const Header &link) {
    return link.streams *
           (1 / link.snr + link.antennas * link.transmit_variance_rad2 + link.streams * link.receive_variance_rad2);
}

// Prints the time per vector of whole passes: at least one, and more until the time is up.
template <class Detect>
void time_passes(long count, double seconds, Detect detect) {
    const double warm_until = now_ns() + 0.05e9 * seconds;
    for (long vector = 0; vector < count && now_ns() < warm_until; vector++) detect(vector);
    const double deadline = now_ns() + 1e9 * seconds;
    do {
        const double start = now_ns();
        for (long vector = 0; vector < count; vector++) detect(vector);
        printf("%.2f\n", (now_ns() - start) / count);
    } while (now_ns() < deadline);
}

// Reads the clock around each call, as Latency.java does, and prints the median of each pass.
template <class Detect>
void time_calls(long count, double seconds, Detect detect) {
    std::vector<double> latencies(count);
    const double deadline = now_ns() + 1e9 * seconds;
    do {
        for (long vector = 0; vector < count; vector++) {
            const double start = now_ns();
            detect(vector);
            latencies[vector] = now_ns() - start;
        }
        std::nth_element(latencies.begin(), latencies.begin() + count / 2, latencies.end());
        printf("%.2f\n", latencies[count / 2]);
    } while (now_ns() < deadline);
}

// The decided points, of shape (count, streams), complex and interleaved.
inline void write_points(const char *path, const std::vector<double> &points) {
    FILE *file = fopen(path, "wb");
    require(file && fwrite(points.data(), sizeof(double), points.size(), file) == points.size() && fclose(file) == 0,
            "cannot write the decisions");
}
