package org.pnmimo.kernel.slot;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;

/**
 * The phases of an OFDM symbol in each lane, as θ(n) = Re Σ d<sub>m</sub> e<sup>j2πmn/N</sup>. The lags m ≥ 0 come in turn,
 * each with a number for every oscillator. A variance is that of one real part, and so the power that the lag leaks.
 */
public final class LagState {
    // The columns of the table of lags.
    public static final int TRANSMIT_VARIANCE = 0;
    public static final int RECEIVE_VARIANCE = 1;
    /** The share of the subcarriers that have a neighbour so far away. */
    public static final int OVERLAP = 2;
    /** The squared correlation of H with that neighbour's. */
    public static final int COHERENCE = 3;
    /** The imaginary part of d for a phase that rises by 1 rad through the symbol. */
    public static final int RAMP = 4;

    public static final int COLUMNS = 5;

    public final SlotShape shape;
    /** The d, less the common phases that were taken at first and the ramps of the frequency offsets. */
    public final Matrix lags;
    /** What the samples have yet to be turned by. */
    public final Matrix change;

    public final Matrix precisions;
    /** The variances that the fit leaves. */
    public final Matrix variances;
    /** The share of each prior variance that the fit removes. */
    public final Matrix fitted;
    /** For each oscillator, the prior variance of lag 0. */
    public final Matrix commonVariances;
    /** For each oscillator, the leak that is left, and the part of it that passes through a subcarrier's own H. */
    public final Matrix leaks;
    /** Of conjugate gradients: the residual's weighted energy, and the length of the step. */
    public final Matrix scalars;

    public LagState(Kernels kernels, SlotShape shape, int mostLags) {
        this.shape = shape;
        int count = mostLags * shape.oscillators;
        lags = kernels.row(2 * count);
        change = kernels.row(2 * count);
        precisions = kernels.row(count);
        variances = kernels.row(count);
        fitted = kernels.row(count);
        commonVariances = kernels.row(shape.oscillators);
        leaks = kernels.row(2 * shape.oscillators);
        scalars = kernels.row(2);
    }
}
