package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.roundInOne;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFew;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Streams;

/** Slicing, and choosing between symbol vectors. A square grid has its points at half-integers up to ±edge. */
@Lanewise(single = true, wide = true)
public class SymbolKernels {
    SymbolKernels() {}

    public void sliceToGrid(Matrix estimate, Streams streams, Matrix out) {
        double edge = streams.book().edge;
        int end = 2 * usuallyFew(streams.end());
        for (int i = 2 * usually(streams.first(), 0); i < end; i++) {
            double value = estimate.get(i);
            double raised = max(value, -edge);
            out.set(i, roundInOne(min(raised, edge) - 0.5) + 0.5);
        }
    }

    /** Multiplies some streams' coordinates by a factor. The two matrices may be one. */
    public void rescale(Matrix a, Streams streams, double factor, Matrix out) {
        for (int i = 2 * streams.first(); i < 2 * streams.end(); i++) {
            out.set(i, factor * a.get(i));
        }
    }

    /** The nearest of any points, given with real and imaginary parts in turn. */
    public void sliceToPoints(Matrix estimate, double[] points, Matrix out) {
        for (int i = 0; i < estimate.columns; i += 2) {
            double twiceRe = -2 * estimate.get(i);
            double twiceIm = -2 * estimate.get(i + 1);
            double least = INFINITY;
            double bestRe = points[0];
            double bestIm = points[1];
            for (int p = 0; p < points.length; p += 2) {
                double re = points[p];
                double im = points[p + 1];
                double cost = fma(re, re + twiceRe, im * (im + twiceIm));
                boolean better = cost < least;
                least = better ? cost : least;
                bestRe = better ? re : bestRe;
                bestIm = better ? im : bestIm;
            }
            out.set(i, bestRe);
            out.set(i + 1, bestIm);
        }
    }

    /** Whether two symbol vectors differ in any live lane. */
    public boolean differ(Matrix a, Matrix b, Matrix live) {
        double differences = 0;
        for (int i = 0; i < a.columns; i++) {
            differences = a.get(i) != b.get(i) ? 1 : differences;
        }
        return any(differences * live.get(0) > 0);
    }

    public boolean anyMarked(Matrix marks) {
        return any(marks.get(0) > 0);
    }

    /** Gives the lanes without a mark a score that beats nothing. */
    public void disqualifyUnmarked(Matrix marks, Matrix score) {
        score.set(0, marks.get(0) > 0 ? score.get(0) : -INFINITY);
    }

    /** Replaces the best vector and its score in the lanes where the rival scores strictly higher. */
    public void keepBetter(Matrix rival, Matrix rivalScore, Matrix best, Matrix bestScore) {
        boolean better = rivalScore.get(0) > bestScore.get(0);
        for (int i = 0; i < best.columns; i++) {
            best.set(i, better ? rival.get(i) : best.get(i));
        }
        bestScore.set(0, better ? rivalScore.get(0) : bestScore.get(0));
    }
}
