package org.pnmimo.detect.search;

import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.tile.Tile;

/** The exact search for any constellation: the tree over streams, with no phases. */
public final class PointSearch implements NearestSearch {
    private final Matrix noise;
    private final PlainTree tree;
    private final Shortlist nearest;

    public PointSearch(DetectorSpec spec, Tile tile) {
        noise = tile.noise();
        tree = new PlainTree(spec, tile);
        nearest = new Shortlist(tile.shape(), 1);
    }

    @Override
    public void nearest(Lattice lattice, Matrix expected, Matrix out) {
        tree.search(lattice, noise, expected, nearest);
        out.copyFrom(lattice.origin());
        nearest.writeCheapest(out);
    }
}
