package org.pnmimo.detect.algorithm;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.template.DenseKernels;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/** The search problem ‖y − Hx‖², which ignores phase noise. */
public final class PlainLattice {
    private final Tile tile;
    private final DenseKernels dense;
    private final Linear linear;
    private final Lattice lattice;
    private final Matrix expected;
    private final int streams;

    public PlainLattice(Tile tile, Linear linear) {
        this.tile = tile;
        TileShape shape = tile.shape();
        this.linear = linear;
        dense = tile.kernels().dense();
        lattice = new Lattice(tile.triangle(), shape.newSymbols(), shape.newSymbols());
        expected = shape.newNumber();
        streams = Math.min(shape.streams(), shape.antennas());
    }

    /** Sets the problem up around an origin, once the linear detector has decided this tile. */
    public Lattice around(Matrix origin) {
        tile.factor();
        lattice.origin().copyFrom(origin);
        dense.solveTransposed(lattice.triangle(), linear.matched(), lattice.target());
        dense.recentre(lattice);
        dense.combine(streams, tile.noise(), tile.interferencePerEnergy(), tile.channelEnergy(), expected);
        return lattice;
    }

    /** The sent point's mean squared distance, from noise and phase noise. */
    public Matrix expected() {
        return expected;
    }
}
