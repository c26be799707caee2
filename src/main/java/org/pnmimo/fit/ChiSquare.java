package org.pnmimo.fit;

/** The sum of the squares of standard normal numbers. */
public final class ChiSquare {
    /** One in a thousand, in standard deviations. */
    private static final double RARE = 3.09;

    private ChiSquare() {}

    /** What chance exceeds once in a thousand times, by Wilson and Hilferty's approximation. */
    public static double limit(double numbers) {
        double counted = Math.max(numbers, 1);
        double variance = 2 / (9 * counted);
        double root = 1 - variance + RARE * Math.sqrt(variance);
        return counted * root * root * root;
    }
}
