package org.pnmimo.ofdm.stage;

import java.util.Arrays;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.LagKernels;
import org.pnmimo.kernel.slot.LagState;
import org.pnmimo.kernel.slot.PlaceKernels;
import org.pnmimo.kernel.slot.SlotShape;
import org.pnmimo.kernel.slot.SymbolTile;

/**
 * Each oscillator's phase at every sample. To first order the residual is B·θ plus noise, where B and Bᵀ are products of
 * samples between FFTs. So a few steps of conjugate gradients, preconditioned lag by lag, fit all lags at once.
 */
public final class PhaseFit {
    final LagKernels kernels;
    final LagState[] states;

    private final Kernels backend;
    private final PlaceKernels places;
    private final Symbols symbols;
    private final SlotShape shape;
    private final Band band;
    private final ChannelFit channel;
    private final LagTable table;
    private final Samples[] samples;
    private final Matrix factors;
    private final Matrix atStreams;
    private final Matrix atAntennas;
    private final Matrix residual;
    private final Matrix direction;
    private final Matrix effect;
    private final Matrix angles;
    /** By the logarithm of the FFT's size, a row of exactly that length. */
    private final Matrix[] realAngles;

    private final Matrix sums;
    private final FrequencyOffsets offsets;

    public PhaseFit(Kernels backend, Symbols symbols, ChannelFit channel, LagTable table) {
        this.backend = backend;
        this.symbols = symbols;
        this.channel = channel;
        this.table = table;
        shape = symbols.shape;
        band = symbols.band;
        kernels = backend.twin(LagKernels.class);
        places = backend.twin(PlaceKernels.class);
        states = new LagState[symbols.tiles.length];
        Arrays.setAll(states, _ -> new LagState(backend, shape, band.counting.length));
        samples = new Samples[states.length];
        Arrays.setAll(samples, i -> new Samples(backend, symbols.tiles[i], band));
        int subcarriers = band.bins.length;
        factors = backend.row((shape.streams + 1) * shape.streams * subcarriers);
        atStreams = backend.row(2 * shape.streams * subcarriers);
        atAntennas = backend.row(2 * shape.antennas * subcarriers);
        residual = backend.row(states[0].lags.columns);
        direction = backend.row(residual.columns);
        effect = backend.row(residual.columns);
        angles = backend.row(2 * band.mostSize);
        realAngles = new Matrix[Integer.numberOfTrailingZeros(band.mostSize) + 1];
        Arrays.setAll(realAngles, power -> backend.row(1 << power));
        sums = backend.row(2);
        offsets = new FrequencyOffsets(kernels, shape, table, backend.row(2));
    }

    /** Starts a slot with all phases at 0, and all leaks unknown. */
    public void start() {
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            forget(i);
            states[i].commonVariances.fill(LagTable.LEAST_RAD2);
            symbols.tiles[i].curvatures.fill(0);
            symbols.tiles[i].squaredCurvatures.fill(0);
            symbols.tiles[i].totals.fill(0);
            samples[i].start();
        }
        expectWholeLeaks();
    }

    /** Weighs the constellation so many times at each place, moving the beliefs a share of the way, and refits the phases to the beliefs that result. */
    public void refit(int renewals, double stride, int steps) {
        offsets.start();
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            settle(i, renewals, stride);
            samples[i].send();
            descend(i, steps);
        }
    }

    /** Whether the last refit met so large a frequency offset that it, and H, were fitted from too far away. */
    public boolean metLargeOffset() {
        return offsets.areLarge();
    }

    /** Drops what the last refit found, which must be all that is fitted so far, and takes the offsets alone out. */
    public void takeOffsetsOut() {
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            forget(i);
            band.fourier.hold(symbols.tiles[i].pulls, 0, shape.antennas * band.subcarriers);
            band.fourier.hold(symbols.tiles[i].streamPulls, 0, shape.streams * band.subcarriers);
            offsets.addTo(states[i], false);
        }
        turn();
    }

    /** Takes the fitted phases out of y and puts them into x. What is not known of them is noise from now on. */
    public void takeLeaksOut() {
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            offsets.addTo(states[i], true);
            kernels.shareLeaks(states[i], symbols.tiles[i]);
        }
        turn();
    }

    /** Adds to a symbol's common phase, once {@link #turn} is called. */
    void addCommonPhase(int symbol, int oscillator, double rad) {
        states[symbol / symbols.lanes].change.put(symbols.laneOf(symbol), 2 * oscillator, rad);
    }

    void setCommonVariance(int symbol, int oscillator, double rad2) {
        states[symbol / symbols.lanes].commonVariances.put(symbols.laneOf(symbol), oscillator, rad2);
    }

    void expectWholeLeaks() {
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            kernels.expect(states[i], symbols.tiles[i], table.rows, table.count, 0);
            kernels.shareLeaks(states[i], symbols.tiles[i]);
        }
    }

    void settle(int tile, int renewals, double stride) {
        places.settle(
                symbols.tiles[tile], channel.grid(), channel.bases(), band.subcarriers, renewals, stride, factors);
    }

    void turn() {
        Matrix real = realAngles[Integer.numberOfTrailingZeros(band.size)];
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            for (int o = 0; o < shape.oscillators; o++) {
                toAngles(states[i].change, o);
                band.fourier.realParts(angles, real, band.size);
                backend.elementary().turns(real, angles);
                samples[i].turn(o, angles);
            }
            band.fourier.hold(states[i].change, 0, unknowns());
            samples[i].send();
        }
    }

    /** The pulls follow each step, so that they end as those of the fitted phases. */
    private void descend(int i, int steps) {
        SymbolTile tile = symbols.tiles[i];
        LagState state = states[i];
        kernels.expect(state, tile, table.rows, table.count, 1.0 / band.subcarriers);
        places.residual(tile, band.subcarriers);
        weigh(tile, tile.streamPulls, tile.pulls);
        pullOnLags(i, tile.streamPulls, tile.pulls, residual);
        kernels.begin(state, residual, direction, unknowns());
        offsets.measure(state, residual, symbols.lanesInUse(i));
        for (int step = 1; step <= steps; step++) {
            kernels.aim(state, residual, direction, unknowns());
            for (int o = 0; o < shape.oscillators; o++) {
                toAngles(direction, o);
                samples[i].perturb(o, angles, atStreams, atAntennas);
            }
            weigh(tile, atStreams, atAntennas);
            kernels.advance(state, direction, sums, unknowns());
            kernels.retire(state, atStreams, tile.streamPulls, 2 * shape.streams * band.subcarriers);
            kernels.retire(state, atAntennas, tile.pulls, 2 * shape.antennas * band.subcarriers);
            if (step < steps) {
                pullOnLags(i, atStreams, atAntennas, effect);
                kernels.addPrior(state, direction, effect, unknowns());
                kernels.retire(state, effect, residual, 2 * unknowns());
            }
        }
    }

    private void forget(int tile) {
        band.fourier.hold(states[tile].lags, 0, unknowns());
        band.fourier.hold(states[tile].change, 0, unknowns());
    }

    private void weigh(SymbolTile tile, Matrix streams, Matrix antennas) {
        places.weigh(tile, channel.grid(), channel.bases(), band.subcarriers, factors, antennas, streams, sums);
    }

    private void pullOnLags(int tile, Matrix streams, Matrix antennas, Matrix lags) {
        for (int o = 0; o < shape.oscillators; o++) {
            samples[tile].correlate(o, streams, antennas, angles);
            band.fft.toGrid(angles, band.size, 2.0 / band.size, band.counting, table.count, lags, shape.oscillators, o);
        }
    }

    private void toAngles(Matrix lags, int oscillator) {
        band.fft.toSamples(lags, shape.oscillators, oscillator, band.counting, table.count, angles, band.size);
    }

    private int unknowns() {
        return table.count * shape.oscillators;
    }
}
