package org.pnmimo.ofdm.stage;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.PlaceKernels;
import org.pnmimo.kernel.slot.SymbolTile;

/**
 * Checks the fit of the phases against the pilots. Where the leaks exceed the spacing of the points, the fit can settle on
 * wrong decisions and believe that little is left. The pilots still miss by what is really left, and only in the span of H,
 * so with many antennas the noise level hardly shows it. That part is added to each stream's leak.
 */
public final class LeakAudit {
    /** A miss of this many standard deviations is no chance. */
    private static final double CLEAR = 3;
    /** The mean squared distance from the nearest point, in spacings: of guesses, and where a fit still holds most symbols. */
    private static final double GUESSED_DISTANCE = 1.0 / 6;

    private static final double FITTED_DISTANCE = 0.13;
    /** What guesses' weighted distances come to, once the variance is said to be a third of the squared spacing. */
    private static final double TAKEN_FOR_SHARP = 3 * GUESSED_DISTANCE;

    private final PlaceKernels places;
    private final Symbols symbols;
    private final ChannelFit channel;
    private final LagTable table;
    private final Matrix sums;
    /** For each symbol: the variance that its pilots show beyond the stated leak, and the deviation of that, infinite without pilots. */
    private final double[] hidden;

    private final double[] deviations;
    private final double[] sorted;

    public LeakAudit(Kernels kernels, Symbols symbols, ChannelFit channel, LagTable table) {
        this.table = table;
        this.symbols = symbols;
        this.channel = channel;
        places = kernels.twin(PlaceKernels.class);
        sums = kernels.row(2);
        hidden = new double[symbols.mostSymbols];
        deviations = new double[symbols.mostSymbols];
        sorted = new double[symbols.mostSymbols];
    }

    /**
     * Whether the rounds need an audit, and not just their result. With no more antennas than streams, the noise level shows
     * the same misses, and could not be learnt if they were taken for leaks.
     */
    public boolean seesMoreThanTheNoise() {
        return symbols.shape.antennas > symbols.shape.streams;
    }

    /** Each symbol gets what most show, unless its own pilots clearly differ. Call this at most once after a fit. */
    public void addHiddenLeaks() {
        int measured = measure();
        double chance = CLEAR * medianOf(deviations) / Math.sqrt(Math.max(measured, 1));
        double usual = Math.max(medianOf(hidden) - chance, 0);
        for (int s = 0; s < symbols.count; s++) {
            boolean differs = Math.abs(hidden[s] - usual) > CLEAR * deviations[s];
            double seen = differs ? Math.max(hidden[s], 0) : usual;
            add(s, Double.isFinite(deviations[s]) ? seen : Math.max(seen, behindGuesses(s)));
        }
    }

    /**
     * Without pilots, only the decisions can tell. If they were taken for sharp and lie anywhere in their cells, the fit has
     * failed, and the whole leak is left.
     */
    private double behindGuesses(int symbol) {
        SymbolTile tile = symbols.tileOf(symbol);
        int lane = symbols.laneOf(symbol);
        double decided = tile.totals.at(lane, SymbolTile.DECIDED);
        if (tile.totals.at(lane, SymbolTile.DISTANCES) <= TAKEN_FOR_SHARP * decided) {
            return 0;
        }
        double distance = tile.totals.at(lane, SymbolTile.PLAIN_DISTANCES) / decided;
        double failure = Math.clamp((distance - FITTED_DISTANCE) / (GUESSED_DISTANCE - FITTED_DISTANCE), 0, 1);
        return failure * Math.max(table.leak() - tile.leaks.at(lane, 0), 0);
    }

    /** Returns how many symbols have pilots. */
    private int measure() {
        int measured = 0;
        for (int s = 0; s < symbols.count; s++) {
            int lane = symbols.laneOf(s);
            if (lane == 0) {
                places.audit(symbols.tileOf(s), channel.grid(), channel.bases(), symbols.band.subcarriers, sums);
            }
            double information = sums.at(lane, 1);
            hidden[s] = information > 0 ? sums.at(lane, 0) / information : 0;
            deviations[s] = 1 / Math.sqrt(information);
            measured += information > 0 ? 1 : 0;
        }
        return measured;
    }

    private double medianOf(double[] values) {
        int count = 0;
        for (int s = 0; s < symbols.count; s++) {
            if (Double.isFinite(deviations[s])) {
                sorted[count++] = values[s];
            }
        }
        return Symbols.median(sorted, count);
    }

    private void add(int symbol, double variance) {
        SymbolTile tile = symbols.tileOf(symbol);
        int lane = symbols.laneOf(symbol);
        for (int t = 0; t < symbols.shape.streams; t++) {
            tile.leaks.put(lane, t, tile.leaks.at(lane, t) + variance);
        }
    }
}
