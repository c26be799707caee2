package org.pnmimo.sim;

import java.util.Objects;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

/** The world that is simulated, and what the receiver believes of it. Immutable. */
public final class Scenario {
    private final Link link;
    private final Link receiverLink;
    private final Channel.Source channels;
    private final PhaseModel phaseModel;
    private final double estimationErrorDb;

    private Scenario(
            Link link, Link receiverLink, Channel.Source channels, PhaseModel phaseModel, double estimationErrorDb) {
        this.link = link;
        this.receiverLink = receiverLink;
        this.channels = channels;
        this.phaseModel = phaseModel;
        this.estimationErrorDb = estimationErrorDb;
    }

    /** Rayleigh fading and Gaussian phases, with a receiver that knows H and Q. */
    public static Scenario of(Link link) {
        return new Scenario(link, link, Channel.rayleigh().source(link), PhaseModel.GAUSSIAN, Double.NEGATIVE_INFINITY);
    }

    /**
     * This scenario with other channels.
     *
     * @throws IllegalArgumentException if their size is not the link's
     */
    public Scenario withChannel(Channel channel) {
        return new Scenario(link, receiverLink, channel.source(link), phaseModel, estimationErrorDb);
    }

    /** This scenario with another distribution of the phases. */
    public Scenario withPhaseModel(PhaseModel model) {
        return new Scenario(link, receiverLink, channels, Objects.requireNonNull(model, "model"), estimationErrorDb);
    }

    /** This scenario with a receiver that assumes other phase noise than the link has. */
    public Scenario withAssumedPhaseNoise(PhaseNoise assumed) {
        Link white = Link.of(link.streams(), link.receiveAntennas(), link.constellation(), assumed);
        Link believed = link.noiseCovariance().map(white::withNoiseCovariance).orElse(white);
        return new Scenario(link, believed, channels, phaseModel, estimationErrorDb);
    }

    /**
     * This scenario with a receiver that takes H + E for H, where E has independent complex normal entries.
     *
     * @param varianceDb the variance of an entry of E, such as −30; −∞ for none
     */
    public Scenario withEstimationErrorDb(double varianceDb) {
        if (!(varianceDb <= 300)) {
            throw new IllegalArgumentException(
                    "the channel-estimation error must be at most 300 dB, found " + varianceDb);
        }
        return new Scenario(link, receiverLink, channels, phaseModel, varianceDb);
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
}
