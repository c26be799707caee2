package org.pnmimo.detect.search;

import org.pnmimo.kernel.Matrix;

/** A model of what each symbol vector costs, as a tree over the streams. */
public interface CostTree {
    TreeSearch tree();

    /** Sets the tree up around an origin, and offers {@code leaves} all that matter to it. */
    void search(Matrix origin, Leaves leaves);
}
