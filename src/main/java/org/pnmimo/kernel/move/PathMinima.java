package org.pnmimo.kernel.move;

import java.util.Arrays;
import org.pnmimo.kernel.Lane;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.BitState;

/** One vector's part of a {@link BitState}, for leaves that come as the bits in which they differ from the origin. */
final class PathMinima {
    private static final long INFINITY_BITS = Double.doubleToRawLongBits(Lane.INFINITY);

    private final BitState state;
    private final int bits;
    private final long grayMask;
    private final int[] originCodes;
    // Costs are kept as their bits, which are ordered alike, and take a minimum without a branch.
    private final long[] rivals;
    private final long[] kin;
    private long dearestKin;
    private long least;

    PathMinima(BitState state) {
        this.state = state;
        bits = state.book.bits;
        grayMask = state.book.grayMask;
        originCodes = new int[state.minima.length];
        rivals = new long[originCodes.length * bits];
        kin = new long[rivals.length];
    }

    void start(int lane) {
        for (int position = 0; position < originCodes.length; position++) {
            originCodes[position] = (int) state.minima[position].at(lane, BitState.ORIGIN_CODE);
        }
        Arrays.fill(rivals, INFINITY_BITS);
        Arrays.fill(kin, INFINITY_BITS);
        dearestKin = INFINITY_BITS;
        least = INFINITY_BITS;
    }

    /** A symbol's part of a path. */
    long flips(int position, int code) {
        long change = code ^ originCodes[position];
        return (change ^ ((change >>> 1) & grayMask)) << (position * bits);
    }

    void lower(long path, double cost) {
        long key = Double.doubleToRawLongBits(cost);
        for (long left = path; left != 0; left &= left - 1) {
            int bit = Long.numberOfTrailingZeros(left);
            rivals[bit] = lesser(rivals[bit], key);
        }
        if (key < dearestKin) {
            least = Math.min(least, key);
            dearestKin = 0;
            for (int bit = 0; bit < kin.length; bit++) {
                kin[bit] = lesser(kin[bit], key | (-((path >>> bit) & 1) & Long.MAX_VALUE));
                dearestKin = Math.max(dearestKin, kin[bit]);
            }
        }
    }

    double least() {
        return Double.longBitsToDouble(least);
    }

    void finish(int lane) {
        for (int position = 0; position < originCodes.length; position++) {
            Matrix minima = state.minima[position];
            for (int bit = 0; bit < bits; bit++) {
                minima.put(lane, BitState.FIRST_BIT + 2 * bit, Double.longBitsToDouble(rivals[position * bits + bit]));
                minima.put(lane, BitState.FIRST_BIT + 2 * bit + 1, Double.longBitsToDouble(kin[position * bits + bit]));
            }
        }
    }

    /** For numbers that are not negative. */
    private static long lesser(long a, long b) {
        long excess = b - a;
        return a + (excess & (excess >> 63));
    }
}
