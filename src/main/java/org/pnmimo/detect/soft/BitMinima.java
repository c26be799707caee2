package org.pnmimo.detect.soft;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.search.Leaves;
import org.pnmimo.detect.search.TreeSearch;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.BitState;
import org.pnmimo.kernel.state.TreeLevel;
import org.pnmimo.kernel.state.TreeState;
import org.pnmimo.kernel.template.LeafKernels;
import org.pnmimo.tile.TileShape;

/**
 * For each bit and each of its values, the least cost of a vector that has it. Half their difference is the max-log
 * LLR. A subtree matters only while it could lower one of these, so a single search finds them all.
 *
 * <p>A leaf tells only the last position. Each position above hears of the cheapest leaf under its symbol, once.
 */
final class BitMinima implements Leaves {
    /** Reading so many bits on the way in and out takes about as long as a node. */
    private static final double BITS_PER_NODE = 16;
    /** Beyond this, few bits saturate, and it is their minima that bound a search. */
    private static final double LONGEST_SWEPT_REACH = 50;

    private final LeafKernels kernels;
    private final BitState bits;
    private final @Nullable Sweep sweep;
    private final Matrix margin;
    private final Matrix cheapest;
    private @Nullable Matrix priors;
    private boolean sweeps;

    BitMinima(TileShape shape, TreeSearch tree) {
        kernels = shape.kernels().leaves();
        bits = new BitState(shape.kernels(), shape.streams(), shape.alphabet().codeBook());
        sweep = tree.state().canBePacked() ? new Sweep(shape, tree, bits) : null;
        margin = shape.newNumber();
        cheapest = shape.newSymbols();
    }

    /** Readies a tile, whose LLRs are exact up to {@code reach}. */
    void configure(Matrix decision, double reach, @Nullable Matrix priors) {
        cheapest.copyFrom(decision);
        this.priors = priors;
        // With priors, the origin's cost says little of the cheapest leaf's.
        sweeps = priors == null && reach <= LONGEST_SWEPT_REACH;
        margin.fill(2 * reach);
    }

    /** Writes the LLRs, and with priors the cheapest vector. */
    void write(Matrix llrs, Matrix decision) {
        kernels.writeLlrs(bits, margin, llrs);
        decision.copyFrom(cheapest);
    }

    @Override
    public Matrix margin() {
        return margin;
    }

    @Override
    public void clear(TreeSearch tree) {

        kernels.clearMinima(tree.state(), bits);
    }

    @Override
    public boolean settle(TreeSearch tree) {
        return sweep != null && sweeps && sweep.settle();
    }

    @Override
    public void collect(TreeSearch tree) {
        if (priors != null && tree.take(0)) {
            kernels.keepIfCheapest(tree.state(), cheapest);
        }
        kernels.lowerByLeaves(tree.state(), bits);
    }

    @Override
    public void addPriors(TreeState state, TreeLevel level) {
        if (priors != null) {
            kernels.addPriors(state, level, priors);
        }
    }

    @Override
    public boolean enter(TreeState state, int level) {
        return !state.isLong() || kernels.steer(state, bits, level, 1 / BITS_PER_NODE);
    }

    @Override
    public boolean leave(TreeState state, int level, boolean hadLeaves) {
        if (hadLeaves) {
            kernels.lowerBySubtree(state, bits, state.level(level));
        }
        return !state.isLong() || kernels.steer(state, bits, level + 1, 0);
    }
}
