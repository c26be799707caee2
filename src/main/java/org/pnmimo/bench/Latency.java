package org.pnmimo.bench;

import java.util.Arrays;

/** The times of single calls, in microseconds. The first was made by a new receiver, before any warm-up. */
public record Latency(double first, double median, double p99, double max) {
    /** The percentiles are by nearest rank, so each is the time of a call. */
    static Latency of(long firstNanos, long[] nanos) {
        long[] sorted = nanos.clone();
        Arrays.sort(sorted);
        return new Latency(firstNanos / 1e3, percentile(sorted, 50), percentile(sorted, 99), percentile(sorted, 100));
    }

    private static double percentile(long[] sorted, long percent) {
        return sorted[(int) Math.ceilDiv(percent * sorted.length, 100) - 1] / 1e3;
    }
}
