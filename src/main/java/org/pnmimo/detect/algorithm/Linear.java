package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.spec.Algorithm;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Streams;
import org.pnmimo.kernel.template.LinearKernels;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * Slices (HᴴH + λI)⁻¹Hᴴy, with λ = 1/γ for LMMSE and 0 for zero forcing. Unbiased LMMSE first divides each stream by
 * its gain, 1 − λ·[(HᴴH + λI)⁻¹]<sub>kk</sub>. All other detectors start from the biased LMMSE decision.
 */
public final class Linear implements Stage {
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
    private final Matrix variances;
    private final SingularSolver singularSolver;
    private boolean anySingular;

    public Linear(DetectorSpec spec, Tile tile) {
        Algorithm algorithm = spec.algorithm();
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
        variances = kernels.row(shape.streams());
        singularSolver = new SingularSolver(shape.antennas(), shape.streams());
    }

    @Override
    public Demapper newDemapper() {
        return new LinearDemapper(tile, unbiased, variances);
    }

    @Override
    public boolean detect(Candidate best, @Nullable Matrix priors) {
        decide(best.symbols());
        if (kernels.isSingle()) {
            vouchFor(best.symbols());
        }
        return false;
    }

    /** Writes the decision alone. */
    void decide(Matrix out) {
        if (tile.hasNewChannelOrNoise()) {
            anySingular = linear.factor(
                    tile.gram(),
                    shape.leastRidge(),
                    regulariserPerNoise,
                    tile.noise(),
                    scratch,
                    inverse,
                    diagonal,
                    conditioning);
        }
        kernels.channel().matchedFilter(tile.channel(), tile.received(), matched);
        linear.estimate(inverse, matched, scratch, biased);
        if (anySingular && !kernels.isSingle()) {
            singularSolver.solveWhereNeeded(tile, tile.live(), conditioning, regulariserPerNoise, biased);
        }
        if (needsGains) {
            linear.unbias(biased, diagonal, regulariserPerNoise, tile.noise(), boosts, variances, unbiased);
        }
        Streams[] grids = shape.alphabet().grids();
        for (int i = 0; grids.length > 1 && i < grids.length; i++) {
            kernels.symbols().rescale(biased, grids[i], grids[i].ratio(), biased);
            kernels.symbols().rescale(unbiased, grids[i], grids[i].ratio(), unbiased);
        }
        shape.alphabet().slice(kernels, sliced, out);
    }

    /** Leaves to double precision the lanes where a search from the last decision cannot be trusted in floats. */
    public void vouchForSearch() {
        kernels.output()
                .doubtSearch(conditioning, tile.admission(), shape.alphabet().meanEnergy());
    }

    /** Hᴴy, as of the last decision. */
    Matrix matched() {
        return matched;
    }

    /** Leaves to double precision the lanes where rounding could have moved an LLR, or changed the decision. */
    private void vouchFor(Matrix decision) {
        // Off a grid, the borders between the points are not known.
        Matrix estimate = shape.alphabet().isGrid() ? sliced : decision;
        linear.vouch(
                variances,
                boosts,
                conditioning,
                tile.admission(),
                shape.alphabet().meanEnergy(),
                estimate,
                decision);
    }
}
