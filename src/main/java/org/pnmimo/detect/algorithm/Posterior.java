package org.pnmimo.detect.algorithm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.FanState;
import org.pnmimo.kernel.state.Streams;
import org.pnmimo.kernel.template.PosteriorKernels;
import org.pnmimo.model.Link;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * The mean and covariance of the symbols under a Gaussian prior, for the {@link Fan}, from one inverse. Lone receive phases
 * are whitened, and shared ones are estimated beside the symbols. Shared transmit phases are then taken out at the mean, and
 * lone ones are left to the paths.
 */
final class Posterior {
    private final Kernels kernels;
    private final Tile tile;
    private final FanState state;
    private final Streams[] grids;
    private final double symbolEnergy;
    private final boolean varies;
    private final boolean extended;
    private final boolean hasLoneReceivePhases;
    /** The shared phases that move a stream. */
    private final int[] atTransmitter;

    private final Matrix transmitGains;
    private final Matrix receiveGains;
    private final Matrix receiveVariances;
    private final Matrix receiveTail;
    private final Matrix noise;
    // These include a column for each shared phase at the receiver.
    private final Matrix channel;
    private final Matrix gram;
    private final Matrix matched;

    Posterior(Link link, Tile tile, int window) {
        this.tile = tile;
        TileShape shape = tile.shape();
        kernels = shape.kernels();
        grids = shape.alphabet().grids();
        symbolEnergy = shape.alphabet().meanEnergy();
        int nt = shape.streams();
        int nr = shape.antennas();
        SharedPhases phases = new SharedPhases(link, shape.isColoured());
        varies = shape.phases().varies();
        int columns = varies ? nt + nr : phases.columns.size();
        int estimated = varies ? columns : phases.reachingReceiver;
        extended = estimated > 0;
        hasLoneReceivePhases =
                !varies && Arrays.stream(phases.loneRad2, nt, nt + nr).sum() > 0;
        atTransmitter = IntStream.range(0, columns)
                .filter(c -> varies || SharedPhases.movesAny(phases.columns.get(c), 0, nt))
                .toArray();
        boolean phased = !varies && Arrays.stream(phases.onPathsRad2).sum() > 0;
        state = new FanState(kernels, nt, estimated, window, shape.alphabet().codeBook(), phased);
        transmitGains = kernels.matrix(nt, 2 * columns);
        receiveGains = kernels.matrix(nr, 2 * estimated);
        receiveVariances = kernels.row(nr);
        receiveTail = shape.newNumber();
        noise = shape.newNumber();
        channel = extended ? kernels.matrix(nr, 2 * (nt + estimated)) : tile.channel();
        gram = extended ? kernels.matrix(nt + estimated, 2 * (nt + estimated)) : tile.gram();
        matched = kernels.row(2 * (nt + estimated));
        for (Streams grid : grids) {
            for (int k = grid.first(); k < grid.end(); k++) {
                state.byStream.putAll(k, FanState.EDGE, grid.book().edge);
                state.byStream.putAll(k, FanState.PRIOR, 2 / (symbolEnergy * grid.ratio() * grid.ratio()));
            }
        }
        if (!varies) {
            take(phases, nt, nr);
        }
    }

    FanState state() {
        return state;
    }

    boolean sharesTransmitPhases() {
        return atTransmitter.length > 0;
    }

    void compute() {
        PosteriorKernels posterior = kernels.posterior();
        if (varies) {
            posterior.takeRoot(tile.phaseRoot(), transmitGains, receiveGains, receiveTail, state);
        }
        if (extended) {
            posterior.extend(tile.physicalChannel(), tile.physicalReceived(), receiveGains, channel);
            tile.whiten(channel, channel);
            kernels.channel().gram(channel, gram);
        }
        kernels.channel().matchedFilter(channel, tile.received(), matched);
        posterior.inflate(tile.noise(), receiveTail, tile.admission(), symbolEnergy, channel.rows, noise);
        posterior.setUp(gram, matched, symbolEnergy, noise, state);
        if (hasLoneReceivePhases) {
            posterior.discountReceivePhases(channel, tile.received(), receiveVariances, noise, state);
        }
        posterior.solve(symbolEnergy, noise, state);
        if (kernels.isSingle()) {
            posterior.doubt(gram, noise, tile.admission(), symbolEnergy, state);
        }
        for (int i = 0; grids.length > 1 && i < grids.length; i++) {
            posterior.rescale(grids[i], state);
        }
        posterior.locate(state);
        for (int i = 0; i < atTransmitter.length; i++) {
            posterior.takeOutPhase(transmitGains, atTransmitter[i], state);
        }
        posterior.sort(state);
    }

    private void take(SharedPhases phases, int nt, int nr) {
        for (int k = 0; k < nt; k++) {
            state.byStream.putAll(k, FanState.PHASE, phases.onPathsRad2[k]);
            state.byStream.putAll(k, FanState.LONE_PHASE, phases.loneRad2[k]);
            state.byStream.putAll(k, FanState.SHARED_PHASE, phases.sharedRad2[k]);
            state.byStream.putAll(k, FanState.TAIL_PHASE, phases.tailRad2[k]);
            for (int c = 0; c < transmitGains.columns; c++) {
                transmitGains.putAll(k, c, phases.columns.get(c / 2)[2 * k + c % 2]);
            }
        }
        for (int r = 0; r < nr; r++) {
            receiveVariances.putAll(0, r, phases.loneRad2[nt + r]);
            for (int c = 0; c < receiveGains.columns; c++) {
                receiveGains.putAll(r, c, phases.columns.get(c / 2)[2 * (nt + r) + c % 2]);
            }
        }
        receiveTail.fill(Arrays.stream(phases.tailRad2, nt, nt + nr)
                        .map(variance -> variance * variance)
                        .sum()
                / nr);
    }
}
