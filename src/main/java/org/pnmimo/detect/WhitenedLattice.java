package org.pnmimo.detect;

import org.pnmimo.kernel.DenseKernels;
import org.pnmimo.kernel.Lattice;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Interference;

/** The search problem ‖C⁻¹(y − Hx)‖², where CCᵀ = W at a given point. */
final class WhitenedLattice {
    private final DenseKernels dense;
    private final Interference interference;
    private final Matrix noise;
    private final Lattice lattice;
    private final Matrix expected;
    private final int streams;

    /** The interference must have been prepared for this noise. */
    WhitenedLattice(Context context, Interference interference, Matrix noise) {
        this.interference = interference;
        this.noise = noise;
        dense = context.kernels().dense();
        lattice = context.setup().newLattice();
        expected = context.setup().newNumber();
        streams = Math.min(context.setup().streams(), context.setup().antennas());
    }

    /** Whitens at a point, which becomes the origin. */
    Lattice around(Matrix point) {
        interference.whiten(point, lattice);
        dense.scale(streams, noise, expected);
        return lattice;
    }

    /** The sent point's mean squared distance, now from white noise alone. */
    Matrix expected() {
        return expected;
    }
}
