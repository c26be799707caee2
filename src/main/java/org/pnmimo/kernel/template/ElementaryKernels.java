package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.EXPONENT_BIAS;
import static org.pnmimo.kernel.Lane.MANTISSA_BITS;
import static org.pnmimo.kernel.Lane.ROUNDER;
import static org.pnmimo.kernel.Lane.SIGN_PLACE;
import static org.pnmimo.kernel.Lane.SINGLE;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.fromBits;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.round;
import static org.pnmimo.kernel.Lane.toBits;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;

/**
 * Our own ln, exp, sin and cos, since the Vector API's differ from Math's in the last bit. Each reduces its argument and
 * sums a Taylor series, and is within a few units in the last place.
 */
@Lanewise(single = true, wide = true)
public class ElementaryKernels {
    // The high parts end in enough zero bits for their products with a small integer to be exact.
    static final double LN2_HIGH = SINGLE ? 0x1.62ep-1 : 0x1.62e42feep-1;
    static final double LN2_LOW = SINGLE ? 0x1.0bfbe8p-15 : 0x1.a39ef35793c76p-33;
    static final double HALF_PI_HIGH = SINGLE ? 0x1.92p0 : 0x1.921fb544p0;
    static final double HALF_PI_MIDDLE = SINGLE ? 0x1.fb4p-12 : 0x1.0b4611a6p-34;
    static final double HALF_PI_LOW = SINGLE ? 0x1.4442d2p-24 : 0x1.3198a2e037073p-69;

    static final long ONE_BITS = SINGLE ? 0x3f800000L : 0x3ff0000000000000L;
    static final long ROOT_HALF_BITS = SINGLE ? 0x3f3504f3L : 0x3fe6a09e667f3bcdL;

    /** The bits after the point of a rough logarithm. */
    static final int LOG_BITS = 14;

    ElementaryKernels() {}

    /** A logarithm that is read off the bits. It is exact at the powers of two, and at most 0.06 too low between them. */
    static double roughLog(double value) {
        double steps = fromBits(toBits(value) >>> (MANTISSA_BITS - LOG_BITS) | toBits(ROUNDER));
        return (steps - (ROUNDER + (EXPONENT_BIAS << LOG_BITS))) * (0.6931471805599453 / (1 << LOG_BITS));
    }

    /** The logarithms of the first values, in place, for positive normal numbers. NaN and infinity give NaN. */
    public void log(Matrix values, int count) {
        for (int i = 0; i < count; i++) {
            double x = values.get(i);
            long biased = (toBits(x) + (ONE_BITS - ROOT_HALF_BITS)) >>> MANTISSA_BITS;
            double exponent = fromBits(biased | toBits(ROUNDER)) - (ROUNDER + EXPONENT_BIAS);
            double mantissa = fromBits(toBits(x) - (biased << MANTISSA_BITS) + ONE_BITS);
            double s = (mantissa - 1) / (mantissa + 1);
            double t = s * s;
            double t2 = t * t;
            double even = fma(fma(fma(fma(2.0 / 19, t2, 2.0 / 15), t2, 2.0 / 11), t2, 2.0 / 7), t2, 2.0 / 3);
            double odd = fma(fma(fma(fma(2.0 / 21, t2, 2.0 / 17), t2, 2.0 / 13), t2, 2.0 / 9), t2, 2.0 / 5);
            double tail = fma(s * t, fma(odd, t, even), fma(exponent, LN2_LOW, 0 * x));
            values.set(i, fma(exponent, LN2_HIGH, fma(2, s, tail)));
        }
    }

    /** The exponentials of the first values, in place. */
    public void exp(Matrix values, int count) {
        for (int i = 0; i < count; i++) {
            double x = values.get(i);
            double raised = max(SINGLE ? -106 : -750, x);
            double clamped = min(SINGLE ? 89 : 710, raised);
            double k = round(clamped * (1 / (LN2_HIGH + LN2_LOW)));
            double r = fma(k, -LN2_LOW, fma(k, -LN2_HIGH, clamped));
            double r2 = r * r;
            double even = fma(fma(fma(1.0 / 479001600, r2, 1.0 / 3628800), r2, 1.0 / 40320), r2, 1.0 / 720);
            double odd = fma(fma(fma(1.0 / 6227020800L, r2, 1.0 / 39916800), r2, 1.0 / 362880), r2, 1.0 / 5040);
            even = fma(fma(even, r2, 1.0 / 24), r2, 0.5);
            odd = fma(fma(odd, r2, 1.0 / 120), r2, 1.0 / 6);
            double series = 1 + fma(r2, fma(odd, r, even), r);
            // Two factors, so that neither leaves the normal range.
            double half = round(0.5 * k);
            double first = fromBits(toBits(half + (ROUNDER + EXPONENT_BIAS)) << MANTISSA_BITS);
            double second = fromBits(toBits(k - half + (ROUNDER + EXPONENT_BIAS)) << MANTISSA_BITS);
            values.set(i, series * first * second);
        }
    }

    /** The cosine and the sine of each angle, in turn, for magnitudes up to 10⁶ radians, or 10³ in floats. */
    public void turns(Matrix angles, Matrix out) {
        for (int i = 0; i < angles.columns; i++) {
            double x = angles.get(i);
            double quarters = round(x * (2 / Math.PI));
            double r = fma(quarters, -HALF_PI_LOW, fma(quarters, -HALF_PI_MIDDLE, fma(quarters, -HALF_PI_HIGH, x)));
            double t = r * r;
            double sin =
                    fma(fma(fma(-1.0 / 1307674368000L, t, 1.0 / 6227020800L), t, -1.0 / 39916800), t, 1.0 / 362880);
            double cos =
                    fma(fma(fma(1.0 / 20922789888000L, t, -1.0 / 87178291200L), t, 1.0 / 479001600), t, -1.0 / 3628800);
            sin = fma(r * t, fma(fma(fma(sin, t, -1.0 / 5040), t, 1.0 / 120), t, -1.0 / 6), r);
            cos = fma(t, fma(fma(fma(fma(cos, t, 1.0 / 40320), t, -1.0 / 720), t, 1.0 / 24), t, -0.5), 1);
            boolean swapped = quarters != 2 * round(0.5 * quarters);
            long quadrant = toBits(quarters + ROUNDER);
            out.set(2 * i, fromBits(toBits(swapped ? sin : cos) ^ (((quadrant + 1) >>> 1) << SIGN_PLACE)));
            out.set(2 * i + 1, fromBits(toBits(swapped ? cos : sin) ^ ((quadrant >>> 1) << SIGN_PLACE)));
        }
    }
}
