package org.pnmimo.ofdm.stage;

import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Numbers;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Strips;
import org.pnmimo.kernel.slot.SlotShape;
import org.pnmimo.kernel.slot.SymbolTile;
import org.pnmimo.kernel.slot.TapKernels;

/**
 * H, from the pilots and then from the decisions too. With reference symbols at several times it is a polynomial in time,
 * whose higher terms get no weight unless the data show them.
 */
public final class ChannelFit {
    /** The terms of the equations that are made at a time, which stay in the cache. */
    private static final int BLOCK = 768;

    /** Of a fit to the pilots, in steps on the band's own grid. */
    private static final int FIRST_WORK = 8;

    private final Kernels backend;
    private final TapKernels kernels;
    private final Symbols symbols;
    private final SlotShape shape;
    private final Band band;
    private final NoiseLevel noise;
    private final PilotPattern pattern;
    private final Strips strips;
    private final Matrix products;
    private final Matrix sums;
    /** For each antenna, the share that it keeps of what no taps explain of a given H. */
    private final Matrix kept;

    private final double[] weights = new double[SymbolTile.MOST_BASES];
    private TapFit fit;
    private @Nullable Matrix rough;
    private boolean keepsRough;
    private int mostBases = 1;
    private int bases;

    public ChannelFit(Kernels backend, Symbols symbols, NoiseLevel noise, PilotPattern pattern) {
        this.backend = backend;
        this.symbols = symbols;
        this.noise = noise;
        this.pattern = pattern;
        shape = symbols.shape;
        band = symbols.band;
        kernels = backend.twin(TapKernels.class);
        strips = new Strips(backend);
        products = backend.row(Math.max(BLOCK, terms(SymbolTile.MOST_BASES * shape.streams)));
        sums = backend.row(2 * shape.antennaGroups * shape.streams);
        kept = backend.row(shape.antennaGroups);
        fit = new TapFit(backend, kernels, shape, band, shape.streams);
    }

    /** Starts a slot with H = 0, and with the streams taken to be equally strong. */
    public void start(boolean isGiven) {
        keepsRough = false;
        bases = pattern.occasions() > 1 ? SymbolTile.MOST_BASES : 1;
        if (bases > mostBases) {
            mostBases = bases;
            fit = new TapFit(backend, kernels, shape, band, columns());
            rough = null;
        }
        fit.start(columns(), isGiven ? 1 : pattern.spacing());
        kernels.clear(fit.channel, fit.length());
        for (int s = 0; s < symbols.count; s++) {
            weighTime(s, 1);
            for (int b = 0; b < bases; b++) {
                symbols.tileOf(s).bases.put(symbols.laneOf(s), b, weights[b]);
            }
        }
        for (int t = 0; t < shape.streams; t++) {
            setGain(t, symbols.power / shape.streams);
        }
    }

    /**
     * Takes a first estimate. What no taps explain of it may be noise, which later fits find out. But the pilots that gave it would
     * confirm their own noise, so if they can do without, a part of about that size is dropped. Returns whether taps explain most of it.
     */
    public boolean take(Numbers estimate, boolean pilotsSuffice) {
        Matrix unexplained = rough == null ? backend.row(fit.channel.columns) : rough;
        rough = unexplained;
        kernels.clear(fit.spare, fit.length());
        move(estimate, fit.spare, true);
        kernels.clear(unexplained, fit.length());
        kernels.add(fit.spare, symbols.scale, unexplained, fit.length());
        if (!kernels.isModerate(unexplained, fit.length())) {
            throw new IllegalArgumentException("the given H must be finite, and on the scale of y");
        }
        fit.clearEquations();
        kernels.observe(fit.state, unexplained, fit.matched, columns(), band.subcarriers, 1 / noise.scaledVariance());
        fit.solve(FIRST_WORK);
        kernels.add(fit.channel, -1, unexplained, fit.length());
        double roughPower = power(unexplained);
        double variance = noise.scaledVariance();
        boolean smooth = roughPower <= Math.max(4 * variance, power(fit.channel) / 4);
        keepsRough = !pilotsSuffice || !smooth || roughPower < variance / 10;
        kernels.add(unexplained, keepsRough ? 1 : 0, fit.channel, fit.length());
        fit.forgetTaps();
        kept.fill(1);
        measureGains();
        return smooth;
    }

    /** Fits the fewest reference symbols that tell the streams apart. */
    public void fitFirstPilots() {
        fit(true, 1, FIRST_WORK);
    }

    /** Fits all pilots, once the symbols have their common phases. */
    public void fitAllPilots() {
        fit(false, Math.min(pattern.occasions(), bases), FIRST_WORK);
    }

    /** Fits pilots and decisions, each place by how sure it is. */
    public void refit(int work) {
        fit(false, bases, work);
    }

    /** Writes H at the time of the leading reference symbol. */
    public void write(Numbers target) {
        weighTime(pattern.leader(), 1 / symbols.scale);
        kernels.combine(shape, fit.channel, bases, weights, band.subcarriers, fit.spare);
        move(target, fit.spare, false);
    }

    Matrix grid() {
        return fit.channel;
    }

    int bases() {
        return bases;
    }

    /** The squared correlation of H with itself, so many subcarriers on. */
    double coherence(int lag) {
        if (lag >= band.subcarriers) {
            return 0;
        }
        int stride = Math.max(1, band.subcarriers / 128);
        kernels.correlate(shape, fit.channel, columns(), band.subcarriers, lag, stride, sums);
        double re = 0;
        double im = 0;
        double power = Double.MIN_NORMAL;
        for (int t = 0; t < shape.streams; t++) {
            re += sumOverAntennas(t, 0);
            im += sumOverAntennas(t, 1);
            power += symbols.tiles[0].gains.at(0, t);
        }
        double whole = power * shape.antennas * Math.ceilDiv(band.subcarriers - lag, stride);
        return Math.min(1, re / whole * (re / whole) + im / whole * (im / whole));
    }

    private void fit(boolean firstOnly, int activeBases, int work) {
        fit.clearEquations();
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            int firstLane = symbols.lanes;
            int endLane = 0;
            for (int lane = 0; lane < symbols.lanesInUse(i); lane++) {
                int symbol = i * symbols.lanes + lane;
                boolean counts = !noise.isDeaf(symbol) && (!firstOnly || pattern.isAmongFirst(symbol));
                noise.publishLevel(symbol, counts);
                firstLane = counts ? Math.min(firstLane, lane) : firstLane;
                endLane = counts ? lane + 1 : endLane;
            }
            int block = Math.max(1, BLOCK / terms(columns()));
            for (int from = 0; from < band.subcarriers && endLane > 0; from += block) {
                int to = Math.min(from + block, band.subcarriers);
                symbols.pilots.products(symbols.tiles[i], bases, Math.max(activeBases, 1), from, to, products);
                kernels.accumulate(fit.state, fit.matched, columns(), products, firstLane, endLane, from, to);
            }
        }
        fit.subtractChannel();
        if (keepsRough && rough != null) {
            fit.searchAlong(rough, kept);
        }
        noise.channelError(fit.solve(work));
        measureGains();
    }

    /** The mean energy of an entry of a grid like H. */
    private double power(Matrix grid) {
        kernels.correlate(shape, grid, columns(), band.subcarriers, 0, 1, sums);
        double energy = 0;
        for (int t = 0; t < shape.streams; t++) {
            energy += sumOverAntennas(t, 0);
        }
        return energy / shape.streams / shape.antennas / band.subcarriers;
    }

    private void measureGains() {
        kernels.correlate(shape, fit.channel, columns(), band.subcarriers, 0, 1, sums);
        for (int t = 0; t < shape.streams; t++) {
            setGain(t, sumOverAntennas(t, 0) / (shape.antennas * band.subcarriers));
        }
    }

    private double sumOverAntennas(int stream, int part) {
        double sum = 0;
        for (int r = 0; r < shape.antennas; r++) {
            sum += sums.at(r % symbols.lanes, 2 * (r / symbols.lanes * shape.streams + stream) + part);
        }
        return sum;
    }

    private void setGain(int stream, double gain) {
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            symbols.tiles[i].gains.putAll(0, stream, gain);
        }
    }

    /** Legendre's polynomials of unit power over the slot, times a scale. */
    private void weighTime(int symbol, double scale) {
        double time = (2.0 * symbol + 1) / symbols.count - 1;
        weights[0] = scale;
        weights[1] = scale * Math.sqrt(3) * time;
        weights[2] = scale * Math.sqrt(5) * (1.5 * time * time - 0.5);
    }

    /** Between the caller's H and the first columns of a grid. */
    private void move(Numbers buffer, Matrix grid, boolean in) {
        int row = 2 * shape.streams;
        for (int k = 0; k < band.subcarriers; k++) {
            for (int g = 0; g < shape.antennaGroups; g++) {
                long place = ((long) k * shape.antennas + (long) g * symbols.lanes) * row;
                int antennas = Math.min(symbols.lanes, shape.antennas - g * symbols.lanes);
                int first = 2 * columns() * (k * shape.antennaGroups + g);
                if (in) {
                    strips.toLanes(buffer, place, row, antennas, grid, first, row);
                } else {
                    strips.fromLanes(grid, first, row, antennas, buffer, place, row);
                }
            }
        }
    }

    private int columns() {
        return bases * shape.streams;
    }

    private int terms(int columns) {
        return columns * (columns + 2 * shape.antennas);
    }
}
