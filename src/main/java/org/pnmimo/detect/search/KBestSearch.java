package org.pnmimo.detect.search;

import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.tile.Tile;

/**
 * Breadth-first search that keeps the K nearest paths at each level, so that every vector takes the same work. Each
 * survivor offers only its next-nearest child, so a level takes K choices, not K times the grid's side.
 */
public final class KBestSearch extends LaneSearch {
    private final int width;
    private final boolean withinBudget;
    private Generation parents;
    private Generation children;

    // For each parent: its centre, the span of children offered so far, and the one now on offer.
    private final double[] centres;
    private final double[] lows;
    private final double[] highs;
    private final double[] offers;
    private final double[] offerDistances;

    private static final class Generation {
        final double[][] paths;
        final double[] distances;
        int size;

        Generation(int width, int order) {
            paths = new double[width][order];
            distances = new double[width];
        }
    }

    public KBestSearch(DetectorSpec spec, Tile tile) {
        super(spec, tile);
        width = Math.clamp(budget / order, 1, spec.survivors());
        withinBudget = width == spec.survivors();
        parents = new Generation(width, order);
        children = new Generation(width, order);
        centres = new double[width];
        lows = new double[width];
        highs = new double[width];
        offers = new double[width];
        offerDistances = new double[width];
    }

    @Override
    public boolean solve(double expected, double[] steps) {
        parents.size = 1;
        parents.distances[0] = 0;
        for (int level = order - 1; level >= 0; level--) {
            breed(level, level == 0 ? 1 : width);
            Generation spent = parents;
            parents = children;
            children = spent;
        }
        System.arraycopy(parents.paths[0], 0, steps, 0, order);
        return withinBudget;
    }

    private void breed(int level, int wanted) {
        for (int parent = 0; parent < parents.size; parent++) {
            centres[parent] = centre(level, parents.paths[parent]);
            lows[parent] = nearestStep(level, centres[parent]);
            highs[parent] = lows[parent];
            offer(level, parent, lows[parent]);
        }
        for (children.size = 0; children.size < wanted; children.size++) {
            int parent = nearestOffer();
            if (children.size > 0 && offerDistances[parent] == Double.POSITIVE_INFINITY) {
                return;
            }
            double[] path = children.paths[children.size];
            System.arraycopy(parents.paths[parent], level, path, level, order - level);
            path[level] = offers[parent];
            children.distances[children.size] = offerDistances[parent];
            offerNext(level, parent);
        }
    }

    private int nearestOffer() {
        int nearest = 0;
        double least = offerDistances[0];
        for (int parent = 1; parent < parents.size; parent++) {
            if (offerDistances[parent] < least) {
                least = offerDistances[parent];
                nearest = parent;
            }
        }
        return nearest;
    }

    private void offerNext(int level, int parent) {
        boolean canFall = lows[parent] > lowest[level];
        boolean canRise = highs[parent] < lowest[level] + 2 * edge;
        if (canRise && (!canFall || highs[parent] - centres[parent] < centres[parent] - lows[parent])) {
            offer(level, parent, ++highs[parent]);
        } else if (canFall) {
            offer(level, parent, --lows[parent]);
        } else {
            offerDistances[parent] = Double.POSITIVE_INFINITY;
        }
    }

    private void offer(int level, int parent, double step) {
        double miss = (step - centres[parent]) * r[level][level];
        offers[parent] = step;
        offerDistances[parent] = parents.distances[parent] + miss * miss;
    }
}
