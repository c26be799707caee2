package org.pnmimo.detect.search;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.TreeLevel;
import org.pnmimo.kernel.state.TreeState;

/** Collects the leaves of a {@link TreeSearch}, and lowers its bound to what is still worth finding. */
public interface Leaves {
    /** How much dearer than the cheapest a leaf can be and still matter. */
    Matrix margin();

    /** Forgets all leaves. The tree holds its new problem by now. */
    void clear(TreeSearch tree);

    /** Finishes what lanes it can by a faster way before the first pass, and tells whether that was all. */
    default boolean settle(TreeSearch tree) {
        return false;
    }

    /** Takes the leaves that have just been scored. A later pass may offer them again. */
    void collect(TreeSearch tree);

    /** Adds to the costs of the children that have just been scored. */
    default void addPriors(TreeState state, TreeLevel level) {}

    /** Whether the child that has just been taken on a level can lead to a leaf that matters. */
    default boolean enter(TreeState state, int level) {
        return true;
    }

    /** Ends the visit of a child, and tells whether its siblings can still matter. */
    default boolean leave(TreeState state, int level, boolean hadLeaves) {
        return true;
    }
}
