package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.ANY;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFew;
import static org.pnmimo.kernel.Lane.usuallyFewPairs;

import org.pnmimo.kernel.Lane;
import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;

/** Products with a complex channel H. Its Gram matrix HᴴH is complex too, and only the upper triangle is kept. */
@Lanewise(single = true, wide = true)
public class ChannelKernels {
    /** Keeps the pivot of a zero column positive, far below any energy that a valid SNR makes count. */
    static final double SMALLEST_SHIFT = Lane.SINGLE ? 1e-36 : 1e-150;

    ChannelKernels() {}

    /** gram = HᴴH, in blocks of two streams by two. */
    public void gram(Matrix h, Matrix gram) {
        usually(gram.columns, usualChannel(h));
        int last = h.columns - 2;
        for (int a = 0; a <= last; a += 4) {
            int b = Math.min(a + 2, last);
            diagonalBlock(h, a, b, gram);
            for (int c = a + 4; c <= last; c += 4) {
                int d = Math.min(c + 2, last);
                double acRe = 0;
                double acIm = 0;
                double adRe = 0;
                double adIm = 0;
                double bcRe = 0;
                double bcIm = 0;
                double bdRe = 0;
                double bdIm = 0;
                for (int i = 0; i < h.rows; i++) {
                    double cRe = h.get(i, c);
                    double cIm = h.get(i, c + 1);
                    double dRe = h.get(i, d);
                    double dIm = h.get(i, d + 1);
                    double re = h.get(i, a);
                    double im = h.get(i, a + 1);
                    acRe = fma(im, cIm, fma(re, cRe, acRe));
                    adRe = fma(im, dIm, fma(re, dRe, adRe));
                    im = -im;
                    acIm = fma(im, cRe, fma(re, cIm, acIm));
                    adIm = fma(im, dRe, fma(re, dIm, adIm));
                    re = h.get(i, b);
                    im = h.get(i, b + 1);
                    bcRe = fma(im, cIm, fma(re, cRe, bcRe));
                    bdRe = fma(im, dIm, fma(re, dRe, bdRe));
                    im = -im;
                    bcIm = fma(im, cRe, fma(re, cIm, bcIm));
                    bdIm = fma(im, dRe, fma(re, dIm, bdIm));
                }
                gram.set(a >> 1, c, acRe);
                gram.set(a >> 1, c + 1, acIm);
                gram.set(a >> 1, d, adRe);
                gram.set(a >> 1, d + 1, adIm);
                gram.set(b >> 1, c, bcRe);
                gram.set(b >> 1, c + 1, bcIm);
                gram.set(b >> 1, d, bdRe);
                gram.set(b >> 1, d + 1, bdIm);
            }
        }
    }

    public void trace(Matrix gram, Matrix out) {
        usuallyFew(gram.rows);
        double sum = 0;
        for (int k = 0; k < gram.rows; k++) {
            sum += gram.get(k, 2 * k);
        }
        out.set(0, sum);
    }

    /** out = Hᴴv. */
    public void matchedFilter(Matrix h, Matrix v, Matrix out) {
        usualChannel(h);
        int last = h.columns - 2;
        for (int a = 0; a <= last; a += 4) {
            int b = Math.min(a + 2, last);
            double aRe = 0;
            double aIm = 0;
            double bRe = 0;
            double bIm = 0;
            for (int i = 0; i < h.rows; i++) {
                double re = v.get(2 * i);
                double im = v.get(2 * i + 1);
                double minusRe = -re;
                double hRe = h.get(i, a);
                double hIm = h.get(i, a + 1);
                aRe = fma(hIm, im, fma(hRe, re, aRe));
                aIm = fma(hIm, minusRe, fma(hRe, im, aIm));
                hRe = h.get(i, b);
                hIm = h.get(i, b + 1);
                bRe = fma(hIm, im, fma(hRe, re, bRe));
                bIm = fma(hIm, minusRe, fma(hRe, im, bIm));
            }
            out.set(a, aRe);
            out.set(a + 1, aIm);
            out.set(b, bRe);
            out.set(b + 1, bIm);
        }
    }

    /** out = y − Hx. The two may be one. */
    public void residual(Matrix h, Matrix x, Matrix y, Matrix out) {
        usualChannel(h);
        int last = h.rows - 1;
        for (int a = 0; a <= last; a += 2) {
            int b = Math.min(a + 1, last);
            double aRe = y.get(2 * a);
            double aIm = y.get(2 * a + 1);
            double bRe = y.get(2 * b);
            double bIm = y.get(2 * b + 1);
            for (int k = 0; k < h.columns; k += 2) {
                double minusRe = -x.get(k);
                double im = x.get(k + 1);
                double minusIm = -im;
                double hRe = h.get(a, k);
                double hIm = h.get(a, k + 1);
                aRe = fma(hIm, im, fma(hRe, minusRe, aRe));
                aIm = fma(hIm, minusRe, fma(hRe, minusIm, aIm));
                hRe = h.get(b, k);
                hIm = h.get(b, k + 1);
                bRe = fma(hIm, im, fma(hRe, minusRe, bRe));
                bIm = fma(hIm, minusRe, fma(hRe, minusIm, bIm));
            }
            out.set(2 * a, aRe);
            out.set(2 * a + 1, aIm);
            out.set(2 * b, bRe);
            out.set(2 * b + 1, bIm);
        }
    }

    /**
     * The shift of each real dimension: {@code weight}·level, plus a ridge in proportion to the stream's energy. A ridge
     * the size of the rounding errors keeps a singular Gram matrix positive definite, and moves no distance by more.
     */
    public void shift(Matrix gram, double ridge, double weight, Matrix level, Matrix out) {
        usuallyFew(gram.rows);
        double common = fma(weight, level.get(0), SMALLEST_SHIFT);
        for (int k = 0; k < gram.rows; k++) {
            double shift = fma(ridge, gram.get(k, 2 * k), common);
            out.set(2 * k, shift);
            out.set(2 * k + 1, shift);
        }
    }

    /** The upper 2×2 blocks of the Gram matrix in the real model, plus diag(shift). */
    public void realModel(Matrix gram, Matrix shift, Matrix out) {
        usuallyFewPairs(gram.columns);
        for (int i = 0; i < gram.columns; i += 2) {
            double diagonal = gram.get(i >> 1, i) + shift.get(i);
            out.set(i, i, diagonal);
            out.set(i, i + 1, 0);
            out.set(i + 1, i, 0);
            out.set(i + 1, i + 1, diagonal);
            for (int j = i + 2; j < gram.columns; j += 2) {
                double re = gram.get(i >> 1, j);
                double im = gram.get(i >> 1, j + 1);
                out.set(i, j, re);
                out.set(i, j + 1, -im);
                out.set(i + 1, j, im);
                out.set(i + 1, j + 1, re);
            }
        }
    }

    /** out = C⁻¹a, for a complex lower triangular C, stored row by row, that all lanes share. The two may be one. */
    public void whitenNoise(double[] c, Matrix a, Matrix out) {
        for (int i = 0; i < a.rows; i++) {
            int row = 2 * i * a.rows;
            for (int j = 0; j < a.columns; j += 2) {
                double re = a.get(i, j);
                double im = a.get(i, j + 1);
                for (int k = 0; k < i; k++) {
                    double knownRe = out.get(k, j);
                    double knownIm = out.get(k, j + 1);
                    re = fma(c[row + 2 * k + 1], knownIm, fma(-c[row + 2 * k], knownRe, re));
                    im = fma(-c[row + 2 * k + 1], knownRe, fma(-c[row + 2 * k], knownIm, im));
                }
                out.set(i, j, re / c[row + 2 * i]);
                out.set(i, j + 1, im / c[row + 2 * i]);
            }
        }
    }

    /** out = [H | diag(y)·root], for a real root that all lanes share. */
    public void extend(Matrix h, Matrix y, double[][] root, Matrix out) {
        for (int i = 0; i < h.rows; i++) {
            for (int k = 0; k < h.columns; k++) {
                out.set(i, k, h.get(i, k));
            }
            double re = y.get(2 * i);
            double im = y.get(2 * i + 1);
            for (int c = 0; c < root[i].length; c++) {
                out.set(i, h.columns + 2 * c, re * root[i][c]);
                out.set(i, h.columns + 2 * c + 1, im * root[i][c]);
            }
        }
    }

    /** A few streams, on as many antennas, or in native code on any number. Returns the columns. */
    private static int usualChannel(Matrix h) {
        int n = usuallyFewPairs(h.columns);
        usually(h.rows, n, Lane.NATIVE ? ANY : n);
        return 2 * n;
    }

    /** Such a block is Hermitian, which halves its work. The two columns may be the same. */
    private static void diagonalBlock(Matrix h, int a, int b, Matrix gram) {
        double aa = 0;
        double bb = 0;
        double abRe = 0;
        double abIm = 0;
        for (int i = 0; i < h.rows; i++) {
            double aRe = h.get(i, a);
            double aIm = h.get(i, a + 1);
            double bRe = h.get(i, b);
            double bIm = h.get(i, b + 1);
            aa = fma(aIm, aIm, fma(aRe, aRe, aa));
            bb = fma(bIm, bIm, fma(bRe, bRe, bb));
            abRe = fma(aIm, bIm, fma(aRe, bRe, abRe));
            abIm = fma(-aIm, bRe, fma(aRe, bIm, abIm));
        }
        gram.set(a >> 1, b, abRe);
        gram.set(a >> 1, b + 1, abIm);
        gram.set(a >> 1, a, aa);
        gram.set(a >> 1, a + 1, 0);
        gram.set(b >> 1, b, bb);
        gram.set(b >> 1, b + 1, 0);
    }
}
