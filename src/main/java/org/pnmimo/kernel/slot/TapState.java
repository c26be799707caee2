package org.pnmimo.kernel.slot;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;

/**
 * The fit of H, with a receive antenna in each lane. A column is a stream under one function of time. Each subcarrier or tap
 * has a complex number for every column of each group of antennas. What does not depend on the antenna is the same in all
 * lanes.
 */
public final class TapState {
    // In sums, for each column: its weight, tapered once and twice, and then the error of its H.
    public static final int WEIGHT = 0;
    public static final int TAPERED = 1;
    public static final int TAPERED_TWICE = 2;
    public static final int ERROR = 3;
    public static final int SUMS = 4;

    public final SlotShape shape;
    /** For each subcarrier, the Hermitian Σ w·xᴴx over the symbols, padded to an even length. */
    public final Matrix normal;

    public final Matrix taps;
    public final Matrix change;
    public final Matrix residual;
    public final Matrix direction;
    public final Matrix pushed;
    /** For each tap and column: 1 over its prior variance, and the variance that is left. */
    public final Matrix precisions;

    public final Matrix variances;
    /** For each tap its power above the noise's, and after them the noise's. */
    public final Matrix profile;

    public final Matrix sums;
    /** For each group, the weighted energy of the residual and the length of the step. */
    public final Matrix scalars;

    public final Matrix laneNumbers;

    public TapState(Kernels kernels, SlotShape shape, int columns, int subcarriers, int mostTaps) {
        this.shape = shape;
        int width = 2 * columns * shape.antennaGroups;
        normal = kernels.row(Math.multiplyExact(columns * columns + 1, subcarriers));
        taps = kernels.row(width * mostTaps);
        change = kernels.row(width * mostTaps);
        residual = kernels.row(width * mostTaps);
        direction = kernels.row(width * mostTaps);
        pushed = kernels.row(width * mostTaps);
        precisions = kernels.row(columns * mostTaps);
        variances = kernels.row(columns * mostTaps);
        profile = kernels.row(mostTaps + 1);
        sums = kernels.row(SUMS * columns);
        scalars = kernels.row(2 * shape.antennaGroups);
        laneNumbers = kernels.row(1);
        for (int lane = 0; lane < kernels.lanes(); lane++) {
            laneNumbers.put(lane, 0, lane);
        }
    }
}
