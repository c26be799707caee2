package org.pnmimo.detect.search;

import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.state.TreeLevel;
import org.pnmimo.kernel.state.TreeState;
import org.pnmimo.kernel.state.TreeState.Phases;
import org.pnmimo.kernel.template.FilterKernels;
import org.pnmimo.kernel.template.TreeKernels;
import org.pnmimo.tile.Alphabet;
import org.pnmimo.tile.Tile;

/**
 * Depth-first search over streams, cheapest child first. −2f̂ is the cost of a linear Gaussian model, which the chain
 * rule splits into a non-negative term for each stream; a Kalman filter over the phases along the path gives that
 * term. As in the sphere search, a limit on the cost starts small and doubles until a leaf lies within it.
 */
public final class TreeSearch {
    /** What a search may leave out. */
    public enum Pruning {
        /** Only what cannot matter. */
        EXACT,
        /** With independent phases, each path is charged in advance with what the levels below it typically cost. */
        ANTICIPATING,
        /** All but the cheapest child of each node, which makes one path in fixed work, whatever the budget. */
        GREEDY
    }

    private final Tile tile;
    private final Kernels kernels;
    private final FilterKernels filter;
    private final TreeKernels children;
    private final Alphabet alphabet;
    private final Phases phases;
    private final Pruning pruning;
    private final TreeState state;
    private final TreeSteps steps;
    private final int streams;
    private final int levels;
    private final Budget budget;

    private final Matrix typical;

    /** Over the real streams, and any further levels as virtual ones. The caller keeps the prior up to date. */
    TreeSearch(DetectorSpec spec, Tile tile, int levels, Phases phases, Matrix prior, Pruning pruning) {
        this.tile = tile;
        this.levels = levels;
        this.phases = phases;
        this.pruning = pruning;
        kernels = tile.kernels();
        filter = kernels.filter();
        children = kernels.tree();
        alphabet = tile.shape().alphabet();
        streams = tile.shape().streams();
        budget = pruning == Pruning.GREEDY ? Budget.UNLIMITED : Budget.of(spec.maxNodes());
        state = new TreeState(
                kernels,
                levels,
                streams,
                alphabet.codeBook(),
                phases,
                prior,
                budget.nodes(),
                pruning == Pruning.GREEDY);
        steps = new TreeSteps(kernels, phases, pruning == Pruning.GREEDY);

        typical = kernels.row(streams);
    }

    public TreeSteps steps() {
        return steps;
    }

    public TreeState state() {
        return state;
    }

    /**
     * Offers {@code leaves} all that matter to it, or as many as the budget allows.
     *
     * @param likelyCost a cost that the sent point seldom exceeds
     */
    public void search(Lattice lattice, Matrix noise, Matrix originCost, Matrix likelyCost, Leaves leaves) {
        tabulate(lattice, noise);
        children.begin(
                originCost, likelyCost, leaves.margin(), tile.live(), tile.cutShort(), budget.forfeited(), state);
        leaves.clear(this);
        for (int level = levels - 1; level >= streams; level--) {
            if (expand(level) && take(level)) {
                absorb(level);
            } else {
                state.level(level).close();
            }
        }
        if (pruning == Pruning.GREEDY) {
            visit(streams - 1, leaves);
            return;
        }
        if (pruning == Pruning.ANTICIPATING && phases == Phases.INDEPENDENT) {
            anticipate();
        }
        boolean searching = !leaves.settle(this);
        while (searching) {
            children.beginPass(state, false);
            visit(streams - 1, leaves);
            searching = children.raiseLimits(state, tile.cutShort(), tile.live());
        }
    }

    /** Moves each lane to its cheapest remaining child on a level, and tells whether any has one within its bound. */
    public boolean take(int level) {
        if (!children.take(state, state.level(level))) {
            return false;
        }
        if (!state.level(level).isOnGrid()) {
            children.locate(state.level(level));
        }
        return true;
    }

    /** Visits the children of the path above a level, and tells whether that led to any leaf. */
    private boolean visit(int level, Leaves leaves) {
        if (!expand(level)) {
            return false;
        }
        leaves.addPriors(state, state.level(level));
        if (level == 0) {
            leaves.collect(this);
            return true;
        }
        boolean anyLeaf = false;
        while (take(level)) {
            boolean hadLeaves = false;
            if (leaves.enter(state, level)) {
                absorb(level);
                hadLeaves = visit(level - 1, leaves);
            }
            anyLeaf |= hadLeaves;
            if (!leaves.leave(state, level, hadLeaves) || pruning == Pruning.GREEDY) {
                break;
            }
        }
        return anyLeaf;
    }

    /** Scores the children of the path above a level, and tells whether any may be within its bound. */
    private boolean expand(int level) {
        int count = steps.expand(state, state.level(level + 1), state.level(level));
        steps.completeCosts(state.level(level), count);
        return count > 0;
    }

    private void absorb(int level) {
        steps.absorb(state, state.level(level), state.level(level - 1));
    }

    private void tabulate(Lattice lattice, Matrix noise) {
        TreeLevel top = state.level(levels - 1);
        filter.tabulate(lattice, noise, state, top);
        if (phases == Phases.CORRELATED) {
            filter.startCorrelated(state, top);
        }
    }

    private void anticipate() {
        children.typicalDeterminants(state, alphabet.meanEnergy(), typical);
        kernels.elementary().log(typical, streams - 1);
        // A level's misfit is 2 on average. Over many levels the sum strays further, so less of it is counted on.
        children.anticipate(typical, Math.min(2, 1 + 8.0 / streams), state);
    }
}
