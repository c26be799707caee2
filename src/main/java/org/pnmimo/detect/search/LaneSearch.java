package org.pnmimo.detect.search;

import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.tile.Tile;

/** An approximate search on a square grid whose control flow does not suit lanes, and so takes them one at a time. */
abstract sealed class LaneSearch implements NearestSearch permits KBestSearch, LllSearch {
    private final Tile tile;
    final int order;
    final double edge;
    final long budget;

    // The lane's problem. Steps from the origin are integers from lowest to lowest + 2·edge.
    final double[][] r;
    final double[] target;
    final double[] lowest;

    private final int lanes;
    private final double[] steps;

    LaneSearch(DetectorSpec spec, Tile tile) {
        this.tile = tile;
        lanes = tile.shape().lanes();
        order = 2 * tile.shape().streams();
        edge = tile.shape().alphabet().edge();
        budget = spec.maxNodes();
        r = new double[order][order];
        target = new double[order];
        lowest = new double[order];
        steps = new double[order];
    }

    /** Writes a point's steps from the origin. It may change R and the target. Returns false if it met the budget. */
    abstract boolean solve(double expected, double[] steps);

    @Override
    public final void nearest(Lattice lattice, Matrix expected, Matrix out) {
        out.copyFrom(lattice.origin());
        for (int lane = 0; lane < lanes; lane++) {
            if (tile.isLive(lane)) {
                load(lattice, lane);
                if (!solve(expected.at(lane, 0), steps)) {
                    tile.cutShort().put(lane, 0, 1);
                }
                if (beatsOrigin(lattice, lane)) {
                    for (int i = 0; i < order; i++) {
                        out.put(lane, i, out.at(lane, i) + steps[i]);
                    }
                }
            }
        }
    }

    /** Where level {@code i} would lie if it were not an integer, given the later ones. */
    final double centre(int i, double[] known) {
        double rest = target[i];
        for (int j = i + 1; j < order; j++) {
            rest -= r[i][j] * known[j];
        }
        return rest / r[i][i];
    }

    final double nearestStep(int i, double centre) {
        return Math.clamp(Math.rint(centre), lowest[i], lowest[i] + 2 * edge);
    }

    private void load(Lattice lattice, int lane) {
        for (int i = 0; i < order; i++) {
            for (int j = 0; j < order; j++) {
                r[i][j] = j < i ? 0 : lattice.triangle().r().at(lane, i, j);
            }
            target[i] = lattice.target().at(lane, i);
            lowest[i] = -edge - lattice.origin().at(lane, i);
        }
    }

    private boolean beatsOrigin(Lattice lattice, int lane) {
        double gain = 0;
        for (int i = 0; i < order; i++) {
            double moved = 0;
            for (int j = i; j < order; j++) {
                moved += lattice.triangle().r().at(lane, i, j) * steps[j];
            }
            gain += moved * (2 * lattice.target().at(lane, i) - moved);
        }
        return gain > 0;
    }
}
