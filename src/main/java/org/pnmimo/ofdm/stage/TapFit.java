package org.pnmimo.ofdm.stage;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.SlotShape;
import org.pnmimo.kernel.state.TapState;
import org.pnmimo.kernel.template.TapKernels;

/**
 * Solves normal equations on the subcarriers for an H that is a sum of taps. The taps' powers are read off the residual, and
 * conjugate gradients between FFTs then find the taps, so the work is nearly linear in the subcarriers.
 */
final class TapFit {
    /** An ordinary prefix, as a share of the symbol. Paths may lie that far from the FFT's window, on either side. */
    private static final double PREFIX = 72.0 / 1024;
    /** A path between two taps spills into a few on either side. */
    private static final int MOST_SPILL = 8;

    final TapState state;
    /** H, and the right-hand side of the equations. */
    final Matrix channel;

    final Matrix matched;
    /** Room for another such grid. */
    final Matrix spare;

    private final TapKernels kernels;
    private final Band band;
    private final SlotShape shape;
    private final Matrix pushed;
    private final int[] places;
    private int columns;
    private int taps;

    TapFit(Kernels backend, TapKernels kernels, SlotShape shape, Band band, int mostColumns) {
        this.kernels = kernels;
        this.band = band;
        this.shape = shape;
        places = new int[2 * reach(band.mostSize) + 1];
        state = new TapState(backend, shape, mostColumns, band.bins.length, places.length);
        int length = Math.multiplyExact(2 * mostColumns * shape.antennaGroups, band.bins.length);
        channel = backend.row(length);
        matched = backend.row(length);
        spare = backend.row(length);
        pushed = backend.row(length);
    }

    /** Starts with no taps. Pilots that are far apart confuse some delays, and the early ones then give way. */
    void start(int columns, double pilotSpacing) {
        this.columns = columns;
        int reach = reach(band.size);
        taps = (int) Math.clamp(0.95 * band.size / pilotSpacing, 1, 2 * reach + 1);
        int earliest = Math.min(reach + 1 - taps, -taps / 8);
        for (int d = 0; d < taps; d++) {
            places[d] = band.placeOf(earliest + d);
        }
        forgetTaps();
    }

    /** Takes H as it stands for the mean of the prior. */
    void forgetTaps() {
        kernels.clear(state.taps, 2 * width() * taps);
    }

    /** The real numbers of a grid. */
    int length() {
        return 2 * width() * band.subcarriers;
    }

    void clearEquations() {
        kernels.clear(state.normal, columns * columns * band.subcarriers);
        kernels.clear(matched, length());
    }

    /** Makes the right-hand side the residual of H as it stands. */
    void subtractChannel() {
        kernels.multiply(state, channel, pushed, columns, band.subcarriers);
        kernels.add(pushed, -1, matched, length());
    }

    /** Moves H along a grid as far as is best, within the share that each antenna keeps of it. */
    void searchAlong(Matrix rough, Matrix kept) {
        kernels.multiply(state, rough, pushed, columns, band.subcarriers);
        kernels.searchAlong(state, rough, pushed, matched, kept, columns, band.subcarriers);
        kernels.step(state, rough, 1, channel, columns, band.subcarriers);
        kernels.step(state, pushed, -1, matched, columns, band.subcarriers);
    }

    /** Fits the residual, and returns what the error that is left adds at an antenna. */
    double solve(int steps) {
        learnPowers();
        toTaps(matched, state.residual);
        kernels.begin(state, columns, taps);
        for (int step = 0; step < steps; step++) {
            kernels.aim(state, columns, taps);
            toGrid(state.direction, spare);
            kernels.multiply(state, spare, pushed, columns, band.subcarriers);
            toTaps(pushed, state.pushed);
            kernels.measureStep(state, columns, taps);
            kernels.step(state, state.direction, 1, state.taps, columns, taps);
            kernels.step(state, state.pushed, -1, state.residual, columns, taps);
            kernels.step(state, spare, 1, channel, columns, band.subcarriers);
        }
        double error = 0;
        for (int j = 0; j < columns; j++) {
            error += state.sums.at(0, TapState.SUMS * j + TapState.ERROR);
        }
        return error;
    }

    private void learnPowers() {
        double fill = (double) band.span / band.size;
        kernels.taper(state, matched, pushed, columns, band.bins, band.subcarriers, 2.0 / (band.span + 2));
        toTaps(pushed, state.pushed);
        kernels.unshrink(state, columns, taps, fill);
        kernels.learnPowers(
                state, columns, taps, fill, Tune.MARGIN0 + Tune.MARGIN / Math.sqrt(shape.antennas * shape.streams));
    }

    private void toTaps(Matrix grid, Matrix out) {
        for (int signal = 0; signal < width(); signal++) {
            band.toSamples(grid, width(), signal, band.wave);
            band.fourier.gather(band.wave, band.size, 1, places, taps, out, width(), signal);
        }
    }

    private void toGrid(Matrix someTaps, Matrix out) {
        for (int signal = 0; signal < width(); signal++) {
            band.fourier.scatter(someTaps, width(), signal, places, taps, band.wave, band.size);
            band.toGrid(band.wave, 1, band.bins, band.subcarriers, out, width(), signal);
        }
    }

    private int width() {
        return columns * shape.antennaGroups;
    }

    private static int reach(int size) {
        return (int) (PREFIX * size) + Math.min(MOST_SPILL, size / 64);
    }
}
