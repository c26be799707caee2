package org.pnmimo.detect.algorithm;

import org.pnmimo.detect.search.CostTree;
import org.pnmimo.detect.search.Leaves;
import org.pnmimo.detect.search.PlainTree;
import org.pnmimo.detect.search.TreeSearch;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Tile;

/** The costs γ′‖C⁻¹(y − Hx)‖², where CCᵀ = W at the origin. */
final class WhitenedCosts implements CostTree {
    private final InflatedInterference inflated;
    private final WhitenedLattice whitened;
    private final PlainTree costs;

    WhitenedCosts(DetectorSpec spec, Tile tile) {
        inflated = new InflatedInterference(tile);
        whitened = new WhitenedLattice(tile, inflated.interference(), inflated.noise());
        costs = new PlainTree(spec, tile);
    }

    @Override
    public TreeSearch tree() {
        return costs.tree();
    }

    @Override
    public void search(Matrix origin, Leaves leaves) {
        inflated.prepare();
        costs.search(whitened.around(origin), inflated.noise(), whitened.expected(), leaves);
    }
}
