package org.pnmimo.detect.soft;

import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.Matrix;

/** Max-log LLRs around a decision, by a detector's own model. */
public interface Demapper {
    /**
     * Where the approximate models stop searching and their LLRs saturate, unless there are priors to outweigh. A bit
     * this sure is wrong six times in a million, which is more than these models can vouch for.
     */
    double APPROXIMATE_REACH = 12;

    /** The largest LLR that it vouches for without priors. */
    double reach();

    /**
     * Writes each bit's gap, ln P(0)/P(1), exact up to {@code reach} and with a row for each position. Priors enter the same
     * search, and its cheapest vector then replaces the decision. Tells whether that may have moved.
     */
    boolean demap(Matrix decision, double reach, @Nullable Matrix priors, Matrix gaps);
}
