package org.pnmimo.ofdm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Numbers;
import org.pnmimo.detect.Detector;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.slot.SlotShape;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.ofdm.stage.Band;
import org.pnmimo.ofdm.stage.ChannelFit;
import org.pnmimo.ofdm.stage.CommonPhases;
import org.pnmimo.ofdm.stage.LagTable;
import org.pnmimo.ofdm.stage.LeakAudit;
import org.pnmimo.ofdm.stage.NoiseLevel;
import org.pnmimo.ofdm.stage.PhaseFit;
import org.pnmimo.ofdm.stage.PilotPattern;
import org.pnmimo.ofdm.stage.SlotBuffers;
import org.pnmimo.ofdm.stage.SpectrumFit;
import org.pnmimo.ofdm.stage.Symbols;
import org.pnmimo.ofdm.stage.Whitening;

/** The steps of {@link SlotReceiver}, with room for slots up to a size. */
final class Reception {
    /**
     * How hard a round works.
     *
     * @param renewals how often it weighs the constellation at each place
     * @param stride the share of the way that the beliefs go each time
     * @param phaseSteps of conjugate gradients on the phases
     */
    private record Effort(int renewals, double stride, int phaseSteps) {}

    /** The usual rounds, which are built for speed. Twice the work would gain under 0.005 of GMI. */
    private static final Effort BOLD = new Effort(2, 1, 2);

    private static final int BOLD_ROUNDS = 2;
    /** Beliefs that always go the whole way start to swing after some rounds, and 12 rounds then lose 0.03 of GMI. */
    private static final Effort LEARNING = new Effort(2, 0.4, 2);
    /** Those that were asked for beyond the usual ones. */
    private static final Effort THOROUGH = new Effort(6, 0.6, 4);

    /** The work of a refit of H. The edges of the band need much more, which they get where extra rounds were asked for. */
    private static final int CHANNEL_WORK = 4;

    private static final int THOROUGH_CHANNEL_WORK = 32;

    private static final int LEARNING_ROUNDS = 11;
    /** The most passes that a large frequency offset adds. */
    private static final int OFFSET_PASSES = 3;

    final Band band;
    final LagTable lags;
    final NoiseLevel noise;
    final Whitening whitening;

    private final int streams;
    private final Symbols symbols;
    private final PilotPattern pattern;
    private final ChannelFit channel;
    private final PhaseFit phases;
    private final CommonPhases common;
    private final SpectrumFit spectra;
    private final LeakAudit audit;

    Reception(Kernels kernels, SlotShape shape, Band band, int mostSymbols, Link reduced, Detector detector) {
        this.band = band;
        streams = shape.streams;
        lags = new LagTable(band);
        symbols = new Symbols(kernels, shape, band, mostSymbols);
        noise = new NoiseLevel(symbols);
        pattern = new PilotPattern(symbols, noise);
        channel = new ChannelFit(kernels, symbols, noise, pattern);
        phases = new PhaseFit(kernels, symbols, channel, lags);
        common = new CommonPhases(kernels, symbols, noise, pattern, channel, lags, phases);
        spectra = new SpectrumFit(kernels, symbols, lags, phases);
        audit = new LeakAudit(kernels, symbols, channel, lags);
        whitening = new Whitening(kernels, symbols, channel, reduced, detector);
    }

    /** Returns whether there was enough left of the reference symbols to receive anything. */
    boolean receive(SlotBuffers slot, int rounds, boolean learns, Decisions decisions) {
        // 1. H and the common phases, from the pilots. They show the largest lags too.
        if (!acquire(slot, learns)) {
            return false;
        }
        takeLeaksOut();
        int learning = learns ? LEARNING_ROUNDS : 0;
        for (int round = 1; round < rounds + learning; round++) {
            Effort effort = round <= BOLD_ROUNDS ? BOLD : round <= BOLD_ROUNDS + learning ? LEARNING : THOROUGH;
            // 2 to 4. Whiten what is left of the leaks, weigh the constellation, and refit the phases to the beliefs.
            phases.refit(effort.renewals, effort.stride, effort.phaseSteps);
            // 5. Take the leaks out. Each place gets its own pull back when it is next read.
            takeLeaksOut();
            // 6. Refit H to the same beliefs.
            channel.refit(rounds > BOLD_ROUNDS + 1 ? THOROUGH_CHANNEL_WORK : CHANNEL_WORK);
            if (audit.seesMoreThanTheNoise() || round == rounds + learning - 1) {
                audit.addHiddenLeaks();
            }
            if (learns) {
                spectra.refit();
            }
        }
        whitening.whiten();
        whitening.detect(decisions);
        return true;
    }

    void writeChannel(Numbers target) {
        channel.write(target);
    }

    private boolean acquire(SlotBuffers slot, boolean learns) {
        load(slot, learns);
        if (!fitPilots(slot.channel, learns)) {
            return false;
        }
        if (pattern.occasions() > 1 && noise.suspectBursts(pattern)) {
            symbols.load(slot);
            noise.startAgain();
            fitPilots(slot.channel, learns);
        }
        common.bridgeGaps();
        phases.refit(0, 1, 1);
        for (int pass = 0; pass < OFFSET_PASSES && phases.metLargeOffset(); pass++) {
            phases.takeOffsetsOut();
            channel.fitAllPilots();
            phases.refit(0, 1, 1);
        }
        return true;
    }

    private void load(SlotBuffers slot, boolean learns) {
        band.take(slot);
        lags.start();
        if (learns) {
            spectra.start();
        }
        symbols.load(slot);
        noise.start(slot.noiseVariance);
    }

    /** H and the common phases depend on each other, so a slot with more to go on fits them in turn. */
    private boolean fitPilots(@Nullable Numbers givenChannel, boolean learns) {
        int told = pattern.read();
        channel.start(givenChannel != null);
        if (told < streams && givenChannel == null) {
            if (pattern.isDamaged()) {
                return false;
            }
            throw new IllegalArgumentException(
                    "the pilots cannot tell the streams apart: they show %d of %d. Give each stream its own subcarriers or cover code, or give H"
                            .formatted(told, streams));
        }
        phases.start();
        common.start();
        boolean given = givenChannel != null;
        // An H from these very pilots would hide their noise from the learning.
        if (givenChannel != null && channel.take(givenChannel, told == streams) && told == streams && learns) {
            given = false;
            channel.start(false);
        }
        if (!given) {
            channel.fitFirstPilots();
        }
        lags.follow(channel);
        common.fitPilots();
        if (!given && pattern.spansSymbols()) {
            common.alignCoveredSymbols();
            channel.fitFirstPilots();
            common.fitPilots();
        }
        if (pattern.occasions() > 1) {
            // Until H may change through the slot, that change would pass for noise.
            channel.fitAllPilots();
            common.fitPilots();
        }
        if (pattern.occasions() > 1 || given || learns) {
            common.judgeNoise();
            channel.fitAllPilots();
            common.fitPilots();
        }
        return true;
    }

    private void takeLeaksOut() {
        noise.followPilots();
        phases.takeLeaksOut();
    }
}
