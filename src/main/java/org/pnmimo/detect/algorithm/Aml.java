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

/** argmax f̂, exactly, for any Q: the cheapest leaf of the tree. */
public final class Aml implements Stage {
    private final Tile tile;
    private final Scoring scoring;
    private final Linear linear;
    private final PhaseTree tree;
    private final Shortlist cheapest;

    public Aml(DetectorSpec spec, Tile tile, Scoring scoring, Linear linear) {
        this.tile = tile;
        this.scoring = scoring;
        this.linear = linear;
        tree = new PhaseTree(spec, tile, scoring.interference(), tile.noise(), TreeSearch.Pruning.EXACT);
        cheapest = new Shortlist(tile.shape(), 1);
    }

    @Override
    public Demapper newDemapper() {
        return new TreeDemapper(tile.shape(), tree, Double.POSITIVE_INFINITY);
    }

    @Override
    public boolean detect(Candidate best, @Nullable Matrix priors) {
        linear.decide(best.symbols());
        scoring.prepare();
        tree.search(best.symbols(), cheapest);
        cheapest.writeCheapest(best.symbols());
        return false;
    }
}
