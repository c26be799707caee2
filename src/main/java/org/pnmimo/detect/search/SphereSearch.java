package org.pnmimo.detect.search;

import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.state.SphereState;
import org.pnmimo.kernel.template.SphereKernels;
import org.pnmimo.tile.Tile;

/**
 * The exact search on a square grid. The sphere starts small and doubles until it holds a point: opened at the first
 * point found, it would take seconds on a rare ill-conditioned channel.
 */
public final class SphereSearch implements NearestSearch {

    private final Tile tile;
    private final Kernels kernels;
    private final SphereState state;
    private final Matrix start;
    private final double startFactor;
    private final double edge;
    private final Budget budget;

    public SphereSearch(DetectorSpec spec, Tile tile) {
        this.tile = tile;
        kernels = tile.kernels();
        state = new SphereState(kernels, 2 * tile.shape().streams());
        start = tile.shape().newNumber();
        startFactor = startFactor(tile.shape().streams());
        edge = tile.shape().alphabet().edge();
        budget = Budget.of(spec.maxNodes());
    }

    /** The first squared radius over the expected one. Few streams average less, and their spheres are cheap. */
    static double startFactor(int streams) {
        return 1.5 + 6.0 / streams;
    }

    @Override
    public void nearest(Lattice lattice, Matrix expected, Matrix out) {
        SphereKernels sphere = kernels.sphere();
        kernels.dense().scale(startFactor, expected, start);
        if (!sphere.open(lattice, start, tile.live(), tile.cutShort(), budget.forfeited(), state, out)) {
            return;
        }
        sphere.tabulate(lattice, edge, state);

        do {
            sphere.search(lattice, budget.nodes(), state, out);
        } while (sphere.grow(state, budget.nodes(), tile.cutShort()));
    }
}
