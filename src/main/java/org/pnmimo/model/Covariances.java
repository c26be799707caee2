package org.pnmimo.model;

import java.util.Arrays;

/** Checks and factors covariance matrices, once for a link. */
final class Covariances {
    /** Relative to the largest entry: a matrix that was saved in single precision must pass. */
    private static final double TOLERANCE = 1e-6;

    /** What is left of a variance, relative to itself, below which it is rounding error. */
    private static final double EXHAUSTED = 1e-13;

    private Covariances() {}

    static double[][] copy(double[][] matrix) {
        return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    }

    /** A symmetrised copy of a matrix that is positive semi-definite up to rounding. */
    static double[][] checkedSymmetric(String name, double[][] matrix) {
        int size = matrix.length;
        double slack = TOLERANCE * checkedLargestEntry(name, matrix);
        double[][] symmetric = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                if (Math.abs(matrix[i][j] - matrix[j][i]) > slack) {
                    throw new IllegalArgumentException("%s must be symmetric, found %s at (%d, %d) and %s at (%d, %d)"
                            .formatted(name, matrix[i][j], i, j, matrix[j][i], j, i));
                }
                symmetric[i][j] = (matrix[i][j] + matrix[j][i]) / 2;
            }
        }
        double[][] rest = copy(symmetric);
        extractRoot(rest);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                if (!(Math.abs(rest[i][j]) <= size * slack)) {
                    throw new IllegalArgumentException(
                            "%s must be positive semi-definite, found a negative eigenvalue that involves row %d"
                                    .formatted(name, i));
                }
            }
        }
        return symmetric;
    }

    /** L, of shape (size, rank), with L·Lᵀ equal to the covariance. */
    static double[][] root(double[][] covariance) {
        return extractRoot(copy(covariance));
    }

    /** Cholesky with pivoting, which stops at the rank, and leaves in {@code rest} what it could not factor. */
    private static double[][] extractRoot(double[][] rest) {
        int size = rest.length;
        double[][] root = new double[size][size];
        double[] floor = new double[size];
        Arrays.setAll(floor, i -> EXHAUSTED * Math.abs(rest[i][i]));
        int rank = 0;
        for (int pivot = nextPivot(rest, floor); pivot >= 0; pivot = nextPivot(rest, floor)) {
            double scale = Math.sqrt(rest[pivot][pivot]);
            for (int i = 0; i < size; i++) {
                // No entry of a true factor exceeds the largest pivot's root; rounding noise must not either.
                root[i][rank] = Math.clamp(rest[i][pivot] / scale, -scale, scale);
            }
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    rest[i][j] -= root[i][rank] * root[j][rank];
                }
            }
            floor[pivot] = Double.POSITIVE_INFINITY;
            rank++;
        }
        for (int i = 0; i < size; i++) {
            root[i] = Arrays.copyOf(root[i], rank);
        }
        return root;
    }

    private static int nextPivot(double[][] rest, double[] floor) {
        int pivot = -1;
        for (int i = 0; i < rest.length; i++) {
            if (rest[i][i] > floor[i] && (pivot < 0 || rest[i][i] > rest[pivot][pivot])) {
                pivot = i;
            }
        }
        return pivot;
    }

    private static double checkedLargestEntry(String name, double[][] matrix) {
        double largest = 0;
        for (int i = 0; i < matrix.length; i++) {
            if (matrix[i].length != matrix.length) {
                throw new IllegalArgumentException("%s must be square, found %d rows, and %d entries in row %d"
                        .formatted(name, matrix.length, matrix[i].length, i));
            }
            for (int j = 0; j < matrix.length; j++) {
                if (!(Math.abs(matrix[i][j]) <= 1e6)) {
                    throw new IllegalArgumentException("%s must be finite and at most 1e6, found %s at (%d, %d)"
                            .formatted(name, matrix[i][j], i, j));
                }
                largest = Math.max(largest, Math.abs(matrix[i][j]));
            }
        }
        return largest;
    }
}
