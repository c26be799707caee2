package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.ROUNDER;
import static org.pnmimo.kernel.Lane.SINGLE;
import static org.pnmimo.kernel.Lane.TINY;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.greater;
import static org.pnmimo.kernel.Lane.lesser;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.natively;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFew;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.FanState;

/**
 * The steps of the fan's paths. Each kernel takes all the paths of a root through one short step, so that the processor
 * overlaps them, and the same small loops serve any number of streams. A level is kept with the rounder added.
 */
@Lanewise(single = true)
public class PathKernels {
    /** Keeps an unobserved stream's gain from zero. */
    static final double SMALLEST_GAIN = 1e-3;

    /** Relative to the product of its diagonal, a determinant below this is rounding error. */
    static final double LEAST_DETERMINANT = SINGLE ? 1e-6 : 1e-9;

    /** The reach of a root that cannot miss. */
    static final double WHOLE_REACH = 200;

    PathKernels() {}

    /**
     * Conditions each stream on those before it in the root's order. How far a stream's phase spreads it depends on its
     * symbol. Taking that at the mean lets all paths share these covariances, and costs no accuracy that the GMI shows.
     */
    public void condition(FanState fan, int root) {
        int n = usuallyFew(fan.streams);
        usually(fan.sorted.columns, 2 * n);
        usually(fan.depths.columns, FanState.GAINS + 4 * (n - 1));
        usually(fan.byPosition.columns, FanState.SORTED_FACTS);
        Matrix s = fan.conditional;
        for (int i = 0; i < 2 * n; i++) {
            for (int j = i; j < 2 * n; j++) {
                int row = 2 * position(root, i >> 1) + (i & 1);
                int column = 2 * position(root, j >> 1) + (j & 1);
                s.set(
                        i,
                        j,
                        i < 2 && j >= 2
                                ? fan.sorted.get(Math.min(row, column), Math.max(row, column))
                                : fan.sorted.get(row, column));
            }
        }
        double reach = WHOLE_REACH;
        double logDeterminant = 0;
        for (int depth = 0; depth < n; depth++) {
            reach = lesser(describe(fan, position(root, depth), depth), reach);
            double slope = fan.depths.get(depth, FanState.SLOPE);
            double first = fan.depths.get(depth, FanState.WEIGHT);
            double second = fan.depths.get(depth, FanState.WEIGHT + 1);
            logDeterminant -= ElementaryKernels.roughLog(first * second);
            int d = 2 * depth;
            for (int j = d + 2; j < 2 * n; j++) {
                s.set(d + 1, j, fma(-slope, s.get(d, j), s.get(d + 1, j)));
            }
            for (int i = d + 2; i < 2 * n; i++) {
                double ofRe = s.get(d, i) * first;
                double ofIm = s.get(d + 1, i) * second;
                fan.depths.set(i >> 1, FanState.GAINS + 2 * d + (i & 1), ofRe);
                fan.depths.set(i >> 1, FanState.GAINS + 2 * d + 2 + (i & 1), ofIm);
                for (int j = i; j < 2 * n; j++) {
                    s.set(i, j, fma(-ofIm, s.get(d + 1, j), fma(-ofRe, s.get(d, j), s.get(i, j))));
                }
            }
        }
        // It is the same for all roots.
        fan.summary.set(FanState.LOG_DETERMINANT, logDeterminant);
        fan.summary.set(FanState.REACH, root == 0 ? reach : greater(reach, fan.summary.get(FanState.REACH)));
    }

    /** Starts the paths at the points around the root's unbiased estimate, or {@code steered}, around the first path's point. */
    public void openWindow(FanState fan, int root, boolean steered) {
        int window = usually(fan.window, 3, 4);
        Matrix facts = fan.depths;
        double highest = facts.get(FanState.HIGHEST);
        for (int axis = 0; axis < 2; axis++) {
            double centre = facts.get(FanState.MEAN + axis) * facts.get(FanState.BOOST);
            if (steered) {
                double point = fan.steps.get(0, FanState.SYMBOL + axis);
                centre = min(max(centre, point - 0.25), point + 0.25);
            }
            double corner = lesser(centre + (fan.book.edge - 0.5 * (window - 1)) + ROUNDER, highest - (window - 1));
            fan.column.set(axis, greater(corner, facts.get(FanState.LOWEST)));
        }
        int first = root * fan.paths;
        for (int path = 0; path < window * window; path++) {
            // A narrow grid repeats its last level.
            int column = path / window;
            double re = lesser(fan.column.get(0) + column, highest);
            double im = lesser(fan.column.get(1) + path % window, highest);
            double missRe = point(fan, re) - facts.get(FanState.MEAN);
            double missIm = point(fan, im) - fma(facts.get(FanState.SLOPE), missRe, facts.get(FanState.MEAN + 1));
            take(fan, path, 0, re, im, missRe, missIm);
            fan.codes.set(root, first + path, code(fan, re, im));
            fan.costs.set(first + path, 0);
            fan.determinants.set(first + path, 1);
        }
    }

    /** Decides the real part, and then the imaginary part given it: a phase moves the two together. */
    public void slice(FanState fan, int root, int depth) {
        usualDepth(depth);
        int position = position(root, depth);
        int first = root * fan.paths;
        double boost = fan.depths.get(depth, FanState.BOOST);
        double slope = fan.depths.get(depth, FanState.SLOPE);
        double lowest = fan.depths.get(depth, FanState.LOWEST);
        double highest = fan.depths.get(depth, FanState.HIGHEST);
        for (int path = 0; path != fan.paths; path++) {
            double meanRe = mean(fan, path, depth, 0);
            double meanIm = mean(fan, path, depth, 1);
            double re = level(fma(meanRe, boost, fan.book.edge), lowest, highest);
            double missRe = point(fan, re) - meanRe;
            double given = fma(slope, missRe, meanIm);
            double im = level(fma(given, boost, fan.book.edge), lowest, highest);
            take(fan, path, depth, re, im, missRe, point(fan, im) - given);
            fan.codes.set(position, first + path, code(fan, re, im));
        }
    }

    /** The same, with a try at the level on each side of the real part. A strong phase often makes the farther one cheaper. */
    public void sliceTwice(FanState fan, int root, int depth) {
        natively(depth, 1, 2, 3);
        int position = position(root, depth);
        int first = root * fan.paths;
        double boost = fan.depths.get(depth, FanState.BOOST);
        double slope = fan.depths.get(depth, FanState.SLOPE);
        double lowest = fan.depths.get(depth, FanState.LOWEST);
        double highest = fan.depths.get(depth, FanState.HIGHEST);
        for (int path = 0; path != fan.paths; path++) {
            double meanRe = mean(fan, path, depth, 0);
            double meanIm = mean(fan, path, depth, 1);
            double lowRe = level(fma(meanRe, boost, fan.book.edge - 0.5), lowest, highest);
            double highRe = level(fma(meanRe, boost, fan.book.edge + 0.5), lowest, highest);
            double lowIm =
                    level(fma(fma(slope, point(fan, lowRe) - meanRe, meanIm), boost, fan.book.edge), lowest, highest);
            double highIm =
                    level(fma(fma(slope, point(fan, highRe) - meanRe, meanIm), boost, fan.book.edge), lowest, highest);
            boolean higher = price(fan, depth, point(fan, highRe), point(fan, highIm), meanRe, meanIm)
                    < price(fan, depth, point(fan, lowRe), point(fan, lowIm), meanRe, meanIm);
            double re = higher ? highRe : lowRe;
            double im = higher ? highIm : lowIm;
            double missRe = point(fan, re) - meanRe;
            take(fan, path, depth, re, im, missRe, point(fan, im) - fma(slope, missRe, meanIm));
            fan.codes.set(position, first + path, code(fan, re, im));
        }
    }

    /** The same for the first paths, where priors make each level cost something of its own. */
    public void sliceByPriors(FanState fan, int root, int depth, int paths, Matrix levelPriors) {
        int position = position(root, depth);
        for (int path = 0; path < paths; path++) {
            double meanRe = mean(fan, path, depth, 0);
            double re = levelByPriors(fan, depth, 0, meanRe, levelPriors, position);
            double missRe = point(fan, re) - meanRe;
            double given = fma(fan.depths.get(depth, FanState.SLOPE), missRe, mean(fan, path, depth, 1));
            double im = levelByPriors(fan, depth, 1, given, levelPriors, position);
            take(fan, path, depth, re, im, missRe, point(fan, im) - given);
            fan.codes.set(position, root * fan.paths + path, code(fan, re, im));
        }
    }

    /**
     * Adds rᵀV⁻¹r to each path, less the Gaussian prior's cost, for r = x − mean and V = S + σt²·ttᵀ at the path's own tangent
     * t = j·x. It also takes det V into the path's product.
     */
    public void charge(FanState fan, int root, int depth) {
        boolean phased = usually(fan.phased, 1, 0) == 1;
        int first = root * fan.paths;
        int misses = FanState.MISSES + 2 * depth;
        double prior = fan.depths.get(depth, FanState.PRIOR);
        if (!phased) {
            double weightRe = fan.depths.get(depth, FanState.WEIGHT);
            double weightIm = fan.depths.get(depth, FanState.WEIGHT + 1);
            for (int path = 0; path != fan.paths; path++) {
                double missRe = fan.steps.get(path, misses);
                double missIm = fan.steps.get(path, misses + 1);
                double cost = fma(-prior, energy(fan, path), fan.costs.get(first + path));
                fan.costs.set(first + path, fma(weightRe * missRe, missRe, fma(weightIm * missIm, missIm, cost)));
            }
            return;
        }
        double slope = fan.depths.get(depth, FanState.SLOPE);
        double s11 = fan.depths.get(depth, FanState.ADJUGATE);
        double minusTwoS01 = fan.depths.get(depth, FanState.ADJUGATE + 1);
        double s00 = fan.depths.get(depth, FanState.ADJUGATE + 2);
        double plain = fan.depths.get(depth, FanState.DETERMINANT);
        double relative = fan.depths.get(depth, FanState.RELATIVE_PHASE);
        double phase = fan.depths.get(depth, FanState.OWN_PHASE);
        for (int path = 0; path != fan.paths; path++) {
            double re = fan.steps.get(path, FanState.SYMBOL);
            double im = fan.steps.get(path, FanState.SYMBOL + 1);
            double missRe = fan.steps.get(path, misses);
            double missIm = fma(slope, missRe, fan.steps.get(path, misses + 1));
            double determinant = determinant(s11, minusTwoS01, s00, plain, phase, re, im);
            double misfit = misfit(s11, minusTwoS01, s00, relative, re, im, missRe, missIm);
            fan.costs.set(
                    first + path, fma(-prior, energy(fan, path), fan.costs.get(first + path)) + misfit / determinant);
            fan.determinants.set(first + path, fan.determinants.get(first + path) * determinant);
        }
    }

    /** Adds what the priors make each path's latest symbol cost. */
    public void chargePriors(FanState fan, int root, int depth, Matrix levelPriors) {
        int first = root * fan.paths;
        for (int axis = 0; axis < 2; axis++) {
            for (int level = 0; level < fan.book.side; level++) {
                double prior = levelPriors.get(position(root, depth), axis * fan.book.side + level);
                double point = level - fan.book.edge;
                for (int path = 0; path < fan.paths; path++) {
                    boolean here = fan.steps.get(path, FanState.SYMBOL + axis) == point;
                    fan.costs.set(first + path, fan.costs.get(first + path) + (here ? prior : 0));
                }
            }
        }
    }

    /** A root's paths take it first, and then the others in their order. */
    private static int position(int root, int depth) {
        return depth == 0 ? root : depth <= root ? depth - 1 : depth;
    }

    private static void usualDepth(int depth) {
        natively(depth, 1, 2, 3, 4, 5, 6);
        usually(depth, 1, 2, 3);
    }

    /** Writes a depth's row from its conditional covariance, and returns the cost of the least step that loses the sent symbol. */
    private static double describe(FanState fan, int position, int depth) {
        Matrix facts = fan.byPosition;
        Matrix out = fan.depths;
        double s00 = greater(fan.conditional.get(2 * depth, 2 * depth), TINY);
        double s01 = fan.conditional.get(2 * depth, 2 * depth + 1);
        double s11 = greater(fan.conditional.get(2 * depth + 1, 2 * depth + 1), TINY);
        double edge = facts.get(position, FanState.EDGE);
        double phase = facts.get(position, FanState.PHASE);
        double re = min(max(facts.get(position, FanState.MEAN), -edge), edge);
        double im = min(max(facts.get(position, FanState.MEAN + 1), -edge), edge);
        // The phase also turns what is not known of the symbol, which is most of it on an overloaded link.
        double u00 = fma(phase, abs(fan.sorted.get(2 * position + 1, 2 * position + 1)), s00);
        double u11 = fma(phase, abs(fan.sorted.get(2 * position, 2 * position)), s11);
        double v00 = fma(phase * im, im, u00);
        double v01 = fma(-(phase * re), im, s01);
        double unturned = determinant(u00, s01, u11);
        double inverse = 1 / greater(determinant(u11, -2 * s01, u00, unturned, phase, re, im), unturned);
        double first = 1 / v00;
        double second = v00 * inverse;
        double gain = greater(fma(-s00, facts.get(position, FanState.PRIOR), 1), SMALLEST_GAIN);
        out.set(depth, FanState.MEAN, facts.get(position, FanState.MEAN));
        out.set(depth, FanState.MEAN + 1, facts.get(position, FanState.MEAN + 1));
        out.set(depth, FanState.BOOST, 1 / gain);
        out.set(depth, FanState.SLOPE, v01 * first);
        out.set(depth, FanState.PRIOR, facts.get(position, FanState.PRIOR));
        out.set(depth, FanState.WEIGHT, first);
        out.set(depth, FanState.WEIGHT + 1, second);
        out.set(depth, FanState.LOWEST, fan.book.edge - edge + ROUNDER);
        out.set(depth, FanState.HIGHEST, fan.book.edge + edge + ROUNDER);
        out.set(depth, FanState.ADJUGATE, s11 * inverse);
        out.set(depth, FanState.ADJUGATE + 1, -2 * s01 * inverse);
        out.set(depth, FanState.ADJUGATE + 2, s00 * inverse);
        out.set(depth, FanState.DETERMINANT, determinant(s00, s01, s11) * inverse);
        out.set(depth, FanState.RELATIVE_PHASE, phase * inverse);
        out.set(depth, FanState.OWN_PHASE, phase);
        double sliced = 0.25 * gain * lesser(first, second);
        double windowed = (0.25 * fan.paths) * gain / greater(v00, fma(phase * re, re, u11));
        return depth > 0 ? sliced : edge > 0.5 * (fan.window - 1) ? windowed : WHOLE_REACH;
    }

    /** An axis's mean, given the path's symbols so far. */
    private static double mean(FanState fan, int path, int depth, int axis) {
        double mean = fan.depths.get(depth, FanState.MEAN + axis);
        for (int earlier = 0; earlier < 2 * depth; earlier++) {
            mean = fma(
                    fan.depths.get(depth, FanState.GAINS + 2 * earlier + axis),
                    fan.steps.get(path, FanState.MISSES + earlier),
                    mean);
        }
        return mean;
    }

    private static double level(double estimate, double lowest, double highest) {
        return lesser(greater(estimate + ROUNDER, lowest), highest);
    }

    private static double levelByPriors(
            FanState fan, int depth, int axis, double mean, Matrix levelPriors, int position) {
        double boost = fan.depths.get(depth, FanState.BOOST);
        double precision = fan.depths.get(depth, FanState.WEIGHT + axis) / boost;
        double estimate = fma(mean, boost, fan.book.edge);
        double least = INFINITY;
        double chosen = fan.depths.get(depth, FanState.LOWEST);
        for (int level = 0; level < fan.book.side; level++) {
            double miss = level - estimate;
            double cost = fma(miss * precision, miss, levelPriors.get(position, axis * fan.book.side + level));
            chosen = cost < least ? level + ROUNDER : chosen;
            least = min(cost, least);
        }
        return chosen;
    }

    private static double point(FanState fan, double level) {
        return level - ROUNDER - fan.book.edge;
    }

    private static double code(FanState fan, double re, double im) {
        return fma(re - ROUNDER, fan.book.side, im);
    }

    private static void take(FanState fan, int path, int depth, double re, double im, double missRe, double missIm) {
        fan.steps.set(path, FanState.SYMBOL, point(fan, re));
        fan.steps.set(path, FanState.SYMBOL + 1, point(fan, im));
        fan.steps.set(path, FanState.MISSES + 2 * depth, missRe);
        fan.steps.set(path, FanState.MISSES + 2 * depth + 1, missIm);
    }

    private static double energy(FanState fan, int path) {
        double re = fan.steps.get(path, FanState.SYMBOL);
        double im = fan.steps.get(path, FanState.SYMBOL + 1);
        return fma(re, re, im * im);
    }

    private static double determinant(double s00, double s01, double s11) {
        return greater(fma(-s01, s01, s00 * s11), LEAST_DETERMINANT * (s00 * s11));
    }

    /** det V = det S + σt²·xᵀSx, in which no large terms cancel. */
    private static double determinant(
            double s11, double minusTwoS01, double s00, double plain, double phase, double re, double im) {
        return fma(phase * s11, im * im, fma(fma(phase * s00, re, -(phase * minusTwoS01) * im), re, plain));
    }

    /** rᵀV⁻¹r times det V. */
    private static double misfit(
            double s11,
            double minusTwoS01,
            double s00,
            double phase,
            double re,
            double im,
            double missRe,
            double missIm) {
        double along = fma(missRe, re, missIm * im);
        return fma(phase * along, along, fma(fma(s11, missRe, minusTwoS01 * missIm), missRe, s00 * missIm * missIm));
    }

    private static double price(FanState fan, int depth, double re, double im, double meanRe, double meanIm) {
        double s11 = fan.depths.get(depth, FanState.ADJUGATE);
        double minusTwoS01 = fan.depths.get(depth, FanState.ADJUGATE + 1);
        double s00 = fan.depths.get(depth, FanState.ADJUGATE + 2);
        double misfit = misfit(
                s11,
                minusTwoS01,
                s00,
                fan.depths.get(depth, FanState.RELATIVE_PHASE),
                re,
                im,
                re - meanRe,
                im - meanIm);
        double determinant = determinant(
                s11,
                minusTwoS01,
                s00,
                fan.depths.get(depth, FanState.DETERMINANT),
                fan.depths.get(depth, FanState.OWN_PHASE),
                re,
                im);
        return fma(-fan.depths.get(depth, FanState.PRIOR), fma(re, re, im * im), misfit / determinant);
    }
}
