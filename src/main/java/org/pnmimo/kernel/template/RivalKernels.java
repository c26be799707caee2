package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.ROUNDER;
import static org.pnmimo.kernel.Lane.SIGN_PLACE;
import static org.pnmimo.kernel.Lane.TINY;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.fromBits;
import static org.pnmimo.kernel.Lane.greater;
import static org.pnmimo.kernel.Lane.lesser;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.toBits;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.CodeBook;
import org.pnmimo.kernel.state.FanState;
import org.pnmimo.kernel.state.Streams;

/**
 * Finds the cheapest of the fan's paths, and for each bit its cheapest rival: a path with the bit's other value. The paths
 * may all have missed the sent vector, so a bit is never surer than its stream's own Gaussian plus the odds against that.
 */
@Lanewise(single = true)
public class RivalKernels {
    // These two were fitted over a sweep of links, as FanSweepTest draws them. Nearby values give much the same.
    /** The paths miss some rivals, so their costs are believed only so far. */
    public static final double TRUST = 0.92;

    /** The odds against a miss, in half nats, are this times one more than the reach, less the best path's cost. */
    static final double ODDS_PER_REACH = 2;

    /** Under heavy phase noise the tails are exponential, and each nat beyond this counts half. */
    static final double KNEE = 5;

    RivalKernels() {}

    /** Writes the codes of the first of the cheapest paths, and takes the mark from a lane that has none of a finite cost. */
    public void cheapest(FanState fan, Matrix best, Matrix live) {
        int paths = fan.costs.columns;
        double least = INFINITY;
        for (int path = 0; path != paths; path++) {
            double cost = fan.costs.get(path) + ElementaryKernels.roughLog(abs(fan.determinants.get(path)));
            fan.costs.set(path, cost);
            least = min(cost, least);
        }
        fan.summary.set(FanState.LEAST_COST, least);
        live.set(0, abs(least) < INFINITY ? live.get(0) : 0);
        for (int k = 0; k < fan.streams; k += 2) {
            int next = Math.min(k + 1, fan.streams - 1);
            double code = ROUNDER;
            double nextCode = ROUNDER;
            // Backwards, so that the first of equal paths is written last.
            for (int path = paths - 1; path != -1; path--) {
                boolean here = fan.costs.get(path) == least;
                code = here ? fan.codes.get(k, path) : code;
                nextCode = here ? fan.codes.get(next, path) : nextCode;
            }
            best.set(k, code);
            best.set(next, nextCode);
        }
    }

    public void decode(CodeBook book, Matrix codes, Matrix symbols) {
        for (int k = 0; k < codes.columns; k++) {
            long code = toBits(codes.get(k));
            symbols.set(2 * k, point(code >>> book.axisBits, book));
            symbols.set(2 * k + 1, point(code, book));
        }
    }

    /**
     * Writes the extra cost of each bit's cheapest rival, by position and by place in the word. A path's key has the bits in
     * which it agrees with the best, above the leading bits of its extra cost. So the least key, with one bit of agreement
     * left in, is that bit's cheapest rival, for two integer operations.
     */
    public void rivals(FanState fan, Matrix best, Matrix out) {
        int bits = 2 * DemapKernels.usualAxisBits(fan.book);
        int paths = fan.costs.columns;
        double least = fan.summary.get(FanState.LEAST_COST);
        for (int path = 0; path != paths; path++) {
            fan.costs.set(path, fromBits(toBits(min(fan.costs.get(path) - least, INFINITY)) >>> bits));
        }
        for (int k = 0; k != fan.streams; k++) {
            long opposite = toBits(best.get(k)) ^ fan.book.oppositeCode;
            for (int place = 0; place < bits; place += 8) {
                rivalsOfEightBits(fan, k, opposite, place, bits, out);
            }
        }
    }

    /** Each stream's unbiased estimate, and the precision of each axis with the stream's own phase. */
    public void ownAxes(FanState fan, Matrix estimate, Matrix precisions) {
        Matrix facts = fan.byStream;
        for (int k = 0; k < fan.streams; k++) {
            double boostRe = 1 / gain(facts, k, 0);
            double boostIm = 1 / gain(facts, k, 1);
            double re = facts.get(k, FanState.MEAN) * boostRe;
            double im = facts.get(k, FanState.MEAN + 1) * boostIm;
            double phase = facts.get(k, FanState.LONE_PHASE);
            estimate.set(2 * k, re);
            estimate.set(2 * k + 1, im);
            precisions.set(
                    2 * k,
                    observed(facts, k, 0)
                            / greater(fma(phase * im, im, facts.get(k, FanState.VARIANCE) * boostRe), TINY));
            precisions.set(
                    2 * k + 1,
                    observed(facts, k, 1)
                            / greater(fma(phase * re, re, facts.get(k, FanState.VARIANCE + 1) * boostIm), TINY));
        }
    }

    /** The same with the covariance of the two axes, as {@link DemapKernels}' parabolas. */
    public void ownEllipses(FanState fan, Matrix parabolas) {
        Matrix facts = fan.byStream;
        for (int k = 0; k < fan.streams; k++) {
            double gainRe = gain(facts, k, 0);
            double gainIm = gain(facts, k, 1);
            double between = facts.get(k, FanState.COVARIANCE);
            double leak = facts.get(k, FanState.PRIOR) * between;
            double boost = 1
                    / greater(fma(-leak, leak, gainRe * gainIm), PathKernels.SMALLEST_GAIN * PathKernels.SMALLEST_GAIN);
            double re = fma(gainIm, facts.get(k, FanState.MEAN), leak * facts.get(k, FanState.MEAN + 1)) * boost;
            double im = fma(gainRe, facts.get(k, FanState.MEAN + 1), leak * facts.get(k, FanState.MEAN)) * boost;
            double s00 = greater(fma(gainIm, facts.get(k, FanState.VARIANCE), leak * between) * boost, TINY);
            double s11 = greater(fma(gainRe, facts.get(k, FanState.VARIANCE + 1), leak * between) * boost, TINY);
            double precision = 1 / s00;
            double s01 = between * boost * precision;
            s11 *= precision;
            double phase = facts.get(k, FanState.LONE_PHASE) * precision;
            double plain = greater(fma(-s01, s01, s11), PathKernels.LEAST_DETERMINANT * s11);
            double determinant = greater(fma(phase, fma(s11 * im, im, fma(2 * s01, im, re) * re), plain), plain);
            DemapKernels.ellipse(
                    re,
                    im,
                    fma(phase * im, im, 1),
                    fma(phase * re, re, s11),
                    fma(-phase * re, im, s01),
                    determinant,
                    precision * greater(observed(facts, k, 0), observed(facts, k, 1)),
                    facts.get(k, FanState.EDGE),
                    parabolas,
                    k);
        }
    }

    /**
     * Writes each stream's odds, in nats, that the paths have not missed the sent vector. They are low where the best path
     * explains little of the Gaussian's evidence, where all roots slice through noise, and where the stream's own phase can
     * turn it out of its window.
     *
     * @param shareOfPoint what makes a path's cost that of its share of the evidence
     */
    public void odds(FanState fan, double shareOfPoint, Matrix priors, Matrix out) {
        double cost = fan.summary.get(FanState.LEAST_COST) + fan.summary.get(FanState.LOG_DETERMINANT) + shareOfPoint;
        for (int k = 0; k < priors.rows; k++) {
            for (int bit = 0; bit < priors.columns; bit++) {
                // About 2 ln of how much likelier than a half the prior makes its bit's likelier value. It counts only
                // as
                // far as the stream is observed, since the stream's own gaps hold the prior already.
                double likelier = min(0.7 * abs(priors.get(k, bit)), 2 * ElementaryKernels.LN2_HIGH);
                cost = fma(-likelier, gain(fan.byStream, k, 0), cost);
            }
        }
        double common = fma(ODDS_PER_REACH, fan.summary.get(FanState.REACH), ODDS_PER_REACH - cost);
        for (int k = 0; k < fan.streams; k++) {
            double farthest =
                    greater(abs(fan.byStream.get(k, FanState.POINT)), abs(fan.byStream.get(k, FanState.POINT + 1)));
            double turned =
                    (0.25 * fan.paths) / fma(fan.byStream.get(k, FanState.LONE_PHASE) * farthest, farthest, TINY);
            boolean windowed = fan.byStream.get(k, FanState.EDGE) > 0.5 * (fan.window - 1);
            out.set(k, 0.5 * TRUST * (windowed ? min(turned, common) : common));
        }
    }

    /**
     * Turns the gaps of the streams' own Gaussians into the fan's. Where a miss is likelier than not, a bit may go against
     * the best path, and the decision then follows it.
     */
    public void combine(Streams streams, int widestAxisBits, Matrix rivals, Matrix odds, Matrix gaps, Matrix decision) {
        CodeBook book = streams.book();
        int half = DemapKernels.usualAxisBits(book);
        for (int k = streams.first(); k != streams.end(); k++) {
            double against = odds.get(k);
            for (int axis = 0; axis < 2; axis++) {
                long level = toBits(decision.get(2 * k + axis) + book.edge + ROUNDER);
                long word = level ^ level >>> 1;
                long label = word ^ (book.inverted >>> ((1 - axis) * half));
                for (int i = 0; i < half; i++) {
                    // In the middle of a wider grid, only the bit that tells the halves apart has another place.
                    double rival =
                            rivals.get(k, (1 - axis) * widestAxisBits + (i == half - 1 ? widestAxisBits - 1 : i));
                    int bit = book.bitAt[(1 - axis) * half + i];
                    long sign = label >>> i << SIGN_PLACE;
                    double own = fromBits(toBits(gaps.get(k, bit)) ^ sign);
                    double agreement = min(against + max(own, 0), 0.5 * TRUST * rival) - min(against - min(own, 0), 0);
                    gaps.set(k, bit, fromBits(toBits(agreement) ^ sign));
                    word ^= toBits(agreement) >>> SIGN_PLACE << i;
                }
                word &= (1L << half) - 1;
                for (int shift = 1; shift < half; shift *= 2) {
                    word ^= word >>> shift;
                }
                decision.set(2 * k + axis, point(word, book));
            }
        }
    }

    /** Halves what a gap has beyond the knee and its prior, of which there may be none. */
    public void soften(Matrix priors, Matrix gaps) {
        for (int i = 0; i < gaps.rows * gaps.columns; i++) {
            double size = abs(gaps.get(i));
            double knee = priors.rows > 0 ? KNEE + abs(priors.get(i)) : KNEE;
            gaps.set(i, fromBits(toBits(min(0.5 * (size + knee), size)) | (toBits(gaps.get(i)) ^ toBits(size))));
        }
    }

    /** The coordinate of the level in the low bits. */
    private static double point(long level, CodeBook book) {
        return fromBits((level & (book.side - 1)) | toBits(ROUNDER)) - ROUNDER - book.edge;
    }

    private static double gain(Matrix facts, int k, int axis) {
        return greater(
                fma(-facts.get(k, FanState.PRIOR), facts.get(k, FanState.VARIANCE + axis), 1),
                PathKernels.SMALLEST_GAIN);
    }

    /** 1, unless the axis's gain has been raised to its floor. It then fades to 0 with the true gain. */
    private static double observed(Matrix facts, int k, int axis) {
        double gain = fma(-facts.get(k, FanState.PRIOR), facts.get(k, FanState.VARIANCE + axis), 1);
        return lesser(greater(gain * (1 / PathKernels.SMALLEST_GAIN), 0), 1);
    }

    /** As many as there are registers for. */
    private static void rivalsOfEightBits(FanState fan, int k, long opposite, int place, int bits, Matrix out) {
        double none = fromBits(toBits(INFINITY) >>> bits);
        double r0 = none;
        double r1 = none;
        double r2 = none;
        double r3 = none;
        double r4 = none;
        double r5 = none;
        double r6 = none;
        double r7 = none;
        for (int path = 0; path != fan.costs.columns; path++) {
            long change = toBits(fan.codes.get(k, path)) ^ opposite;
            long key =
                    (change ^ (change >>> 1 & fan.book.grayMask)) << (SIGN_PLACE - bits) | toBits(fan.costs.get(path));
            r0 = lowered(r0, key, place, bits);
            r1 = lowered(r1, key, place + 1, bits);
            if (place + 2 < bits) {
                r2 = lowered(r2, key, place + 2, bits);
                r3 = lowered(r3, key, place + 3, bits);
            }
            if (place + 4 < bits) {
                r4 = lowered(r4, key, place + 4, bits);
                r5 = lowered(r5, key, place + 5, bits);
            }
            if (place + 6 < bits) {
                r6 = lowered(r6, key, place + 6, bits);
                r7 = lowered(r7, key, place + 7, bits);
            }
        }
        writePair(r0, r1, k, place, bits, out);
        writePair(r2, r3, k, place + 2, bits, out);
        writePair(r4, r5, k, place + 4, bits, out);
        writePair(r6, r7, k, place + 6, bits, out);
    }

    private static double lowered(double least, long key, int place, int bits) {
        long costBit = 1L << (SIGN_PLACE - bits);
        return lesser(fromBits(key & (costBit << place | costBit - 1)), least);
    }

    private static void writePair(double first, double second, int k, int place, int bits, Matrix out) {
        if (place < bits) {
            out.set(k, place, fromBits(toBits(first) << bits));
            out.set(k, place + 1, fromBits(toBits(second) << bits));
        }
    }
}
