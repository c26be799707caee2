package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.fromBits;
import static org.pnmimo.kernel.Lane.greater;
import static org.pnmimo.kernel.Lane.lesser;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.natively;
import static org.pnmimo.kernel.Lane.roundInOne;
import static org.pnmimo.kernel.Lane.sqrt;
import static org.pnmimo.kernel.Lane.toBits;
import static org.pnmimo.kernel.Lane.usually;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.Scratch;
import org.pnmimo.kernel.state.CodeBook;
import org.pnmimo.kernel.state.Streams;

/**
 * Max-log LLRs of single streams. Costs are in half nats, and a gap is ln P(0)/P(1).
 *
 * <p>An axis is the real or the imaginary part of a stream, and a level counts the grid's steps from its lower edge.
 * Given one axis at level l, the cost is a parabola in the other, m:
 *
 * <pre>weight·((m − centre − slope·l)² + (offset + step·l)²)</pre>
 *
 * So rounding finds the cheapest point of each level, and a stream takes twice the grid's side, not its square.
 */
@Lanewise(single = true, wide = true)
public class DemapKernels {
    static final int SLOPE = 0;
    static final int CENTRE = 1;
    static final int STEP = 2;
    static final int OFFSET = 3;
    static final int WEIGHT = 4;
    /** The numbers of each axis's parabola. */
    public static final int TERMS = 5;

    DemapKernels() {}

    /** The precision of each axis, for errors without a transmit phase. */
    public void precisions(
            Matrix variances,
            Matrix noise,
            Matrix receivedEnergy,
            Matrix phaseVariances,
            int antennas,
            Streams streams,
            Matrix out) {
        double common = noiseWithPhases(noise, receivedEnergy, phaseVariances, antennas, streams);
        for (int k = streams.first(); k != streams.end(); k++) {
            double precision = 1 / (common * variances.get(k));
            out.set(2 * k, precision);
            out.set(2 * k + 1, precision);
        }
    }

    /** The parabolas for errors of covariance variance·I + σt²·ttᵀ, where t is j times the estimate. */
    public void parabolas(
            Matrix estimate,
            Matrix variances,
            Matrix noise,
            Matrix receivedEnergy,
            Matrix phaseVariances,
            int antennas,
            Streams streams,
            Matrix out) {
        double common = noiseWithPhases(noise, receivedEnergy, phaseVariances, antennas, streams);
        for (int k = streams.first(); k != streams.end(); k++) {
            double precision = 1 / (common * variances.get(k));
            double re = estimate.get(2 * k);
            double im = estimate.get(2 * k + 1);
            double phase = phaseVariances.get(0) * precision;
            double alongRe = fma(phase * im, im, 1);
            ellipse(
                    re,
                    im,
                    alongRe,
                    fma(phase * re, re, 1),
                    -(phase * re * im),
                    fma(phase * re, re, alongRe),
                    precision,
                    streams.book().edge,
                    out,
                    k);
        }
    }

    /**
     * The closed form, for axes whose errors are independent. The first bit of a Gray code tells the halves apart, and its
     * rival is the innermost level of the other half. Folding one half onto the other leaves the code of the rest.
     */
    public void gapsOfAxes(Matrix estimate, Matrix precisions, Streams streams, Matrix gaps) {
        CodeBook book = streams.book();
        int axisBits = usualAxisBits(book);
        for (int k = streams.first(); k != streams.end(); k++) {
            for (int axis = 0; axis < 2; axis++) {
                double weight = -precisions.get(2 * k + axis);
                double folded = estimate.get(2 * k + axis);
                for (int i = axisBits - 1; i >= 0; i--) {
                    double size = abs(folded);
                    double steps = lesser(greater(roundInOne(size + 0.5), 1), 1 << i);
                    double gap = fma(-0.5, steps, size + 0.5) * steps;
                    gap = fromBits(toBits(i == 0 ? size : gap) ^ (toBits(folded) ^ toBits(size)));
                    int place = lowestPlace(book, axis) + i;
                    gaps.set(k, book.bitAt[place], gap * (weight * book.polarity[place]));
                    folded = 0.5 * (1 << i) - size;
                }
            }
        }
    }

    public void gapsOnGrid(Matrix parabolas, Streams streams, @Scratch Matrix costs, Matrix gaps) {
        CodeBook book = streams.book();
        int side = 1 << usualAxisBits(book);
        for (int axis = 2 * streams.first(); axis != 2 * streams.end(); axis++) {
            int terms = axis * TERMS;
            double centre = parabolas.get(terms + CENTRE);
            double along = parabolas.get(terms + OFFSET);
            for (int level = 0; level < side; level++) {
                double at = level == 0 ? centre : fma(parabolas.get(terms + SLOPE), level, centre);
                double from = level == 0 ? along : fma(parabolas.get(terms + STEP), level, along);
                double across = nearestLevel(at, side) - at;
                costs.set(level, fma(across, across, from * from));
            }
            writeGaps(costs, book, axis, 0.5 * parabolas.get(terms + WEIGHT), gaps);
        }
    }

    /**
     * What priors on the bits make each level cost, times a weight. The likelier value of a bit costs nothing. A stream's row
     * has the widest grid's levels for each axis, and those beyond its own cannot be afforded.
     */
    public void levelPriors(Matrix priors, Streams streams, double weight, Matrix out) {
        CodeBook book = streams.book();
        for (int axis = 2 * streams.first(); axis < 2 * streams.end(); axis++) {
            int start = start(out, axis, streams);
            for (int level = 0; level < book.side; level++) {
                double sum = 0;
                for (int i = 0; i < book.axisBits; i++) {
                    int place = lowestPlace(book, axis) + i;
                    int sign = 2 * ((level ^ level >> 1) >> i & 1) - 1;
                    sum += max(priors.get(axis >> 1, book.bitAt[place]) * (sign * book.polarity[place]), 0);
                }
                out.set(axis >> 1, start + level, sum * (2 * weight));
            }
            for (int beyond = 0; beyond < streams.offset(); beyond++) {
                out.set(axis >> 1, start - 1 - beyond, INFINITY);
                out.set(axis >> 1, start + book.side + beyond, INFINITY);
            }
        }
    }

    /** The least cost of each level, where priors leave no shortcut to it, and the cheapest point. */
    public void levelCosts(Matrix parabolas, Matrix levelPriors, Streams streams, Matrix costs, Matrix cheapest) {
        int side = streams.book().side;
        for (int axis = 2 * streams.first(); axis < 2 * streams.end(); axis++) {
            int terms = axis * TERMS;
            int start = start(costs, axis, streams);
            int otherStart = start(costs, axis ^ 1, streams);
            double weight = parabolas.get(terms + WEIGHT);
            double leastOfAll = INFINITY;
            double chosen = 0;
            for (int level = 0; level < side; level++) {
                double across = -fma(parabolas.get(terms + SLOPE), level, parabolas.get(terms + CENTRE));
                double least = INFINITY;
                for (int other = 0; other < side; other++) {
                    least = lesser(fma(across * weight, across, levelPriors.get(axis >> 1, otherStart + other)), least);
                    across += 1;
                }
                double along = fma(parabolas.get(terms + STEP), level, parabolas.get(terms + OFFSET));
                least += fma(along * weight, along, levelPriors.get(axis >> 1, start + level));
                costs.set(axis >> 1, start + level, least);
                chosen = least < leastOfAll ? level : chosen;
                leastOfAll = lesser(least, leastOfAll);
            }
            cheapest.set(axis, chosen - streams.book().edge);
        }
    }

    /** The gaps of any costs of the levels. */
    public void gapsOfLevels(Matrix levelCosts, Streams streams, @Scratch Matrix costs, Matrix gaps) {
        for (int axis = 2 * streams.first(); axis < 2 * streams.end(); axis++) {
            for (int level = 0; level < streams.book().side; level++) {
                costs.set(level, levelCosts.get(axis >> 1, start(levelCosts, axis, streams) + level));
            }
            writeGaps(costs, streams.book(), axis, 0.5, gaps);
        }
    }

    /** For any points, whose edge is 0. Also writes the cheapest of them. */
    public void gapsOfPoints(
            Matrix parabolas, CodeBook book, Matrix priors, @Scratch Matrix minima, Matrix gaps, Matrix cheapest) {
        for (int k = 0; k < gaps.rows; k++) {
            int terms = 2 * k * TERMS;
            for (int i = 0; i < 2 * book.bits; i++) {
                minima.set(i, INFINITY);
            }
            double least = INFINITY;
            double bestRe = book.points[0];
            double bestIm = book.points[1];
            for (int label = 0; 2 * label < book.points.length; label++) {
                double re = book.points[2 * label];
                double im = book.points[2 * label + 1];
                double across = im - fma(parabolas.get(terms + SLOPE), re, parabolas.get(terms + CENTRE));
                double along = fma(parabolas.get(terms + STEP), re, parabolas.get(terms + OFFSET));
                double cost = parabolas.get(terms + WEIGHT) * fma(across, across, along * along);
                for (int bit = 0; bit < priors.columns; bit++) {
                    cost += max(priors.get(k, bit) * (4 * (label >> book.places[bit] & 1) - 2), 0);
                }
                for (int bit = 0; bit < book.bits; bit++) {
                    int entry = 2 * bit + (label >> book.places[bit] & 1);
                    minima.set(entry, lesser(cost, minima.get(entry)));
                }
                bestRe = cost < least ? re : bestRe;
                bestIm = cost < least ? im : bestIm;
                least = lesser(cost, least);
            }
            for (int bit = 0; bit < book.bits; bit++) {
                gaps.set(k, bit, 0.5 * (minima.get(2 * bit + 1) - minima.get(2 * bit)));
            }
            cheapest.set(2 * k, bestRe);
            cheapest.set(2 * k + 1, bestIm);
        }
    }

    static int usualAxisBits(CodeBook book) {
        natively(book.axisBits, 3, 4, 2, 5, 1, 6);
        return usually(book.axisBits, 1, 2, 3, 4);
    }

    /** Writes a stream's two parabolas. Its covariance and the determinant of that are in units of 1 over the precision. */
    static void ellipse(
            double re,
            double im,
            double ofRe,
            double ofIm,
            double cross,
            double determinant,
            double precision,
            double edge,
            Matrix out,
            int k) {
        double weight = precision / determinant;
        parabola(-edge - re, im + edge, ofRe, cross, sqrt(determinant), weight, out, 2 * k * TERMS);
        parabola(-edge - im, re + edge, ofIm, cross, sqrt(determinant), weight, out, (2 * k + 1) * TERMS);
    }

    /** The noise of one real dimension with what the receive phases add to it, in the coordinates of the streams' grid. */
    private static double noiseWithPhases(
            Matrix noise, Matrix receivedEnergy, Matrix phaseVariances, int antennas, Streams streams) {
        return 0.5
                * streams.ratio()
                * streams.ratio()
                * fma(phaseVariances.get(1) * (1.0 / antennas), receivedEnergy.get(0), noise.get(0));
    }

    /** Where an axis's own levels start in its stream's row. */
    private static int start(Matrix levels, int axis, Streams streams) {
        return (axis & 1) * (levels.columns >> 1) + streams.offset();
    }

    private static double nearestLevel(double level, int side) {
        return lesser(greater(roundInOne(level), 0), side - 1);
    }

    /** Where an axis's bits start in the code book's word. */
    private static int lowestPlace(CodeBook book, int axis) {
        return (~axis & 1) * book.axisBits;
    }

    /** Covariances are relative to the variance. The miss is that of level 0. */
    private static void parabola(
            double miss, double other, double own, double cross, double root, double weight, Matrix out, int terms) {
        double inverse = 1 / own;
        out.set(terms + SLOPE, cross * inverse);
        out.set(terms + CENTRE, fma(cross * inverse, miss, other));
        out.set(terms + STEP, root * inverse);
        out.set(terms + OFFSET, root * inverse * miss);
        out.set(terms + WEIGHT, weight * own);
    }

    /** The first bit of a Gray code tells the halves apart. Folding one half onto the other leaves the code of the rest. */
    private static void writeGaps(Matrix costs, CodeBook book, int axis, double weight, Matrix gaps) {
        for (int i = book.axisBits - 1; i >= 0; i--) {
            int half = 1 << i;
            double zero = costs.get(0);
            double one = costs.get(2 * half - 1);
            costs.set(0, lesser(zero, one));
            for (int level = 1; level < half; level++) {
                double lower = costs.get(level);
                double upper = costs.get(2 * half - 1 - level);
                zero = lesser(lower, zero);
                one = lesser(upper, one);
                costs.set(level, lesser(lower, upper));
            }
            int place = lowestPlace(book, axis) + i;
            gaps.set(axis >> 1, book.bitAt[place], (one - zero) * (weight * book.polarity[place]));
        }
    }
}
