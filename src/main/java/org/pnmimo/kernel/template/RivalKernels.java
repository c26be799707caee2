package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.SIGN_PLACE;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.fromBits;
import static org.pnmimo.kernel.Lane.greater;
import static org.pnmimo.kernel.Lane.lesser;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.toBits;
import static org.pnmimo.kernel.Lane.usually;

import org.pnmimo.kernel.Lane;
import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.CodeBook;
import org.pnmimo.kernel.state.FanState;

/** Finds the cheapest of the fan's paths, and for each bit its cheapest rival: a path with the bit's other value. */
@Lanewise(single = true)
public class RivalKernels {
    /** In half nats, what the other streams are taken to add when one moves out of its window. */
    static final double UNSEEN_COST = 4;

    RivalKernels() {}

    /** Writes the first of the cheapest paths, and takes the mark from a lane that has none of a finite cost. */
    public void cheapest(FanState fan, Matrix best, Matrix least, Matrix live) {
        int paths = PathKernels.usuallyPaths(fan.paths);
        double cheapest = INFINITY;
        for (int first = 0; first != fan.costs.columns; first += paths) {
            double ofRoot = INFINITY;
            for (int path = 0; path < paths; path++) {
                ofRoot = min(fan.costs.get(first + path), ofRoot);
            }
            cheapest = min(ofRoot, cheapest);
        }
        least.set(0, cheapest);
        live.set(0, abs(cheapest) < INFINITY ? live.get(0) : 0);
        // Backwards, so that the first of equal paths is written last.
        for (int first = fan.costs.columns - paths; first != -paths; first -= paths) {
            for (int k = 0; k != fan.streams; k++) {
                double re = best.get(2 * k);
                double im = best.get(2 * k + 1);
                for (int path = paths - 1; path >= 0; path--) {
                    boolean here = fan.costs.get(first + path) == cheapest;
                    re = here ? fan.symbols.get(k, 2 * first + 2 * path) : re;
                    im = here ? fan.symbols.get(k, 2 * first + 2 * path + 1) : im;
                }
                best.set(2 * k, re);
                best.set(2 * k + 1, im);
            }
        }
    }

    /**
     * Guesses from a stream's own Gaussian how much dearer than the best each level outside its window is. Those within
     * have paths, and get no guess.
     */
    public void guess(FanState fan, Matrix best, Matrix costs) {
        for (int axis = 0; axis < costs.rows; axis++) {
            double spread = fan.covariance.get(axis, axis);
            double other = best.get(axis ^ 1);
            double gain = greater(fma(spread, -fan.priorPrecision, 1), 0);
            double precision =
                    gain / fma(fan.positions.get(axis >> 1, FanState.PHASE) * other, other, greater(spread, Lane.TINY));
            double miss = -fan.book.edge - best.get(axis);
            double middle = fan.positions.get(axis >> 1, FanState.CORNER + (axis & 1))
                    - best.get(axis)
                    + 0.5 * (fan.window - 1);
            for (int level = 0; level < costs.columns; level++) {
                double cost = abs(miss - middle) < 0.5 * fan.window
                        ? INFINITY
                        : fma(miss * precision, miss, gain * UNSEEN_COST);
                costs.set(axis, level, miss == 0 ? 0 : cost);
                miss += 1;
            }
        }
    }

    /** Adds to the guesses how much dearer the priors make each level than the best one, which stays the cheapest. */
    public void addPriorsToGuesses(FanState fan, Matrix best, Matrix levelPriors, Matrix costs) {
        for (int axis = 0; axis < costs.rows; axis++) {
            double bestLevel = best.get(axis) + fan.book.edge;
            double own = 0;
            for (int level = 0; level < costs.columns; level++) {
                own = bestLevel == level ? levelPriors.get(axis, level) : own;
            }
            for (int level = 0; level < costs.columns; level++) {
                costs.set(axis, level, greater(costs.get(axis, level) + (levelPriors.get(axis, level) - own), 0));
            }
        }
    }

    /**
     * Lowers a stream's gaps to those of its cheapest rivals, times a weight. A path's key has the bits in which it agrees
     * with the best, above the leading bits of its extra cost. So the least key, with one bit of agreement left in, is
     * that bit's cheapest rival, for two integer operations.
     */
    public void lowerGaps(FanState fan, int stream, Matrix best, Matrix least, double weight, Matrix gaps) {
        CodeBook book = fan.book;
        int half = usually(book.axisBits, 3, 4);
        int bits = 2 * half;
        int costBits = SIGN_PLACE - bits;
        long opposite = word(book, best.get(2 * stream), best.get(2 * stream + 1)) ^ -1L;
        double cheapest = least.get(0);
        for (int path = 0; path < fan.costs.columns; path++) {
            long word = word(book, fan.symbols.get(stream, 2 * path), fan.symbols.get(stream, 2 * path + 1));
            long agreement = (word ^ opposite) << costBits;
            fan.keys.set(path, fromBits(agreement | toBits(fan.costs.get(path) - cheapest) >>> bits));
        }
        long costMask = (1L << costBits) - 1;
        for (int i = 0; i < half; i++) {
            long imBit = 1L << (costBits + i);
            long reBit = imBit << half;
            long re = toBits(INFINITY) >>> bits;
            long im = re;
            for (int path = 0; path < fan.costs.columns; path++) {
                long key = toBits(fan.keys.get(path));
                re = Math.min(key & (reBit | costMask), re);
                im = Math.min(key & (imBit | costMask), im);
            }
            lower(gaps, stream, book.bitAt[half + i], fromBits(re << bits) * (0.5 * weight));
            lower(gaps, stream, book.bitAt[i], fromBits(im << bits) * (0.5 * weight));
        }
    }

    /** A point's word in the code book, in the low bits. */
    private static long word(CodeBook book, double re, double im) {
        return LeafKernels.wordOf(fma(re, book.side, im + book.edge * (book.side + 1)), book.grayMask);
    }

    /** Keeps the gap's sign. */
    private static void lower(Matrix gaps, int stream, int bit, double magnitude) {
        double gap = gaps.get(stream, bit);
        gaps.set(stream, bit, fromBits(toBits(lesser(abs(gap), magnitude)) | (toBits(gap) ^ toBits(abs(gap)))));
    }
}
