package org.pnmimo.ofdm.stage;

import java.util.Arrays;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.LagKernels;
import org.pnmimo.kernel.slot.LagState;
import org.pnmimo.kernel.slot.SlotShape;

/**
 * Within a symbol, a frequency offset is a ramp of the phase, and the same one in every symbol. It is measured from its leaks,
 * since common phases that advance need not come from one. A lone receiver's counts as the transmitters'.
 */
final class FrequencyOffsets {
    /** An offset of a whole subcarrier turns a symbol by 2π. One of a tenth of that is no surprise. */
    private static final double PRIOR_RAD2 = 0.4;
    /** An offset of 1% of a subcarrier, which leaks −35 dB. */
    private static final double LARGE_RAD = 0.06;

    private final LagKernels kernels;
    private final LagTable table;
    private final Matrix sums;
    /** Where both ends have offsets, each goes half of the way. */
    private final double stride;

    private final double[] slopes;
    private final double[] curvatures;

    FrequencyOffsets(LagKernels kernels, SlotShape shape, LagTable table, Matrix sums) {
        this.kernels = kernels;
        this.table = table;
        this.sums = sums;
        boolean loneReceiver = shape.oscillators == shape.transmitters + 1;
        stride = loneReceiver ? 1 : 0.5;
        slopes = new double[loneReceiver ? shape.transmitters : shape.oscillators];
        curvatures = new double[slopes.length];
    }

    void start() {
        Arrays.fill(slopes, 0);
        Arrays.fill(curvatures, 1 / PRIOR_RAD2);
    }

    /** Adds what the first symbols of a tile say, from the residual of their lags. */
    void measure(LagState state, Matrix residual, int symbols) {
        for (int o = 0; o < slopes.length; o++) {
            kernels.measureRamp(state, residual, o, table.rows, table.count, sums);
            for (int lane = 0; lane < symbols; lane++) {
                slopes[o] += sums.at(lane, 0);
                curvatures[o] += sums.at(lane, 1);
            }
        }
    }

    boolean areLarge() {
        for (int o = 0; o < slopes.length; o++) {
            if (Math.abs(slopes[o] / curvatures[o]) > LARGE_RAD + 4 / Math.sqrt(curvatures[o])) {
                return true;
            }
        }
        return false;
    }

    void addTo(LagState state, boolean lagsWereFitted) {
        for (int o = 0; o < slopes.length; o++) {
            kernels.addRamp(
                    state, o, table.rows, table.count, stride * slopes[o] / curvatures[o], lagsWereFitted ? 1 : 0);
        }
    }
}
