package org.pnmimo.detect.algorithm;

import org.pnmimo.detect.search.CostTree;
import org.pnmimo.detect.search.Leaves;
import org.pnmimo.detect.search.PlainTree;
import org.pnmimo.detect.search.TreeSearch;
import org.pnmimo.kernel.Matrix;

/** The costs γ‖y − Hx‖², which ignore phase noise. */
record PlainCosts(PlainLattice plain, Matrix noise, PlainTree costs) implements CostTree {
    @Override
    public TreeSearch tree() {
        return costs.tree();
    }

    @Override
    public void search(Matrix origin, Leaves leaves) {
        costs.search(plain.around(origin), noise, plain.expected(), leaves);
    }
}
