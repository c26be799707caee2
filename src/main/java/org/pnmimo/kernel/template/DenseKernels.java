package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.sqrt;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFew;
import static org.pnmimo.kernel.Lane.usuallyFewPairs;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.state.Triangle;

/**
 * Factorisations, triangular solves and products. Loops keep a block of sums in registers; where a block overhangs
 * the edge, it repeats the last row or column, which costs less than a loop for the remainder.
 */
@Lanewise(single = true, wide = true)
public class DenseKernels {
    protected DenseKernels() {}

    /**
     * Cholesky whitening in place: [W | B] becomes [R | R⁻ᵀB], with RᵀR = W + diag(shift). It reads the upper triangle
     * of a positive semi-definite W, and the columns of B up to {@code columns}.
     */
    public void cholesky(Triangle triangle, int columns, Matrix shift) {
        int order = usually(triangle.order(), 1, 2, 3, 4, 6, 8);
        usually(columns, order, 3 * order);
        usually(triangle.r().columns, columns, 3 * order);
        Matrix r = triangle.r();
        Matrix inverseDiagonal = triangle.inverseDiagonal();
        int last = columns - 1;
        for (int i = 0; i < triangle.order(); i += 2) {
            int next = Math.min(i + 1, triangle.order() - 1);
            double first = r.get(i, i) + shift.get(i);
            double between = r.get(i, next);
            double second = r.get(next, next) + shift.get(next);
            for (int k = 0; k < i; k++) {
                double entry = r.get(k, i);
                double nextEntry = r.get(k, next);
                first = fma(-entry, entry, first);
                between = fma(-entry, nextEntry, between);
                second = fma(-nextEntry, nextEntry, second);
            }
            // Each division runs beside its square root, not after it.
            double floor = 0.5 * shift.get(i);
            first = max(first, floor);
            double reciprocal = 1 / first;
            double pivot = sqrt(first);
            double inverse = pivot * reciprocal;
            second = fma(-between * reciprocal, between, second);
            floor = 0.5 * shift.get(next);
            second = max(second, floor);
            double nextPivot = sqrt(second);
            double nextInverse = nextPivot * (1 / second);
            between *= inverse;
            if (next > i) {
                r.set(i, next, between);
                r.set(next, next, nextPivot);
                inverseDiagonal.set(next, nextInverse);
            }
            r.set(i, i, pivot);
            inverseDiagonal.set(i, inverse);
            between = -between;
            for (int j = next + 1; j < columns; j += 3) {
                int j1 = Math.min(j + 1, last);
                int j2 = Math.min(j + 2, last);
                double s0 = r.get(i, j);
                double s1 = r.get(i, j1);
                double s2 = r.get(i, j2);
                double t0 = r.get(next, j);
                double t1 = r.get(next, j1);
                double t2 = r.get(next, j2);
                for (int k = 0; k < i; k++) {
                    double entry = -r.get(k, i);
                    double nextEntry = -r.get(k, next);
                    double b0 = r.get(k, j);
                    s0 = fma(entry, b0, s0);
                    t0 = fma(nextEntry, b0, t0);
                    double b1 = r.get(k, j1);
                    s1 = fma(entry, b1, s1);
                    t1 = fma(nextEntry, b1, t1);
                    double b2 = r.get(k, j2);
                    s2 = fma(entry, b2, s2);
                    t2 = fma(nextEntry, b2, t2);
                }
                s0 *= inverse;
                s1 *= inverse;
                s2 *= inverse;
                if (next > i) {
                    r.set(next, j, fma(between, s0, t0) * nextInverse);
                    r.set(next, j1, fma(between, s1, t1) * nextInverse);
                    r.set(next, j2, fma(between, s2, t2) * nextInverse);
                }
                r.set(i, j, s0);
                r.set(i, j1, s1);
                r.set(i, j2, s2);
            }
        }
    }

    /**
     * The R of the QR factorisation of [H; diag(√shift)], in the real model. Here it comes from the Gram matrix HᴴH by
     * a complex Cholesky factorisation, at half the real model's cost. Each shift stands twice, as in the real model.
     */
    public void qr(Matrix channel, Matrix gram, Matrix shift, Triangle triangle) {
        usuallyFewPairs(triangle.order());
        Matrix r = triangle.r();
        Matrix inverseDiagonal = triangle.inverseDiagonal();
        int order = triangle.order();
        for (int i = 0; i < order; i += 2) {
            double above = 0;
            for (int k = 0; k < i; k += 2) {
                double re = r.get(k, i);
                double im = r.get(k + 1, i);
                above += fma(re, re, im * im);
            }
            double lift = shift.get(i);
            double square = gram.get(i >> 1, i) + lift - above;
            square = max(square, 0.5 * lift);
            double pivot = sqrt(square);
            double inverse = pivot * (1 / square);
            r.set(i, i, pivot);
            r.set(i, i + 1, 0);
            r.set(i + 1, i + 1, pivot);
            inverseDiagonal.set(i, inverse);
            inverseDiagonal.set(i + 1, inverse);
            for (int j = i + 2; j < order; j += 2) {
                double re = gram.get(i >> 1, j);
                double im = gram.get(i >> 1, j + 1);
                for (int k = 0; k < i; k += 2) {
                    double aRe = r.get(k, i);
                    double aIm = r.get(k + 1, i);
                    double bRe = r.get(k, j);
                    double bIm = r.get(k + 1, j);
                    re -= fma(aRe, bRe, aIm * bIm);
                    im += fma(aIm, bRe, -aRe * bIm);
                }
                re *= inverse;
                im *= inverse;
                r.set(i, j, re);
                r.set(i, j + 1, -im);
                r.set(i + 1, j, im);
                r.set(i + 1, j + 1, re);
            }
        }
    }

    /** out = R⁻ᵀv. The two may be one. */
    public void solveTransposed(Triangle triangle, Matrix v, Matrix out) {
        usually(triangle.order(), 1, 2, 3, 4, 6, 8);
        Matrix r = triangle.r();
        Matrix inverseDiagonal = triangle.inverseDiagonal();
        for (int i = 0; i < triangle.order(); i++) {
            double known = 0;
            for (int k = 0; k < i; k++) {
                known = fma(r.get(k, i), out.get(k), known);
            }
            out.set(i, (v.get(i) - known) * inverseDiagonal.get(i));
        }
    }

    /** v = R⁻¹v. */
    public void solve(Triangle triangle, Matrix v) {
        usually(triangle.order(), 1, 2, 3, 4, 6, 8);
        Matrix r = triangle.r();
        Matrix inverseDiagonal = triangle.inverseDiagonal();
        int last = triangle.order() - 1;
        for (int i = last; i >= 0; i--) {
            double known = 0;
            for (int j = last; j > i; j--) {
                known = fma(r.get(i, j), v.get(j), known);
            }
            v.set(i, (v.get(i) - known) * inverseDiagonal.get(i));
        }
    }

    /**
     * The upper triangle of out = base − VᵀV, where V is {@code v} from column {@code first} on. The order of out is
     * even, and base may be larger. Eight sums leave room in AVX2's registers, and a block's four columns stay in L1.
     */
    public void subtractGram(Matrix base, Matrix v, int first, Matrix out) {
        int n = usuallyFewPairs(out.rows);
        usually(v.rows, n);
        usually(first, 0, n);
        int order = out.rows;
        for (int j = 0; j < order; j += 4) {
            int j2 = Math.min(j + 2, order - 2);
            for (int i = 0; i <= j2; i += 2) {
                double s00 = 0;
                double s01 = 0;
                double s02 = 0;
                double s03 = 0;
                double s10 = 0;
                double s11 = 0;
                double s12 = 0;
                double s13 = 0;
                for (int k = 0; k < v.rows; k++) {
                    double a0 = v.get(k, first + i);
                    double a1 = v.get(k, first + i + 1);
                    double b0 = v.get(k, first + j);
                    s00 = fma(a0, b0, s00);
                    s10 = fma(a1, b0, s10);
                    double b1 = v.get(k, first + j + 1);
                    s01 = fma(a0, b1, s01);
                    s11 = fma(a1, b1, s11);
                    double b2 = v.get(k, first + j2);
                    s02 = fma(a0, b2, s02);
                    s12 = fma(a1, b2, s12);
                    double b3 = v.get(k, first + j2 + 1);
                    s03 = fma(a0, b3, s03);
                    s13 = fma(a1, b3, s13);
                }
                if (i <= j) {
                    out.set(i, j, base.get(i, j) - s00);
                    out.set(i, j + 1, base.get(i, j + 1) - s01);
                    out.set(i + 1, j, base.get(i + 1, j) - s10);
                    out.set(i + 1, j + 1, base.get(i + 1, j + 1) - s11);
                }
                out.set(i, j2, base.get(i, j2) - s02);
                out.set(i, j2 + 1, base.get(i, j2 + 1) - s03);
                out.set(i + 1, j2, base.get(i + 1, j2) - s12);
                out.set(i + 1, j2 + 1, base.get(i + 1, j2 + 1) - s13);
            }
        }
    }

    /** out = base − Vᵀt, where V is {@code v} from column {@code first} on, and out has an even length. */
    public void subtractProduct(Matrix base, Matrix v, int first, Matrix t, Matrix out) {
        int n = usuallyFewPairs(out.columns);
        usually(v.rows, n);
        usually(v.columns, 3 * n);
        usually(first, n);
        for (int j = 0; j < out.columns; j += 2) {
            double s0 = 0;
            double s1 = 0;
            for (int k = 0; k < v.rows; k++) {
                double weight = t.get(k);
                s0 = fma(v.get(k, first + j), weight, s0);
                s1 = fma(v.get(k, first + j + 1), weight, s1);
            }
            out.set(j, base.get(j) - s0);
            out.set(j + 1, base.get(j + 1) - s1);
        }
    }

    /** Turns a target for x into the target for x − origin. */
    public void recentre(Lattice lattice) {
        usuallyFewPairs(lattice.triangle().order());
        Matrix r = lattice.triangle().r();
        Matrix target = lattice.target();
        Matrix origin = lattice.origin();
        int order = lattice.triangle().order();
        for (int i = 0; i < order; i += 2) {
            double s0 = r.get(i, i) * origin.get(i);
            double s1 = 0;
            for (int j = i + 1; j < order; j++) {
                double x = origin.get(j);
                s0 = fma(r.get(i, j), x, s0);
                s1 = fma(r.get(i + 1, j), x, s1);
            }
            target.set(i, target.get(i) - s0);
            target.set(i + 1, target.get(i + 1) - s1);
        }
    }

    /** Writes a·b into out, from column {@code first} on. */
    public void multiply(Matrix a, Matrix b, Matrix out, int first) {
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < b.columns; j++) {
                double sum = 0;
                for (int k = 0; k < b.rows; k++) {
                    sum = fma(a.get(i, k), b.get(k, j), sum);
                }
                out.set(i, first + j, sum);
            }
        }
    }

    public void transpose(Matrix a, Matrix out) {
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < a.columns; j++) {
                out.set(j, i, a.get(i, j));
            }
        }
    }

    /** The sum of the squares of all elements, of which there is an even number. */
    public void energy(Matrix a, Matrix out) {
        int n = usuallyFew(a.rows);
        usually(a.columns, 2, 2 * n);
        double even = 0;
        double odd = 0;
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < a.columns; j += 2) {
                double re = a.get(i, j);
                double im = a.get(i, j + 1);
                even = fma(re, re, even);
                odd = fma(im, im, odd);
            }
        }
        out.set(0, even + odd);
    }

    /** out = weight·a, for a row or a complex column. */
    public void scale(double weight, Matrix a, Matrix out) {
        for (int i = 0; i < a.rows * a.columns; i++) {
            out.set(i, weight * a.get(i));
        }
    }

    /** out = aWeight·a + bWeight·b, for single numbers. */
    public void combine(double aWeight, Matrix a, Matrix bWeight, Matrix b, Matrix out) {
        out.set(0, fma(aWeight, a.get(0), bWeight.get(0) * b.get(0)));
    }
}
