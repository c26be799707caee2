package org.pnmimo.ofdm.stage;

import java.util.Arrays;
import org.pnmimo.kernel.slot.PilotKernels;

/** Finds the reference symbols of a slot, and the fewest of them whose pilots tell all streams apart. */
public final class PilotPattern {
    /** The share of a stream's pilots that must not be a mixture of the other streams'. */
    private static final double DISTINCT = 0.05;
    /** Reference symbols this far apart show how H changes. Nearer ones are one under a cover code. */
    private static final int APART = 3;
    /** Puts a reference symbol with a burst behind a clean one, and before a symbol with few pilots. */
    private static final double BURST_PENALTY = 4;

    private final Symbols symbols;
    private final NoiseLevel noise;
    private final int streams;
    private final boolean[] first;
    private final boolean[] tried;
    /** The Σ xᴴx of the first symbols, and room to factor it: Hermitian, as the kernels store it. */
    private final double[] gram;

    private final double[] root;
    private int leader;
    private int firstCount;
    private int occasions;
    private double pilots;

    public PilotPattern(Symbols symbols, NoiseLevel noise) {
        this.symbols = symbols;
        this.noise = noise;
        streams = symbols.shape.streams;
        first = new boolean[symbols.mostSymbols];
        tried = new boolean[symbols.mostSymbols];
        gram = new double[streams * streams];
        root = new double[streams * streams];
    }

    /** Reads the slot's pilots, and returns how many streams they tell apart. The few that follow the phases do not count. */
    public int read() {
        Arrays.fill(first, false);
        Arrays.fill(tried, false);
        Arrays.fill(gram, 0);
        leader = Math.max(bestUntried(), 0);
        firstCount = 0;
        pilots = 0;
        int rank = 0;
        for (int s = bestUntried(); s >= 0 && rank < streams; s = bestUntried()) {
            tried[s] = true;
            int wider = 4 * symbols.surveyed(s, PilotKernels.PILOTED) < merit(leader) ? rank : rankWith(s);
            if (wider > rank) {
                rank = wider;
                first[s] = true;
                firstCount++;
                pilots += symbols.surveyed(s, PilotKernels.PILOTED);
                for (int i = 0; i < gram.length; i++) {
                    gram[i] += symbols.surveyed(s, PilotKernels.GRAM + i);
                }
            }
        }
        occasions = 0;
        for (int s = 0, last = -APART; s < symbols.count; s++) {
            if (isReference(s) && s - last >= APART) {
                occasions++;
                last = s;
            }
        }
        return rank;
    }

    /** Whether some place was lost to its numbers, and so perhaps a pilot. */
    public boolean isDamaged() {
        for (int s = 0; s < symbols.count; s++) {
            if (noise.isDeaf(s) || symbols.surveyed(s, PilotKernels.LIVE) < symbols.band.subcarriers) {
                return true;
            }
        }
        return false;
    }

    /** The reference symbol with the most pilots. */
    int leader() {
        return leader;
    }

    boolean isReference(int symbol) {
        return merit(symbol) > 0 && 2 * merit(symbol) >= merit(leader);
    }

    boolean isAmongFirst(int symbol) {
        return first[symbol];
    }

    /** Whether it takes several symbols to tell the streams apart. */
    public boolean spansSymbols() {
        return firstCount > 1;
    }

    /** How many times through the slot there is a reference symbol. */
    public int occasions() {
        return occasions;
    }

    /** The mean distance in subcarriers at which the first symbols sample each stream's H. */
    double spacing() {
        return pilots == 0 ? 1 : streams * symbols.band.subcarriers / pilots;
    }

    private double merit(int symbol) {
        double piloted = symbols.surveyed(symbol, PilotKernels.PILOTED);
        return noise.isDeaf(symbol) ? 0 : noise.hasBurst(symbol) ? piloted / BURST_PENALTY : piloted;
    }

    /** The earliest of the symbols with the most pilots; −1 if none is left. */
    private int bestUntried() {
        int best = -1;
        for (int s = 0; s < symbols.count; s++) {
            if (!tried[s] && merit(s) > (best < 0 ? 0 : merit(best))) {
                best = s;
            }
        }
        return best;
    }

    /** By elimination, which passes over a stream that the earlier ones explain. */
    private int rankWith(int symbol) {
        int n = streams;
        for (int i = 0; i < root.length; i++) {
            root[i] = gram[i] + symbols.surveyed(symbol, PilotKernels.GRAM + i);
        }
        int rank = 0;
        for (int t = 0; t < n; t++) {
            double pivot = root[t * n + t];
            if (pivot <= DISTINCT * (gram[t * n + t] + symbols.surveyed(symbol, PilotKernels.GRAM + t * n + t))) {
                continue;
            }
            rank++;
            for (int u = t + 1; u < n; u++) {
                double re = root[u * n + t] / pivot;
                double im = root[t * n + u] / pivot;
                for (int v = t + 1; v <= u; v++) {
                    root[u * n + v] -= re * root[v * n + t] + im * root[t * n + v];
                    if (v < u) {
                        root[v * n + u] -= im * root[v * n + t] - re * root[t * n + v];
                    }
                }
            }
        }
        return rank;
    }
}
