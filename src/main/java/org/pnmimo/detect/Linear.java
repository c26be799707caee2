package org.pnmimo.detect;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.Triangle;
import org.pnmimo.tile.Problem;
import org.pnmimo.tile.Setup;

/**
 * Slices (HᴴH + λI)⁻¹Hᴴy, with λ = 1/γ for LMMSE and 0 for zero forcing. Unbiased LMMSE first divides each stream by
 * its gain, 1 − λ·[(HᴴH + λI)⁻¹]<sub>kk</sub>. All other detectors start from the biased LMMSE decision.
 */
final class Linear implements Stage {
    /** Below this, a gain is rounding error, and the stream is as good as unobserved. */
    private static final double SMALLEST_GAIN = 1e-12;

    private final Context context;
    private final Setup setup;
    private final Kernels kernels;
    private final Problem problem;
    private final double regulariserPerNoise;
    private final boolean unbiased;
    private final boolean needsInverse;
    private final Matrix shift;
    private final Triangle triangle;
    private final Matrix inverse;
    private final Matrix matched;
    private final Matrix estimate;
    private final Matrix singular;
    private final SingularSolver singularSolver;
    private boolean anySingular;

    Linear(Context context, Algorithm algorithm) {
        this.context = context;
        setup = context.setup();
        kernels = context.kernels();
        problem = context.problem();
        regulariserPerNoise =
                algorithm == Algorithm.ZF ? 0 : 1 / setup.alphabet().meanEnergy();
        unbiased = algorithm == Algorithm.LMMSE_UNBIASED;
        needsInverse = unbiased || (algorithm.isLinear() && context.settings().soft());
        shift = setup.newSymbols();
        triangle = kernels.triangle(2 * setup.streams(), 0);
        inverse = setup.newGram();
        matched = setup.newSymbols();
        estimate = setup.newSymbols();
        singular = setup.newNumber();
        singularSolver = new SingularSolver(setup.antennas(), setup.streams());
    }

    @Override
    public void detect(Candidate best) {
        decide(best.symbols());
        context.score(best);
    }

    /** Writes the decision alone. */
    void decide(Matrix out) {
        if (context.tile().hasNewChannelOrNoise()) {
            factor();
        }
        kernels.channel().matchedFilter(problem.channel(), problem.received(), matched);
        kernels.dense().solveTransposed(triangle, matched, estimate);
        kernels.dense().solve(triangle, estimate);
        if (anySingular) {
            solveSingularLanes();
        }
        if (unbiased) {
            removeBias();
        }
        setup.alphabet().slice(kernels, estimate, out);
    }

    /** Hᴴy, as of the last decision. */
    Matrix matched() {
        return matched;
    }

    /** One real part of the last estimate, free of bias. This and the next need a linear detector with soft output. */
    double unbiasedEstimate(int lane, int index) {
        return unbiased ? estimate.at(lane, index) : estimate.at(lane, index) / gain(lane, index / 2);
    }

    /** The variance of a stream's unbiased estimate, over the noise's. */
    double noiseGain(int lane, int position) {
        return inverse.at(lane, position, 2 * position) / gain(lane, position);
    }

    private void factor() {
        kernels.channel().shift(problem.gram(), setup.ridge(), regulariserPerNoise, problem.noise(), shift);
        kernels.dense().qr(problem.channel(), problem.gram(), shift, triangle);
        anySingular = kernels.order().findNearlySingular(problem.gram(), triangle, singular);
        if (needsInverse) {
            kernels.order().invert(problem.gram(), shift, estimate, inverse);
        }
    }

    private void solveSingularLanes() {
        for (int lane = 0; lane < setup.lanes(); lane++) {
            if (singular.at(lane, 0) > 0 && context.tile().isLive(lane)) {
                singularSolver.solve(problem, lane, regulariser(lane), estimate);
            }
        }
    }

    private void removeBias() {
        for (int lane = 0; lane < setup.lanes(); lane++) {
            for (int i = 0; i < 2 * setup.streams(); i++) {
                estimate.put(lane, i, estimate.at(lane, i) / gain(lane, i / 2));
            }
        }
    }

    private double gain(int lane, int position) {
        return Math.max(1 - regulariser(lane) * inverse.at(lane, position, 2 * position), SMALLEST_GAIN);
    }

    private double regulariser(int lane) {
        return regulariserPerNoise * problem.noise().at(lane, 0);
    }
}
