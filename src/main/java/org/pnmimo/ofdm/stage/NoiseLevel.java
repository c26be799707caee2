package org.pnmimo.ofdm.stage;

import org.pnmimo.fit.ChiSquare;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.PilotKernels;
import org.pnmimo.kernel.slot.SymbolTile;

/**
 * The noise of each symbol, on the scale of {@link Symbols}. Where the pilots miss by more than the stated noise explains,
 * they are believed. So a burst or a dropout weighs little in what the symbols share, and its LLRs are small.
 */
public final class NoiseLevel {
    /** Of the signal's power. Floats cannot follow a higher SNR. */
    private static final double LEAST = 1e-6;
    /** The same, for the noise that learning starts from. */
    private static final double FIRST_GUESS = 3e-3;
    /** A symbol's energy, over the median, that neither fading nor boosted pilots explain. */
    private static final double BURST = 4;

    private static final double DROPOUT = 0.01;
    /** The noise of a symbol that holds nothing. */
    private static final double DEAF = 1e4;

    private final Symbols symbols;
    /** For each symbol: the noise beyond the slot's, and the least of that which its energy shows. */
    private final double[] extra;

    private final double[] leastExtra;
    /** For each symbol: its weighted misses, and what they are expected to sum to. */
    private final double[] misfits;

    private final double[] expected;
    private final double[] sorted;
    private double variance;
    private double first;
    private double least;
    private double channelError;

    public NoiseLevel(Symbols symbols) {
        this.symbols = symbols;
        extra = new double[symbols.mostSymbols];
        leastExtra = new double[symbols.mostSymbols];
        misfits = new double[symbols.mostSymbols];
        expected = new double[symbols.mostSymbols];
        sorted = new double[symbols.mostSymbols];
    }

    /** Starts a slot with the variance in the caller's units, or NaN if it is to be learnt. */
    public void start(double stated) {
        least = Double.isNaN(stated) ? LEAST : Math.clamp(stated * symbols.scale * symbols.scale, LEAST, DEAF);
        first = Double.isNaN(stated) ? FIRST_GUESS : least;
        variance = first;
        channelError = 0;
        int heard = 0;
        for (int s = 0; s < symbols.count; s++) {
            double gain = symbols.surveyed(s, PilotKernels.ENERGY) / sentEnergy(s);
            if (gain > 0 && Double.isFinite(gain)) {
                sorted[heard++] = gain;
            }
        }
        double usualGain = Symbols.median(sorted, heard);
        for (int s = 0; s < symbols.count; s++) {
            double energy = symbols.surveyed(s, PilotKernels.ENERGY);
            double samples = symbols.surveyed(s, PilotKernels.LIVE) * symbols.shape.antennas;
            double usual = usualGain * sentEnergy(s);
            double burst = energy > BURST * (usual + variance * samples) ? (energy - usual) / samples : 0;
            leastExtra[s] = energy <= DROPOUT * usual ? DEAF : burst;
            extra[s] = leastExtra[s];
        }
        publish();
    }

    /** The slot's variance in the caller's units. */
    public double variance() {
        return variance / (symbols.scale * symbols.scale);
    }

    double scaledVariance() {
        return variance;
    }

    boolean isDeaf(int symbol) {
        return leastExtra[symbol] == DEAF;
    }

    boolean hasBurst(int symbol) {
        return leastExtra[symbol] > 0;
    }

    /** Marks the reference symbols whose pilots have shown much noise of their own, and returns whether there is one. */
    public boolean suspectBursts(PilotPattern pattern) {
        boolean found = false;
        for (int s = 0; s < symbols.count; s++) {
            boolean suspect = pattern.isReference(s) && !hasBurst(s) && extra[s] > BURST * level(s) / (BURST + 1);
            leastExtra[s] = suspect ? extra[s] : leastExtra[s];
            found |= suspect;
        }
        return found;
    }

    /** Forgets all that a first attempt found, but for its bursts. */
    public void startAgain() {
        variance = first;
        channelError = 0;
        System.arraycopy(leastExtra, 0, extra, 0, symbols.count);
        publish();
    }

    /** Sets what the error of H adds at an antenna. */
    void channelError(double power) {
        channelError = power;
        publish();
    }

    /** All that disturbs an antenna, leaks included. */
    double level(int symbol) {
        SymbolTile tile = symbols.tileOf(symbol);
        int lane = symbols.laneOf(symbol);
        double level = white(symbol);
        for (int t = 0; t < symbols.shape.streams; t++) {
            level += tile.leaks.at(lane, t) * tile.gains.at(lane, t);
        }
        return level;
    }

    /** Hands each symbol's level to the kernels, or for one that is left out, infinity. */
    void publishLevel(int symbol, boolean counts) {
        double level = counts ? level(symbol) : Double.POSITIVE_INFINITY;
        symbols.tileOf(symbol).noise.put(symbols.laneOf(symbol), SymbolTile.LEVEL, level);
    }

    void record(int symbol, double misfit, double complexNumbers) {
        misfits[symbol] = misfit;
        expected[symbol] = complexNumbers;
    }

    /** Follows what the last round found at the places where all streams are known. */
    public void followPilots() {
        for (int s = 0; s < symbols.count; s++) {
            Matrix totals = symbols.tileOf(s).totals;
            int lane = symbols.laneOf(s);
            record(
                    s,
                    totals.at(lane, SymbolTile.MISFIT),
                    totals.at(lane, SymbolTile.MEASURED) * symbols.shape.antennas);
        }
        follow();
        for (int s = 0; s < symbols.count; s++) {
            if (expected[s] == 0) {
                followDecisions(s);
            }
        }
        publish();
    }

    /** Decisions lie nearer than the truth, so they can show that there is more noise, and never how much less. */
    private void followDecisions(int symbol) {
        Matrix totals = symbols.tileOf(symbol).totals;
        double distances = totals.at(symbols.laneOf(symbol), SymbolTile.DISTANCES);
        double decided = totals.at(symbols.laneOf(symbol), SymbolTile.DECIDED);
        if (decided > 0 && exceeds(distances / 2, decided)) {
            extra[symbol] += level(symbol) * (distances / decided - 1);
        }
    }

    /** Follows the recorded misfits: the slot's noise those of the ordinary symbols, and then each symbol's its own. */
    void follow() {
        int measured = 0;
        for (int s = 0; s < symbols.count; s++) {
            if (expected[s] > 0 && !hasBurst(s)) {
                sorted[measured++] = misfits[s] / expected[s];
            }
        }
        double usual = Math.max(1, Symbols.median(sorted, measured));
        double misfit = 0;
        double numbers = 0;
        double excess = 0;
        for (int s = 0; s < symbols.count; s++) {
            if (expected[s] > 0 && extra[s] == 0 && !exceeds(misfits[s] / (2 * usual), expected[s])) {
                misfit += misfits[s];
                numbers += expected[s];
                excess += (misfits[s] - expected[s]) * white(s);
            }
        }
        boolean moves = numbers > 0 && (variance > least || exceeds(misfit, numbers));
        double next = moves ? Math.max(Math.max(least, variance / 4), variance + excess / numbers) : variance;
        for (int s = 0; s < symbols.count; s++) {
            double seen = expected[s] > 0 ? white(s) * misfits[s] / expected[s] : 0;
            double foreseen = white(s) + next - variance;
            if (expected[s] > 0 && (extra[s] > 0 || exceeds(seen / (2 * foreseen) * expected[s], expected[s]))) {
                extra[s] = Math.max(leastExtra[s], extra[s] + seen - foreseen);
            }
        }
        variance = next;
        publish();
    }

    private static boolean exceeds(double misfit, double complexNumbers) {
        return 2 * misfit > ChiSquare.limit(2 * complexNumbers);
    }

    private double white(int symbol) {
        return floor(symbol) + symbols.tileOf(symbol).noise.at(symbols.laneOf(symbol), SymbolTile.WHITE_LEAK);
    }

    private double floor(int symbol) {
        return variance + channelError + extra[symbol];
    }

    private double sentEnergy(int symbol) {
        double energy = 0;
        for (int t = 0; t < symbols.shape.streams; t++) {
            energy += symbols.tileOf(symbol).energies.at(symbols.laneOf(symbol), t);
        }
        return energy;
    }

    private void publish() {
        for (int s = 0; s < symbols.tilesInUse() * symbols.lanes; s++) {
            symbols.tileOf(s).noise.put(symbols.laneOf(s), SymbolTile.FLOOR, s < symbols.count ? floor(s) : DEAF);
        }
    }
}
