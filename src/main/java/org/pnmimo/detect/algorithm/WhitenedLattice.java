package org.pnmimo.detect.algorithm;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.template.DenseKernels;
import org.pnmimo.tile.Interference;
import org.pnmimo.tile.Tile;

/** The search problem ‖C⁻¹(y − Hx)‖², where CCᵀ = W at a given point. */
public final class WhitenedLattice {
    private final DenseKernels dense;
    private final Interference interference;
    private final Matrix noise;
    private final Lattice lattice;
    private final Matrix expected;
    private final int streams;

    /** The interference must have been prepared for this noise. */
    public WhitenedLattice(Tile tile, Interference interference, Matrix noise) {
        this.interference = interference;
        this.noise = noise;
        dense = tile.kernels().dense();
        lattice = tile.shape().newLattice();
        expected = tile.shape().newNumber();
        streams = Math.min(tile.shape().streams(), tile.shape().antennas());
    }

    /** Whitens at a point, which becomes the origin. */
    public Lattice around(Matrix point) {
        interference.whiten(point, lattice);
        dense.scale(streams, noise, expected);
        return lattice;
    }

    /** The sent point's mean squared distance, now from white noise alone. */
    public Matrix expected() {
        return expected;
    }
}
