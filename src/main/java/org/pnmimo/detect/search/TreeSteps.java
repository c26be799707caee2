package org.pnmimo.detect.search;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.state.TreeLevel;
import org.pnmimo.kernel.state.TreeState;
import org.pnmimo.kernel.state.TreeState.Phases;
import org.pnmimo.kernel.template.FilterKernels;
import org.pnmimo.kernel.template.TreeKernels;

/** The steps down a tree, which do not care whose nodes the lanes hold. */
public record TreeSteps(Kernels kernels, Phases phases, boolean greedy) {
    /** Scores the children of the symbols on the level above but for ln det S, and returns the length of their list. */
    public int expand(TreeState state, TreeLevel above, TreeLevel level) {
        TreeKernels tree = kernels.tree();
        boolean open = level.isOnGrid() ? tree.frame(state, above, level, greedy) : tree.admit(state, above, level);
        return open ? tree.score(state, above, level) : level.dropChildren();
    }

    public void completeCosts(TreeLevel level, int count) {
        if (count > 0 && phases != Phases.NONE) {
            kernels.elementary().log(level.childDeterminants(), count);
        }
    }

    /** Gives the level below the filter's state after a level's symbols. */
    public void absorb(TreeState state, TreeLevel level, TreeLevel below) {
        FilterKernels filter = kernels.filter();
        if (phases == Phases.NONE) {
            filter.subtract(level, below);
            return;
        }
        filter.innovate(state, level);
        if (phases == Phases.INDEPENDENT) {
            filter.absorbIndependent(state, level, below);
        } else {
            filter.absorbCorrelated(state, level, below);
        }
    }
}
