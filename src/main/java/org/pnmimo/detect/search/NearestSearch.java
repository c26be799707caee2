package org.pnmimo.detect.search;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;

/** Solves a search problem in each live lane, and marks the lanes where the node budget cut it short. */
public interface NearestSearch {
    /**
     * Writes the nearest point found, which is never farther than the origin.
     *
     * @param expected the squared distance at which the sent point lies on average
     */
    void nearest(Lattice lattice, Matrix expected, Matrix out);
}
