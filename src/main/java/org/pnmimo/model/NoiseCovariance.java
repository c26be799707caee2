package org.pnmimo.model;

/** Coloured noise, z ~ CN(0, S), with S Hermitian and positive definite. Immutable. */
public final class NoiseCovariance {
    private static final double TOLERANCE = 1e-6;
    private static final double SINGULAR = 1e-13;

    private final int size;
    private final double meanVariance;
    private final double[] root;

    private NoiseCovariance(int size, double[] s) {
        this.size = size;
        double trace = 0;
        for (int i = 0; i < size; i++) {
            trace += s[at(i, i)];
        }
        meanVariance = trace / size;
        root = new double[s.length];
        requireHermitian(s);
        for (int i = 0; i < size; i++) {
            factorRow(s, i);
        }
    }

    /**
     * The covariance with the given entries: complex, of shape (nr, nr), row by row, real and imaginary parts in turn.
     *
     * @throws IllegalArgumentException unless it is square, finite, Hermitian and positive definite
     */
    public static NoiseCovariance of(double[] entries) {
        int size = (int) Math.round(Math.sqrt(entries.length / 2.0));
        if (size == 0 || 2L * size * size != entries.length) {
            throw new IllegalArgumentException(
                    "the noise covariance S must be a square complex matrix, found " + entries.length + " numbers");
        }
        for (double entry : entries) {
            if (!Double.isFinite(entry)) {
                throw new IllegalArgumentException("the noise covariance S must be finite, found " + entry);
            }
        }
        return new NoiseCovariance(size, entries);
    }

    /** The SNR of white noise of the same power: 10·log₁₀(nr / trace S). */
    public double snrDb() {
        return -10 * Math.log10(meanVariance);
    }

    /** The lower triangular C with C·Cᴴ = S·nr / trace S, laid out as in {@link #of}. */
    public double[] normalisedRoot() {
        return root.clone();
    }

    int size() {
        return size;
    }

    private int at(int row, int column) {
        return 2 * (row * size + column);
    }

    private void requireHermitian(double[] s) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double gap = Math.hypot(s[at(i, j)] - s[at(j, i)], s[at(i, j) + 1] + s[at(j, i) + 1]);
                if (gap > TOLERANCE * Math.abs(meanVariance)) {
                    throw new IllegalArgumentException(
                            "the noise covariance S must be Hermitian, found that entry (%d, %d) is not the conjugate of (%d, %d)"
                                    .formatted(i, j, j, i));
                }
            }
        }
    }

    private void factorRow(double[] s, int i) {
        for (int j = 0; j <= i; j++) {
            double re = s[at(i, j)] / meanVariance;
            double im = s[at(i, j) + 1] / meanVariance;
            for (int k = 0; k < j; k++) {
                re -= root[at(i, k)] * root[at(j, k)] + root[at(i, k) + 1] * root[at(j, k) + 1];
                im -= root[at(i, k) + 1] * root[at(j, k)] - root[at(i, k)] * root[at(j, k) + 1];
            }
            if (j < i) {
                root[at(i, j)] = re / root[at(j, j)];
                root[at(i, j) + 1] = im / root[at(j, j)];
            } else if (meanVariance > 0 && re > SINGULAR * Math.abs(s[at(i, i)]) / meanVariance) {
                root[at(i, i)] = Math.sqrt(re);
            } else {
                throw new IllegalArgumentException(
                        "the noise covariance S must be positive definite, found no noise of its own on antenna " + i);
            }
        }
    }
}
