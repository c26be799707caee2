package org.pnmimo.detect.search;

import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.state.TreeState.Phases;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/** The tree without phases, whose leaves cost ‖target − R·(x − origin)‖² in units of the noise. */
public final class PlainTree {
    private final Kernels kernels;
    private final TreeSearch tree;
    private final Matrix originCost;
    private final Matrix likelyCost;
    private final double startFactor;

    public PlainTree(DetectorSpec spec, Tile tile) {
        TileShape shape = tile.shape();
        kernels = tile.kernels();
        tree = new TreeSearch(spec, tile, shape.streams(), Phases.NONE, kernels.row(0), TreeSearch.Pruning.EXACT);
        originCost = shape.newNumber();
        likelyCost = shape.newNumber();
        startFactor = SphereSearch.startFactor(shape.streams());
    }

    public TreeSearch tree() {
        return tree;
    }

    /** The sent point lies at the squared distance {@code expected} on average. */
    public void search(Lattice lattice, Matrix noise, Matrix expected, Leaves leaves) {
        kernels.dense().energy(lattice.target(), originCost);
        kernels.tree().costOf(1, originCost, noise, originCost);
        kernels.tree().costOf(startFactor, expected, noise, likelyCost);
        tree.search(lattice, noise, originCost, likelyCost, leaves);
    }
}
