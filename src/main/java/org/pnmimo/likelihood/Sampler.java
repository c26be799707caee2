package org.pnmimo.likelihood;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.BatchCursor;
import org.pnmimo.tile.ExponentialSum;
import org.pnmimo.tile.Laplace;
import org.pnmimo.tile.TileShape;

/**
 * f = ln mean(w) over draws of u. Plain Monte Carlo draws from the prior, with w = exp(−γ‖y − H<sub>θ</sub>x‖²).
 * Importance sampling draws from Laplace's Gaussian, and multiplies w by the ratio of the two densities.
 */
final class Sampler implements Estimator {
    /** With fewer effective draws than this, (Σw)²/Σw², the standard error itself cannot be trusted. */
    private static final double FEW_DRAWS = 30;

    private final Kernels kernels;
    private final BatchCursor cursor;
    private final boolean aroundMode;
    private final int draws;
    private final long seed;
    private final int rank;
    private final Laplace laplace;
    private final ExponentialSum sum;
    private final Stream[] streams;
    private final Matrix normals;
    private final Matrix u;
    private final Matrix logRatio;
    private final Matrix distance;

    Sampler(TileShape shape, BatchCursor cursor, boolean aroundMode, int draws, long seed) {
        this.kernels = shape.kernels();
        this.cursor = cursor;
        this.aroundMode = aroundMode;
        this.draws = draws;
        this.seed = seed;
        rank = shape.phases().rank();
        laplace = new Laplace(shape, cursor.tile());
        sum = new ExponentialSum(kernels);
        streams = new Stream[shape.lanes()];
        Arrays.setAll(streams, _ -> new Stream());
        normals = kernels.row(rank);
        u = kernels.row(rank);
        logRatio = shape.newNumber();
        distance = shape.newNumber();
    }

    @Override
    public void estimate(Matrix x, long firstVector, Estimates out) {
        laplace.score(x, aroundMode ? Scorer.LAPLACE_UPDATES : 0, out.score());
        for (int lane = 0; lane < streams.length; lane++) {
            streams[lane].state = Stream.scramble(Stream.scramble(seed) + firstVector + cursor.vector(lane));
        }
        sum.clear();
        for (int draw = 0; draw < draws; draw++) {
            drawPhases();
            laplace.exactDistance(x, u, distance);
            sum.add(distance, cursor.tile().noise(), logRatio);
        }
        sum.flush();
        for (int lane = 0; lane < streams.length; lane++) {
            Matrix logDeterminant = laplace.logDeterminant();
            double constant = aroundMode ? -(logDeterminant.at(lane, 0) + logDeterminant.at(lane, 1)) / 2 : 0;
            double effective = sum.effectiveTerms(lane);
            out.score().put(lane, 0, sum.logMean(lane, draws) + constant);
            out.standardError().put(lane, 0, Math.sqrt(Math.max(draws / effective - 1, 0) / (draws - 1)));
            out.dominated().put(lane, 0, effective < Math.min(FEW_DRAWS, 0.9 * draws) ? 1 : 0);
        }
    }

    private void drawPhases() {
        for (int lane = 0; lane < streams.length; lane++) {
            for (int c = 0; c < rank && cursor.tile().isLive(lane); c++) {
                normals.put(lane, c, streams[lane].nextGaussian());
            }
        }
        u.copyFrom(normals);
        if (aroundMode) {
            kernels.dense().solve(laplace.precision(), u);
            kernels.rotation().propose(normals, laplace.mode(), cursor.tile().noise(), u, logRatio);
        }
    }

    /** SplitMix64. The JDK's generators cannot be seeded again, and a new one for each vector would allocate. */
    private static final class Stream implements RandomGenerator {
        private long state;

        @Override
        public long nextLong() {
            state += 0x9e3779b97f4a7c15L;
            return scramble(state);
        }

        static long scramble(long value) {
            long once = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
            long twice = (once ^ (once >>> 27)) * 0x94d049bb133111ebL;
            return twice ^ (twice >>> 31);
        }
    }
}
