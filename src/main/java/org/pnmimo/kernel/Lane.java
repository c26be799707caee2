package org.pnmimo.kernel;

import org.pnmimo.kernel.backend.JitFeatures;

/** The functions that a {@link Lanewise} kernel may call. Each has an exact counterpart in the Vector API. */
public final class Lane {
    /** True in the twins whose reals are floats, and whose {@code long}s are ints. */
    public static final boolean SINGLE = false;

    /** Adding this to a number below a third of it leaves its nearest integer in the low bits. */
    public static final double ROUNDER = SINGLE ? 0x1.8p23 : 0x1.8p52;

    public static final int MANTISSA_BITS = SINGLE ? 23 : 52;
    public static final int EXPONENT_BIAS = SINGLE ? 127 : 1023;
    public static final int SIGN_PLACE = SINGLE ? 31 : 63;
    public static final double LARGEST_FINITE = SINGLE ? Float.MAX_VALUE : Double.MAX_VALUE;
    /** Keeps a variance positive, and is far below any that counts. */
    public static final double TINY = SINGLE ? 1e-30 : 1e-150;

    public static final double INFINITY = Double.POSITIVE_INFINITY;

    /** As a usual value, it asks for a copy that leaves that size open. */
    public static final int ANY = -1;

    /** True in native code. It may choose among usual sizes, but never change an operation. */
    public static final boolean NATIVE = false;

    private Lane() {}

    /** Without the instruction, Math.fma goes through BigDecimal, which is a thousand times slower. */
    public static double fma(double a, double b, double c) {
        return JitFeatures.HAS_FMA ? Math.fma(a, b, c) : a * b + c;
    }

    public static double sqrt(double a) {
        return Math.sqrt(a);
    }

    public static double abs(double a) {
        return Math.abs(a);
    }

    /** Gives {@code b} if {@code a} is NaN, unlike Math.min, which also costs several instructions on x86. */
    public static double min(double a, double b) {
        return a < b ? a : b;
    }

    /** Gives {@code b} if {@code a} is NaN. */
    public static double max(double a, double b) {
        return a > b ? a : b;
    }

    /** The nearest integer, for magnitudes below a third of {@link #ROUNDER}. */
    public static double round(double a) {
        return (a + ROUNDER) - ROUNDER;
    }

    /**
     * As {@link #round}, in one native instruction. That one may give −0, and is exact for any size. So the twins agree only
     * where a clamp or a sum then hides both.
     */
    public static double roundInOne(double a) {
        return round(a);
    }

    /** The lesser of two numbers, neither NaN and at most one negative. Floats compare as integers, in one instruction. */
    public static double lesser(double a, double b) {
        return SINGLE ? fromBits(Math.min(toBits(a), toBits(b))) : min(a, b);
    }

    /** The counterpart of {@link #lesser}. */
    public static double greater(double a, double b) {
        return SINGLE ? fromBits(Math.max(toBits(a), toBits(b))) : max(a, b);
    }

    /** Whether the condition holds in any lane. */
    public static boolean any(boolean condition) {
        return condition;
    }

    public static long toBits(double a) {
        return Double.doubleToRawLongBits(a);
    }

    public static double fromBits(long bits) {
        return Double.longBitsToDouble(bits);
    }

    /**
     * Returns a size, and asks for a copy of the kernel for each usual value of it. There, the loops that the sizes decide
     * are unrolled: on small matrices, starting and ending them costs more than the arithmetic. The operations and their
     * order stay the same.
     */
    public static int usually(int size, int value) {
        return size;
    }

    // Variable arity would allocate where a template runs as it stands.

    public static int usually(int size, int first, int second) {
        return size;
    }

    public static int usually(int size, int first, int second, int third) {
        return size;
    }

    public static int usually(int size, int first, int second, int third, int fourth) {
        return size;
    }

    public static int usually(int size, int first, int second, int third, int fourth, int fifth, int sixth) {
        return size;
    }

    /** The same as {@link #usually}, for native code alone, where a copy costs no warm-up. */
    public static int natively(int size, int first, int second) {
        return size;
    }

    public static int natively(int size, int first, int second, int third) {
        return size;
    }

    public static int natively(int size, int first, int second, int third, int fourth, int fifth, int sixth) {
        return size;
    }

    /** For a count of streams or of antennas. */
    public static int usuallyFew(int count) {
        return usually(count, 1, 2, 3, 4);
    }

    /** For twice such a count. Returns the count. */
    public static int usuallyFewPairs(int twice) {
        return usually(twice, 2, 4, 6, 8) / 2;
    }
}
