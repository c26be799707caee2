package org.pnmimo.tile;

import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.BufferAccess;
import org.pnmimo.buffer.Entries;
import org.pnmimo.buffer.InputBuffers;
import org.pnmimo.buffer.Numbers;
import org.pnmimo.kernel.Settings;
import org.pnmimo.kernel.move.Port;
import org.pnmimo.kernel.move.Slabs;
import org.pnmimo.model.Observations;

/** A batch of observations as the work on a slab sees it: a port for each buffer, and the few numbers that describe them. */
final class Inlets {
    private static final int DEALT_RUN = 0;
    private static final int CHANNEL_RUN = 1;
    private static final int PHASE_RUN = 2;
    private static final int NOISE_RUN = 3;
    private static final int ERROR_RUN = 4;
    private static final int STATISTICS_RUN = 5;
    private static final int SNR = 6;
    private static final int SNR_FOLLOWS_NOISE = 7;
    private static final int CHANNEL_ERROR = 8;

    final Port channels;
    final Port received;
    final Port priors;
    final Port phaseCovariances;
    final Port noiseCovariances;
    final Port channelErrors;
    private final Port snrs;
    private final Settings settings;
    private final Dealer dealer;
    private final int antennas;
    private final boolean noiseVaries;
    private final boolean channelFollowsSnr;
    /** The ratios for a slab, where each vector has its own. */
    private @Nullable Entries slabSnrs;

    /** With {@code channelFollowsSnr}, what is computed for a channel depends on the SNR. */
    Inlets(TileShape shape, Slabs slabs, Dealer dealer, boolean channelFollowsSnr) {
        this.dealer = dealer;
        this.channelFollowsSnr = channelFollowsSnr;
        antennas = shape.antennas();
        noiseVaries = shape.varying.noise();
        int streams = shape.streams();
        channels = slabs.newPort(2 * antennas * streams, dealer.mostChannels());
        received = slabs.newPort(2 * antennas, dealer.mostVectors());
        priors = slabs.newPort(streams * shape.alphabet().bits(), dealer.mostVectors());
        phaseCovariances = slabs.newPort((streams + antennas) * (streams + antennas), dealer.mostChannels());
        noiseCovariances = slabs.newPort(2 * antennas * antennas, dealer.mostChannels());
        channelErrors = slabs.newPort(antennas * streams, dealer.mostChannels());
        snrs = slabs.newPort(1, dealer.mostVectors());
        settings = shape.kernels().settings(CHANNEL_ERROR + 1);
    }

    /** Takes up a batch, and returns the length of its slabs. */
    int describe(Observations batch) {
        InputBuffers buffers = BufferAccess.inputsOf(batch);
        boolean hasErrors = batch.channelError() > 0 || buffers.channelErrors != null;
        // The SNR weighs S against the errors, and so shapes their sum.
        int errorRun = noiseVaries && hasErrors && buffers.snrPerVector ? 1 : batch.vectorsPerChannelErrors();
        int statisticsRun = commonDivisor(batch.vectorsPerNoiseCovariance(), errorRun);
        int run = commonDivisor(
                commonDivisor(batch.vectorsPerChannel(), batch.vectorsPerPhaseCovariance()), statisticsRun);
        int dealtRun = buffers.snrPerVector && channelFollowsSnr ? 1 : dealer.dealtRun(run);
        settings.set(DEALT_RUN, dealtRun);
        settings.set(CHANNEL_RUN, batch.vectorsPerChannel());
        settings.set(PHASE_RUN, batch.vectorsPerPhaseCovariance());
        settings.set(NOISE_RUN, batch.vectorsPerNoiseCovariance());
        settings.set(ERROR_RUN, batch.vectorsPerChannelErrors());
        settings.set(STATISTICS_RUN, statisticsRun == 0 ? Integer.MAX_VALUE : statisticsRun);
        settings.set(SNR, batch.count() > 0 ? batch.snr(0) : 0);
        settings.set(SNR_FOLLOWS_NOISE, buffers.noiseCovariances != null && !buffers.snrIsGiven ? 1 : 0);
        settings.set(CHANNEL_ERROR, batch.channelError());
        return dealer.slabLength(dealtRun);
    }

    /** Moves the ports to a slab. */
    void open(Observations batch, int from, int to) {
        InputBuffers buffers = BufferAccess.inputsOf(batch);
        read(channels, buffers.channels, batch.vectorsPerChannel(), from, to);
        received.read(buffers.received, from, to);
        priors.read(buffers.priors, from, to);
        read(phaseCovariances, buffers.phaseCovariances, batch.vectorsPerPhaseCovariance(), from, to);
        read(noiseCovariances, buffers.noiseCovariances, batch.vectorsPerNoiseCovariance(), from, to);
        read(channelErrors, buffers.channelErrors, batch.vectorsPerChannelErrors(), from, to);
        snrs.read(buffers.snrPerVector ? snrsOf(batch, from, to) : null, 0, to - from);
    }

    int dealtRun() {
        return (int) settings.get(DEALT_RUN);
    }

    int channelRun() {
        return (int) settings.get(CHANNEL_RUN);
    }

    int phaseRun() {
        return (int) settings.get(PHASE_RUN);
    }

    int noiseRun() {
        return (int) settings.get(NOISE_RUN);
    }

    int errorRun() {
        return (int) settings.get(ERROR_RUN);
    }

    /** The vectors that share their S and their channel errors. */
    int statisticsRun() {
        return (int) settings.get(STATISTICS_RUN);
    }

    double channelError() {
        return settings.get(CHANNEL_ERROR);
    }

    boolean hasSnrPerVector() {
        return snrs.isOpen();
    }

    /** Whether no SNR was given, so that each S has its own. */
    boolean snrFollowsNoise() {
        return !snrs.isOpen() && settings.get(SNR_FOLLOWS_NOISE) != 0;
    }

    boolean channelFollowsNoise() {
        return channelFollowsSnr && snrs.isOpen();
    }

    /** A vector's γ, as {@link Observations#snr} has it. */
    double snr(int vector) {
        if (snrs.isOpen()) {
            return snrs.get(vector - dealer.slabStart(), 0);
        }
        if (!snrFollowsNoise()) {
            return settings.get(SNR);
        }
        int entry = noiseRun() == 1 ? vector : vector / noiseRun();
        double trace = 0;
        for (int i = 0; i < antennas; i++) {
            trace += noiseCovariances.get(entry, 2 * i * (antennas + 1));
        }
        return antennas / trace;
    }

    private Entries snrsOf(Observations batch, int from, int to) {
        if (slabSnrs == null) {
            slabSnrs = new Entries(Numbers.of(new double[dealer.mostVectors()]), dealer.mostVectors(), 1, false);
        }
        double[] ratios = (double[]) slabSnrs.numbers().array();
        for (int vector = from; vector < to; vector++) {
            ratios[vector - from] = batch.snr(vector);
        }
        return slabSnrs;
    }

    private static void read(Port port, @Nullable Entries buffer, int run, int from, int to) {
        port.read(buffer, buffer == null ? 0 : from / run, buffer == null ? 0 : (to - 1) / run + 1);
    }

    /** A run of 0 stands for none. */
    private static int commonDivisor(int a, int b) {
        return b == 0 ? a : commonDivisor(b, a % b);
    }
}
