package org.pnmimo.detect.search;

import java.util.Arrays;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.tile.Tile;

/**
 * Lenstra–Lenstra–Lovász reduction of the basis, then successive cancellation in it, and a clamp to the grid. The
 * reduced basis knows nothing of the grid's edges, so it is first regularised as in LMMSE, which keeps points near it.
 */
public final class LllSearch extends LaneSearch {
    private static final double LOVASZ = 0.75;

    private final double symbolEnergy;

    /** Row k is the reduced basis vector k, in steps on the grid. */
    private final double[][] basis;

    private final double[] spare;
    private final double[] reduced;
    private double spareTarget;

    public LllSearch(DetectorSpec spec, Tile tile) {
        super(spec, tile);
        symbolEnergy = tile.shape().alphabet().meanEnergy() * tile.shape().streams();
        basis = new double[order][order];
        spare = new double[order];
        reduced = new double[order];
    }

    @Override
    public boolean solve(double expected, double[] steps) {
        regularise(Math.sqrt(expected / symbolEnergy));
        boolean finished = reduce();
        Arrays.fill(steps, 0);
        for (int k = order - 1; k >= 0; k--) {
            reduced[k] = Math.rint(centre(k, reduced));
            for (int i = 0; i < order; i++) {
                steps[i] += reduced[k] * basis[k][i];
            }
        }
        for (int i = 0; i < order; i++) {
            steps[i] = nearestStep(i, steps[i]);
        }
        return finished;
    }

    /** Adds weight²·‖x‖² to the distance, by rotating one more row into R for each coordinate. */
    private void regularise(double weight) {
        for (int i = 0; i < order; i++) {
            Arrays.fill(spare, 0);
            spare[i] = weight;
            spareTarget = weight * (lowest[i] + edge);
            for (int row = i; row < order; row++) {
                rotateSpareInto(row);
            }
        }
    }

    /** Each step counts as a node. */
    private boolean reduce() {
        for (int k = 0; k < order; k++) {
            Arrays.fill(basis[k], 0);
            basis[k][k] = 1;
        }
        int k = 1;
        for (long nodes = 0; k < order && nodes < budget; nodes++) {
            shorten(k, k - 1);
            if (LOVASZ * r[k - 1][k - 1] * r[k - 1][k - 1] > r[k][k] * r[k][k] + r[k - 1][k] * r[k - 1][k]) {
                swapWithPrevious(k);
                k = Math.max(k - 1, 1);
            } else {
                for (int j = k - 2; j >= 0; j--) {
                    shorten(k, j);
                }
                k++;
            }
        }
        return k == order;
    }

    private void shorten(int k, int by) {
        double multiple = Math.rint(r[by][k] / r[by][by]);
        if (multiple != 0) {
            for (int i = 0; i < order; i++) {
                r[i][k] -= multiple * r[i][by];
                basis[k][i] -= multiple * basis[by][i];
            }
        }
    }

    private void swapWithPrevious(int k) {
        double[] vector = basis[k];
        basis[k] = basis[k - 1];
        basis[k - 1] = vector;
        for (int i = 0; i <= k; i++) {
            double entry = r[i][k];
            r[i][k] = r[i][k - 1];
            r[i][k - 1] = entry;
        }
        System.arraycopy(r[k], 0, spare, 0, order);
        spareTarget = target[k];
        rotateSpareInto(k - 1);
        System.arraycopy(spare, 0, r[k], 0, order);
        target[k] = spareTarget;
    }

    /** A Givens rotation that clears the spare row's entry under a row's pivot. */
    private void rotateSpareInto(int row) {
        double length = Math.sqrt(r[row][row] * r[row][row] + spare[row] * spare[row]);
        double cos = r[row][row] / length;
        double sin = spare[row] / length;
        for (int j = row; j < order; j++) {
            double upper = r[row][j];
            r[row][j] = cos * upper + sin * spare[j];
            spare[j] = cos * spare[j] - sin * upper;
        }
        spare[row] = 0;
        double upper = target[row];
        target[row] = cos * upper + sin * spareTarget;
        spareTarget = cos * spareTarget - sin * upper;
    }
}
