package org.pnmimo.track.learn;

import static org.pnmimo.track.Quantity.RX_PHASE_NOISE;
import static org.pnmimo.track.Quantity.RX_PHASE_WALK;
import static org.pnmimo.track.Quantity.SNR_DB;
import static org.pnmimo.track.Quantity.TX_PHASE_NOISE;
import static org.pnmimo.track.Quantity.TX_PHASE_WALK;

import java.util.Arrays;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.Quantity;
import org.pnmimo.track.loop.PhaseSpace;
import org.pnmimo.track.loop.Walk;

/** A link that a capture may have. Immutable. */
final class Hypothesis {
    final Oscillators oscillators;
    /** The shape of the noise as an S of trace nr; empty if it is white, or was given. */
    final double[] colour;

    private final Given given;
    private final Excerpt excerpt;
    /** In the order of the quantities. */
    private final double[] variances;

    Hypothesis(Given given, Excerpt excerpt, Oscillators oscillators, double[] variances, double[] colour) {
        this.given = given;
        this.excerpt = excerpt;
        this.oscillators = oscillators;
        this.variances = variances.clone();
        this.colour = colour;
    }

    /** A quantity's place in an array of variances. */
    @SuppressWarnings("EnumOrdinal")
    static int place(Quantity quantity) {
        return quantity.ordinal();
    }

    static double degrees(double varianceRad2) {
        return Math.min(Math.toDegrees(Math.sqrt(varianceRad2)), 360);
    }

    Hypothesis with(double[] others) {
        return new Hypothesis(given, excerpt, oscillators, others, colour);
    }

    Hypothesis with(Oscillators others) {
        return new Hypothesis(given, excerpt, others, variances, colour);
    }

    Hypothesis withColour(double[] other) {
        return new Hypothesis(given, excerpt, oscillators, variances, other);
    }

    double[] variances() {
        return variances.clone();
    }

    double noise() {
        return variances[place(SNR_DB)];
    }

    Link link() {
        Link link = hasOwnQ() ? given.link() : PhaseSpace.with(given.link(), pair(TX_PHASE_NOISE, RX_PHASE_NOISE));
        return colour.length == 0
                ? link
                : link.withNoiseCovariance(NoiseCovariance.of(
                        Arrays.stream(colour).map(entry -> noise() * entry).toArray()));
    }

    PhaseNoise walk() {
        return pair(TX_PHASE_WALK, RX_PHASE_WALK);
    }

    Walk walkIn(PhaseSpace space) {
        return new Walk(space, PhaseSpace.with(given.link(), walk()), given.maxOffsetRad());
    }

    /** With a state for each oscillator that moves. */
    PhaseSpace space() {
        return new PhaseSpace(link(), walk(), excerpt.width, excerpt.bins());
    }

    /** With a state for each oscillator. */
    PhaseSpace spaceToLearn() {
        return new PhaseSpace(link(), PhaseNoise.degrees(1, 1, oscillators), excerpt.width, excerpt.bins());
    }

    private boolean hasOwnQ() {
        return Arrays.stream(given.link().phaseCovarianceRad2())
                .flatMapToDouble(Arrays::stream)
                .anyMatch(entry -> entry != 0);
    }

    private PhaseNoise pair(Quantity transmit, Quantity receive) {
        return PhaseNoise.degrees(degrees(variances[place(transmit)]), degrees(variances[place(receive)]), oscillators);
    }
}
