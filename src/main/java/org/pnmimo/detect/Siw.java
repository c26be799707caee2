package org.pnmimo.detect;

import org.pnmimo.kernel.Lattice;
import org.pnmimo.kernel.Matrix;

/**
 * Self-interference whitening, by Combes and Yang. From x₀ = selection, factor W(x₀) = CCᵀ, find
 * argmin ‖C⁻¹(y − Hx)‖², and keep it if its f̂ is strictly higher. Further iterations whiten at each new point, kept
 * or not.
 */
final class Siw implements Stage {
    private final Context context;
    private final Selection selection;
    private final WhitenedLattice whitened;
    private final NearestSearch search;
    private final Candidate rival;

    Siw(Context context, Linear linear, NearestSearch search) {
        this.context = context;
        this.search = search;
        selection = new Selection(context, linear, search);
        whitened = new WhitenedLattice(
                context, context.interference(), context.problem().noise());
        rival = context.newCandidate();
    }

    @Override
    public void detect(Candidate best) {
        selection.detect(best);
        Matrix point = best.symbols();
        for (int iteration = 0; iteration < context.settings().iterations(); iteration++) {
            Lattice lattice = whitened.around(point);
            search.nearest(lattice, whitened.expected(), rival.symbols());
            if (!rival.differsFrom(lattice.origin())) {
                return;
            }
            context.score(rival);
            best.keepBetter(rival);
            point = rival.symbols();
        }
    }
}
