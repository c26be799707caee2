package org.pnmimo.sim;

import java.util.Arrays;

/** Finds the complex coefficients c that bring Σ c·regressor nearest to a target, over the rows that are added. */
final class LeastSquares {
    /** Relative to the diagonal. It keeps a fit with too few rows finite. */
    private static final double RIDGE = 1e-9;

    private final int count;
    /** The normal matrix, with the right-hand side as its last column. */
    private final double[][] system;

    LeastSquares(int count) {
        this.count = count;
        system = new double[count][2 * count + 2];
    }

    /** The row holds the regressors, and then the target. */
    void add(double[] row) {
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < row.length; j += 2) {
                system[i][j] += row[2 * i] * row[j] + row[2 * i + 1] * row[j + 1];
                system[i][j + 1] += row[2 * i] * row[j + 1] - row[2 * i + 1] * row[j];
            }
        }
    }

    /** By Gauss and Jordan, which uses the sums up. A positive definite matrix needs no pivoting. */
    double[] solve() {
        for (int i = 0; i < count; i++) {
            system[i][2 * i] = system[i][2 * i] * (1 + RIDGE) + Double.MIN_NORMAL;
        }
        for (int i = 0; i < count; i++) {
            for (int other = 0; other < count; other++) {
                double[] factor = {
                    -system[other][2 * i] / system[i][2 * i], -system[other][2 * i + 1] / system[i][2 * i]
                };
                for (int j = 0; other != i && j < 2 * count + 2; j += 2) {
                    SlotTrials.addProduct(factor, 0, system[i], j, system[other], j);
                }
            }
        }
        double[] solution = new double[2 * count];
        Arrays.setAll(solution, i -> system[i / 2][2 * count + i % 2] / system[i / 2][i / 2 * 2]);
        return solution;
    }
}
