package org.pnmimo.compare;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pnmimo.bench.Load;
import org.pnmimo.bench.Spread;

/** Reads the clock around each call, as time_calls in peers/harness.hpp does. */
final class Latency {
    static final List<String> METRICS = List.of("median-ns", "p99-ns", "p99.9-ns");
    private static final double[] QUANTILES = {0.5, 0.99, 0.999};

    private Latency() {}

    static List<Reading> measure(Cell cell, Load load, Effort effort) {
        long[][] passes = new long[2 * effort.iterations()][];
        // The first round compiles this loop, and is overwritten.
        for (int round = 0; round < 2; round++) {
            Arrays.setAll(passes, _ -> sortedLatenciesNs(load));
        }
        return IntStream.range(0, QUANTILES.length)
                .mapToObj(i -> new Reading(cell, METRICS.get(i), quantile(passes, QUANTILES[i]), cell.vectors()))
                .toList();
    }

    private static long[] sortedLatenciesNs(Load load) {
        long[] latencies = new long[load.batchCount()];
        for (int i = 0; i < latencies.length; i++) {
            long start = System.nanoTime();
            load.detectNextBatch();
            latencies[i] = System.nanoTime() - start;
        }
        Arrays.sort(latencies);
        return latencies;
    }

    private static Spread quantile(long[][] passes, double quantile) {
        return Spread.of(Arrays.stream(passes)
                .mapToDouble(sorted -> (double) sorted[(int) (quantile * sorted.length)])
                .toArray());
    }
}
