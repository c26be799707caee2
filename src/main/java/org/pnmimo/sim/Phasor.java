package org.pnmimo.sim;

/** Cosine and sine with the same bits on every JVM, which {@code Math}'s are not, and quick for small angles. */
final class Phasor {
    /** Up to here, the first term that either Taylor series drops is under 1e-16 of its sum. */
    private static final double SMALL_RAD = 0.5;

    private Phasor() {}

    static double cos(double x) {
        if (Math.abs(x) > SMALL_RAD) {
            return StrictMath.cos(x);
        }
        double s = x * x;
        double tail = 1 / 40320.0 + s * (-1 / 3628800.0 + s * (1 / 479001600.0 + s * (-1 / 87178291200.0)));
        return 1 + s * (-1 / 2.0 + s * (1 / 24.0 + s * (-1 / 720.0 + s * tail)));
    }

    static double sin(double x) {
        if (Math.abs(x) > SMALL_RAD) {
            return StrictMath.sin(x);
        }
        double s = x * x;
        double tail = 1 / 362880.0 + s * (-1 / 39916800.0 + s * (1 / 6227020800.0));
        return x + x * s * (-1 / 6.0 + s * (1 / 120.0 + s * (-1 / 5040.0 + s * tail)));
    }
}
