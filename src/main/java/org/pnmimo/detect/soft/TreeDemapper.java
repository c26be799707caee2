package org.pnmimo.detect.soft;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.search.CostTree;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.TileShape;

/** Finds all gaps in one search of a tree around the decision. */
public final class TreeDemapper implements Demapper {
    private final CostTree costs;
    private final BitMinima minima;
    private final double reach;

    public TreeDemapper(TileShape shape, CostTree costs, double reach) {
        this.costs = costs;
        this.reach = reach;
        minima = new BitMinima(shape, costs.tree());
    }

    @Override
    public double reach() {
        return reach;
    }

    @Override
    public boolean demap(Matrix decision, double within, @Nullable Matrix priors, Matrix gaps) {
        minima.configure(decision, within, priors);
        costs.search(decision, minima);
        minima.write(gaps, decision);
        return priors != null;
    }
}
