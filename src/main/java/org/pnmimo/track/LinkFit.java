package org.pnmimo.track;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.pnmimo.model.Link;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.learn.LearningRounds;
import org.pnmimo.track.loop.ChannelFilter;

/** The link that fits a capture. Immutable. */
public final class LinkFit {
    /** A value with its 95% interval, which takes the decisions for right. */
    public record Estimate(double value, double low, double high) {}

    final ChannelFilter.Model channel;
    private final Oscillators oscillators;
    private final Link link;
    private final PhaseNoise walk;
    private final Map<Quantity, Estimate> estimates;
    private final List<String> caveats;

    LinkFit(LearningRounds learnt) {
        link = learnt.link();
        walk = learnt.walk();
        oscillators = learnt.oscillators();
        channel = learnt.channel();
        estimates = Collections.unmodifiableMap(learnt.estimates());
        caveats = List.copyOf(learnt.caveats());
    }

    /** The link with its white phase noise, and with a noise covariance if one was given or the noise is coloured. */
    public Link link() {
        return link;
    }

    /** A step of the walk, for {@link Tracker#of}; none unless the learner was tracking. */
    public PhaseNoise walk() {
        return walk;
    }

    /** Which antennas share an oscillator, as it was given or found. */
    public Oscillators oscillators() {
        return oscillators;
    }

    /** For {@link Tracker.Builder#followChannel}: the variance of the error in an entry of H, or 0 if none shows. */
    public double channelError() {
        return channel.error();
    }

    /** The same for an entry's change in one step. */
    public double channelDrift() {
        return channel.drift();
    }

    /** All that was learnt, and nothing that was given. Hand {@link Quantity#SNR_DB} on to the observations. */
    public Map<Quantity, Estimate> estimates() {
        return estimates;
    }

    /** What the capture cannot tell, a sentence each. */
    public List<String> caveats() {
        return caveats;
    }
}
