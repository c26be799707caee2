package org.pnmimo.detect.search;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.template.LeafKernels;
import org.pnmimo.tile.TileShape;

/** Each lane's cheapest leaves in order: up to a number of them, within a margin of the cheapest, which starts at 0. */
public final class Shortlist implements Leaves {
    private final LeafKernels kernels;
    private final Matrix entries;
    private final Matrix carried;
    private final Matrix margin;
    private int places;

    public Shortlist(TileShape shape, int capacity) {
        kernels = shape.kernels().leaves();
        entries = shape.kernels().matrix(capacity, 2 * shape.streams() + 1);
        carried = shape.newSymbols();
        margin = shape.newNumber();
    }

    @Override
    public Matrix margin() {
        return margin;
    }

    @Override
    public void clear(TreeSearch tree) {
        places = 0;
    }

    @Override
    public void collect(TreeSearch tree) {
        while (tree.take(0)) {
            places = kernels.insert(tree.state(), entries, places, carried);
        }
    }

    /** A row for each place: the symbols, and then the cost. */
    public Matrix entries() {
        return entries;
    }

    /** The length of the longest list, or more. */
    public int places() {
        return places;
    }

    /** Writes the cheapest leaf of each lane that has one. */
    public void writeCheapest(Matrix out) {
        if (places > 0) {
            kernels.writeCheapest(entries, out);
        }
    }
}
