package org.pnmimo.detect.search;

import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.tile.BatchCursor;

/** The exact search for any constellation: the tree over streams, with no phases. */
public final class PointSearch implements NearestSearch {
    private final Matrix noise;
    private final PlainTree tree;
    private final Shortlist nearest;

    public PointSearch(DetectorSpec spec, BatchCursor cursor) {
        noise = cursor.tile().noise();
        tree = new PlainTree(spec, cursor);
        nearest = new Shortlist(cursor.shape(), 1);
    }

    @Override
    public void nearest(Lattice lattice, Matrix expected, Matrix out) {
        tree.search(lattice, noise, expected, nearest);
        out.copyFrom(lattice.origin());
        nearest.writeCheapest(out);
    }
}
