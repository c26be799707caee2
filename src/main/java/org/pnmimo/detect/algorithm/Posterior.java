package org.pnmimo.detect.algorithm;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.FanState;
import org.pnmimo.kernel.template.PosteriorKernels;
import org.pnmimo.tile.Interference;
import org.pnmimo.tile.PhaseLayout;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * The mean and covariance of the symbols under a Gaussian prior, for the {@link Fan}. Independent receive phases are
 * whitened, and independent transmit phases are left to the paths. Under any other Q, all phases are whitened at the
 * LMMSE decision.
 */
final class Posterior {
    /** Relative to the signal. Above this SNR, the inverse of a singular channel would have no digits left. */
    private static final double LEAST_NOISE = 1e-10;

    private final Kernels kernels;
    private final Tile tile;
    private final Linear linear;
    private final FanState state;
    private final Interference interference;
    private final boolean leavesTransmitPhases;
    private final double symbolEnergy;
    private final int order;
    private final Matrix noise;
    private final Matrix origin;
    private final Matrix step;
    private final Matrix inverse;
    private final Matrix scratch;
    private final Matrix deviations;

    Posterior(Tile tile, Linear linear, FanState state) {
        this.linear = linear;
        this.state = state;
        TileShape shape = tile.shape();
        PhaseLayout phases = shape.phases();
        kernels = tile.kernels();
        this.tile = tile;
        interference = new Interference(shape, tile);
        leavesTransmitPhases = phases.isIndependent() || phases.rank() == 0;
        symbolEnergy = shape.alphabet().meanEnergy();
        order = 2 * shape.streams();
        noise = shape.newNumber();
        origin = shape.newSymbols();
        step = shape.newSymbols();
        inverse = kernels.matrix(order, order);
        scratch = shape.newSymbols();
        deviations = phases.isIndependent() ? tile.phaseRoot() : kernels.row(shape.streams());
    }

    void compute() {
        PosteriorKernels posterior = kernels.posterior();
        posterior.inflate(
                tile.noise(), tile.droppedPerEnergy(), LEAST_NOISE * symbolEnergy, tile.channelEnergy(), noise);
        interference.prepare(noise, tile.shape().leastRidge());
        Matrix gram = inverse;
        if (leavesTransmitPhases) {
            // A receive phase moves y at right angles to itself, so whitening leaves Hᴴy as it is.
            kernels.channel().matchedFilter(tile.channel(), tile.received(), step);
            gram = interference.gramUnderReceivePhases();
        } else {
            linear.decide(origin);
            interference.whiten(origin, inverse, step);
            posterior.addPrior(step, origin, 1 / symbolEnergy, noise, step);
        }
        for (int row = 0; row < order; row++) {
            posterior.sweep(row == 0 ? gram : inverse, 1 / symbolEnergy, noise, scratch, step, inverse);
        }
        posterior.covariance(inverse, noise, state);
        posterior.means(origin, step, deviations, state);
        if (kernels.isSingle()) {
            posterior.doubt(tile.gram(), noise, tile.admission(), tile.shape().noiseAmplification(), state);
        }
    }
}
