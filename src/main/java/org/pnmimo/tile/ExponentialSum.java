package org.pnmimo.tile;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;

/** A running sum of exponentials in each lane, with the sum of their squares. It neither overflows nor underflows. */
public final class ExponentialSum {
    private static final int BLOCK = 32;

    private final Kernels kernels;
    private final Matrix exponents;
    private final Matrix sums;
    private int pending;

    public ExponentialSum(Kernels kernels) {
        this.kernels = kernels;
        exponents = kernels.row(BLOCK + 1);
        sums = kernels.row(3);
    }

    public void clear() {
        pending = 0;
        sums.fill(0);
        sums.putAll(0, 0, Double.NEGATIVE_INFINITY);
    }

    /** Adds exp(offset − distance/noise). */
    public void add(Matrix distance, Matrix noise, Matrix offset) {
        kernels.rotation().logWeight(distance, noise, offset, exponents, pending++);
        if (pending == BLOCK) {
            flush();
        }
    }

    /** Call this after the last term. */
    public void flush() {
        kernels.rotation().rebase(exponents, pending, sums);
        kernels.elementary().exp(exponents, pending + 1);
        kernels.rotation().accumulate(exponents, pending, sums);
        pending = 0;
    }

    public double logMean(int lane, int terms) {
        return sums.at(lane, 0) + StrictMath.log(sums.at(lane, 1) / terms);
    }

    /** (Σw)²/Σw². */
    public double effectiveTerms(int lane) {
        return sums.at(lane, 1) * sums.at(lane, 1) / sums.at(lane, 2);
    }
}
