package org.pnmimo.detect;

import org.pnmimo.kernel.Matrix;

/** Collects the leaves of a {@link TreeSearch} for each lane, and tells it what is still worth finding. */
interface Leaves {
    /** Forgets all lanes' leaves. */
    void clear();

    /** Takes a leaf, which a later pass may offer again. */
    void accept(int lane, Matrix path, double cost);

    /** The cost of the cheapest leaf so far; infinite if there is none. */
    double least(int lane);

    /** How much dearer than the cheapest a leaf can be and still matter. */
    double margin(int lane);

    /** What a leaf must cost less than to matter, if its path from {@code level} up is the given one. Never rises. */
    double bound(int lane, Matrix path, int level);

    /** Whether the bound depends on the path, or there are priors. If not, only leaves are worth a call. */
    boolean steersInnerNodes();

    /** The prior's non-negative cost of the symbol at a level of the path. */
    default double priorCost(int lane, Matrix path, int level) {
        return 0;
    }
}
