package org.pnmimo.detect.algorithm;

import org.pnmimo.detect.search.NearestSearch;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.tile.BatchCursor;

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

    public Siw(DetectorSpec spec, BatchCursor cursor, Scoring scoring, Linear linear, NearestSearch search) {
        this.spec = spec;
        this.scoring = scoring;
        this.search = search;
        selection = new Selection(cursor, scoring, linear, search);
        whitened = new WhitenedLattice(
                cursor, scoring.interference(), cursor.tile().noise());
        rival = Candidate.on(cursor);
    }

    @Override
    public void detect(Candidate best) {
        selection.detect(best);
        Matrix point = best.symbols();
        for (int iteration = 0; iteration < spec.iterations(); iteration++) {
            Lattice lattice = whitened.around(point);
            search.nearest(lattice, whitened.expected(), rival.symbols());
            if (!rival.differsFrom(lattice.origin())) {
                return;
            }
            scoring.score(rival);
            best.keepBetter(rival);
            point = rival.symbols();
        }
    }
}
