package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.search.NearestSearch;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.tile.Tile;

/**
 * Self-interference whitening, by Combes and Yang. From x₀ = selection, factor W(x₀) = CCᵀ, find
 * argmin ‖C⁻¹(y − Hx)‖², and keep it if its f̂ is strictly higher. Further iterations whiten at each new point, kept
 * or not.
 */
public final class Siw implements Stage {
    private final DetectorSpec spec;
    private final Scoring scoring;
    private final Selection selection;
    private final WhitenedLattice whitened;
    private final NearestSearch search;
    private final Candidate rival;

    public Siw(DetectorSpec spec, Tile tile, Scoring scoring, Linear linear, NearestSearch search) {
        this.spec = spec;
        this.scoring = scoring;
        this.search = search;
        selection = new Selection(spec, tile, scoring, linear, search);
        whitened = new WhitenedLattice(tile, scoring.interference(), tile.noise());
        rival = Candidate.on(tile);
    }

    @Override
    public Demapper newDemapper() {
        return selection.newDemapper();
    }

    @Override
    public boolean detect(Candidate best, @Nullable Matrix priors) {
        selection.detect(best, null);
        Matrix point = best.symbols();
        for (int iteration = 0; iteration < spec.iterations(); iteration++) {
            Lattice lattice = whitened.around(point);
            search.nearest(lattice, whitened.expected(), rival.symbols());
            if (!rival.differsFrom(lattice.origin())) {
                break;
            }
            scoring.score(rival);
            best.keepBetter(rival);
            point = rival.symbols();
        }
        return true;
    }
}
