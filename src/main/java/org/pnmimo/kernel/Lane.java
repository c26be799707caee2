package org.pnmimo.kernel;

/** The functions that a {@link Lanewise} kernel may call. Each has an exact counterpart in the Vector API. */
final class Lane {
    /** Adding this to a number below 2⁵¹ leaves its nearest integer in the low bits. */
    static final double ROUNDER = 0x1.8p52;

    static final double INFINITY = Double.POSITIVE_INFINITY;

    private Lane() {}

    /** Without the instruction, Math.fma goes through BigDecimal, which is a thousand times slower. */
    static double fma(double a, double b, double c) {
        return Jvm.HAS_FMA ? Math.fma(a, b, c) : a * b + c;
    }

    static double sqrt(double a) {
        return Math.sqrt(a);
    }

    static double abs(double a) {
        return Math.abs(a);
    }

    /** Gives {@code b} if {@code a} is NaN, unlike Math.min, which also costs several instructions on x86. */
    static double min(double a, double b) {
        return a < b ? a : b;
    }

    /** Gives {@code b} if {@code a} is NaN. */
    static double max(double a, double b) {
        return a > b ? a : b;
    }

    /** The nearest integer, for magnitudes below 2⁵¹. */
    static double round(double a) {
        return (a + ROUNDER) - ROUNDER;
    }

    /** Whether the condition holds in any lane. */
    static boolean any(boolean condition) {
        return condition;
    }

    static long toBits(double a) {
        return Double.doubleToRawLongBits(a);
    }

    static double fromBits(long bits) {
        return Double.longBitsToDouble(bits);
    }
}
