package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.spec.Algorithm;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.template.LinearKernels;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * Slices (HᴴH + λI)⁻¹Hᴴy, with λ = 1/γ for LMMSE and 0 for zero forcing. Unbiased LMMSE first divides each stream by
 * its gain, 1 − λ·[(HᴴH + λI)⁻¹]<sub>kk</sub>. All other detectors start from the biased LMMSE decision.
 */
public final class Linear implements Stage {
    private final Scoring scoring;
    private final TileShape shape;
    private final Kernels kernels;
    private final LinearKernels linear;
    private final Tile tile;
    private final double regulariserPerNoise;
    private final boolean needsGains;
    private final Matrix inverse;
    private final Matrix scratch;
    private final Matrix diagonal;
    private final Matrix conditioning;
    private final Matrix matched;
    private final Matrix biased;
    private final Matrix unbiased;
    private final Matrix boosts;
    private final Matrix sliced;
    private final Matrix error;
    private final SingularSolver singularSolver;
    private boolean anySingular;

    public Linear(DetectorSpec spec, Tile tile, Scoring scoring) {
        Algorithm algorithm = spec.algorithm();
        this.scoring = scoring;
        shape = tile.shape();
        kernels = tile.kernels();
        linear = kernels.linear();
        this.tile = tile;
        regulariserPerNoise =
                algorithm == Algorithm.ZF ? 0 : 1 / shape.alphabet().meanEnergy();
        needsGains =
                algorithm == Algorithm.LMMSE_UNBIASED || (algorithm.isLinear() && (spec.soft() || kernels.isSingle()));
        inverse = shape.newGram();
        scratch = shape.newGram();
        diagonal = kernels.row(shape.streams());
        conditioning = shape.newNumber();
        matched = shape.newSymbols();
        biased = shape.newSymbols();
        unbiased = shape.newSymbols();
        boosts = kernels.row(shape.streams());
        sliced = algorithm == Algorithm.LMMSE_UNBIASED ? unbiased : biased;
        error = shape.newNumber();
        singularSolver = new SingularSolver(shape.antennas(), shape.streams());
    }

    @Override
    public Demapper newDemapper() {
        return new StreamDemapper(tile, this);
    }

    @Override
    public void detect(Candidate best, @Nullable Matrix priors) {
        decide(best.symbols());
        if (kernels.isSingle()) {
            vouchFor(best.symbols());
        }
        scoring.scoreIfWanted(best);
    }

    /** Writes the decision alone. */
    void decide(Matrix out) {
        if (tile.hasNewChannelOrNoise()) {
            linear.factor(tile.gram(), shape.leastRidge(), regulariserPerNoise, tile.noise(), scratch, inverse);
            anySingular = linear.diagonal(tile.gram(), inverse, diagonal, conditioning);
        }
        kernels.channel().matchedFilter(tile.channel(), tile.received(), matched);
        linear.estimate(inverse, matched, scratch, biased);
        if (anySingular && !kernels.isSingle()) {
            singularSolver.solveWhereNeeded(tile, tile.live(), conditioning, regulariserPerNoise, biased);
        }
        if (needsGains) {
            linear.unbias(biased, diagonal, regulariserPerNoise, tile.noise(), boosts, unbiased);
        }
        shape.alphabet().slice(kernels, sliced, out);
    }

    /** Leaves to double precision the lanes where a search from the last decision cannot be trusted in floats. */
    public void vouchForSearch() {
        kernels.output()
                .doubtSearch(conditioning, tile.admission(), shape.alphabet().meanEnergy(), shape.noiseAmplification());
    }

    /** Hᴴy, as of the last decision. */
    Matrix matched() {
        return matched;
    }

    /** The last estimate, free of bias. This and the next two need a linear detector with soft output. */
    public Matrix unbiased() {
        return unbiased;
    }

    /** The diagonal of (HᴴH + λI)⁻¹. Times a stream's boost, it is the variance of its estimate over the noise's. */
    public Matrix diagonal() {
        return diagonal;
    }

    /** 1 over each stream's gain. */
    public Matrix boosts() {
        return boosts;
    }

    /** Leaves to double precision the lanes where rounding could have moved an LLR, or changed the decision. */
    private void vouchFor(Matrix decision) {
        double energy = shape.alphabet().meanEnergy();
        linear.boundError(diagonal, boosts, conditioning, tile.admission(), energy, shape.noiseAmplification(), error);
        if (shape.alphabet().isGrid()) {
            linear.doubtNearTies(sliced, decision, error, tile.live());
        }
    }
}
