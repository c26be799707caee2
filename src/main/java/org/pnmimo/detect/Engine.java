package org.pnmimo.detect;

import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Status;
import org.pnmimo.tile.Tile;

/** Runs an algorithm on one back end: tile by tile, from the caller's observations to the caller's decisions. */
final class Engine {
    private final Context context;
    private final Tile tile;
    private final Stage stage;
    private final @Nullable SoftOutput soft;
    private final Candidate best;
    private final int[] labels;
    private final double[] llrs;

    Engine(Settings settings, Kernels kernels) {
        context = new Context(settings, kernels);
        tile = context.tile();
        best = context.newCandidate();
        labels = new int[context.setup().streams()];
        llrs = new double[labels.length * context.setup().alphabet().bits()];

        Linear linear = new Linear(context, settings.algorithm());
        stage = switch (settings.algorithm()) {
            case ZF, LMMSE, LMMSE_UNBIASED -> linear;
            case NAIVE_ML -> new NaiveMl(context, linear, context.newSearch());
            case SELECTION -> new Selection(context, linear, context.newSearch());
            case SIW -> new Siw(context, linear, context.newSearch());
            case AML -> new Aml(context, linear);
            case NEAR_ML -> new NearMl(context, linear);
        };
        soft = settings.soft() ? new SoftOutput(context, linear) : null;
    }

    void detect(Observations observations, Decisions decisions) {
        context.setup().requireShapeOf("decisions", decisions.link());
        if (observations.hasPriors() && soft == null) {
            throw new IllegalArgumentException("priors need a detector with soft output");
        }
        tile.start(observations);
        decisions.begin(observations.count(), soft != null);
        while (tile.advance()) {
            context.prepare();
            stage.detect(best);
            if (soft != null) {
                soft.compute(best);
            }
            for (int lane = 0; lane < context.setup().lanes(); lane++) {
                if (tile.vector(lane) >= 0) {
                    record(lane, decisions);
                }
            }
        }
    }

    private void record(int lane, Decisions decisions) {
        double score = best.score().at(lane, 0);
        if (!tile.isLive(lane) || !Double.isFinite(score)) {
            decisions.setInvalid(tile.vector(lane));
            return;
        }
        for (int position = 0; position < labels.length; position++) {
            int stream = tile.order().stream(lane, position);
            labels[stream] = context.setup().alphabet().label(best.symbols(), lane, position);
            if (soft != null) {
                soft.writeLlrs(lane, position, labels[stream], llrs, stream);
            }
        }
        Status status = tile.cutShort().at(lane, 0) > 0 ? Status.BUDGET : Status.OK;
        decisions.set(tile.vector(lane), status, score, labels, llrs);
    }
}
