package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.search.NearestSearch;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.soft.TreeDemapper;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Tile;

/** Whichever of the naive ML and the LMMSE decisions has the higher f̂. A tie goes to naive ML. */
public final class Selection implements Stage {
    private final DetectorSpec spec;
    private final Tile tile;
    private final Scoring scoring;
    private final NaiveMl naiveMl;
    private final Candidate lmmse;

    public Selection(DetectorSpec spec, Tile tile, Scoring scoring, Linear linear, NearestSearch search) {
        this.spec = spec;
        this.tile = tile;
        this.scoring = scoring;
        naiveMl = new NaiveMl(spec, tile, linear, search);
        lmmse = Candidate.on(tile);
    }

    @Override
    public Demapper newDemapper() {
        return new TreeDemapper(tile.shape(), new WhitenedCosts(spec, tile), Demapper.APPROXIMATE_REACH);
    }

    @Override
    public boolean detect(Candidate best, @Nullable Matrix priors) {
        naiveMl.decide(best.symbols(), lmmse.symbols());
        scoring.score(best);
        if (lmmse.differsFrom(best.symbols())) {
            scoring.score(lmmse);
            best.keepBetter(lmmse);
        }
        return true;
    }
}
