package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.search.PhaseTree;
import org.pnmimo.detect.search.Shortlist;
import org.pnmimo.detect.search.TreeSearch;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.soft.TreeDemapper;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Tile;

/**
 * Close to the true maximum likelihood at any SNR. It searches the tree with the terms that f̂ drops counted as noise,
 * and chooses among the best leaves by the Laplace likelihood at the true SNR.
 */
public final class NearMl implements Stage {
    private static final int SHORTLIST = 16;
    // How far behind the best a leaf may be and still win. It grows with the dropped terms' part of the noise.
    private static final double LEAST_MARGIN_NATS = 1.5;
    private static final double WIDEST_MARGIN_NATS = 8;

    private final DetectorSpec spec;
    private final Tile tile;
    private final Linear linear;
    private final InflatedInterference inflated;
    private final PhaseTree tree;
    private final Shortlist shortlist;
    private final LaplaceJudge judge;

    public NearMl(DetectorSpec spec, Tile tile, Linear linear) {
        this.spec = spec;
        this.tile = tile;
        this.linear = linear;
        inflated = new InflatedInterference(tile);
        tree = new PhaseTree(spec, tile, inflated.interference(), inflated.noise(), TreeSearch.Pruning.ANTICIPATING);
        shortlist = new Shortlist(tile.shape(), SHORTLIST);
        judge = new LaplaceJudge(tile, SHORTLIST);
    }

    @Override
    public Demapper newDemapper() {
        PhaseTree exact =
                new PhaseTree(spec, tile, inflated.interference(), inflated.noise(), TreeSearch.Pruning.EXACT);
        return new TreeDemapper(tile.shape(), exact, Demapper.APPROXIMATE_REACH);
    }

    @Override
    public boolean detect(Candidate best, @Nullable Matrix priors) {
        linear.decide(best.symbols());
        inflated.prepare();
        inflated.growWithDroppedShare(2 * LEAST_MARGIN_NATS, 2 * WIDEST_MARGIN_NATS, shortlist.margin());
        tree.search(best.symbols(), shortlist);
        judge.choose(shortlist, best.symbols());
        return false;
    }
}
