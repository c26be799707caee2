package org.pnmimo.detect;

import org.pnmimo.kernel.Lattice;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.model.Observations;
import org.pnmimo.tile.Interference;
import org.pnmimo.tile.Tile;

/**
 * Max-log LLRs around a decision, each detector by its own model. Priors enter the same search, and its cheapest vector
 * then replaces the decision.
 */
final class SoftOutput {
    /**
     * Where the approximate models stop searching and their LLRs saturate, unless there are priors to outweigh. A bit
     * this sure is wrong six times in a million, which is more than these models can vouch for.
     */
    private static final double APPROXIMATE_REACH = 12;

    /** The magnitude of an LLR that would otherwise contradict its decided bit, or be zero. */
    private static final double NO_OPINION = 1e-9;

    /** Fills the bit costs. */
    private interface Model {
        void search(Matrix decision);
    }

    private final Context context;
    private final Tile tile;
    private final BitCosts costs;
    private final Model model;
    private final int bits;
    private final double clip;
    private final double reach;
    private final double sign;

    SoftOutput(Context context, Linear linear) {
        this.context = context;
        Settings settings = context.settings();
        tile = context.tile();
        costs = new BitCosts(context.setup());
        bits = context.setup().alphabet().bits();
        clip = settings.llrClip();
        sign = settings.llrSign() == LlrSign.POSITIVE_ZERO ? 1 : -1;
        boolean exact = settings.algorithm() == Algorithm.AML || settings.algorithm() == Algorithm.NAIVE_ML;
        reach = exact || settings.algorithm().isLinear() ? clip : Math.min(clip, APPROXIMATE_REACH);
        model = switch (settings.algorithm()) {
            case ZF, LMMSE, LMMSE_UNBIASED -> new StreamDemapper(context, linear, costs)::demap;
            case NAIVE_ML -> withoutPhases(linear);
            case SELECTION, SIW -> whitenedAtDecision();
            case AML -> filtered(context.interference(), context.problem().noise());
            case NEAR_ML -> filteredAtInflatedNoise();
        };
    }

    void compute(Candidate best) {
        boolean hasPriors = tile.batch().hasPriors();
        costs.configure(hasPriors ? clip : reach, hasPriors);
        if (hasPriors) {
            loadPriors(tile.batch());
        }
        model.search(best.symbols());
        if (hasPriors) {
            costs.writeBest(best.symbols());
            context.score(best);
        }
    }

    /** Writes a lane's LLRs, stream by stream as its decided labels are. Their signs are always the labels' bits. */
    void writeLlrs(int lane, int[] labels, double[] llrs) {
        for (int position = 0; position < labels.length; position++) {
            int stream = tile.order().stream(lane, position);
            for (int bit = 0; bit < bits; bit++) {
                double decided = 1 - 2 * (labels[stream] >> (bits - 1 - bit) & 1);
                double confidence = Math.min(Math.max(decided * costs.llr(lane, position, bit), NO_OPINION), clip);
                llrs[stream * bits + bit] = sign * decided * confidence;
            }
        }
    }

    private void loadPriors(Observations batch) {
        for (int lane = 0; lane < context.setup().lanes(); lane++) {
            for (int position = 0; position < context.setup().streams() && tile.isLive(lane); position++) {
                for (int bit = 0; bit < bits; bit++) {
                    double prior = batch.prior(tile.vector(lane), tile.order().stream(lane, position), bit);
                    costs.setPrior(lane, position, bit, sign * prior);
                    if (Double.isNaN(prior)) {
                        tile.invalidate(lane);
                    }
                }
            }
        }
    }

    private Model withoutPhases(Linear linear) {
        PlainLattice plain = new PlainLattice(context, linear);
        TreeSearch tree = TreeSearch.withoutPhases(context);
        return decision ->
                tree.searchNear(plain.around(decision), context.problem().noise(), plain.expected(), costs);
    }

    private Model whitenedAtDecision() {
        InflatedInterference inflated = new InflatedInterference(context);
        WhitenedLattice whitened = new WhitenedLattice(context, inflated.interference(), inflated.noise());
        TreeSearch tree = TreeSearch.withoutPhases(context);
        return decision -> {
            inflated.prepare();
            Lattice lattice = whitened.around(decision);
            tree.searchNear(lattice, inflated.noise(), whitened.expected(), costs);
        };
    }

    private Model filtered(Interference interference, Matrix noise) {
        PhaseTree tree = new PhaseTree(context, interference, noise, true);
        return decision -> tree.search(decision, costs);
    }

    private Model filteredAtInflatedNoise() {
        InflatedInterference inflated = new InflatedInterference(context);
        Model filtered = filtered(inflated.interference(), inflated.noise());
        return decision -> {
            inflated.prepare();
            filtered.search(decision);
        };
    }
}
