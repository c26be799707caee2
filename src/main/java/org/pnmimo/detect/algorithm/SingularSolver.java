package org.pnmimo.detect.algorithm;

import java.util.Arrays;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.template.LinearKernels;
import org.pnmimo.tile.Tile;

/**
 * (HᴴH + λI)⁺Hᴴy by a one-sided Jacobi SVD of the real model, for the rare lane whose Gram matrix has lost the digits
 * that a linear estimate needs: a rank-deficient H under zero forcing, or at a very high SNR.
 */
final class SingularSolver {
    private static final int MAX_SWEEPS = 40;
    private static final double ORTHOGONAL = 1e-15;

    /** Relative to ‖H‖²: a smaller squared singular value is the rounding error of a zero. */
    private static final double NULL_SPACE = 1e-27;

    private final int rows;

    /** Each column of H, with the column of V under it. */
    private final double[][] columns;

    SingularSolver(int antennas, int streams) {
        rows = 2 * antennas;
        columns = new double[2 * streams][rows + 2 * streams];
    }

    /** Replaces the estimate in the live lanes whose conditioning is too bad, for λ = weight·noise. */
    void solveWhereNeeded(Tile tile, Matrix live, Matrix conditioning, double weight, Matrix estimate) {
        for (int lane = 0; lane < live.lanes(); lane++) {
            if (!(conditioning.at(lane, 0) < LinearKernels.NEARLY_SINGULAR) && live.at(lane, 0) > 0) {
                solve(tile, lane, weight * tile.noise().at(lane, 0), estimate);
            }
        }
    }

    private void solve(Tile tile, int lane, double regulariser, Matrix out) {
        double negligible = NULL_SPACE * load(tile.channel(), lane);
        boolean rotated = true;
        for (int sweep = 0; rotated && sweep < MAX_SWEEPS; sweep++) {
            rotated = false;
            for (int a = 0; a < columns.length; a++) {
                for (int b = a + 1; b < columns.length; b++) {
                    rotated |= orthogonalise(columns[a], columns[b], negligible);
                }
            }
        }
        out.clear(lane);
        for (int c = 0; c < columns.length; c++) {
            double[] column = columns[c];
            double energy = dot(column, column);
            if (energy > negligible) {
                double along = 0;
                for (int i = 0; i < rows; i++) {
                    along += column[i] * tile.received().at(lane, i);
                }
                for (int k = 0; k < columns.length; k++) {
                    out.put(lane, k, out.at(lane, k) + column[rows + k] * along / (energy + regulariser));
                }
            }
        }
    }

    /** Returns the energy of the real model. */
    private double load(Matrix channel, int lane) {
        double energy = 0;
        for (int k = 0; k < columns.length; k++) {
            double[] column = columns[k];
            Arrays.fill(column, 0);
            column[rows + k] = 1;
            for (int i = 0; i < rows; i += 2) {
                double re = channel.at(lane, i / 2, k & ~1);
                double im = channel.at(lane, i / 2, k | 1);
                column[i] = k % 2 == 0 ? re : -im;
                column[i + 1] = k % 2 == 0 ? im : re;
            }
            energy += dot(column, column);
        }
        return energy;
    }

    private boolean orthogonalise(double[] a, double[] b, double negligible) {
        double aa = dot(a, a);
        double bb = dot(b, b);
        double ab = dot(a, b);
        if (Math.min(aa, bb) <= negligible || Math.abs(ab) <= ORTHOGONAL * Math.sqrt(aa * bb)) {
            return false;
        }
        double cotangent = (bb - aa) / (2 * ab);
        double tangent = Math.copySign(1, cotangent) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
        double cos = 1 / Math.sqrt(1 + tangent * tangent);
        double sin = cos * tangent;
        for (int i = 0; i < a.length; i++) {
            double first = a[i];
            a[i] = cos * first - sin * b[i];
            b[i] = sin * first + cos * b[i];
        }
        return true;
    }

    private double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < rows; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
