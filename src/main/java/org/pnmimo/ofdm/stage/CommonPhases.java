package org.pnmimo.ofdm.stage;

import java.util.Arrays;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.PilotKernels;
import org.pnmimo.kernel.slot.SlotShape;

/** Finds each oscillator's mean phase in each symbol, which may be anything, so that the later fits start near. */
public final class CommonPhases {
    /** The variance of a phase of which nothing is known. */
    private static final double UNKNOWN_RAD2 = 1e3;
    /** The prior of the later fits where they see the pilots themselves. */
    private static final double WIDE_RAD2 = 0.03;

    private static final double LEAST_WANDER_RAD2 = 1e-4;

    private final Symbols symbols;
    private final SlotShape shape;
    private final NoiseLevel noise;
    private final PilotPattern pattern;
    private final ChannelFit channel;
    private final LagTable table;
    private final PhaseFit phases;
    private final PilotPhases fit;
    private final PhaseBridge[] bridges;
    /** For each symbol and oscillator, what the samples have been turned by. */
    private final double[] applied;

    private final Matrix sums;

    public CommonPhases(
            Kernels kernels,
            Symbols symbols,
            NoiseLevel noise,
            PilotPattern pattern,
            ChannelFit channel,
            LagTable table,
            PhaseFit phases) {
        this.symbols = symbols;
        this.noise = noise;
        this.pattern = pattern;
        this.channel = channel;
        this.table = table;
        this.phases = phases;
        shape = symbols.shape;
        fit = new PilotPhases(shape);
        bridges = new PhaseBridge[shape.oscillators];
        Arrays.setAll(bridges, _ -> new PhaseBridge(symbols.mostSymbols));
        applied = new double[symbols.mostSymbols * shape.oscillators];
        sums = kernels.row(2 + shape.streams * (shape.streams + 2 * shape.antennas));
    }

    public void start() {
        Arrays.fill(applied, 0);
    }

    /** Takes the phases that the pilots show under H as it stands. */
    public void fitPilots() {
        fit.start();
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            for (int lane = 0; lane < symbols.lanesInUse(i); lane++) {
                noise.publishLevel(i * symbols.lanes + lane, !noise.isDeaf(i * symbols.lanes + lane));
            }
            symbols.pilots.correlate(symbols.tiles[i], channel.grid(), channel.bases(), symbols.band.subcarriers, sums);
            for (int lane = 0; lane < symbols.lanesInUse(i); lane++) {
                solve(i * symbols.lanes + lane, lane);
            }
        }
        for (int o = shape.transmitters; o < shape.oscillators; o++) {
            bridges[o].unwrap(symbols.count, wanderRad2(o));
        }
        apply();
    }

    /** Sets each symbol's noise by what those phases left unexplained. */
    public void judgeNoise() {
        noise.follow();
    }

    /**
     * Symbols under one cover code cannot show their own phases, since any would fit some H. They are given those that a
     * frequency offset explains.
     */
    public void alignCoveredSymbols() {
        for (PhaseBridge bridge : bridges) {
            for (int s = 0; s < symbols.count; s++) {
                bridge.piloted[s] &= !pattern.isAmongFirst(s);
                bridge.variances[s] = bridge.piloted[s] ? bridge.variances[s] : UNKNOWN_RAD2;
            }
            double step = bridge.step(symbols.count);
            for (int s = 0; s < symbols.count; s++) {
                bridge.rad[s] = pattern.isAmongFirst(s) ? step * (s - pattern.leader()) : bridge.rad[s];
            }
        }
        apply();
    }

    /** Gives the symbols without pilots their phases too, and tells the later fits how good all are. */
    public void bridgeGaps() {
        if (hasGaps()) {
            for (int i = 0; i < symbols.tilesInUse(); i++) {
                phases.settle(i, 0, 1);
                symbols.pilots.fourthPowers(symbols.tiles[i], symbols.band.subcarriers, sums);
                for (int lane = 0; lane < symbols.lanesInUse(i); lane++) {
                    readFourthPowers(i * symbols.lanes + lane, lane);
                }
            }
            for (int o = 0; o < shape.transmitters; o++) {
                bridges[o].unwrap(symbols.count, wanderRad2(o));
            }
            apply();
        }
        setVariances(0);
        phases.expectWholeLeaks();
        setVariances(WIDE_RAD2);
    }

    private void solve(int symbol, int lane) {
        double numbers = noise.isDeaf(symbol) ? 0 : symbols.surveyed(symbol, PilotKernels.PILOTED) * shape.antennas;
        fit.solve(sums, lane, numbers, Math.max(wanderRad2(0), LEAST_WANDER_RAD2));
        double misfit = fit.misfit();
        noise.record(symbol, misfit, numbers);
        for (int o = 0; o < shape.oscillators; o++) {
            double information = fit.information(o) / Math.max(1, misfit / Math.max(numbers, 1));
            boolean piloted = information > 1;
            // A receiver's phases are already out of y.
            double before = o < shape.transmitters ? 0 : applied[symbol * shape.oscillators + o];
            bridges[o].piloted[symbol] = piloted;
            bridges[o].rad[symbol] = piloted ? before + fit.rad(o) : 0;
            bridges[o].variances[symbol] = piloted ? 1 / information : UNKNOWN_RAD2;
        }
    }

    /** A square QAM's fourth power has a negative mean. */
    private void readFourthPowers(int symbol, int lane) {
        for (int o = 0; o < shape.transmitters; o++) {
            double re = 0;
            double im = 0;
            double energy = 0;
            for (int t = 0; t < shape.streams; t++) {
                if (shape.owners[t] == o) {
                    re -= sums.at(lane, 3 * t);
                    im -= sums.at(lane, 3 * t + 1);
                    energy += sums.at(lane, 3 * t + 2);
                }
            }
            double power = re * re + im * im;
            // Any numbers sum to about their energy, so only a multiple of that shows a square.
            if (!bridges[o].piloted[symbol] && power > 4 * energy && !noise.hasBurst(symbol)) {
                bridges[o].rad[symbol] = StrictMath.atan2(im, re) / 4;
                bridges[o].variances[symbol] = energy / (32 * (power - 3 * energy));
            }
        }
    }

    private boolean hasGaps() {
        for (int o = 0; o < shape.transmitters; o++) {
            for (int s = 0; s < symbols.count; s++) {
                if (!bridges[o].piloted[s]) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The first receiver's phase counts as the transmitters'. */
    private double wanderRad2(int oscillator) {
        return 2 * (table.variance(oscillator < shape.transmitters, 0) + table.variance(false, 0));
    }

    private void setVariances(double leastWithPilots) {
        for (int o = 0; o < shape.oscillators; o++) {
            for (int s = 0; s < symbols.count; s++) {
                double variance = Math.max(bridges[o].variances[s], bridges[o].piloted[s] ? leastWithPilots : 0);
                phases.setCommonVariance(
                        s,
                        o,
                        o == shape.transmitters ? LagTable.LEAST_RAD2 : Math.clamp(variance, LagTable.LEAST_RAD2, 1));
            }
        }
    }

    private void apply() {
        for (int s = 0; s < symbols.count; s++) {
            for (int o = 0; o < shape.oscillators; o++) {
                int at = s * shape.oscillators + o;
                phases.addCommonPhase(s, o, Math.IEEEremainder(bridges[o].rad[s] - applied[at], 2 * Math.PI));
                applied[at] = bridges[o].rad[s];
            }
        }
        phases.turn();
    }
}
