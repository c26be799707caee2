package org.pnmimo.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The mean and variance of independent samples. */
record Moments(int count, double mean, double variance) {
    static Moments of(int count, IntToDoubleFunction sample) {
        double[] values = IntStream.range(0, count).mapToDouble(sample).toArray();
        double mean = Arrays.stream(values).average().orElseThrow();
        double squares = Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum();
        return new Moments(count, mean, squares / (count - 1));
    }

    /** Within 4.5 standard errors, which a correct mean misses once in 150,000 times. */
    void assertMean(double expected) {
        assertThat(mean).isCloseTo(expected, within(4.5 * Math.sqrt(variance / count) + 1e-12));
    }

    /** Checks E[a·conj(b)] for the complex entries a and b of items that are {@code length} entries long. */
    static void assertCorrelation(double[] items, int length, int a, int b, double real, double imaginary) {
        int count = items.length / (2 * length);
        int step = 2 * length;
        of(
                        count,
                        i -> items[i * step + 2 * a] * items[i * step + 2 * b]
                                + items[i * step + 2 * a + 1] * items[i * step + 2 * b + 1])
                .assertMean(real);
        of(
                        count,
                        i -> items[i * step + 2 * a + 1] * items[i * step + 2 * b]
                                - items[i * step + 2 * a] * items[i * step + 2 * b + 1])
                .assertMean(imaginary);
    }
}
