package org.pnmimo.detect;

import java.util.Arrays;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Setup;

/** Each lane's cheapest leaves in order: up to a number of them, within a margin of the cheapest, which starts at 0. */
final class Shortlist implements Leaves {
    private final int capacity;
    private final double[] margins;
    private final int[] sizes;
    private final double[][] costs;
    private final double[][][] vectors;

    Shortlist(Setup setup, int capacity) {
        this.capacity = capacity;
        margins = new double[setup.lanes()];
        sizes = new int[setup.lanes()];
        costs = new double[setup.lanes()][capacity];
        vectors = new double[setup.lanes()][capacity][2 * setup.streams()];
    }

    @Override
    public void clear() {
        Arrays.fill(sizes, 0);
    }

    @Override
    public void accept(int lane, Matrix path, double cost) {
        double[] laneCosts = costs[lane];
        double[][] laneVectors = vectors[lane];
        int place = 0;
        for (; place < sizes[lane] && laneCosts[place] <= cost; place++) {
            if (laneCosts[place] == cost && holds(laneVectors[place], path, lane)) {
                return;
            }
        }
        if (place == capacity) {
            return;
        }
        int last = Math.min(sizes[lane], capacity - 1);
        double[] vector = laneVectors[last];
        for (int i = last; i > place; i--) {
            laneCosts[i] = laneCosts[i - 1];
            laneVectors[i] = laneVectors[i - 1];
        }
        laneCosts[place] = cost;
        laneVectors[place] = vector;
        for (int i = 0; i < vector.length; i++) {
            vector[i] = path.at(lane, i);
        }
        while (laneCosts[last] > laneCosts[0] + margins[lane]) {
            last--;
        }
        sizes[lane] = last + 1;
    }

    @Override
    public double least(int lane) {
        return sizes[lane] == 0 ? Double.POSITIVE_INFINITY : costs[lane][0];
    }

    @Override
    public double margin(int lane) {
        return margins[lane];
    }

    @Override
    public double bound(int lane, Matrix path, int level) {
        return sizes[lane] == capacity ? costs[lane][capacity - 1] : least(lane) + margins[lane];
    }

    @Override
    public boolean steersInnerNodes() {
        return false;
    }

    void setMargin(int lane, double margin) {
        margins[lane] = margin;
    }

    int size(int lane) {
        return sizes[lane];
    }

    /** Writes the vector at a place of a lane's list into a lane of {@code out}. */
    void write(int lane, int place, Matrix out, int outLane) {
        double[] vector = vectors[lane][place];
        for (int i = 0; i < vector.length; i++) {
            out.put(outLane, i, vector[i]);
        }
    }

    /** Writes the cheapest leaf of each lane that has one. */
    void writeBest(Matrix out) {
        for (int lane = 0; lane < sizes.length; lane++) {
            if (sizes[lane] > 0) {
                write(lane, 0, out, lane);
            }
        }
    }

    private static boolean holds(double[] vector, Matrix path, int lane) {
        for (int i = 0; i < vector.length; i++) {
            if (vector[i] != path.at(lane, i)) {
                return false;
            }
        }
        return true;
    }
}
