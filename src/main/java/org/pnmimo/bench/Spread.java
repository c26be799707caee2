package org.pnmimo.bench;

import java.util.stream.DoubleStream;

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

    /** The ratio of two positive quantities, with the widest range that their samples allow. */
    public Spread over(Spread divisor) {
        return new Spread(
                median / divisor.median, low / divisor.high, high / divisor.low, Math.min(samples, divisor.samples));
    }

    public Spread times(double factor) {
        return new Spread(median * factor, low * factor, high * factor, samples);
    }
}
