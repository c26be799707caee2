package org.pnmimo.detect.algorithm;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.template.DenseKernels;
import org.pnmimo.tile.BatchCursor;
import org.pnmimo.tile.TileShape;

/** The search problem ‖y − Hx‖², which ignores phase noise. */
public final class PlainLattice {
    private final BatchCursor cursor;
    private final DenseKernels dense;
    private final Linear linear;
    private final Lattice lattice;
    private final Matrix expected;
    private final int streams;

    public PlainLattice(BatchCursor cursor, Linear linear) {
        this.cursor = cursor;
        TileShape shape = cursor.shape();
        this.linear = linear;
        dense = cursor.kernels().dense();
        lattice = new Lattice(cursor.order().triangle(), shape.newSymbols(), shape.newSymbols());
        expected = shape.newNumber();
        streams = Math.min(shape.streams(), shape.antennas());
    }

    /** Sets the problem up around an origin, once the linear detector has decided this tile. */
    public Lattice around(Matrix origin) {
        cursor.order().factor();
        lattice.origin().copyFrom(origin);
        dense.solveTransposed(lattice.triangle(), linear.matched(), lattice.target());
        dense.recentre(lattice);
        dense.combine(
                streams,
                cursor.tile().noise(),
                cursor.tile().interferencePerEnergy(),
                cursor.channelEnergy(),
                expected);
        return lattice;
    }

    /** The sent point's mean squared distance, from noise and phase noise. */
    public Matrix expected() {
        return expected;
    }
}
