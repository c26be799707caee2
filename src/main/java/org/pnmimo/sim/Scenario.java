package org.pnmimo.sim;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

/** The world that is simulated, and what the receiver believes of it. Immutable. */
public final class Scenario {
    private final Link link;
    private final Link receiverLink;
    private final Channel.Source channels;
    private final PhaseModel phaseModel;
    private final double estimationErrorDb;
    private final boolean errorIsKnown;
    private final @Nullable Frames frames;
    private final @Nullable Slots slots;

    record Slots(SlotModel model, SlotModel.Receiver receiver) {}

    private Scenario(
            Link link,
            Link receiverLink,
            Channel.Source channels,
            PhaseModel phaseModel,
            double estimationErrorDb,
            boolean errorIsKnown,
            @Nullable Frames frames,
            @Nullable Slots slots) {
        this.link = link;
        this.receiverLink = receiverLink;
        this.channels = channels;
        this.phaseModel = phaseModel;
        this.estimationErrorDb = estimationErrorDb;
        this.errorIsKnown = errorIsKnown;
        this.frames = frames;
        this.slots = slots;
        boolean plain = link.equals(receiverLink)
                && phaseModel == PhaseModel.GAUSSIAN
                && estimationErrorDb == Double.NEGATIVE_INFINITY
                && frames == null;
        if (slots != null && !plain) {
            throw new IllegalArgumentException(
                    "slots have oscillators of their own and an H that is estimated: leave out walks, phase models and errors in H");
        }
    }

    /** Rayleigh fading and Gaussian phases, with a receiver that knows H and Q. */
    public static Scenario of(Link link) {
        return new Scenario(
                link,
                link,
                Channel.rayleigh().source(link),
                PhaseModel.GAUSSIAN,
                Double.NEGATIVE_INFINITY,
                false,
                null,
                null);
    }

    /**
     * This scenario with other channels.
     *
     * @throws IllegalArgumentException if their size is not the link's
     */
    public Scenario withChannel(Channel channel) {
        return new Scenario(
                link, receiverLink, channel.source(link), phaseModel, estimationErrorDb, errorIsKnown, frames, slots);
    }

    /** This scenario with another distribution of the phases. */
    public Scenario withPhaseModel(PhaseModel model) {
        return new Scenario(
                link,
                receiverLink,
                channels,
                Objects.requireNonNull(model, "model"),
                estimationErrorDb,
                errorIsKnown,
                frames,
                slots);
    }

    /** This scenario with a receiver that assumes other phase noise than the link has. */
    public Scenario withAssumedPhaseNoise(PhaseNoise assumed) {
        Link alike = Link.of(link.streams(), link.receiveAntennas(), link.constellation(), assumed);
        Link white = !link.hasMixedQams()
                ? alike
                : alike.withQams(IntStream.range(0, link.streams())
                        .map(stream -> link.constellation(stream).size())
                        .toArray());
        Link believed = link.noiseCovariance().map(white::withNoiseCovariance).orElse(white);
        return new Scenario(link, believed, channels, phaseModel, estimationErrorDb, errorIsKnown, frames, slots);
    }

    /**
     * This scenario with a receiver that takes H + E for H, where E has independent complex normal entries.
     *
     * @param varianceDb the variance of an entry of E, such as −30; −∞ for none
     */
    public Scenario withEstimationErrorDb(double varianceDb) {
        return withError(varianceDb, false);
    }

    /** As {@link #withEstimationErrorDb}, and in its place, with detectors that are told the variance. */
    public Scenario withChannelErrorDb(double varianceDb) {
        return withError(varianceDb, true);
    }

    /**
     * This scenario in frames, each under one H, whose phases walk from 0; the link's phase noise is a white part on top.
     * A campaign then tracks with each of its detectors, and counts no pilot.
     *
     * @param walk the covariance of one step
     * @param frameSteps from 1 to 1,000,000
     * @param pilotEvery K makes steps 0, K, 2K and so on pilots on all streams; 0 for none
     */
    public Scenario withWalk(PhaseNoise walk, int frameSteps, int pilotEvery) {
        Frames framing = new Frames(walk, frameSteps, pilotEvery);
        return new Scenario(link, receiverLink, channels, phaseModel, estimationErrorDb, errorIsKnown, framing, slots);
    }

    /**
     * This scenario in OFDM slots, whose channels and oscillators take the place of its own. A campaign then counts the places that
     * carry data.
     *
     * @throws IllegalArgumentException if the link has phase noise, or the scenario has a walk or an error in H
     */
    public Scenario withSlots(SlotModel model, SlotModel.Receiver receiver) {
        if (Arrays.stream(link.phaseCovarianceRad2())
                .flatMapToDouble(Arrays::stream)
                .anyMatch(entry -> entry != 0)) {
            throw new IllegalArgumentException("slots have oscillators of their own: give the link no phase noise");
        }
        return new Scenario(
                link,
                receiverLink,
                channels,
                phaseModel,
                estimationErrorDb,
                errorIsKnown,
                frames,
                new Slots(model, receiver));
    }

    private Scenario withError(double varianceDb, boolean known) {
        if (!(varianceDb <= 300)) {
            throw new IllegalArgumentException(
                    "the channel-estimation error must be at most 300 dB, found " + varianceDb);
        }
        return new Scenario(link, receiverLink, channels, phaseModel, varianceDb, known, frames, slots);
    }

    /** The link as it is. */
    public Link link() {
        return link;
    }

    /** The link as the receiver believes it to be, for which detectors are built. */
    public Link receiverLink() {
        return receiverLink;
    }

    Channel.Source channels() {
        return channels;
    }

    PhaseModel phaseModel() {
        return phaseModel;
    }

    double estimationErrorDb() {
        return estimationErrorDb;
    }

    /** The variance of the error in H that the receiver is told of. */
    double knownChannelError() {
        return errorIsKnown ? StrictMath.pow(10, estimationErrorDb / 10) : 0;
    }

    Optional<Slots> slots() {
        return Optional.ofNullable(slots);
    }

    Optional<Frames> frames() {
        return Optional.ofNullable(frames);
    }
}
