package org.pnmimo.ofdm.stage;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.SlotShape;

/** Learns each end's spectrum: every octave of lags is scaled by the power that the fit found over the power that it expected to. */
public final class SpectrumFit {
    /** The first guess falls as 1 over the lag, from this at lag 1. It is about that of a millimetre-wave oscillator. */
    private static final double FIRST_RAD2 = 4e-4;

    private static final double COMMON_RAD2 = 2e-3;
    /** The most that one round scales an octave by, either way. */
    private static final double STRIDE = 3;

    private static final int FAR = 16;

    private final Symbols symbols;
    private final SlotShape shape;
    private final LagTable table;
    private final PhaseFit phases;
    private final Matrix sums;
    /** For each end, the transmitters' first. */
    private final double[] found = new double[2];

    private final double[] expected = new double[2];

    public SpectrumFit(Kernels kernels, Symbols symbols, LagTable table, PhaseFit phases) {
        this.symbols = symbols;
        this.table = table;
        this.phases = phases;
        shape = symbols.shape;
        sums = kernels.row(2);
    }

    public void start() {
        for (int m = 0; m < table.count; m++) {
            table.setVariance(true, m, m == 0 ? COMMON_RAD2 : FIRST_RAD2 / m);
            table.setVariance(false, m, m == 0 ? COMMON_RAD2 : FIRST_RAD2 / m);
        }
    }

    public void refit() {
        int receivers = shape.oscillators - shape.transmitters;
        for (int from = 1; from < table.count; from *= 2) {
            int to = Math.min(2 * from, table.count);
            measure(0, 0, shape.transmitters, from, to);
            measure(1, shape.transmitters, shape.oscillators, from, to);
            double lags = (double) (to - from) * symbols.count;
            double sent = expected[0] / (lags * shape.transmitters);
            double heard = expected[1] / (lags * receivers);
            // Where H is alike over the lag, both ends explain the same leak, and each is given only its part.
            double shared = table.coherence(from) / (1 - table.coherence(from) * sent * heard + 1e-9);
            scale(true, from, to, found[0], expected[0] * (1 - (1 - sent) * heard * shared / shape.transmitters));
            scale(false, from, to, found[1], expected[1] * (1 - (1 - heard) * sent * shared / receivers));
        }
    }

    private void measure(int end, int firstOscillator, int endOscillator, int from, int to) {
        found[end] = 0;
        expected[end] = 0;
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            phases.kernels.measureBand(phases.states[i], firstOscillator, endOscillator, from, to, sums);
            for (int lane = 0; lane < symbols.lanesInUse(i); lane++) {
                found[end] += sums.at(lane, 0);
                expected[end] += sums.at(lane, 1);
            }
        }
    }

    /** Half a lag's worth on each side keeps an octave of which the slot tells little near its guess. */
    private void scale(boolean transmit, int from, int to, double power, double expectedPower) {
        double factor = Math.clamp((power + 0.5) / (expectedPower + 0.5), 1 / STRIDE, STRIDE);
        // Far lags look much like noise, and would fade into it. No oscillator falls faster there than a free one.
        factor = from < FAR
                ? factor
                : Math.max(factor, table.variance(transmit, from / 2) / (4 * table.variance(transmit, from)));
        for (int m = from; m < to; m++) {
            table.setVariance(transmit, m, factor * table.variance(transmit, m));
        }
    }
}
