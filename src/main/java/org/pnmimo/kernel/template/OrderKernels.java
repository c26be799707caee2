package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFew;

import org.pnmimo.kernel.Lane;
import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Triangle;

/** Chooses each lane's order of streams. A search starts from the last position. */
@Lanewise(single = true)
public class OrderKernels {
    /** The largest spread between a pivot and a column's energy at which the order makes little difference. */
    static final double TAME_SPREAD = 8;

    OrderKernels() {}

    /** The whole of out = (gram + diag(shift))⁻¹, which is Hermitian, by bordering: one more stream at each step. */
    public void invert(Matrix gram, Matrix shift, Matrix scratch, Matrix out) {
        usuallyFew(gram.rows);
        for (int n = 0; n < gram.rows; n++) {
            double lift = shift.get(2 * n);
            double pivot = gram.get(n, 2 * n) + lift;
            for (int i = 0; i < n; i++) {
                double re = 0;
                double im = 0;
                for (int k = 0; k < n; k++) {
                    double aRe = out.get(i, 2 * k);
                    double aIm = out.get(i, 2 * k + 1);
                    double gRe = gram.get(k, 2 * n);
                    double gIm = gram.get(k, 2 * n + 1);
                    re += fma(aRe, gRe, -aIm * gIm);
                    im += fma(aRe, gIm, aIm * gRe);
                }
                scratch.set(2 * i, re);
                scratch.set(2 * i + 1, im);
                pivot -= fma(gram.get(i, 2 * n), re, gram.get(i, 2 * n + 1) * im);
            }
            double inverse = 1 / max(pivot, 0.5 * lift);
            for (int i = 0; i < n; i++) {
                double re = scratch.get(2 * i) * inverse;
                double im = scratch.get(2 * i + 1) * inverse;
                for (int k = 0; k < n; k++) {
                    double uRe = scratch.get(2 * k);
                    double uIm = scratch.get(2 * k + 1);
                    out.set(i, 2 * k, fma(re, uRe, fma(im, uIm, out.get(i, 2 * k))));
                    out.set(i, 2 * k + 1, fma(im, uRe, fma(-re, uIm, out.get(i, 2 * k + 1))));
                }
                out.set(i, 2 * n, -re);
                out.set(i, 2 * n + 1, -im);
                out.set(n, 2 * i, -re);
                out.set(n, 2 * i + 1, im);
            }
            out.set(n, 2 * n, inverse);
            out.set(n, 2 * n + 1, 0);
        }
    }

    /**
     * The V-BLAST order, from the inverse of the Gram matrix, which it destroys: each position, from the last, takes the
     * stream that is estimated best once the later ones are known. Blends pick a lane's own stream, so nothing moves.
     */
    public void rank(Matrix inverse, Matrix variance, Matrix column, Matrix order) {
        usuallyFew(inverse.rows);
        int streams = inverse.rows;
        for (int k = 0; k < streams; k++) {
            variance.set(k, min(inverse.get(k, 2 * k), Lane.LARGEST_FINITE));
        }
        for (int position = streams - 1; position >= 0; position--) {
            double least = INFINITY;
            double chosen = 0;
            for (int k = 0; k < streams; k++) {
                double candidate = variance.get(k);
                boolean better = candidate < least;
                least = better ? candidate : least;
                chosen = better ? k : chosen;
            }
            order.set(position, chosen);
            if (position < 2) {
                for (int k = 0; k < streams; k++) {
                    variance.set(k, chosen == k ? INFINITY : variance.get(k));
                }
            } else {
                eliminate(inverse, order, position, variance, column);
            }
        }
    }

    /** Conditions the other streams on the one at a position. The last two positions need only the variances. */
    void eliminate(Matrix inverse, Matrix order, int position, Matrix variance, Matrix column) {
        int n = usually(inverse.rows, 3, 4);
        usually(position, n - 1, 2);
        int streams = inverse.rows;
        double chosen = order.get(position);
        double pivot = 1;
        for (int i = 0; i < streams; i++) {
            double re = 0;
            double im = 0;
            for (int k = 0; k < streams; k++) {
                boolean here = chosen == k;
                re = here ? inverse.get(i, 2 * k) : re;
                im = here ? inverse.get(i, 2 * k + 1) : im;
            }
            column.set(2 * i, re);
            column.set(2 * i + 1, im);
            pivot = chosen == i ? re : pivot;
        }
        double weight = -1 / pivot;
        for (int i = 0; i < streams; i++) {
            double re = column.get(2 * i) * weight;
            double im = column.get(2 * i + 1) * weight;
            double before = variance.get(i);
            // The clamps keep the order a permutation whatever rounding does.
            double after = max(min(fma(re, column.get(2 * i), fma(im, column.get(2 * i + 1), before)), before), 0);
            variance.set(i, chosen == i || before == INFINITY ? INFINITY : after);
            for (int k = 0; position > 2 && k < streams; k++) {
                double uRe = column.get(2 * k);
                double uIm = column.get(2 * k + 1);
                inverse.set(i, 2 * k, fma(re, uRe, fma(im, uIm, inverse.get(i, 2 * k))));
                inverse.set(i, 2 * k + 1, fma(im, uRe, fma(-re, uIm, inverse.get(i, 2 * k + 1))));
            }
        }
    }

    /** Marks with 1 the lanes whose unsorted factor has a weak pivot, and tells whether there is a live one. */
    public boolean findIllConditioned(Matrix gram, Triangle triangle, Matrix live, Matrix marks) {
        Matrix r = triangle.r();
        double strongest = 0;
        double weakest = INFINITY;
        for (int k = 0; k < gram.rows; k++) {
            double energy = gram.get(k, 2 * k);
            double pivot = r.get(2 * k, 2 * k);
            strongest = max(energy, strongest);
            weakest = min(pivot, weakest);
        }
        boolean ill = weakest * weakest * TAME_SPREAD < strongest && live.get(0) > 0;
        marks.set(0, ill ? 1 : 0);
        return any(ill);
    }

    /** Gives the lanes without a mark their natural order. */
    public void keepUnmarked(Matrix marks, Matrix order) {
        boolean marked = marks.get(0) > 0;
        for (int k = 0; k < order.columns; k++) {
            order.set(k, marked ? order.get(k) : k);
        }
    }

    /** Puts the first groups of {@code width} columns in order; a width is 1 or 2. The two matrices differ. */
    public void permuteColumns(Matrix a, Matrix order, int width, Matrix out) {
        int n = usually(order.columns, 2, 3, 4);
        usually(a.rows, usually(width, 1, 2) == 1 ? 1 : n);
        int streams = order.columns;
        int second = width - 1;
        for (int position = 0; position < streams; position++) {
            double chosen = order.get(position);
            for (int i = 0; i < a.rows; i += 2) {
                int below = Math.min(i + 1, a.rows - 1);
                double s00 = 0;
                double s01 = 0;
                double s10 = 0;
                double s11 = 0;
                for (int k = 0; k < streams; k++) {
                    boolean here = chosen == k;
                    s00 = here ? a.get(i, width * k) : s00;
                    s01 = here ? a.get(i, width * k + second) : s01;
                    s10 = here ? a.get(below, width * k) : s10;
                    s11 = here ? a.get(below, width * k + second) : s11;
                }
                out.set(i, width * position, s00);
                out.set(i, width * position + second, s01);
                out.set(below, width * position, s10);
                out.set(below, width * position + second, s11);
            }
        }
    }
}
