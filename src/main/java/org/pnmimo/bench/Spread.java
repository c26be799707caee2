package org.pnmimo.bench;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The median of repeated measurements, with the lowest and the highest. */
public record Spread(double median, double low, double high, int samples) {
    public static Spread of(double... samples) {
        if (samples.length == 0) {
            throw new IllegalArgumentException("a spread needs at least one sample");
        }
        double[] sorted = DoubleStream.of(samples).sorted().toArray();
        int count = sorted.length;
        return new Spread((sorted[(count - 1) / 2] + sorted[count / 2]) / 2, sorted[0], sorted[count - 1], count);
    }

    /** The ratios of measurements that were taken in pairs. */
    public static Spread ofRatios(double[] samples, double[] divisors) {
        return of(IntStream.range(0, samples.length)
                .mapToDouble(i -> samples[i] / divisors[i])
                .toArray());
    }
}
