package org.pnmimo.kernel.slot;

import static org.pnmimo.kernel.Lane.fma;

/** The parts of complex products, each added to a sum, for kernels. */
final class Products {
    private Products() {}

    /** sum + Re(a·b). */
    static double re(double aRe, double aIm, double bRe, double bIm, double sum) {
        return fma(aRe, bRe, fma(-aIm, bIm, sum));
    }

    /** sum + Im(a·b). */
    static double im(double aRe, double aIm, double bRe, double bIm, double sum) {
        return fma(aRe, bIm, fma(aIm, bRe, sum));
    }

    /** sum + Re(a*·b). */
    static double dot(double aRe, double aIm, double bRe, double bIm, double sum) {
        return fma(aRe, bRe, fma(aIm, bIm, sum));
    }

    /** sum + Im(a*·b). */
    static double cross(double aRe, double aIm, double bRe, double bIm, double sum) {
        return fma(aRe, bIm, fma(-aIm, bRe, sum));
    }
}
