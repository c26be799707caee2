package org.pnmimo.likelihood;

import org.pnmimo.kernel.Matrix;

/** One method's work on the current tile. */
interface Estimator {
    /** Scores x in each live lane. The batch starts at vector {@code firstVector} of its sequence. */
    void estimate(Matrix x, long firstVector, Estimates out);
}
