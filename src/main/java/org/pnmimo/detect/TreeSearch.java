package org.pnmimo.detect;

import org.pnmimo.kernel.FilterKernels;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Lattice;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.TreeKernels;
import org.pnmimo.kernel.TreeState;
import org.pnmimo.kernel.TreeState.Phases;
import org.pnmimo.tile.Alphabet;
import org.pnmimo.tile.Tile;

/**
 * Depth-first search over streams, cheapest child first. −2f̂ is the cost of a linear Gaussian model, which the chain
 * rule splits into a non-negative term for each stream; a Kalman filter over the phases along the path gives that
 * term. As in the sphere search, a limit on the cost starts small and doubles until a leaf lies within it.
 */
final class TreeSearch {
    private static final double[] VIRTUAL_SYMBOL = {1, 0};
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** A limit that doubles past this has met numbers that are not finite. */
    private static final double HOPELESS = 1e250;

    private final Kernels kernels;
    private final FilterKernels filter;
    private final TreeKernels children;
    private final Tile tile;
    private final Alphabet alphabet;
    private final Phases phases;
    private final TreeState state;
    private final int streams;
    private final int levels;
    private final double budget;
    private final boolean anticipates;
    private final Matrix inHand;

    /** −∞ in a lane that has finished. */
    private final double[] limits;

    private TreeSearch(Context context, int levels, Phases phases, Matrix prior, boolean anticipates) {
        this.anticipates = anticipates;
        this.levels = levels;
        this.phases = phases;
        kernels = context.kernels();
        filter = kernels.filter();
        children = kernels.tree();
        tile = context.tile();
        alphabet = context.setup().alphabet();
        streams = context.setup().streams();
        state = new TreeState(kernels, levels, streams, alphabet.size(), phases, prior);
        budget = (double) context.settings().maxNodes();
        inHand = context.setup().newNumber();
        limits = new double[kernels.lanes()];
    }

    /** Over the real streams, with the cost ‖target − R·(x − origin)‖² in units of the noise. */
    static TreeSearch withoutPhases(Context context) {
        return new TreeSearch(
                context,
                context.setup().streams(),
                Phases.NONE,
                context.kernels().row(0),
                false);
    }

    /**
     * Over the real and virtual streams. The caller keeps the prior up to date. Unless it is {@code exact}, a search with
     * independent phases charges each path in advance with what the levels below it typically cost.
     */
    static TreeSearch withPhases(Context context, Phases phases, Matrix prior, boolean exact) {
        return new TreeSearch(
                context, context.setup().allStreams(), phases, prior, !exact && phases == Phases.INDEPENDENT);
    }

    /** Searches without phases, from the squared distance at which the sent point is expected. */
    void searchNear(Lattice lattice, Matrix noise, Matrix expected, Leaves leaves) {
        kernels.dense().energy(lattice.target(), inHand);
        for (int lane = 0; lane < limits.length; lane++) {
            double unit = 2 / noise.at(lane, 0);
            startAt(lane, unit * inHand.at(lane, 0), unit * SphereSearch.startFactor(streams) * expected.at(lane, 0));
        }
        search(lattice, noise, leaves);
    }

    /** Sets a lane's first limit from the cost of the origin, and a cost that the sent point seldom exceeds. */
    void startAt(int lane, double originCost, double likelyCost) {
        // The slack lets the origin itself pass, although the tree adds up its cost in another order.
        limits[lane] =
                tile.isLive(lane) ? Math.min(Math.max(originCost, 0) * (1 + 1e-6) + 1e-3, likelyCost) : -INFINITY;
    }

    /** Offers {@code leaves} all that matter to it, or as many as the budget allows. */
    void search(Lattice lattice, Matrix noise, Leaves leaves) {
        leaves.clear();
        filter.begin(noise, state);
        if (anticipates) {
            children.typicalDeterminants(lattice, alphabet.meanEnergy(), state, streams - 1);
            kernels.elementary().log(state.determinants(), streams - 1);
            // A level's misfit is 2 on average. Over many levels the sum strays further, so less of it is counted on.
            children.anticipate(Math.min(2, 1 + 8.0 / streams), state, streams - 1);
        }
        for (int level = levels - 1; level >= streams; level--) {
            predict(lattice, level);
            score(lattice, level, streams, children.listPoints(VIRTUAL_SYMBOL, state, INFINITY, level, streams));
            children.take(state, level, streams);
            filter.absorb(lattice, state, level);
        }
        do {
            if (setBounds(streams, leaves)) {
                visitChildren(lattice, streams - 1, leaves);
            }
        } while (raiseLimits(leaves));
    }

    private void visitChildren(Lattice lattice, int level, Leaves leaves) {
        predict(lattice, level);
        if (alphabet.isGrid()) {
            children.frame(lattice, alphabet.edge(), state, level);
            score(lattice, level, level, children.listWindow(state, budget, level));
        } else {
            score(lattice, level, level, children.listPoints(alphabet.points(), state, budget, level, level));
        }
        boolean steered = level == 0 || leaves.steersInnerNodes();
        while (children.take(state, level, level)) {
            if (steered) {
                arrive(level, leaves);
            }
            if (level > 0 && (!steered || setBounds(level, leaves))) {
                if (phases != Phases.NONE) {
                    filter.absorb(lattice, state, level);
                }
                visitChildren(lattice, level - 1, leaves);
            }
            if (steered && !setBounds(level + 1, leaves)) {
                return;
            }
        }
    }

    private void predict(Lattice lattice, int level) {
        filter.enter(lattice, state, level);
        if (phases == Phases.NONE) {
            return;
        }
        if (phases == Phases.INDEPENDENT) {
            filter.spreadIndependentPrior(state, level);
        } else {
            filter.spreadCorrelatedPrior(state, level);
        }
        filter.condition(state, level);
        filter.predict(state, level);
    }

    private void score(Lattice lattice, int level, int list, int listed) {
        int kept = children.score(lattice, state, level, list, listed);
        if (phases != Phases.NONE) {
            kernels.elementary().log(state.determinants(), kept);
            children.addLogDeterminants(state, list);
        }
    }

    /** Adds the prior to the children just taken, and hands them over if they are leaves. */
    private void arrive(int level, Leaves leaves) {
        for (int lane = 0; lane < limits.length; lane++) {
            double cost = state.cost(lane, level);
            if (cost < INFINITY) {
                cost += leaves.priorCost(lane, state.path(), level);
                state.setCost(lane, level, cost);
                if (level == 0 && cost < INFINITY) {
                    leaves.accept(lane, state.path(), cost);
                }
            }
        }
    }

    /** Sets the bounds for the paths below a level, and tells whether any lane's path is within its own. */
    private boolean setBounds(int level, Leaves leaves) {
        boolean anyOpen = false;
        for (int lane = 0; lane < limits.length; lane++) {
            double cost = state.cost(lane, level);
            double bound = limits[lane] > -INFINITY ? limits[lane] + leaves.margin(lane) : -INFINITY;
            // A lane that is not on this path has no symbols for the leaves to judge.
            if (cost < bound || !leaves.steersInnerNodes()) {
                bound = Math.min(bound, leaves.bound(lane, state.path(), level));
            }
            state.setBound(lane, bound);
            anyOpen |= cost < bound;
        }
        return anyOpen;
    }

    /** Tells whether any lane needs another pass, because its cheapest leaf is not yet within its limit. */
    private boolean raiseLimits(Leaves leaves) {
        boolean again = false;
        for (int lane = 0; lane < limits.length; lane++) {
            double limit = limits[lane];
            limits[lane] = -INFINITY;
            if (limit == -INFINITY) {
                continue;
            }
            if (state.nodesVisited(lane) >= budget) {
                tile.cutShort().put(lane, 0, 1);
            } else if (!(limit < HOPELESS)) {
                tile.invalidate(lane);
            } else if (leaves.least(lane) > limit) {
                limits[lane] = Math.min(2 * limit + 1, leaves.least(lane));
                again = true;
            }
        }
        return again;
    }
}
