package org.pnmimo.kernel;

import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.sqrt;

/**
 * Factorisations, triangular solves and products. Loops keep a block of sums in registers; where a block overhangs
 * the edge, it repeats the last column, which costs less than a loop for the remainder.
 */
@Lanewise
public class DenseKernels {
    DenseKernels() {}

    /**
     * Cholesky whitening in place: [W | B] becomes [R | R⁻ᵀB], with RᵀR = W + diag(shift). It reads the upper triangle
     * of a positive semi-definite W, and the columns of B up to {@code columns}.
     */
    public void cholesky(Triangle triangle, int columns, Matrix shift) {
        Matrix r = triangle.r();
        Matrix inverseDiagonal = triangle.inverseDiagonal();
        int last = columns - 1;
        for (int i = 0; i < triangle.order(); i++) {
            double above = 0;
            for (int k = 0; k < i; k++) {
                double entry = r.get(k, i);
                above = fma(entry, entry, above);
            }
            double lift = shift.get(i);
            double pivot = sqrt(max(r.get(i, i) + lift - above, 0.5 * lift));
            double inverse = 1 / pivot;
            r.set(i, i, pivot);
            inverseDiagonal.set(i, inverse);
            for (int j = i + 1; j < columns; j += 4) {
                int j1 = Math.min(j + 1, last);
                int j2 = Math.min(j + 2, last);
                int j3 = Math.min(j + 3, last);
                double s0 = r.get(i, j);
                double s1 = r.get(i, j1);
                double s2 = r.get(i, j2);
                double s3 = r.get(i, j3);
                for (int k = 0; k < i; k++) {
                    double entry = -r.get(k, i);
                    s0 = fma(entry, r.get(k, j), s0);
                    s1 = fma(entry, r.get(k, j1), s1);
                    s2 = fma(entry, r.get(k, j2), s2);
                    s3 = fma(entry, r.get(k, j3), s3);
                }
                r.set(i, j, s0 * inverse);
                r.set(i, j1, s1 * inverse);
                r.set(i, j2, s2 * inverse);
                r.set(i, j3, s3 * inverse);
            }
        }
    }

    /**
     * The R of the QR factorisation of [H; diag(√shift)], in the real model. Here it comes from the Gram matrix HᴴH by
     * a complex Cholesky factorisation, at half the real model's cost. Each shift stands twice, as in the real model.
     */
    public void qr(Matrix channel, Matrix gram, Matrix shift, Triangle triangle) {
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
            double pivot = sqrt(max(gram.get(i >> 1, i) + lift - above, 0.5 * lift));
            double inverse = 1 / pivot;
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
     * even, and base may be larger.
     */
    public void subtractGram(Matrix base, Matrix v, int first, Matrix out) {
        int order = out.rows;
        for (int i = 0; i < order; i += 2) {
            for (int j = i; j < order; j += 4) {
                int j2 = Math.min(j + 2, order - 2);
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
                    double b1 = v.get(k, first + j + 1);
                    double b2 = v.get(k, first + j2);
                    double b3 = v.get(k, first + j2 + 1);
                    s00 = fma(a0, b0, s00);
                    s01 = fma(a0, b1, s01);
                    s02 = fma(a0, b2, s02);
                    s03 = fma(a0, b3, s03);
                    s10 = fma(a1, b0, s10);
                    s11 = fma(a1, b1, s11);
                    s12 = fma(a1, b2, s12);
                    s13 = fma(a1, b3, s13);
                }
                out.set(i, j, base.get(i, j) - s00);
                out.set(i, j + 1, base.get(i, j + 1) - s01);
                out.set(i, j2, base.get(i, j2) - s02);
                out.set(i, j2 + 1, base.get(i, j2 + 1) - s03);
                out.set(i + 1, j, base.get(i + 1, j) - s10);
                out.set(i + 1, j + 1, base.get(i + 1, j + 1) - s11);
                out.set(i + 1, j2, base.get(i + 1, j2) - s12);
                out.set(i + 1, j2 + 1, base.get(i + 1, j2 + 1) - s13);
            }
        }
    }

    /** out = base − Vᵀt, where V is {@code v} from column {@code first} on, and out has an even length. */
    public void subtractProduct(Matrix base, Matrix v, int first, Matrix t, Matrix out) {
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
        double even = 0;
        double odd = 0;
        for (int i = 0; i < a.rows * a.columns; i += 2) {
            double re = a.get(i);
            double im = a.get(i + 1);
            even = fma(re, re, even);
            odd = fma(im, im, odd);
        }
        out.set(0, even + odd);
    }

    /** out = weight·a, element by element. */
    public void scale(double weight, Matrix a, Matrix out) {
        for (int i = 0; i < a.rows * a.columns; i++) {
            out.set(i, weight * a.get(i));
        }
    }

    /** out = aWeight·a + bWeight·b, for single numbers. */
    public void combine(double aWeight, Matrix a, double bWeight, Matrix b, Matrix out) {
        out.set(0, fma(aWeight, a.get(0), bWeight * b.get(0)));
    }
}
