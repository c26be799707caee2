package org.pnmimo.detect.algorithm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pnmimo.kernel.template.PosteriorKernels;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

/**
 * A link's Q as the {@link Posterior} takes it. A phase that is independent of all others is <i>lone</i>. The rest are
 * θ = L·u, and each u turns the antennas' gains by j·L, and θ²/2 shrinks them, which counts as further u.
 */
final class SharedPhases {
    /** The variance of each phase that is treated by itself, transmit phases first. */
    final double[] loneRad2;

    final double[] sharedRad2;
    /** What the paths allow each stream. An overloaded link's mean says too little to take the shared phases out there. */
    final double[] onPathsRad2;
    /** The variance of each phase whose θ²/2 has no column. */
    final double[] tailRad2;
    /** Complex, with an entry for each phase. Those that reach the receiver come first. */
    final List<double[]> columns = new ArrayList<>();

    final int reachingReceiver;

    SharedPhases(Link link, boolean coloured) {
        int streams = link.streams();
        double[][] q = link.phaseCovarianceRad2();
        int size = q.length;
        loneRad2 = new double[size];
        sharedRad2 = new double[size];
        for (int i = 0; i < size; i++) {
            int row = i;
            boolean lone = IntStream.range(0, size).allMatch(j -> j == row || q[row][j] == 0);
            (lone ? loneRad2 : sharedRad2)[i] = Math.max(q[i][i], 0);
        }
        tailRad2 = loneRad2.clone();
        onPathsRad2 = new double[streams];
        Arrays.setAll(onPathsRad2, k -> loneRad2[k] + (link.receiveAntennas() < streams ? sharedRad2[k] : 0));
        addColumns(link.phaseRootRad(), 1);
        // The second moments of θ²/2 are ¼(rrᵀ + 2·Q∘Q), for the variances r. They count for more, by their tails.
        double[][] squares = new double[size][size];
        double largest = Math.max(Arrays.stream(sharedRad2).max().orElse(0), Double.MIN_NORMAL);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double shared = sharedRad2[i] > 0 ? q[i][j] / largest : 0;
                squares[i][j] = sharedRad2[i] / largest * (sharedRad2[j] / largest) + 2 * shared * shared;
            }
        }
        double[][] root = Link.of(streams, size - streams, link.constellation(), PhaseNoise.covariance(squares))
                .phaseRootRad();
        for (int i = 0; i < size; i++) {
            for (int c = 0; c < root[i].length; c++) {
                root[i][c] *= largest * Math.sqrt(PosteriorKernels.TAIL / 6);
            }
        }
        addColumns(root, 0);
        // Lone receive phases have a cheaper way, but only beside white noise and no other phase.
        if (coloured || columns.stream().anyMatch(column -> movesAny(column, streams, size))) {
            for (int i = streams; i < size; i++) {
                if (loneRad2[i] > 0) {
                    columns.add(new double[2 * size]);
                    columns.getLast()[2 * i + 1] = Math.sqrt(loneRad2[i]);
                    loneRad2[i] = 0;
                }
            }
        }
        columns.sort((a, b) -> Boolean.compare(movesAny(b, streams, size), movesAny(a, streams, size)));
        reachingReceiver = (int) columns.stream()
                .filter(column -> movesAny(column, streams, size))
                .count();
    }

    /** Takes a root's columns as real or imaginary parts, for the shared phases alone. */
    private void addColumns(double[][] root, int part) {
        for (int c = 0; c < root[0].length; c++) {
            double[] column = new double[2 * root.length];
            for (int i = 0; i < root.length; i++) {
                column[2 * i + part] = sharedRad2[i] > 0 ? root[i][c] : 0;
            }
            if (movesAny(column, 0, root.length)) {
                columns.add(column);
            }
        }
    }

    /** Whether a column moves any of the phases from {@code from} up to {@code to}. */
    static boolean movesAny(double[] column, int from, int to) {
        return Arrays.stream(column, 2 * from, 2 * to).anyMatch(entry -> entry != 0);
    }
}
