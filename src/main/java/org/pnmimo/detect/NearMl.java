package org.pnmimo.detect;

/**
 * Close to the true maximum likelihood at any SNR. It searches the tree with the terms that f̂ drops counted as noise,
 * and chooses among the best leaves by the Laplace likelihood at the true SNR.
 */
final class NearMl implements Stage {
    private static final int SHORTLIST = 16;
    // How far behind the best a leaf may be and still win. It grows with the dropped terms' part of the noise.
    private static final double LEAST_MARGIN_NATS = 1.5;
    private static final double WIDEST_MARGIN_NATS = 8;

    private final Context context;
    private final Linear linear;
    private final InflatedInterference inflated;
    private final PhaseTree tree;
    private final Shortlist shortlist;
    private final LaplaceJudge judge;

    NearMl(Context context, Linear linear) {
        this.context = context;
        this.linear = linear;
        inflated = new InflatedInterference(context);
        tree = new PhaseTree(context, inflated.interference(), inflated.noise(), false);
        shortlist = new Shortlist(context.setup(), SHORTLIST);
        judge = new LaplaceJudge(context);
    }

    @Override
    public void detect(Candidate best) {
        linear.decide(best.symbols());
        inflated.prepare();
        for (int lane = 0; lane < context.setup().lanes(); lane++) {
            double dropped = Math.sqrt(inflated.droppedShare(lane));
            shortlist.setMargin(lane, 2 * (LEAST_MARGIN_NATS + dropped * (WIDEST_MARGIN_NATS - LEAST_MARGIN_NATS)));
        }
        tree.search(best.symbols(), shortlist);
        judge.choose(shortlist, best.symbols());
        context.score(best);
    }
}
