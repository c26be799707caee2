package org.pnmimo.fit;

import java.util.stream.IntStream;

/** How far a decision can be relied on: tanh(½·min|LLR|), its lead in probability over its nearest rival. */
public final class Trust {
    private static final int STEPS_PER_NAT = 8;
    private static final int CERTAIN_NATS = 12;
    private static final double[] TABLE = IntStream.rangeClosed(0, STEPS_PER_NAT * CERTAIN_NATS)
            .mapToDouble(step -> StrictMath.tanh(0.5 * step / STEPS_PER_NAT))
            .toArray();

    private Trust() {}

    /** From 0 to 1, for the least magnitude of a decision's LLRs. */
    public static double of(double leastLlr) {
        if (leastLlr >= CERTAIN_NATS) {
            return 1;
        }
        double place = leastLlr * STEPS_PER_NAT;
        int below = (int) place;
        return TABLE[below] + (place - below) * (TABLE[below + 1] - TABLE[below]);
    }

    /** The least magnitude of some LLRs. Magnitudes compare as their bits do, and integers do so without a branch. */
    public static double least(double[] llrs, int from, int count) {
        long least = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
        for (int i = from; i < from + count; i++) {
            least = Math.min(least, Double.doubleToRawLongBits(llrs[i]) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(least);
    }
}
