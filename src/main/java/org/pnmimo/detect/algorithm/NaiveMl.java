package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.search.NearestSearch;
import org.pnmimo.detect.search.PlainTree;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.soft.TreeDemapper;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Tile;

/** argmin ‖y − Hx‖²: the optimal rule if there were no phase noise. */
public final class NaiveMl implements Stage {
    private final DetectorSpec spec;
    private final Tile tile;
    private final Linear linear;
    private final NearestSearch search;
    private final PlainLattice plain;

    public NaiveMl(DetectorSpec spec, Tile tile, Linear linear, NearestSearch search) {
        this.spec = spec;
        this.tile = tile;
        this.linear = linear;
        this.search = search;
        plain = new PlainLattice(tile, linear);
    }

    @Override
    public Demapper newDemapper() {
        return new TreeDemapper(
                tile.shape(), new PlainCosts(plain, tile.noise(), new PlainTree(spec, tile)), Double.POSITIVE_INFINITY);
    }

    @Override
    public boolean detect(Candidate best, @Nullable Matrix priors) {
        decide(best.symbols(), best.symbols());
        return false;
    }

    /** Also writes the LMMSE decision, from which the search starts. */
    void decide(Matrix out, Matrix lmmse) {
        linear.decide(lmmse);
        search.nearest(plain.around(lmmse), plain.expected(), out);
    }
}
