package org.pnmimo.detect.soft;

import org.pnmimo.detect.search.TreeSearch;
import org.pnmimo.detect.search.TreeSteps;
import org.pnmimo.kernel.move.NodePacker;
import org.pnmimo.kernel.state.BitState;
import org.pnmimo.kernel.state.TreeLevel;
import org.pnmimo.kernel.state.TreeState;
import org.pnmimo.kernel.template.TreeKernels;
import org.pnmimo.tile.TileShape;

/**
 * Soft output with every lane busy. Trees differ so much that a tile of vectors in lockstep is more than half idle. But
 * around a decision the bound is known beforehand, and the order of the nodes hardly matters. So this takes one vector at
 * a time, and fills the lanes with its nodes, level by level.
 *
 * <p>It gives up on a large tree, and leaves that vector to the {@link TreeSearch}. Both find the
 * same minima, to the bit.
 */
final class Sweep {
    private final TreeKernels children;
    private final TreeState source;
    private final TreeSteps steps;
    private final NodePacker nodes;
    private final int top;

    Sweep(TileShape shape, TreeSearch tree, BitState bits) {
        source = tree.state();
        children = shape.kernels().tree();
        steps = tree.steps();
        nodes = new NodePacker(shape.kernels(), tree.state(), bits);
        top = shape.streams() - 1;
    }

    /** Finds the minima of the vectors that it can, ends their searches, and tells whether that was all of them. */
    boolean settle() {
        nodes.start();
        children.beginPass(source, true);
        steps.expand(source, source.level(top + 1), source.level(top));
        boolean all = true;
        while (nodes.nextVector()) {
            all &= sweepVector() && nodes.finishVector();
        }
        return all;
    }

    private boolean sweepVector() {
        boolean going = dealChildren(top);
        for (int level = top; level > 0 && going; level--) {
            going = !nodes.hasWaiting(level) || descend(level);
        }
        return going;
    }

    /** Queues the children just scored on a level, and goes below them whenever they fill a tile. */
    private boolean dealChildren(int level) {
        int count = nodes.listChildren(level);
        for (int child = 0; child < count; ) {
            child = nodes.queue(level, child, count);
            if (nodes.isFull(level) && !descend(level)) {
                return false;
            }
        }
        return true;
    }

    private boolean descend(int level) {
        TreeLevel queued = nodes.takeQueue(level);
        TreeLevel below = nodes.state().level(level - 1);
        steps.absorb(nodes.state(), queued, below);
        int count = steps.expand(nodes.state(), queued, below);
        if (level > 1) {
            return !nodes.isTooLarge() && dealChildren(level - 1);
        }
        steps.completeCosts(below, count);
        nodes.collectLeaves();
        return !nodes.isTooLarge();
    }
}
