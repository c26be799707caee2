package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.round;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFewPairs;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.state.SphereState;

/**
 * The real-valued Schnorr–Euchner sphere decoder on a square grid. The lanes search in lockstep: all stand on the same
 * level, each at its own next-nearest child, and they go on while any is inside its sphere. So there are no gathers, and
 * each lane visits exactly the nodes that it would visit alone. Radii and distances are squared.
 */
@Lanewise(single = true)
public class SphereKernels {
    /** The radius of a lane that has nothing more to search. */
    static final double CLOSED = -1;

    SphereKernels() {}

    /**
     * Opens each live lane's sphere at {@code start}, or at the origin if that is nearer, which is the best so far. Any
     * other point leaves the origin's path at some level, by a step of at least 1. If that alone makes it no nearer,
     * the lane stays closed. A lane that has been cut short before starts with some nodes forfeited. Tells whether any lane is open.
     */
    public boolean open(
            Lattice lattice,
            Matrix start,
            Matrix live,
            Matrix cutShort,
            double forfeited,
            SphereState state,
            Matrix best) {
        Matrix r = lattice.triangle().r();
        Matrix target = lattice.target();
        Matrix origin = lattice.origin();
        Matrix search = state.search;
        double inHand = 0;
        double nearestOther = INFINITY;
        for (int i = lattice.triangle().order() - 1; i >= 0; i--) {
            double miss = target.get(i);
            double otherMiss = max(r.get(i, i) - abs(miss), 0);
            double other = fma(otherMiss, otherMiss, inHand);
            nearestOther = min(other, nearestOther);
            inHand = fma(miss, miss, inHand);
            best.set(i, origin.get(i));
        }
        double limit = min(start.get(0), inHand);
        boolean open = live.get(0) > 0 && nearestOther < inHand;
        search.set(SphereState.IN_HAND, inHand);
        search.set(SphereState.LIMIT, limit);
        search.set(SphereState.RADIUS, open ? limit : CLOSED);
        search.set(SphereState.NODES, forfeited * cutShort.get(0));
        return any(open);
    }

    /** Gathers into each level's row what a node there needs, scaled so that a centre is a plain sum over the steps. */
    public void tabulate(Lattice lattice, double edge, SphereState state) {
        usuallyFewPairs(lattice.triangle().order());
        usually(state.levels.columns, SphereState.SLOPE + SphereState.SLOPES);
        Matrix r = lattice.triangle().r();
        Matrix inverseDiagonal = lattice.triangle().inverseDiagonal();
        Matrix target = lattice.target();
        Matrix origin = lattice.origin();
        Matrix levels = state.levels;
        int order = lattice.triangle().order();
        for (int level = 0; level < order; level++) {
            levels.set(level, SphereState.LOWEST, -edge - origin.get(level));
            levels.set(level, SphereState.HIGHEST, edge - origin.get(level));
            levels.set(level, SphereState.DIAGONAL, r.get(level, level));
            double inverse = inverseDiagonal.get(level);
            levels.set(level + 1, SphereState.REST, target.get(level) * inverse);
            inverse = -inverse;
            for (int j = level + 1; j <= Math.min(order - 1, level + SphereState.SLOPES); j++) {
                levels.set(level + 1, SphereState.SLOPE + (j - level - 1), r.get(level, j) * inverse);
            }
        }
    }

    /** Searches the spheres of a tabulated lattice once, shrinking each to the nearest point that it holds. */
    public void search(Lattice lattice, double budget, SphereState state, Matrix best) {
        Matrix r = lattice.triangle().r();
        Matrix inverseDiagonal = lattice.triangle().inverseDiagonal();
        Matrix origin = lattice.origin();
        Matrix search = state.search;
        Matrix levels = state.levels;
        Matrix steps = state.steps;
        Matrix farSums = state.farSums;
        int[] waiting = state.waiting;
        int[] stale = state.stale;
        int top = origin.columns - 1;
        double radius = search.get(SphereState.RADIUS);
        double nodes = search.get(SphereState.NODES);
        double centre = levels.get(top + 1, SphereState.REST);
        double above = 0;
        int level = top;
        int depth = 0;
        // A node costs little more than its mispredicted branches, so backtracking pops a stack and does not loop.
        while (true) {
            double diagonal = levels.get(level, SphereState.DIAGONAL);
            double lowest = levels.get(level, SphereState.LOWEST);
            double highest = levels.get(level, SphereState.HIGHEST);
            double step = centre > highest ? highest : centre > lowest ? round(centre) : lowest;
            double miss = (step - centre) * diagonal;
            double distance = fma(miss, miss, above);
            double low = step;
            double high = step;
            // Summed before the branch and with no loop, this is ready by the time that a misprediction shows.
            double base = levels.get(level, SphereState.REST);
            base = fma(levels.get(level, SphereState.SLOPE + 6), steps.get(level + 6), base);
            base = fma(levels.get(level, SphereState.SLOPE + 5), steps.get(level + 5), base);
            base = fma(levels.get(level, SphereState.SLOPE + 4), steps.get(level + 4), base);
            base = fma(levels.get(level, SphereState.SLOPE + 3), steps.get(level + 3), base);
            base = fma(levels.get(level, SphereState.SLOPE + 2), steps.get(level + 2), base);
            base = fma(levels.get(level, SphereState.SLOPE + 1), steps.get(level + 1), base);
            if (level > 0 && any(distance < radius)) {
                if (top > SphereState.SLOPES) {
                    // Only the part of the sum from the highest step that has changed is made again.
                    int changed = stale[level];
                    stale[level] = 0;
                    stale[level - 1] = Math.max(stale[level - 1], Math.max(changed, level));
                    if (level + SphereState.SLOPES <= top) {
                        double far = farSums.get(level, Math.max(changed + 1, level + SphereState.SLOPES));
                        for (int j = changed; j >= level + SphereState.SLOPES; j--) {
                            far = fma(r.get(level - 1, j), steps.get(j), far);
                            farSums.set(level, j, far);
                        }
                        base = fma(far, -inverseDiagonal.get(level - 1), base);
                    }
                }
                levels.set(level, SphereState.CENTRE, centre);
                levels.set(level, SphereState.ABOVE, above);
                levels.set(level, SphereState.BASE, base);
            } else {
                if (level == 0 && any(distance < radius)) {
                    boolean inside = distance < radius;
                    radius = inside ? distance : radius;
                    best.set(0, inside ? origin.get(0) + step : best.get(0));
                    depth = 0;
                    for (int i = top; i > 0; i--) {
                        best.set(i, inside ? origin.get(i) + steps.get(i) : best.get(i));
                        waiting[depth] = i;
                        depth = depth + (any(levels.get(i, SphereState.NEXT_DISTANCE) < radius) ? 1 : 0);
                    }
                }
                if (depth == 0) {
                    break;
                }
                level = waiting[--depth];
                stale[level - 1] = Math.max(stale[level - 1], level);
                diagonal = levels.get(level, SphereState.DIAGONAL);
                centre = levels.get(level, SphereState.CENTRE);
                above = levels.get(level, SphereState.ABOVE);
                base = levels.get(level, SphereState.BASE);
                low = levels.get(level, SphereState.LOW);
                high = levels.get(level, SphereState.HIGH);
                step = levels.get(level, SphereState.NEXT);
                distance = levels.get(level, SphereState.NEXT_DISTANCE);
                lowest = levels.get(level, SphereState.LOWEST);
                highest = levels.get(level, SphereState.HIGHEST);
            }
            double below = fma(levels.get(level, SphereState.SLOPE), step, base);
            nodes = distance < radius ? nodes + 1 : nodes;
            radius = nodes >= budget ? CLOSED : radius;
            steps.set(level, step);

            double gapDown = low > lowest ? centre - (low - 1) : INFINITY;
            double gapUp = high < highest ? (high + 1) - centre : INFINITY;
            boolean up = gapUp < gapDown;
            double nextMiss = (up ? gapUp : gapDown) * diagonal;
            double nextDistance = fma(nextMiss, nextMiss, above);
            double next = up ? high + 1 : low - 1;
            low = up ? low : next;
            high = up ? next : high;
            levels.set(level, SphereState.LOW, low);
            levels.set(level, SphereState.HIGH, high);
            levels.set(level, SphereState.NEXT, next);
            levels.set(level, SphereState.NEXT_DISTANCE, nextDistance);
            waiting[depth] = level;
            depth = depth + (any(nextDistance < radius) ? 1 : 0);

            level--;
            centre = below;
            above = distance;
        }
        search.set(SphereState.RADIUS, radius);
        search.set(SphereState.NODES, nodes);
    }

    /** Doubles the spheres that were empty, and tells whether there are any. Marks the lanes that ran out of nodes. */
    public boolean grow(SphereState state, double budget, Matrix cutShort) {
        Matrix search = state.search;
        double limit = search.get(SphereState.LIMIT);
        double inHand = search.get(SphereState.IN_HAND);
        boolean empty = search.get(SphereState.RADIUS) == limit && limit < inHand;
        double doubled = min(limit + limit, inHand);
        search.set(SphereState.LIMIT, doubled);
        search.set(SphereState.RADIUS, empty ? doubled : CLOSED);
        cutShort.set(0, search.get(SphereState.NODES) >= budget ? 1 : cutShort.get(0));
        return any(empty);
    }
}
