package org.pnmimo.ofdm.stage;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.SlotShape;
import org.pnmimo.kernel.slot.TapKernels;
import org.pnmimo.kernel.slot.TapState;

/**
 * Solves normal equations on the subcarriers for an H that is a sum of taps. The taps' powers are read off the residual, and
 * conjugate gradients between FFTs then find the taps, so the work is nearly linear in the subcarriers. The edges of the band take
 * many steps, so those run on a coarser grid that gives the same equations for the taps that count.
 */
final class TapFit {
    /** An ordinary prefix, as a share of the symbol. Paths may lie that far from the FFT's window, on either side. */
    private static final double PREFIX = 72.0 / 1024;
    /** A path between two taps spills into a few on either side. */
    private static final int MOST_SPILL = 8;

    /** A tap gets a prior if its power exceeds the noise's by this many deviations. */
    private static final double MARGIN = 1.5;
    /** And it widens the coarse grid, if by this many more. */
    private static final double CLEAR = 5;

    /** A coarse grid makes steps cheap, but not beyond this, unless much work is asked for. */
    private static final int MOST_STEPS = 40;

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
    private final int[] coarsePlaces;
    /** For the distances between taps, on the band's grid and on the coarse one. */
    private final int[] distancePlaces;

    private final int[] coarseDistancePlaces;
    private final Matrix distances;
    private final Matrix coarseNormal;
    private int columns;
    private int taps;
    /** The taps that are fitted, and the size of the FFT that holds all distances between them. */
    private int from;

    private int to;
    private int coarseSize;

    TapFit(Kernels backend, TapKernels kernels, SlotShape shape, Band band, int mostColumns) {
        this.kernels = kernels;
        this.band = band;
        this.shape = shape;
        places = new int[2 * reach(band.mostSize) + 1];
        state = new TapState(backend, shape, mostColumns, band.bins.length, places.length);
        int mostCoarse = band.mostSize / 2;
        coarsePlaces = new int[places.length];
        distancePlaces = new int[mostCoarse];
        coarseDistancePlaces = new int[mostCoarse];
        distances = backend.row(2 * mostCoarse);
        coarseNormal = backend.row(TapKernels.padded(mostColumns) * mostCoarse);
        int length = Math.multiplyExact(2 * mostColumns * shape.antennaGroups, Math.max(band.bins.length, mostCoarse));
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
            places[d] = Fft.placeOf(earliest + d, band.size);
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
        kernels.clear(state.normal, TapKernels.padded(columns) * band.subcarriers);
        kernels.clear(matched, length());
    }

    /** Makes the right-hand side the residual of H as it stands. */
    void subtractChannel() {
        kernels.multiply(shape, state.normal, channel, pushed, columns, band.subcarriers);
        kernels.add(pushed, -1, matched, length());
    }

    /** Moves H along a grid as far as is best, within the share that each antenna keeps of it. */
    void searchAlong(Matrix rough, Matrix kept) {
        kernels.multiply(shape, state.normal, rough, pushed, columns, band.subcarriers);
        kernels.searchAlong(state, rough, pushed, matched, kept, columns, band.subcarriers);
        kernels.step(state, rough, 1, channel, columns, 0, band.subcarriers);
        kernels.step(state, pushed, -1, matched, columns, 0, band.subcarriers);
    }

    /**
     * Fits the residual with the work of so many steps on the band's own grid, and returns what the error that is left adds at
     * an antenna.
     */
    double solve(int work) {
        learnPowers();
        chooseTaps();
        coarsen();
        toTaps(matched, state.residual);
        kernels.begin(state, columns, taps);
        int steps = Math.min(work * band.size / coarseSize, Math.max(MOST_STEPS, 5 * work));
        for (int step = 0; step < steps; step++) {
            kernels.aim(state, columns, from, to);
            toGrid(state.direction, coarsePlaces, coarseSize, band.counting, coarseSize, spare);
            kernels.multiply(shape, coarseNormal, spare, pushed, columns, coarseSize);
            toTaps(pushed, band.counting, coarseSize, coarseSize, coarsePlaces, state.pushed);
            kernels.measureStep(state, columns, from, to);
            kernels.step(state, state.direction, 1, state.change, columns, from, to);
            kernels.step(state, state.pushed, -1, state.residual, columns, from, to);
        }
        kernels.add(state.change, 1, state.taps, 2 * width() * taps);
        toGrid(state.change, places, band.size, band.bins, band.subcarriers, spare);
        kernels.add(spare, 1, channel, length());
        double error = 0;
        for (int j = 0; j < columns; j++) {
            error += state.sums.at(0, TapState.SUMS * j + TapState.ERROR);
        }
        return error;
    }

    private void learnPowers() {
        double fill = (double) band.subcarriers / band.size;
        kernels.taper(state, matched, pushed, columns, band.bins, band.subcarriers, 2.0 / (band.span + 2));
        toTaps(pushed, state.pushed);
        kernels.unshrink(state, columns, taps, fill);
        kernels.learnPowers(state, columns, taps, fill, 1 + MARGIN / Math.sqrt(shape.antennas * shape.streams));
    }

    /** Takes the taps that stand out and their neighbours, and then as many more as the coarse grid has room for. */
    private void chooseTaps() {
        double clear = CLEAR * state.profile.at(0, taps) / Math.sqrt(shape.antennas * shape.streams);
        int first = taps;
        int last = -1;
        for (int d = 0; d < taps; d++) {
            if (state.profile.at(0, d) > clear) {
                first = Math.min(first, d);
                last = d;
            }
        }
        int needed = last < 0 ? taps : Math.min(last - first + 1 + MOST_SPILL, taps);
        coarseSize = Math.clamp(4L * Integer.highestOneBit(needed - 1), 32, band.size / 2);
        int count = Math.min(coarseSize / 2, taps);
        from = Math.clamp((first + last + 1 - count) / 2, 0, taps - count);
        to = from + count;
        for (int d = 0; d < taps; d++) {
            // The other taps stay as they are, and share a place that is free.
            coarsePlaces[d] = Fft.placeOf(d >= from && d < to ? d - from : -1, coarseSize);
        }
    }

    /**
     * Between two taps, the normal matrix depends on their distance alone. The distances that occur are kept, and taken to the
     * coarse grid. That is a real filter, so two entries go as one complex signal.
     */
    private void coarsen() {
        int count = coarseSize - 1;
        for (int i = 0; i < count; i++) {
            distancePlaces[i] = Fft.placeOf(i - count / 2, band.size);
            coarseDistancePlaces[i] = Fft.placeOf(i - count / 2, coarseSize);
        }
        Fft fft = band.fft;
        int pairs = TapKernels.padded(columns) / 2;
        for (int pair = 0; pair < pairs; pair++) {
            band.toSamples(state.normal, pairs, pair, fft.wave);
            fft.kernels.gather(fft.wave, band.size, 1, distancePlaces, count, distances, 1, 0);
            fft.kernels.scatter(distances, 1, 0, coarseDistancePlaces, count, fft.wave, coarseSize);
            fft.toGrid(fft.wave, coarseSize, 1.0 / coarseSize, band.counting, coarseSize, coarseNormal, pairs, pair);
        }
    }

    private void toTaps(Matrix grid, Matrix out) {
        toTaps(grid, band.bins, band.subcarriers, band.size, places, out);
    }

    private void toTaps(Matrix grid, int[] bins, int count, int size, int[] tapPlaces, Matrix out) {
        Fft fft = band.fft;
        for (int signal = 0; signal < width(); signal++) {
            fft.toSamples(grid, width(), signal, bins, count, fft.wave, size);
            fft.kernels.gather(fft.wave, size, 1, tapPlaces, size < band.size ? to : taps, out, width(), signal);
        }
    }

    private void toGrid(Matrix someTaps, int[] tapPlaces, int size, int[] bins, int count, Matrix out) {
        Fft fft = band.fft;
        for (int signal = 0; signal < width(); signal++) {
            fft.kernels.scatter(someTaps, width(), signal, tapPlaces, size < band.size ? to : taps, fft.wave, size);
            fft.toGrid(fft.wave, size, 1, bins, count, out, width(), signal);
        }
    }

    private int width() {
        return columns * shape.antennaGroups;
    }

    private static int reach(int size) {
        return (int) (PREFIX * size) + Math.min(MOST_SPILL, size / 64);
    }
}
