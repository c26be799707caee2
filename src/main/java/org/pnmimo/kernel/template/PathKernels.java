package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.MANTISSA_BITS;
import static org.pnmimo.kernel.Lane.ROUNDER;
import static org.pnmimo.kernel.Lane.TINY;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.fromBits;
import static org.pnmimo.kernel.Lane.greater;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.toBits;
import static org.pnmimo.kernel.Lane.usually;

import org.pnmimo.kernel.Lane;
import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.FanState;

/**
 * The steps of the fan's paths. Each kernel takes all the paths of a root through one short step, so that the processor
 * overlaps them, and the same small loops serve any number of streams.
 */
@Lanewise(single = true)
public class PathKernels {
    /** The bits after the point of a rough logarithm. */
    static final int LOG_BITS = 14;

    PathKernels() {}

    /** Starts the root's paths, all at its mean. */
    public void start(FanState fan) {
        usuallyPaths(fan.paths);
        int root = fan.order[0];
        double re = fan.positions.get(root, FanState.MEAN);
        double im = fan.positions.get(root, FanState.MEAN + 1);
        for (int path = 0; path < fan.paths; path++) {
            fan.means.set(2 * path, re);
            fan.means.set(2 * path + 1, im);
            fan.costs.set(root * fan.paths + path, 0);
        }
    }

    /** Gives the paths the points around the root's unbiased estimate, or {@code steered}, around the first path's point. */
    public void openWindow(FanState fan, boolean steered) {
        int window = usually(fan.window, 3, 4);
        usually(fan.paths, window * window);
        int root = fan.order[0];
        int first = 2 * root * fan.paths;
        for (int axis = 0; axis < 2; axis++) {
            double centre = fan.means.get(axis) * fan.depths.get(0, FanState.BOOST + axis);
            if (steered) {
                double point = fan.symbols.get(root, first + axis);
                centre = min(max(centre, point - 0.25), point + 0.25);
            }
            double lowest = centre + (fan.book.edge - 0.5 * (fan.window - 1));
            fan.positions.set(
                    root,
                    FanState.CORNER + axis,
                    DemapKernels.nearestLevel(lowest, fan.book.side - fan.window + 1) - fan.book.edge);
        }
        double re = fan.positions.get(root, FanState.CORNER);
        for (int column = 0; column < fan.paths; column += window) {
            double im = fan.positions.get(root, FanState.CORNER + 1);
            for (int path = column; path < column + window; path++) {
                fan.symbols.set(root, first + 2 * path, re);
                fan.symbols.set(root, first + 2 * path + 1, im);
                im += 1;
            }
            re += 1;
        }
    }

    /** The mean of the stream at a depth, given each path's symbols so far. */
    public void predict(FanState fan, int depth) {
        usuallyPaths(fan.paths);
        Matrix s = fan.conditional;
        int position = fan.order[depth];
        int column = 2 * usually(depth, 1, 2, 3);
        int near = Math.min(depth, 3);
        for (int path = 0; path < 2 * fan.paths; path += 2) {
            double re = fan.positions.get(position, FanState.MEAN);
            double im = fan.positions.get(position, FanState.MEAN + 1);
            for (int earlier = 0; earlier < near; earlier++) {
                re = pulled(re, s, 2 * earlier, column, fan.pulls, earlier, path);
                im = pulled(im, s, 2 * earlier, column + 1, fan.pulls, earlier, path);
            }
            fan.means.set(path, re);
            fan.means.set(path + 1, im);
        }
        for (int earlier = near; earlier < depth; earlier++) {
            for (int path = 0; path < 2 * fan.paths; path += 2) {
                double re = pulled(fan.means.get(path), s, 2 * earlier, column, fan.pulls, earlier, path);
                double im = pulled(fan.means.get(path + 1), s, 2 * earlier, column + 1, fan.pulls, earlier, path);
                fan.means.set(path, re);
                fan.means.set(path + 1, im);
            }
        }
    }

    /** Decides the real part, and then the imaginary part given it: a phase moves the two together. */
    public void slice(FanState fan, int depth) {
        int position = fan.order[depth];
        int first = 2 * fan.order[0] * fan.paths;
        double edge = fan.book.edge;
        double boostRe = fan.depths.get(depth, FanState.BOOST);
        double boostIm = fan.depths.get(depth, FanState.BOOST + 1);
        double slope = fan.depths.get(depth, FanState.SLOPE);
        for (int path = 0; path < 2 * fan.paths; path += 2) {
            double mean = fan.means.get(path);
            double re = DemapKernels.nearestLevel(fma(mean, boostRe, edge), fan.book.side) - edge;
            mean = fma(slope, re - mean, fan.means.get(path + 1));
            fan.symbols.set(position, first + path, re);
            fan.symbols.set(
                    position,
                    first + path + 1,
                    DemapKernels.nearestLevel(fma(mean, boostIm, edge), fan.book.side) - edge);
        }
    }

    /** The same for the first paths, where priors make each level cost something of its own. */
    public void sliceByPriors(FanState fan, int depth, int paths, Matrix levelPriors) {
        int position = fan.order[depth];
        int first = 2 * fan.order[0] * fan.paths;
        for (int path = 0; path < 2 * paths; path += 2) {
            double shift = 0;
            for (int axis = 0; axis < 2; axis++) {
                double mean = fan.means.get(path + axis) + shift;
                double estimate = mean * fan.depths.get(depth, FanState.BOOST + axis);
                double precision = fan.depths.get(depth, FanState.PRECISION + axis);
                double least = INFINITY;
                double point = -fan.book.edge;
                double chosen = point;
                for (int level = 0; level < fan.book.side; level++) {
                    double miss = point - estimate;
                    double cost = fma(miss * precision, miss, levelPriors.get(2 * position + axis, level));
                    chosen = cost < least ? point : chosen;
                    least = min(cost, least);
                    point += 1;
                }
                fan.symbols.set(position, first + path + axis, chosen);
                shift = fan.depths.get(depth, FanState.SLOPE) * (chosen - mean);
            }
        }
    }

    /**
     * Adds rᵀV⁻¹r + ln det V to each path, less the Gaussian prior's cost, for r = x − mean and V = S + σt²·ttᵀ at the
     * path's own tangent t = j·x. The logarithm is read off the bits, and is at most 0.06 too low.
     */
    public void charge(FanState fan, int depth) {
        int position = fan.order[depth];
        int first = fan.order[0] * fan.paths;
        double s00 = greater(fan.conditional.get(2 * depth, 2 * depth), TINY);
        double minusS01 = -fan.conditional.get(2 * depth, 2 * depth + 1);
        double s11 = greater(fan.conditional.get(2 * depth + 1, 2 * depth + 1), TINY);
        double phase = fan.positions.get(position, FanState.PHASE);
        double floor = greater(1e-9 * s00 * s11, TINY);
        for (int path = 0; path < fan.paths; path++) {
            double re = fan.symbols.get(position, 2 * (first + path));
            double im = fan.symbols.get(position, 2 * (first + path) + 1);
            double v00 = fma(phase * im, im, s00);
            double minusV01 = fma(phase * re, im, minusS01);
            double v11 = fma(phase * re, re, s11);
            double determinant = greater(v00 * v11 - minusV01 * minusV01, floor);
            double inverse = 1 / determinant;
            double missRe = re - fan.means.get(2 * path);
            double missIm = im - fan.means.get(2 * path + 1);
            double pullRe = fma(v11, missRe, minusV01 * missIm) * inverse;
            double pullIm = fma(v00, missIm, minusV01 * missRe) * inverse;
            fan.pulls.set(depth, 2 * path, pullRe);
            fan.pulls.set(depth, 2 * path + 1, pullIm);
            double cost = fma(fma(re, re, im * im), -fan.priorPrecision, fan.costs.get(first + path));
            cost = fma(roughLog2(determinant), 0.6931471805599453 / (1 << LOG_BITS), cost);
            fan.costs.set(first + path, fma(missRe, pullRe, fma(missIm, pullIm, cost)));
        }
    }

    /** Adds the priors' costs to the paths of all roots. */
    public void chargePriors(FanState fan, Matrix levelPriors) {
        for (int axis = 0; axis < 2 * fan.streams; axis++) {
            for (int level = 0; level < fan.book.side; level++) {
                double prior = levelPriors.get(axis, level);
                double point = level - fan.book.edge;
                for (int path = 0; path < fan.costs.columns; path++) {
                    boolean here = fan.symbols.get(axis >> 1, 2 * path + (axis & 1)) == point;
                    fan.costs.set(path, fan.costs.get(path) + (here ? prior : 0));
                }
            }
        }
    }

    /** For the paths of a root, at the default windows. Only the shortest steps repay a copy without loops. */
    static int usuallyPaths(int paths) {
        return usually(paths, 9, 16);
    }

    private static double pulled(double mean, Matrix s, int row, int column, Matrix pulls, int depth, int path) {
        double first = fma(s.get(row, column), pulls.get(depth, path), mean);
        return fma(s.get(row + 1, column), pulls.get(depth, path + 1), first);
    }

    /** In units of its last bit, and linear between the powers of two. */
    private static double roughLog2(double value) {
        long leading = toBits(value) >>> (MANTISSA_BITS - LOG_BITS);
        return fromBits(leading | toBits(ROUNDER)) - (ROUNDER + (Lane.EXPONENT_BIAS << LOG_BITS));
    }
}
