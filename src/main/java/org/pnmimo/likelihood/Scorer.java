package org.pnmimo.likelihood;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Slabs;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.tile.BatchCursor;
import org.pnmimo.tile.Laplace;
import org.pnmimo.tile.TileShape;
import org.pnmimo.tile.Varying;

/** Runs a method over a batch, tile by tile. */
final class Scorer {
    static final int LAPLACE_UPDATES = 4;

    /** No constellation comes near, and up to it nothing overflows. */
    private static final double LARGEST_SYMBOL = 1e12;

    private final Link link;
    private final TileShape shape;
    private final BatchCursor cursor;
    private final Matrix x;
    private final Estimates estimates;
    private final Estimator estimator;

    Scorer(Method method, Link link, Kernels kernels, Varying varying, int draws, long seed) {
        this.link = link;
        boolean sampled = method == Method.MONTE_CARLO || method == Method.IMPORTANCE;
        shape = sampled ? TileShape.forSampling(kernels, link, varying) : TileShape.of(kernels, link, varying);
        cursor = new BatchCursor(shape, new Slabs(kernels, 1), false, Double.POSITIVE_INFINITY);
        x = shape.newSymbols();
        estimates = new Estimates(shape.newNumber(), shape.newNumber(), shape.newNumber());
        estimator = switch (method) {
            case APPROXIMATE -> linearised(0);
            case LAPLACE -> linearised(LAPLACE_UPDATES);
            case MONTE_CARLO, IMPORTANCE -> new Sampler(shape, cursor, method == Method.IMPORTANCE, draws, seed);
            case EXACT -> new SisoQuadrature(link, shape.lanes(), varying, cursor.tile());
        };
    }

    void score(Observations observations, double[] sent, long firstVector, Scores scores) {
        BatchCursor.check(link, observations);
        long needed = 2L * shape.streams() * observations.count();
        if (sent.length < needed) {
            throw new IllegalArgumentException("x must have shape (%d, %d), complex, which is %d numbers, found %d"
                    .formatted(observations.count(), shape.streams(), needed, sent.length));
        }
        scores.begin(observations.count());
        int length = cursor.describe(observations);
        for (int from = 0, to; from < observations.count(); from = to) {
            to = from + Math.min(length, observations.count() - from);
            cursor.open(observations, from, to);
            cursor.start(from, to, from == 0);
            scoreSlab(sent, firstVector, scores);
        }
    }

    private void scoreSlab(double[] sent, long firstVector, Scores scores) {
        while (cursor.advance()) {
            for (int lane = 0; lane < shape.lanes(); lane++) {
                load(lane, sent);
            }
            estimator.estimate(x, firstVector, estimates);
            for (int lane = 0; lane < shape.lanes(); lane++) {
                store(lane, scores);
            }
        }
    }

    private Estimator linearised(int updates) {
        Laplace laplace = new Laplace(shape, cursor.tile());
        return (symbols, _, out) -> laplace.score(symbols, updates, out.score());
    }

    private void load(int lane, double[] sent) {
        int length = 2 * shape.streams();
        for (int i = 0; i < length && cursor.tile().isLive(lane); i++) {
            double part = sent[cursor.vector(lane) * length + i];
            if (Math.abs(part) <= LARGEST_SYMBOL) {
                x.put(lane, i, part * shape.alphabet().scale());
            } else {
                cursor.tile().live().put(lane, 0, 0);
            }
        }
    }

    private void store(int lane, Scores scores) {
        double score = estimates.score().at(lane, 0);
        if (cursor.tile().isLive(lane) && Double.isFinite(score)) {
            scores.set(
                    cursor.vector(lane),
                    score,
                    estimates.standardError().at(lane, 0),
                    estimates.dominated().at(lane, 0) > 0);
        } else if (cursor.vector(lane) >= 0) {
            scores.set(cursor.vector(lane), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
        }
    }
}
