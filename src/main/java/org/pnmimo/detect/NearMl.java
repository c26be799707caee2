package org.pnmimo.detect;

/**
 * Close to the true maximum likelihood at any SNR. It searches the tree with the terms that f̂ drops counted as noise,
 * and chooses among the best leaves by the Laplace likelihood at the true SNR.
 */
final class NearMl implements Stage {
    private static final int SHORTLIST = 16;
    private static final double MARGIN_NATS = 8;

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
        tree = new PhaseTree(context, inflated.interference(), inflated.noise());
        shortlist = new Shortlist(context.setup(), SHORTLIST, 2 * MARGIN_NATS);
        judge = new LaplaceJudge(context);
    }

    @Override
    public void detect(Candidate best) {
        linear.decide(best.symbols());
        inflated.prepare();
        tree.search(best.symbols(), shortlist);
        judge.choose(shortlist, best.symbols());
        context.score(best);
    }
}
