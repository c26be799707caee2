package org.pnmimo.detect.algorithm;

import org.pnmimo.detect.search.PhaseTree;
import org.pnmimo.detect.search.Shortlist;
import org.pnmimo.detect.search.TreeSearch;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Tile;

/**
 * Where a search has met its budget, its best point may be no better than its start. This offers two answers of fixed
 * work in its place, LMMSE's and the greedy path through the phase tree, and keeps whichever has the highest f̂.
 */
public final class Fallback {
    private final Tile tile;
    private final Scoring scoring;
    private final Linear linear;
    private final Shortlist leaf;
    private final Candidate rival;
    private final PhaseTree tree;

    public Fallback(DetectorSpec spec, Tile tile, Scoring scoring, Linear linear) {
        this.tile = tile;
        this.scoring = scoring;
        this.linear = linear;
        tree = new PhaseTree(spec, tile, scoring.interference(), tile.noise(), TreeSearch.Pruning.GREEDY);
        leaf = new Shortlist(tile.shape(), 1);
        rival = Candidate.on(tile);
    }

    public void improve(Candidate best) {
        Matrix cutShort = tile.cutShort();
        if (!tile.kernels().symbols().anyMarked(cutShort)) {
            return;
        }
        scoring.score(best);
        linear.decide(rival.symbols());
        offer(best, cutShort);
        tree.search(rival.symbols(), leaf);
        leaf.writeCheapest(rival.symbols());
        offer(best, cutShort);
    }

    private void offer(Candidate best, Matrix cutShort) {
        scoring.score(rival);
        tile.kernels().symbols().disqualifyUnmarked(cutShort, rival.score());
        best.keepBetter(rival);
    }
}
