package org.pnmimo.detect.algorithm;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Tile;

/** A symbol vector in each lane, with its f̂ once it has been scored. */
public record Candidate(Kernels kernels, Matrix symbols, Matrix score, Matrix live) {
    public static Candidate on(Tile tile) {
        return new Candidate(
                tile.kernels(), tile.shape().newSymbols(), tile.shape().newNumber(), tile.live());
    }

    /** Whether any lane holds another vector than {@code other} does. */
    boolean differsFrom(Matrix other) {
        return kernels.symbols().differ(symbols, other, live);
    }

    /** Takes the rival in the lanes where it scores strictly higher. */
    void keepBetter(Candidate rival) {
        kernels.symbols().keepBetter(rival.symbols, rival.score, symbols, score);
    }
}
