package org.pnmimo.tile;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pnmimo.model.Link;

/**
 * Splits Q by its structure, so that W is never formed.
 *
 * <ul>
 *   <li>Receive phases that are independent of all else give W a 2×2 block for each antenna.
 *   <li>All other phases are θ = L·u. They add a term to W whose rank is the length of u.
 *   <li>If u reaches receive antennas, each of its entries becomes a virtual stream, with the channel y ⊙ L<sub>r</sub>
 *       and the known symbol 1. It then has a phase like any transmitter.
 *   <li>If each vector has its own Q, no structure is known. Each receive antenna is then a virtual stream.
 * </ul>
 */
public final class PhaseLayout {
    final double[] receiveVarianceRad2;
    final boolean hasReceiveBlocks;

    /** L<sub>t</sub>, of shape (nt, rank), with the streams in their natural order. */
    final double[][] transmitRoot;

    /** L<sub>r</sub>, of shape (nr, virtual streams). */
    final double[][] receiveRoot;

    /** The phases of the real and virtual streams by u, of shape (rank, streams); or one row of deviations. */
    final double[][] streamRoot;

    final boolean independent;
    /** Whether the lanes have roots of their own, so that those here give only the shapes. */
    final boolean varies;

    private final int virtualStreams;
    private final int rank;
    /** The means over the transmit and the receive antennas. */
    final double transmitVarianceRad2;

    final double meanReceiveVarianceRad2;

    /** For a Q of each vector's own. */
    PhaseLayout(int nt, int nr) {
        varies = true;
        independent = false;
        hasReceiveBlocks = false;
        rank = nt + nr;
        virtualStreams = nr;
        transmitVarianceRad2 = 0;
        meanReceiveVarianceRad2 = 0;
        receiveVarianceRad2 = new double[nr];
        transmitRoot = new double[nt][0];
        streamRoot = new double[rank][rank];
        receiveRoot = new double[nr][nr];
        for (int i = 0; i < nr; i++) {
            receiveRoot[i][i] = 1;
        }
    }

    /** With {@code allInU}, there are no receive blocks, which is what sampling u and coloured noise need. */
    PhaseLayout(Link link, boolean allInU) {
        varies = false;
        int nt = link.streams();
        int nr = link.receiveAntennas();
        double[][] q = link.phaseCovarianceRad2();
        double[] variances = new double[nt + nr];
        Arrays.setAll(variances, i -> Math.max(q[i][i], 0));
        transmitVarianceRad2 = Arrays.stream(variances, 0, nt).sum() / nt;
        meanReceiveVarianceRad2 = Arrays.stream(variances, nt, nt + nr).sum() / nr;

        boolean coupled = meanReceiveVarianceRad2 > 0 && (allInU || !isDiagonal(q, nt, nt + nr));
        hasReceiveBlocks = meanReceiveVarianceRad2 > 0 && !coupled;
        receiveVarianceRad2 = coupled ? new double[nr] : Arrays.copyOfRange(variances, nt, nt + nr);
        independent = !coupled && transmitVarianceRad2 > 0 && isDiagonal(q, 0, nt);

        double[][] root = coupled ? link.phaseRootRad() : transmitColumns(link.phaseRootRad(), nt);
        rank = independent ? nt : root[0].length;
        virtualStreams = coupled ? rank : 0;
        receiveRoot = coupled ? Arrays.copyOfRange(root, nt, nt + nr) : new double[nr][0];
        transmitRoot = new double[nt][rank];
        streamRoot = new double[independent ? 1 : rank][nt + virtualStreams];
        for (int c = 0; c < streamRoot.length; c++) {
            for (int k = 0; k < nt; k++) {
                streamRoot[c][k] = independent ? Math.sqrt(variances[k]) : root[k][c];
                transmitRoot[k][independent ? k : c] = streamRoot[c][k];
            }
            if (coupled) {
                streamRoot[c][nt + c] = 1;
            }
        }
    }

    /** The length of u. */
    public int rank() {
        return rank;
    }

    public int virtualStreams() {
        return virtualStreams;
    }

    /** Whether u has one entry for each stream, which moves that stream alone. */
    public boolean isIndependent() {
        return independent;
    }

    /** Whether each vector has a Q of its own. */
    public boolean varies() {
        return varies;
    }

    public boolean movesTransmitPhases() {
        return varies || transmitVarianceRad2 > 0;
    }

    boolean movesReceivePhases() {
        return hasReceiveBlocks || virtualStreams > 0;
    }

    /** The columns of L that move a transmit phase. Uncorrelated receive phases have columns of their own. */
    private static double[][] transmitColumns(double[][] root, int nt) {
        int[] moving = IntStream.range(0, root[0].length)
                .filter(c -> IntStream.range(0, nt).anyMatch(k -> root[k][c] != 0))
                .toArray();
        return Arrays.stream(root, 0, nt)
                .map(row -> Arrays.stream(moving).mapToDouble(c -> row[c]).toArray())
                .toArray(double[][]::new);
    }

    private static boolean isDiagonal(double[][] q, int fromRow, int toRow) {
        for (int i = fromRow; i < toRow; i++) {
            for (int j = 0; j < q.length; j++) {
                if (i != j && q[i][j] != 0) {
                    return false;
                }
            }
        }
        return true;
    }
}
